//! Layouts that once gave a wrong mark with no warning, or were refused.

use std::fs;

use crate::checkers::{LEMON, checker};
use crate::contest::summary;
use crate::fixture::{Fixture, PROBLEM, c_printing};
use crate::notices::{BARE, doubts};

const NO_DOUBTS: [&str; 0] = [];

/// A class with a right program at each path, and no data yet.
fn class(paths: &[&str]) -> Fixture {
    let fixture = Fixture::without_a_problem_file();
    fs::remove_dir_all(fixture.path("data")).unwrap();
    for path in paths {
        let expression = if path.contains("mul") { "a * b" } else { "a + b" };
        fixture.write(format!("class/{path}"), c_printing(expression));
    }
    fixture
}

/// Writes tests 1 to `count`. In `pattern`, `#` is the number and `*` the side.
fn add_tests(fixture: &Fixture, pattern: &str, count: u32) {
    for id in 1..=count {
        let path = pattern.replace('#', &id.to_string());
        let answer = if pattern.contains("mul") { id * 7 } else { id + 7 };
        fixture.write(path.replace('*', "in"), format!("{id} 7\n"));
        fixture.write(path.replace('*', "out"), format!("{answer}\n"));
    }
}

fn with_two_tasks(paths: &[&str]) -> Fixture {
    let fixture = class(paths);
    add_tests(&fixture, "data/sum/sum#.*", 3);
    add_tests(&fixture, "data/mul/mul#.*", 3);
    fixture
}

#[test]
fn a_task_is_named_by_the_word_in_its_folder_that_is_handed_in() {
    for pattern in
        ["T1_@/#.*", "A. @/#.*", "题目（@）/#.*", "@数据/#.*", "@ (1)/#.*", "@/in#.*", "@/input#.*"]
    {
        let fixture = class(&["ann/sum.c", "ann/mul.c"]);
        for task in ["sum", "mul"] {
            add_tests(&fixture, &format!("data/{}", pattern.replace('@', task)), 3);
        }
        fixture.judge(BARE).exits(0);
        assert_eq!(
            (summary(&fixture), doubts(&fixture)),
            (vec!["1 ann 200".to_owned()], vec![]),
            "{pattern}"
        );
    }
}

#[test]
fn a_task_may_be_called_answer_or_test() {
    for (name, pattern) in [("answer", "answer/answer#.*"), ("test", "test/#.*")] {
        let fixture = class(&[&format!("ann/{name}.c"), "ann/mul.c"]);
        add_tests(&fixture, &format!("data/{pattern}"), 3);
        add_tests(&fixture, "data/mul/#.*", 3);
        fixture.judge(BARE).exits(0);
        assert_eq!(summary(&fixture), ["1 ann 200"]);
    }
}

#[test]
fn tests_with_no_name_take_that_of_the_solution_beside_them() {
    let fixture = class(&["ann/sum.c", "ann/mul.c"]);
    add_tests(&fixture, "data/T1/#.*", 3);
    add_tests(&fixture, "mul/#.*", 3);
    fs::rename(fixture.path("mul"), fixture.path("data/T2")).unwrap();
    fixture.write("data/T2/mul.cpp", "");
    fixture.write("data/T1/sum.pdf", "");
    fixture.judge(BARE).exits(0).notes("named after T2/mul.cpp");
    assert_eq!(summary(&fixture), ["1 ann 200"]);
}

#[test]
fn a_short_series_beside_a_full_one_never_scores_in_silence() {
    for (word, points, expected) in [
        ("yangli", 5, &[][..]),
        ("shiyong", 5, &["unused-tests"]),
        ("test", 5, &["unused-tests"]),
        ("big", 7, &["joined-series"]),
    ] {
        let fixture = class(&["ann/sum.c"]);
        add_tests(&fixture, "data/sum/#.*", 5);
        add_tests(&fixture, &format!("data/sum/{word}#.*"), 2);
        fixture.write(format!("data/sum/{word}1.in"), "4 4\n");
        fixture
            .judge(BARE)
            .exits(0)
            .notes(&format!("{points} points"))
            .notes(&format!("{word}1.in"));
        assert_eq!(doubts(&fixture), expected, "{word}");
    }
}

#[test]
fn a_zip_is_a_copy_only_if_its_bytes_are() {
    let fixture = class(&["ann/sum.c"]);
    add_tests(&fixture, "sum/sum#.*", 3);
    fixture.zip("sum");
    add_tests(&fixture, "data/sum/sum#.*", 3);
    fs::rename(fixture.path("sum.zip"), fixture.path("data/sum_fixed.zip")).unwrap();
    fixture.judge(BARE).exits(0);
    assert_eq!(doubts(&fixture), NO_DOUBTS);
    fixture.write("data/sum/sum1.out", "9\n");
    fixture.judge(BARE).exits(0).notes("sum_fixed.zip");
    assert_eq!(doubts(&fixture), ["unused-tests"]);

    for task in ["one", "two"] {
        add_tests(&fixture, &format!("{task}/#.*"), 2);
        fixture.zip(task);
        fixture.write(
            format!("zips/{task}.zip"),
            fs::read(fixture.path(format!("{task}.zip"))).unwrap(),
        );
    }
    fixture
        .judge("init zips --out problems")
        .exits(0)
        .prints("one/problem.toml")
        .prints("two/problem.toml");
}

