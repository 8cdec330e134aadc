//! How long a program that timed out really needs, or what it is waiting for.

use std::io::Write;

use anyhow::Result;

use super::diagnoser::Diagnoser;
use super::finding::Diagnosis;
use super::interaction::is_stalled;
use super::observed::shown_if_small;
use crate::compile::Program;
use crate::judging::run_input::RunInput;
use crate::judging::{Outcome, Verdict};
use crate::sandbox::{Exit, Stop};

const MAX_TIMES_THE_LIMIT: u64 = 4;

/// Runs the smallest timeout again with several times the limit, and reports how that ends.
pub fn examine(diagnoser: &mut Diagnoser<'_>, program: &Program) -> Result<()> {
    let is_timeout = |outcome: &Outcome| outcome.verdict == Verdict::TLE && !is_stalled(outcome);
    let Some(failure) = diagnoser.failures.iter().find(|failure| is_timeout(failure.outcome))
    else {
        return Ok(());
    };
    let (point, case) = (failure.point, RunInput::Point(failure.point));
    let limit_ms = point.limits.over(diagnoser.judge.rules.limits).time_ms;
    let usage = diagnoser.run(program, case, MAX_TIMES_THE_LIMIT, |_, _| {})?.usage;
    let (cpu_ms, wall_ms) = (usage.cpu_us.div_ceil(1000), usage.wall_us / 1000);
    let diagnosis = match usage.stop {
        // The interaction ended early: the interactor rejected the program, or both waited.
        Some(Stop::Cancelled) => Diagnosis::Needs { cpu_ms, limit_ms },
        None if usage.exit != Exit::Code(0) => Diagnosis::CrashesLater { cpu_ms },
        None if cpu_ms <= limit_ms && wall_ms > 3 * limit_ms => Diagnosis::MostlyAsleep { wall_ms },
        None => Diagnosis::Needs { cpu_ms, limit_ms },
        Some(Stop::Wall) => Diagnosis::Blocked { cpu_ms, wall_ms },
        Some(Stop::Cpu)
            if !diagnoser.judge.rules.interactive
                && ends_with_more_input(diagnoser, program, case)? =>
        {
            Diagnosis::WaitsForInput
        }
        Some(Stop::Cpu) => Diagnosis::StillRunning { times: MAX_TIMES_THE_LIMIT, limit_ms },
        Some(_) => Diagnosis::OutgrowsLater { cpu_ms },
    };
    let never_ends = matches!(diagnosis, Diagnosis::StillRunning { .. } | Diagnosis::WaitsForInput);
    diagnoser.found.push(diagnosis.on(point.id).costing(diagnoser.lost(is_timeout)));
    // In an interactive task, the input is the interactor's secret and not what the program reads.
    if never_ends
        && !diagnoser.judge.rules.interactive
        && let Some(input) = shown_if_small(&point.input.read()?)
    {
        diagnoser.found.push(Diagnosis::SmallTimeout { input }.on(point.id));
    }
    Ok(())
}

/// A hand-written `getchar` loop spins for ever at the end of the input. Such a program ends if
/// more numbers follow.
fn ends_with_more_input(
    diagnoser: &Diagnoser<'_>,
    program: &Program,
    case: RunInput<'_>,
) -> Result<bool> {
    let lengthened = diagnoser.run(program, case, 1, |_, prepared| {
        // If this fails the run is as before, and nothing is claimed.
        let _ = std::fs::File::options()
            .append(true)
            .open(&prepared.folder.input)
            .and_then(|mut file| file.write_all("\n0".repeat(100_000).as_bytes()));
    })?;
    Ok(lengthened.run.ended)
}
