//! No process outlives its run, however the run or the judge ends.

use std::fs;
use std::os::unix::process::CommandExt;
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process, kill_process_group};

use crate::fixture::{ANSWER, Fixture, assert_verdict, eventually, judge_path, program};

/// The processes that work in this fixture's temporary folder or its cache, and their names.
pub fn workers(fixture: &Fixture) -> Vec<(Pid, String)> {
    let processes = fs::read_dir("/proc").unwrap().flatten().map(|entry| entry.path());
    let is_ours = |process: &std::path::PathBuf| {
        fs::read_link(process.join("cwd")).is_ok_and(|folder| folder.starts_with(fixture.path("")))
    };
    processes
        .filter(is_ours)
        .filter_map(|process| {
            let pid = Pid::from_raw(process.file_name()?.to_str()?.parse().ok()?)?;
            Some((pid, fs::read_to_string(process.join("comm")).ok()?.trim().to_owned()))
        })
        .collect()
}

#[test]
fn a_daemon_ends_with_its_run() {
    let fixture = Fixture::new();
    let body = format!(
        "if (!fork()) {{ setsid(); if (!fork()) sleep(100); _exit(0); }} usleep(100000); {ANSWER}"
    );
    for options in ["", "--no-sandbox"] {
        assert_verdict(&fixture.point(&program("", &body), options), "AC", "");
        assert_eq!(workers(&fixture), []);
    }
}

fn interrupt(source: &str, awaited: &str, end: fn(Pid)) {
    let fixture = Fixture::with_time_limit(100_000);
    fixture.edit("problem.toml", "[limits]", "[limits]\ncompile_time_ms = 100000");
    fixture.write("a.cpp", source);
    // Its unpacked answers must go too.
    fixture.zip("data");
    // A test that was started in the background would pass on its deafness to Ctrl-C.
    let mut command = fixture.tool("env");
    command
        .arg("--default-signal=INT")
        .arg(judge_path())
        .args(["run", "a.cpp", "--data", "data.zip"]);
    let mut judge = command.process_group(0).stdout(Stdio::null()).spawn().unwrap();
    eventually("it runs", || workers(&fixture).iter().any(|(_, name)| name == awaited));
    end(Pid::from_child(&judge));
    assert_eq!(judge.wait().unwrap().code(), None);
    eventually("nothing runs", || workers(&fixture).is_empty());
    assert_eq!(fixture.path("tmp").read_dir().unwrap().count(), 0);
}

const ENDINGS: [fn(Pid); 2] = [
    |judge| kill_process_group(judge, Signal::INT).unwrap(),
    |judge| kill_process(judge, Signal::KILL).unwrap(),
];

#[test]
fn ctrl_c_or_a_kill_leaves_no_program_running() {
    let body = "signal(SIGINT, SIG_IGN); if (!fork()) prctl(PR_SET_NAME, \"child\"); sleep(100);";
    let source = program("#include <csignal>\n#include <sys/prctl.h>", body);
    ENDINGS.into_iter().for_each(|end| interrupt(&source, "child", end));
}

#[test]
fn ctrl_c_or_a_kill_leaves_no_compiler_running() {
    // The assembler, a grandchild of the judge, repeats nothing for minutes.
    let source = r#"asm(".rept 30000\n.rept 30000\n.set x, 1\n.endr\n.endr"); int main() {}"#;
    ENDINGS.into_iter().for_each(|end| interrupt(source, "as", end));
}
