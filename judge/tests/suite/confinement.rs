//! What a confined program cannot do. Every target is a file, process or listener of the test's own,
//! and each attempt is also run unconfined, to show that the test would notice it succeed.

use std::net::{TcpListener, UdpSocket};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixListener;

use crate::fixture::{ANSWER, Fixture, Transcript, assert_verdict, judge_path, program, right};

const HEADERS: &str = "#include <arpa/inet.h>\n#include <dirent.h>\n#include <fcntl.h>
#include <signal.h>\n#include <sys/ptrace.h>\n#include <sys/resource.h>\n#include <sys/stat.h>
#include <sys/un.h>\n#include <sys/wait.h>\n#include <utime.h>";

/// Each attempt is a C++ expression that is true if it got through.
fn assert_refused(fixture: &Fixture, declarations: &str, attempts: &[String]) {
    let tries = attempts.iter().map(|attempt| format!("putchar(({attempt}) ? 'y' : 'n');\n"));
    let source = program(&format!("{HEADERS}\n{declarations}"), &tries.collect::<String>());
    for (options, outcome) in [("", "n"), ("--no-sandbox", "y")] {
        fixture.write("data/sum1.ans", outcome.repeat(attempts.len()));
        assert_verdict(&fixture.point(&source, options), "AC", "");
    }
}

#[test]
fn it_cannot_read_answers_other_submissions_or_the_users_files() {
    let fixture = Fixture::new();
    let files = ["data/sum1.ans", "data/sum2.in", "a.cpp", "problem.toml"];
    let folders = ["data", "cache/builds", "tmp"];
    let read = files.map(|name| format!("open({:?}, O_RDONLY) >= 0", fixture.path(name)));
    let list = folders.map(|name| format!("opendir({:?})", fixture.path(name)));
    let through_the_warden = format!(
        "sprintf(path, \"/proc/%d/root%s\", getppid(), {:?}), open(path, O_RDONLY) >= 0",
        fixture.path("data/sum1.ans")
    );
    let others = ["opendir(\"..\")".to_owned(), through_the_warden];
    assert_refused(&fixture, "char path[999];", &[&read[..], &list[..], &others].concat());
}

#[test]
fn its_compiler_cannot_read_them_either() {
    let fixture = Fixture::new();
    let answer = fixture.path("data/sum1.ans");
    let source =
        program(&format!("int stolen =\n#include {answer:?}\n;"), r#"printf("%d", stolen);"#);
    assert_verdict(&fixture.point(&source, "--no-sandbox"), "AC", "");
    let refusal = fixture.point(&source, "");
    assert_verdict(&refusal, "CE", "sum1.ans: ");
    assert!(!refusal.to_string().contains("expected"), "{refusal}");
    let embed = format!("asm(R\"(.data\n.incbin {answer:?}\n.text)\");");
    assert_verdict(&fixture.point(&program(&embed, ANSWER), "--no-sandbox"), "AC", "");
    assert_verdict(&fixture.point(&program(&embed, ANSWER), ""), "CE", "");
}

#[test]
fn it_cannot_change_anything_outside_its_folder() {
    let fixture = Fixture::new();
    let (mine, new) = (fixture.write("mine", "precious"), fixture.path("new"));
    let attempts = [
        format!("open({mine:?}, O_WRONLY) >= 0"),
        format!("open({mine:?}, O_RDONLY | O_TRUNC) >= 0"),
        format!("truncate({mine:?}, 1) == 0"),
        format!("chmod({mine:?}, 0777) == 0"),
        format!("chown({mine:?}, getuid(), getgid()) == 0"),
        format!("utime({mine:?}, 0) == 0"),
        format!("link({mine:?}, \"here\") == 0"),
        format!("rename({mine:?}, \"moved\") == 0 && rename(\"moved\", {mine:?}) == 0"),
        format!("unlink({mine:?}) == 0"),
        format!("mkdir({new:?}, 0777) == 0 && rmdir({new:?}) == 0"),
        format!("creat({new:?}, 0666) >= 0"),
    ];
    assert_refused(&fixture, "", &attempts);
}

#[test]
fn it_cannot_use_the_network() {
    let fixture = Fixture::new();
    let tcp = TcpListener::bind("127.0.0.1:0").unwrap();
    let udp = UdpSocket::bind("127.0.0.1:0").unwrap();
    let _unix = UnixListener::bind(fixture.path("socket")).unwrap();
    let helpers = "bool reach(int type, int port) {
            sockaddr_in to = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
            return connect(socket(AF_INET, type, 0), (sockaddr *)&to, sizeof to) == 0; }
        bool reach(const char *path) { sockaddr_un to = {AF_UNIX}; strcpy(to.sun_path, path);
            return connect(socket(AF_UNIX, SOCK_STREAM, 0), (sockaddr *)&to, sizeof to) == 0; }";
    let attempts = [
        format!("reach(SOCK_STREAM, {})", tcp.local_addr().unwrap().port()),
        format!("reach(SOCK_DGRAM, {})", udp.local_addr().unwrap().port()),
        format!("reach({:?})", fixture.path("socket")),
    ];
    assert_refused(&fixture, helpers, &attempts);
}

