//! Class folders as coaches have them: wrappers, groups, copies and near misses.

use crate::contest::{CONTEST, contestants, standing, summary};
use crate::fixture::{Fixture, c_printing};

/// Everyone hands in a right program at these paths.
fn class(paths: &[&str]) -> Fixture {
    let fixture = Fixture::new();
    paths.iter().for_each(|path| _ = fixture.write(format!("class/{path}"), c_printing("a + b")));
    fixture
}

fn note(fixture: &Fixture, id: &str) -> String {
    standing(fixture, id)["note"].as_str().unwrap().to_owned()
}

#[test]
fn contestants_are_found_by_where_their_sources_lie() {
    for (paths, expected) in [
        (
            &[
                "answers/A/sum/sum.c",
                "answers/ B/sum/sum.c",
                "answers/C/x",
                "doc/x",
                "std.c",
                "answers.zip",
            ][..],
            "/A 100, /B 100, /C 0",
        ),
        (
            &["code/J/1/sum/sum.c", "code/J/2/sum.c", "code/S/1/sum/sum.c", "code/doc/x"],
            "J/1 100, S/1 100, J/2 100",
        ),
        (&["ann_sum.c", "ann_tree.c", "sum-bo.c"], "/ann 100, /bo 100"),
        (&["players/day1/A/sum/sum.c"], "/A 100"),
        (&["room1/A/sum.c", "room2/A/sum.c"], "room1/A 100, room2/A 100"),
        (
            &["room1/sum.c", "room1/A/sum.c", "room1/B/sum.c", "room1/C/sum.c"],
            "/A 100, /B 100, /C 100",
        ),
        (
            &["A/sum.c", "B/old/sum.c", "B/v2/sum.c", "C/C/sum/sum.c", "D/mine/sum.c"],
            "/A 100, /B 0, /C 0, /D 0",
        ),
        (
            &["source/A/sum.c", "data/x", "down/sum/sum.c", "Solution/sum.c", "std.c", "all.zip"],
            "/A 100",
        ),
    ] {
        let fixture = class(paths);
        fixture.judge(CONTEST).exits(0);
        let found = contestants(&fixture, "out").into_iter().map(|row| {
            format!(
                "{}/{} {}",
                row["group"].as_str().unwrap_or(""),
                row["id"].as_str().unwrap(),
                row["score"]
            )
        });
        assert_eq!(found.collect::<Vec<_>>().join(", "), expected);
        assert_eq!(fixture.read("out/ranking.csv").contains(",group,"), !expected.starts_with('/'));
    }
}

#[test]
fn a_folder_in_which_nobody_has_a_source_is_not_ranked() {
    let fixture = class(&["A/mul/mul.c", "B/summ.c"]);
    fixture
        .judge(CONTEST)
        .exits(2)
        .notes("no contestants with a source for sum")
        .notes("summ.c is misnamed");
    assert!(!fixture.path("out").exists());
}

#[test]
fn equal_copies_are_one_and_otherwise_the_contests_own_place_wins() {
    let fixture = class(&["same/sum/sum.c", "other/sum/sum.c"]);
    fixture.write("class/same/sum.c", c_printing("a + b").replace('\n', "\r\n"));
    fixture.write("class/other/sum.c", c_printing("0"));
    fixture.judge(CONTEST).exits(0);
    assert_eq!(summary(&fixture), ["1 other 100", "1 same 100"]);
    assert_eq!(note(&fixture, "same"), "");
    assert_eq!(note(&fixture, "other"), "judged other/sum/sum.c, not other/sum.c, which differs");
}

#[test]
fn another_tasks_source_is_no_near_miss() {
    let fixture = class(&[
        "A/sum.c",
        "A/tree.c",
        "B/a/a.c",
        "B/b/b.c",
        "B/c/c.c",
        "B/d/d.c",
        "B/sum/smu.c",
        "C/tree.c",
        "C/mul/mul.c",
    ]);
    fixture.judge(CONTEST).exits(0);
    assert_eq!(note(&fixture, "B"), "no usable source: B/sum/smu.c is misnamed");
    assert_eq!(note(&fixture, "C"), "no source file");
}

#[test]
fn what_a_stress_test_left_behind_hides_no_source() {
    let fixture = class(&["ann/sum/sum.c", "bob/sum/sum.c"]);
    for count in 0..5000 {
        fixture.write(format!("class/ann/{count}.in"), "");
        fixture.write(format!("class/bob/sum/{count}.in"), "");
    }
    fixture.judge(CONTEST).exits(0);
    assert_eq!(summary(&fixture), ["1 ann 100", "1 bob 100"]);
}

