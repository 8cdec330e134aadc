//! The solver's whole process, from start to exit.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use route_solver::{Bounds, Instance, Train, WaitCost, reference_cost};
use serde_json::Value;

use crate::lab::{Lab, checkout, succeed};
use crate::timing::race;

const ONLY_READS: &str = "#include <unistd.h>\nchar buffer[1 << 16];\nint main() { while (read(0, buffer, 1 << 16) > 0); }";

pub fn against_peers(lab: &Lab) -> Result<()> {
    let reader = lab.compile("reader", ONLY_READS)?;
    let textbook = fs::read_to_string(checkout("submissions/accepted/hull.cpp"))?;
    let (textbook, solver) = (lab.compile("textbook", &textbook)?, lab.binary("solver"));
    let mut inputs: Vec<(String, PathBuf)> = (15..=20)
        .map(|id| (format!("point {id}"), checkout(&format!("data/route{id}.in"))))
        .collect();
    for stations in [5, 300] {
        let file =
            lab.write(&format!("random{stations}.in"), &random_trains(stations).to_string())?;
        inputs.push((format!("random, {stations} stations"), file));
    }
    inputs.extend(lab.options.input.iter().map(|file| (file.display().to_string(), file.clone())));
    println!("| input | read ms | solver ms | solver/read | textbook/solver | MiB |");
    for (name, input) in inputs {
        let [read, theirs, ours] = race(
            5,
            21,
            [&|| feed(lab, &reader, &input), &|| feed(lab, &textbook, &input), &|| {
                feed(lab, &solver, &input)
            }],
        )?;
        println!(
            "| {name} | {:.2} | {:.2} | {} | {} | {:.1} |",
            read.median(),
            ours.median(),
            ours.over(&read).summary(),
            theirs.over(&ours).summary(),
            peak_mib(lab, &input)?
        );
    }
    Ok(())
}

/// Short rides among few stations, where every train can be boarded and the lines are short.
fn random_trains(stations: u32) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(stations.into());
    let mut below = |bound: u32| rng.next_u32() % bound;
    let trains = (0..200_000).map(|_| {
        let (from, departs) = (below(stations), below(1000) as u16);
        let to = (from + 1 + below(stations - 1)) % stations;
        Train {
            from: from + 1,
            to: to + 1,
            departs,
            arrives: (departs + 1 + below(8) as u16).min(1000),
        }
    });
    Instance { stations, wait: WaitCost { a: 5, b: 500, c: 500_000 }, trains: trains.collect() }
}

pub fn scaling(lab: &Lab) -> Result<()> {
    succeed(&mut lab.tool(lab.binary("datagen"), "init large --edition p6302"))?;
    let problem = fs::read_to_string(lab.path("large/problem.toml"))?;
    ensure!(problem.contains("max = 1_000_000 }"), "the edition's bound on m has moved");
    lab.write("small/problem.toml", &problem.replace("max = 1_000_000 }", "max = 100_000 }"))?;
    succeed(&mut lab.tool(lab.binary("datagen"), "generate --problem small"))?;
    let solver = lab.binary("solver");
    println!("| input | ms at m = 100,000 | ms at 1,000,000 | times the time | times the memory |");
    for id in 18..=20 {
        let [small, large] =
            ["small", "large"].map(|size| lab.path(&format!("{size}/data/route{id}.in")));
        let [short, long] =
            race(5, 5, [&|| feed(lab, &solver, &small), &|| feed(lab, &solver, &large)])?;
        let memory = peak_mib(lab, &large)? / peak_mib(lab, &small)?;
        let time = long.over(&short).summary();
        let (short, long) = (short.median(), long.median());
        println!("| P6302 point {id} | {short:.1} | {long:.1} | {time} | {memory:.1} |");
    }
    Ok(())
}

fn feed(lab: &Lab, program: &Path, input: &Path) -> Result<()> {
    succeed(lab.tool(program, "").stdin(File::open(input)?))
}

/// Measured by the judge, because a child of ours would inherit our own peak.
fn peak_mib(lab: &Lab, input: &Path) -> Result<f64> {
    lab.write("one/1.in", &fs::read_to_string(input)?)?;
    let answer = reference_cost(&route_solver::read(File::open(input)?, Bounds::PUBLISHED)?);
    lab.write("one/1.ans", &format!("{}\n", answer.context("it has no route")?))?;
    let mut judge = lab.on_route("judge", "run --json --data one");
    let output = judge.arg(lab.binary("solver")).stdout(Stdio::piped()).output()?;
    ensure!(output.status.success(), "the solver fails {}", input.display());
    let report: Value = serde_json::from_slice(&output.stdout)?;
    Ok(report["points"][0]["memory_kib"].as_f64().context("no memory figure")? / 1024.0)
}
