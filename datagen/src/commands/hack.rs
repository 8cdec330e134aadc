//! `datagen hack`: a small input on which a submission fails.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use route_judge::console::{Finish, note, print, progress};
use route_judge::{Judge, JudgeOptions, Problem, write_whole};
use route_solver::best_route;

use super::shown;
use crate::hack::{Counterexample, Shrunk, Target, candidates, shrink};
use crate::spec::Spec;

const MOST_LINES_SHOWN: usize = 60;

const EXAMPLES: &str = "\
Examples:
  datagen hack route.cpp
  datagen hack route.cpp --out counter.in --seconds 120 --seed 2

Exit status: 1 if a counterexample was found, 0 if none was.";

/// Find a legal input that a submission fails, and shrink it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Hack {
    /// The source file, script or executable
    submission: PathBuf,
    /// Also save the input here
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The same seed tries the same inputs in the same order
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How long to search; shrinking may take as long again
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
    #[command(flatten)]
    options: JudgeOptions,
}

impl Hack {
    pub fn execute(self, problem: &Problem, spec: &Spec) -> Result<Finish> {
        let judge = Judge::new(problem, &self.options)?;
        let build = judge.build(&judge.read_submission(&self.submission)?)?;
        let program = build.program.with_context(|| {
            format!("{} does not compile:\n{}", shown(&self.submission), build.message)
        })?;
        let out = self.out.as_ref().and_then(|out| out.canonicalize().ok());
        ensure!(
            out != Some(self.submission.canonicalize()?),
            "--out would overwrite the submission"
        );
        let target = Target { judge: &judge, program: &program, constraints: &spec.global };

        let (started, budget) = (Instant::now(), Duration::from_secs(self.seconds.into()));
        let bar = progress("searching, in seconds", self.seconds as usize);
        let (mut tried, mut largest) = (0, 0);
        for candidate in candidates(spec, self.seed).take_while(|_| started.elapsed() < budget) {
            (tried, largest) = (tried + 1, largest.max(candidate.trains.len()));
            bar.set_position(started.elapsed().as_secs());
            bar.set_message(format!("{tried} inputs"));
            if let Some(found) = target.try_input(candidate)? {
                bar.set_prefix("shrinking");
                let first_size = found.instance.trains.len();
                let report = |instance: &route_solver::Instance| {
                    bar.set_message(format!("{} trains", instance.trains.len()))
                };
                let (small, ending) = shrink(&target, found, Instant::now() + budget, &report)?;
                bar.finish_and_clear();
                note(&format!("input {tried} failed, with {first_size} trains"));
                self.present(&small, ending)?;
                return Ok(Finish::FellShort);
            }
        }
        bar.finish_and_clear();
        print(&format!(
            "no counterexample among {tried} inputs of up to {largest} trains, which is no proof that it is right"
        ))?;
        Ok(Finish::Clean)
    }

    fn present(
        &self,
        Counterexample { instance, answer, outcome }: &Counterexample,
        ending: Shrunk,
    ) -> Result<()> {
        let input = instance.to_string();
        self.out.iter().try_for_each(|out| write_whole(out, input.as_bytes()))?;
        let route = best_route(instance).context("a counterexample has a route")?.to_string();
        print(&format!(
            "input (n = {}, m = {}):\n{}",
            instance.stations,
            instance.trains.len(),
            abridged(&input)
        ))?;
        print(&format!("\nexpected: {answer}\nactual:   {}, {}", outcome.verdict, outcome.detail))?;
        print(&format!("\noptimal route:\n{}", abridged(&route)))?;
        match ending {
            Shrunk::Fully => {}
            Shrunk::StillLarge => note("this failure seems to need a large input"),
            Shrunk::OutOfTime => {
                note("time ran out while shrinking; more --seconds may make it smaller")
            }
        }
        match &self.out {
            Some(out) => note(&format!("saved the input as {}", shown(out))),
            None if input.lines().count() > MOST_LINES_SHOWN => {
                note("add --out FILE to save the whole input")
            }
            None => {}
        }
        Ok(())
    }
}

fn abridged(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    match lines.len() {
        count if count > MOST_LINES_SHOWN => {
            format!("{}\n... and {} more lines", lines[..10].join("\n"), count - 10)
        }
        _ => lines.join("\n"),
    }
}
