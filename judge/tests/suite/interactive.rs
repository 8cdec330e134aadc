//! A program and an interactor over pipes.

use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::Value;

use crate::fixture::{Fixture, Transcript, assert_verdict, program};

const KEY: &str = "interactor = { source = 'talk.cpp', protocol = 'testlib' }";
const ASK: &str = r#"printf("%lld %lld\n", a, b); fflush(stdout);"#;
const JUDGE: &str = r#"long long sum; if (scanf("%lld", &sum) != 1) return fputs("wrong output format no sum", stderr), 2;
    if (sum != a + b) return fputs("wrong answer another sum", stderr), 1;"#;
const REPLY: &str = r#"printf("%lld\n", a + b); fflush(stdout);"#;

/// It has read `a` and `b` from the input file when `body` starts.
fn interactor(body: &str) -> String {
    format!(
        "#include <cstdio>\n#include <cstdlib>\n#include <unistd.h>\nint main(int, char **args) {{\n\
         long long a, b; fscanf(fopen(args[1], \"r\"), \"%lld%lld\", &a, &b);\n{body}\nfputs(\"ok\", stderr); }}"
    )
}

fn talking(body: &str) -> Fixture {
    let fixture = Fixture::new().with_keys(KEY);
    fixture.write("talk.cpp", interactor(body));
    fixture
}

fn asking_for_a_sum() -> Fixture {
    talking(&format!("{ASK}{JUDGE}"))
}

fn verdicts(report: &Value) -> Vec<&str> {
    report["points"]
        .as_array()
        .unwrap()
        .iter()
        .map(|point| point["verdict"].as_str().unwrap())
        .collect()
}

#[test]
fn a_talk_is_judged_without_answer_files_and_under_any_io() {
    let fixture = asking_for_a_sum();
    (1..=4).for_each(|id| std::fs::remove_file(fixture.path(format!("data/sum{id}.ans"))).unwrap());
    fixture.write("a.cpp", program("", REPLY));
    fixture.judge("run a.cpp").exits(0);
    fixture.judge("run a.cpp --io file").exits(0).notes("--io does not apply");
    assert_verdict(&fixture.point(&program("", "puts(\"0\");"), ""), "WA", "another sum");
    assert_verdict(&fixture.point(&program("", ""), ""), "WA", "no sum");
}

/// For each order of ending: what the interactor does, what the program does, and the verdict.
const ORDERS: [(&str, &str, &str); 8] = [
    ("JUDGE", "REPLY", "AC"),
    ("JUDGE", "puts(\"0\"); fflush(stdout); abort();", "WA"),
    ("JUDGE", "puts(\"0\"); fflush(stdout); for (;;) puts(\"more\");", "WA"),
    ("JUDGE", "puts(\"0\"); fflush(stdout); if (scanf(\"%lld\", &a) != 1) abort();", "WA"),
    ("JUDGE", "abort();", "RE"),
    ("JUDGE", "REPLY abort();", "RE"),
    ("JUDGE", "REPLY while (scanf(\"%lld\", &a) == 1) {} puts(\"bye\");", "AC"),
    (
        "for (int i = 0; i < 300000; i++) puts(\"padding\"); fflush(stdout); JUDGE",
        "return 3;",
        "RE",
    ),
];

fn assert_one_verdict_for_each_order(rounds: usize) {
    let cases = |side: fn(&(&'static str, &'static str, &str)) -> &'static str| -> String {
        let each = ORDERS
            .iter()
            .enumerate()
            .map(|(at, case)| format!("if (a == {at}) {{ {} }}\n", side(case)));
        each.collect::<String>().replace("JUDGE", JUDGE).replace("REPLY", REPLY)
    };
    let fixture = talking(&format!("{ASK}{}", cases(|case| case.0)));
    let count = rounds * ORDERS.len();
    fixture.edit("problem.toml", "[3, 4]", &format!("{:?}", (3..=count).collect::<Vec<_>>()));
    for at in 0..count {
        fixture
            .write(format!("data/sum{}.in", at + 1), format!("{} {}", at % ORDERS.len(), at + 1));
    }
    fixture.write("a.cpp", program("", &cases(|case| case.1)));
    let report = fixture.judge("run a.cpp --json").json();
    assert_eq!(verdicts(&report).len(), count);
    for (verdict, order) in verdicts(&report).into_iter().zip(ORDERS.iter().cycle()) {
        assert_eq!(verdict, order.2, "{order:?}");
    }
}

