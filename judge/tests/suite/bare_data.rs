//! Sources and data with nothing that describes them: what is assumed, `init` and `--dry-run`.

use crate::contest::summary;
use crate::fixture::{Fixture, c_printing};

/// `sum` beside `sum2`, whose files `place` names.
fn contest(place: fn(&str, u32) -> String) -> Fixture {
    let fixture = Fixture::without_a_problem_file();
    for (task, factor) in [("sum", 1), ("sum2", 2)] {
        for id in 1..=3 {
            fixture.write(format!("official/{}.in", place(task, id)), format!("{id} 5\r\n"));
            fixture.write(
                format!("official/{}.ans", place(task, id)),
                format!("{}\r\n", factor * (id + 5)),
            );
        }
        fixture.write(
            format!("选手/ZJ-1/{task}/{task}.c"),
            c_printing(&format!("{factor} * (a + b)")),
        );
        fixture.write(format!("选手/ZJ-2/{task}/{task}.c"), c_printing("a + b"));
    }
    fixture
}

const RANKED: [&str; 2] = ["1 ZJ-1 200", "2 ZJ-2 100"];

#[test]
fn tasks_are_found_in_folders_or_flat_and_in_zips() {
    let places: [fn(&str, u32) -> String; 3] = [
        |task, id| format!("{task}/{task}{id}"),
        |task, id| format!("day1/{task}/{id}"),
        |task, id| format!("{task}{id}"),
    ];
    for place in places {
        let fixture = contest(place);
        fixture.zip("official");
        fixture.zip("选手");
        for end in ["", ".zip"] {
            let transcript =
                fixture.judge(&format!("contest 选手{end} --data official{end} --out out"));
            transcript
                .exits(0)
                .notes("task sum2, assumed: 3 points of equal weight")
                .notes("1000 ms, 512 MiB");
            assert_eq!(summary(&fixture), RANKED);
        }
        assert_eq!(fixture.path("tmp").read_dir().unwrap().count(), 0);
    }
}

#[test]
fn init_writes_what_would_be_assumed_as_folders_to_edit() {
    let fixture = contest(|task, id| format!("{task}/{task}{id}"));
    fixture.write("official/dataconf.xml", "");
    fixture
        .judge("init official --out problems --time-ms 3000")
        .exits(0)
        .notes("dataconf.xml is not read");
    fixture.judge("contest 选手 --problem problems --out out").exits(0);
    assert_eq!(summary(&fixture), RANKED);
    fixture.edit("problems/sum/problem.toml", "time_ms = 3000", "time_ms = 4000");
    fixture.edit("problems/sum/problem.toml", "marks = 100", "marks = 30");
    fixture.judge("contest 选手 --problem problems --out out").exits(0);
    assert_eq!(summary(&fixture), ["1 ZJ-1 130", "2 ZJ-2 30"]);
    fixture.judge("init official --out problems").exits(2).notes("not empty");
    fixture.judge("run 选手/ZJ-1/sum2/sum2.c --data official").exits(0);
}

#[test]
fn a_dry_run_says_what_is_wrong_and_a_broken_task_is_left_out_before_judging() {
    let fixture = contest(|task, id| format!("{task}/{task}{id}"));
    fixture.write("选手/ZJ-3/sum/summ.c", "");
    let dry_run = "contest 选手 --data official --out out --dry-run";
    fixture.judge(dry_run).exits(0).prints("3 contestants").prints("summ.c is misnamed");
    fixture.write(
        "official/sum2/checker.cpp",
        "#include \"testlib.h\"\nint main(int c, char **v) { registerTestlibCmd(c, v); }",
    );
    fixture.judge(dry_run).exits(2).notes("it includes testlib.h");
    assert!(!fixture.path("out").exists());
    let transcript = fixture.judge("contest 选手 --data official --out out");
    let place = |text: &str| transcript.exits(2).stderr.find(text).unwrap();
    assert!(place("testlib.h") < place("to judge"));
    assert_eq!(summary(&fixture), ["1 ZJ-1 100", "1 ZJ-2 100", "3 ZJ-3 0"]);
}
