//! Mistakes in `problem.toml` are named with their line.

use crate::desk::{Desk, PROBLEM, Said, right};

#[test]
fn each_mistake_names_its_line_and_cause() {
    let desk = Desk::new();
    for (old, new, line, cause) in [
        ("format = 1", "format = 2", 1, "later release"),
        ("\"sum\"", "\"../sum\"", 2, "name is used in file names"),
        ("time_ms", "time", 4, "unknown field `time`"),
        ("= 500", "= 0", 5, "must be from 1 to"),
        ("= 500", "= \"500 MiB\"", 5, "invalid type"),
        ("[3, 4]", "[2, 3, 4]", 13, "point 2 is already in subtask small"),
        ("[3, 4]", "[4]", 13, "point 3 is in no subtask"),
        ("= 500", "=\u{a0}500", 5, "U+00A0 on this line"),
        ("\"sum\"", "“sum”", 2, "U+201C on this line"),
        ("[3, 4]", "[3，4]", 13, "U+FF0C on this line"),
        ("[3, 4]", "[]", 13, "needs points"),
        ("marks = 60", "marks = nan", 14, "marks must be"),
        ("marks = 60", "marks = 60\nrule = \"max\"", 15, "expected `sum` or `min`"),
        ("marks = 60", "marks = 60\n[languages.cpp]\nflags = 1", 15, "unknown field `flags`"),
        ("marks = 60", "marks = 60\n[languages.cpp]\nrun = [\"{exe}\"]", 15, "{exe} is none of"),
    ] {
        desk.write("problem.toml", PROBLEM.replacen(old, new, 1));
        desk.judge("run a.cpp")
            .exits(2)
            .notes(&format!("problem.toml, line {line}: "))
            .notes(cause);
    }
}

#[test]
fn it_is_read_as_windows_saves_it() {
    let desk = Desk::new();
    desk.compile("a.out", &right());
    let text = format!("title = \"求和\"\n{PROBLEM}").replace('\n', "\r\n");
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in
        [format!("\u{feff}{text}").into_bytes(), encoding_rs::GBK.encode(&text).0.into(), utf16]
    {
        desk.write("problem.toml", bytes);
        desk.judge("run a.out").exits(0).prints("求和");
    }
}

#[test]
fn it_is_found_upward_or_where_the_option_says() {
    let (desk, elsewhere) = (Desk::new(), tempfile::tempdir().unwrap());
    let program = desk.compile("a.out", &right());
    Said::by(desk.command("run").arg(&program).current_dir(desk.path("data"))).exits(0);
    let mut command = desk.command("run");
    Said::by(command.arg(&program).current_dir(&elsewhere)).exits(2).notes("--problem DIR");
    Said::by(command.arg("--problem").arg(desk.path(""))).exits(0);
}
