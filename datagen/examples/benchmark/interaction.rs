//! A program and an interactor under the judge, beside the same two joined by bare pipes.

use std::io::pipe;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::lab::Lab;
use crate::timing::race;

const ROUND_TRIPS: u32 = 100_000;
const TARGET: f64 = 1.3;
const ECHO: &str = r#"#include <cstdio>
int main() { for (int n; scanf("%d", &n) == 1 && n;) printf("%d\n", n), fflush(stdout); }"#;
const INTERACTOR: &str = r#"#include <cstdio>
int main(int, char **args) {
    int count, echo;
    fscanf(fopen(args[1], "r"), "%d", &count);
    for (; printf("%d\n", count), fflush(stdout), count; count--)
        if (scanf("%d", &echo) != 1 || echo != count) return 1;
}"#;
const PROBLEM: &str = r#"format = 1
name = "talk"
interactor = { source = "talk.cpp", protocol = "testlib" }
limits = { time_ms = 20000, memory_mib = 256 }
subtask = [{ points = [1], marks = 100 }]"#;

pub fn against_bare_pipes(lab: &Lab) -> Result<()> {
    let (program, interactor) =
        (lab.compile("echo", ECHO)?, lab.compile("interactor", INTERACTOR)?);
    lab.write("talk/problem.toml", PROBLEM)?;
    lab.write("talk/talk.cpp", INTERACTOR)?;
    lab.write("talk/data/talk1.in", &ROUND_TRIPS.to_string())?;
    let bare = || {
        let ((heard, said), (asked, questions)) = (pipe()?, pipe()?);
        let mut echo = Command::new(&program).stdin(asked).stdout(said).spawn()?;
        let status =
            lab.tool(&interactor, "talk/data/talk1.in").stdin(heard).stdout(questions).status()?;
        ensure!(status.success() && echo.wait()?.success(), "the bare talk failed");
        Ok(())
    };
    let judged = || {
        let status = lab.tool(lab.binary("judge"), "run --problem talk").arg(&program).status()?;
        ensure!(status.success(), "the judged talk failed");
        Ok(())
    };
    // This builds the interactor.
    judged()?;
    let [theirs, ours] = race(7, 3, [&bare, &judged])?;
    println!("| round trips | bare ms | judge ms | judge/bare |");
    let ratio = ours.over(&theirs).at_most(TARGET);
    println!("| {ROUND_TRIPS} | {:.0} | {:.0} | {ratio} |", theirs.median(), ours.median());
    Ok(())
}
