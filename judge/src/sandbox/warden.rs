//! The warden process: it reads jobs from the judge, one a line, until the judge is gone.

use std::io::{self, BufRead, Write};
use std::path::Path;

use anyhow::Result;
use rustix::process::{self, getpid};

use super::account::ChildEvents;
use super::launch::{self, Launcher};
use super::watch::watch;
use super::{Job, Usage};

pub const NAME: &str = "route-warden";

/// Turns this process into a warden, never to return, if the judge started it as one.
///
/// A program that uses a `Judge` must call this first in `main`.
pub fn serve_if_warden() {
    let mut arguments = std::env::args_os();
    if arguments.next().is_some_and(|name| name == NAME)
        && let Some(scratch) = arguments.next()
    {
        // Serving ends only when the judge has died, and then nobody is left to tell.
        let _ = serve();
        remove_scratch(Path::new(&scratch));
        std::process::exit(0);
    }
}

fn serve() -> Result<()> {
    let _ = rustix::thread::set_name(c"route-warden");
    launch::shed_inheritance();
    // Orphans come to us, so that their time is counted and none outlives the run.
    process::set_child_subreaper(Some(getpid()))?;
    let child_events = ChildEvents::open()?;
    let mut launcher = Launcher::new();
    for line in io::stdin().lock().lines() {
        let job: Job = serde_json::from_str(&line?)?;
        let reply: Result<Usage, String> = launcher
            .launch(&job)
            .and_then(|running| watch(&job, running, &child_events))
            .map_err(|error| format!("{error:#}"));
        io::stdout().write_all((serde_json::to_string(&reply)? + "\n").as_bytes())?;
    }
    Ok(())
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
