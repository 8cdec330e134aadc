//! Making any problem's data from its setter's programs.

use crate::fixture::Fixture;

const SUM: &str = "#!/bin/sh\nread a b\necho $((a + b))\n";

/// Two points, with shell scripts for programs.
pub fn sums(keys: &str, inputs: &str) -> Fixture {
    let fixture = Fixture::empty();
    fixture.write(
        "problem.toml",
        format!(
            "format = 1\nname = 'sum'\nsolution = 'std.sh'\n{keys}\n[limits]\ntime_ms = 1000\nmemory_mib = 64\n\
             [[subtask]]\nname = 'small'\npoints = [1]\nmarks = 50\n[[subtask]]\npoints = [2]\nmarks = 50\n[inputs]\n{inputs}\n"
        ),
    );
    fixture.write("std.sh", SUM);
    fixture.write("gen.sh", "#!/bin/sh\necho \"$1\" \"$2\"\n");
    fixture
}

#[test]
fn a_released_plan_verifies_exports_and_is_the_same_for_a_seed() {
    let fixture = Fixture::of_released_plan();
    let verified = fixture.run("judge verify");
    verified.exits(0).prints("3 of 3 as declared").prints("the validator accepts all 10 inputs");
    assert_eq!(verified.stderr, "");
    for target in ["hydro", "luogu", "lemon", "kattis", "dmoj"] {
        fixture.run(&format!("judge export {target} --out out/{target}.zip")).exits(0);
    }
    fixture.run("datagen check --jobs 1").exits(0).prints("all 23 files");
    // Released problem files must keep their bytes.
    assert_eq!(fixture.read("data/SHA256SUMS"), fixture.read("SHA256SUMS.released"));
    fixture.run("datagen check --seed 2").exits(1).prints("segment2.in differs");
    fixture.run("datagen new .").exits(2).notes("already exists");

    fixture.run("datagen validate data/segment4.in").exits(0).prints("fits subtasks 1-4, 5-10");
    fixture.run("datagen validate data/segment5.in").exits(0).prints("fits subtasks 5-10");
    fixture.run("datagen validate data/segment5.in --point 4").exits(1).prints("n = 2000, but");
    fixture.run("datagen hack submissions/wrong/sums_in_int.cpp --seconds 200 --out a.in").exits(1);
    assert!(fixture.read("a.in").split_whitespace().count() <= 5, "{}", fixture.read("a.in"));

    fixture.edit("problem.toml", "n.max = 1000", "n.max = 999");
    fixture.run("judge verify").exits(1).prints("point 4 is invalid").prints("n = 1000");
    assert!(fixture.run("judge verify --json").json()["invalid_points"]["4"].is_string());
    fixture.write("validator.cpp", "(");
    fixture.run("judge verify").notes("the inputs are not validated").notes("does not compile");
}

#[test]
fn a_failure_names_the_point_the_command_and_the_words_and_replaces_nothing() {
    let fixture = sums(
        "validator = { source = 'valid.sh', protocol = 'testlib' }",
        "'1-2' = 'gen.sh 3 {5..50}'",
    );
    fixture.write("valid.sh", "#!/bin/sh\n");
    fixture.run("datagen generate").exits(0);
    let before = fixture.read("data/SHA256SUMS");
    for (file, body, said) in [
        (
            "gen.sh",
            "[ $2 = 5 ] && echo 1 2 || { echo oops >&2; exit 7; }",
            "generator failed: it ended with exit code 7, and said: oops",
        ),
        ("gen.sh", "[ $2 = 50 ] || echo 1 2", "it printed nothing"),
        ("gen.sh", "echo 1 2 > 1.in; [ $2 = 5 ] || echo 1 2 > 2.in", "it wrote 1.in, 2.in"),
        ("valid.sh", "read a b; [ $b = 5 ] || { echo oops; exit 3; }", "valid.sh rejects it: oops"),
        ("std.sh", "read a b; [ $b = 5 ] || { echo oops >&2; exit 1; }", "std.sh fails on it: RE"),
    ] {
        let right = fixture.read(file);
        fixture.write(file, format!("#!/bin/sh\n{body}\n"));
        fixture.run("datagen generate").exits(2).notes("point 2, from `gen.sh 3 50`").notes(said);
        fixture.run("datagen generate --lang zh").exits(2).notes("测试点 2（`gen.sh 3 50`）");
        assert_eq!(fixture.read("data/SHA256SUMS"), before);
        fixture.write(file, right);
    }
    fixture.write("valid.sh", "#!/bin/sh\n[ \"$4\" != small ]\n");
    fixture.run("datagen generate").exits(2).notes("point 1").notes("in subtask small");
    fixture.edit("problem.toml", "{ source = 'valid.sh', protocol = 'testlib' }", "'valid.sh'");
    fixture.run("datagen generate").exits(2).notes("protocol = \"testlib\"");
    fixture.write("valid.sh", "#!/bin/sh\nexit 42\n");
    fixture.run("datagen generate").exits(0);
}

