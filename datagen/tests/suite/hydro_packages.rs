//! Generated Hydro packages, read by the judge and by Hydro's own code from npm.

use std::collections::BTreeSet;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

use crate::fixture::{Fixture, Transcript};

/// Prints the subtasks of the package in `sum/`, as Hydro finds and normalises them.
const READ: &str = "const hydro = require('hydro-reader'), fs = require('fs');
    const config = hydro.load(fs.readFileSync('sum/config.yaml', 'utf8'));
    const listed = config.subtasks || hydro.readSubtasksFromFiles(fs.readdirSync('sum'), config);
    console.log(JSON.stringify(hydro.normalizeSubtasks(listed, (name) => name, config.time, config.memory)));";

/// The names of each test's input and answer, in one of the forms that Hydro finds by itself.
fn draw_names(random: &mut TestRng) -> Vec<(String, String)> {
    let answer = ["out", "ans"][random.random_range(0..2)];
    let form = random.random_range(0..4);
    let names = (1..=random.random_range(1..=7)).map(|number| match form {
        0 => (format!("sum{number}.in"), format!("sum{number}.{answer}")),
        1 => (format!("input{number}.txt"), format!("output{number}.txt")),
        2 => (format!("sum.in{number}"), format!("sum.ou{number}")),
        _ => {
            let stem = format!("sum{}_{number}", random.random_range(1..=3));
            (format!("{stem}.in"), format!("{stem}.{answer}"))
        }
    });
    names.collect()
}

/// Subtasks of one to three cases, with any mixture of scores, rules, limits and dependencies.
fn draw_subtasks(random: &mut TestRng, names: &[(String, String)]) -> Value {
    let mut subtasks = Vec::new();
    for (id, chunk) in (1..).zip(names.chunks(random.random_range(1..=3))) {
        let cases: Vec<Value> =
            chunk.iter().map(|(input, output)| json!({"input": input, "output": output})).collect();
        let mut subtask = json!({"id": id, "cases": cases});
        for (key, choices) in [
            ("score", vec![json!(0), json!(7), json!(13)]),
            ("type", vec![json!("sum"), json!("min")]),
            ("time", vec![json!("2s"), json!("1500ms"), json!("1.5s")]),
            ("memory", vec![json!("64m"), json!("128MB"), json!("1g")]),
            ("if", (1..id).chain([99]).map(|earlier| json!([earlier])).collect()),
        ] {
            if random.random_bool(0.6) {
                subtask[key] = choices[random.random_range(0..choices.len())].clone();
            }
        }
        subtasks.push(subtask);
    }
    subtasks.into()
}

/// Adds up Hydro's subtasks as its judge does, for a program that is wrong on one input. The judge itself
/// is not on npm.
fn score_on_hydro(subtasks: &[Value], failing: &str) -> f64 {
    let mut failed = BTreeSet::new();
    let mut total = 0.0;
    for subtask in subtasks {
        let cases = subtask["cases"].as_array().unwrap();
        let marks = cases.iter().map(|case| {
            if case["input"] == failing { 0.0 } else { case["score"].as_f64().unwrap() }
        });
        let is_blocked =
            subtask["if"].as_array().unwrap().iter().any(|id| failed.contains(&id.as_u64()));
        if is_blocked || cases.iter().any(|case| case["input"] == failing) {
            failed.insert(subtask["id"].as_u64());
        }
        if !is_blocked {
            total += match subtask["type"].as_str() {
                Some("sum") => marks.sum(),
                _ => marks.fold(subtask["score"].as_f64().unwrap(), f64::min),
            };
        }
    }
    total
}

#[test]
#[ignore = "needs node, and Hydro's config reader on NODE_PATH"]
fn generated_packages_get_the_marks_and_limits_that_hydro_reads() {
    for seed in 0..100u32 {
        let random = &mut TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(8));
        let (fixture, names) = (Fixture::empty(), draw_names(random));
        for (input, answer) in &names {
            fixture.write(&format!("sum/{input}"), format!("{input}\n"));
            fixture.write(&format!("sum/{answer}"), "3\n");
        }
        let mut config = json!({"time": "3s", "memory": "256m"});
        if seed % 2 == 0 {
            config["subtasks"] = draw_subtasks(random, &names);
        }
        fixture.write("sum/config.yaml", config.to_string());
        let failing = &names[random.random_range(0..names.len())].0;
        fixture.write("a.sh", format!("#!/bin/sh\nread name\n[ $name = {failing} ] || echo 3\n"));

        let read = Transcript::of(fixture.tool("node").args(["-e", READ])).exits(0).json();
        let subtasks = read.as_array().unwrap();
        let report = fixture.run("judge run a.sh --problem sum --json").json();
        let context = format!("seed {seed}, failing {failing}: {config}\n{read}");
        assert_eq!(report["score"].as_f64(), Some(score_on_hydro(subtasks, failing)), "{context}");

        fixture.run("judge init sum --out ours").exits(0);
        let ours: toml::Table = fixture.read("ours/sum/problem.toml").parse().unwrap();
        for (our_key, their_key) in [("time_ms", "time"), ("memory_mib", "memory")] {
            let our_limits = ours["subtask"].as_array().unwrap().iter().map(|subtask| {
                let own = subtask.get("limits").and_then(|limits| limits.get(our_key));
                own.unwrap_or(&ours["limits"][our_key]).as_integer()
            });
            let their_limits = subtasks.iter().map(|subtask| subtask[their_key].as_i64());
            assert_eq!(
                BTreeSet::from_iter(our_limits),
                BTreeSet::from_iter(their_limits),
                "{context}"
            );
        }
    }
}
