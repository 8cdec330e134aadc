//! What the machine or the shell does is never a verdict.

use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use rustix::process::{Signal, kill_process};

use crate::fixture::{
    ANSWER, Fixture, PROBLEM, Transcript, eventually, judge_path, program, right,
};
use crate::lifetime::workers;

fn in_shell(fixture: &Fixture, setting: &str, arguments: &str) -> Transcript {
    let line = format!("{setting}; exec \"$0\" {arguments}");
    Transcript::of(fixture.tool("sh").args(["-c", &line]).arg(judge_path()))
}

#[test]
fn a_compiler_or_a_program_killed_from_outside_is_no_verdict_and_is_not_cached() {
    let slow_to_assemble =
        r#"asm(".rept 30000\n.rept 30000\n.set x, 1\n.endr\n.endr"); int main() {}"#;
    for (source, victim) in [(slow_to_assemble, "as"), (&program("", "sleep(100);"), "program")] {
        let fixture = Fixture::new();
        fixture.write("a.cpp", source);
        for _ in 0..2 {
            let judge = fixture
                .command("run a.cpp")
                .stdout(Stdio::null())
                .stderr(Stdio::piped())
                .spawn()
                .unwrap();
            let find = || workers(&fixture).into_iter().find(|(_, name)| name == victim);
            eventually("it runs", || find().is_some());
            kill_process(find().unwrap().0, Signal::KILL).unwrap();
            let output = judge.wait_with_output().unwrap();
            assert_eq!(output.status.code(), Some(2));
            assert!(String::from_utf8_lossy(&output.stderr).contains("killed from outside"));
        }
    }
}

#[test]
fn an_inherited_limit_on_files_is_lifted_or_named() {
    let fixture = Fixture::new();
    fixture.write("a.cpp", right());
    in_shell(&fixture, "ulimit -S -f 1", "run a.cpp").exits(0);
    in_shell(&fixture, "ulimit -f 1", "run a.cpp").exits(2).notes("ulimit -Hf");
    in_shell(&fixture, "ulimit -f 1", "run a.cpp --lang zh").exits(2).notes("`ulimit -Hf` 低于");
    in_shell(&fixture, "export TMPDIR=$PWD/a.cpp", "run a.cpp --lang zh")
        .exits(2)
        .notes("请设置 TMPDIR");
}

#[test]
fn the_core_limit_is_the_one_that_stops_a_piped_handler_and_stays_so() {
    let fixture = Fixture::new();
    let body = "rlimit core = {}; setrlimit(RLIMIT_CORE, &core); getrlimit(RLIMIT_CORE, &core); assert(core.rlim_cur == 1);";
    fixture.write("a.cpp", program("#include <sys/resource.h>", &format!("{body} {ANSWER}")));
    let may_be_raised =
        rustix::process::getrlimit(rustix::process::Resource::Core).maximum != Some(0);
    in_shell(&fixture, "ulimit -S -c 0", "run a.cpp").exits(if may_be_raised { 0 } else { 1 });
}

#[test]
fn a_script_cannot_open_its_interpreters_neighbours() {
    let fixture = Fixture::new();
    fixture.write("home/bin/shell", std::fs::read("/bin/sh").unwrap());
    std::fs::set_permissions(fixture.path("home/bin/shell"), PermissionsExt::from_mode(0o755))
        .unwrap();
    let secrets = ["conf", "lib", "bin"]
        .map(|folder| format!("{:?}", fixture.write(format!("home/{folder}/secret"), "3")));
    fixture.write("script", format!("#!/usr/bin/env shell\ncat {} || echo 3", secrets.join(" ")));
    let path = "PATH=\"$PWD/home/bin:$PATH\"";
    in_shell(&fixture, path, "run script --points 1").exits(0);
    in_shell(&fixture, path, "run script --points 1 --no-sandbox").exits(1).prints("333");
}

#[test]
fn no_spelling_of_a_readable_path_exposes_the_data() {
    let fixture = Fixture::new();
    fixture.write("a.cpp", right());
    std::os::unix::fs::symlink("data", fixture.path("link")).unwrap();
    for path in [".", "tmp/../data", "link", "data/sum1.ans", "./d*"] {
        fixture.write("problem.toml", format!("{PROBLEM}[languages.cpp]\nreads = [{path:?}]"));
        fixture.judge("run a.cpp").exits(2).notes("programs may read");
    }
}

#[test]
fn a_compiler_in_an_unusual_place_is_named_with_the_remedy() {
    let fixture = Fixture::new();
    fixture.write("a.cpp", right());
    let rest = fixture.write("store/rest.sh", "exec /usr/bin/g++ \"$@\"");
    let compiler = fixture.write("store/gcc/bin/g++", format!("#!/bin/sh\n. {rest:?}"));
    std::fs::set_permissions(compiler, PermissionsExt::from_mode(0o755)).unwrap();
    let path = "PATH=\"$PWD/store/gcc/bin:$PATH\"";
    in_shell(&fixture, path, "run a.cpp")
        .exits(2)
        .notes("outside the system's folders")
        .notes("reads = ");
    fixture.write("problem.toml", format!("{PROBLEM}[languages.cpp]\nreads = ['store']"));
    in_shell(&fixture, path, "run a.cpp").exits(0);
}