#[test]
fn copies_of_a_checker_are_one_whatever_their_line_ends_and_comments() {
    let fixture = with_two_tasks(&["ann/sum.c"]);
    let source = checker(LEMON);
    fixture
        .write("data/sum/spj.cpp", format!("/*\nregisterInteraction(argc, argv);\n*/\n{source}"));
    fixture.write("data/sum/spj/spj.cpp", source.replace('\n', "\r\n"));
    fixture.judge(BARE).exits(0).notes("taken for a Lemon checker");
    assert_eq!((summary(&fixture), doubts(&fixture)), (vec!["1 ann 100".to_owned()], vec![]));
}

#[test]
fn an_answer_that_only_starts_as_its_input_or_as_blanks_raises_no_doubt() {
    let (echo, blanks) = ("1 7\n".repeat(30_000), " ".repeat(120_000));
    for start in [&echo, &blanks] {
        let fixture = class(&["ann/sum.c"]);
        for id in 1..=2 {
            fixture.write(format!("data/sum{id}.in"), &echo);
            fixture.write(format!("data/sum{id}.out"), format!("{start}8\n"));
        }
        fixture.judge(BARE).exits(0);
        assert_eq!(doubts(&fixture), NO_DOUBTS);
    }
}

#[test]
fn answers_that_cannot_be_right_raise_a_doubt() {
    const POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12\n";
    type Answer = fn(u32) -> String;
    let cases: [(&str, Answer, &[&str]); 5] = [
        ("out", |_| String::new(), &["empty-answers", "nobody-passes"]),
        ("out", |id| format!("{id} 7\n"), &["answers-equal-inputs", "nobody-passes"]),
        ("out", |_| POINTER.to_owned(), &["lfs-pointers", "nobody-passes"]),
        ("out", |id| format!("{}\n", 50 + id), &["nobody-passes"]),
        ("ans", |id| format!("{}\n", 50 + id), &["unused-tests", "nobody-passes"]),
    ];
    for (extension, answer, expected) in cases {
        let fixture = class(&["ann/sum.c", "bob/sum.c"]);
        add_tests(&fixture, "data/sum#.*", 3);
        (1..=3).for_each(|id| _ = fixture.write(format!("data/sum{id}.{extension}"), answer(id)));
        fixture.judge(BARE).exits(0);
        assert_eq!(doubts(&fixture), expected);
    }
    // Two pupils who give up in the same way say nothing about the data.
    let fixture = class(&[]);
    add_tests(&fixture, "data/sum#.*", 3);
    ["ann", "bob"]
        .iter()
        .for_each(|id| _ = fixture.write(format!("class/{id}/sum.c"), c_printing("-1")));
    fixture.judge(BARE).exits(0);
    assert_eq!(doubts(&fixture), NO_DOUBTS);
}

#[test]
fn folders_that_recur_in_every_group_are_not_contestants() {
    for [sum, mul] in
        [["T1", "T2"], ["A", "B"], ["1", "2"], ["求和", "乘法"], ["CSP2025/sum", "CSP2025/mul"]]
    {
        let paths =
            ["ann", "bob"].map(|id| [format!("{id}/{sum}/sum.c"), format!("{id}/{mul}/mul.c")]);
        let fixture =
            with_two_tasks(&paths.iter().flatten().map(String::as_str).collect::<Vec<_>>());
        fixture.judge(BARE).exits(0).notes("the real contest would not find them");
        assert_eq!(summary(&fixture), ["1 ann 200", "1 bob 200"]);
        assert_eq!(doubts(&fixture), NO_DOUBTS);
    }
    let fixture = with_two_tasks(&["ann/T1/sum.c", "ann/T2/mul.c", "bob/sum.c", "cat/mul.c"]);
    fixture.judge(BARE).exits(0);
    assert_eq!(summary(&fixture), ["1 ann 200", "2 bob 100", "2 cat 100"]);
    fixture
        .judge(&format!("{BARE} --strict-names"))
        .exits(0)
        .prints("ann/T1/sum.c is in the wrong folder");
    assert_eq!(summary(&fixture), ["1 bob 100", "1 cat 100", "3 ann 0"]);
}

