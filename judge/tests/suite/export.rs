//! `judge export`: each target's files, and what it cannot hold.

use std::collections::BTreeMap;
use std::fs::{self, File};

use serde_json::{Value, json};

use crate::checkers::{LEMON, TESTLIB, checker};
use crate::contest::summary;
use crate::fixture::{Fixture, Transcript, assert_verdict, c_printing, program};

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

/// Partial marks, a dependency on a later subtask, and limits of a subtask's own.
fn elaborate(protocol: &str, body: &str) -> Fixture {
    let fixture = Fixture::new()
        .with_keys(&format!("checker = {{ source = 'check.cpp', protocol = '{protocol}' }}"));
    fixture.write("check.cpp", format!("#include \"words.h\"\nWords unused;\n{}", checker(body)));
    fixture.write("words.h", "#pragma once\nstruct Words {};");
    fixture.edit("problem.toml", "marks = 40", "marks = 40\nneeds = ['large']");
    fixture.edit("problem.toml", "marks = 60", "marks = 60\nrule = 'min'\nlimits.time_ms = 5000");
    fixture
}

pub fn unzipped(fixture: &Fixture, target: &str) -> Transcript {
    let transcript = fixture.judge(&format!("export {target} --out a.zip"));
    let _ = fs::remove_dir_all(fixture.path("a"));
    zip::ZipArchive::new(File::open(fixture.path("a.zip")).unwrap())
        .unwrap()
        .extract(fixture.path("a"))
        .unwrap();
    transcript
}

#[test]
fn a_lemon_folder_is_judged_to_the_same_scores_but_for_what_its_note_says() {
    for (protocol, body) in [("testlib", TESTLIB), ("lemon", LEMON)] {
        let fixture = elaborate(protocol, body);
        fixture.write("data/samples/sum1.in", "2 2\n");
        fixture.write("data/samples/sum1.ans", "4\n");
        unzipped(&fixture, "lemon")
            .exits(0)
            .notes("compile data/sum/checker.cpp")
            .notes("by even partial marks there");
        assert!(fixture.read("a/sum.cdf").contains("\"comparisonMode\": 4"));
        assert_eq!(
            (
                fixture.read("a/down/sum/sum1.ans").as_str(),
                fixture.path("a/source").read_dir().unwrap().count()
            ),
            ("4\n", 0)
        );
        for (id, slip) in [("right", "0"), ("early", "a == 1"), ("late", "a < 0")] {
            fixture.write(format!("a/source/{id}/sum.c"), c_printing(&format!("a + b + ({slip})")));
        }
        for (problem, late) in [(".", "3 late 30"), ("a", "3 late 70")] {
            fixture.judge(&format!("contest a --problem {problem} --out out")).exits(0);
            assert_eq!(summary(&fixture), ["1 right 100", "2 early 90", late]);
        }
    }
}

#[test]
fn a_lemon_file_has_every_key_that_lemonlime_reads_for_each_task() {
    let fixture = crate::tasks::two_tasks().with_keys("compare = 'reals'\ntolerance = 1e-4");
    let export = "export lemon --problem . --problem mul --io file --out exam";
    fixture.judge(export).exits(0);
    let file: Value = fixture.read("exam/contest.cdf").parse().unwrap();
    assert_eq!(
        [&file["version"], &file["contestants"], &file["tasks"][1]["sourceFileName"]],
        [&json!("1.0"), &json!([]), &json!("mul")]
    );
    let mut task = file["tasks"][0].clone();
    task["testCases"].as_array_mut().unwrap().truncate(1);
    let expected = json!({
        "problemTitle": "sum", "sourceFileName": "sum", "inputFileName": "sum.in", "outputFileName": "sum.out",
        "standardInputCheck": false, "standardOutputCheck": false, "taskType": 0, "subFolderCheck": false,
        "comparisonMode": 3, "diffArguments": "", "realPrecision": 4, "specialJudge": "", "answerFileExtension": "out",
        "compilerConfiguration": {"g++": "default", "gcc": "default", "fpc": "default"},
        "testCases": [{"fullScore": 20, "timeLimit": 10000, "memoryLimit": 500, "inputFiles": ["sum/sum1.in"], "outputFiles": ["sum/sum1.ans"]}],
    });
    assert_eq!(task, expected);
    fixture.judge(export).exits(2).notes("not empty");
}

