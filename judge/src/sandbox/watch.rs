//! Watching one job until it ends or uses too much.
//!
//! A [`Watch`] waits on three things at once: the job's children, its supervised calls, and the judge.
//! Every few milliseconds it also looks at the job's memory, time and files.

use std::io::{self, Seek};
use std::os::fd::{AsFd, OwnedFd};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::job::{CANCEL, Reply, Supervision};
use super::launch::Running;
use super::memory::{self, Mappings};
use super::messages::Messages;
use super::meter::{ChildEvents, UsageMeter};
use super::processes::{MAX_TASKS, ProcessSnapshot};
use super::supervisor::{Findings, Supervisor};
use super::{Exit, Job, Role, Stop, Usage, disk, listener, waiting};
use crate::message::Message;

const BETWEEN_LOOKS: Duration = Duration::from_millis(5);
const BETWEEN_DRAINS_OF_A_FLOOD: Duration = Duration::from_micros(250);
/// The kernel's figure for peak memory includes the forked warden before its exec, which is never
/// larger than this.
const MAX_LAUNCH_BYTES: u64 = 16 << 20;
const MAX_COMPILER_MESSAGE_BYTES: usize = 32 << 20;

/// Watches a started job to its end, kills whatever is left of it, and reports what it used.
pub fn watch(job: &Job, running: Running, child_events: &ChildEvents) -> Result<Usage> {
    let Running { leader, started, messages, mut stdin, listener, free_bytes } = running;
    let is_traced = job.confinement.supervision == Some(Supervision::Tracing);
    let mut watch = Watch {
        job,
        started,
        bytes_at_start: disk::folder_bytes(&job.folder),
        min_free_bytes: free_bytes,
        supervisor: Supervisor::new(leader, job.quota.memory_bytes, is_traced),
        listener,
        messages: Messages::new(messages),
        meter: UsageMeter::new(leader),
        stack_bytes: 0,
    };
    let announced = if job.is_interactive { Reply::Started.send() } else { Ok(()) };
    let outcome = announced.and_then(|()| watch.until_over(child_events));
    let wall_us = started.elapsed().as_micros() as u64;
    let Watch { mut meter, mut messages, mut supervisor, stack_bytes, min_free_bytes, .. } = watch;
    let min_free_bytes = min_free_bytes.min(disk::free_bytes(&job.folder));
    meter.end_all(&mut supervisor);
    messages.drain();
    let findings = job.confinement.supervision.map(|_| supervisor.findings);
    let exit = meter.exit.unwrap_or(Exit::Signal(libc::SIGKILL));
    let stop = outcome?;
    // Under a tiny memory limit, the warden's own size must not count against the program.
    if meter.peak_bytes <= MAX_LAUNCH_BYTES && stop != Some(Stop::Memory) {
        meter.peak_bytes = meter.peak_bytes.min(job.quota.memory_bytes);
    }
    let usage = Usage {
        exit,
        stop,
        cpu_us: meter.cpu_us(),
        wall_us,
        peak_bytes: meter.peak_bytes,
        refused_bytes: findings.as_ref().and_then(|findings| findings.refused_bytes),
        stack_bytes,
        met_file_limit: meter.met_file_limit || exit == Exit::Signal(libc::SIGXFSZ),
        has_unseen_children: findings
            .as_ref()
            .is_none_or(|findings| findings.has_forked && !findings.is_traced),
        has_read_stdin: stdin.stream_position().is_ok_and(|position| position > 0),
        min_free_bytes,
        file_events: findings
            .as_ref()
            .map(|findings| findings.file_events.clone())
            .unwrap_or_default(),
        said: findings.as_ref().map(|findings| findings.said.clone()).unwrap_or_default(),
        messages: messages.into_text(),
    };
    ensure_not_killed_from_outside(job, &usage, &meter, findings.as_ref())?;
    Ok(usage)
}

/// Fails if the job died of a signal that neither it nor the warden sent, such as one from the
/// kernel's OOM killer. That says nothing about the program.
fn ensure_not_killed_from_outside(
    job: &Job,
    usage: &Usage,
    meter: &UsageMeter,
    findings: Option<&Findings>,
) -> Result<()> {
    let is_within_quota = usage.stop.is_none()
        && usage.cpu_us < job.quota.cpu_ms * 1000
        && usage.peak_bytes <= job.quota.memory_bytes;
    let may_have_killed_itself = job.confinement.isolation.is_none()
        || findings.is_none_or(|findings| findings.may_have_signalled);
    let (role, suspects): (Message, &[i32]) = match job.role {
        _ if !is_within_quota || usage.exit == Exit::Code(0) => return Ok(()),
        Role::Compiler => (
            message!("compiler", "编译器"),
            &[libc::SIGKILL, libc::SIGTERM, libc::SIGINT, libc::SIGHUP],
        ),
        _ if may_have_killed_itself => return Ok(()),
        _ => (message!("program", "程序"), &[libc::SIGKILL]),
    };
    let has_ended_one = |signal: &&i32| {
        usage.exit == Exit::Signal(**signal) || meter.children_killed_by.contains(signal)
    };
    if let Some(signal) = suspects.iter().find(has_ended_one) {
        fail!(
            "the {role} was killed from outside, by signal {signal}; if the machine is short of memory, try fewer --jobs",
            "{role}被外部的信号 {signal} 终止了；如果机器内存不足，请减小 --jobs"
        );
    }
    Ok(())
}