#[test]
fn a_folder_that_may_be_a_contestant_or_a_group_raises_a_doubt() {
    for paths in [
        &["ann/x/sum.c", "ann/y/sum.c", "bob/sum.c", "cat/sum.c"][..],
        &["ann/x/sum.c", "ann/y/sum.c", "bob/x/sum.c", "bob/y/sum.c"],
        &["ann/xx/sum.c", "ann/yy/mul.c", "bob/sum.c"],
    ] {
        let fixture = with_two_tasks(paths);
        fixture.judge(BARE).exits(0).notes("each of ann");
        assert_eq!(doubts(&fixture), ["contestant-or-group"], "{paths:?}");
    }
}

#[test]
fn every_source_that_is_named_for_a_task_is_judged_or_named() {
    for (stray, expected) in [
        ("ann/dan/sum/sum.c", &["sources-inside-another"][..]),
        ("ann/mine/sum.c", &[]),
        ("sum.c", &[]),
        ("backup/ann/sum/sum.c", &[]),
    ] {
        let fixture = with_two_tasks(&["ann/sum/sum.c", "bob/sum/sum.c"]);
        fixture.write(format!("class/{stray}"), c_printing("0"));
        let transcript = fixture.judge(BARE);
        assert!(
            format!("{}{}", transcript.exits(0).stdout, transcript.stderr).contains(stray),
            "{stray}"
        );
        assert_eq!(summary(&fixture), ["1 ann 100", "1 bob 100"]);
        assert_eq!(doubts(&fixture), expected, "{stray}");
    }
    let fixture = class(&["source/ann/sum.c", "late/bob/sum.c"]);
    add_tests(&fixture, "class/data/sum#.*", 3);
    fixture.judge("contest class --out out").exits(0).notes("late/bob/sum.c");
    assert_eq!(doubts(&fixture), ["unjudged-sources"]);
}

#[test]
fn a_folder_that_gave_the_tests_is_no_contestant() {
    let fixture = class(&["data/sum/sum.c", "pupils/ann/sum/sum.c", "pupils/bob/sum/sum.c"]);
    add_tests(&fixture, "class/data/sum/sum#.*", 3);
    add_tests(&fixture, "class/pupils/ann/sum/sum#.*", 1);
    fixture.judge("contest class --data class --out out").exits(0);
    assert_eq!(summary(&fixture), ["1 ann 100", "1 bob 100"]);
    assert_eq!(doubts(&fixture), NO_DOUBTS);
}

#[test]
fn settings_in_the_named_folder_beat_a_problem_file_above_it() {
    let fixture = with_two_tasks(&[]);
    fixture.judge("export lemon --problem data --out exam").exits(0);
    fixture.write("problem.toml", PROBLEM);
    fixture.write("exam/source/ann/sum.c", c_printing("a + b"));
    fixture.write("exam/source/ann/mul.c", c_printing("a * b"));
    fixture.judge("contest exam --out out").exits(0).notes("../problem.toml is not read");
    assert_eq!(summary(&fixture), ["1 ann 200"]);
}

#[test]
fn a_dry_run_lists_each_file_with_its_role_and_the_reason() {
    let fixture = with_two_tasks(&["ann/sum/sum.c", "ann/sum.c", "ann/sum.exe", "ann/mul.c"]);
    add_tests(&fixture, "data/sum/sample#.*", 1);
    fixture.write("data/paper.pdf", "");
    let dry_run = "contest class --data data --dry-run";
    fixture
        .judge(dry_run)
        .exits(0)
        .prints("files: test 12, judged source 2, copy 1, other 2, unscored test 2;");
    let listing = fixture.judge(&format!("{dry_run} --list-files")).exits(0).stdout.clone();
    let rows: Vec<String> =
        listing.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert!(
        rows.contains(&"unscored test sum sum/sample1.in named as samples".to_owned()),
        "{listing}"
    );
    for folder in ["data", "class"] {
        for path in fixture.files(folder) {
            let shown = format!(" {} ", path.strip_prefix(fixture.path(folder)).unwrap().display());
            assert_eq!(
                rows.iter().filter(|row| row.contains(&shown)).count(),
                1,
                "{shown} in {listing}"
            );
        }
    }
}

#[test]
fn init_puts_a_header_from_elsewhere_beside_the_checker() {
    let fixture = with_two_tasks(&["ann/sum.c"]);
    fixture.write("settings/route/testlib.h", "void registerTestlibCmd(int, char **) {}");
    let body = format!("registerTestlibCmd(0, args); {}", crate::checkers::TESTLIB);
    fixture.write("data/sum/checker.cpp", format!("#include \"testlib.h\"\n{}", checker(&body)));
    let mut init = fixture.command("init data --out problems");
    crate::fixture::Transcript::of(init.env("XDG_CONFIG_HOME", fixture.path("settings"))).exits(0);
    assert!(
        fixture.path("problems/sum/checker.cpp").exists()
            && fixture.path("problems/sum/testlib.h").exists()
    );
    fs::remove_dir_all(fixture.path("settings")).unwrap();
    fixture.judge("run class/ann/sum.c --problem problems").exits(0);
}