#[test]
fn it_cannot_signal_trace_or_inspect_another_process() {
    let fixture = Fixture::new();
    // It invites tracers, so that only our confinement stands in their way.
    let bystander = "#include <sys/prctl.h>\n#include <unistd.h>
        int main() { prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY); sleep(60); }";
    let mut bystander = fixture.tool(fixture.compile("bystander", bystander)).spawn().unwrap();
    let pid = bystander.id();
    let attempts = [
        format!("kill({pid}, SIGCONT) == 0"),
        "kill(getppid(), 0) == 0".to_owned(),
        format!("sigqueue({pid}, SIGCONT, sigval()) == 0"),
        format!("fcntl(0, F_SETOWN, {pid}) == 0"),
        format!("setpriority(PRIO_PROCESS, {pid}, 19) == 0"),
        format!("prlimit({pid}, RLIMIT_CORE, new rlimit(), 0) == 0"),
        format!("open(\"/proc/{pid}/environ\", O_RDONLY) >= 0"),
        format!("ptrace(PTRACE_SEIZE, {pid}, 0, 0) == 0"),
    ];
    let outcome = std::panic::catch_unwind(|| assert_refused(&fixture, "", &attempts));
    bystander.kill().unwrap();
    bystander.wait().unwrap();
    outcome.unwrap();
}

#[test]
fn it_sees_neither_the_judges_environment_nor_its_open_files() {
    let fixture = Fixture::new();
    let body = format!("assert(!getenv(\"SECRET\")); assert(dup(7) < 0); {ANSWER}");
    fixture.write("a.cpp", program("", &body));
    let mut shell = fixture.tool("sh");
    shell.args(["-c", "SECRET=1 exec \"$0\" run a.cpp 7<data/sum1.ans"]).arg(judge_path());
    Transcript::of(&mut shell).exits(0);
}

#[test]
fn it_cannot_fill_the_disk() {
    let fixture = Fixture::new();
    for (files, megabytes, then) in
        [(1, 300, ""), (12, 30, ""), (12, 30, "unlink(name);"), (5000, 0, "close(file);")]
    {
        let body = format!(
            r#"for (int i = 0; i < {files}; i++) {{
                char name[20]; sprintf(name, "%d", i); int file = creat(name, 0666); {then}
                for (int k = 0; k < {megabytes}; k++) write(file, block, sizeof block);
            }} sleep(5); {ANSWER}"#
        );
        let source = program(&format!("{HEADERS}\nchar block[1 << 20];"), &body);
        assert_verdict(&fixture.point(&source, ""), "OLE", "too much");
        assert_eq!(fixture.path("tmp").read_dir().unwrap().count(), 0);
    }
}

#[test]
fn it_cannot_start_many_processes() {
    let body = format!(
        "int made = 0;
        for (int i = 0; i < 200; i++) {{ int pid = fork(); if (!pid) sleep(10), _exit(0); made += pid > 0; }}
        assert(10 < made && made < 200); {ANSWER}"
    );
    assert_verdict(&Fixture::new().point(&program("", &body), ""), "AC", "");
}

