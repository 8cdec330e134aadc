//! Watching one job until it ends or uses too much.

use std::io::{self, PipeReader, Read};
use std::os::fd::AsFd;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, PidfdFlags, pidfd_open};

use super::launch::Running;
use super::processes::{self, Census, MOST_TASKS};
use super::supervisor::Supervisor;
use super::{Job, Role, Stop, Usage, disk};

const BETWEEN_LOOKS: Duration = Duration::from_millis(5);
const BETWEEN_DRAINS_OF_A_FLOOD: Duration = Duration::from_micros(250);
const KEPT_MESSAGE_BYTES: usize = 8 << 10;
const MOST_COMPILER_MESSAGE_BYTES: usize = 32 << 20;

pub fn watch(job: &Job, running: Running) -> Result<Usage> {
    let Running { leader, started, messages, listener } = running;
    let mut watch = Watch {
        job,
        started,
        bytes_at_start: disk::folder_bytes(&job.folder),
        supervisor: listener
            .map(|listener| Supervisor::new(listener, leader, job.quota.memory_bytes)),
        messages: Messages { pipe: messages, start: Vec::new(), end: Vec::new(), total: 0 },
        cpu_us: 0,
        peak_bytes: 0,
    };
    let outcome = watch.until_over(leader);
    let wall_us = started.elapsed().as_micros() as u64;
    let account = processes::end_all(leader);
    watch.messages.drain();
    Ok(Usage {
        exit: account.exit,
        stop: outcome?,
        // The kernel's account misses children that nobody waited for, and sums no memory.
        cpu_us: account.cpu_us.max(watch.cpu_us),
        wall_us,
        peak_bytes: account.peak_bytes.max(watch.peak_bytes),
        refused_bytes: watch.supervisor.and_then(|supervisor| supervisor.refused_bytes),
        messages: watch.messages.into_text(),
    })
}

struct Watch<'a> {
    job: &'a Job,
    started: Instant,
    bytes_at_start: u64,
    supervisor: Option<Supervisor>,
    messages: Messages,
    /// What a census found, if that stopped the job.
    cpu_us: u64,
    peak_bytes: u64,
}

impl Watch<'_> {
    fn until_over(&mut self, leader: Pid) -> Result<Option<Stop>> {
        let ended = pidfd_open(leader, PidfdFlags::empty()).context("pidfd_open (Linux 5.3)")?;
        let judge = io::stdin();
        let mut next_look = self.started + BETWEEN_LOOKS;
        let mut is_flooded = false;
        loop {
            let pause = next_look.saturating_duration_since(Instant::now());
            let pause = if is_flooded { pause.min(BETWEEN_DRAINS_OF_A_FLOOD) } else { pause };
            let calls = self.supervisor.as_ref().map_or(ended.as_fd(), Supervisor::listener);
            let mut events = [ended.as_fd(), judge.as_fd(), calls]
                .map(|descriptor| PollFd::from_borrowed_fd(descriptor, PollFlags::IN));
            let timeout = Timespec::try_from(pause)?;
            rustix::io::retry_on_intr(|| poll(&mut events, Some(&timeout)))?;
            let [has_ended, from_judge, from_filter] = events.map(|event| event.revents());

            ensure!(from_judge.is_empty(), "the judge is gone");
            if !has_ended.is_empty() {
                return Ok(None);
            }
            if let Some(supervisor) =
                self.supervisor.as_mut().filter(|_| from_filter.contains(PollFlags::IN))
            {
                supervisor.answer();
            }
            is_flooded =
                self.messages.drain() >= 32 << 10 || is_flooded && Instant::now() < next_look;
            if Instant::now() >= next_look {
                if let Some(stop) = self.look() {
                    return Ok(Some(stop));
                }
                next_look = Instant::now() + BETWEEN_LOOKS;
            }
        }
    }

    fn look(&mut self) -> Option<Stop> {
        let quota = self.job.quota;
        let census = Census::take();
        if let Some(held) = census.memory_over(quota.memory_bytes) {
            self.peak_bytes = held;
            return Some(Stop::Memory);
        }
        // A child that is reaped during a census can be counted twice, so look again to be sure.
        if census.cpu_us() >= quota.cpu_ms * 1000 {
            let confirmed = Census::take().cpu_us().min(census.cpu_us());
            if confirmed >= quota.cpu_ms * 1000 {
                self.cpu_us = confirmed;
                return Some(Stop::Cpu);
            }
        }
        let on_disk = disk::folder_bytes(&self.job.folder) + disk::nameless_bytes(&census);
        let is_raving =
            self.job.role == Role::Compiler && self.messages.total > MOST_COMPILER_MESSAGE_BYTES;
        if on_disk.saturating_sub(self.bytes_at_start) > 2 * quota.file_bytes || is_raving {
            return Some(Stop::Output);
        }
        if census.tasks() > 2 * MOST_TASKS {
            return Some(Stop::Processes);
        }
        // Time spent queueing for a busy processor is the machine's fault, not the program's.
        let overdue_us =
            (self.started.elapsed().as_micros() as u64).saturating_sub(quota.wall_ms * 1000);
        (overdue_us > 0 && overdue_us > census.queued_us()).then_some(Stop::Wall)
    }
}

/// Standard error, of which only the start and the end are kept.
struct Messages {
    pipe: PipeReader,
    start: Vec<u8>,
    end: Vec<u8>,
    total: usize,
}

impl Messages {
    /// Reads at most a pipe's worth, so that a flood cannot keep us from looking.
    fn drain(&mut self) -> usize {
        let before = self.total;
        let mut buffer = [0; 32 << 10];
        while self.total - before < 1 << 20
            && let Ok(count @ 1..) = self.pipe.read(&mut buffer)
        {
            let (first, rest) =
                buffer[..count].split_at(count.min(KEPT_MESSAGE_BYTES - self.start.len()));
            self.start.extend(first);
            self.end.extend(rest);
            self.end.drain(..self.end.len().saturating_sub(KEPT_MESSAGE_BYTES / 8));
            self.total += count;
        }
        self.total - before
    }

    fn into_text(mut self) -> String {
        let omitted = self.total - self.start.len() - self.end.len();
        if omitted > 0 {
            self.start.extend(format!("\n[{omitted} bytes left out]\n").bytes());
        }
        self.start.extend(self.end);
        String::from_utf8_lossy(&self.start).into_owned()
    }
}
