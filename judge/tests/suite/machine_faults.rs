//! A fault of the machine is never a mark: the result is the clean one or exit 2, and the same
//! command then gives the clean one.

use std::fs;
use std::process::Stdio;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::contest::{CONTEST, standing, summary};
use crate::fixture::{ANSWER, Fixture, Transcript, c_printing, eventually, judge_path, program};

const CLEAN: [&str; 4] = ["1 right 100", "1 threaded 100", "1 wordy 100", "4 half 70"];

fn class() -> Fixture {
    let fixture = Fixture::new();
    fixture.edit("problem.toml", "output_kib = 64", "output_kib = 4096");
    fixture.write("class/right.c", c_printing("a + b"));
    fixture.write("class/half.c", c_printing("(int)(a + b)"));
    fixture.write(
        "class/wordy.cpp",
        program("", r#"printf("%lld", a + b); for (int i = 0; i < 1500000; i++) putchar(' ');"#),
    );
    let threaded = format!(
        "pthread_t t; assert(!pthread_create(&t, 0, [](void *p) {{ return p; }}, 0)); pthread_join(t, 0); {ANSWER}"
    );
    fixture.write("class/threaded.cpp", program("#include <pthread.h>", &threaded));
    fixture
}

/// `fault` is a shell command that comes before the judge.
fn assert_harmless(fixture: &Fixture, shell: &[&str], fault: &str) -> bool {
    let line = format!("{fault}; exec \"$0\" {CONTEST} --jobs 2");
    let transcript = Transcript::of(
        fixture.tool(shell[0]).args(&shell[1..]).args(["-c", &line]).arg(judge_path()),
    );
    let has_failed = transcript.code == Some(2);
    if !has_failed {
        transcript.exits(0);
        assert_eq!(summary(fixture), CLEAN, "under {fault}");
    }
    fixture.judge(CONTEST).exits(0);
    assert_eq!(summary(fixture), CLEAN, "after {fault}");
    has_failed
}

#[test]
fn damaged_files_and_inherited_limits_change_no_mark() {
    let (fixture, mut rng) = (class(), TestRng::from_seed(RngAlgorithm::ChaCha, &[1; 32]));
    fixture.judge(CONTEST).exits(0);
    for round in 0..6 {
        let mut files = [fixture.files("cache/builds"), fixture.files("out/records")].concat();
        files.retain(|_| rng.random_bool(0.5));
        for path in files {
            let bytes = fs::read(&path).unwrap();
            fs::write(&path, &bytes[..rng.random_range(0..=bytes.len())]).unwrap();
        }
        let fault = match round % 3 {
            0 => format!("ulimit -v {}", rng.random_range(300_000..3_000_000)),
            1 => format!("ulimit -f {}", rng.random_range(1..4000)),
            _ => format!("ulimit -n {}", rng.random_range(12..40)),
        };
        assert_harmless(&fixture, &["sh"], &fault);
    }
}

#[test]
#[ignore = "needs unshare, and user namespaces in which to mount a small disk"]
fn a_nearly_full_disk_changes_no_mark() {
    let (fixture, mut rng) = (class(), TestRng::from_seed(RngAlgorithm::ChaCha, &[2; 32]));
    let mut failures = 0;
    for round in 0..12 {
        let _ = fs::remove_dir_all(fixture.path("out"));
        fs::create_dir_all(fixture.path("cache")).unwrap();
        let (place, kib) = (["tmp", "cache"][round % 2], rng.random_range(8..4000));
        let fault = format!("mount -t tmpfs -o size={kib}k small {place} || exit 9");
        failures += usize::from(assert_harmless(&fixture, &["unshare", "-rm", "sh"], &fault));
    }
    assert!(failures > 0, "no disk was small enough to matter");
}

#[test]
fn an_answer_over_the_output_limit_is_the_datas_fault() {
    let fixture = Fixture::new();
    fixture.write("data/sum1.ans", "1\n".repeat(40_000));
    fixture.write("a.c", c_printing("a + b"));
    fixture.judge("run a.c").exits(2).notes("sum1.ans is over the output limit");
}

#[test]
fn a_source_that_cannot_be_read_is_not_judged() {
    use std::os::unix::fs::PermissionsExt;
    let fixture = Fixture::new();
    for id in ["a", "file", "folder"] {
        fixture.write(format!("class/{id}/sum.c"), c_printing("a + b"));
    }
    let closed = ["class/file/sum.c", "class/folder"].map(|name| fixture.path(name));
    closed
        .iter()
        .for_each(|path| fs::set_permissions(path, PermissionsExt::from_mode(0o0)).unwrap());
    // Root reads anything, unless it gives up its capabilities.
    let mut command = fixture.tool("setpriv");
    command.args(
        rustix::process::geteuid()
            .is_root()
            .then_some("--bounding-set=-dac_override,-dac_read_search"),
    );
    let transcript = Transcript::of(command.arg(judge_path()).args(CONTEST.split(' ')));
    closed
        .iter()
        .for_each(|path| fs::set_permissions(path, PermissionsExt::from_mode(0o700)).unwrap());
    transcript.exits(2);
    assert_eq!(
        ["a", "file", "folder"].map(|id| standing(&fixture, id)["status"].take()),
        ["judged", "not-judged", "not-judged"]
    );
}

/// The program waits on its first point until the test has changed a file.
fn assert_a_change_is_no_mark(fixture: &Fixture, name: &str, changed: &str) {
    let original = fixture.read(name);
    let waiting = r#"if (a == 1) { fclose(fopen("started", "w")); while (access("go", F_OK)) usleep(1000); }"#;
    fixture.write("class/a/sum.cpp", program("", &format!("{waiting} {ANSWER}")));
    fixture.write("class/b/sum.cpp", program("", ANSWER));
    let release = |change: &dyn Fn()| {
        let mut command = fixture.command(&format!("{CONTEST} --jobs 1"));
        let mut judge = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let mut status = None;
        eventually("the judge ends", || {
            for started in fixture.files("tmp").into_iter().filter(|name| name.ends_with("started"))
            {
                change();
                let _ = fs::write(started.with_file_name("go"), "");
            }
            status = judge.try_wait().unwrap();
            status.is_some()
        });
        status.unwrap().code()
    };
    assert_eq!(release(&|| _ = fixture.write(name, changed)), Some(2), "{name}");
    fixture.write(name, original);
    assert_eq!(release(&|| {}), Some(0));
    assert_eq!(summary(fixture), ["1 a 100", "1 b 100"]);
}

#[test]
fn a_file_that_changes_while_it_is_judged_on_is_no_mark() {
    assert_a_change_is_no_mark(&Fixture::new(), "data/sum3.ans", "7\n");
    assert_a_change_is_no_mark(&Fixture::new(), "data/sum2.in", "20 23\n");
    let graded = Fixture::new().with_keys("grader = { headers = ['sum.h'] }");
    graded.write("sum.h", "");
    assert_a_change_is_no_mark(&graded, "sum.h", "// changed");
}
