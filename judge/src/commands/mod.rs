//! The `judge` command line. Each subcommand has its own file.
//!
//! A subcommand is a clap struct with an `execute` method. It calls the layers below, prints the result,
//! and returns a [`Finish`], which becomes exit status 0 or 1. An error becomes exit status 2.

mod choices;
mod contest;
mod doctor;
mod export;
mod init;
mod one_input;
mod paper;
mod report;
mod run;
mod serve;
mod similar;
mod terminal;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::console::{self, Finish};
use crate::contest::roster::workbook;

const EXAMPLES: &str = "\
Examples:
  judge run route.cpp
  judge contest sources/ --data data/ --out results/
  judge export hydro --out route-hydro.zip

Exit status: 0, nothing fell short; 1, something did; 2, the judge could not do its job.";

/// Judges programs against a problem's test data, confined
#[derive(Parser)]
#[command(name = "judge", version, propagate_version = true, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    shared: choices::Shared,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Verify(verify::Verify),
    Contest(contest::Contest),
    Serve(serve::Serve),
    Init(init::Init),
    Paper(paper::Paper),
    Report(report::Report),
    Similar(similar::Similar),
    Export(export::Export),
    /// Say what this machine offers: confinement, compilers, limits
    #[command(after_help = "Example:\n  judge doctor")]
    Doctor,
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(judge completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
    #[command(name = workbook::READER, hide = true)]
    ReadWorkbook,
}

/// The whole `judge` command.
pub fn main() -> ExitCode {
    crate::sandbox::serve_if_warden();
    let arguments: Arguments = console::arguments(include_str!("help.toml"));
    let shared = &arguments.shared;
    console::speak(shared.lang.unwrap_or_else(console::usual_language));
    console::exit_status(match arguments.command {
        Command::Run(run) => run.execute(shared),
        Command::Verify(verify) => verify.execute(shared),
        Command::Contest(contest) => contest.execute(shared),
        Command::Serve(serve) => serve.execute(shared),
        Command::Paper(paper) => paper.execute(shared),
        Command::Similar(similar) => similar.execute(shared),
        Command::Report(report) => report.execute(shared),
        Command::Init(init) => init.execute(),
        Command::ReadWorkbook => workbook::serve().map(|()| Finish::Clean),
        Command::Export(export) => export.execute(shared),
        Command::Doctor => doctor::execute(shared),
        Command::Completions { shell } => console::print_completions(shell, Arguments::command()),
    })
}
