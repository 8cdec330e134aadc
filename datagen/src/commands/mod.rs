//! The `datagen` command line. Each subcommand has its own file.

mod check;
mod data;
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
use route_judge::message::Lang;

const MAX_INPUT_MIB: u64 = 256;

const EXAMPLES: &str = "\
Examples:
  datagen hack mine.cpp --against brute.cpp --generator gen.cpp
  datagen new mine && datagen generate --problem mine --seed 7
  datagen init route-hard --edition p6302

Exit status: 0, nothing fell short; 1, something did; 2, datagen could not do its job.";

/// Makes and checks a problem's test data, and finds small inputs that a program fails
#[derive(Parser)]
#[command(name = "datagen", version, propagate_version = true, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The problem's folder [default: the nearest, from here upward, with a problem.toml]
    #[arg(long, global = true, value_name = "DIR")]
    problem: Option<PathBuf>,
    /// The language of results, notes and errors [default: the locale's on a terminal, and otherwise en]
    #[arg(long, global = true, value_enum)]
    lang: Option<Lang>,
}

#[derive(Subcommand)]
enum Command {
    Generate(generate::Generate),
    Check(check::Check),
    Validate(validate::Validate),
    Hack(hack::Hack),
    New(init::New),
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
    console::exit_status(execute(console::arguments(include_str!("help.toml"))))
}

fn execute(arguments: Arguments) -> Result<Finish> {
    console::speak(arguments.lang.unwrap_or_else(console::usual_language));
    let problem = || Problem::find(arguments.problem.as_deref());
    match arguments.command {
        Command::Generate(generate) => generate.execute(arguments.problem.as_deref()),
        Command::Check(check) => check.execute(&problem()?),
        Command::Validate(validate) => validate.execute(&problem()?),
        Command::Hack(hack) => hack.execute(arguments.problem.as_deref()),
        Command::New(new) => new.execute(),
        Command::Init(init) => init.execute(),
        Command::Mutate(mutate) => mutate.execute(arguments.problem.as_deref()),
        Command::Completions { shell } => console::print_completions(shell, Arguments::command()),
    }
}

/// A path that is safe to print on a terminal. In `/exam`, the path `/exam/data` is shown as `data`.
fn shown(path: &std::path::Path) -> String {
    let here = std::env::current_dir().ok();
    let below = here.and_then(|here| path.strip_prefix(here).ok());
    let short = below.filter(|below| !below.as_os_str().is_empty()).unwrap_or(path);
    route_judge::printable(&short.to_string_lossy())
}
