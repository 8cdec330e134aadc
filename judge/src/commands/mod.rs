//! The `judge` command line, one file a subcommand.

mod contest;
mod doctor;
mod export;
mod report;
mod run;
mod verify;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, CommandFactory, Parser, Subcommand};

use crate::console;
use crate::problem::Problem;
use crate::problem::data::TestSet;

const EXAMPLES: &str = "\
Examples:
  judge run route.cpp
  judge contest class/ --out results/
  judge export hydro --out route-hydro.zip

Exit status: 0, nothing fell short; 1, something did; 2, the judge could not do its job.";

/// Judges programs against a problem's test data, confined
#[derive(Parser)]
#[command(name = "judge", version, propagate_version = true, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The problem's folder [default: the nearest, from here upward, with a problem.toml]
    #[arg(long, global = true, value_name = "DIR")]
    problem: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Verify(verify::Verify),
    Contest(contest::Contest),
    Report(report::Report),
    Export(export::Export),
    /// Say what this machine offers: confinement, compilers, limits
    #[command(after_help = "Example:\n  judge doctor")]
    Doctor,
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(judge completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// The whole `judge` command.
pub fn main() -> ExitCode {
    crate::sandbox::serve_if_warden();
    let arguments = Arguments::parse();
    let problem = || Problem::find(arguments.problem.as_deref());
    console::exit_status(match arguments.command {
        Command::Run(run) => problem().and_then(|problem| run.execute(&problem)),
        Command::Verify(verify) => problem().and_then(|problem| verify.execute(&problem)),
        Command::Contest(contest) => problem().and_then(|problem| contest.execute(&problem)),
        Command::Report(report) => report.execute(),
        Command::Export(export) => problem().and_then(|problem| export.execute(&problem)),
        Command::Doctor => doctor::execute(arguments.problem.as_deref()),
        Command::Completions { shell } => console::print_completions(shell, Arguments::command()),
    })
}

#[derive(Args)]
struct Jobs {
    /// How many programs to build or run at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Jobs {
    fn run<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        const MOST_JOBS: usize = 256;
        let jobs = self.jobs.map_or_else(std::thread::available_parallelism, Ok)?.get();
        rayon::ThreadPoolBuilder::new().num_threads(jobs.min(MOST_JOBS)).build()?.install(work)
    }
}

/// The problem's own points, or those in the folder of `--data`.
fn tests_for(problem: &Problem, data: Option<&Path>) -> Result<TestSet> {
    let tests =
        data.map_or_else(|| TestSet::of(problem), |folder| TestSet::in_folder(problem, folder))?;
    tests.remark.iter().for_each(|remark| console::note(remark));
    Ok(tests)
}
