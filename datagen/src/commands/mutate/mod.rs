//! `datagen mutate`: measures how many broken copies of a right program the data catches.
//!
//! A *mutant* is a right program with one small change. Data *kills* a mutant if the mutant fails a
//! point, and otherwise the mutant *survives*. Some changes do no harm, so a survivor shows a gap in the
//! data only if some legal input *exposes* it.

mod any_task;
mod route;
mod survivors;

use std::path::{Path, PathBuf};

use anyhow::Result;
use route_judge::console::{Finish, Jobs, number_in};
use route_judge::{JudgeOptions, Problem};

use crate::route::spec::Spec;

const EXAMPLES: &str = "\
Examples:
  datagen mutate
  datagen mutate std.cpp --problem downloads/sum --format 'n: 1..1000; a[n]: 1..1e9'

Exit status 1: a mutant that can be exposed survived.";

/// Break a right C++ program in many small ways, and report the mistakes that the data misses
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Mutate {
    /// Right programs [default: the problem's solution]
    #[arg(value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// Try only this many mutants of each program, drawn by the first seed [default: 200; all for route]
    #[arg(long, value_name = "N")]
    sample: Option<usize>,
    /// The input, described as for `hack` [default: the problem's `stress` or `input_format`]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    format: Option<String>,
    /// Where to save the inputs that expose survivors [default: the problem's hand/]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How many of `hack`'s inputs a survivor must pass to count as still right
    #[arg(long, value_name = "N", default_value_t = 1500)]
    inputs: usize,
    /// How long to search for an input that exposes one survivor
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = number_in::<u32>(1..=u32::MAX.into()))]
    seconds: u32,
    /// The seed of the search. For route, generate the data from this seed; repeat it to measure several
    #[arg(long, value_name = "N")]
    seed: Vec<u64>,
    /// For route: also count a mutant as wrong if the points of this problem folder kill it
    #[arg(long, value_name = "DIR")]
    against: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    options: JudgeOptions,
}

impl Mutate {
    /// `package` may be in any format, if the sources are named.
    pub fn execute(self, package: Option<&Path>) -> Result<Finish> {
        let problem = Problem::find(package);
        if let Ok(problem) = &problem
            && let Some(spec) = Spec::if_route(problem)?
        {
            return self.jobs.run(|| route::execute(&self, problem, &spec));
        }
        require!(
            self.against.is_none(),
            "--against is only for route's data",
            "--against 只能用于 route 这道题的数据"
        );
        let sources = match self.sources.as_slice() {
            [] => vec![solution_of(&problem?)?],
            named => named.to_vec(),
        };
        self.jobs.run(|| any_task::execute(&self, package, &sources))
    }
}

fn solution_of(problem: &Problem) -> Result<PathBuf> {
    let Some(solution) = &problem.description().solution else {
        fail!(
            "name a right program, or give problem.toml a `solution`",
            "请指定一个正确的程序，或在 problem.toml 中设置 `solution`"
        );
    };
    Ok(solution.under(problem.file().folder()))
}
