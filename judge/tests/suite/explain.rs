//! Telling a student why marks were lost.

use std::os::unix::fs::PermissionsExt;

use serde_json::Value;

use crate::contest::{CONTEST, standing};
use crate::fixture::{ANSWER, Fixture, PROBLEM, assert_verdict, c_printing, program, right};

/// The explanations for point 1, as one text, after checking that they changed no result.
fn explained(fixture: &Fixture, source: &str, options: &str) -> String {
    let verdict = fixture.point(source, options)["verdict"].take();
    let report = fixture
        .judge(&format!("run a.cpp --json --points 1 --explain --explain-seconds 300 {options}"))
        .exits(1)
        .json();
    assert_eq!(report["points"][0]["verdict"], verdict);
    report["explanations"].to_string()
}

#[track_caller]
fn assert_holds(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in {text}");
}

#[test]
fn a_checked_build_names_the_line_and_the_fault() {
    let fixture = Fixture::new();
    for (faulty_line, fault) in [
        ("int t[4]; int f(int a) { return t[a + 9]; }", "an index is out of bounds"),
        ("int f(int a) { int *t = new int[a]; return t[a]; }", "an index is out of bounds"),
        ("int f(int a) { return 2147483647 + a; }", "signed overflow"),
        ("int f(int a) { a++; }", "a missing return"),
        ("int f(int a) { return std::vector<int>(a)[a]; }", "a bad vector access"),
        ("int f(int a) { return 5 / (a - 1); }", "division by zero"),
        (
            "int f(int a) { volatile int t[9] = {a}; return f(a) * t[0] + t[1]; }",
            "stack exhaustion",
        ),
    ] {
        let source = format!(
            "#include <cstdio>\n#include <vector>\n{faulty_line}\nint main() {{ int a; scanf(\"%d\", &a);\nprintf(\"x%d\", f(a)); }}"
        );
        let found: Value = explained(&fixture, &source, "--memory-mib 64").parse().unwrap();
        // Its answer is wrong whatever `f` does, so only a fault that it dies of is a cause.
        let is_cause = found[0]["kind"] == "fault";
        let finding = found.as_array().unwrap().iter().find(|one| one["kind"] == "fault").unwrap();
        assert_holds(finding["text"].as_str().unwrap(), fault);
        assert_eq!((&finding["line"], &finding["source_line"]), (&3.into(), &faulty_line.into()));
        assert_eq!(
            is_cause,
            fixture.point(&source, "--memory-mib 64")["verdict"] != "WA",
            "{found:#}"
        );
        assert_eq!(finding["unproven"] == true, !is_cause);
    }
    fixture
        .judge("run a.cpp --explain --points 1 --memory-mib 64")
        .prints("a.cpp:3: stack exhaustion")
        .prints("| int f(");
}