#[test]
fn a_fault_in_the_inputs_table_is_named_with_its_line() {
    for (inputs, said) in [
        ("1 = 'gen.sh 1 2'", "point 2 has no line"),
        ("'1-2' = 'gen.sh 1 2'\n2 = 'gen.sh 3 4'", "line 17: point 2 has two lines"),
        ("'1-3' = 'gen.sh 1 2'", "line 16"),
        ("'1-2' = 'gen.cpp 1'", "gen.cpp is missing"),
        ("'1-2' = 'gen.sh {n}'", "line 16: {n} is neither"),
        ("'1-2' = 'gen.sh 1 2 > $'", "no shell"),
        ("'1-2' = 7", "line 16"),
    ] {
        sums("", inputs).run("datagen generate").exits(2).notes("problem.toml").notes(said);
    }
    let fixture = sums("", "'1-2' = 'gen.sh 1 2'");
    fixture.edit("problem.toml", "solution = 'std.sh'", "");
    fixture.run("datagen generate").exits(2).notes("needs a `solution`");
    fixture.edit("problem.toml", "[inputs]\n'1-2' = 'gen.sh 1 2'", "");
    fixture.run("datagen generate").exits(2).notes("datagen new");
}

#[test]
fn files_as_people_save_them_and_words_with_spaces_make_inputs() {
    let fixture = sums(
        "",
        "1 = '手 工\\a.in'\n2 = ['gen.sh', '1  ', '{7..9}']\n[samples]\n1 = { like_point = 1 }",
    );
    fixture.write("手 工/a.in", "\u{feff}1 2\r\n");
    fixture.write("std.sh", "#!/bin/sh\nread a b < x.in\necho $((a + b)) > x.out\n");
    fixture.run("datagen generate").exits(0).notes("not validated");
    let files = ["sum1.in", "sum2.in", "sum2.ans", "samples/sum1.ans"]
        .map(|name| fixture.read(&format!("data/{name}")));
    assert_eq!(files, ["1 2\n", "1   9\n", "10\n", "3\n"]);
    fixture.write("sum.sh", SUM);
    assert_eq!(
        fixture.run("judge run sum.sh --json").exits(0).json()["notices"],
        serde_json::json!([])
    );
}

#[test]
fn the_setter_is_told_of_a_clock_of_equal_inputs_and_of_a_slow_solution() {
    let fixture = sums("", "'1-2' = 'gen.sh {seed} 1'");
    let clean = fixture.run("datagen generate");
    assert_eq!(clean.exits(0).stderr.lines().count(), 1, "{}", clean.stderr);
    fixture.write("gen.sh", "#!/bin/sh\necho $(date +%s) 1\n");
    fixture.run("datagen generate").exits(0).notes("gen.sh is not repeatable");
    assert_ne!(fixture.read("data/sum1.in"), fixture.read("data/sum2.in"));
    fixture.write("gen.sh", "#!/bin/sh\necho 1 1\n");
    fixture.run("datagen generate").exits(0).notes("points 1, 2 have the same input");

    fixture.edit("problem.toml", "std.sh", "std.c");
    fixture.edit("problem.toml", "marks = 50", "marks = 50\nlimits.time_ms = 20");
    fixture.write(
        "std.c",
        "#include <time.h>\nint main(void) { while (clock() < CLOCKS_PER_SEC / 10) {} }",
    );
    let transcript = fixture.run("datagen generate");
    transcript
        .exits(0)
        .notes("on point 1, the solution takes")
        .notes("over the time limit of 20 ms");
    assert!(!transcript.stderr.contains("on point 2"));
}

#[test]
fn the_setters_programs_are_confined() {
    let fixture = sums("validator = 'valid.sh'", "'1-2' = 'gen.sh 1 2'");
    let escape = format!("#!/bin/sh\ntouch {:?}\necho 1\n", fixture.path("escaped"));
    ["gen.sh", "std.sh"].iter().for_each(|name| fixture.write(name, &escape));
    fixture.write("valid.sh", escape + "exit 42\n");
    fixture.run("datagen generate").exits(0);
    assert!(!fixture.path("escaped").exists());
}

#[test]
fn hack_tries_the_points_under_any_names_or_says_why_not() {
    let fixture = sums("stress = 'gen.sh 1 {1..3}'", "'1-2' = 'gen.sh 1 2'");
    fixture.write("mine.sh", "#!/bin/sh\nread a b\necho $((a + b % 100))\n");
    let hack = || fixture.run("datagen hack mine.sh --seconds 1 --out found.in");
    hack().exits(0).notes("the problem's points are not tried");

    let written = fixture.read("problem.toml");
    fixture.write("problem.toml", written.split("[inputs]").next().unwrap());
    for (name, text) in [("1.in", "1 2"), ("1.out", "3"), ("2.in", "1 777"), ("2.out", "778")] {
        fixture.write(&format!("data/{name}"), text);
    }
    hack().exits(1).notes("point 2 failed").prints("1 777");
}

#[test]
fn an_interactive_task_gets_inputs_alone_and_is_not_hacked() {
    let fixture = sums(
        "interactor = { source = 'std.sh', protocol = 'testlib' }",
        "'1-2' = 'gen.sh {seed} 1'",
    );
    fixture.run("datagen generate").exits(0);
    assert!(fixture.path("data/sum2.in").exists() && !fixture.path("data/sum2.ans").exists());
    fixture.run("datagen hack std.sh").exits(2).notes("sum is an interactive task");
}
