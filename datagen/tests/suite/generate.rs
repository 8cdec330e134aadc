//! `datagen generate`, `check` and `init`.

use std::fs;
use std::process::Stdio;

use crate::workshop::{Said, Workshop, checkout};

fn header(shop: &Workshop, point: u32) -> Vec<i64> {
    let input = shop.read(&format!("data/route{point}.in"));
    input.lines().next().unwrap().split(' ').map(|word| word.parse().unwrap()).collect()
}

#[test]
fn the_committed_data_is_what_the_generator_makes() {
    Said::by(Workshop::new().command("datagen check --problem").arg(checkout(""))).exits(0);
}

#[test]
fn check_names_what_differs_and_generate_mends_it() {
    let shop = Workshop::small();
    shop.run("datagen generate").exits(0);
    shop.write("data/route3.ans", "1\n");
    fs::remove_file(shop.path("data/samples/route1.in")).unwrap();
    shop.run("datagen check").exits(1).prints("route3.ans differs").prints("route1.in is missing");
    shop.run("datagen generate").exits(0);
    shop.run("datagen check").exits(0);
}

#[test]
fn a_seed_repeats_its_data_and_another_changes_it() {
    let shop = Workshop::small();
    for seed in [0, 7, u64::MAX] {
        shop.run(&format!("datagen generate --seed {seed} --out {seed}")).exits(0);
        shop.run(&format!("datagen check --seed {seed} --data {seed}")).exits(0);
        shop.run(&format!("datagen check --data {seed}")).exits(1).prints("route20.ans differs");
    }
}

#[test]
fn the_data_follows_a_changed_bound() {
    let shop = Workshop::small();
    shop.edit("problem.toml", "max = 10 }", "max = 50 }");
    shop.edit("problem.toml", "q = { max = 1000 }", "q = { max = 400 }");
    shop.edit("problem.toml", "n.max = 100, m = ", "n.max = 60, m = ");
    shop.run("datagen generate").exits(0);
    assert_eq!(header(&shop, 1)[..2], [60, 59]);
    assert_eq!(header(&shop, 20), [300, 700, 50, 1_000_000, 1_000_000]);
    let input = shop.read("data/route20.in");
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
        let shop = Workshop::small();
        let line =
            1 + shop.read("problem.toml").lines().position(|line| line.contains(old)).unwrap();
        shop.edit("problem.toml", old, new);
        let said = shop.run("datagen generate");
        said.exits(2).notes(&format!("problem.toml, line {line}:")).notes(cause);
        assert!(!shop.path("data").exists());
    }
}

#[test]
fn files_that_it_did_not_write_are_left_alone() {
    let shop = Workshop::small();
    for name in ["data/notes.txt", "data/samples/mine.in", "data/extra/route1.in"] {
        shop.write(name, "mine");
        shop.run("datagen generate").exits(0);
        assert_eq!(shop.read(name), "mine");
    }
    shop.edit("problem.toml", "5 = { like_point = 19 }", "");
    shop.run("datagen generate").exits(0);
    assert!(!shop.path("data/samples/route5.in").exists());

    shop.write("theirs/route1.in", "mine");
    shop.run("datagen generate --out theirs").exits(2).notes("datagen did not write it");
    assert_eq!(shop.read("theirs/route1.in"), "mine");
}

#[test]
fn a_run_killed_while_writing_leaves_the_data_whole() {
    let shop = Workshop::small();
    shop.run("datagen generate").exits(0);
    let mut run = shop.command("datagen generate --seed 1").stdout(Stdio::null()).spawn().unwrap();
    while !shop.path(".data.staging/route1.in").exists() && run.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    run.kill().unwrap();
    run.wait().unwrap();
    let codes = ["", "--seed 1"].map(|seed| shop.run(&format!("datagen check {seed}")).code);
    assert!(codes.contains(&Some(0)));
    shop.run("datagen generate").exits(0);
    assert!(!shop.path(".data.staging").exists());
}

#[test]
fn init_makes_the_committed_problem_and_overwrites_nothing() {
    let shop = Workshop::new();
    shop.run("datagen init new").exits(0);
    for name in ["problem.toml", "data/SHA256SUMS"] {
        assert_eq!(shop.read(&format!("new/{name}")), fs::read_to_string(checkout(name)).unwrap());
    }
    for name in ["one/problem.toml", "two/data/mine.in"] {
        shop.write(name, "mine");
        shop.run(&format!("datagen init {}", &name[..3])).exits(2).notes("overwrites nothing");
        assert_eq!(shop.read(name), "mine");
    }
}

#[test]
fn every_command_has_help_with_an_example() {
    let shop = Workshop::new();
    for command in ["", "generate", "check", "validate", "hack", "init", "mutate", "completions"] {
        shop.run(&format!("datagen {command} --help")).exits(0).prints("Example");
    }
    shop.run("datagen --version").prints(env!("CARGO_PKG_VERSION"));
    shop.run("datagen completions bash").exits(0).prints("--edition");
}
