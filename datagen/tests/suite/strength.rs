//! The data's promises, on the committed seed and on five others.

use rayon::prelude::*;

use crate::fixture::{
    Fixture, Transcript, checkout, is_slip, is_slow, lost_points, released, submissions,
    wrong_source,
};

const COMMITTED_SEED: u32 = 2019;
const OTHER_SEEDS: [u32; 5] = [1, 2, 3, 4, 5];

/// Their bugs need A = 0, and points 18-20 keep A > 0 to be told from points 16-17.
const ONLY_AT_A_ZERO: [&str; 2] = ["flat_hull_keeps_latest.cpp", "hull_keyed_on_2aq.cpp"];

/// What each wrong program that is not merely slow loses on the fixture's data.
fn losses(fixture: &Fixture) -> Vec<(String, Vec<u64>)> {
    let mut names = submissions("wrong");
    // What a search finds before its clock stops depends on the machine.
    names.retain(|name| !is_slow(name) && !name.contains("clock"));
    let filters: String = names.iter().map(|name| format!(" wrong/{name}")).collect();
    let matrix = fixture.run(&format!("judge verify --json {filters}")).json();
    let rows = matrix["submissions"].as_array().unwrap();
    assert_eq!(rows.len(), names.len());
    names.into_iter().zip(rows.iter().map(lost_points)).collect()
}

#[test]
#[ignore = "takes minutes"]
fn wrong_programs_lose_what_they_should_on_the_committed_seed() {
    check_wrong_programs(&[COMMITTED_SEED]);
}

#[test]
#[ignore = "takes minutes"]
fn wrong_programs_lose_what_they_should_on_other_seeds() {
    check_wrong_programs(&OTHER_SEEDS);
}

/// A slip must cost 10 to 25 marks. A wrong idea must cost as much as on the data of release 0.1.0,
/// which has every trap in every point.
fn check_wrong_programs(seeds: &[u32]) {
    let everywhere = Fixture::new();
    everywhere.write("problem.toml", include_str!("release-0.1.0/problem.toml"));
    everywhere.run("datagen generate").exits(0);
    let before = losses(&everywhere);
    assert!(before.iter().filter(|(name, _)| is_slip(name)).count() >= 25);

    let fixture = Fixture::new();
    for &seed in seeds {
        fixture.run(&format!("datagen generate --seed {seed}")).exits(0);
        for ((name, lost), (_, lost_before)) in losses(&fixture).into_iter().zip(&before) {
            // A point or two go by chance, as they do between any two seeds.
            let least =
                lost_before.len().saturating_sub(if seed == COMMITTED_SEED { 0 } else { 2 });
            let due = if is_slip(&name) { 2..=5 } else { least.max(2)..=20 };
            let is_caught_late =
                ONLY_AT_A_ZERO.contains(&name.as_str()) || lost.last() >= Some(&18);
            assert!(
                due.contains(&lost.len()) && is_caught_late,
                "seed {seed}: {name} loses {lost:?}"
            );
        }
    }
}

#[test]
#[ignore = "takes minutes"]
fn slow_algorithms_are_far_too_slow_on_the_committed_seed() {
    check_slow_algorithms(&[COMMITTED_SEED]);
}

#[test]
#[ignore = "takes minutes"]
fn slow_algorithms_are_far_too_slow_on_other_seeds() {
    check_slow_algorithms(&OTHER_SEEDS);
}

/// Every slow algorithm must need over three times the limit, on two points at least.
fn check_slow_algorithms(seeds: &[u32]) {
    let fixture = Fixture::new();
    fixture.edit("problem.toml", "time_ms = 1000", "time_ms = 3000");
    let mut names = submissions("wrong");
    names.retain(|name| is_slow(name));
    assert!(!names.is_empty());
    for &seed in seeds {
        fixture.run(&format!("datagen generate --seed {seed}")).exits(0);
        names.par_iter().for_each(|name| {
            let fails = |point: &u32| {
                // A program that passes no point at all is run once more, to watch its files.
                let line = format!("judge run submissions/wrong/{name} --json --points 1,{point}");
                // A heap may outgrow the memory limit first.
                let verdict = &fixture.run(&line).json()["points"][1]["verdict"];
                verdict == "TLE" || verdict == "MLE"
            };
            let lost: Vec<u32> = (15..=20).rev().filter(fails).take(2).collect();
            assert!(lost.len() == 2 && lost[0] >= 18, "seed {seed}: {name} loses only {lost:?}");
        });
    }
}

#[test]
fn each_trap_exposes_a_wrong_program_that_the_data_catches() {
    let fixture = Fixture::new();
    std::os::unix::fs::symlink(checkout("data"), fixture.path("data")).unwrap();
    let files =
        checkout("solver/tests/traps").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let inputs: Vec<_> = files.filter(|path| path.extension().unwrap() == "in").collect();
    assert!(inputs.len() >= 16);
    inputs.par_iter().for_each(|input| {
        let trap = input.file_stem().unwrap().to_str().unwrap();
        let is_tied = |name: &String| wrong_source(name).contains(&format!("// trap: {trap}\n"));
        let name = submissions("wrong").into_iter().find(is_tied).expect(trap);
        for end in ["in", "ans"] {
            fixture.write(
                &format!("{trap}/1.{end}"),
                std::fs::read(input.with_extension(end)).unwrap(),
            );
        }
        for points in [&format!("--data {trap}"), "--points 1-14"] {
            fixture
                .run(&format!("judge run submissions/wrong/{name} {points}"))
                .exits(1)
                .prints(" WA ");
        }
    });
}

#[test]
#[ignore = "takes minutes"]
fn a_sample_of_mutants_of_every_shape_is_killed_on_three_seeds() {
    let fixture = Fixture::new();
    let shapes = [
        "table",
        "sparse_table",
        "sentinel_train",
        "heap_of_arrivals",
        "memoised_search",
        "divide_and_conquer",
    ];
    let mut mutate = fixture.command(
        "datagen mutate --seed 2019 --seed 1 --seed 2 --sample 15 --inputs 300 --time-ms 4000",
    );
    mutate.args(shapes.map(|name| format!("submissions/accepted/{name}.cpp")));
    Transcript::of(mutate.arg("--against").arg(released("0.1.0"))).exits(0).prints("(100.0%)");
}
