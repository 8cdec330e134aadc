//! The keys of `problem.toml` that say how any problem's data is made.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::Result;
use route_judge::message::Message;
use route_judge::toolkit::parse_points;
use route_judge::{Problem, ProblemFile};
use serde::Deserialize;
use toml::Spanned;

use super::line::Line;

const MAX_SAMPLES: u32 = 1000;

#[derive(Default)]
pub struct Plan {
    pub seed: u64,
    pub solution: Option<PathBuf>,
    pub stress: Option<Line>,
    /// The points and then the samples; empty without `[inputs]`.
    pub entries: Vec<Entry>,
}

#[derive(Clone)]
pub struct Entry {
    pub place: Place,
    pub source: Source,
    /// Where the problem file has it.
    pub span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Point(u32),
    Sample(u32),
}

#[derive(Clone)]
pub enum Source {
    Text(String),
    /// A generator or a file, and how far along its sizes are, from 0 to 1.
    Line(Line, f64),
}

#[derive(Deserialize)]
struct Keys {
    #[serde(default)]
    seed: u64,
    solution: Option<String>,
    stress: Option<Spanned<Written>>,
    inputs: Option<Spanned<Table>>,
    #[serde(default)]
    samples: Table,
}

type Table = BTreeMap<String, Spanned<Written>>;

#[derive(Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "expected a command or a file in quotes, a list of words in quotes, or { input = \"..\" }"
)]
enum Written {
    Text(String),
    Words(Vec<String>),
    Input { input: String },
    Like { like_point: u32 },
}

impl Place {
    pub fn name(self) -> Message {
        match self {
            Self::Point(id) => message!("point {id}", "测试点 {id}"),
            Self::Sample(id) => message!("sample {id}", "样例 {id}"),
        }
    }

    pub fn point(self) -> Option<u32> {
        if let Self::Point(id) = self { Some(id) } else { None }
    }
}

impl Plan {
    pub fn of(problem: &Problem) -> Result<Self> {
        let file = problem.file();
        let keys: Keys = file.deserialize()?;
        let mut entries = Vec::new();
        if let Some(inputs) = &keys.inputs {
            let last = problem.point_count() as u32;
            entries = listed(file, inputs.get_ref(), last, Place::Point, &[])?;
            let is_missing = |id: &u32| {
                entries.get(*id as usize - 1).is_none_or(|it| it.place != Place::Point(*id))
            };
            if let Some(id) = (1..=last).find(is_missing) {
                let cause =
                    message!("point {id} has no line in [inputs]", "[inputs] 中没有测试点 {id}");
                return Err(file.fault(inputs.span(), &cause));
            }
            entries.extend(listed(file, &keys.samples, MAX_SAMPLES, Place::Sample, &entries)?);
        }
        let stress = keys
            .stress
            .map(|it| line(file, it.get_ref()).map_err(|cause| file.fault(it.span(), &cause)));
        Ok(Self {
            seed: keys.seed,
            solution: keys.solution.map(|name| file.folder().join(name.replace('\\', "/"))),
            stress: stress.transpose()?,
            entries,
        })
    }
}

/// In the order of their numbers. The points of one line take its sizes from small to large.
fn listed(
    file: &ProblemFile,
    table: &Table,
    last: u32,
    place: fn(u32) -> Place,
    points: &[Entry],
) -> Result<Vec<Entry>> {
    let mut entries = BTreeMap::new();
    for (key, written) in table {
        let fault = |cause: Message| file.fault(written.span(), &cause);
        let ids = parse_points(key, last).map_err(fault)?;
        for (index, &id) in ids.iter().enumerate() {
            let share = if ids.len() == 1 { 1.0 } else { index as f64 / (ids.len() - 1) as f64 };
            let source = match written.get_ref() {
                Written::Input { input } => Source::Text(input.clone()),
                Written::Like { like_point } => {
                    let like = points.iter().find(|it| it.place == Place::Point(*like_point));
                    let cause = message!(
                        "`like_point` gives a sample the line of a point",
                        "`like_point` 只能用于样例，且须是已有的测试点"
                    );
                    like.ok_or_else(|| fault(cause))?.source.clone()
                }
                other => Source::Line(line(file, other).map_err(fault)?, share),
            };
            if entries
                .insert(id, Entry { place: place(id), source, span: written.span() })
                .is_some()
            {
                return Err(fault(message!("{} has two lines", "{} 写了两次", place(id).name())));
            }
        }
    }
    Ok(entries.into_values().collect())
}

fn line(file: &ProblemFile, written: &Written) -> Result<Line, Message> {
    let words = match written {
        Written::Text(name) if file.folder().join(name.replace('\\', "/")).is_file() => {
            vec![name.clone()]
        }
        Written::Text(text) => text.split_whitespace().map(str::to_owned).collect(),
        Written::Words(words) => words.clone(),
        _ => fail!("expected a generator and its arguments", "这里应是生成器及其参数"),
    };
    Line::of_words(&words, file.folder())
}
