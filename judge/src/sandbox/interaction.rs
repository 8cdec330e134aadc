//! A program and its interactor: two jobs, each confined apart, with one's output as the other's input.
//!
//! They exchange data directly, with no relay to slow them. But the judge also holds both ends of both
//! pipes. So neither job gets SIGPIPE, and neither sees that the other has ended before the judge has
//! noted which was [`FirstToEnd`]. The verdict depends on that order.

use std::fs::{self, File};
use std::io::Read;
use std::os::fd::AsFd;
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::client::Warden;
use super::job::{ASK_IF_WAITING, CANCEL, JobError, Reply};
use super::waiting::Wait;
use super::{Job, Sandbox, Usage};

const PIPE_BYTES: usize = 1 << 20;
const BETWEEN_QUESTIONS: Duration = Duration::from_millis(50);
const BETWEEN_LAST_QUESTIONS: Duration = Duration::from_millis(2);
/// Both must stay asleep for this long to count as a deadlock, since another thread may have a timer.
const STANDSTILL: Duration = Duration::from_millis(200);

/// Which side ended by itself, and not because the other had.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FirstToEnd {
    /// The program ended, and the interactor was left waiting for more.
    Program,
    /// The interactor ended on what the program had said, even if the program was gone by then.
    Interactor,
    /// Each waited for the other, and both were stopped.
    Neither,
}

pub struct Interaction {
    pub program: Usage,
    pub interactor: Usage,
    pub first: FirstToEnd,
}

impl Sandbox {
    /// Runs both to their ends. If `is_decided` says that the first to end has settled the verdict,
    /// the other is cancelled.
    pub fn run_interaction(
        &self,
        program: Job,
        interactor: Job,
        is_decided: impl Fn(FirstToEnd, &Usage) -> bool,
    ) -> Result<Interaction> {
        let (up, down) = (Pipe::new(self.fresh_path())?, Pipe::new(self.fresh_path())?);
        let joined = |job: Job, from: &Pipe, to: &Pipe| Job {
            stdin: Some(from.path.clone()),
            stdout: Some(to.path.clone()),
            is_interactive: true,
            ..job
        };
        let jobs = [joined(program, &down, &up), joined(interactor, &up, &down)];
        let (program, interactor) = (self.hand_over(&jobs[0])?, self.hand_over(&jobs[1])?);
        let mut pair = Pair {
            program: Party::started(program, up)?,
            interactor: Party::started(interactor, down)?,
        };
        let first = pair.until_one_is_first()?;
        let (ended, other) = match first {
            FirstToEnd::Interactor => (&mut pair.interactor, &mut pair.program),
            _ => (&mut pair.program, &mut pair.interactor),
        };
        if ended.usage.as_ref().is_none_or(|usage| is_decided(first, usage)) {
            ended.ask(CANCEL)?;
            other.ask(CANCEL)?;
        }
        // The other side may now see the end of its input.
        ended.output.writer = None;
        while pair.program.usage.is_none() || pair.interactor.usage.is_none() {
            pair.listen(BETWEEN_QUESTIONS)?;
        }
        let [program, interactor] = [pair.program, pair.interactor].map(|party| {
            self.idle().push(party.warden);
            party.usage.expect("both have ended")
        });
        Ok(Interaction { program, interactor, first })
    }
}

struct Pair {
    program: Party,
    interactor: Party,
}

impl Pair {
    /// Waits until one side has ended by itself, or both are in a deadlock.
    fn until_one_is_first(&mut self) -> Result<FirstToEnd> {
        // Each side's wait when both were first seen waiting, and when that was.
        let mut standstill: Option<((Wait, Wait), Instant)> = None;
        loop {
            let has_program_ended = self.program.usage.is_some();
            let is_quiet = self.listen(if has_program_ended {
                BETWEEN_LAST_QUESTIONS
            } else {
                BETWEEN_QUESTIONS
            })?;
            let is_left_waiting = has_program_ended && self.is_interactor_left_waiting()?;
            if self.interactor.usage.is_some() {
                return Ok(FirstToEnd::Interactor);
            } else if is_left_waiting {
                return Ok(FirstToEnd::Program);
            } else if !is_quiet || has_program_ended {
                continue;
            }
            match (self.program.waiting()?.zip(self.interactor.waiting()?), standstill) {
                (Some(waits), Some((earlier, since))) if waits == earlier => {
                    let will_wake = waits.0.has_timeout || waits.1.has_timeout;
                    if !will_wake && since.elapsed() >= STANDSTILL {
                        return Ok(FirstToEnd::Neither);
                    }
                    self.program.output.pass_on_a_close()?;
                    self.interactor.output.pass_on_a_close()?;
                }
                (waits, _) => standstill = waits.map(|waits| (waits, Instant::now())),
            }
        }
    }

