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

#[test]
fn a_lone_source_is_judged_on_its_own_samples_beside_it() {
    let fixture = Fixture::without_a_problem_file();
    std::fs::rename(fixture.path("data"), fixture.path("我的 练习")).unwrap();
    let run = |name: &str| {
        let source = fixture.write(format!("我的 练习/{name}.c"), c_printing("a + b"));
        crate::fixture::Transcript::of(fixture.command("run --json").arg(source))
    };
    for name in [
        "tree1.in",
        "tree1.ans",
        "sum1.out",
        "sum.in",
        "sum.out",
        "sum9.in",
        "old/sum7.in",
        "old/sum7.ans",
    ] {
        fixture.write(format!("我的 练习/{name}"), "0\n");
    }
    let report = run("sum").exits(0).json();
    assert_eq!(report["points"].as_array().unwrap().len(), 4);
    assert_eq!(report["notices"][1]["kind"], "only-samples");
    run("other").exits(2).notes("--data");
    fixture.write("我的 练习/sample1.in", "2 2\n");
    fixture.write("我的 练习/sample1.out", "4\n");
    assert_eq!(run("other").exits(0).json()["points"][0]["file"], "sample1.in");
}

#[test]
fn a_dry_run_counts_those_who_handed_in_nothing_and_a_coach_gives_a_title_and_an_order() {
    let fixture = Fixture::without_a_problem_file();
    ["data/max1.in", "data/max1.ans"].iter().for_each(|name| _ = fixture.write(name, "1\n"));
    (10..40).for_each(|id| _ = fixture.write(format!("class/{id}/sum.c"), c_printing("a + b")));
    fixture.write("class/10/max.c", c_printing("1"));
    fixture.write("class/11/max.c.txt", "");
    let dry = fixture.judge("contest class --data data --dry-run");
    dry.exits(0).prints("28 with no source file: 12, 13").prints("11: no usable source");
    assert!(dry.stdout.lines().count() < 10, "{}", dry.stdout);

    fixture.judge("contest class --data data --out out").exits(0).prints("max  sum");
    let page = fixture.read("out/index.html");
    assert!(page.contains("<h1>Contest</h1>") && !page.contains(">all<"));
    fixture
        .judge("contest class --data data --out out --title <十月> --order SUM")
        .notes("0 to judge");
    fixture.judge("report out --out again").exits(0).prints("sum  max");
    assert!(fixture.read("again/index.html").contains("<h1>&#60;十月&#62;</h1>"));
    fixture.judge("report out --out again --order max，sum").exits(0).prints("max  sum");
}
