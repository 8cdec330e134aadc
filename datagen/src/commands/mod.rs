//! The `datagen` command line, one file a subcommand.

mod check;
mod generate;
mod hack;
mod init;
mod mutate;
mod validate;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use route_judge::Problem;
use route_judge::console::{self, Finish};

use crate::route::spec::Spec;

const MOST_INPUT_MIB: u64 = 256;

const EXAMPLES: &str = "\
Examples:
  datagen generate --seed 7
  datagen hack route.cpp
  datagen init route-hard --edition p6302

Exit status: 0, nothing fell short; 1, something did; 2, datagen could not do its job.";

/// Makes and checks the test data of NOI 2019 "route", and finds inputs that a program fails
#[derive(Parser)]
#[command(name = "datagen", version, propagate_version = true, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The problem's folder [default: the nearest, from here upward, with a problem.toml]
    #[arg(long, global = true, value_name = "DIR")]
    problem: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    Generate(generate::Generate),
    Check(check::Check),
    Validate(validate::Validate),
    Hack(hack::Hack),
    Init(init::Init),
    Mutate(mutate::Mutate),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(datagen completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// The whole `datagen` command.
pub fn main() -> ExitCode {
    route_judge::serve_if_warden();
    console::exit_status(execute(Arguments::parse()))
}

fn execute(arguments: Arguments) -> Result<Finish> {
    let open = || -> Result<(Problem, Spec)> {
        let problem = Problem::find(arguments.problem.as_deref())?;
        Spec::of(&problem).map(|spec| (problem, spec))
    };
    match arguments.command {
        Command::Generate(generate) => {
            open().and_then(|(problem, spec)| generate.execute(&problem, &spec))
        }
        Command::Check(check) => open().and_then(|(problem, spec)| check.execute(&problem, &spec)),
        Command::Validate(validate) => open().and_then(|(_, spec)| validate.execute(&spec)),
        Command::Hack(hack) => open().and_then(|(problem, spec)| hack.execute(&problem, &spec)),
        Command::Init(init) => init.execute(),
        Command::Mutate(mutate) => {
            open().and_then(|(problem, spec)| mutate.execute(&problem, &spec))
        }
        Command::Completions { shell } => console::print_completions(shell, Arguments::command()),
    }
}

fn shown(path: &std::path::Path) -> String {
    route_judge::printable(&path.to_string_lossy())
}
