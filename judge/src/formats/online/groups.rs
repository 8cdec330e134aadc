//! Turning another judge's subtasks into ours.
//!
//! There, each test in a subtask may have marks and limits of its own. Here, a subtask's points all
//! weigh the same and have the same limits. So a [`Group`], which is their subtask, becomes one of
//! our subtasks for each kind of test in it: group `2` may become `2-1` and `2-2`.

use std::collections::BTreeMap;

use anyhow::{Context, Result};

use crate::formats::foreign;
use crate::problem::description::{LimitKeys, SubtaskKeys, TestKeys};
use crate::problem::needs::needed_first;
use crate::problem::{OwnLimits, Scoring, Subtask};

#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    /// Each test earns its own marks.
    Sum,
    /// The group has these marks, and its worst test decides how many are earned.
    Worst(f64),
}

/// What one test is worth, and its limits.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct CaseTerms {
    /// They count only under [`Rule::Sum`].
    pub marks: f64,
    pub limits: OwnLimits,
}

struct Group {
    name: String,
    rule: Rule,
    needs: Vec<String>,
    /// What a testlib validator is told that the group is called. Empty for nothing.
    validator_group: Option<String>,
    /// Each kind of test, with the points of that kind.
    kinds: Vec<(CaseTerms, Vec<u32>)>,
}

/// Where a pair of files was last listed.
struct LastUse {
    point: u32,
    limits: OwnLimits,
    group: usize,
}

#[derive(Default)]
pub struct Groups {
    all: Vec<Group>,
    /// Each point's files.
    pub tests: Vec<TestKeys>,
    last_uses: BTreeMap<TestKeys, LastUse>,
    listed_count: usize,
}

impl CaseTerms {
    /// Drops the limits that the task has anyway.
    pub(super) fn without_limits_of(self, task: &LimitKeys) -> Self {
        let time_ms = self.limits.time_ms.filter(|limit| *limit != task.time_ms);
        let memory_mib = self.limits.memory_mib.filter(|limit| *limit != task.memory_mib);
        Self { limits: OwnLimits { time_ms, memory_mib }, ..self }
    }
}

impl Groups {
    /// Adds an empty group, and returns its index.
    pub fn add(&mut self, name: impl ToString, rule: Rule, needs: &[String]) -> usize {
        self.all.push(Group {
            name: one_word(&name.to_string()),
            rule,
            needs: needs.iter().map(|name| one_word(name)).collect(),
            validator_group: None,
            kinds: Vec::new(),
        });
        self.all.len() - 1
    }

    /// What all the tests so far are worth.
    pub fn total(&self) -> f64 {
        let marks = self.all.iter().map(|group| match group.rule {
            Rule::Worst(marks) => marks,
            Rule::Sum => {
                group.kinds.iter().map(|(terms, points)| terms.marks * points.len() as f64).sum()
            }
        });
        marks.sum()
    }

    pub fn names(&self) -> Vec<String> {
        self.all.iter().map(|group| group.name.clone()).collect()
    }

    pub fn set_validator_group(&mut self, group: usize, name: &str) {
        self.all[group].validator_group = Some(name.to_owned());
    }

    /// With `may_share`, a test that another group lists under the same limits is one point of both.
    pub(super) fn add_test(
        &mut self,
        group: usize,
        test: TestKeys,
        mut terms: CaseTerms,
        may_share: bool,
    ) -> Result<()> {
        let point = match self.last_uses.get(&test) {
            Some(last) if may_share && last.limits == terms.limits && last.group != group => {
                last.point
            }
            _ => {
                self.tests.push(test.clone());
                self.tests.len() as u32
            }
        };
        self.last_uses.insert(test, LastUse { point, limits: terms.limits, group });

        let Group { rule, kinds, .. } = &mut self.all[group];
        if *rule != Rule::Sum {
            terms.marks = 0.0;
        }
        match kinds.iter_mut().find(|(kind, _)| *kind == terms) {
            Some((_, points)) => points.push(point),
            None => kinds.push((terms, vec![point])),
        }
        // Shared tests cost no run, so the lists may be ten times as long as the task.
        self.listed_count += 1;
        foreign::ensure_few_points(self.tests.len().max(self.listed_count / 10))
    }

    /// If so, a partial mark in one part costs the whole group, which the other judge would not do.
    pub(super) fn splits_an_all_or_nothing_group(&self) -> bool {
        self.all.iter().any(|group| group.rule != Rule::Sum && group.kinds.len() > 1)
    }

