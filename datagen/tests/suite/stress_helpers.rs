//! Helpers that would give `datagen hack` a false result: generators from Windows, a silent brute force,
//! and inputs that resist shrinking.

use crate::fixture::{Fixture, Transcript};
use crate::formats::{ARRAY, summing};

fn hack(fixture: &Fixture, rest: &str) -> Transcript {
    let seconds = if rest.contains("--seconds") { "" } else { "--seconds 200" };
    fixture.run(&format!("datagen hack mine.c --against brute.c --out found.in {seconds} {rest}"))
}

fn generator(fixture: &Fixture, head: &str, body: &str) {
    fixture.write("gen.cpp", format!("#include <cstdio>\n#include <cstdlib>\n#include <ctime>\n{head}\nint main() {{ {body} }}"));
}

#[test]
fn a_generator_from_windows_runs_as_it_did_there() {
    let negative = summing("sum += x < 0");
    let seven = summing("sum += x % 10 == 7");
    for (head, body) in [
        ("", "srand(time(0)); printf(\"1\\n%d\\n\", (rand() << 15 | rand()) % 100);"),
        (
            "",
            "srand(time(0)); printf(\"1\\n%d\\n\", rand() * rand() % 100 + (RAND_MAX > 40000 ? -100 : 0));",
        ),
        (
            "#include <Windows.h>",
            "srand(GetTickCount()); Sleep(1000); printf(\"1\\n%I64d\\n\", (__int64)rand());",
        ),
        (
            "#include <sys/timeb.h>",
            "struct _timeb now; _ftime(&now); printf(\"1\\n%d\\n\", now.millitm);",
        ),
    ] {
        generator(&negative, head, body);
        hack(&negative, "--generator gen.cpp --seconds 2").exits(0).notes("written for Windows");
        generator(&seven, head, body);
        hack(&seven, "--generator gen.cpp").exits(1);
    }
}

#[test]
fn the_clock_varies_below_the_second() {
    let fixture = summing("sum += x == 7");
    generator(
        &fixture,
        "#include <sys/time.h>",
        "timeval now; gettimeofday(&now, 0); srand(now.tv_usec); printf(\"1\\n%d\\n\", rand() % 20);",
    );
    hack(&fixture, "--generator gen.cpp").exits(1).prints("\n1\n7\n");
}

#[test]
fn errors_name_the_users_own_files() {
    let fixture = summing("");
    generator(&fixture, "", "oops;");
    let said = hack(&fixture, "--generator gen.cpp");
    assert!(!said.exits(2).notes("gen.cpp:5:").stderr.contains("checker"));
    generator(&fixture, "#include <cassert>", "assert(0);");
    hack(&fixture, "--generator gen.cpp").exits(2).notes("gen.cpp:5:");
    fixture.write("brute.c", "oops");
    hack(&fixture, "--generator gen.cpp").exits(2).notes("brute.c:1:");
}

#[test]
fn a_trusted_program_that_says_nothing_or_too_much_is_named() {
    let (fixture, format) = (summing(""), format!("--format '{ARRAY}'"));
    let right = fixture.read("brute.c");
    let with = |statement: &str| right.replace("int n;", &format!("{statement}; int n = 0;"));
    fixture.write("brute.c", with("freopen(\"data/sum.in\", \"r\", stdin)"));
    hack(&fixture, &format).exits(2).notes("brute.c cannot open \"data/sum.in\"");
    fixture.write("brute.c", with("freopen(\"out/sum.out\", \"w\", stdout)"));
    hack(&fixture, &format).exits(2).notes("brute.c cannot open \"out/sum.out\"");
    fixture
        .write("brute.c", with("fopen(\"logs/debug.txt\", \"w\"), fopen(\"data/sum.in\", \"r\")"));
    hack(&fixture, &format!("{format} --seconds 1")).exits(0);
    fixture.write("brute.c", with("puts(\"n is read\")"));
    hack(&fixture, &format).exits(1).notes("only by extra lines from brute.c");
    for name in ["brute.c", "mine.c"] {
        fixture.write(name, with("return 0"));
        hack(&fixture, &format).exits(2).notes("printed nothing");
    }
}

#[test]
fn a_checker_and_a_tolerance_need_no_problem_file() {
    let fixture = summing("sum += 1");
    let format = "--format 'n: 1..1; a[n]: 1e8..1e9' --seconds 2";
    hack(&fixture, &format!("{format} --tolerance 1e-6")).exits(0);
    hack(&fixture, &format!("{format} --tolerance 1e-12")).exits(1);
    let reading = "long long got; fscanf(fopen(args[2], \"r\"), \"%lld\", &got);";
    for (verdict, code) in [("0", 0), ("got > 0", 1)] {
        fixture.write("spj.c", format!("#include <stdio.h>\nint main(int count, char **args) {{ {reading} return {verdict}; }}"));
        hack(&fixture, &format!("{format} --checker spj.c")).exits(code);
    }
}

#[test]
fn advice_on_size_is_given_only_where_it_can_work() {
    let fixture = summing("sum += i == 1");
    generator(
        &fixture,
        "",
        "srand(time(0)); puts(\"200\"); for (int i = 200; i--;) printf(\"%d \", rand() % 9 + 1);",
    );
    let said = hack(&fixture, "--generator 'gen.cpp {1..1000}' --seconds 2");
    said.exits(1).notes("does not depend on its argument").notes("atoi(argv[1])").notes("--format");
    assert!(!said.stderr.contains("more --seconds"), "{}", said.stderr);
}

#[test]
fn without_a_format_a_large_bound_is_lowered_and_a_tree_of_children_is_cut() {
    let fixture = Fixture::empty();
    let program = |name: &str, body: &str| {
        let head = "#include <stdio.h>\nint n, k, x, l, r, found, seen[999];";
        fixture.write(name, format!("{head}\nint main() {{ scanf(\"%d\", &n); {body} }}"));
    };
    let budget = "scanf(\"%d\", &k); for (int i = 0; i < n; i++) if (scanf(\"%d\", &x) != 1 || x < 1) return 1; else found += (k -= x) < 0;";
    program("valid.c", &format!("{budget} return n < 1 || scanf(\"%d\", &x) == 1;"));
    program("brute.c", "puts(\"0\");");
    program("mine.c", &format!("{budget} printf(\"%d\\n\", found > 0);"));
    fixture.write("big.in", format!("900 400000000\n{}\n", "500000 ".repeat(900).trim_end()));
    hack(&fixture, "--from big.in --validator valid.c").exits(1).prints("input:\n1 0\n1\n");

    let tree = "for (int i = 1; i <= n; i++) { if (scanf(\"%d%d%d\", &x, &l, &r) != 3 || l > n || r > n || l && l <= i || r && r <= i) return 1;
        seen[l]++, seen[r]++, found += !l && r; }";
    program(
        "valid.c",
        &format!(
            "{tree} for (int i = 2; i <= n; i++) if (seen[i] != 1) return 1; return scanf(\"%d\", &x) == 1;"
        ),
    );
    program("mine.c", &format!("{tree} printf(\"%d\\n\", found > 0);"));
    let child = |vertex: u32| if vertex <= 100 { vertex } else { 0 };
    let rows: String = (1..=100)
        .map(|vertex| format!("7 {} {}\n", child(2 * vertex + 1), child(2 * vertex)))
        .collect();
    fixture.write("big.in", format!("100\n{rows}"));
    hack(&fixture, "--from big.in --validator valid.c")
        .exits(1)
        .prints("input:\n2\n0 0 2\n0 0 0\n");
}