#[test]
fn checkers_dependencies_and_limits_are_carried_or_named() {
    let fixture = elaborate("testlib", TESTLIB);
    unzipped(&fixture, "hydro").exits(0);
    for setting in [
        "checker_type: testlib\nchecker: checker.cc",
        "type: min\n    time: 5000ms",
        "type: sum\n    if: [1]",
    ] {
        assert!(fixture.read("a/config.yaml").contains(setting), "{setting}");
    }
    fixture.compile("checker", &fixture.read("a/checker.cc"));
    unzipped(&fixture, "luogu").notes("Special Judge").notes("no field for dependencies");
    assert!(
        fixture.read("a/config.yml").contains("timeLimit: 5000")
            && fixture.path("a/checker.cpp").exists()
    );
    unzipped(&fixture, "dmoj").notes("subtask large loses its own").notes("unpack");
    assert_eq!(
        fixture.read("a/init.yml").matches("- points: 20\n  dependencies: [1]\n").count(),
        2
    );
    unzipped(&elaborate("lemon", LEMON), "luogu").notes("cannot compare by a Lemon checker");
}

#[test]
fn the_checker_written_for_a_mode_judges_as_that_mode_does() {
    let reals = [(" 3.0000001", "AC"), ("3.1", "WA"), ("nan", "WA"), ("3 3", "WA")];
    let spaced_lines = [("\n \n3 \t", "AC"), (" 3", "WA"), ("\n 3", "WA"), ("3\n3", "WA")];
    for (mode, outputs) in [("reals", reals), ("spaced-lines", spaced_lines)] {
        let compare = format!("compare = '{mode}'");
        let fixture = Fixture::new().with_keys(&compare);
        unzipped(&fixture, "luogu").exits(0);
        let checker = "checker = { source = 'a/checker.cpp', protocol = 'testlib' }";
        fixture.edit("problem.toml", &compare, checker);
        for (printed, verdict) in outputs {
            let source = program("", &format!("puts({printed:?});"));
            assert_verdict(&fixture.point(&source, ""), verdict, "");
        }
    }
}

#[test]
fn other_data_is_exported_with_exact_points_for_dmoj_and_within_hydros_count() {
    let fixture = Fixture::new();
    let fill = |count: u32| {
        (1..=count)
            .flat_map(|id| ["in", "out"].map(|end| format!("more/{id}.{end}")))
            .for_each(|name| _ = fixture.write(name, "1\n"))
    };
    fixture.edit("problem.toml", "time_ms = 10000", "time_ms = 1000");
    fill(3);
    unzipped(&fixture, "dmoj --data more").exits(0);
    assert_eq!(fixture.read("a/init.yml").matches("points: 33.333333}").count(), 3);
    fill(49);
    unzipped(&fixture, "hydro --data more").exits(0);
    fill(50);
    unzipped(&fixture, "hydro --data more").exits(1).notes("49 cases");
    unzipped(&fixture, "hydro-problem --data more").exits(0);
    fixture.edit("problem.toml", "marks = 40", "marks = 0");
    unzipped(&fixture, "dmoj").notes("worth 0");
    assert!(!fixture.read("a/init.yml").contains("points: 0}"));
}

#[test]
#[ignore = "needs verifyproblem"]
fn kattis_gives_a_checkers_partial_marks_and_honours_needs() {
    for (protocol, body) in [("testlib", TESTLIB), ("lemon", LEMON)] {
        let fixture = elaborate(protocol, body);
        for (name, declared, slip) in [
            ("accepted/right", "*=AC", "0"),
            ("wrong/early", "small=WA *=AC", "a == 1"),
            ("wrong/late", "large=WA *=AC", "a < 0"),
            ("wrong/all", "*=WA", "7"),
        ] {
            fixture.write(
                format!("submissions/{name}.c"),
                format!("// expect: {declared}\n{}", c_printing(&format!("a + b + ({slip})"))),
            );
        }
        fixture.judge("export kattis --out sum").exits(0);
        let transcript = Transcript::of(fixture.tool("verifyproblem").env_remove("TMPDIR").args([
            "sum",
            "-p",
            "submissions",
        ]));
        for result in [
            "right.c (C) OK: AC (100)",
            "early.c (C) OK: AC (90)",
            "late.c (C) OK: AC (30)",
            "all.c (C) OK: WA",
        ] {
            transcript.prints(result);
        }
    }
}

#[test]
#[ignore = "needs verifyproblem"]
fn kattis_takes_fractional_marks_and_a_checker_that_cannot_be_adapted() {
    for (small, large, keys) in [
        ("0.1", "0.7", ""),
        ("66.6666667", "66.6666667", "checker = { source = 'c.py', protocol = 'testlib' }"),
    ] {
        let fixture = Fixture::new().with_keys(keys);
        fixture.write("c.py", "");
        fixture.edit("problem.toml", "marks = 40", &format!("marks = {small}"));
        fixture.edit("problem.toml", "marks = 60", &format!("marks = {large}"));
        fixture.write(
            "submissions/accepted/right.c",
            format!("// expect: *=AC\n{}", c_printing("a + b")),
        );
        fixture.judge("export kattis --out sum").exits(0);
        let transcript = Transcript::of(fixture.tool("verifyproblem").env_remove("TMPDIR").args([
            "sum",
            "-p",
            "submissions",
        ]));
        transcript.prints("right.c (C) OK: AC").prints("0 errors");
    }
}
