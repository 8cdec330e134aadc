//! The exports, read by the real Hydro and DMOJ.

use std::os::unix::fs::symlink;

use serde_json::{Value, json};

use crate::fixture::{Fixture, Transcript, checkout};

/// The real problem with one subtask made all or nothing, exported and unpacked into `route/`.
fn exported(target: &str) -> Fixture {
    let fixture = Fixture::new();
    symlink(checkout("data"), fixture.path("data")).unwrap();
    fixture.edit("problem.toml", "points = [18, 19, 20]", "points = [18, 19, 20]\nrule = \"min\"");
    fixture.edit("problem.toml", "time_ms = 1000", "time_ms = 3000");
    fixture.run(&format!("judge export {target} --out a.zip")).exits(0);
    Transcript::of(fixture.tool("unzip").args(["-q", "a.zip", "-d", "route"])).exits(0);
    fixture
}

#[test]
#[ignore = "needs dmoj-cli and unzip"]
fn dmoj_gives_the_same_verdicts() {
    let fixture = exported("dmoj");
    let settings = json!({
        "problem_storage_globs": [fixture.path("route")],
        "runtime": {"g++": "/usr/bin/g++", "g++14": "/usr/bin/g++"},
    });
    fixture.write("judge.yml", serde_json::to_string(&settings).unwrap());
    for name in ["accepted/hull.cpp", "partial/16_linear_waits.cpp", "wrong/infinity_1e9.cpp"] {
        let source = format!("submissions/{name}");
        let line = format!(
            "-c judge.yml --no-ansi -e CPP14 -- submit route CPP14 {source} -tl 3 -ml 512000"
        );
        let transcript = Transcript::of(fixture.tool("dmoj-cli").args(line.split(' ')));
        let cases =
            transcript.stdout.lines().filter_map(|line| line.trim().strip_prefix("Test case"));
        let theirs: Vec<&str> = cases.map(|case| case.split_whitespace().nth(1).unwrap()).collect();
        assert_eq!(theirs.len(), 20, "{transcript:?}");

        let report = fixture.run(&format!("judge run {source} --io stdio --json")).json();
        let points = report["points"].as_array().unwrap().iter();
        let mut ours: Vec<&str> = points.map(|point| point["verdict"].as_str().unwrap()).collect();
        // DMOJ skips the rest of a batch after its first failure.
        ours[17..]
            .iter_mut()
            .skip_while(|verdict| **verdict == "AC")
            .skip(1)
            .for_each(|verdict| *verdict = "--");
        assert_eq!(theirs, ours, "{name}");
    }
}

#[test]
#[ignore = "needs node, unzip, and Hydro's config reader on NODE_PATH"]
fn hydro_reads_our_limits_marks_and_files() {
    let fixture = exported("hydro --io file");
    let script = "const hydro = require('hydro-reader'), fs = require('fs');
        const text = fs.readFileSync('route/config.yaml', 'utf8'), config = hydro.load(text);
        const present = (name) => (fs.accessSync('route/' + name), name);
        const subtasks = hydro.normalizeSubtasks(config.subtasks, present, config.time, config.memory);
        hydro.parseConfig(text).then((summary) => console.log(JSON.stringify({ summary, subtasks })));";
    let read = Transcript::of(fixture.tool("node").args(["-e", script])).exits(0).json();
    let summary = ["timeMax", "memoryMin", "subType"].map(|key| read["summary"][key].clone());
    assert_eq!(summary, [json!(3000), json!(500), json!("route")]);
    let subtasks = read["subtasks"].as_array().unwrap();
    let column =
        |key: &str| subtasks.iter().map(|subtask| subtask[key].clone()).collect::<Vec<Value>>();
    assert_eq!(column("score"), [10, 10, 20, 5, 5, 20, 5, 10, 15]);
    assert_eq!(column("type")[7..], ["sum", "min"]);
    let cases = column("cases").into_iter().flat_map(|cases| cases.as_array().unwrap().clone());
    let found: Vec<Value> =
        cases.map(|case| json!([case["input"], case["output"], case["score"]])).collect();
    let case = |id| {
        json!([format!("route{id}.in"), format!("route{id}.ans"), if id < 18 { 5 } else { 15 }])
    };
    assert_eq!(found, (1..=20).map(case).collect::<Vec<Value>>());
}

#[test]
#[ignore = "needs verifyproblem, lualatex and tidy"]
fn kattis_verifies_the_package_and_gives_our_scores() {
    let fixture = Fixture::new();
    fixture.run("datagen init made").exits(0);
    // TeX cannot read the statement under the fixture's own name.
    let plain = tempfile::tempdir().unwrap();
    Transcript::of(
        fixture.command("judge export kattis --problem made --out").arg(plain.path().join("route")),
    )
    .exits(0);
    let names = [
        "accepted/hull.cpp",
        "partial/16_linear_waits.cpp",
        "wrong/infinity_1e9.cpp",
        "wrong/arrival_time_dropped.cpp",
    ];
    let files = names.map(|name| name.split_once('/').unwrap().1);
    let transcript =
        Transcript::of(fixture.tool("verifyproblem").current_dir(plain.path()).args([
            "route",
            "-s",
            &format!("/({})", files.join("|")),
        ]));
    transcript.exits(0).prints("0 errors");
    for (name, file) in names.iter().zip(files) {
        let score = fixture
            .run(&format!("judge run --problem made submissions/{name} --json"))
            .json()["score"]
            .take();
        let result = if score == 0 { "WA".to_owned() } else { format!("AC ({score})") };
        transcript.prints(&format!("{file} (C++) OK: {result}"));
    }
}
