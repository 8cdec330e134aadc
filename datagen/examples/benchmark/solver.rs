//! The solver's whole process, from start to exit.

use std::fs::{self, File};
use std::path::Path;
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::lab::{Lab, at_least, at_most, checkout, race, succeed};

const ONLY_READS: &str = "#include <unistd.h>\nchar buffer[1 << 16];\nint main() { while (read(0, buffer, 1 << 16) > 0); }";

pub fn against_peers(lab: &Lab) -> Result<()> {
    let reader = lab.compile("reader", ONLY_READS)?;
    let textbook = fs::read_to_string(checkout("submissions/accepted/hull.cpp"))?;
    let (textbook, solver) = (lab.compile("textbook", &textbook)?, lab.binary("solver"));
    let mut inputs: Vec<(String, String)> =
        (15..=20).map(|id| (format!("point {id}"), format!("data/route{id}.in"))).collect();
    let official = "../shared/official-samples/route5.in";
    match checkout(official).exists() {
        true => inputs.insert(0, ("official sample 5".into(), official.into())),
        false => println!("official sample 5 is left out: there is no {official}"),
    }
    println!(
        "| input | read ms | textbook ms | solver ms | solver/read <= 6 | textbook/solver >= 4 | MiB <= 8 |"
    );
    for (name, input) in inputs {
        let input = checkout(&input);
        let [read, theirs, ours] = race(
            101,
            [&|| feed(lab, &reader, &input), &|| feed(lab, &textbook, &input), &|| {
                feed(lab, &solver, &input)
            }],
        )?;
        println!(
            "| {name} | {read:.2} | {theirs:.1} | {ours:.2} | {} | {} | {} |",
            at_most(ours / read, 6.0),
            at_least(theirs / ours, 4.0),
            at_most(peak_mib(lab, &input)?, 8.0)
        );
    }
    Ok(())
}

pub fn scaling(lab: &Lab) -> Result<()> {
    succeed(&mut lab.tool(lab.binary("datagen"), "init large --edition p6302"))?;
    let problem = fs::read_to_string(lab.path("large/problem.toml"))?;
    ensure!(problem.contains("max = 1_000_000 }"), "the edition's bound on m has moved");
    lab.write("small/problem.toml", &problem.replace("max = 1_000_000 }", "max = 100_000 }"))?;
    succeed(&mut lab.tool(lab.binary("datagen"), "generate --problem small"))?;
    let solver = lab.binary("solver");
    println!("| input | ms at m = 100,000 | ms at 1,000,000 | time <= 12 | memory <= 12 |");
    for id in 18..=20 {
        let [small, large] =
            ["small", "large"].map(|it| lab.path(&format!("{it}/data/route{id}.in")));
        let [short, long] =
            race(21, [&|| feed(lab, &solver, &small), &|| feed(lab, &solver, &large)])?;
        let memory = peak_mib(lab, &large)? / peak_mib(lab, &small)?;
        let (time, memory) = (at_most(long / short, 12.0), at_most(memory, 12.0));
        println!("| P6302 point {id} | {short:.1} | {long:.1} | {time} | {memory} |");
    }
    Ok(())
}

fn feed(lab: &Lab, program: &Path, input: &Path) -> Result<()> {
    succeed(lab.tool(program, "").stdin(File::open(input)?))
}

/// Measured by the judge, because a child of ours would inherit our own peak.
fn peak_mib(lab: &Lab, input: &Path) -> Result<f64> {
    lab.write("one/1.in", &fs::read_to_string(input)?)?;
    lab.write("one/1.ans", &fs::read_to_string(input.with_extension("ans"))?)?;
    let mut judge = lab.on_route("judge", "run --json --data one");
    let output = judge.arg(lab.binary("solver")).stdout(Stdio::piped()).output()?;
    ensure!(output.status.success(), "the solver fails {}", input.display());
    let report: Value = serde_json::from_slice(&output.stdout)?;
    Ok(report["points"][0]["memory_kib"].as_f64().context("no memory figure")? / 1024.0)
}
