//! Source files as contestants really save them, and their compilers.

use std::os::unix::fs::PermissionsExt;

use crate::fixture::{ANSWER, Fixture, PROBLEM, Transcript, assert_verdict, program, right};

fn with_language(fixture: &Fixture, table: &str) {
    fixture.write("problem.toml", format!("{PROBLEM}{table}"));
}

#[test]
fn encodings_and_names_cost_no_marks() {
    let fixture = Fixture::new();
    // In GBK, the second byte of 乗 is a backslash, which would swallow the next line.
    let text = program("", &format!("// 回家 乗\n{ANSWER}")).replace('\n', "\r\n");
    let utf16: Vec<u8> =
        [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for (name, bytes) in [
        ("gbk.cpp", encoding_rs::GBK.encode(&text).0.into_owned()),
        ("bom.cpp", format!("\u{feff}{text}").into_bytes()),
        ("utf16.cpp", utf16),
        ("SUM.CPP", text.clone().into_bytes()),
        ("张三 (1) [$HOME];'.cpp", text.clone().into_bytes()),
        ("-o.cpp", text.clone().into_bytes()),
    ] {
        fixture.write(name, bytes);
        Transcript::of(fixture.command("run --").arg(name)).exits(0).prints("100/100");
    }
}

#[test]
fn old_habits_cost_no_marks() {
    let body = r#"register int i;
        for (i = 0; i < 300000; i++) fputs("a line of debugging output, forty bytes\n", stderr);
        printf("%lld", a + b); fflush(stdout); system("pause");"#;
    assert_verdict(&Fixture::new().point(program("", body).trim_end(), ""), "AC", "");
}

#[test]
fn the_cpp_standard_can_be_chosen() {
    let fixture = Fixture::new();
    let source = program("static_assert(__cplusplus >= 201703L, \"too old\");", ANSWER);
    assert_verdict(&fixture.point(&source, ""), "CE", "too old");
    assert_verdict(&fixture.point(&source, "--std c++17"), "AC", "");
    fixture.judge("run a.cpp --std c++99").exits(2).notes("fails even on a right program");
    with_language(&fixture, "[languages.cpp]\nstandard = \"c++17\"");
    assert_verdict(&fixture.point(&source, ""), "AC", "");
}

#[test]
fn a_compile_error_shows_its_message_safely() {
    let fixture = Fixture::new();
    fixture.write("a.cpp", "int main() { return missing; }\n#pragma GCC error \"\\xff\\x1b[2J\"\n");
    let transcript = fixture.judge("run a.cpp");
    transcript.exits(1).prints("CE").prints("missing").prints("0/100");
    assert!(!transcript.stdout.contains('\x1b'));
    let report = fixture.judge("run a.cpp --json").json();
    assert!(report["points"].as_array().unwrap().iter().all(|point| point["verdict"] == "CE"));
    assert!(report["compiler_message"].as_str().unwrap().contains("missing"));
}

#[test]
fn a_compiler_is_stopped_at_each_limit_and_says_so() {
    // Each macro is ten of the one before.
    let macros: String = (1..=7)
        .map(|level| format!("#define M{level} {}\n", format!("M{} ", level - 1).repeat(10)))
        .collect();
    let huge = format!("#define M0 1,\n{macros}int all[] = {{ M7 }};\nint main() {{}}");
    let wide = "char big[30 << 20] = {1}; int main(int n, char **) { return big[n]; }";
    for (limit, source, detail) in [
        ("compile_time_ms = 300", huge.as_str(), "time limit of 300 ms"),
        ("compile_memory_mib = 100", &huge, "memory limit of 100 MiB"),
        ("compile_output_mib = 8", wide, "output limit"),
    ] {
        let fixture = Fixture::new();
        fixture.edit("problem.toml", "[limits]", &format!("[limits]\n{limit}"));
        assert_verdict(&fixture.point(source, ""), "CE", detail);
    }
}

#[test]
fn a_missing_compiler_is_no_verdict() {
    let fixture = Fixture::new();
    with_language(&fixture, "[languages.cpp]\ncompile = [\"no-such-compiler\", \"{source}\"]");
    fixture.write("a.cpp", right());
    let transcript = fixture.judge("run a.cpp --json");
    assert_eq!(transcript.exits(2).notes("`no-such-compiler` is not installed").stdout, "");
}

#[test]
fn the_problem_file_can_add_a_language() {
    let fixture = Fixture::new();
    with_language(
        &fixture,
        "[languages.shell]\nextensions = [\"sh\"]\nrun = [\"sh\", \"{build}/{source}\"]",
    );
    fixture.write("a.sh", "read a b; echo $((a + b))");
    fixture.judge("run a.sh").exits(0).prints("sum: shell");
}

#[test]
fn builds_are_cached_by_source_flags_and_compiler() {
    let fixture = Fixture::new();
    // A compiler whose message is different every time that it really runs.
    let script = "#!/bin/sh\ndate +%s%N\nexec g++ -w \"$@\"\n";
    let compiler = fixture.write("tools/compiler", script);
    std::fs::set_permissions(&compiler, PermissionsExt::from_mode(0o755)).unwrap();
    let words = r#""-std={standard}", "-o", "program", "{source}""#;
    with_language(&fixture, &format!("[languages.cpp]\ncompile = [{compiler:?}, {words}]"));
    fixture.write("a.cpp", right());
    let stamp = |options: &str| {
        let transcript = fixture.judge(&format!("run a.cpp --json --points 1 {options}"));
        transcript.exits(0).json()["compiler_message"].take()
    };
    let first = stamp("");
    assert_eq!(stamp(""), first);
    assert_ne!(stamp("--no-cache"), first);
    assert_ne!(stamp("--std c++17"), first);
    fixture.write("a.cpp", right() + "\n");
    assert_ne!(stamp(""), first);
    fixture.write("a.cpp", right());
    assert_eq!(stamp(""), first);
    fixture.write("tools/compiler", format!("{script}\n"));
    assert_ne!(stamp(""), first);
}

/// A program that adds, one that crashes, and one that takes too much memory.
fn check_language(extension: &str, [adds, crashes, hoards]: [&str; 3]) {
    let fixture = Fixture::new();
    for (source, verdict) in [(adds, "AC"), (crashes, "RE"), (hoards, "MLE"), ("(((", "CE")] {
        fixture.write(format!("a.{extension}"), format!("\u{feff}{source}").replace('\n', "\r\n"));
        let report = fixture.judge(&format!("run a.{extension} --json --points 3")).json();
        assert_eq!(report["points"][0]["verdict"], verdict, "{report}");
    }
}

#[test]
fn c_is_judged() {
    let adds = "#include <stdio.h>\nint main() { long a, b; int new = scanf(\"%ld%ld\", &a, &b); printf(\"%ld\", a + b); }";
    let hoards = "volatile char big[600000000]; int main() { return big[5]; }";
    check_language("c", [adds, "int main() { return 1; }", hoards]);
}

#[test]
fn rust_is_judged() {
    let adds = "fn main() { let line = std::io::read_to_string(std::io::stdin()).unwrap();
        println!(\"{}\", line.split_whitespace().map(|n| n.parse::<i64>().unwrap()).sum::<i64>()); }";
    let hoards = "fn main() { std::hint::black_box(vec![1u8; 600_000_000]); }";
    check_language("rs", [adds, "fn main() { panic!() }", hoards]);
}

#[test]
#[ignore = "needs fpc"]
fn pascal_is_judged() {
    let adds = "uses math; var a, b: int64; begin read(a, b); writeln(a + b) end.";
    let hoards = "var p: pointer; begin getmem(p, 700000000); fillchar(p^, 700000000, 1) end.";
    check_language("pas", [adds, "begin halt(3) end.", hoards]);
}

#[test]
#[ignore = "needs python3"]
fn python_is_judged() {
    let adds = "# coding: gbk\n# 回家\nimport collections\nprint(sum(map(int, input().split())))";
    check_language("py", [adds, "1 // 0", "big = [0] * 10 ** 9"]);
}

#[test]
#[ignore = "needs a JDK"]
fn java_is_judged() {
    let class = |body: &str| {
        format!("public class Sum {{ public static void main(String[] x) {{ {body} }} }}")
    };
    let adds = class(
        "var in = new java.util.Scanner(System.in); byte[] fits = new byte[400 << 20];
        System.out.println(in.nextLong() + in.nextLong() + fits[0]);",
    );
    check_language(
        "java",
        [&adds, &class("x[0] = null;"), &class("var big = new int[150000000];")],
    );
}

#[test]
#[ignore = "needs every language's compiler"]
fn doctor_tries_confinement_and_every_language() {
    let transcript = Fixture::new().judge("doctor");
    for name in ["Landlock", "seccomp", "rlimits", "C++", "C", "Pascal", "Rust", "Python", "Java"] {
        transcript.exits(0).prints(&format!("  {name:9} ok"));
    }
}
