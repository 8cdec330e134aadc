//! The keys of `problem.toml` that say how any problem's data is made, checked and put in order.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::Result;
use route_judge::input_format::InputFormat;
use route_judge::message::Message;
use route_judge::toolkit::{FilePath, InputLine, Key, parse_points};
use route_judge::{Problem, Subtask};

use super::line::Line;
use crate::folder::TestId;

const MAX_SAMPLES: u32 = 1000;
/// The only version of `format::make` so far. A problem file without the key means this one.
const GENERATOR_VERSION: u32 = 1;

#[derive(Default)]
pub struct Plan {
    pub seed: u64,
    pub solution: Option<PathBuf>,
    pub stress: Option<Line>,
    /// The points and then the samples. Empty if the problem has no `[inputs]` and no `input_format`.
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
    /// A generator or a file.
    Line(LineUse),
    /// Our own generator, with the point's format. `shape` counts the points of its subtask from 0.
    Format {
        format: Box<InputFormat>,
        shape: usize,
    },
}

/// One of the tests that a line makes.
#[derive(Clone)]
pub struct LineUse {
    pub line: Line,
    /// Which of the line's `count` tests this is, from 0.
    pub index: usize,
    pub count: usize,
    /// The line's first test, whose run may write this test too.
    pub first: Option<TestId>,
}

impl LineUse {
    /// How far along the line's sizes this test is, from 0 to 1.
    ///
    /// The tests of one line take its sizes from small to large: under `"1-3" = "gen {1..100}"`, they
    /// get 1, 10 and 100. If the line has only one test, that gets the largest size.
    pub fn share(&self) -> f64 {
        if self.count == 1 { 1.0 } else { self.index as f64 / (self.count - 1) as f64 }
    }
}

impl Plan {
    pub fn of(problem: &Problem) -> Result<Self> {
        let (keys, file) = (problem.description(), problem.file());
        let mut plan = Self {
            seed: keys.seed.unwrap_or(0),
            solution: keys.solution.as_ref().map(|path| path.under(file.folder())),
            ..Self::default()
        };
        if keys.generator_version.is_some_and(|version| version != GENERATOR_VERSION) {
            let cause = message!(
                "this program has generator version {GENERATOR_VERSION}; a later version needs a later release",
                "当前版本只有第 {GENERATOR_VERSION} 版生成器；更高的版本需要更新的 datagen"
            );
            return Err(file.error_at(&Key::top("generator_version"), &cause));
        }
        if let Some(lines) = &keys.inputs {
            plan.add(problem, "inputs", lines, problem.point_count() as u32, TestId::Point)?;
        }
        if keys.inputs.is_some() || problem.format_of_point(1).is_some() {
            plan.add_unlisted_points(problem)?;
            plan.add(problem, "samples", &keys.samples, MAX_SAMPLES, TestId::Sample)?;
        }
        if let Some(written) = &keys.stress {
            let line = line(written, file.folder())
                .map_err(|cause| file.error_at(&Key::top("stress"), &cause))?;
            plan.stress = Some(line);
        }
        Ok(plan)
    }

    /// Gives each point that has no line to the input format.
    fn add_unlisted_points(&mut self, problem: &Problem) -> Result<()> {
        let listed: BTreeSet<TestId> = self.inputs.iter().map(|input| input.place).collect();
        // Points that are in the same subtasks have the same bounds, so they take the shapes in turn.
        let mut shapes_used: BTreeMap<Vec<&str>, usize> = BTreeMap::new();
        for id in 1..=problem.point_count() as u32 {
            let place = TestId::Point(id);
            if listed.contains(&place) {
                continue;
            }
            let Some(format) = problem.format_of_point(id) else {
                let cause = message!(
                    "point {id} has no line in [inputs], and there is no `input_format` to make it from",
                    "[inputs] 中没有测试点 {id}，也没有可以用来生成它的 `input_format`"
                );
                return Err(problem.file().error_at(&Key::top("inputs"), &cause));
            };
            let holding =
                problem.subtasks().iter().filter(|subtask| subtask.points().contains(&id));
            let used = shapes_used.entry(holding.map(Subtask::name).collect()).or_default();
            let source = Source::Format { format: Box::new(format), shape: *used };
            *used += 1;
            self.inputs.push(PlannedInput { place, source, key: Key::top("input_format") });
        }
        self.inputs.sort_by_key(|input| input.place);
        Ok(())
    }

    /// Adds the inputs of one table, in the order of their numbers.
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
                let first = (index > 0).then(|| place_of(ids[0]));
                let source = self
                    .source(written, file.folder(), |line| LineUse {
                        line,
                        index,
                        count: ids.len(),
                        first,
                    })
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

    fn source(
        &self,
        written: &InputLine,
        folder: &Path,
        use_of: impl Fn(Line) -> LineUse,
    ) -> Result<Source, Message> {
        match written {
            InputLine::Text { input } => Ok(Source::Text(input.clone())),
            InputLine::LikePoint { like_point } => {
                match self.inputs.iter().find(|input| input.place == TestId::Point(*like_point)) {
                    // The sample has a seed of its own, so it cannot share the point's run.
                    Some(PlannedInput { source: Source::Line(used), .. }) => {
                        Ok(Source::Line(LineUse { first: None, ..used.clone() }))
                    }
                    Some(point) => Ok(point.source.clone()),
                    None => fail!(
                        "`like_point` gives a sample the line of a point",
                        "`like_point` 只能用于样例，且须是已有的测试点"
                    ),
                }
            }
            InputLine::Command(_) | InputLine::Words(_) => {
                Ok(Source::Line(use_of(line(written, folder)?)))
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
