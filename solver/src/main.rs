//! The `solver` command.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod huge_pages;

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use route_solver::{Bounds, best_route, least_cost, read};

const EXAMPLES: &str = "\
Examples:
  solver data/route20.in
  solver --route < data/samples/route1.in

Exit status: 0 with an answer, 2 on input that it cannot answer.";

/// Prints the least cost of a route for NOI 2019 "route" (Luogu P5468 and P6302)
#[derive(Parser)]
#[command(name = "solver", version, after_help = EXAMPLES)]
struct Arguments {
    /// The input; standard input if absent or `-`
    file: Option<PathBuf>,
    /// Also print the trains taken and each wait's cost
    #[arg(long)]
    route: bool,
    /// Accept numbers beyond both published editions, as far as the arithmetic is exact
    #[arg(long)]
    wide: bool,
    /// Print a completion script for this shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<clap_complete::Shell>,
}

fn main() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    huge_pages::prepare_heap();
    let outcome = output(Arguments::parse()).and_then(|text| match io::stdout().write_all(&text) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write: {error}"))
        }
        _ => Ok(()),
    });
    let Err(message) = outcome else { return ExitCode::SUCCESS };
    let _ = writeln!(io::stderr(), "error: {message}");
    ExitCode::from(2)
}

fn output(arguments: Arguments) -> Result<Vec<u8>, String> {
    if let Some(shell) = arguments.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Arguments::command(), "solver", &mut script);
        return Ok(script);
    }
    let bounds = if arguments.wide { Bounds::CAPACITY } else { Bounds::PUBLISHED };
    let (name, instance) = match arguments.file.filter(|path| path.as_os_str() != "-") {
        Some(path) => {
            let file =
                File::open(&path).map_err(|error| format!("cannot open {path:?}: {error}"))?;
            (format!("{path:?}"), read(file, bounds))
        }
        None => ("standard input".to_owned(), read(io::stdin().lock(), bounds)),
    };
    let instance = instance.map_err(|error| format!("{name}, {error}"))?;
    let destination = instance.stations;
    let text = if arguments.route {
        best_route(&instance).map(|route| format!("{}\n{route}", route.cost()))
    } else {
        least_cost(instance).map(|cost| format!("{cost}\n"))
    };
    text.map(String::into_bytes)
        .ok_or_else(|| format!("{name}: no route leads from station 1 to station {destination}"))
}