    pub(super) fn subtasks(&self) -> Result<Vec<SubtaskKeys>> {
        require!(!self.tests.is_empty(), "it has no tests", "没有测试点");
        let mut by_name: BTreeMap<&str, &Group> = BTreeMap::new();
        for group in &self.all {
            let name = group.name.as_str();
            require!(
                !group.kinds.is_empty(),
                "subtask {name} has no tests",
                "子任务 {name} 没有测试点"
            );
            let is_new = by_name.insert(name, group).is_none();
            require!(is_new, "two subtasks are called {name}", "有两个子任务都叫 {name}");
        }
        let mut subtasks = Vec::new();
        let mut need_count = 0;
        for group in &self.all {
            let mut needed = Vec::new();
            for other in &group.needs {
                let name = &group.name;
                let other_group = by_name.get(other.as_str()).with_context(|| {
                    message!(
                        "subtask {name} depends on {other}, and there is no such subtask",
                        "子任务 {name} 依赖 {other}，但没有这个子任务"
                    )
                })?;
                need_count += other_group.kinds.len() * group.kinds.len();
                ensure_few_needs(need_count)?;
                needed.extend(other_group.part_names());
            }
            for mut part in group.parts()? {
                part.needs.extend_from_slice(&needed);
                subtasks.push(part);
            }
        }
        require!(
            !self.has_a_cycle(),
            "its subtasks depend on each other in a circle",
            "子任务之间的依赖构成了环"
        );
        Ok(subtasks)
    }

    /// Opening the task would find a cycle too, but could not name the settings file.
    fn has_a_cycle(&self) -> bool {
        let subtasks = self.all.iter().map(|group| Subtask {
            needs: group.needs.clone(),
            ..Subtask::new(group.name.clone(), Vec::new(), 0.0, Scoring::Min)
        });
        needed_first(&subtasks.collect::<Vec<_>>()).len() < self.all.len()
    }
}

impl Group {
    fn part_names(&self) -> Vec<String> {
        match self.kinds.len() {
            1 => vec![self.name.clone()],
            count => (1..=count).map(|number| format!("{}-{number}", self.name)).collect(),
        }
    }

    /// Under [`Rule::Worst`], the last part has all the marks, and needs the other parts.
    fn parts(&self) -> Result<Vec<SubtaskKeys>> {
        let names = self.part_names();
        let mut parts = Vec::new();
        for (index, (terms, points)) in self.kinds.iter().enumerate() {
            let mut points = points.clone();
            points.sort_unstable();
            let is_last = index + 1 == names.len();
            let (marks, rule, needs) = match self.rule {
                Rule::Sum => (terms.marks * points.len() as f64, Scoring::Sum, Vec::new()),
                Rule::Worst(marks) if is_last => {
                    (foreign::marks(marks)?, Scoring::Min, names[..index].to_vec())
                }
                Rule::Worst(_) => (0.0, Scoring::Min, Vec::new()),
            };
            parts.push(SubtaskKeys {
                needs,
                limits: terms.limits,
                validator_group: self.validator_group.clone(),
                ..SubtaskKeys::new(&names[index], &points, marks, rule)
            });
        }
        Ok(parts)
    }
}

/// Subtasks that each depend on all the others would take time and memory without end.
pub fn ensure_few_needs(count: usize) -> Result<()> {
    const MAX_NEEDS: usize = 100_000;
    require!(
        count <= MAX_NEEDS,
        "its subtasks have over {MAX_NEEDS} dependencies",
        "子任务之间的依赖超过了 {MAX_NEEDS} 条"
    );
    Ok(())
}

/// Our subtasks' names have no spaces and no `=`.
fn one_word(name: &str) -> String {
    name.replace(|sign: char| sign.is_whitespace() || sign.is_control() || sign == '=', "_")
}

/// Fills in the marks that are not given with whole shares of what is left, the last getting more.
///
/// For example, 100 marks with `[Some(30), None, None, None]` give `[30, 23, 23, 24]`.
pub fn whole_shares(total: f64, given: &[Option<f64>]) -> Vec<f64> {
    let mut left = (total - given.iter().flatten().sum::<f64>()).max(0.0).floor();
    let mut sharers = given.iter().filter(|marks| marks.is_none()).count() as f64;
    let mut shares = Vec::new();
    for marks in given {
        shares.push(marks.unwrap_or_else(|| {
            let share = (left / sharers).floor();
            left -= share;
            sharers -= 1.0;
            share
        }));
    }
    shares
}