#[test]
fn each_order_of_ending_has_one_verdict() {
    assert_one_verdict_for_each_order(25);
}

#[test]
#[ignore = "keeps every core busy for two minutes"]
fn each_order_of_ending_has_one_verdict_hundreds_of_times_and_under_load() {
    assert_one_verdict_for_each_order(300);
    let is_over = AtomicBool::new(false);
    std::thread::scope(|scope| {
        for _ in 0..2 * std::thread::available_parallelism().unwrap().get() {
            scope.spawn(|| {
                while !is_over.load(Ordering::Relaxed) {
                    std::hint::spin_loop()
                }
            });
        }
        let result = scope.spawn(|| assert_one_verdict_for_each_order(200)).join();
        is_over.store(true, Ordering::Relaxed);
        result.unwrap();
    });
}

#[test]
fn the_interactors_own_fault_is_not_judged() {
    for (fault, words) in [
        ("abort();", "SIGABRT"),
        ("return fputs(\"FAIL bad test\", stderr), 3;", "bad test"),
        ("for (volatile int i = 0;;) i = 1;", "time limit"),
    ] {
        let fixture = talking(&format!("{ASK}{fault}"));
        fixture.edit("problem.toml", "'testlib'", "'testlib', time_ms = 500");
        fixture.write("a.cpp", program("", &format!("{REPLY} scanf(\"%lld\", &a);")));
        fixture.judge("run a.cpp --points 1").exits(2).notes("interactor failed").notes(words);
    }
}

#[test]
fn only_the_programs_own_time_and_memory_count() {
    let work = "static volatile char heap[200 << 20]; for (long i = 0; i < 200 << 20; i += 512) heap[i] = 1; while (clock() < 2500000) {}";
    let fixture = Fixture::with_time_limit(600).with_keys(KEY);
    fixture.edit("problem.toml", "memory_mib = 500", "memory_mib = 64");
    fixture.write(
        "talk.cpp",
        format!("#include <ctime>\n{}", interactor(&format!("{work}{ASK}{JUDGE}"))),
    );
    let point = fixture.point(&program("", REPLY), "");
    assert_verdict(&point, "AC", "");
    assert!(point["cpu_ms"].as_u64() < Some(300) && point["memory_kib"].as_u64() < Some(30_000));
    assert_verdict(&fixture.point(&program("", "for (volatile int i;;) i = 1;"), ""), "TLE", "");
}

#[test]
fn endless_output_is_bounded() {
    let fixture = Fixture::with_time_limit(300).with_keys(KEY);
    for listening in ["while (getchar() >= 0) {}", "for (;;) puts(\"1\");", ""] {
        fixture.write("talk.cpp", interactor(&format!("{ASK}{listening}")));
        assert_verdict(&fixture.point(&program("", "for (;;) puts(\"1\");"), ""), "TLE", "");
    }
}

#[test]
fn the_program_reaches_no_secret_and_no_interactor() {
    let fixture = asking_for_a_sum();
    let named = ["data/sum1.in", "data/sum1.ans", "talk.cpp"]
        .map(|name| format!("{:?}", fixture.path(name)));
    let prying = format!(
        r#"for (const char *name : {{ {}, "sum.in", "input", "answer" }}) if (fopen(name, "r")) return 1;
        glob_t found;
        for (const char *pattern : {{ "../*/input", "../../*/input", "/proc/*/cwd/input", "/proc/*/cwd/answer" }})
            if (glob(pattern, 0, 0, &found) == 0 && fopen(found.gl_pathv[0], "r")) return 2;
        for (int id = getpid() - 50; id < getpid() + 50; id++) {{
            char name[64], words[256] = {{}};
            sprintf(name, "/proc/%d/cmdline", id);
            FILE *file = fopen(name, "r");
            if (file && memmem(words, fread(words, 1, 256, file), "input\0output", 12)) return 3;
        }}
        {REPLY}"#,
        named.join(", ")
    );
    let source = program("#include <glob.h>\n#include <initializer_list>", &prying);
    for io in ["auto", "stdio", "file"] {
        assert_verdict(&fixture.point(&source, &format!("--io {io}")), "AC", "");
    }
}

