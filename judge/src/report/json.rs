//! JSON, which is always in English: `ranking.json` in its shapes for one task and for several.

use std::collections::BTreeMap;
use std::io::Write;

use anyhow::Result;
use serde::{Serialize, Serializer};

use super::notices::{self, WordedNotice};
use super::words::{self, Explanation};
use crate::contest::plan::{Change, CompilerUsed, Conditions, Reason};
use crate::contest::ranking::{EntryResult, RankedContestant, Ranking, Status, max_score};
use crate::discover::LeftOut;
use crate::discover::class::ContestantId;
use crate::explain::{Diagnosis, Finding, Weight};
use crate::judging::{Marks, Scorecard, Verdict};
use crate::message::Message;
use crate::problem::Subtask;

const FORMAT: u32 = 1;

/// A copy of the card for JSON, in which each point's causes have become English text.
///
/// If one cause spoils the whole program, such as a missing `freopen`, each failed point names it.
pub fn worded(card: &Scorecard, findings: &[Finding]) -> Scorecard {
    let mut diagnoses = findings.iter().map(|finding| &finding.diagnosis);
    let pervasive = diagnoses.find(|diagnosis| diagnosis.weight() == Weight::Pervasive);
    let mut card = card.clone();
    for point in &mut card.points {
        let outcome = &mut point.outcome;
        outcome.detail = words::detail(outcome).en;
        if let Some(diagnosis) = pervasive
            && outcome.verdict != Verdict::AC
            && !outcome.causes.is_empty()
        {
            outcome.cause = words::describe_diagnosis(diagnosis).en;
            if !matches!(diagnosis, Diagnosis::Observed(_) | Diagnosis::DidNothing) {
                outcome.detail = format!("{}; {}", outcome.detail, outcome.cause);
            }
        }
        outcome.causes.clear();
        // JSON has one `aim`, which is the Chinese if the setter gave no English.
        let chinese = std::mem::take(&mut point.label.aim_zh);
        if point.label.aim.is_empty() {
            point.label.aim = chinese;
        }
    }
    card
}

#[derive(Serialize)]
struct Json<'a, Tasks, Contestants> {
    format: u32,
    title: &'a str,
    max_score: Marks,
    #[serde(flatten)]
    tasks: Tasks,
    missing_shards: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    notices: Option<Vec<WordedNotice<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    strict_names: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<Vec<ChangeJson<'a>>>,
    contestants: Contestants,
}

#[derive(Serialize)]
struct ChangeJson<'a> {
    /// The ID, after its group if it has one: `room1/S03`.
    contestant: String,
    task: &'a str,
    before: Marks,
    after: Marks,
    /// The first of `reasons`.
    reason: Option<Reason>,
    reasons: &'a [Reason],
}

impl<'a> ChangeJson<'a> {
    fn of(Change { contestant, task, before, after, reasons }: &'a Change) -> Self {
        let (before, after) = (Marks::round(*before), Marks::round(*after));
        let reason = reasons.first().copied();
        Self { contestant: contestant.to_string(), task, before, after, reason, reasons }
    }
}

/// A list whose items are made as they are written, so that a province's are never all held.
struct Streamed<Items>(Items);

impl<Items: Iterator<Item: Serialize> + Clone> Serialize for Streamed<Items> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

#[derive(Serialize)]
struct Terms<'a> {
    conditions: &'a Conditions,
    subtasks: &'a [Subtask],
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    compilers: &'a BTreeMap<String, CompilerUsed>,
}

#[derive(Serialize)]
struct SeveralTasks<'a> {
    tasks: Vec<NamedTask<'a>>,
    left_out: Vec<LeftOutTask<'a>>,
}

#[derive(Serialize)]
struct LeftOutTask<'a> {
    name: &'a str,
    cause: &'a str,
    can_be_mended: bool,
}

#[derive(Serialize)]
struct NamedTask<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    day: Option<&'a str>,
    title: &'a str,
    max_score: Marks,
    #[serde(flatten)]
    terms: Terms<'a>,
}

#[derive(Serialize)]
struct Contestant<'a, Results> {
    /// Only a reference entry has none. Those who are not judged share the last.
    rank: Option<usize>,
    #[serde(flatten)]
    contestant_id: &'a ContestantId,
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    corrected_score: Option<Marks>,
    #[serde(flatten)]
    results: Results,
}

#[derive(Serialize)]
struct Total<'a> {
    status: Status,
    note: String,
    score: Marks,
    max_score: Marks,
    tasks: Vec<NamedEntry<'a>>,
}

