//! A sign of undefined behaviour that no check names: a result that differs from run to run.

use anyhow::Result;

use super::diagnoser::Diagnoser;
use super::finding::Diagnosis;
use crate::compile::Program;
use crate::judging::Verdict;
use crate::judging::run_input::RunInput;

const RUNS_COMPARED: usize = 4;

pub fn examine(diagnoser: &mut Diagnoser<'_>, program: &Program) -> Result<()> {
    let mut failures = diagnoser.failures.iter().copied();
    let Some(failure) =
        failures.find(|failure| matches!(failure.outcome.verdict, Verdict::WA | Verdict::RE))
    else {
        return Ok(());
    };
    let mut results = Vec::new();
    for _ in 0..RUNS_COMPARED {
        let experiment = diagnoser.run(program, RunInput::Point(failure.point), 2, |_, _| {})?;
        let result = (experiment.usage.exit, experiment.run_output.output);
        if experiment.run.ended && !results.contains(&result) {
            results.push(result);
        }
    }
    if results.len() > 1 {
        diagnoser.found.push(Diagnosis::Unstable.on(failure.point.id));
    }
    Ok(())
}
