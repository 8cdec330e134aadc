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
use crate::problem::data::TestSet;
use crate::problem::{Task, TaskList};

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
    /// A problem's folder or a Lemon .cdf file; `contest` and `export` take several [default: the nearest
    /// folder, from here upward, with a problem.toml]
    #[arg(long, global = true, value_name = "DIR")]
    problem: Vec<PathBuf>,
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
    let problems = &arguments.problem;
    console::exit_status(match arguments.command {
        Command::Run(run) => run.execute(problems),
        Command::Verify(verify) => verify.execute(problems),
        Command::Contest(contest) => contest.execute(problems),
        Command::Report(report) => report.execute(),
        Command::Export(export) => export.execute(problems),
        Command::Doctor => doctor::execute(problems),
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

#[derive(Args)]
struct TaskChoice {
    /// Which task of a contest that has several
    #[arg(long, value_name = "NAME")]
    task: Option<String>,
}

impl TaskChoice {
    /// Without `--task`, the name of `source` may tell.
    fn pick(&self, problems: &[PathBuf], source: Option<&Path>) -> Result<Task> {
        TaskList::open(problems, Path::new("."))?.pick(self.task.as_deref(), source)
    }
}

#[derive(Args)]
struct DataChoice {
    /// Use the tests in this folder or zip instead of the problem's
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
}

impl DataChoice {
    fn tests(&self, task: &Task) -> Result<TestSet> {
        let tests = self
            .data
            .as_ref()
            .map_or_else(|| TestSet::of(task), |place| TestSet::in_folder(task, place))?;
        tests.remark.iter().for_each(|remark| console::note(remark));
        Ok(tests)
    }
}
