//! How long a program that timed out really needs, or what it is waiting for.

use std::io::Write;

use anyhow::Result;

use super::{Explanation, Inquiry, Kind};
use crate::compile::Program;
use crate::judging::Verdict;
use crate::judging::case::Case;
use crate::sandbox::{Exit, Stop};

const MOST_TIMES_THE_LIMIT: u64 = 4;

pub(super) fn examine(inquiry: &mut Inquiry<'_>, program: &Program) -> Result<()> {
    let Some(failure) = inquiry.failures.iter().find(|failure| failure.verdict == Verdict::TLE)
    else {
        return Ok(());
    };
    let (point, case) = (failure.point, Case::Point(failure.point));
    let limit_ms = point.limits.over(inquiry.judge.rules.limits).time_ms;
    let usage = inquiry.run(program, case, MOST_TIMES_THE_LIMIT, |_| {})?.usage;
    let cpu_ms = usage.cpu_us.div_ceil(1000);
    let (kind, text) = match usage.stop {
        None if usage.exit != Exit::Code(0) => {
            (Kind::Time, format!("given more time, it crashes after {cpu_ms} ms"))
        }
        None if cpu_ms <= limit_ms && usage.wall_us / 1000 > 2 * limit_ms => (
            Kind::Time,
            format!("it ends after {} ms on the clock, most of them asleep", usage.wall_us / 1000),
        ),
        None => (
            Kind::Time,
            format!(
                "it needs {cpu_ms} ms, {:.1} times the limit of {limit_ms} ms",
                cpu_ms as f64 / limit_ms as f64
            ),
        ),
        Some(Stop::Wall) => (
            Kind::Time,
            format!(
                "it is asleep or blocked: it used {cpu_ms} ms of {} on the clock",
                usage.wall_us / 1000
            ),
        ),
        Some(Stop::Cpu) if ends_with_more_input(inquiry, program, case)? => (
            Kind::WaitsForInput,
            "it is waiting for input: it reads past the end, and stops once more numbers follow"
                .to_owned(),
        ),
        Some(Stop::Cpu) => (
            Kind::Time,
            format!(
                "it is still running at {MOST_TIMES_THE_LIMIT} times the limit of {limit_ms} ms"
            ),
        ),
        Some(_) => (
            Kind::Time,
            format!("given more time, it uses too much memory or output after {cpu_ms} ms"),
        ),
    };
    inquiry.found.push(Explanation::new(kind, &text).on(point));
    Ok(())
}

fn ends_with_more_input(inquiry: &Inquiry<'_>, program: &Program, case: Case<'_>) -> Result<bool> {
    let lengthened = inquiry.run(program, case, 1, |job| {
        let input =
            job.stdin.clone().unwrap_or_else(|| job.folder.join(inquiry.judge.rules.input_name()));
        // If this fails the run is as before, and nothing is claimed.
        let _ = std::fs::File::options()
            .append(true)
            .open(input)
            .and_then(|mut file| file.write_all("\n0".repeat(100_000).as_bytes()));
    })?;
    Ok(lengthened.run.ended)
}
