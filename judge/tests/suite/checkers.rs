//! Checkers in both conventions: partial marks, isolation, and failures that are no verdict.

use crate::contest::{CONTEST, standing};
use crate::fixture::{ANSWER, Fixture, assert_verdict, c_printing, program, right};

/// A checker that has read the input's `a`, the output and the answer when `body` starts.
pub fn checker(body: &str) -> String {
    format!(
        "#include <stdio.h>\n#include <stdlib.h>\n#include <unistd.h>
        long first(char *path) {{ long it = -99; fscanf(fopen(path, \"r\"), \"%ld\", &it); return it; }}
        int main(int, char **args) {{ long a = first(args[1]), got = first(args[2]), right = first(args[3]);
        {body} }}"
    )
}

/// Full marks for the answer, and half for one more than it.
pub const TESTLIB: &str = r#"fputs(got == right ? "ok fine" : got == right + 1 ? "points 0.5 one off" : "wrong answer far off", stderr); return got != right;"#;
pub const LEMON: &str = r#"fprintf(fopen(args[5], "w"), "%d", got == right ? atoi(args[4]) : got == right + 1 ? atoi(args[4]) / 2 : 0); fputs(got == right ? "fine" : got == right + 1 ? "one off" : "far off", fopen(args[6], "w"));"#;

fn checked(protocol: &str, body: &str) -> Fixture {
    let fixture = Fixture::new().with_keys(&format!(
        "checker = {{ source = 'tools/check.cpp', protocol = '{protocol}', time_ms = 1000 }}"
    ));
    fixture.write("tools/check.cpp", checker(body));
    fixture
}

#[test]
fn partial_marks_and_messages_come_through_in_both_conventions() {
    for (protocol, body) in [("testlib", TESTLIB), ("lemon", LEMON)] {
        let fixture = checked(protocol, body);
        fixture.edit("problem.toml", "marks = 60", "marks = 60\nrule = 'min'");
        fixture.write("a.c", c_printing("a == 1 ? 0 : a + b + (a < 0)"));
        let report = fixture.judge("run a.c --json").exits(1).json();
        assert_verdict(&report["points"][0], "WA", "far off");
        assert_verdict(&report["points"][1], "AC", "fine");
        assert_verdict(&report["points"][3], "WA", "one off");
        assert_eq!([&report["subtasks"][0]["score"], &report["subtasks"][1]["score"]], [20, 30]);
    }
    let fixture =
        checked("testlib", r#"fputs("partially correct (25) so-so", stderr); return 41;"#);
    assert_eq!(fixture.point(&right(), "")["score"], 5);
}

#[test]
fn its_headers_are_found_and_a_changed_one_is_a_new_checker() {
    let fixture = checked("testlib", r#"fputs(got == right ? VERDICT : "wrong answer", stderr);"#);
    fixture.edit("tools/check.cpp", "#include", "#include <Lib.h>\n#include");
    fixture.write("tools/lib.h", "#include \"../words.h\"");
    fixture.write("class/a.cpp", right());
    for (verdict, score) in [("ok", 100), ("wrong answer", 0)] {
        fixture.write("words.h", format!("#define VERDICT {verdict:?}"));
        fixture.judge(CONTEST).exits(0).notes("1 to judge");
        assert_eq!(standing(&fixture, "a")["score"], score);
    }
}

#[test]
fn a_contestant_reaches_it_only_through_the_output() {
    let fixture =
        checked("lemon", r#"fprintf(fopen(args[5], "w"), "%s", a == 1 ? "0" : args[4]);"#);
    let forge = r#"for (auto name : {"sum.in", "input", "score", "answer"}) fputs("20", fopen(name, "w"));"#;
    let source = program("#include <initializer_list>", &format!("{forge} {ANSWER}"));
    assert_verdict(&fixture.point(&source, ""), "WA", "gave 0 of 20");
}

#[test]
fn it_is_confined() {
    let fixture = checked("testlib", "");
    let secret = fixture.write("secret", "1");
    fixture.write(
        "tools/check.cpp",
        checker(&format!(
            "fputs(got == right && fopen({secret:?}, \"r\") ? \"ok\" : \"wrong answer\", stderr);"
        )),
    );
    assert_verdict(&fixture.point(&right(), "--no-sandbox"), "AC", "");
    assert_verdict(&fixture.point(&right(), ""), "WA", "");
}

#[test]
fn its_failure_is_never_a_verdict() {
    for (protocol, body, cause) in [
        ("testlib", r#"fputs("FAIL bad answer file", stderr); return 3;"#, "FAIL bad answer file"),
        ("testlib", r#"fputs("ok", stderr); abort();"#, "SIGABRT"),
        ("testlib", r#"fputs("points 7", stderr);"#, "not a share"),
        ("testlib", "return 4;", "no verdict"),
        ("testlib", "for (;;) getppid();", "time limit of 1000 ms"),
        ("lemon", "", "wrote no score"),
        ("lemon", r#"fputs("-1", fopen(args[5], "w"));"#, "the score \"-1\""),
    ] {
        let fixture = checked(protocol, body);
        fixture.write("class/a.cpp", right());
        let transcript = fixture.judge("run class/a.cpp --json");
        assert_eq!(transcript.exits(2).notes(cause).notes("not judged").stdout, "");
        fixture.judge(CONTEST).exits(2).notes(cause);
        assert_eq!(standing(&fixture, "a")["status"], "not-judged");
    }
    let fixture = checked("lemon", "(");
    fixture.write("class/a.cpp", right());
    fixture.judge("run class/a.cpp").exits(2).notes("does not compile").notes("not judged");
    fixture.judge(CONTEST).exits(2).notes("does not compile");
    assert!(!fixture.path("out").exists());
}

#[test]
fn its_message_may_be_in_gbk() {
    let in_gbk = checked("testlib", r#"fputs("wrong answer \xb4\xed\xce\xf3", stderr); return 1;"#);
    assert_verdict(&in_gbk.point(&right(), ""), "WA", "错误");
}

#[test]
fn one_crash_leaves_the_known_marks_last_in_the_ranking_or_counts_0() {
    let fixture = checked("testlib", &format!("if (got == 777) abort(); {TESTLIB}"));
    fixture.write("class/wild.c", c_printing("a == 1 ? 777 : a + b"));
    fixture.write("class/weak.c", c_printing("3"));
    fixture.judge(CONTEST).exits(2).prints("80+").notes("the others are ranked");
    assert_eq!(crate::contest::summary(&fixture), ["1 weak 20", "2 wild 80"]);
    fixture
        .judge(&format!("{CONTEST} --zero-on-checker-failure"))
        .exits(0)
        .prints("the checker failed");
    assert_eq!(crate::contest::summary(&fixture), ["1 wild 80", "2 weak 20"]);
}

#[test]
fn it_cannot_include_a_source_a_roster_or_data() {
    for path in ["../class/b/sum.cpp", "../class/b/own.h", "../roster.csv", "../data/sum1.ans"] {
        let fixture = checked("testlib", "");
        for name in ["class/b/sum.cpp", "class/b/own.h", "roster.csv"] {
            fixture.write(name, "#error private");
        }
        fixture.write("tools/check.cpp", format!("#include \"{path}\"\nint main() {{}}"));
        let transcript = fixture.judge(CONTEST);
        assert!(!transcript.exits(2).notes("is missing").stderr.contains("private"), "{path}");
    }
}

#[test]
fn a_compiler_that_knows_a_standard_only_by_its_drafts_name_is_given_that() {
    use std::os::unix::fs::PermissionsExt;
    let fixture =
        checked("testlib", &format!("static_assert(__cplusplus > 201703L, \"\"); {TESTLIB}"));
    let old = "#!/bin/sh\ncase \"$*\" in *c++20*) echo 'error: unrecognized option' >&2; exit 1;; esac\nexec /usr/bin/g++ \"$@\"\n";
    std::fs::set_permissions(fixture.write("old/bin/g++", old), PermissionsExt::from_mode(0o755))
        .unwrap();
    fixture.write("a.cpp", right());
    let path = format!("{}:/usr/bin:/bin", fixture.path("old/bin").display());
    for command in ["run a.cpp --std c++20", "export kattis --out kattis"] {
        let transcript =
            crate::fixture::Transcript::of(fixture.command(command).env("PATH", &path));
        assert!(!transcript.exits(0).stderr.contains("could not be tried"), "{transcript:?}");
    }
}
