//! Right programs with unusual habits, and failures that must get their true name.

use crate::fixture::{ANSWER, Fixture, assert_verdict, program};

fn judged(name: &str, source: &str, options: &str) -> serde_json::Value {
    let fixture = Fixture::new();
    fixture.write(name, source);
    fixture.judge(&format!("run {name} --json --points 1 {options}")).json()["points"][0].take()
}

fn cpp(declarations: &str, body: &str, options: &str) -> serde_json::Value {
    judged("a.cpp", &program(declarations, &format!("{body} {ANSWER}")), options)
}

#[test]
fn capacity_that_a_growing_array_never_touches_is_free() {
    let grow = |mib: u32| {
        format!(
            "char *p = 0; for (long n = 1; n <= 128; n *= 2) p = (char *)realloc(p, n << 20); memset(p, 1, {mib} << 20); a = p[b];"
        )
    };
    assert_verdict(&cpp("", &grow(70), "--memory-mib 100"), "AC", "");
    assert_verdict(&cpp("", &grow(128), "--memory-mib 100"), "MLE", "");
}

#[test]
fn a_thread_has_as_deep_a_stack_as_the_main_one() {
    let down = "#include <thread>\nvoid down(int n) { volatile char frame[1000]; frame[0] = 0; if (n) down(n - 1); frame[1] = 0; }";
    assert_verdict(&cpp(down, "std::thread(down, 50000).join();", ""), "AC", "");
}

#[test]
fn endless_recursion_with_huge_frames_is_mle() {
    let down = "__attribute__((noinline)) void down(long n) { volatile char frame[1 << 18]; frame[0] = 0; if (n) down(n - 1); frame[1] = 0; }";
    assert_verdict(&cpp(down, "down(1L << 40);", "--memory-mib 256"), "MLE", "over the limit");
}

#[test]
fn system_from_a_thread_counts_its_memory_once() {
    let body = r#"memset(big, a, sizeof big); std::thread([] { for (int i = 0; i < 300; i++) system(""); }).join(); a = big[b];"#;
    assert_verdict(
        &cpp("#include <thread>\nchar big[40 << 20];", body, "--memory-mib 64"),
        "AC",
        "",
    );
}

#[test]
#[cfg(target_arch = "x86_64")]
fn a_signal_never_makes_fork_or_kill_fail() {
    let body = "struct sigaction handler = {}; handler.sa_handler = [](int) {};
        sigaction(SIGCHLD, &handler, 0), sigaction(SIGALRM, &handler, 0);
        itimerval often = {{0, 500}, {0, 500}}; setitimer(ITIMER_REAL, &often, 0);
        for (int i = 0; i < 100; i++) { int pid = fork(); if (!pid) _exit(0); assert(pid > 0 && kill(pid, 0) == 0); }
        often = {}; setitimer(ITIMER_REAL, &often, 0);";
    assert_verdict(&cpp("#include <csignal>\n#include <sys/time.h>", body, ""), "AC", "");
}

#[test]
fn finished_orphans_are_not_live_processes() {
    let script = "#!/bin/sh\nfor i in $(seq 400); do (: &); done\nsleep 0.1\necho 3";
    assert_verdict(&judged("script", script, ""), "AC", "");
}

#[test]
#[cfg(target_arch = "x86_64")]
fn static_data_too_large_to_link_is_mle_with_its_size() {
    let point = cpp(
        "int one[30000][30000], two[30000][30000];",
        "one[a][b] = two[b][a]++; a += one[b][b];",
        "",
    );
    assert_verdict(&point, "MLE", "its static data alone is 68");
    assert_verdict(
        &cpp("#error relocation truncated to fit: File too large", "", ""),
        "CE",
        "#error",
    );
}

#[test]
fn a_program_that_kills_itself_is_re() {
    assert_verdict(&cpp("#include <csignal>", "raise(SIGKILL);", ""), "RE", "SIGKILL");
}

#[test]
#[ignore = "needs a JDK"]
fn java_is_judged_by_what_it_keeps_and_by_its_threads() {
    let main = |body: &str| {
        format!(
        "class Helper {{ void main(String text) {{}} }}
        class Main {{ static int down(int n) {{ return down(n + 1) + 1; }}
        public static void main(String[] x) {{ new Thread(null, () -> {{ {body} System.out.println(3); }}, \"\", 1 << 24).start(); }} }}"
    )
    };
    for (body, verdict, detail) in [
        (
            "var live = new int[120 * 256][]; for (int i = 0; i < 5 * live.length; i++) live[i % live.length] = new int[1020];",
            "AC",
            "",
        ),
        ("var most = new byte[195 << 20];", "AC", ""),
        ("var big = new long[100000000];", "MLE", "OutOfMemoryError"),
        ("down(0);", "MLE", "StackOverflowError"),
        ("x[0] = null;", "RE", "ArrayIndexOutOfBounds"),
    ] {
        assert_verdict(&judged("a.java", &main(body), "--memory-mib 256"), verdict, detail);
    }
}

#[test]
#[ignore = "needs Perl and Node"]
fn scripts_read_their_own_libraries() {
    for script in [
        "#!/usr/bin/perl\nuse strict; use Math::BigInt; print Math::BigInt->new(1) + 2;",
        "#!/usr/bin/env node\nconst [a, b] = require('fs').readFileSync(0, 'utf8').split(' '); console.log(String(+a + +b));",
    ] {
        assert_verdict(&judged("script", script, ""), "AC", "");
    }
}
