//! An export scores as we do, or says how it differs.

use crate::checkers::checker;
use crate::export::unzipped;
use crate::fixture::{Fixture, Transcript};

#[test]
fn each_mapping_of_a_mode_names_just_the_edges_on_which_it_differs() {
    let forgiven = "a blank line at the start, a blank line between lines";
    for (mode, target, difference) in [
        ("lines", "hydro", "forgives a tab at a line's end; and rejects a last line of spaces\n"),
        (
            "exact",
            "hydro",
            "forgives no final line break, a final line break that the answer lacks, CRLF line ends\n",
        ),
        ("exact-lines", "hydro", ""),
        (
            "exact-lines",
            "lemon",
            "forgives a blank line at the end, a blank line at the start; and rejects no final line break\n",
        ),
        ("lemon-lines", "lemon", ""),
        ("tokens-by-line", "lemon", ""),
        (
            "tokens",
            "lemon",
            &format!("rejects {forgiven}, a space for a line break, a line break for a space\n"),
        ),
        ("exact", "kattis", ""),
        (
            "exact-lines",
            "kattis",
            "rejects no final line break, a final line break that the answer lacks, CRLF line ends\n",
        ),
        ("tokens", "kattis", ""),
        (
            "lines",
            "dmoj",
            &format!(
                "forgives a tab at a line's end, {forgiven}; and rejects a last line of spaces\n"
            ),
        ),
        ("tokens-by-line", "dmoj", &format!("forgives {forgiven}\n")),
        ("exact", "dmoj", ""),
    ] {
        let fixture = Fixture::new().with_keys(&format!("compare = '{mode}'"));
        let transcript = unzipped(&fixture, target);
        let said =
            transcript.exits(0).stderr.split_once("'s comparison ").map_or("", |(_, rest)| rest);
        assert!(
            said.starts_with(difference) && said.is_empty() == difference.is_empty(),
            "{mode} on {target}: {said}"
        );
    }
}

fn with_checker(protocol: &str, source: &str) -> Fixture {
    let fixture = Fixture::new()
        .with_keys(&format!("checker = {{ source = 'check.cpp', protocol = '{protocol}' }}"));
    fixture.write("check.cpp", source);
    fixture
}

/// Builds an exported checker alone, as C++14, and runs it on point 1's answer.
fn run_exported(fixture: &Fixture, file: &str, more_arguments: &[&str]) -> Transcript {
    fixture.write("alone/checker.cc", fixture.read(file));
    Transcript::of(fixture.tool("g++").args([
        "-std=c++14",
        "alone/checker.cc",
        "-o",
        "alone/checker",
    ]))
    .exits(0);
    let files = ["data/sum1.in", "data/sum1.ans", "data/sum1.ans"];
    Transcript::of(fixture.tool(fixture.path("alone/checker")).args(files).args(more_arguments))
}

#[test]
fn an_exported_checker_gives_our_marks_in_the_plainest_words_of_its_target() {
    for (says, on_hydro, on_lemon) in
        [("debug\\nok", "ok ", "200\n"), ("partially correct (1)", "points 0.01 ", "2\n")]
    {
        let fixture = with_checker("testlib", &checker(&format!("fputs(\"{says}\", stderr);")));
        unzipped(&fixture, "hydro").exits(0);
        assert!(run_exported(&fixture, "a/checker.cc", &[]).stderr.starts_with(on_hydro), "{says}");
        unzipped(&fixture, "lemon").exits(0);
        run_exported(&fixture, "a/data/sum/checker.cpp", &["200", "score", "message"]).exits(0);
        assert_eq!(fixture.read("score"), on_lemon);
        fixture.judge("export lemon --problem a --out again").exits(0);
        run_exported(&fixture, "again/data/sum/checker.cpp", &["200", "score", "message"]).exits(0);
        assert_eq!(fixture.read("score"), on_lemon);
    }
    let writes_ten = checker("fputs(TEN, fopen(args[5], \"w\"));");
    let fixture = with_checker("lemon", &format!("#include \"testlib.h\"\n{writes_ten}"));
    fixture.write("testlib.h", "#define TEN \"10\"");
    unzipped(&fixture, "hydro").exits(0);
    run_exported(&fixture, "a/checker.cc", &["5", "score", "message"]).exits(0);
    assert_eq!(fixture.read("score"), "5\n");
}

#[test]
fn what_cannot_be_made_the_same_is_refused_or_said() {
    let fixture = with_checker(
        "testlib",
        "#include <optional>\nint main() { return std::optional<int>(0).value(); }",
    );
    for target in ["hydro", "luogu"] {
        fixture.judge(&format!("export {target} --out a.zip")).exits(2).notes("C++14");
        assert!(!fixture.path("a.zip").exists());
    }
    fixture.edit("problem.toml", "marks = 40", "marks = 0");
    fixture.edit("problem.toml", "marks = 60", "marks = 60\nneeds = ['small']");
    unzipped(&fixture, "lemon").exits(0).notes("cannot fail a case worth 0");
}
