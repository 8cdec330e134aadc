//! Time, memory and disk that a program tries to use uncounted.

use crate::fixture::{ANSWER, Fixture, assert_verdict, program};

const HEADERS: &str =
    "#include <csignal>\n#include <fcntl.h>\n#include <pthread.h>\n#include <sched.h>
#include <sys/mman.h>\n#include <sys/socket.h>\n#include <sys/syscall.h>\n#include <sys/wait.h>
char block[1 << 20];";

fn judged(body: &str, options: &str) -> serde_json::Value {
    Fixture::new().point(&program(HEADERS, &format!("{body} {ANSWER}")), options)
}

#[test]
fn children_that_nobody_waits_for_use_time() {
    let no_zombies = "struct sigaction quiet = {}; quiet.sa_flags = SA_NOCLDWAIT; sigaction(SIGCHLD, &quiet, 0);";
    // The short ones live and die between two looks.
    for (setting, count, microseconds, end) in [
        ("signal(SIGCHLD, SIG_IGN);", 4, 150_000, "_exit(0)"),
        (no_zombies, 600, 1000, "__builtin_trap()"),
    ] {
        let body = format!(
            "{setting} for (int i = 0; i < {count}; i++) {{ if (!fork()) {{ while (clock() < {microseconds}) {{}} {end}; }} wait(0); }}"
        );
        let point = judged(&body, "");
        assert_verdict(&point, "AC", "");
        assert!(point["cpu_ms"].as_u64().unwrap() >= 600, "{point}");
        assert_verdict(&judged(&body, "--time-ms 300"), "TLE", "");
    }
}

#[test]
fn a_child_that_is_waited_for_counts_once() {
    let point = judged(
        "if (!fork()) { if (!fork()) while (clock() < 400000) {} wait(0); _exit(0); } wait(0);",
        "",
    );
    assert!((400..700).contains(&point["cpu_ms"].as_u64().unwrap()), "{point}");
}

#[test]
fn shared_memory_counts_while_any_of_it_is_mapped() {
    let fill = |then: &str| {
        format!(
        "for (int i = 0; i < 8; i++) {{ char *p = (char *)mmap(0, 40 << 20, 3, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        memset(p, 1, 40 << 20); {then}; usleep(20000); }}"
    )
    };
    for hide in ["madvise(p, 40 << 20, MADV_DONTNEED)", "munmap(p, 39 << 20)"] {
        assert_verdict(&judged(&fill(hide), "--memory-mib 64"), "MLE", "");
    }
    assert_verdict(&judged(&fill("munmap(p, 40 << 20)"), "--memory-mib 64"), "AC", "");
}

#[test]
fn a_child_that_only_looks_like_a_vfork_has_memory_of_its_own() {
    let body = "char *p = (char *)malloc(40 << 20); int depth = 0;
        for (;; depth++) {
            memset(p, depth + 1, 40 << 20);
            if (depth == 2) { usleep(500000); _exit(p[a]); }
            if (syscall(SYS_clone, CLONE_VFORK | SIGCHLD, 0, 0, 0, 0)) break;
        }
        if (depth) _exit(p[a]);";
    assert_verdict(&judged(body, "--memory-mib 64"), "MLE", "");
}

#[test]
fn a_deleted_file_holds_disk_while_it_is_mapped() {
    let fill = |count: u32| {
        format!(
            r#"for (int i = 0; i < {count}; i++) {{ int file = open("x", O_RDWR | O_CREAT, 0600);
        for (int k = 0; k < 50; k++) write(file, block, sizeof block);
        mmap(0, 4096, PROT_READ, MAP_SHARED, file, 0); close(file); unlink("x"); }} usleep(300000);"#
        )
    };
    assert_verdict(&judged(&fill(5), ""), "OLE", "too much");
    assert_verdict(&judged(&fill(1), ""), "AC", "");
}

#[test]
fn a_descriptor_cannot_be_hidden_in_a_socket_or_a_thread() {
    let send = "int pair[2]; socketpair(AF_UNIX, SOCK_STREAM, 0, pair); msghdr empty = {}; assert(sendmsg(pair[0], &empty, 0) < 0);";
    let thread = "assert(clone([](void *) { return 0; }, block + sizeof block, CLONE_VM | CLONE_SIGHAND | CLONE_THREAD, 0) < 0);";
    for attempt in [send, thread] {
        assert_verdict(&judged(attempt, ""), "AC", "");
        assert_verdict(&judged(attempt, "--no-sandbox"), "RE", "SIGABRT");
    }
}
