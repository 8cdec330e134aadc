//! `datagen hack --format`, and `input_format` as a validator.

use crate::fixture::{Fixture, Transcript};
use crate::planted;

pub const ARRAY: &str = "n: 1..1000; a[n]: 1..1e9";

/// `brute.c` adds up an array, and `mine.c` does the same under `bug`, which may use `x`, `i` and `sum`.
pub fn summing(bug: &str) -> Fixture {
    let fixture = Fixture::empty();
    for (name, bug) in [("brute.c", ""), ("mine.c", bug)] {
        let body =
            format!("for (int i = 0; i < n; i++) {{ scanf(\"%lld\", &x); sum += x; {bug}; }}");
        let reading = "int n; long long x, sum = 0; scanf(\"%d\", &n);";
        fixture.write(
            name,
            format!(
                "#include <stdio.h>\nint main() {{ {reading} {body} printf(\"%lld\\n\", sum); }}"
            ),
        );
    }
    fixture
}

fn hack(fixture: &Fixture, format: &str, rest: &str) -> Transcript {
    let seconds = if rest.contains("--seconds") { "" } else { "--seconds 200" };
    fixture.run(&format!(
        "datagen hack mine.c --against brute.c --out found.in --format '{format}' {seconds} {rest}"
    ))
}

#[test]
fn the_format_alone_gives_a_tiny_counterexample_to_each_planted_bug() {
    for (name, format) in planted::PROBLEMS {
        let fixture = Fixture::empty();
        planted::write(name, &fixture.path("")).unwrap();
        fixture
            .run(&format!("datagen {} '{format}' --seconds 300", planted::HACK_BY_FORMAT))
            .exits(1);
        let elements = planted::elements(&fixture.path("")).unwrap();
        assert!(elements <= 10, "{name}: {}", fixture.read("found.in"));
    }
}

#[test]
fn an_overflow_is_found_and_repeats_whatever_the_number_of_jobs() {
    let fixture = summing("sum = (int)sum");
    let first = hack(&fixture, ARRAY, "--jobs 1");
    first.exits(1).prints("input:\n3\n");
    assert_eq!(
        first.stdout,
        hack(&fixture, ARRAY, "--jobs 3").stdout.replace("--jobs 3", "--jobs 1")
    );
    let repeat = first.stdout.lines().last().unwrap();
    Transcript::of(fixture.tool("sh").args(["-c", repeat])).exits(1).prints("input:\n3\n");
}

#[test]
fn a_generators_input_and_a_given_one_are_shrunk_by_the_format() {
    let fixture = summing("sum += x == 77 && i > 0");
    let large = format!("500\n{}77 \r\n", "123456 ".repeat(499));
    fixture.write("big.in", &large);
    fixture.write("gen.sh", format!("#!/bin/sh\necho '{large}'\n"));
    for origin in ["--from big.in", "--generator gen.sh"] {
        hack(&fixture, ARRAY, origin).exits(1);
        assert_eq!(fixture.read("found.in"), "2\n1 77\n");
        hack(&fixture, "n: 1..100; a[n]: 1..1e9", origin)
            .exits(2)
            .notes("line 1: n is 500, but must be at most 100");
    }
}

#[test]
fn a_validator_filters_what_the_format_cannot_say() {
    let fixture = summing("sum += x > 3");
    fixture.write(
        "odd-square.sh",
        "#!/bin/sh\nread n; read x; [ $n = 1 ] && case $x in 1|9) ;; *) exit 1;; esac\n",
    );
    hack(&fixture, "n: 1..2; a[n]: 1..9", "--validator odd-square.sh")
        .exits(1)
        .prints("input:\n1\n9\n");
    fixture.write("odd-square.sh", "#!/bin/sh\necho never >&2; exit 1\n");
    hack(&fixture, ARRAY, "--validator odd-square.sh --seconds 3")
        .exits(2)
        .notes("rejected")
        .notes("never");
}

#[test]
fn a_wrong_format_is_refused_before_the_search() {
    let fixture = summing("");
    hack(&fixture, "n: 1..9; a[m]: 1..9", "")
        .exits(2)
        .notes("a[m]: 1..9\n               ^\nfor example");
    hack(&fixture, "n: 1..9; a[m]: 1..9", "--lang zh").exits(2).notes("m 还没有值").notes("例如");
    hack(&fixture, "n: 1..1e9; a[n]: 1..9", "").exits(2).notes("over the limit of 256 MiB");
    hack(&fixture, "n: 5..9; a[n]: distinct 1..3", "").exits(2).notes("no input that fits");
    fixture.write("sum1.in", "\u{feff}2\r\n0 5\r\n");
    fixture.write("sum1.ans", "5\n");
    hack(&fixture, ARRAY, "").exits(2).notes("sum1.in, line 2: a[1] is 0, but must be at least 1");
    hack(&fixture, "n: 1..9; a[n]: 0..9", "--seconds 1").exits(0).notes("fits 1 sample");
}

#[test]
fn a_problems_format_validates_its_data_by_subtask_and_serves_hack() {
    let fixture = summing("sum += n == 3");
    let subtasks = "[{ name = 'small', points = [1], marks = 40, constraints = { n.max = 2 } }, { points = [2], marks = 60 }]";
    let limits = "limits = { time_ms = 2000, memory_mib = 256 }";
    let keys = format!(
        "format = 1\nname = 'sum'\nsolution = 'brute.c'\ninput_format = '{ARRAY}'\n{limits}\nsubtask = {subtasks}\n"
    );
    fixture.write("problem.toml", keys);
    fixture
        .write("submissions/accepted/a.c", format!("// expect: *=AC\n{}", fixture.read("brute.c")));
    for id in [1, 2] {
        fixture.write(&format!("data/sum{id}.in"), "4\n1 1 1 1\n");
        fixture.write(&format!("data/sum{id}.ans"), "4\n");
    }
    fixture
        .run("judge verify")
        .exits(1)
        .prints("point 1 is invalid: line 1: n is 4, but must be at most 2 (in subtask small)");
    fixture.run("datagen validate data/sum1.in").exits(0).prints("fits subtasks 2");
    fixture.run("datagen hack mine.c --seconds 200").exits(1).prints("input:\n3\n1 1 1\n");
    fixture.edit("problem.toml", "n.max", "N.max");
    fixture
        .run("judge verify")
        .exits(2)
        .notes("problem.toml, line 6")
        .notes("no number or string of that name");
}
