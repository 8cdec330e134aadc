//! `datagen generate` never writes wrong data in silence, never loses a person's work, and needs no
//! generator.

use std::collections::BTreeSet;

use crate::fixture::{Fixture, Transcript};
use crate::plan::sums;

#[test]
fn a_solution_that_cannot_open_its_file_is_an_error() {
    for (opening, file) in [
        (r#"freopen("data/sum.in", "r", stdin);"#, "data/sum.in"),
        (r#"freopen("out/sum.out", "w", stdout);"#, "out/sum.out"),
    ] {
        let fixture = sums("", "'1-2' = 'gen.sh {seed} 1'");
        fixture.edit("problem.toml", "std.sh", "std.c");
        let body = r#"long a = 0, b = 0; scanf("%ld %ld", &a, &b); printf("%ld\n", a + b);"#;
        fixture
            .write("std.c", format!("#include <stdio.h>\nint main(void) {{ {opening} {body} }}"));
        fixture.run("datagen generate").exits(2).notes("std.c cannot open").notes(file);
        assert!(!fixture.path("data").exists());
    }
}

#[test]
fn each_sign_of_wrong_data_is_a_warning() {
    let helpers = "validator = { source = 'valid.sh', protocol = 'testlib' }\n\
        checker = { source = 'check.sh', protocol = 'testlib' }";
    let fixture = sums(helpers, "'1-2' = 'gen.sh {seed} {1..9}'");
    fixture.write("valid.sh", "#!/bin/sh\nread a b && [ \"$b\" -gt 0 ]\n");
    fixture.write("check.sh", "#!/bin/sh\nread a < $2; read b < $3; [ \"$a\" = \"$b\" ]\n");
    assert_eq!(fixture.run("datagen generate").exits(0).stderr, "");
    for (file, body, english, chinese) in [
        ("std.sh", "echo 0", "all answers are equal (\"0\")", "所有答案都相同"),
        ("std.sh", "read a b", "all answers are empty", "都是空的"),
        ("valid.sh", "exit 0", "valid.sh accepts anything", "什么都接受"),
        (
            "check.sh",
            "echo wrong answer no >&2; exit 1",
            "rejects the solution's answer on point 1",
            "不接受",
        ),
        ("gen.sh", "echo 1 $2", "has {seed}, but the input does not depend on it", "与它无关"),
    ] {
        let right = fixture.read(file);
        fixture.write(file, format!("#!/bin/sh\n{body}\n"));
        fixture.run("datagen generate").exits(0).notes(english);
        fixture.run("datagen generate --lang zh").exits(0).notes(chinese);
        fixture.write(file, right);
    }
}

#[test]
fn a_test_that_was_added_by_hand_is_kept_as_the_error_says() {
    let fixture = sums("", "'1-2' = 'gen.sh {seed} 1'");
    fixture.run("datagen generate").exits(0);
    fixture.write("data/sum3.in", "7 7\n");
    fixture.write("data/sum3.ans", "14\n");
    fixture.edit("problem.toml", "points = [2]", "points = [2, 3]");
    fixture.edit("problem.toml", "'1-2'", "'1-3'");
    fixture
        .run("datagen generate")
        .exits(2)
        .notes("sum3.in is there")
        .notes("3 = \"hand/sum3.in\"");
    assert_eq!(fixture.read("data/sum3.in"), "7 7\n");

    fixture.write("hand/sum3.in", "7 7\n");
    fixture.edit("problem.toml", "'1-3'", "3 = \"hand/sum3.in\"\n'1-2'");
    fixture.run("datagen generate").exits(0);
    assert_eq!(fixture.read("data/sum3.in"), "7 7\n");
}

#[test]
fn a_corrected_answer_can_be_judged_on_and_is_never_lost() {
    let fixture = sums("", "'1-2' = 'gen.sh 1 {1..2}'");
    fixture.run("datagen generate").exits(0);
    for (number, edit) in [(1, "30\n"), (2, "31\n")] {
        fixture.write("data/sum2.ans", edit);
        let copy = format!("data/sum2.ans.edited-{number}");
        fixture.run("datagen generate").exits(0).notes(&copy);
        assert_eq!([fixture.read(&copy), fixture.read("data/sum2.ans")], [edit, "3\n"]);
    }
    assert_eq!(
        fixture.run("judge run std.sh --json").exits(0).json()["notices"][0],
        serde_json::json!(null)
    );

    fixture.write("data/sum2.ans", "32\n");
    fixture.run("judge run std.sh").exits(2).notes("on purpose").notes("SHA256SUMS");
    std::fs::remove_file(fixture.path("data/SHA256SUMS")).unwrap();
    assert_eq!(fixture.run("judge run std.sh --json").json()["score"], 50);
    fixture.run("datagen generate").exits(2).notes("sum2.ans is there");
    assert_eq!(fixture.read("data/sum2.ans"), "32\n");
}

#[test]
fn generated_line_ends_are_judged_as_a_files_would_be() {
    let fixture = sums("", "'1-2' = 'gen.sh {seed}'");
    fixture.write("gen.sh", "#!/bin/sh\nprintf '%s\\r\\n' $1\n");
    fixture.edit("problem.toml", "std.sh", "std.c");
    let counts =
        r#"int main(void) { int n = 0; while (getchar() != EOF) n++; printf("%d\n", n); }"#;
    fixture.write("std.c", format!("#include <stdio.h>\n{counts}"));
    fixture.run("datagen generate").exits(0);
    let input = fixture.read("data/sum1.in");
    assert!(input.ends_with("\r\n"));
    assert_eq!(fixture.read("data/sum1.ans"), format!("{}\n", input.len() - 1));
    fixture.run("judge run std.c").exits(0);
    fixture.run("judge init . --out copy").exits(0);
    fixture.run("judge run std.c --problem copy").exits(0);
}

#[test]
fn the_solution_may_include_a_header_and_need_a_newer_standard() {
    let fixture = sums("", "'1-2' = 'gen.sh 1 {1..2}'");
    fixture.edit("problem.toml", "std.sh", "std/std.cpp");
    fixture.write(
        "lib/add.h",
        "#include <optional>\nstd::optional<int> add(int a, int b) { return a + b; }",
    );
    let main = r#"int main() { int a, b; scanf("%d %d", &a, &b); printf("%d\n", *add(a, b)); }"#;
    fixture.write("std/std.cpp", format!("#include <cstdio>\n#include \"../lib/add.h\"\n{main}"));
    fixture.run("datagen generate").exits(0);
    assert_eq!(fixture.read("data/sum2.ans"), "3\n");
    fixture.write("std/std.cpp", "oops");
    fixture.run("datagen generate").exits(2).notes("std.cpp:1:");
}

#[test]
fn one_run_may_write_all_the_tests_of_its_line() {
    let fixture = sums("", "'1-11' = 'gen.sh {seed}'\n[samples]\n1 = { like_point = 10 }");
    fixture.edit("problem.toml", "points = [2]", "points = '2-11'");
    let each = "for i in 1 2 3 4 5 6 7 8 9 10 11; do echo $i $1 > t$i.in; echo 0 > t$i.out; done";
    fixture.write("gen.sh", format!("#!/bin/sh\n{each}\necho done\n"));
    fixture.run("datagen generate").exits(0);
    let seed = fixture.read("data/sum1.in")[2..].to_owned();
    for id in [2, 10, 11] {
        assert_eq!(fixture.read(&format!("data/sum{id}.in")), format!("{id} {seed}"));
    }
    let sample = fixture.read("data/samples/sum1.in");
    assert!(sample.starts_with("10 ") && !sample.ends_with(&seed), "{sample}");
    fixture.edit("gen.sh", " 11;", ";");
    fixture.run("datagen generate").exits(2).notes("wrote 10 inputs").notes("is for 11 points");
}

/// Runs `datagen generate` as if the fixture's `env` had been activated.
fn generate_in_the_environment(fixture: &Fixture, options: &str) -> Transcript {
    let path = format!("{}:{}", fixture.path("env/bin").display(), std::env::var("PATH").unwrap());
    Transcript::of(fixture.command(&format!("datagen generate {options}")).env("PATH", path))
}

#[test]
#[ignore = "needs python3 with venv"]
fn other_languages_a_python_generator_sees_a_virtual_environment() {
    let fixture = sums("", "'1-2' = 'gen.py'");
    Transcript::of(fixture.tool("python3").args(["-m", "venv", "--without-pip", "env"])).exits(0);
    let library = fixture.path("env/lib").read_dir().unwrap().next().unwrap().unwrap().path();
    std::fs::write(library.join("site-packages/shapes.py"), "SIDE = 4\n").unwrap();
    fixture.write("gen.py", "import random, shapes\nprint(shapes.SIDE, random.randrange(10**9))\n");
    fixture.run("datagen generate").exits(2).notes("No module named 'shapes'").notes("gen.py");
    let transcript = generate_in_the_environment(&fixture, "");
    assert!(!transcript.exits(0).stderr.contains("not repeatable"));
    assert!(fixture.read("data/sum1.in").starts_with("4 "));
    assert_ne!(fixture.read("data/sum1.in"), fixture.read("data/sum2.in"));
}

#[test]
#[ignore = "needs python3 with venv, and PyPI"]
fn a_cyaron_script_runs_as_its_manual_writes_it() {
    let fixture = sums("", "'1-2' = 'gen.py'");
    Transcript::of(fixture.tool("python3").args(["-m", "venv", "env"])).exits(0);
    Transcript::of(fixture.tool(fixture.path("env/bin/pip")).args([
        "install",
        "-q",
        "cyaron==0.7.0",
    ]))
    .exits(0);
    fixture.write(
        "gen.py",
        "from cyaron import *\nfor i in range(1, 3):\n    test = IO(file_prefix='sum', data_id=i)\n    \
         test.input_writeln(i, randint(1, 10**9))\n    test.input_writeln(Graph.tree(5))\n    \
         test.output_gen('std.exe')\n",
    );
    generate_in_the_environment(&fixture, "").exits(0);
    let input = fixture.read("data/sum2.in");
    let second: u64 = input.split_whitespace().nth(1).unwrap().parse().unwrap();
    assert_eq!(
        (input.lines().count(), fixture.read("data/sum2.ans")),
        (5, format!("{}\n", 2 + second))
    );
    generate_in_the_environment(&fixture, "--out same").exits(0);
    generate_in_the_environment(&fixture, "--out other --seed 2").exits(0);
    assert_eq!(fixture.read("same/sum2.in"), input);
    assert_ne!(fixture.read("other/sum2.in"), input);
}

#[test]
fn a_new_problem_is_named_after_its_folder_and_needs_no_generator() {
    let fixture = Fixture::empty();
    fixture.run("datagen new apples").exits(0);
    let verified = fixture.run("judge verify --problem apples");
    verified.exits(0).prints("4 of 4 as declared").prints("the points reach every bound");
    verified.prints("fastest too-slow: over").prints("suggested time limit: 1000 ms");
    assert_eq!(verified.stderr, "");
    let inputs = (2..=10).map(|id| fixture.read(&format!("apples/data/apples{id}.in")));
    let inputs: Vec<String> = inputs.collect();
    let sizes: Vec<&str> = inputs.iter().map(|input| input.lines().next().unwrap()).collect();
    assert_eq!(sizes, [&["1000"; 3][..], &["200000"; 6]].concat());
    assert_eq!(BTreeSet::from_iter(&inputs).len(), 9);
    for target in ["hydro", "luogu", "lemon"] {
        fixture.run(&format!("judge export {target} --problem apples --out {target}.zip")).exits(0);
    }
    fixture.run("datagen new 苹果").exits(0).notes("the task is called `task`");
}

#[test]
fn the_first_generator_version_keeps_its_bytes() {
    let fixture = Fixture::empty();
    fixture.write("problem.toml", include_str!("generator-1/problem.toml"));
    fixture.write("std.sh", "#!/bin/sh\nread a b\necho $a\n");
    fixture.run("datagen generate").exits(0);
    assert_eq!(fixture.read("data/SHA256SUMS"), include_str!("generator-1/SHA256SUMS"));
    fixture.edit("problem.toml", "generator_version = 1", "generator_version = 2");
    fixture.run("datagen generate").exits(2).notes("needs a later release");
}

#[test]
fn a_point_meets_all_its_subtasks_and_the_setters_validator() {
    let keys = "input_format = 'a: 1..100, b: 1..100'\n\
        validator = { source = 'valid.sh', protocol = 'testlib' }";
    let fixture = sums(keys, "");
    fixture.edit("problem.toml", "points = [1]", "points = [1]\nconstraints.a.max = 5");
    fixture.edit("problem.toml", "points = [2]", "points = [1, 2]\nconstraints.b.max = 7");
    fixture.write("valid.sh", "#!/bin/sh\nread a b && [ \"$a\" -lt 100 ]\n");
    fixture.run("datagen generate").exits(0);
    assert_eq!(fixture.read("data/sum1.in"), "5 7\n");
    assert!(!fixture.read("data/sum2.in").starts_with("100"));
    fixture.write("valid.sh", "#!/bin/sh\necho never >&2; exit 1\n");
    fixture.run("datagen generate").exits(2).notes("point 1, from `input_format`").notes("never");
}

#[test]
fn a_whole_contest_is_generated_at_once() {
    let fixture = sums("", "'1-2' = 'gen.sh {seed} 1'");
    for task in ["one", "two"] {
        fixture.write(
            &format!("exam/{task}/problem.toml"),
            fixture.read("problem.toml").replace("sum", task),
        );
        for name in ["gen.sh", "std.sh"] {
            fixture.write(&format!("exam/{task}/{name}"), fixture.read(name));
        }
    }
    fixture.write("exam/bought/1.in", "");
    fixture.write("exam/contest.toml", "format = 1\ntasks = ['one', 'bought', 'two']\n");
    fixture.run("datagen generate --problem exam").exits(0).notes("bought keeps its data");
    for task in ["one", "two"] {
        fixture.run(&format!("datagen check --problem exam/{task}")).exits(0);
    }
}