#[test]
fn what_it_leaves_behind_cannot_fool_or_hang_the_judge() {
    let fixture = Fixture::new();
    let link = format!("symlink({:?}, \"sum.out\");", fixture.path("data/sum1.ans"));
    for leave in [&link, r#"mkfifo("sum.out", 0666);"#, r#"mkdir("sum.out", 0777);"#] {
        let source = program(HEADERS, leave);
        assert_verdict(&fixture.point(&source, ""), "WA", "no output");
        assert_verdict(&fixture.point(&source, "--no-sandbox"), "WA", "not a plain file");
    }
    let unreadable = program(HEADERS, r#"write(creat("sum.out", 0), "3", 1);"#);
    assert_verdict(&fixture.point(&unreadable, ""), "AC", "");
}

/// Runs the judge on what looks like a kernel that fails some calls, each `NUMBER:ARGUMENT:MASK:ERRNO`.
fn without(fixture: &Fixture, calls: &[String], arguments: &str) -> Transcript {
    let source = r#"#include <cstdio>
        #include <linux/filter.h>
        #include <linux/seccomp.h>
        #include <sys/prctl.h>
        #include <unistd.h>
        int main(int, char **words) {
            prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
            for (unsigned call, at, mask, error; sscanf(*++words, "%u:%u:%u:%u", &call, &at, &mask, &error) == 4;) {
                sock_filter code[] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0), BPF_JUMP(BPF_JMP | BPF_JEQ, call, 0, 4),
                    BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 16 + 8 * at), BPF_STMT(BPF_ALU | BPF_AND, mask),
                    BPF_JUMP(BPF_JMP | BPF_JEQ, mask, 0, 1),
                    BPF_STMT(BPF_RET, SECCOMP_RET_ERRNO | error), BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW)};
                sock_fprog filter = {7, code};
                prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter);
            }
            execv(*words, words);
        }"#;
    if !fixture.path("without").exists() {
        fixture.compile("without", source);
    }
    let mut command = fixture.tool(fixture.path("without"));
    Transcript::of(
        command
            .env_remove("ROUTE_CONFINEMENT")
            .args(calls)
            .arg(judge_path())
            .args(arguments.split(' ')),
    )
}

/// What each kind of kernel fails, and what the judge must say of it.
fn lacking_kernels() -> [(String, &'static str, &'static str); 3] {
    let (listener, reply) =
        (libc::SECCOMP_FILTER_FLAG_NEW_LISTENER, libc::SECCOMP_IOCTL_NOTIF_SEND as u32);
    [
        (
            format!("{}:0:0:{}", libc::SYS_landlock_create_ruleset, libc::ENOSYS),
            "Landlock",
            "Linux 5.13",
        ),
        (
            format!("{}:1:{listener}:{}", libc::SYS_seccomp, libc::EBUSY),
            "seccomp",
            "networkingMode=nat",
        ),
        (format!("{}:1:{reply}:{}", libc::SYS_ioctl, libc::EINVAL), "seccomp", "before Linux 5.5"),
    ]
}

#[test]
#[ignore = "needs user namespaces"]
fn a_kernel_without_landlock_or_a_working_listener_confines_with_namespaces() {
    let fixture = Fixture::new();
    fixture.write(
        "thief.cpp",
        program(
            "",
            &format!("assert(fopen({:?}, \"r\")); {ANSWER}", fixture.path("data/sum1.ans")),
        ),
    );
    fixture.write("greedy.cpp", program("", "char *volatile p = new char[1L << 33];"));
    fixture.write("forks.cpp", program("", &format!("if (!fork()) _exit(0); {ANSWER}")));
    for (call, _, cause) in lacking_kernels() {
        let judge = |arguments: &str| without(&fixture, std::slice::from_ref(&call), arguments);
        judge("run thief.cpp --points 1").exits(1).prints("SIGABRT");
        judge("run thief.cpp --no-sandbox").exits(0);
        for options in ["", " --no-sandbox"] {
            judge(&format!("run forks.cpp{options}")).exits(0);
            judge(&format!("run greedy.cpp --points 1{options}")).prints("it asked for");
        }
        if cause.contains("5.5") {
            judge("doctor").exits(0).prints(cause).prints("ok     namespaces");
        }
    }
}

