//! The data's promises, on the committed seed and on five others.

use crate::fixture::{Fixture, is_slow, lost_points, submissions};

const SEEDS: [u32; 6] = [2019, 1, 2, 3, 4, 5];

/// Its bug needs A = 0, and points 18-20 keep A > 0 to be told from points 16-17.
const ONLY_AT_A_ZERO: &str = "hull_keyed_on_2aq.cpp";

#[test]
#[ignore = "takes minutes"]
fn every_bug_loses_two_points_with_one_among_the_last_three() {
    let fixture = Fixture::new();
    let mut names = submissions("wrong");
    names.retain(|name| !is_slow(name));
    let filters: String = names.iter().map(|name| format!(" wrong/{name}")).collect();
    for seed in SEEDS {
        fixture.run(&format!("datagen generate --seed {seed}")).exits(0);
        let matrix = fixture.run(&format!("judge verify --json {filters}")).json();
        let rows = matrix["submissions"].as_array().unwrap();
        assert_eq!(rows.len(), names.len());
        for (name, row) in names.iter().zip(rows) {
            let lost = lost_points(row);
            let is_caught_late = name == ONLY_AT_A_ZERO || lost.last() >= Some(&18);
            assert!(lost.len() >= 2 && is_caught_late, "seed {seed}: {name} loses only {lost:?}");
        }
    }
}

#[test]
#[ignore = "takes minutes"]
fn every_slow_algorithm_needs_three_times_the_limit_on_two_points() {
    let fixture = Fixture::new();
    fixture.edit("problem.toml", "time_ms = 1000", "time_ms = 3000");
    let mut names = submissions("wrong");
    names.retain(|name| is_slow(name));
    assert!(!names.is_empty());
    for seed in SEEDS {
        fixture.run(&format!("datagen generate --seed {seed}")).exits(0);
        for name in &names {
            let fails = |point: &u32| {
                let line = format!("judge run submissions/wrong/{name} --json --points {point}");
                // A heap may outgrow the memory limit first.
                let verdict = &fixture.run(&line).json()["points"][0]["verdict"];
                verdict == "TLE" || verdict == "MLE"
            };
            let lost: Vec<u32> = (15..=20).rev().filter(fails).take(2).collect();
            assert!(lost.len() == 2 && lost[0] >= 18, "seed {seed}: {name} loses only {lost:?}");
        }
    }
}
