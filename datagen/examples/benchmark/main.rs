//! `cargo benchmark [PART...]`: the figures of docs/benchmarks.md, as ratios within one run.

mod contest;
mod data;
mod judge;
mod lab;
mod solver;

use anyhow::{Context, Result};

use lab::Lab;

type Part = fn(&Lab) -> Result<()>;

/// Each part's name, and whether it runs when none is named.
const PARTS: [(&str, bool, Part); 8] = [
    ("solver", true, solver::against_peers),
    ("scaling", true, solver::scaling),
    ("overhead", true, judge::cost_of_one_more_test),
    ("run", true, judge::against_a_shell_loop),
    ("generate", true, data::generate),
    ("hack", false, data::hack),
    ("contest", false, contest::against_a_serial_loop),
    ("growth", false, contest::growth),
];

fn main() -> Result<()> {
    let find = |wanted: String| {
        let part = PARTS.into_iter().find(|(name, ..)| *name == wanted);
        part.with_context(|| format!("the parts are {}", PARTS.map(|part| part.0).join(", ")))
    };
    let mut parts: Vec<_> = std::env::args().skip(1).map(find).collect::<Result<_>>()?;
    if parts.is_empty() {
        parts.extend(PARTS.into_iter().filter(|(_, is_usual, _)| *is_usual));
    }
    let lab = Lab::new()?;
    for (name, _, measure) in parts {
        println!("\n## {name}");
        measure(&lab)?;
    }
    Ok(())
}
