//! Comparison modes, subtasks' needs and limits, and the options that override limits.

use serde_json::json;

use crate::fixture::{
    ANSWER, Fixture, assert_verdict, c_printing, overflowing, program, spinning_for,
};

#[test]
fn the_problem_file_chooses_the_comparison() {
    for (keys, printed, verdict) in [
        ("", r"3 \n", "AC"),
        ("compare = 'exact'", r"3 \n", "WA"),
        ("compare = 'tokens'", r"\n 3", "AC"),
        ("compare = 'reals'", "3.0000001", "AC"),
        ("compare = 'reals'", "3.001", "WA"),
        ("compare = 'reals'\ntolerance = 1e-2", "3.001", "AC"),
    ] {
        let source = program("", &format!("printf(\"{printed}\");"));
        assert_verdict(&Fixture::new().with_keys(keys).point(&source, ""), verdict, "");
    }
}

#[test]
fn a_subtask_scores_only_if_those_it_needs_are_full() {
    let fixture = Fixture::new();
    fixture.edit("problem.toml", "points = [1, 2]", "points = '1'\nneeds = ['middle']");
    fixture.edit("problem.toml", "points = [3, 4]", "points = '3-4'");
    fixture.edit(
        "problem.toml",
        "marks = 60",
        "marks = 50\n[[subtask]]\nname = 'middle'\npoints = [2]\nmarks = 10\nneeds = ['large']",
    );
    fixture.write("a.cpp", overflowing());
    let report = fixture.judge("run a.cpp --json").exits(1).json();
    assert_eq!(
        [&report["score"], &report["subtasks"][0]["unmet_needs"]],
        [&json!(25), &json!(["middle"])]
    );
    fixture.judge("run a.cpp").prints("subtask middle scores 0, as it needs full marks in large");
    fixture.judge("run a.cpp --points 1-2,4").exits(0).prints("75/75");
}

#[test]
fn a_subtask_has_its_own_limits_unless_an_option_overrides_all() {
    let fixture = Fixture::new();
    fixture.edit("problem.toml", "marks = 40", "marks = 40\nlimits = { time_ms = 100 }");
    fixture.edit("problem.toml", "marks = 60", "marks = 60\nlimits = { memory_mib = 16 }");
    let verdicts = |source: &str, options: &str| {
        fixture.write("a.cpp", source);
        let report = fixture.judge(&format!("run a.cpp --json --points 1,3 {options}")).json();
        [0, 1].map(|at| report["points"][at]["verdict"].clone())
    };
    let large = program("volatile char big[40 << 20];", &format!("big[0] = 1; {ANSWER}"));
    assert_eq!(verdicts(&large, ""), ["AC", "MLE"]);
    assert_eq!(verdicts(&large, "--memory-mib 64"), ["AC", "AC"]);
    assert_eq!(verdicts(&spinning_for(300), ""), ["TLE", "AC"]);
    assert_eq!(verdicts(&spinning_for(300), "--time-ms 5000"), ["AC", "AC"]);
    fixture.judge("run a.cpp --points 1 --time-ms 50").prints("overridden by --time-ms 50");
}

#[test]
fn the_level_of_optimisation_can_be_chosen() {
    let fixture = Fixture::new();
    let source = program("#ifdef __OPTIMIZE__\n#error optimised\n#endif", ANSWER);
    assert_verdict(&fixture.point(&source, ""), "CE", "optimised");
    for level in ["0", "O0", "-O0"] {
        assert_verdict(&fixture.point(&source, &format!("--opt {level}")), "AC", "");
    }
    fixture.write("class/a.cpp", source);
    fixture.judge("contest class --out out --opt 0").exits(0).prints("100").notes("with --opt 0");
    assert!(fixture.read("out/index.html").contains("overridden by --opt 0"));
    fixture.judge("run a.cpp --opt fast").exits(2);
}

#[test]
fn a_point_in_several_subtasks_runs_once_and_counts_in_each() {
    let fixture = Fixture::new();
    fixture.edit("problem.toml", "marks = 40", "marks = 40\nrule = 'min'");
    fixture.edit("problem.toml", "[3, 4]", "[2, 3, 4]");
    fixture.write("class/a.c", c_printing("a == 1 ? 0 : a + b"));
    for skipping in ["", "--skip-lost"] {
        let transcript = fixture.judge(&format!("run class/a.c {skipping}"));
        transcript.prints("60/100").notes("point 2 is in several subtasks").notes("100 marks");
        assert_eq!(transcript.stdout.matches("point  2  AC").count(), 2);
        fixture.judge(&format!("contest class --out out {skipping}")).exits(0);
        let standing = crate::contest::standing(&fixture, "a");
        let scores: Vec<_> = standing["points"]
            .as_array()
            .unwrap()
            .iter()
            .map(|point| point["score"].clone())
            .collect();
        assert_eq!(scores, [0, 20, 20, 20]);
    }
}
