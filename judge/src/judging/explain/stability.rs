//! Signs of undefined behaviour that no check named: a result that depends on the build or the run.

use anyhow::Result;

use super::{Explanation, Inquiry, Kind};
use crate::compile::Program;
use crate::judging::Verdict;
use crate::judging::case::Case;

const RUNS_COMPARED: usize = 4;

pub(super) fn examine(inquiry: &mut Inquiry<'_>, program: &Program) -> Result<()> {
    let failures = inquiry.points_to_try();
    if let Some(failure) =
        failures.iter().find(|failure| matches!(failure.verdict, Verdict::WA | Verdict::RE))
    {
        let results =
            (0..RUNS_COMPARED).map(|_| inquiry.run(program, Case::Point(failure.point), 2, |_| {}));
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
            let text = "it gives different outputs on the same input: look for an uninitialised variable, an index out of bounds, or a seed from the clock";
            inquiry.found.push(Explanation::new(Kind::Unstable, text).on(failure.point));
            // A pass without optimisation could be luck too.
            return Ok(());
        }
    }

    let is_optimised = |word: &String| word.starts_with("-O") && word != "-O0";
    if !inquiry.is_c_family() || !inquiry.submission.language.compile.iter().any(is_optimised) {
        return Ok(());
    }
    let plain = inquiry.rebuild(inquiry.submission.text(), |language| {
        language.compile.retain(|word| !is_optimised(word))
    })?;
    let Some(plain) = plain.program else { return Ok(()) };
    for failure in failures {
        if inquiry.run(&plain, Case::Point(failure.point), 1, |_| {})?.run.outcome.verdict
            == Verdict::AC
        {
            let text = "it passes without optimisation, which points to undefined behaviour";
            inquiry.found.push(Explanation::new(Kind::Optimisation, text).on(failure.point));
            break;
        }
    }
    Ok(())
}
