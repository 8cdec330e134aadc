//! `judge export`: each target's files, and what it cannot hold.

use std::collections::BTreeMap;
use std::fs::{self, File};

use crate::fixture::{Fixture, Transcript};

fn exported(target: &str) -> (BTreeMap<String, String>, Transcript) {
    let fixture = Fixture::new();
    fixture.edit("problem.toml", "marks = 60", "marks = 60\nrule = \"min\"");
    let transcript = fixture.judge(&format!("export {target} --out a.zip"));
    transcript.exits(0);
    let mut zip = zip::ZipArchive::new(File::open(fixture.path("a.zip")).unwrap()).unwrap();
    zip.extract(fixture.path("unzipped")).unwrap();
    let files = fixture.path("unzipped").read_dir().unwrap().flatten().map(|entry| {
        (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
    });
    let files: BTreeMap<String, String> = files.collect();
    assert_eq!((files.len(), files["sum2.in"].as_str()), (9, "20 22\n"));
    (files, transcript)
}

#[test]
fn hydro_gets_limits_rules_and_file_names() {
    let (files, transcript) = exported("hydro --io file");
    let config = &files["config.yaml"];
    assert!(config.starts_with("type: default\ntime: 10000ms\nmemory: 500m\nfilename: \"sum\"\n"));
    assert!(config.contains("- id: 1\n    score: 40\n    type: sum\n"));
    assert!(
        config
            .contains("- id: 2\n    score: 60\n    type: min\n    cases:\n      - input: sum3.in")
    );
    transcript.notes("output limit of 64 KiB has no field");
    assert!(!exported("hydro").0["config.yaml"].contains("filename"));
}

#[test]
fn luogu_gets_each_points_limits_and_a_word_on_rules() {
    let (files, transcript) = exported("luogu --io file");
    let point =
        "sum2.in:\n  timeLimit: 10000\n  memoryLimit: 512000\n  score: 20\n  subtaskId: 0\n";
    assert!(files["config.yml"].contains(point));
    assert_eq!(files["sum2.out"], "42\n");
    transcript.notes("subtask 1 (large) to min").notes("--io file does not apply");
}

#[test]
fn dmoj_batches_what_is_all_or_nothing() {
    let (files, transcript) = exported("dmoj");
    assert!(files["init.yml"].contains("- {in: sum2.in, out: sum2.ans, points: 20}\n"));
    assert!(
        files["init.yml"].contains("- points: 60\n  batched:\n  - {in: sum3.in, out: sum3.ans}\n")
    );
    transcript.notes("time limit 10 s");
}

#[test]
fn the_same_problem_gives_the_same_zip() {
    let zips = [0, 1_000_000_000].map(|seconds| {
        let fixture = Fixture::new();
        let time = std::time::UNIX_EPOCH + std::time::Duration::from_secs(seconds);
        File::open(fixture.path("data/sum1.in")).unwrap().set_modified(time).unwrap();
        fixture.judge("export hydro --out a.zip").exits(0);
        fs::read(fixture.path("a.zip")).unwrap()
    });
    assert_eq!(zips[0], zips[1]);
}

#[test]
fn what_a_target_cannot_hold_is_reported() {
    let fixture = Fixture::with_time_limit(20_000);
    fixture.judge("export hydro --out a.zip").exits(1).notes("60000 ms in all, and this has 80000");
    fixture.edit("problem.toml", "marks = 40", "marks = 5");
    fixture
        .judge("export luogu --out a.zip")
        .exits(0)
        .notes("2.5 for each point of subtask small became 3");
    fixture.write("data/sum1.in", " ".repeat(101_000_000));
    fixture.judge("export luogu --out a.zip").exits(1).notes("100 MB unpacked");
}
