//! Each verdict, and above all the cases that other judges get wrong.

use crate::fixture::{ANSWER, Fixture, assert_verdict, program, right, spinning_for};

/// Keeps the optimiser from removing memory that nothing reads.
const KEEP: &str = "void keep(void *p) { asm volatile(\"\" : : \"r\"(p) : \"memory\"); }\n";

fn judged(declarations: &str, body: &str) -> serde_json::Value {
    let source = program(&format!("#include <vector>\n{KEEP}{declarations}"), body);
    Fixture::new().point(&source, "")
}

fn mib(point: &serde_json::Value) -> u64 {
    point["memory_kib"].as_u64().unwrap() >> 10
}

#[test]
fn a_static_array_over_the_limit_is_mle_touched_or_not() {
    for touch in ["", "memset(big, 1, sizeof big);"] {
        let point = judged("char big[600000000];", &format!("{touch} keep(big); {ANSWER}"));
        assert_verdict(&point, "MLE", "static data");
    }
}

#[test]
fn one_allocation_over_the_limit_is_mle() {
    for allocation in [
        "std::vector<char> v(600000000, 1); keep(v.data());",
        "keep(new char[1LL << 46]);",
        "char *p = (char *)malloc(700000000); keep(p); memset(p, 1, 700000000); keep(p);",
    ] {
        assert_verdict(&judged("", &format!("{allocation} {ANSWER}")), "MLE", "limit of 500 MiB");
    }
}

#[test]
fn growing_without_end_is_mle_and_is_stopped_near_the_limit() {
    let allocate = "for (int i = 0; i < 3000; i++) keep(memset(malloc(1 << 20), 1, 1 << 20));";
    let recurse =
        "void down(long n) { char frame[200]; keep(frame); if (n) down(n - 1); keep(frame); }";
    for point in [judged("", allocate), judged(recurse, "down(15000000);")] {
        assert_verdict(&point, "MLE", "over the limit");
        assert!((500..900).contains(&mib(&point)), "{point}");
    }
}

#[test]
fn memory_within_the_limit_costs_nothing() {
    let barely = judged("char big[486 << 20];", &format!("big[a] = 1; keep(big); {ANSWER}"));
    assert_verdict(&barely, "AC", "");
    assert!(mib(&barely) < 20, "{barely}");

    let touched = judged("", &format!("keep(memset(malloc(450 << 20), 1, 450 << 20)); {ANSWER}"));
    assert_verdict(&touched, "AC", "");
    assert!((450..470).contains(&mib(&touched)), "{touched}");

    let recurse =
        "void down(int n) { char frame[1024]; keep(frame); if (n) down(n - 1); keep(frame); }";
    let deep = judged(recurse, &format!("down(300 << 10); {ANSWER}"));
    assert_verdict(&deep, "AC", "");
    assert!(mib(&deep) >= 300, "{deep}");
}

#[test]
fn a_trivial_program_is_small_whatever_the_judge_holds() {
    let fixture = Fixture::new();
    let usual = mib(&fixture.point(&right(), ""));
    fixture.write("data/sum1.in", format!("1 2{}", " ".repeat(100 << 20)));
    let point = fixture.point(&right(), "");
    assert_verdict(&point, "AC", "");
    // The kernel's peak includes the warden's own pages. In a test build those are several MiB,
    // so the sharp check is against the run with a small input.
    assert!(mib(&point) < 16 && mib(&point) <= usual + 2, "{point}");
}

#[test]
fn a_tiny_memory_limit_is_not_spent_on_starting_the_program() {
    let fixture = Fixture::new();
    assert_verdict(&fixture.point(&right(), "--memory-mib 2"), "AC", "");
    let holds =
        "for (int i = 0; i < 3000; i++) *(volatile char *)malloc(1000) = 1; usleep(500000);";
    assert_verdict(&fixture.point(&program("", holds), "--memory-mib 2"), "MLE", "");
}

#[test]
fn crashes_are_re_and_are_named() {
    for (body, detail) in [
        ("assert(0);", "SIGABRT"),
        ("*(volatile int *)(a - 1) = 1;", "SIGSEGV"),
        ("std::vector<int>().at(a);", "out_of_range"),
        (&format!("{ANSWER} return 3;"), "exit code 3"),
    ] {
        assert_verdict(&judged("", body), "RE", detail);
    }
}

