//! `datagen hack` and `datagen mutate`.

use crate::workshop::{Workshop, is_slow, submissions};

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
fn hack(shop: &Workshop, name: &str) -> usize {
    let source = format!("submissions/wrong/{name}");
    let said = shop.run(&format!("datagen hack {source} --out found/1.in --seconds 200"));
    said.exits(1);
    shop.run("datagen validate found/1.in").exits(0);
    let answer = shop.run("solver found/1.in").stdout;
    said.prints(&format!("expected: {answer}")).prints("actual:").prints("optimal route:\ntrain");
    shop.write("found/1.ans", answer);
    shop.run(&format!("judge run {source} --data found")).exits(1);
    shop.read("found/1.in").lines().count() - 1
}

#[test]
fn a_counterexample_is_legal_small_and_repeatable() {
    let shop = Workshop::new();
    assert_eq!(hack(&shop, "strict_transfer.cpp"), 2);
    let first = shop.read("found/1.in");
    hack(&shop, "strict_transfer.cpp");
    assert_eq!(shop.read("found/1.in"), first);
}

#[test]
fn it_says_when_it_found_nothing() {
    let shop = Workshop::new();
    let said = shop.run("datagen hack submissions/accepted/hull.cpp --seconds 1 --out found.in");
    said.exits(0).prints("no counterexample").prints("no proof");
    assert!(!shop.path("found.in").exists());
    shop.write("a.cpp", "(");
    shop.run("datagen hack a.cpp").exits(2).notes("does not compile");
}

#[test]
fn the_submission_is_confined() {
    let shop = Workshop::new();
    shop.write("a.sh", format!("#!/bin/sh\necho >{:?}\n", shop.path("escaped")));
    shop.run("datagen hack a.sh").exits(1);
    assert!(!shop.path("escaped").exists());
}

#[test]
#[ignore = "takes minutes"]
fn every_bug_is_exposed_by_a_dozen_trains_if_it_can_be() {
    let shop = Workshop::new();
    let mut names = submissions("wrong");
    names.retain(|name| !is_slow(name) && !name.contains("clock"));
    let sizes = names.into_iter().map(|name| (hack(&shop, &name), name));
    let large: Vec<String> =
        sizes.filter(|(trains, _)| *trains > 12).map(|(_, name)| name).collect();
    assert_eq!(large, NEED_MORE_TRAINS.map(|name| format!("{name}.cpp")));
}

#[test]
#[ignore = "takes a minute"]
fn a_slow_algorithm_gets_a_large_input() {
    let shop = Workshop::new();
    shop.run("datagen hack submissions/wrong/spfa_over_trains.cpp --seconds 60 --out found.in")
        .exits(1)
        .prints("actual:   TLE");
    shop.run("datagen validate found.in").exits(0);
    assert!(shop.read("found.in").lines().count() > 600);
}

#[test]
fn mutate_counts_kills_and_names_survivors() {
    let shop = Workshop::small();
    // Lines with a quote are never mutated, so only the last line here is.
    let right =
        shop.read("submissions/accepted/li_chao.cpp").replace("printf", "if (fits(n, A)) printf");
    let lines = right.lines().map(|line| format!("{line} // \"\n"));
    let fits = "bool fits(long stations, long a) { return stations > 2; }";
    shop.write("a.cpp", format!("bool fits(long, long);\n{}{fits}", lines.collect::<String>()));
    shop.run("datagen mutate a.cpp --inputs 0")
        .exits(0)
        .prints("4 mutants compile")
        .prints("this data kills 1 (100.0%)");
    shop.run("datagen mutate a.cpp --inputs 300")
        .exits(1)
        .prints("survivor: a.cpp")
        .prints("stations > 3");
}