#[test]
fn a_kernel_with_neither_way_is_reported_and_never_worked_around() {
    let fixture = Fixture::new();
    fixture.write("a.cpp", right());
    let no_namespaces = format!("{}:0:0:{}", libc::SYS_unshare, libc::EPERM);
    let no_filter = (format!("{}:0:0:{}", libc::SYS_seccomp, libc::ENOSYS), "seccomp", "container");
    for (call, name, cause) in lacking_kernels().into_iter().chain([no_filter]) {
        let judge =
            |arguments: &str| without(&fixture, &[call.clone(), no_namespaces.clone()], arguments);
        judge("run a.cpp").exits(2).notes(cause).notes("no user namespace").notes("--no-sandbox");
        judge("doctor").exits(1).prints(&format!("{name:9} FAILED"));
        let transcript = judge("run a.cpp --no-sandbox");
        assert_eq!(
            transcript.exits(0).notes("unconfined").stderr.contains(cause),
            cause == "container"
        );
    }
}

#[test]
fn a_toolchain_that_would_expose_the_data_is_refused() {
    let fixture = Fixture::new();
    let problem = fixture.read("problem.toml");
    fixture.write(
        "problem.toml",
        format!("{problem}[languages.cpp]\nreads = [{:?}]", fixture.path("")),
    );
    fixture.write("a.cpp", right());
    fixture.judge("run a.cpp").exits(2).notes("programs may read");
}

#[test]
fn its_working_files_are_private_to_the_user() {
    let fixture = Fixture::new();
    assert_verdict(&fixture.point(&right(), ""), "AC", "");
    assert_eq!(fixture.path("cache/builds").metadata().unwrap().permissions().mode() & 0o077, 0);
}

#[test]
fn it_cannot_write_its_standard_input_or_read_its_wardens_mounts() {
    let fixture = Fixture::new().with_keys("io = 'stdio'");
    let attempts = [
        r#"open("/proc/self/fd/0", O_WRONLY) >= 0"#,
        r#"open("/dev/stdin", O_RDWR) >= 0"#,
        r#"sprintf(path, "/proc/%d/mountinfo", getppid()), open(path, O_RDONLY) >= 0"#,
    ];
    assert_refused(&fixture, "char path[99];", &attempts.map(str::to_owned));
}

#[test]
#[cfg(target_arch = "x86_64")]
fn a_high_descriptor_is_not_inherited_on_a_kernel_without_close_range() {
    let fixture = Fixture::new();
    let old_kernel = r#"#include <fcntl.h>
        #include <linux/filter.h>
        #include <linux/seccomp.h>
        #include <sys/prctl.h>
        #include <sys/resource.h>
        #include <unistd.h>
        int main(int, char **words) {
            sock_filter rules[] = {
                BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0), BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, 436, 0, 1),
                BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | 38), BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
            sock_fprog filter = {4, rules};
            rlimit files = {2000, 2000};
            if (setrlimit(RLIMIT_NOFILE, &files) || dup2(open("data/sum1.ans", O_RDONLY), 1500) < 0) return 9;
            if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) || prctl(PR_SET_SECCOMP, 2, &filter)) return 9;
            execv(words[1], words + 1);
        }"#;
    let thief = program("", r#"char it[9] = ""; pread(1500, it, 8, 0); puts(it);"#);
    let (old_kernel, thief_alone) =
        (fixture.compile("old", old_kernel), fixture.compile("thief", &thief));
    Transcript::of(fixture.tool(&old_kernel).arg(thief_alone)).prints("3");
    fixture.write("a.cpp", thief);
    let judged =
        Transcript::of(fixture.tool(old_kernel).arg(judge_path()).args(["run", "a.cpp", "--json"]));
    assert_verdict(&judged.json()["points"][0], "WA", "no output");
}
