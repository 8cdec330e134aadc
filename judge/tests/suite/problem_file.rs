//! Mistakes in `problem.toml` are named with their line.

use crate::fixture::{Fixture, PROBLEM, Transcript, right};

#[test]
fn each_mistake_names_its_line_and_cause() {
    let fixture = Fixture::new();
    for (old, new, line, cause) in [
        ("format = 1", "format = 2", 1, "later release"),
        ("\"sum\"", "\"../sum\"", 2, "name is used in file names"),
        ("time_ms", "time", 4, "unknown field `time`"),
        ("= 500", "= 0", 5, "must be from 1 to"),
        ("= 500", "= \"500 MiB\"", 5, "invalid type"),
        ("[3, 4]", "[3, 3, 4]", 13, "point 3 is listed twice"),
        ("[3, 4]", "[2, 3, 4]\nlimits.time_ms = 5", 13, "point 2 is also in subtask small"),
        ("[3, 4]", "[4]", 13, "point 3 is in no subtask"),
        ("= 500", "=\u{a0}500", 5, "U+00A0 on this line"),
        ("\"sum\"", "“sum”", 2, "U+201C on this line"),
        ("[3, 4]", "[3，4]", 13, "U+FF0C on this line"),
        ("[3, 4]", "[]", 13, "needs points"),
        ("[3, 4]", "\"4-3\"", 13, "not a point or a range"),
        ("marks = 60", "marks = 60\nneeds = [\"tiny\"]", 15, "there is no subtask tiny"),
        ("marks = 60", "marks = 60\nneeds = [\"large\"]", 15, "cycle"),
        ("marks = 60", "marks = 60\nlimits.time_ms = 0", 15, "must be from 1 to"),
        ("[limits]", "compare = \"floats\"\n[limits]", 3, "`reals`"),
        ("[limits]", "tolerance = 0.1\n[limits]", 3, "needs compare"),
        ("[limits]", "compare = \"reals\"\ntolerance = nan\n[limits]", 4, "from 0 to 1"),
        (
            "[limits]",
            "checker = { source = \"c.cpp\", protocol = \"lemon\" }\n[limits]",
            3,
            "c.cpp is missing",
        ),
        ("marks = 60", "marks = nan", 14, "marks must be"),
        ("marks = 60", "marks = 60\nrule = \"max\"", 15, "expected `sum` or `min`"),
        ("marks = 60", "marks = 60\n[languages.cpp]\nflags = 1", 15, "unknown field `flags`"),
        ("marks = 60", "marks = 60\n[languages.cpp]\nrun = [\"{exe}\"]", 15, "{exe} is none of"),
    ] {
        fixture.write("problem.toml", PROBLEM.replacen(old, new, 1));
        fixture
            .judge("run a.cpp")
            .exits(2)
            .notes(&format!("problem.toml, line {line}: "))
            .notes(cause);
    }
}

#[test]
fn it_is_read_as_windows_saves_it() {
    let fixture = Fixture::new();
    fixture.compile("a.out", &right());
    let text = format!("title = \"求和\"\n{PROBLEM}").replace('\n', "\r\n");
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in
        [format!("\u{feff}{text}").into_bytes(), encoding_rs::GBK.encode(&text).0.into(), utf16]
    {
        fixture.write("problem.toml", bytes);
        fixture.judge("run a.out").exits(0).prints("求和");
    }
}

#[test]
fn it_is_found_upward_or_where_the_option_says() {
    let (fixture, elsewhere) = (Fixture::new(), tempfile::tempdir().unwrap());
    let program = fixture.compile("a.out", &right());
    Transcript::of(fixture.command("run").arg(&program).current_dir(fixture.path("data"))).exits(0);
    let mut command = fixture.command("run");
    Transcript::of(command.arg(&program).current_dir(&elsewhere)).exits(2).notes("--problem DIR");
    Transcript::of(command.arg("--problem").arg(fixture.path(""))).exits(0);
}