#[test]
fn a_checker_reads_what_the_interactor_wrote() {
    let fixture = with_checker();
    assert_verdict(&fixture.point(&program("", REPLY), ""), "AC", "");
    assert_verdict(&fixture.point(&program("", "puts(\"0\");"), ""), "WA", "");
}

/// The interactor accepts any number, and leaves the verdict to the checker.
fn with_checker() -> Fixture {
    let passing_on = r#"scanf("%lld", &a); fprintf(fopen(args[2], "w"), "%lld", a);"#;
    let fixture = talking(&format!("{ASK}{passing_on}"))
        .with_keys("checker = { source = 'check.cpp', protocol = 'testlib' }");
    fixture.write("check.cpp", interactor(&format!("freopen(args[2], \"r\", stdin); {JUDGE}")));
    fixture
}

#[test]
fn a_missing_flush_ends_the_run_soon_and_is_proven() {
    let fixture = talking(&format!("{ASK}{JUDGE} puts(\"777\");"));
    let waiting = r#"printf("%lld\n", a + b); scanf("%lld", &a);"#;
    let point = fixture.point(&program("", waiting), "");
    assert_verdict(&point, "TLE", "wait");
    assert!(point["wall_ms"].as_u64() < Some(5000), "{point}");
    fixture.judge("run a.cpp --points 2 --explain").exits(1).prints("flush").prints("20 22");
    fixture.write("class/ann/sum.cpp", fixture.read("a.cpp"));
    for (flag, is_shown) in [("", true), ("--hide-data", false)] {
        fixture.judge(&format!("contest class --explain --out results{flag} {flag}"));
        let files = fixture.files(&format!("results{flag}")).into_iter();
        let pages = files.filter(|file| file.extension().is_some_and(|end| end == "html"));
        let text: String = pages.map(|page| std::fs::read_to_string(page).unwrap()).collect();
        assert_eq!((text.contains("flush"), text.contains("1 2")), (true, is_shown), "{flag}");
    }

    fixture.write("a.cpp", program("", r#"scanf("%lld", &a);"#));
    let report = fixture.judge("run a.cpp --points 2 --explain --json").stdout;
    assert!(report.contains("\"transcript\"") && !report.contains("\"flush\""), "{report}");
}

#[test]
fn a_program_that_sleeps_is_not_taken_for_one_that_waits() {
    let source = program("", &format!("sleep(1); {REPLY}"));
    assert_verdict(&asking_for_a_sum().point(&source, ""), "AC", "");
}

#[test]
#[ignore = "needs Python and Free Pascal"]
fn other_languages_talk_and_have_their_missing_flush_proven() {
    let fixture = talking(&format!("{ASK}{JUDGE} puts(\"0\");"));
    for (name, source, flush) in [
        (
            "a.py",
            "import sys\nprint(sum(map(int, sys.stdin.readline().split())))\nFLUSH\nsys.stdin.readline()",
            "sys.stdout.flush()",
        ),
        (
            "a.pas",
            "var a, b: int64;\nbegin readln(a, b); writeln(a + b); FLUSH readln(a) end.",
            "flush(output);",
        ),
    ] {
        fixture.write(name, source.replace("FLUSH", flush));
        fixture.judge(&format!("run {name}")).exits(0);
        fixture.write(name, source.replace("FLUSH", ""));
        fixture.judge(&format!("run {name} --points 1 --explain --json")).prints("\"flush\"");
    }
}

#[test]
fn contests_and_verify_take_an_interactor_that_lies_in_bare_data() {
    let fixture = Fixture::without_a_problem_file();
    let plain = interactor(&format!("registerInteraction();\n{ASK}{JUDGE}"));
    fixture.write("data/interactor.cpp", format!("#include \"testlib.h\"\n{plain}"));
    fixture.write("data/testlib.h", "void registerInteraction() {}");
    fixture.write("class/ann/sum.cpp", program("", REPLY));
    fixture.write("class/bob/sum.cpp", program("", "abort();"));
    let contest = fixture.judge("contest class --problem data --out results");
    contest.notes("interactor.cpp").prints("100");
    fixture.write("data/interactor.cpp", plain.replace("registerInteraction();", ""));
    fixture.judge("run class/ann/sum.cpp --problem data").exits(0).notes("interactive");

    let fixture = asking_for_a_sum();
    fixture.write("submissions/accepted/a.cpp", format!("// expect: *=AC\n{}", program("", REPLY)));
    fixture
        .write("submissions/wrong/b.cpp", format!("// expect: *=RE\n{}", program("", "abort();")));
    fixture.judge("verify").exits(0);
}

#[test]
fn hydro_gets_the_interactor_and_other_targets_refuse_it() {
    let fixture = asking_for_a_sum();
    for target in ["luogu", "dmoj", "lemon"] {
        fixture.judge(&format!("export {target} --out a.zip")).exits(2).notes("sum is interactive");
    }
    fixture.judge("export hydro --out a.zip").exits(0);
    fixture.write("sum.cpp", program("", &format!("if (a == 1) b++; {REPLY}")));
    let report = fixture.judge("run sum.cpp --problem a.zip --json").json();
    assert_eq!(verdicts(&report), ["WA", "AC", "AC", "AC"]);
    with_checker().judge("export hydro --out a.zip").exits(1).notes("runs no checker");
}

#[test]
#[ignore = "needs verifyproblem"]
fn kattis_gives_a_talk_our_verdicts() {
    for fixture in [asking_for_a_sum(), with_checker()] {
        for (name, expected, body) in
            [("right", "AC", REPLY), ("wrong", "WA", "puts(\"0\");"), ("crash", "RE", "abort();")]
        {
            let source = format!("// expect: *={expected}\n{}", program("", body));
            let folder = if name == "right" { "accepted" } else { "wrong" };
            fixture.write(format!("submissions/{folder}/{name}.cpp"), source);
        }
        fixture.judge("export kattis --out sum").exits(0);
        let mut verify = fixture.tool("verifyproblem");
        Transcript::of(verify.env_remove("TMPDIR").args(["sum", "-p", "submissions"]))
            .prints("right.cpp (C++) OK: AC (100)")
            .prints("wrong.cpp (C++) OK: WA")
            .prints("crash.cpp (C++) OK: RTE")
            .prints("0 errors");
    }
}

#[test]
fn a_select_or_poll_with_a_timeout_is_no_deadlock() {
    let headers = "#include <poll.h>\n#include <sys/select.h>\n#include <unistd.h>";
    let asking =
        "printf(\"1 2\\n\"), fflush(stdout); int sum = 0; scanf(\"%d\", &sum); return sum != 3;";
    let fixture =
        Fixture::new().with_keys("interactor = { source = 'ask.cpp', protocol = 'testlib' }");
    fixture.write("ask.cpp", format!("#include <cstdio>\nint main() {{ {asking} }}"));
    for (pause, verdict) in [
        ("timeval time = {0, 600000}; select(0, 0, 0, 0, &time);", "AC"),
        ("pollfd input = {0, POLLIN, 0}; poll(&input, 1, 600);", "AC"),
        // The control: without a timeout, it does wait for the interactor.
        ("pollfd input = {0, POLLIN, 0}; poll(&input, 1, -1);", "TLE"),
    ] {
        let source = program(headers, &format!("{pause} printf(\"%lld\\n\", a + b);"));
        assert_eq!(fixture.point(&source, "")["verdict"], verdict, "{pause}");
    }
}
