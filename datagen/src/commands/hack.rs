//! `datagen hack`: a small input on which a submission fails.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use route_judge::console::{Finish, Jobs, note, print, progress};
use route_judge::library::Solution;
use route_judge::{Judge, JudgeOptions, Problem, read_file, write_whole};
use route_solver::{Bounds, Instance, best_route};

use super::{MOST_INPUT_MIB, shown};
use crate::hack::{Counterexample, Finding, Origin, Search, Shrunk};
use crate::route::dataset;
use crate::route::hack::{RouteTarget, candidates, traps};
use crate::route::spec::Spec;
use crate::route::validate::check_legal;

const MOST_LINES_SHOWN: usize = 60;

const EXAMPLES: &str = "\
Examples:
  datagen hack route.cpp
  datagen hack route.cpp --out counter.in --seconds 120 --seed 2
  datagen hack route.cpp --from data/route12.in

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
    /// Shrink this input instead of searching
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
    /// The same seed tries the same inputs in the same order
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How long to search; with shrinking, it takes at most twice as long
    #[arg(long, value_name = "N", default_value_t = 25, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
    #[command(flatten)]
    options: JudgeOptions,
}

impl Hack {
    pub fn execute(self, problem: &Problem, spec: &Spec) -> Result<Finish> {
        let judge = Judge::new(problem, &self.options)?;
        let program = Solution::build(&judge, &self.submission)?.with_the_tasks_files();
        let out = self.out.as_ref().and_then(|out| out.canonicalize().ok());
        ensure!(
            out != Some(self.submission.canonicalize()?),
            "--out would overwrite the submission"
        );
        let jobs = self.jobs.count()?;
        let target = RouteTarget::new(&program, spec.global, jobs);
        let given = self.from.as_deref().map(|path| read_input(path, spec)).transpose()?;
        let points = if given.is_some() { Vec::new() } else { own_points(problem, spec)? };

        let bar = progress("searching, in seconds", 2 * self.seconds as usize);
        let report = |state: route_judge::message::Message| {
            bar.set_position(bar.elapsed().as_secs());
            bar.set_message(state.en);
        };
        let mut search = Search::new(&target, Duration::from_secs(self.seconds.into()), &report);
        let finding = match given {
            Some(input) => search.shrink_given(input),
            None => search.run(traps(spec), points, candidates(spec, self.seed)),
        };
        bar.finish_and_clear();
        drop(search);
        let (tried, most_trains) = target.reach();
        match (finding?, &self.from) {
            (Some(finding), _) => return self.present(&finding).map(|()| Finish::FellShort),
            (None, Some(path)) => print(&format!("no counterexample: it passes {}", shown(path)))?,
            (None, None) => print(&format!(
                "no counterexample among {} inputs of up to {} trains, which is no proof that it is right",
                tried, most_trains
            ))?,
        }
        Ok(Finish::Clean)
    }

    fn present(
        &self,
        Finding { counterexample, origin, size_at_first: trains_at_first, ending }: &Finding<
            RouteTarget<'_>,
        >,
    ) -> Result<()> {
        let Counterexample { input: instance, answer, failure: outcome } = counterexample;
        let answer = String::from_utf8_lossy(answer.trim_ascii_end());
        let failed = match origin {
            Origin::Trap(name) => format!("the known input {name}"),
            Origin::Point(id) => format!("point {id}"),
            Origin::Generated(count) => format!("input {count}"),
            Origin::Given => "the given input".to_owned(),
        };
        note(&format!("{failed} failed, with {trains_at_first} trains"));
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
            Shrunk::TooSlow => {
                note("a timeout on a large input is not shrunk, unless you pass it to --from")
            }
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

/// As loosely as the solver reads, since people bring inputs from anywhere.
fn read_input(path: &Path, spec: &Spec) -> Result<Instance> {
    let fault = |cause: String| anyhow!("{}, {cause}", shown(path));
    let text = read_file(path, MOST_INPUT_MIB)?;
    let instance = route_solver::read(&text[..], Bounds::CAPACITY)
        .map_err(|error| fault(error.to_string()))?;
    check_legal(&instance, &spec.global).map_err(fault)?;
    Ok(instance)
}

/// The data folder may come from a secret seed, so it goes before what the problem file makes.
fn own_points(problem: &Problem, spec: &Spec) -> Result<Vec<Instance>> {
    let path = |id: usize| problem.data_folder().join(format!("{}{id}.in", spec.name));
    let stored = (1..=spec.points.len()).map(|id| read_input(&path(id), spec));
    stored.collect::<Result<_>>().or_else(|cause| {
        if path(1).exists() {
            note(&format!(
                "trying the points of seed {}, because of the data: {cause:#}",
                spec.seed
            ));
        }
        let cases = dataset::points(&spec.points, spec.seed)?;
        cases
            .iter()
            .map(|case| Ok(route_solver::read(&case.input[..], Bounds::CAPACITY)?))
            .collect()
    })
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
