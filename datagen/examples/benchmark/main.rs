//! `cargo benchmark [PART...]`: the figures of docs/benchmarks.md, as ratios within one run.

mod contest;
mod data;
mod interaction;
mod judge;
mod lab;
mod outputs;
mod province;
mod serve;
mod solver;
mod stress;
mod timing;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, ValueEnum};
use lab::Lab;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Part {
    Solver,
    Scaling,
    Overhead,
    Run,
    Outputs,
    Talk,
    Generate,
    Province,
    Serve,
    Stress,
    Shrink,
    Million,
    Hack,
    Contest,
    Growth,
    Bundles,
}

/// Measures speed and memory. A figure is the median of its rounds, with their range in brackets
#[derive(Parser)]
#[command(name = "cargo benchmark")]
pub struct Options {
    #[arg(value_name = "PART", default_values = ["solver", "scaling", "overhead", "run", "outputs", "talk", "generate", "stress", "province"])]
    parts: Vec<Part>,
    /// Also time the solver on this input, such as the contest's sample 5
    #[arg(long, value_name = "FILE")]
    pub input: Vec<PathBuf>,
    /// How many rounds `contest`, `bundles` and `serve` take
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    pub rounds: u8,
}

fn main() -> Result<()> {
    let lab = Lab::new(Options::parse())?;
    for part in &lab.options.parts {
        println!("\n## {part:?}");
        let measure = match part {
            Part::Solver => solver::against_peers,
            Part::Scaling => solver::scaling,
            Part::Overhead => judge::cost_of_one_more_test,
            Part::Run => judge::against_a_shell_loop,
            Part::Generate => data::generate,
            Part::Province => province::report,
            Part::Serve => serve::last_moment,
            Part::Stress => stress::against_a_shell_loop,
            Part::Shrink => stress::shrink,
            Part::Million => stress::a_million_numbers,
            Part::Hack => data::hack,
            Part::Contest => contest::against_a_serial_loop,
            Part::Growth => contest::growth,
            Part::Bundles => contest::skipping_lost_points,
            Part::Talk => interaction::against_bare_pipes,
            Part::Outputs => outputs::against_cmp,
        };
        measure(&lab)?;
    }
    Ok(())
}
