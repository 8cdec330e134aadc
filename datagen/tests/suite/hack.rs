//! `datagen hack` and `datagen mutate`.

use crate::fixture::{Fixture, is_slow, submissions};

/// Wrong answers that no input of a dozen trains exposes.
const NEED_MORE_TRAINS: [&str; 6] = [
    "cheapest_30_arrivals",
    "first_100_arrivals",
    "hull_of_32_points",
    "last_200_arrivals",
    "time_buckets_of_2000",
    "trains_sized_like_stations",
];

/// The number of trains in a counterexample, after checking that it is one.
fn hack(fixture: &Fixture, name: &str) -> usize {
    let source = format!("submissions/wrong/{name}");
    let transcript = fixture.run(&format!("datagen hack {source} --out found/1.in --seconds 200"));
    transcript.exits(1);
    fixture.run("datagen validate found/1.in").exits(0);
    let answer = fixture.run("solver found/1.in").stdout;
    transcript
        .prints(&format!("expected: {answer}"))
        .prints("actual:")
        .prints("optimal route:\ntrain");
    fixture.write("found/1.ans", answer);
    fixture.run(&format!("judge run {source} --data found")).exits(1);
    fixture.read("found/1.in").lines().count() - 1
}

#[test]
fn a_counterexample_is_legal_small_and_repeatable() {
    let fixture = Fixture::new();
    assert_eq!(hack(&fixture, "strict_transfer.cpp"), 2);
    let first = fixture.read("found/1.in");
    hack(&fixture, "strict_transfer.cpp");
    assert_eq!(fixture.read("found/1.in"), first);
}

#[test]
fn it_says_when_it_found_nothing() {
    let fixture = Fixture::new();
    let transcript =
        fixture.run("datagen hack submissions/accepted/hull.cpp --seconds 1 --out found.in");
    transcript.exits(0).prints("no counterexample").prints("no proof");
    assert!(!fixture.path("found.in").exists());
    fixture.write("a.cpp", "(");
    fixture.run("datagen hack a.cpp").exits(2).notes("does not compile");
}

#[test]
fn the_submission_is_confined() {
    let fixture = Fixture::new();
    fixture.write("a.sh", format!("#!/bin/sh\necho >{:?}\n", fixture.path("escaped")));
    fixture.run("datagen hack a.sh").exits(1);
    assert!(!fixture.path("escaped").exists());
}

#[test]
#[ignore = "takes minutes"]
fn every_bug_is_exposed_by_a_dozen_trains_if_it_can_be() {
    let fixture = Fixture::new();
    let mut names = submissions("wrong");
    names.retain(|name| !is_slow(name) && !name.contains("clock"));
    let sizes = names.into_iter().map(|name| (hack(&fixture, &name), name));
    let large: Vec<String> =
        sizes.filter(|(trains, _)| *trains > 12).map(|(_, name)| name).collect();
    assert_eq!(large, NEED_MORE_TRAINS.map(|name| format!("{name}.cpp")));
}

#[test]
#[ignore = "takes a minute"]
fn a_slow_algorithm_gets_a_large_input() {
    let fixture = Fixture::new();
    fixture
        .run("datagen hack submissions/wrong/spfa_over_trains.cpp --seconds 60 --out found.in")
        .exits(1)
        .prints("actual:   TLE");
    fixture.run("datagen validate found.in").exits(0);
    assert!(fixture.read("found.in").lines().count() > 600);
}

#[test]
fn mutate_counts_kills_and_names_survivors() {
    let fixture = Fixture::small();
    // Lines with a quote are never mutated, so only the last line here is.
    let right = fixture
        .read("submissions/accepted/li_chao.cpp")
        .replace("printf", "if (fits(n, A)) printf");
    let lines = right.lines().map(|line| format!("{line} // \"\n"));
    let fits = "bool fits(long stations, long a) { return stations > 2; }";
    fixture.write("a.cpp", format!("bool fits(long, long);\n{}{fits}", lines.collect::<String>()));
    fixture
        .run("datagen mutate a.cpp --inputs 0")
        .exits(0)
        .prints("4 mutants compile")
        .prints("this data kills 1 (100.0%)");
    fixture
        .run("datagen mutate a.cpp --inputs 300")
        .exits(1)
        .prints("survivor: a.cpp")
        .prints("stations > 3");
}