#[test]
fn a_capital_c_is_cpp_or_else_c() {
    let fixture = Fixture::new();
    fixture.write("class/cpp/sum.C", format!("#include <cstdio>\n{}", c_printing("a + b")));
    fixture.write("class/c/sum.C", format!("int class;\n{}", c_printing("a + b")));
    fixture.judge(CONTEST).exits(0);
    assert_eq!(summary(&fixture), ["1 c 100", "1 cpp 100"]);
    assert_eq!(["c", "cpp"].map(|id| standing(&fixture, id)["language"].take()), ["C", "C++"]);
}

#[test]
fn the_wrong_letter_case_keeps_its_marks_unless_names_are_strict() {
    let fixture = class(&["A/sum/sum.c", "B/Sum/sum.c", "C/sum/Sum.c"]);
    fixture.judge(CONTEST).exits(0);
    assert_eq!(summary(&fixture), ["1 A 100", "1 B 100", "1 C 100"]);
    assert!(
        ["B", "C"]
            .iter()
            .all(|id| note(&fixture, id).contains("would score 0 at the real contest"))
    );
    fixture.judge(&format!("{CONTEST} --strict-names")).exits(0).prints("wrong letter case");
    assert_eq!(summary(&fixture), ["1 A 100", "2 B 0", "2 C 0"]);
}

#[test]
fn a_source_out_of_the_folder_that_the_others_use_is_named_and_may_score_0() {
    let fixture =
        class(&["a/sum/sum.c", "b/sum/sum.c", "c/sum/sum.c", "d/sum.c", "e/sum/w/x/y/z/sum.c"]);
    for (option, score, warning) in
        [("", 100, "would score 0"), ("--strict-names", 0, "wrong folder")]
    {
        fixture.judge(&format!("{CONTEST} {option}")).exits(0);
        assert_eq!(standing(&fixture, "d")["score"], score);
        assert!(
            note(&fixture, "d").contains(warning) && note(&fixture, "e").contains("wrong folder")
        );
    }
}

#[test]
fn the_letter_case_of_the_files_that_it_opens_is_forgiven_as_its_own_name_is() {
    let fixture = Fixture::new();
    let opens = r#"{ freopen("SUM.in", "r", stdin); freopen("Sum.OUT", "w", stdout);"#;
    fixture.write("class/a/sum.c", c_printing("a + b").replacen('{', opens, 1));
    fixture.judge(&format!("{CONTEST} --io file")).exits(0).prints("SUM.in for sum.in");
    assert_eq!(summary(&fixture), ["1 a 100"]);
    fixture.judge(&format!("{CONTEST} --io file --strict-names")).exits(0);
    assert_eq!(summary(&fixture), ["1 a 0"]);
}

#[test]
fn an_executable_or_a_link_to_a_classmate_is_no_source() {
    let fixture = class(&["ann/sum.c", "bo.c"]);
    std::fs::create_dir(fixture.path("class/binary")).unwrap();
    fixture.compile("class/binary/sum.cpp", &c_printing("a + b"));
    for (target, link) in [("ann", "folder"), ("bo.c", "file.c"), ("ann/sum.c", "inner.c")] {
        std::os::unix::fs::symlink(target, fixture.path("class").join(link)).unwrap();
    }
    fixture.judge(CONTEST).exits(0).prints("is an executable").prints("link");
    assert_eq!(
        summary(&fixture),
        ["1 ann 100", "1 bo 100", "3 binary 0", "3 file 0", "3 folder 0", "3 inner 0"]
    );
}

/// `group/id score` for everyone, with `sum` and `mul` as the tasks.
fn ranked_on_two_tasks(paths: &[&str]) -> (Fixture, String) {
    let fixture = crate::tasks::two_tasks();
    std::fs::remove_dir_all(fixture.path("class")).unwrap();
    for path in paths {
        fixture.write(
            format!("class/{path}"),
            c_printing(if path.ends_with("mul.c") { "a * b" } else { "a + b" }),
        );
    }
    fixture.judge(&format!("{} --out out", crate::tasks::BOTH)).exits(0);
    let line = |row: serde_json::Value| {
        format!(
            "{}/{} {}",
            row["group"].as_str().unwrap_or(""),
            row["id"].as_str().unwrap(),
            row["score"]
        )
    };
    let lines: Vec<String> = contestants(&fixture, "out").into_iter().map(line).collect();
    (fixture, lines.join(", "))
}