/// Returns whether the job is cancelled. The judge sends one line, and then waits for its answer.
fn answer_the_judge() -> Result<bool> {
    let mut line = [0; 2];
    ensure!(rustix::io::read(io::stdin(), &mut line)? > 0, "the judge is gone");
    if line.starts_with(CANCEL.as_bytes()) {
        return Ok(true);
    }
    Reply::Waiting(waiting::of_job(&ProcessSnapshot::take()?)?).send()?;
    Ok(false)
}

struct Watch<'a> {
    job: &'a Job,
    started: Instant,
    bytes_at_start: u64,
    min_free_bytes: u64,
    supervisor: Supervisor,
    listener: Option<OwnedFd>,
    messages: Messages,
    meter: UsageMeter,
    stack_bytes: u64,
}

impl Watch<'_> {
    /// Returns why the job must be stopped, or `None` once it has ended by itself.
    fn until_over(&mut self, child_events: &ChildEvents) -> Result<Option<Stop>> {
        let children = child_events.descriptor();
        let judge = io::stdin();
        let mut next_look = self.started + BETWEEN_LOOKS;
        let mut is_flooded = false;
        loop {
            let pause = next_look.saturating_duration_since(Instant::now());
            let pause = if is_flooded { pause.min(BETWEEN_DRAINS_OF_A_FLOOD) } else { pause };
            let calls = self.listener.as_ref().map_or(children, OwnedFd::as_fd);
            let mut events = [children, judge.as_fd(), calls]
                .map(|descriptor| PollFd::from_borrowed_fd(descriptor, PollFlags::IN));
            let timeout = Timespec::try_from(pause)?;
            rustix::io::retry_on_intr(|| poll(&mut events, Some(&timeout)))?;
            let [from_children, from_judge, from_filter] = events.map(|event| event.revents());

            if !from_judge.is_empty() && answer_the_judge()? {
                return Ok(Some(Stop::Cancelled));
            }
            if !from_children.is_empty() {
                child_events.clear();
            }
            if self.meter.attend(&mut self.supervisor)? {
                return Ok(None);
            }
            if from_filter.contains(PollFlags::IN)
                && let Some(calls) = &self.listener
            {
                listener::answer(calls, |request| self.supervisor.decide(request))?;
            }
            // The listener hangs up when the last process begins to exit. Freeing a large program's
            // memory takes a while, and the warden would spin, because each poll would return at once.
            if from_filter.contains(PollFlags::HUP) {
                self.listener = None;
            }
            is_flooded =
                self.messages.drain() >= 32 << 10 || is_flooded && Instant::now() < next_look;
            if Instant::now() >= next_look {
                if let Some(stop) = self.look()? {
                    return Ok(Some(stop));
                }
                next_look = Instant::now() + BETWEEN_LOOKS;
            }
        }
    }

    /// Measures the job, and returns the first quota that it is over.
    fn look(&mut self) -> Result<Option<Stop>> {
        let quota = self.job.quota;
        self.min_free_bytes = self.min_free_bytes.min(disk::free_bytes(&self.job.folder));
        let snapshot = ProcessSnapshot::take()?;
        let folder_name = self.job.folder.file_name().unwrap_or_default().to_string_lossy();
        let mappings = Mappings::of(&snapshot, &folder_name)?;
        self.stack_bytes = self.stack_bytes.max(mappings.stack_bytes);
        let shared_bytes = mappings.shared_bytes(&self.supervisor.findings.shared_requests);
        if let Some(held) = memory::held_over(quota.memory_bytes, &snapshot, shared_bytes)? {
            self.meter.peak_bytes = self.meter.peak_bytes.max(held);
            return Ok(Some(Stop::Memory));
        }
        for process in &snapshot.0 {
            self.meter.note_time_of(process);
        }
        Ok(if self.meter.cpu_us() >= quota.cpu_ms * 1000 {
            Some(Stop::Cpu)
        } else if self.has_written_too_much(&snapshot, &mappings) {
            Some(Stop::Output)
        } else if snapshot.tasks() > 2 * MAX_TASKS {
            Some(Stop::Processes)
        } else if self.is_overdue(&snapshot) {
            Some(Stop::Wall)
        } else {
            None
        })
    }

    fn has_written_too_much(&self, snapshot: &ProcessSnapshot, mappings: &Mappings) -> bool {
        let file_bytes = self.job.quota.file_bytes;
        let on_disk = disk::folder_bytes(&self.job.folder)
            + disk::nameless_bytes(snapshot, mappings, file_bytes);
        if on_disk.saturating_sub(self.bytes_at_start) > 2 * file_bytes {
            return true;
        }
        if self.job.role == Role::Compiler && self.messages.total > MAX_COMPILER_MESSAGE_BYTES {
            return true;
        }
        // No rlimit bounds what goes into the pipe to an interactor.
        self.job.is_interactive
            && snapshot.written_bytes().saturating_sub(self.messages.total as u64 + on_disk)
                > file_bytes
    }

    /// Whether it is past its time on the clock. Time spent queueing for a busy processor is the
    /// machine's fault, and does not count.
    fn is_overdue(&self, snapshot: &ProcessSnapshot) -> bool {
        let elapsed_us = self.started.elapsed().as_micros() as u64;
        let overdue_us = elapsed_us.saturating_sub(self.job.quota.wall_ms * 1000);
        overdue_us > 0 && overdue_us > snapshot.queued_us()
    }
}
