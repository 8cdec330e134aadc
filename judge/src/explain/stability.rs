//! Signs of undefined behaviour that no check named: a result that depends on the build or the run.

use anyhow::Result;

use super::finding::Diagnosis;
use super::inquiry::Inquiry;
use crate::compile::Program;
use crate::judging::Verdict;
use crate::judging::case::Case;

const RUNS_COMPARED: usize = 4;

pub fn examine(inquiry: &mut Inquiry<'_>, program: &Program) -> Result<()> {
    let failures = inquiry.points_to_try();
    if let Some(failure) =
        failures.iter().find(|failure| matches!(failure.outcome.verdict, Verdict::WA | Verdict::RE))
    {
        let results = (0..RUNS_COMPARED)
            .map(|_| inquiry.run(program, Case::Point(failure.point), 2, |_, _| {}));
        let mut outputs = Vec::new();
        for experiment in results {
            outputs.extend(
                Some(experiment?)
                    .filter(|it| it.run.ended)
                    .map(|it| (it.usage.exit, it.traces.output)),
            );
            outputs.dedup();
        }
        if outputs.len() > 1 {
            inquiry.found.push(Diagnosis::Unstable.on(failure.point.id));
            // A pass without optimisation could be luck too.
            return Ok(());
        }
    }

    let is_optimised = |word: &String| word.starts_with("-O") && word != "-O0";
    if !inquiry.is_c_family() || !inquiry.submission.language.compile.iter().any(is_optimised) {
        return Ok(());
    }
    for failure in failures {
        if inquiry.passes_if(failure.point, inquiry.submission.text(), |language| {
            language.compile.retain(|word| !is_optimised(word))
        })? {
            inquiry.found.push(Diagnosis::PassesUnoptimised.on(failure.point.id));
            break;
        }
    }
    Ok(())
}
