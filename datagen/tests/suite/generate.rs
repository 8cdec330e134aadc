//! `datagen generate`, `check` and `init`.

use std::fs;
use std::process::Stdio;

use crate::fixture::{Fixture, Transcript, checkout, released};

fn header(fixture: &Fixture, point: u32) -> Vec<i64> {
    let input = fixture.read(&format!("data/route{point}.in"));
    input.lines().next().unwrap().split(' ').map(|word| word.parse().unwrap()).collect()
}

#[test]
fn the_committed_data_is_what_the_generator_makes() {
    Transcript::of(Fixture::new().command("datagen check --problem").arg(checkout(""))).exits(0);
}

#[test]
fn check_names_what_differs_and_generate_mends_it() {
    let fixture = Fixture::small();
    fixture.run("datagen generate").exits(0);
    fixture.write("data/route3.ans", "1\n");
    fs::remove_file(fixture.path("data/samples/route1.in")).unwrap();
    fixture
        .run("datagen check")
        .exits(1)
        .prints("route3.ans differs")
        .prints("route1.in is missing");
    fixture.run("datagen generate").exits(0);
    fixture.run("datagen check").exits(0);
}

#[test]
fn a_seed_repeats_its_data_and_another_changes_it() {
    let fixture = Fixture::small();
    for seed in [0, 7, u64::MAX] {
        fixture.run(&format!("datagen generate --seed {seed} --out {seed}")).exits(0);
        fixture.run(&format!("datagen check --seed {seed} --data {seed}")).exits(0);
        fixture.run(&format!("datagen check --data {seed}")).exits(1).prints("route20.ans differs");
    }
}

#[test]
fn the_data_follows_a_changed_bound() {
    let fixture = Fixture::small();
    fixture.edit("problem.toml", "max = 10 }", "max = 50 }");
    fixture.edit("problem.toml", "q = { max = 1000 }", "q = { max = 400 }");
    fixture.edit("problem.toml", "n.max = 100, m = ", "n.max = 60, m = ");
    fixture.run("datagen generate").exits(0);
    assert_eq!(header(&fixture, 1)[..2], [60, 59]);
    assert_eq!(header(&fixture, 20), [300, 700, 50, 1_000_000, 1_000_000]);
    let input = fixture.read("data/route20.in");
    let arrivals =
        input.lines().skip(1).map(|line| line.split(' ').nth(3).unwrap().parse().unwrap());
    assert_eq!(arrivals.max(), Some(400u32));
}

#[test]
fn a_mistake_in_the_problem_file_names_its_line_and_changes_nothing() {
    for (old, new, cause) in [
        ("n.max = 100, m = ", "n.max = 1, m = ", "impossible: n would be at least 2"),
        ("n.max = 100, m.max = 100", "n = 90, m.max = 5", "impossible: no such timetable"),
        ("{ A = 0, B = 0 }", "{ A = 0, D = 0 }", "unknown field `D`"),
        ("{ A = 0 }", "{ A = 11 }", "impossible: A"),
        ("4 = { name = \"chain\"", "4 = { name = \"gauntlet\"", "cannot be built"),
        ("4 = { name = \"chain\"", "4 = { name = \"spiral\"", "unknown variant `spiral`"),
        ("stations = 30", "station = 30", "unknown field `station`"),
        ("like_point = 5", "like_point = 21", "there is no point 21"),
        ("1 2 2 3\\n", "1 2 3 3\\n", "p = 3 must be less than q = 3"),
    ] {
        let fixture = Fixture::small();
        let line =
            1 + fixture.read("problem.toml").lines().position(|line| line.contains(old)).unwrap();
        fixture.edit("problem.toml", old, new);
        let transcript = fixture.run("datagen generate");
        transcript.exits(2).notes(&format!("problem.toml, line {line}:")).notes(cause);
        assert!(!fixture.path("data").exists());
    }
}

#[test]
fn files_that_it_did_not_write_are_left_alone() {
    let fixture = Fixture::small();
    for name in ["data/notes.txt", "data/samples/mine.in", "data/extra/route1.in"] {
        fixture.write(name, "mine");
        fixture.run("datagen generate").exits(0);
        assert_eq!(fixture.read(name), "mine");
    }
    fixture.edit("problem.toml", "5 = { like_point = 19 }", "");
    fixture.run("datagen generate").exits(0);
    assert!(!fixture.path("data/samples/route5.in").exists());

    fixture.write("theirs/route1.in", "mine");
    fixture.run("datagen generate --out theirs").exits(2).notes("datagen did not write it");
    assert_eq!(fixture.read("theirs/route1.in"), "mine");
}

#[test]
fn a_run_killed_while_writing_leaves_the_data_whole() {
    let fixture = Fixture::small();
    fixture.run("datagen generate").exits(0);
    let mut run =
        fixture.command("datagen generate --seed 1").stdout(Stdio::null()).spawn().unwrap();
    while !fixture.path(".data.staging/route1.in").exists() && run.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    run.kill().unwrap();
    run.wait().unwrap();
    let codes = ["", "--seed 1"].map(|seed| fixture.run(&format!("datagen check {seed}")).code);
    assert!(codes.contains(&Some(0)));
    fixture.run("datagen generate").exits(0);
    assert!(!fixture.path(".data.staging").exists());
}

#[test]
fn init_makes_the_committed_problem_and_overwrites_nothing() {
    let fixture = Fixture::new();
    fixture.run("datagen init new").exits(0);
    for name in ["problem.toml", "data/SHA256SUMS"] {
        assert_eq!(
            fixture.read(&format!("new/{name}")),
            fs::read_to_string(checkout(name)).unwrap()
        );
    }
    for name in ["one/problem.toml", "two/data/mine.in"] {
        fixture.write(name, "mine");
        fixture.run(&format!("datagen init {}", &name[..3])).exits(2).notes("overwrites nothing");
        assert_eq!(fixture.read(name), "mine");
    }
}

#[test]
fn every_command_has_help_with_an_example() {
    let fixture = Fixture::new();
    for command in ["", "generate", "check", "validate", "hack", "init", "mutate", "completions"] {
        fixture.run(&format!("datagen {command} --help")).exits(0).prints("Example");
    }
    fixture.run("datagen --version").prints(env!("CARGO_PKG_VERSION"));
    fixture.run("datagen completions bash").exits(0).prints("--edition");
}

#[test]
fn the_problem_file_of_each_release_generates_the_bytes_that_it_did() {
    for release in ["0.1.0", "0.2.0", "0.3.0", "0.4.0"].map(released) {
        let fixture = Fixture::new();
        fs::copy(release.join("problem.toml"), fixture.path("problem.toml")).unwrap();
        fixture.run("datagen generate").exits(0);
        assert_eq!(
            fixture.read("data/SHA256SUMS"),
            fs::read_to_string(release.join("SHA256SUMS")).unwrap()
        );
    }
}

#[test]
fn all_help_has_its_chinese() {
    let fixture = Fixture::new();
    for command in " generate check validate hack new init mutate completions".split(' ') {
        let transcript = fixture.run(&format!("datagen {command} --help --lang zh"));
        let (options, _) = transcript.exits(0).stdout.split_once("示例").unwrap();
        let english =
            options.lines().filter(|line| line.is_ascii() && line.split_whitespace().count() > 3);
        assert_eq!(english.collect::<Vec<_>>(), [""; 0], "{command}");
    }
}
