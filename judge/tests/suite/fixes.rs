//! Causes that a pupil can act on: each names what is wrong, and ends with what to change.

use crate::fixture::{Fixture, Transcript};

fn explained(fixture: &Fixture, source: &str) -> Transcript {
    fixture.write("a.cpp", source);
    let transcript = fixture.judge("run a.cpp --explain --explain-seconds 600");
    transcript.exits(1);
    transcript
}

/// One point, whose answer is the sum of its input.
fn summing(input: &str, keys: &str) -> Fixture {
    let fixture = Fixture::new();
    let limits =
        "limits = { time_ms = 500, memory_mib = 256 }\nsubtask = [{ points = [1], marks = 100 }]";
    fixture.write("problem.toml", format!("format = 1\nname = 'sum'\n{limits}\n{keys}"));
    fixture.write("data/sum1.in", input);
    let sum: i64 = input.split_whitespace().map(|word| word.parse::<i64>().unwrap()).sum();
    fixture.write("data/sum1.ans", format!("{sum}\n"));
    fixture
}

#[test]
fn a_wrong_conversion_is_named_with_its_line() {
    let fixture = summing("3000000000 4\n", "");
    let source = "#include <cstdio>\nint main() { long long a, b;\nscanf(\"%lld%lld\", &a, &b);\nprintf(\"%s%d\\n\", \"\", a + b); }";
    explained(&fixture, source)
        .prints("a.cpp:4: a long long is printed or read with %d")
        .prints("write `%lld`");
    let narrow = "#include <cstdio>\nint main() { int a, b; scanf(\"%d%d\", &a, &b); printf(\"%d\\n\", a + b); }";
    explained(&summing("2000000000 2000000000\n", ""), narrow).prints("use `long long`");
}

#[test]
#[ignore = "needs GCC 12 or later"]
fn an_uninitialised_variable_is_proven_by_an_experiment() {
    let source = "#include <iostream>\nint main() { long long count[512], x, sum = 0;
        while (std::cin >> x) count[x % 512] += x;\nfor (long long c : count) sum += c; std::cout << sum << std::endl; }";
    explained(&summing("1 2\n", ""), source)
        .prints("an uninitialised variable is read")
        .prints("a first value");
    let set = source.replace("count[512],", "count[512] = {1},");
    assert!(
        !explained(&summing("1 2\n", ""), &set)
            .stdout
            .contains("an uninitialised variable is read")
    );
}

#[test]
fn a_timeouts_tiny_input_is_shown() {
    let endless = "int main() { for (volatile int n = 0;; n = 1); }";
    explained(&summing("5 1\n", ""), endless).prints("endless loop").prints("input\n      5 1\n");
}

#[test]
fn the_hack_command_asks_only_for_what_the_problem_lacks() {
    let (large, wrong) = ("1 ".repeat(500), "#include <cstdio>\nint main() { puts(\"0\"); }");
    for (keys, command) in [
        ("", "run `datagen hack a.cpp --against brute.cpp --format '"),
        ("solution = 'std.cpp'", "run `datagen hack a.cpp --format '"),
        ("solution = 'std.cpp'\ninput_format = 'a[500]: 1..9'", "run `datagen hack a.cpp`"),
    ] {
        explained(&summing(&large, keys), wrong).prints(command);
    }
}

#[test]
fn a_flush_is_not_blamed_once_an_experiment_has_ruled_it_out() {
    let fixture = summing("1\n", "interactor = { source = 'talk.cpp', protocol = 'testlib' }");
    let talk = "int x; if (scanf(\"%d\", &x) != 1) return 1; puts(\"7\"), fflush(stdout); return scanf(\"%d\", &x) != 1;";
    fixture.write("talk.cpp", format!("#include <cstdio>\nint main() {{ {talk} }}"));
    for (query, reading, blocker) in [
        (
            "1\\n",
            "char all[999]; fread(all, 1, 999, stdin);",
            "a.cpp:3: both sides wait, and flushing does not help: fread",
        ),
        (
            "1\\n",
            "scanf(\"%d\\n\", &x);",
            "a.cpp:3: both sides wait, and flushing does not help: a blank",
        ),
        ("1", "scanf(\"%d\", &x);", "has no line end"),
        ("1\\n", "scanf(\"%d%d\", &x, &x);", "reads more than the other sends"),
    ] {
        let source = format!(
            "#include <cstdio>\nint main() {{ int x; printf(\"{query}\"), fflush(stdout);\n{reading} puts(\"2\"); }}"
        );
        let transcript = explained(&fixture, &source);
        assert!(!transcript.prints(blocker).stdout.contains("missing"), "{}", transcript.stdout);
    }
    fixture.judge("run a.cpp").prints("is a flush missing?");
}
