//! Other judges' subtasks, in which each case may have marks and limits of its own, as ours.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::formats::foreign;
use crate::problem::needs::needed_first;
use crate::problem::{Limits, OwnLimits, Scoring, Subtask, TestFiles};

#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    /// Each case earns its own marks.
    Sum,
    /// The worst case decides over these.
    Worst(f64),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Case {
    /// They count only in a sum.
    pub marks: f64,
    pub limits: OwnLimits,
}

impl Case {
    /// Without the limits that its task has anyway.
    pub(super) fn beside(self, task: Limits) -> Self {
        let time_ms = self.limits.time_ms.filter(|it| *it != task.time_ms);
        let memory_mib = self.limits.memory_mib.filter(|it| *it != task.memory_mib);
        Self { limits: OwnLimits { time_ms, memory_mib }, ..self }
    }
}

struct Group {
    name: String,
    rule: Rule,
    needs: Vec<String>,
    cases: Vec<(u32, Case)>,
}

#[derive(Default)]
pub struct Groups {
    all: Vec<Group>,
    pub tests: Vec<TestFiles>,
    /// For each pair of files, its latest point with that one's limits and group.
    points: BTreeMap<Vec<PathBuf>, (u32, OwnLimits, usize)>,
    case_count: usize,
}

impl Groups {
    /// Returns its place.
    pub fn add(&mut self, name: impl ToString, rule: Rule, needs: Vec<String>) -> usize {
        self.all.push(Group { name: name.to_string(), rule, needs, cases: Vec::new() });
        self.all.len() - 1
    }

    /// With `may_share`, a test that another group has under the same limits is run once.
    pub(super) fn add_case(
        &mut self,
        group: usize,
        files: TestFiles,
        mut case: Case,
        may_share: bool,
    ) -> Result<()> {
        let key: Vec<PathBuf> = files.clone().paths().collect();
        let id = match self.points.get(&key) {
            Some(&(id, limits, other)) if may_share && limits == case.limits && other != group => {
                id
            }
            _ => {
                self.tests.push(files);
                self.tests.len() as u32
            }
        };
        self.points.insert(key, (id, case.limits, group));
        if self.all[group].rule != Rule::Sum {
            case.marks = 0.0;
        }
        self.all[group].cases.push((id, case));
        self.case_count += 1;
        foreign::ensure_few_points(self.tests.len().max(self.case_count / 10))
    }

    /// Also says whether a group of the worst case had to be split, which loses partial marks.
    pub(super) fn subtasks(&self) -> Result<(Vec<Subtask>, bool)> {
        require!(!self.tests.is_empty(), "it has no tests", "没有测试点");
        let mut parts: BTreeMap<&String, Vec<Subtask>> = BTreeMap::new();
        for group in &self.all {
            let name = &group.name;
            require!(
                !group.cases.is_empty(),
                "subtask {name} has no tests",
                "子任务 {name} 没有测试点"
            );
            let is_new = parts.insert(name, group.parts()?).is_none();
            require!(is_new, "two subtasks are called {name}", "有两个子任务都叫 {name}");
        }
        let mut subtasks = Vec::new();
        for Group { name, needs, .. } in &self.all {
            let mut needed = Vec::new();
            for other in needs {
                let theirs = parts.get(other).with_context(|| {
                    message!(
                        "subtask {name} depends on {other}, and there is no such subtask",
                        "子任务 {name} 依赖 {other}，但没有这个子任务"
                    )
                })?;
                needed.extend(theirs.iter().map(|it| it.name.clone()));
            }
            for mut part in parts[name].iter().cloned() {
                part.needs.extend(needed.iter().cloned());
                subtasks.push(part);
            }
        }
        require!(
            needed_first(&subtasks).len() == subtasks.len(),
            "its subtasks depend on each other in a circle",
            "子任务之间的依赖构成了环"
        );
        let is_split = |it: &Group| it.rule != Rule::Sum && parts[&it.name].len() > 1;
        Ok((subtasks, self.all.iter().any(is_split)))
    }
}

impl Group {
    /// One subtask for each kind of case. Under the worst case, the last has the marks and needs the others.
    fn parts(&self) -> Result<Vec<Subtask>> {
        let mut kinds: Vec<(Case, Vec<u32>)> = Vec::new();
        for &(id, case) in &self.cases {
            match kinds.iter_mut().find(|(kind, _)| *kind == case) {
                Some((_, points)) => points.push(id),
                None => kinds.push((case, vec![id])),
            }
        }
        let (count, name) = (kinds.len(), &self.name);
        let mut parts: Vec<Subtask> = Vec::new();
        for (number, (case, mut points)) in (1..).zip(kinds) {
            points.sort_unstable();
            let (marks, rule, needs) = match self.rule {
                Rule::Sum => (case.marks * points.len() as f64, Scoring::Sum, Vec::new()),
                Rule::Worst(_) if number < count => (0.0, Scoring::Min, Vec::new()),
                Rule::Worst(marks) => (
                    foreign::marks(marks)?,
                    Scoring::Min,
                    parts.iter().map(|it| it.name.clone()).collect(),
                ),
            };
            let name = if count == 1 { name.clone() } else { format!("{name}-{number}") };
            parts.push(Subtask {
                needs,
                limits: case.limits,
                ..Subtask::new(name, points, marks, rule)
            });
        }
        Ok(parts)
    }
}

/// The marks that are given, and for the others whole shares of what is left, the last getting more.
pub fn whole_shares(total: f64, given: &[Option<f64>]) -> Vec<f64> {
    let left = (total - given.iter().flatten().sum::<f64>()).max(0.0);
    let count = given.iter().filter(|it| it.is_none()).count() as f64;
    let (base, first_with_more) = ((left / count).floor(), count - left % count);
    let mut shares = (0..).map(|at| base + f64::from(f64::from(at) >= first_with_more));
    given.iter().map(|it| it.or_else(|| shares.next()).unwrap_or_default()).collect()
}
