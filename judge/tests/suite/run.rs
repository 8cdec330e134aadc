//! `judge run`: scores, I/O modes and what it prints.

use std::process::Stdio;

use serde_json::json;

use crate::desk::{ANSWER, Desk, Said, assert_verdict, overflowing, program, right};

#[test]
fn the_table_groups_points_by_subtask() {
    let desk = Desk::new();
    desk.write("a.cpp", overflowing());
    let said = desk.judge("run a.cpp");
    said.exits(1).prints(r#"expected "5000000001", got "705032705""#);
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
    assert_eq!(said.stdout.lines().count(), starts.len());
    assert!(said.stdout.lines().zip(starts).all(|(line, start)| line.starts_with(start)));
}

#[test]
fn json_follows_the_marks_and_the_rule_of_the_problem_file() {
    let desk = Desk::new();
    desk.write("a.cpp", overflowing());
    let report = desk.judge("run a.cpp --json").exits(1).json();
    assert_eq!([&report["format"], &report["score"], &report["max_score"]], [1, 70, 100]);
    assert_eq!(
        report["subtasks"][1],
        json!({"name": "large", "points": [3, 4], "score": 30, "max_score": 60, "rule": "sum"})
    );
    for key in ["id", "score", "cpu_ms", "wall_ms", "memory_kib"] {
        assert!(report["points"][0][key].as_u64() > Some(0), "{key}");
    }
    desk.edit("problem.toml", "marks = 40", "marks = 15");
    desk.edit("problem.toml", "marks = 60", "marks = 60\nrule = \"min\"");
    let report = desk.judge("run a.cpp --json").json();
    assert_eq!([&report["score"], &report["max_score"]], [15, 75]);
    assert_eq!(report["points"][0]["score"], 7.5);
}

#[test]
fn points_can_be_chosen() {
    let desk = Desk::new();
    desk.write("a.cpp", overflowing());
    desk.judge("run a.cpp --points 1-2,4").exits(0).prints("70/70");
    for list in ["0", "5", "3-2", "x", "1,,2"] {
        desk.judge(&format!("run a.cpp --points {list}")).exits(2).notes("within 1-4");
    }
}

#[test]
fn each_io_mode_accepts_what_it_should() {
    let desk = Desk::new();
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
            .map(|io| desk.point(&source, &format!("--io {io}"))["verdict"].take());
        assert_eq!(found, verdicts, "{body}");
    }
}

#[test]
fn each_point_gets_a_fresh_folder_and_its_own_input() {
    let desk = Desk::new();
    let body = format!(
        r#"assert(access("note", F_OK)); fclose(fopen("note", "w"));
        fclose(fopen("sum.in", "w")); {ANSWER}"#
    );
    desk.write("a.cpp", program("", &body));
    desk.judge("run a.cpp").exits(0);
    assert_eq!(desk.read("data/sum1.in"), "1 2\n");
    assert_eq!(desk.path("tmp").read_dir().unwrap().count(), 0);
}

#[test]
fn executables_and_scripts_are_judged() {
    let desk = Desk::new();
    desk.compile("a.out", &right());
    desk.write("script", "#!/bin/sh\r\nread a b\r\necho $((a + b)) | cat\r\n");
    for name in ["a.out", "script"] {
        desk.judge(&format!("run {name}")).exits(0).prints("100/100");
    }
    desk.write("notes.txt", "hello");
    desk.write("a.exe", "MZ\0\0");
    desk.judge("run notes.txt").exits(2).notes("extension is none of");
    desk.judge("run a.exe").exits(2).notes("Windows program");
    desk.judge("run gone.cpp").exits(2).notes("cannot read gone.cpp");
}

#[test]
fn a_lowered_memory_limit_is_obeyed() {
    let desk = Desk::new();
    let source = program("volatile char big[40 << 20];", &format!("big[a] = 1; {ANSWER}"));
    assert_verdict(&desk.point(&source, ""), "AC", "");
    desk.edit("problem.toml", "memory_mib = 500", "memory_mib = 32");
    assert_verdict(&desk.point(&source, ""), "MLE", "32 MiB");
}

#[test]
fn colour_is_for_terminals_and_obeys_no_color() {
    let desk = Desk::new();
    desk.write("a.cpp", right());
    let is_coloured = |variables: &[&str]| {
        let mut command = desk.command("run a.cpp --points 1");
        Said::by(command.envs(variables.iter().map(|name| (name, "1")))).stdout.contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let desk = Desk::new();
    desk.write("a.cpp", right());
    for arguments in ["run a.cpp", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let said = Said::by(desk.command(arguments).stdout(Stdio::from(writer)));
        assert_eq!(said.exits(0).stderr, "");
    }
}

#[test]
fn every_command_has_help_with_an_example() {
    let desk = Desk::new();
    for command in ["", "run", "verify", "contest", "report", "export", "doctor", "completions"] {
        desk.judge(&format!("{command} --help")).exits(0).prints("Example");
    }
    desk.judge("--version").prints(env!("CARGO_PKG_VERSION"));
    desk.judge("completions zsh").exits(0).prints("--roster");
}