#[test]
fn a_busy_loop_is_stopped_soon_and_its_time_shows_it() {
    let point = Fixture::with_time_limit(300).point(&spinning_for(20_000), "");
    assert_verdict(&point, "TLE", "stopped past the limit of 300 ms");
    assert!((301..600).contains(&point["cpu_ms"].as_u64().unwrap()), "{point}");
    assert_eq!(point["runs"], 1);
}

#[test]
fn a_sleeper_is_tle_at_three_times_the_limit() {
    let point =
        Fixture::with_time_limit(200).point(&program("", &format!("sleep(30); {ANSWER}")), "");
    assert_verdict(&point, "TLE", "asleep or blocked");
    assert!((600..15_000).contains(&point["wall_ms"].as_u64().unwrap()), "{point}");
}

#[test]
fn a_narrow_timeout_is_run_three_times() {
    let point = Fixture::with_time_limit(1500).point(&spinning_for(1510), "");
    assert_verdict(&point, "TLE", "best of 3 runs");
    assert!(point["cpu_ms"].as_u64().unwrap() > 1500, "{point}");
}

#[test]
fn the_best_of_the_repeats_counts() {
    let fixture = Fixture::with_time_limit(1500);
    // Only an unconfined program can tell its second run from its first.
    let marker = fixture.path("has run");
    let body = format!(
        "if (access({marker:?}, F_OK)) {{ fopen({marker:?}, \"w\"); while (clock() < 1510000) {{}} }} {ANSWER}"
    );
    let point = fixture.point(&program("", &body), "--no-sandbox");
    assert_verdict(&point, "AC", "best of 2 runs");
    assert!(point["cpu_ms"].as_u64().unwrap() < 1500, "{point}");
}

#[test]
fn threads_and_children_work_and_their_time_counts() {
    let spin = "#include <thread>\n#include <sys/wait.h>\nvoid spin() { timespec t; \
        do clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t); while (t.tv_nsec < 200000000); }";
    for work in [
        "std::thread one(spin), two(spin); one.join(); two.join();",
        "for (int i = 0; i < 2; i++) if (!fork()) spin(), _exit(0); while (wait(0) > 0) {}",
    ] {
        let point = judged(spin, &format!("{work} {ANSWER}"));
        assert_verdict(&point, "AC", "");
        assert!(point["cpu_ms"].as_u64().unwrap() >= 390, "{point}");
    }
}

#[test]
fn endless_output_is_ole() {
    let flood = r#"for (long i = 0; i < 10000000; i++) puts("0123456789012345678901234567890");"#;
    for redirect in ["", r#"freopen("sum.out", "w", stdout);"#] {
        assert_verdict(&judged("", &format!("{redirect} {flood}")), "OLE", "64 KiB");
    }
}

#[test]
fn hostile_output_is_a_wa_that_is_safe_to_show() {
    let fixture = Fixture::new();
    fixture.write("a.cpp", program("", r#"printf("\x1b[2J\xff\xfe\a\n\x1b]0;x\n");"#));
    let transcript = fixture.judge("run a.cpp --points 1");
    transcript.exits(1).prints("WA").prints(r"\u{1b}[2J");
    assert!(!transcript.stdout.contains(['\x1b', '\x07']));
}

#[test]
fn a_wa_explains_the_usual_slips() {
    let fixture = Fixture::new();
    let open = |input: &str, output: &str| {
        format!(
            r#"freopen("{input}", "r", stdin); scanf("%lld%lld", &a, &b);
            freopen("{output}", "w", stdout); {ANSWER}"#
        )
    };
    for (body, options, detail) in [
        (r#"puts("4");"#, "", r#"expected "3", got "4""#),
        ("", "", "no output"),
        (ANSWER, "--io file", "wrote to standard output, but --io file reads sum.out"),
        (&open("sum.in", "sum.out"), "--io stdio", "wrote to sum.out, but --io stdio"),
        (&open("sum.in", "Sum.out"), "", r#"opened "Sum.out" instead of sum.out"#),
        (&open("sum1.in", "sum.out"), "--io file", r#"read "sum1.in", but the input file is"#),
        (r#"puts("debug"); puts("3"); puts("done");"#, "", "among extra lines"),
        (r#"puts(" 3");"#, "", "a leading space"),
        (r#"puts("\xef\xbb\xbf" "3");"#, "", "(BOM)"),
    ] {
        assert_verdict(&fixture.point(&program("", body), options), "WA", detail);
    }
}
