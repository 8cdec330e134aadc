//! The keys of `problem.toml` that say how any problem's data is made, checked and put in order.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use route_judge::Problem;
use route_judge::message::Message;
use route_judge::toolkit::{FilePath, InputLine, Key, parse_points};

use super::line::Line;
use crate::folder::TestId;

const MAX_SAMPLES: u32 = 1000;

#[derive(Default)]
pub struct Plan {
    pub seed: u64,
    pub solution: Option<PathBuf>,
    pub stress: Option<Line>,
    /// The points and then the samples. Empty if the problem has no `[inputs]`.
    pub inputs: Vec<PlannedInput>,
}

#[derive(Clone)]
pub struct PlannedInput {
    pub place: TestId,
    pub source: Source,
    /// Where the problem file has it.
    pub key: Key,
}

#[derive(Clone)]
pub enum Source {
    Text(String),
    /// A generator or a file, and how far along the line's sizes this input is, from 0 to 1.
    Line(Line, f64),
}

impl Plan {
    pub fn of(problem: &Problem) -> Result<Self> {
        let (keys, file) = (problem.description(), problem.file());
        let mut plan = Self {
            seed: keys.seed.unwrap_or(0),
            solution: keys.solution.as_ref().map(|path| path.under(file.folder())),
            ..Self::default()
        };
        if let Some(lines) = &keys.inputs {
            let last = problem.point_count() as u32;
            plan.add(problem, "inputs", lines, last, TestId::Point)?;
            let first_gap =
                (1..).zip(&plan.inputs).find(|(id, input)| input.place != TestId::Point(*id));
            let missing = first_gap.map_or(plan.inputs.len() as u32 + 1, |(id, _)| id);
            if missing <= last {
                let cause = message!(
                    "point {missing} has no line in [inputs]",
                    "[inputs] 中没有测试点 {missing}"
                );
                return Err(file.error_at(&Key::top("inputs"), &cause));
            }
            plan.add(problem, "samples", &keys.samples, MAX_SAMPLES, TestId::Sample)?;
        }
        if let Some(written) = &keys.stress {
            let line = line(written, file.folder())
                .map_err(|cause| file.error_at(&Key::top("stress"), &cause))?;
            plan.stress = Some(line);
        }
        Ok(plan)
    }

    /// Adds the inputs of one table, in the order of their numbers.
    ///
    /// The inputs of one line take its sizes from small to large: under `"1-3" = "gen {1..100}"`, they
    /// get 1, 10 and 100. If the line has only one input, that gets the largest size.
    fn add(
        &mut self,
        problem: &Problem,
        table: &str,
        lines: &BTreeMap<String, InputLine>,
        last: u32,
        place_of: fn(u32) -> TestId,
    ) -> Result<()> {
        let file = problem.file();
        let mut by_number = BTreeMap::new();
        for (numbers, written) in lines {
            let key = Key::top(table).field(numbers);
            let ids = parse_points(numbers, last).map_err(|cause| file.error_at(&key, &cause))?;
            for (index, &id) in ids.iter().enumerate() {
                let share =
                    if ids.len() == 1 { 1.0 } else { index as f64 / (ids.len() - 1) as f64 };
                let source = self
                    .source(written, share, file.folder())
                    .map_err(|cause| file.error_at(&key, &cause))?;
                let place = place_of(id);
                if by_number.insert(id, PlannedInput { place, source, key: key.clone() }).is_some()
                {
                    return Err(file.error_at(
                        &key,
                        &message!("{} has two lines", "{} 写了两次", place.name()),
                    ));
                }
            }
        }
        self.inputs.extend(by_number.into_values());
        Ok(())
    }

    fn source(&self, written: &InputLine, share: f64, folder: &Path) -> Result<Source, Message> {
        match written {
            InputLine::Text { input } => Ok(Source::Text(input.clone())),
            InputLine::LikePoint { like_point } => {
                match self.inputs.iter().find(|input| input.place == TestId::Point(*like_point)) {
                    Some(point) => Ok(point.source.clone()),
                    None => fail!(
                        "`like_point` gives a sample the line of a point",
                        "`like_point` 只能用于样例，且须是已有的测试点"
                    ),
                }
            }
            InputLine::Command(_) | InputLine::Words(_) => {
                Ok(Source::Line(line(written, folder)?, share))
            }
        }
    }
}

fn line(written: &InputLine, folder: &Path) -> Result<Line, Message> {
    let words = match written {
        // A file's name may have spaces.
        InputLine::Command(name) if FilePath::from(name.clone()).under(folder).is_file() => {
            vec![name.clone()]
        }
        InputLine::Command(text) => text.split_whitespace().map(str::to_owned).collect(),
        InputLine::Words(words) => words.clone(),
        _ => fail!("expected a generator and its arguments", "这里应是生成器及其参数"),
    };
    Line::of_words(&words, folder)
}
