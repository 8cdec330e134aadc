//! The verdicts of a version that a pupil has just handed in, on the samples or as a correction.

use askama::Template;

use super::side_by_side;
use super::words::{self, Explanation};
use crate::contest::plan::Record;
use crate::explain::Diagnosis;
use crate::judging::Verdict;
use crate::message::Message;

#[derive(Template)]
#[template(path = "single_run.html")]
pub struct SingleRun {
    is_of_samples: bool,
    explanations: Vec<Explanation>,
    compiler_message: String,
    rows: Vec<Row>,
}

struct Row {
    point: u32,
    verdict: Verdict,
    cpu_ms: u64,
    memory_kib: u64,
    reason: Message,
    outputs: Message,
}

impl askama::filters::HtmlSafe for SingleRun {}

impl SingleRun {
    pub fn new(record: &Record, source_name: &str, is_of_samples: bool) -> Self {
        // These suggest a command on the judge's machine, with its paths.
        let mut findings = record.findings.clone();
        findings.retain(|found| {
            !matches!(found.diagnosis, Diagnosis::Hack { .. } | Diagnosis::TryHack)
        });
        if is_of_samples {
            for finding in &mut findings {
                (finding.lost_points, finding.marks) = (Vec::new(), 0.0);
            }
        }
        let mut rows = Vec::new();
        for (&point, outcome) in
            record.outcomes.iter().filter(|(_, own)| own.verdict != Verdict::CE)
        {
            let has_outputs = !outcome.diff.is_empty();
            rows.push(Row {
                point,
                verdict: outcome.verdict,
                cpu_ms: outcome.cpu_ms,
                memory_kib: outcome.memory_kib,
                reason: words::detail(outcome),
                outputs: if has_outputs {
                    side_by_side::of_outcome(outcome)
                } else {
                    Message::default()
                },
            });
        }
        Self {
            is_of_samples,
            explanations: words::explanations(&findings, source_name),
            compiler_message: record.compiler_message.clone(),
            rows,
        }
    }
}
