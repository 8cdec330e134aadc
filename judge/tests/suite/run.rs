//! `judge run`: scores, I/O modes and what it prints.

use std::process::Stdio;

use serde_json::json;

use crate::fixture::{ANSWER, Fixture, Transcript, assert_verdict, overflowing, program, right};

#[test]
fn the_table_groups_points_by_subtask() {
    let fixture = Fixture::new();
    fixture.write("a.cpp", overflowing());
    let transcript = fixture.judge("run a.cpp");
    transcript.exits(1).prints(r#"expected "5000000001", got "705032705""#);
    let starts = [
        "sum: C++, 10000 ms, 500 MiB",
        "subtask small",
        "  point  1  AC",
        "  point  2  AC",
        "  score 40/40",
        "subtask large",
        "  point  3  WA",
        "  point  4  AC",
        "  score 30/60",
        "",
        "total  70/100",
    ];
    assert_eq!(transcript.stdout.lines().count(), starts.len());
    assert!(transcript.stdout.lines().zip(starts).all(|(line, start)| line.starts_with(start)));
}

#[test]
fn json_follows_the_marks_and_the_rule_of_the_problem_file() {
    let fixture = Fixture::new();
    fixture.write("a.cpp", overflowing());
    let report = fixture.judge("run a.cpp --json").exits(1).json();
    assert_eq!([&report["format"], &report["score"], &report["max_score"]], [1, 70, 100]);
    assert_eq!(
        report["subtasks"][1],
        json!({"name": "large", "points": [3, 4], "score": 30, "max_score": 60, "rule": "sum"})
    );
    for key in ["id", "score", "cpu_ms", "wall_ms", "memory_kib"] {
        assert!(report["points"][0][key].as_u64() > Some(0), "{key}");
    }
    fixture.edit("problem.toml", "marks = 40", "marks = 15");
    fixture.edit("problem.toml", "marks = 60", "marks = 60\nrule = \"min\"");
    let report = fixture.judge("run a.cpp --json").json();
    assert_eq!([&report["score"], &report["max_score"]], [15, 75]);
    assert_eq!(report["points"][0]["score"], 7.5);
}

#[test]
fn points_can_be_chosen() {
    let fixture = Fixture::new();
    fixture.write("a.cpp", overflowing());
    fixture.judge("run a.cpp --points 1-2,4").exits(0).prints("70/70");
    for list in ["0", "5", "3-2", "x", "1,,2"] {
        fixture.judge(&format!("run a.cpp --points {list}")).exits(2).notes("within 1-4");
    }
}

#[test]
fn each_io_mode_accepts_what_it_should() {
    let fixture = Fixture::new();
    let files = r#"freopen("sum.in", "r", stdin); freopen("sum.out", "w", stdout);"#;
    let read = r#"a = b = 0; scanf("%lld%lld", &a, &b);"#;
    let either = format!("\n#ifndef ONLINE_JUDGE\n{files} {read}\n#endif\n{ANSWER}");
    for (body, verdicts) in [
        (ANSWER.to_owned(), ["AC", "AC", "WA"]),
        (format!("puts(\"debug\"); fflush(stdout); {files} {read} {ANSWER}"), ["AC", "WA", "AC"]),
        (format!("fopen(\"sum.out\", \"w\"); {ANSWER}"), ["AC", "AC", "WA"]),
        (either, ["AC", "AC", "AC"]),
    ] {
        let source = program("", &body);
        let found = ["auto", "stdio", "file"]
            .map(|io| fixture.point(&source, &format!("--io {io}"))["verdict"].take());
        assert_eq!(found, verdicts, "{body}");
    }
}

#[test]
fn each_point_gets_a_fresh_folder_and_its_own_input() {
    let fixture = Fixture::new();
    let body = format!(
        r#"assert(access("note", F_OK)); fclose(fopen("note", "w"));
        fclose(fopen("sum.in", "w")); {ANSWER}"#
    );
    fixture.write("a.cpp", program("", &body));
    fixture.judge("run a.cpp").exits(0);
    assert_eq!(fixture.read("data/sum1.in"), "1 2\n");
    assert_eq!(fixture.path("tmp").read_dir().unwrap().count(), 0);
}

#[test]
fn executables_and_scripts_are_judged() {
    let fixture = Fixture::new();
    fixture.compile("a.out", &right());
    fixture.write("script", "#!/bin/sh\r\nread a b\r\necho $((a + b)) | cat\r\n");
    for name in ["a.out", "script"] {
        fixture.judge(&format!("run {name}")).exits(0).prints("100/100");
    }
    fixture.write("notes.txt", "hello");
    fixture.write("a.exe", "MZ\0\0");
    fixture.judge("run notes.txt").exits(2).notes("extension is none of");
    fixture.judge("run a.exe").exits(2).notes("Windows program");
    fixture.judge("run gone.cpp").exits(2).notes("cannot read gone.cpp");
}

#[test]
fn a_lowered_memory_limit_is_obeyed() {
    let fixture = Fixture::new();
    let source = program("volatile char big[40 << 20];", &format!("big[a] = 1; {ANSWER}"));
    assert_verdict(&fixture.point(&source, ""), "AC", "");
    fixture.edit("problem.toml", "memory_mib = 500", "memory_mib = 32");
    assert_verdict(&fixture.point(&source, ""), "MLE", "32 MiB");
}

#[test]
fn colour_is_for_terminals_and_obeys_no_color() {
    let fixture = Fixture::new();
    fixture.write("a.cpp", right());
    let is_coloured = |variables: &[&str]| {
        let mut command = fixture.command("run a.cpp --points 1");
        Transcript::of(command.envs(variables.iter().map(|name| (name, "1"))))
            .stdout
            .contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let fixture = Fixture::new();
    fixture.write("a.cpp", right());
    for arguments in ["run a.cpp", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let transcript = Transcript::of(fixture.command(arguments).stdout(Stdio::from(writer)));
        assert_eq!(transcript.exits(0).stderr, "");
    }
}

#[test]
fn every_command_has_help_with_an_example() {
    let fixture = Fixture::new();
    for command in
        ["", "run", "verify", "contest", "init", "report", "export", "doctor", "completions"]
    {
        fixture.judge(&format!("{command} --help")).exits(0).prints("Example");
    }
    fixture.judge("--version").prints(env!("CARGO_PKG_VERSION"));
    fixture.judge("completions zsh").exits(0).prints("--roster");
}

#[test]
fn a_failed_point_shows_its_aim_as_text() {
    let fixture =
        Fixture::new().with_keys(r#"aims = { 1-2 = "small", 3 = "<b>sums</b> past 2³²\u001b" }"#);
    fixture.write("class/a.cpp", overflowing());
    let transcript = fixture.judge("run class/a.cpp");
    transcript.prints(r"[aimed at: <b>sums</b> past 2³²\u{1b}]");
    assert_eq!(transcript.stdout.matches("aimed at").count(), 1);
    fixture.judge("contest class --out out").exits(0);
    assert!(fixture.read("out/index.html").contains("aimed at: &#60;b&#62;sums"));
}

#[test]
fn one_input_without_an_answer_shows_the_output_and_what_the_run_used() {
    let fixture = Fixture::new();
    fixture.write("a.cpp", right());
    fixture.write("mine.in", "\u{feff}40 2\r\n");
    let transcript = fixture.judge("run a.cpp --input mine.in");
    assert_eq!(transcript.exits(0).notes(" MiB").stdout, "42\n");

    std::fs::remove_file(fixture.path("problem.toml")).unwrap();
    let with_files = r#"#include <cstdio>
        int main() { int a; freopen("b.in", "r", stdin); freopen("b.out", "w", stdout);
        scanf("%d", &a); printf("%d\n", a); return 3; }"#;
    fixture.write("b.cpp", with_files);
    fixture.judge("run b.cpp --input mine.in").exits(1).prints("40").notes("runtime error");
    fixture.judge("run b.cpp --input gone.in").exits(2).notes("gone.in");
}

#[test]
fn help_starts_with_the_everyday_options_and_hides_those_of_no_use() {
    let fixture = Fixture::new();
    let help = fixture.judge("contest -h").stdout;
    let places = ["Everyday", "--roster <", "Rules of", "--io <", "Further", "--shard <"];
    assert!(places.map(|text| help.find(text).unwrap()).is_sorted(), "{help}");
    assert_eq!(fixture.judge("help contest").stdout, help);
    assert!(!fixture.judge("report --help").exits(0).stdout.contains("--problem"));
}
