//! A sign of undefined behaviour that no check names: a result that differs from run to run.

use anyhow::Result;

use super::finding::Diagnosis;
use super::inquiry::Inquiry;
use crate::compile::Program;
use crate::judging::Verdict;
use crate::judging::case::Case;

const RUNS_COMPARED: usize = 4;

pub fn examine(inquiry: &mut Inquiry<'_>, program: &Program) -> Result<()> {
    let mut failures = inquiry.failures.iter().copied();
    let Some(failure) =
        failures.find(|failure| matches!(failure.outcome.verdict, Verdict::WA | Verdict::RE))
    else {
        return Ok(());
    };
    let mut results = Vec::new();
    for _ in 0..RUNS_COMPARED {
        let experiment = inquiry.run(program, Case::Point(failure.point), 2, |_, _| {})?;
        let result = (experiment.usage.exit, experiment.traces.output);
        if experiment.run.ended && !results.contains(&result) {
            results.push(result);
        }
    }
    if results.len() > 1 {
        inquiry.found.push(Diagnosis::Unstable.on(failure.point.id));
    }
    Ok(())
}
