//! Learning the file names that a program uses, where no contest has set them.
//!
//! A pupil's brute force may read `data.in` and write `bf.out`. One watched run shows that, and the
//! later runs then offer the input and look for the output under those names.

use anyhow::Result;

use super::compare::is_blank;
use super::run_input::RunInput;
use super::runner::Runner;
use super::{Judge, Rules, Verdict};
use crate::compile::Program;
use crate::problem::Io;
use crate::sandbox::Purpose;

/// What one watched run showed.
#[derive(Clone)]
pub struct OwnFiles {
    /// The judge's rules, changed to the files that the program opens.
    pub rules: Rules,
    /// Whether this holds for other inputs. It need not if the program died before it opened its output.
    pub is_settled: bool,
    /// A file that the program needs for its input or its output, and that no run can offer it.
    pub unreachable: Option<String>,
}

pub fn watch(judge: &Judge, program: &Program, input: &[u8]) -> Result<OwnFiles> {
    let mut rules = Rules { io: Io::Auto, ..judge.rules.clone() };
    if !judge.sandbox().is_supervised() {
        return Ok(OwnFiles { rules, is_settled: true, unreachable: None });
    }
    let watch = |rules: &Rules| {
        let runner = Runner::new(judge, program, RunInput::Given { input, answer: b"" });
        runner.under(rules.clone()).run_unassessed(Purpose::WatchingFiles)
    };
    let is_own = |name: &str| !name.is_empty() && !name.contains('/');
    let (mut outcome, mut usage, mut run_output) = watch(&rules)?;
    let missed = program
        .opened(&usage)
        .find(|&(name, to_write, existed)| is_own(name) && !to_write && !existed);
    if let Some((name, ..)) = missed
        && !usage.has_read_stdin
    {
        rules.input = Some(name.to_owned());
        (outcome, usage, run_output) = watch(&rules)?;
    }
    // If there is an output already, any other file that the program writes is a log.
    let written = program
        .opened(&usage)
        .filter(|&(name, to_write, _)| is_own(name) && to_write && is_blank(&run_output.output));
    let is_named_so =
        |name: &&str| ["out", "ans"].iter().any(|word| name.to_lowercase().contains(word));
    let output = written.map(|(name, ..)| name).max_by_key(is_named_so);
    let is_settled = output.is_some() || usage.has_read_stdin || outcome.verdict == Verdict::AC;
    rules.output = output.map(str::to_owned).or(rules.output);

    // Many programs fall back on the standard streams, so a failed `open` alone proves nothing.
    let has_input = usage.has_read_stdin
        || program.opened(&usage).any(|(_, to_write, existed)| !to_write && existed);
    let has_output = output.is_some() || !is_blank(&run_output.output);
    let unreachable = program.opened(&usage).find(|&(name, to_write, existed)| {
        if to_write { !has_output && !is_own(name) } else { !has_input && !existed }
    });
    Ok(OwnFiles { rules, is_settled, unreachable: unreachable.map(|(name, ..)| name.to_owned()) })
}