    /// Whether the interactor is waiting to read. It could also be waiting to write, so its output must
    /// be empty, and it must not have woken while that was checked.
    fn is_interactor_left_waiting(&mut self) -> Result<bool> {
        let before = self.interactor.waiting()?;
        Ok(before.is_some()
            && self.interactor.output.is_empty()?
            && self.interactor.waiting()? == before)
    }

    /// Waits up to `patience` for either side to have news, and takes it. Returns whether there was none.
    fn listen(&mut self, patience: Duration) -> Result<bool> {
        let is_buffered = [&self.program, &self.interactor].map(|party| party.warden.replies().1);
        let mut events = [self.program.news(&self.interactor), self.interactor.news(&self.program)];
        let timeout = if is_buffered.contains(&true) { Duration::ZERO } else { patience };
        let timeout = Timespec::try_from(timeout)?;
        rustix::io::retry_on_intr(|| poll(&mut events, Some(&timeout)))?;
        let [of_program, of_interactor] =
            [0, 1].map(|side| is_buffered[side] || !events[side].revents().is_empty());
        if of_program {
            self.program.take_news(&mut self.interactor)?;
        }
        if of_interactor {
            self.interactor.take_news(&mut self.program)?;
        }
        Ok(!of_program && !of_interactor)
    }
}

/// One side of an interaction.
struct Party {
    warden: Warden,
    output: Pipe,
    /// `None` while it is running.
    usage: Option<Usage>,
}

impl Party {
    fn started(warden: Warden, output: Pipe) -> Result<Self> {
        let mut party = Self { warden, output, usage: None };
        party.hear().map(|_| party)
    }

    /// What to poll for this side: its warden while it runs, and afterwards the pipe that it has
    /// stopped reading. A pipe with no writer is always ready, so that is polled only while it is held.
    fn news<'a>(&'a self, other: &'a Self) -> PollFd<'a> {
        let is_unread = self.usage.is_some() && other.output.writer.is_some();
        let source = if is_unread { other.output.reader.as_fd() } else { self.warden.replies().0 };
        PollFd::from_borrowed_fd(source, PollFlags::IN)
    }

    /// Once this side has ended, what the other says to it is thrown away, so the other never blocks.
    fn take_news(&mut self, other: &mut Self) -> Result<()> {
        if self.usage.is_some() {
            let _ = other.output.reader.read(&mut vec![0; PIPE_BYTES]);
        } else {
            self.hear()?;
        }
        Ok(())
    }

    /// Takes one reply from its warden. If that says the job is waiting, returns that wait.
    fn hear(&mut self) -> Result<Option<Wait>> {
        match self.warden.receive()? {
            Reply::Started => {}
            Reply::Waiting(wait) => return Ok(wait),
            Reply::Over(usage) => self.usage = Some(*usage.map_err(JobError::into_error)?),
        }
        Ok(None)
    }

    fn ask(&mut self, line: &str) -> Result<Option<Wait>> {
        if self.usage.is_some() {
            return Ok(None);
        }
        self.warden.send(line)?;
        self.hear()
    }

    fn waiting(&mut self) -> Result<Option<Wait>> {
        self.ask(ASK_IF_WAITING)
    }
}

/// A named pipe, and the judge's own ends of it.
struct Pipe {
    path: PathBuf,
    reader: File,
    /// While this is held, the job that reads sees no end.
    writer: Option<File>,
}

impl Pipe {
    fn new(path: PathBuf) -> Result<Self> {
        rustix::fs::mkfifoat(rustix::fs::CWD, &path, 0o600.into()).context("cannot make a pipe")?;
        let reader = File::options().read(true).custom_flags(libc::O_NONBLOCK).open(&path)?;
        let _ = rustix::pipe::fcntl_setpipe_size(&reader, PIPE_BYTES);
        Ok(Self { writer: Some(File::options().write(true).open(&path)?), reader, path })
    }

    fn is_empty(&self) -> Result<bool> {
        Ok(rustix::io::ioctl_fionread(&self.reader)? == 0)
    }

    /// A job may close its output and go on running, to tell the other that nothing more will come.
    /// The judge lets go of its own end to see whether that has happened, and takes it again if not.
    fn pass_on_a_close(&mut self) -> Result<()> {
        if self.writer.take().is_some() {
            let mut event = [PollFd::new(&self.reader, PollFlags::empty())];
            if poll(&mut event, Some(&Timespec::default()))? == 0 {
                self.writer = Some(File::options().write(true).open(&self.path)?);
            }
        }
        Ok(())
    }
}

impl Drop for Pipe {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