#[derive(Serialize)]
struct NamedEntry<'a> {
    name: &'a str,
    #[serde(flatten)]
    entry: EntryJson<'a>,
}

#[derive(Serialize)]
struct EntryJson<'a> {
    status: Status,
    note: String,
    source: &'a str,
    language: &'a str,
    compiler_message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    earlier_score: Option<Marks>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    explanations: Vec<Explanation>,
    /// These two are there if an appeal gave the `score`.
    #[serde(skip_serializing_if = "Option::is_none")]
    judged_score: Option<Marks>,
    #[serde(skip_serializing_if = "Option::is_none")]
    adjustment_reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    best_correction: Option<Marks>,
    #[serde(flatten)]
    card: Scorecard,
}

impl<'a> EntryJson<'a> {
    fn of(entry: &'a EntryResult) -> Self {
        let findings = if entry.is_explained { &entry.findings[..] } else { &[] };
        let mut explanations = words::explanations(findings, &entry.source);
        // Advice is for the pupil's page. Without it, stored results give the JSON that they always gave.
        for explanation in &mut explanations {
            explanation.fix = Message::default();
        }
        Self {
            status: entry.status,
            note: words::entry_note(entry).en,
            source: &entry.source,
            language: &entry.language,
            compiler_message: &entry.compiler_message,
            earlier_score: entry.earlier_score(),
            explanations,
            judged_score: entry.appeal.is_some().then_some(entry.card.score),
            adjustment_reason: entry.appeal.as_ref().map(|appeal| appeal.reason.as_str()),
            best_correction: entry.correction,
            card: Scorecard { score: entry.score, ..worded(&entry.card, &entry.findings) },
        }
    }
}

/// A ranking of one task has that task's keys at the top and in each contestant. A ranking of
/// several has a list of `tasks` in both places.
pub fn write(ranking: &Ranking, file: &mut dyn Write) -> Result<()> {
    let tasks = ranking.tasks.iter().map(|task| NamedTask {
        name: &task.name,
        day: task.day.as_deref(),
        title: &task.title,
        max_score: max_score(task),
        terms: Terms {
            conditions: &task.conditions,
            subtasks: &task.subtasks,
            compilers: &task.compilers,
        },
    });
    let tasks: Vec<NamedTask<'_>> = tasks.collect();
    if ranking.has_one_task() {
        return write_with(
            ranking,
            &tasks[0].terms,
            |contestant| EntryJson::of(&contestant.entries[0]),
            file,
        );
    }
    let left_out = ranking.left_out.iter().map(|LeftOut { name, cause, is_broken }| LeftOutTask {
        name,
        cause: &cause.en,
        can_be_mended: *is_broken,
    });
    let tasks = SeveralTasks { tasks, left_out: left_out.collect() };
    write_with(ranking, tasks, |contestant| total(ranking, contestant), file)
}

fn total<'a>(ranking: &'a Ranking, contestant: &'a RankedContestant) -> Total<'a> {
    let entries = contestant.entries.iter();
    Total {
        status: contestant.status,
        note: words::contestant_note(ranking, contestant, |_| true).en,
        score: contestant.score,
        max_score: ranking.max_score,
        tasks: entries
            .map(|entry| NamedEntry { name: &entry.task.name, entry: EntryJson::of(entry) })
            .collect(),
    }
}

fn write_with<'a, Results: Serialize>(
    ranking: &'a Ranking,
    tasks: impl Serialize,
    results: impl Fn(&'a RankedContestant) -> Results,
    file: &mut dyn Write,
) -> Result<()> {
    let Ranking { title, max_score, missing_shards, contestants, .. } = ranking;
    let last_rank = 1 + contestants.iter().filter(|contestant| contestant.rank.is_some()).count();
    let contestants = contestants.iter().map(|contestant| Contestant {
        rank: if contestant.is_reference { None } else { contestant.rank.or(Some(last_rank)) },
        contestant_id: &contestant.contestant_id,
        name: &contestant.name,
        corrected_score: ranking.has_corrections.then(|| contestant.corrected_score()),
        results: results(contestant),
    });
    let json = Json {
        format: FORMAT,
        title,
        max_score: *max_score,
        tasks,
        missing_shards,
        notices: ranking.notices.as_deref().map(notices::for_json),
        strict_names: ranking.strict_names,
        changes: ranking
            .changes
            .as_ref()
            .map(|changes| changes.iter().map(ChangeJson::of).collect()),
        contestants: Streamed(contestants),
    };
    Ok(serde_json::to_writer_pretty(file, &json)?)
}