#[test]
fn a_result_that_depends_on_the_build_or_the_run_is_noticed_and_a_plain_mistake_is_not_blamed() {
    let fixture = Fixture::new();
    for (body, finding) in [
        (format!("\n#ifdef __OPTIMIZE__\na++;\n#endif\n{ANSWER}"), "passes without optimisation"),
        (r#"printf("x%d", getpid());"#.to_owned(), "different outputs on the same input"),
        (
            format!("a++; {ANSWER}"),
            r#"[{"expected":"3","got":"4","input":"1 2","kind":"example","point":1,"text":"the smallest input that it answers wrongly"}]"#,
        ),
    ] {
        assert_holds(&explained(&fixture, &program("", &body), ""), finding);
    }
}

#[test]
fn a_compile_error_is_traced_to_the_standard_a_name_or_windows() {
    let fixture = Fixture::new();
    for (declarations, body, finding) in [
        ("#include <optional>\nstd::optional<int> o;", "", "it compiles as c++17"),
        (
            "#include <vector>\nusing namespace std; int end; vector<int> v;",
            "end = v.end() - v.begin();",
            "`end` clashes with one in the library; it compiles once",
        ),
        ("#include <cmath>\nint y1[9];", "", "`y1` clashes"),
        ("int time;", "", "`time` clashes"),
        ("int nullptr;", "", "it compiles as c++98"),
        ("#include <Windows.h>", "", "exists only on Windows"),
        (
            "int own; double own;",
            "",
            r#""text":"compile error: conflicting declaration ‘double own’"}]"#,
        ),
        ("#include \"mine.h\"", "", "no header mine.h"),
        ("int f();", "f();", "compile error: undefined reference to `f()'"),
    ] {
        assert_holds(&explained(&fixture, &program(declarations, body), ""), finding);
    }
}

#[test]
fn the_files_that_it_really_tried_are_named() {
    let fixture = Fixture::new();
    let using = |input: &str, output: &str| {
        format!(r#"freopen({input}, stdin); freopen({output}, stdout); scanf("%lld%lld", &a, &b);"#)
    };
    let (input, output) = (r#""sum.in", "r""#, r#""sum.out", "w""#);
    for (body, finding) in [
        (
            format!(
                r#"char name[9]; sprintf(name, "%s.in", a ? "" : "add"); {} {ANSWER}"#,
                using(r#"name, "r""#, output)
            ),
            r#"tried to read \"add.in\""#,
        ),
        (using(r#""sum.in.txt", "r""#, output) + ANSWER, r#"tried to read \"sum.in.txt\""#),
        (using(r#""sum.in", "w""#, r#""sum.out", "r""#) + ANSWER, "opened sum.in for writing"),
        (using(input, r#""sum.ans", "w""#) + ANSWER, r#"opened \"sum.ans\" for writing"#),
        (
            using(input, output)
                + "std::ios::sync_with_stdio(0); std::cout << a + b; fclose(stdout);",
            "after closing it",
        ),
        (ANSWER.to_owned(), "never opened sum.in"),
        (
            format!(r#"freopen({input}, stdin); freopen({output}, stdout); {ANSWER}"#),
            "before its freopen",
        ),
    ] {
        assert_holds(
            &explained(&fixture, &program("#include <iostream>", &body), "--io file"),
            finding,
        );
    }
}

#[test]
fn a_timeout_is_timed_or_found_to_wait_for_input() {
    let fixture = Fixture::with_time_limit(300);
    for (body, finding) in [
        ("while (clock() < 600000) {}", "it needs 6"),
        ("while (clock() >= 0) {}", "still running at 4 times the limit"),
        ("while (getchar() < '0') {}", "it is waiting for input"),
    ] {
        assert_holds(&explained(&fixture, &program("", body), ""), finding);
    }
    fixture.write("a.cpp", program("", "sleep(100);"));
    fixture
        .judge("run a.cpp --points 1 --explain --explain-seconds 1")
        .exits(1)
        .prints("cut short at its 1 s");
}

#[test]
fn without_the_sanitizers_it_says_so_once_and_does_the_rest() {
    let fixture = Fixture::new();
    let compiler = fixture.write(
        "tools/cc",
        "#!/bin/sh\ncase \"$*\" in *-fsanitize=*) exit 1;; esac\nexec g++ \"$@\"\n",
    );
    std::fs::set_permissions(&compiler, PermissionsExt::from_mode(0o755)).unwrap();
    fixture.write(
        "problem.toml",
        format!(
            "{PROBLEM}[languages.cpp]\ncompile = [{compiler:?}, '-o', 'program', '{{source}}']"
        ),
    );
    for (id, size) in [("a", 1), ("b", 2)] {
        fixture.write(
            format!("class/{id}.cpp"),
            program("#include <vector>", &format!("return std::vector<int>({size})[9];")),
        );
    }
    let transcript = fixture.judge(&format!("{CONTEST} --explain"));
    assert_eq!(transcript.exits(0).stderr.matches("libubsan").count(), 1);
    assert_holds(&standing(&fixture, "b")["explanations"].to_string(), "a bad vector access");
}

#[test]
fn an_ordinary_run_shows_telling_warnings_and_names_i64d() {
    let fixture = Fixture::new();
    fixture.write("mine.cpp", program("int f() { puts(\"\"); }", "f();"));
    fixture
        .judge("run mine.cpp --points 1")
        .prints("mine.cpp:7:")
        .prints("no return statement")
        .notes("--explain");
    fixture.write("mine.cpp", program("int unused() {}", ANSWER));
    let transcript = fixture.judge("run mine.cpp");
    assert!(!format!("{:?}", transcript.exits(0)).contains("warn") && transcript.stderr.is_empty());

    let point = fixture.point(&program("", r#"printf("%I64d", a + b);"#), "");
    assert_verdict(&point, "WA", "%I64d works only on Windows");
    assert!(!point.to_string().contains("leading space"));
    let unused = program("#ifdef _WIN32\nconst char *f = \"%I64d\";\n#endif", r#"puts(" 3");"#);
    assert!(!fixture.point(&unused, "").to_string().contains("I64"));
}

#[test]
fn a_shared_cause_is_the_rankings_note() {
    let fixture = Fixture::new();
    let opening = |input: &str, output: &str| {
        program(
            "",
            &format!(
                r#"freopen("{input}", "r", stdin); freopen("{output}", "w", stdout); scanf("%lld%lld", &a, &b); {ANSWER}"#
            ),
        )
    };
    let class = [
        (right(), "it never opens sum.out: is freopen missing?"),
        (opening("sum.in", "sum.ans"), "instead of sum.out"),
        (opening("add.in", "sum.out"), "but the input file is sum.in"),
        (program("volatile char big[600 << 20];", "big[0] = 1;"), "its static data alone"),
    ];
    class
        .iter()
        .enumerate()
        .for_each(|(id, (source, _))| _ = fixture.write(format!("class/{id}.cpp"), source));
    let transcript = fixture.judge(&format!("{CONTEST} --io file"));
    for (id, (_, cause)) in class.iter().enumerate() {
        transcript.prints(cause);
        assert_holds(standing(&fixture, &id.to_string())["note"].as_str().unwrap(), cause);
        ["out/ranking.csv", "out/index.html"]
            .iter()
            .for_each(|file| assert_holds(&fixture.read(file), cause));
    }
}

#[test]
fn a_handout_holds_its_owners_work_and_nobody_elses() {
    let fixture = Fixture::new();
    fixture.write("class/ann.c", c_printing("a + b") + "// </pre> by the first");
    fixture.write("class/bob.c", c_printing("a / (b - 2)") + "// by the second");
    fixture.judge(CONTEST).exits(0);
    fixture.judge(&format!("{CONTEST} --explain")).notes("0 to judge").notes("1 to explain");
    fixture.judge(&format!("{CONTEST} --explain")).notes("0 to explain");
    assert_holds(&fixture.read("out/index.html"), "bob.c:2: division by zero");
    std::fs::remove_dir_all(fixture.path("class")).unwrap();
    fixture.judge("report out --handouts back").exits(0);
    let [ann, bob] = ["back/ann.html", "back/bob.html"].map(|name| fixture.read(name));
    assert_holds(&ann, "&#60;/pre&#62; by the first");
    assert_holds(&bob, "division by zero");
    assert!(!ann.contains("bob") && !ann.contains("the second") && !bob.contains("the first"));
}
