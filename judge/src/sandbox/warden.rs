//! The warden process: it reads jobs from the judge, one a line, until the judge is gone.

use std::io::{self, BufRead};
use std::path::Path;

use anyhow::{Result, bail};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{self, WaitOptions, getpid};

use super::job::{ASK_IF_WAITING, CANCEL, JobError, Reply};
use super::launch::{self, Launcher};
use super::meter::ChildEvents;
use super::watch::watch;
use super::{Job, Usage, namespaces};

pub const NAME: &str = "route-warden";
pub const IN_NAMESPACES: &str = "in-namespaces";

/// Turns this process into a warden, never to return, if the judge started it as one.
///
/// A program that uses a `Judge` must call this first in `main`.
pub fn serve_if_warden() {
    let mut arguments = std::env::args_os();
    if arguments.next().is_some_and(|name| name == NAME)
        && let Some(scratch) = arguments.next()
    {
        let scratch = Path::new(&scratch);
        let _ = rustix::thread::set_name(c"route-warden");
        launch::shed_inheritance();
        let has_namespaces = arguments.next().is_some_and(|word| word == IN_NAMESPACES);
        // Serving ends only when the judge has died, and then nobody is left to tell.
        let inner = if has_namespaces { namespaces::enter() } else { Ok(None) };
        let _ = match inner {
            // The forked copy inside the namespaces serves, and this one waits for it.
            Ok(Some(inner)) => {
                process::waitpid(Some(inner), WaitOptions::empty()).map(drop).map_err(Into::into)
            }
            Ok(None) => serve(scratch),
            Err(error) => reply_to_each(|_| bail!("{error:#}")),
        };
        if has_judge_gone() {
            remove_scratch(scratch);
        }
        std::process::exit(0);
    }
}

fn serve(scratch: &Path) -> Result<()> {
    // Orphans come to us, so that their time is counted and none outlives the run.
    process::set_child_subreaper(Some(getpid()))?;
    let child_events = ChildEvents::open()?;
    let mut launcher = Launcher::new(scratch);
    reply_to_each(|job| watch(job, launcher.launch(job)?, &child_events))
}

fn reply_to_each(mut run: impl FnMut(&Job) -> Result<Usage>) -> Result<()> {
    for line in io::stdin().lock().lines() {
        let line = line?;
        // A question about a job may arrive just after that job has ended.
        if ![ASK_IF_WAITING, CANCEL].contains(&line.as_str()) {
            let usage = run(&serde_json::from_str(&line)?);
            Reply::Over(usage.map(Box::new).map_err(JobError::of)).send()?;
        }
    }
    Ok(())
}

/// A warden that fails while the judge lives must leave the other wardens' files alone.
fn has_judge_gone() -> bool {
    let stdin = io::stdin();
    let mut events = [PollFd::new(&stdin, PollFlags::empty())];
    poll(&mut events, Some(&Timespec { tv_sec: 1, tv_nsec: 0 })).is_ok_and(|ready| ready > 0)
}

/// Other wardens may still be ending their jobs in it, so one try is not enough.
fn remove_scratch(scratch: &Path) {
    for _ in 0..20 {
        if std::fs::remove_dir_all(scratch).is_ok() || !scratch.exists() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
}