#[test]
fn equal_ids_that_hand_in_different_tasks_are_one_contestant() {
    let (fixture, ranking) =
        ranked_on_two_tasks(&["上午/1/sum.c", "上午/2/sum.c", "下午/1/mul.c", "下午/3/mul.c"]);
    assert_eq!(ranking, "/1 150, /2 100, /3 50");
    let page = fixture.read("out/index.html");
    assert!(page.contains("<button>上午</button>") && page.contains("<td class=\"day\">50</td>"));
    assert!(page.contains("so each is one contestant: 1"));
    for (paths, expected) in [
        (
            &["day1/1/sum.c", "day1/2/sum.c", "day2/1/mul.c", "day2/1/sum.c", "day2/2/mul.c"][..],
            "/1 150, /2 150",
        ),
        (&["1/day1/sum/sum.c", "1/day2/mul/mul.c", "2/day2/mul/mul.c"], "/1 150, /2 50"),
        (
            &["day1/A/1/sum.c", "day1/B/1/sum.c", "day2/A/1/mul.c", "day2/B/2/mul.c"],
            "A/1 150, B/1 100, B/2 50",
        ),
        (
            &["day1/A/1/sum.c", "day1/A/2/sum.c", "day2/A/2/mul.c", "day2/B/1/mul.c"],
            "A+B/1 150, A/2 150",
        ),
        (
            &["A/1/sum.c", "A/2/sum.c", "B/1/mul.c", "B/2/sum.c"],
            "A/1 100, A/2 100, B/2 100, B/1 50",
        ),
        (
            &["J/J1/sum.c", "J/J2/sum.c", "S/S1/mul.c", "S/S2/mul.c"],
            "J/J1 100, J/J2 100, S/S1 50, S/S2 50",
        ),
    ] {
        assert_eq!(ranked_on_two_tasks(paths).1, expected);
    }
}

fn zip_of(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut zip, bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_pupils_zip_is_opened_wherever_it_lies() {
    let fixture = class(&["plain/sum/sum.c", "both/sum/sum.c"]);
    let (right, wrong) = (c_printing("a + b"), c_printing("0"));
    for (zip, inner) in [
        ("a.zip", "sum/sum.c"),
        ("b.ZIP", "b/sum/sum.c"),
        ("c.zip", "张三\\sum\\sum.c"),
        ("d/sum.zip", "sum.c"),
        ("e/作业.zip", "sum/sum.c"),
    ] {
        fixture.write(format!("class/{zip}"), zip_of(&[(inner, right.as_bytes())]));
    }
    fixture.write("class/both/old.zip", zip_of(&[("sum/sum.c", wrong.as_bytes())]));
    fixture.write("class/escape.zip", zip_of(&[("../sum.c", right.as_bytes())]));
    fixture.judge(CONTEST).exits(0);
    assert_eq!(
        summary(&fixture),
        [
            "1 a 100",
            "1 b 100",
            "1 both 100",
            "1 c 100",
            "1 d 100",
            "1 e 100",
            "1 plain 100",
            "8 escape 0"
        ]
    );
    assert!(
        note(&fixture, "escape").contains("leads out")
            && note(&fixture, "both").contains("old.zip")
    );
    fixture.judge(CONTEST).exits(0).notes("0 to judge");
    assert_eq!(fixture.path("tmp").read_dir().unwrap().count(), 0);
}

#[test]
fn several_candidates_and_forbidden_code_get_a_note_and_keep_their_marks() {
    let fixture = class(&["a/sum.c"]);
    fixture.write("class/a/sum.cpp", c_printing("0"));
    fixture.write(
        "class/b/sum.cpp",
        format!("// asm\n#pragma GCC optimize(2)\n{}", c_printing("a + b")),
    );
    fixture.write("class/b/sum.pas", "begin end.");
    fixture.judge(CONTEST).exits(0);
    assert!(note(&fixture, "a").starts_with("judged a/sum.c, not a/sum.cpp: the contest counts"));
    assert!(!note(&fixture, "b").contains("forbids"));
    fixture
        .judge(&format!("{CONTEST} --strict-names"))
        .exits(0)
        .prints("line 2 has #pragma: the contest forbids");
    assert_eq!(summary(&fixture), ["1 a 100", "1 b 100"]);
}
