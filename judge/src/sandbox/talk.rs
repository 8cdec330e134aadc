//! Two jobs, each confined apart, with one's output as the other's input.
//!
//! They talk directly, but the judge holds both ends of both pipes. So neither ever gets SIGPIPE,
//! and neither sees the other's end before the judge has noted it.

use std::fs::{self, File};
use std::io::Read;
use std::os::fd::AsFd;
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::client::Warden;
use super::job::{ASK_IF_WAITING, CANCEL, Reply};
use super::{Job, Sandbox, Usage};

const PIPE_BYTES: usize = 1 << 20;
const BETWEEN_QUESTIONS: Duration = Duration::from_millis(50);
const BETWEEN_LAST_QUESTIONS: Duration = Duration::from_millis(2);
/// Both must stay asleep for this long, since a runtime may hide a timer in a wait.
const STANDSTILL: Duration = Duration::from_millis(200);

/// Whose end did not follow from the other's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum First {
    /// The interactor was left waiting for more.
    Program,
    /// It ended on what the program had said, even if the program was gone by then.
    Interactor,
    /// Each waited for the other, and both were stopped.
    Neither,
}

pub struct Talk {
    pub program: Usage,
    pub interactor: Usage,
    pub first: First,
}

impl Sandbox {
    /// Where `is_decided` holds of the first to end, the other is cancelled.
    pub fn talk(
        &self,
        program: Job,
        interactor: Job,
        is_decided: impl Fn(First, &Usage) -> bool,
    ) -> Result<Talk> {
        let (up, down) = (Pipe::new(self.fresh_path())?, Pipe::new(self.fresh_path())?);
        let joined = |job: Job, from: &Pipe, to: &Pipe| Job {
            stdin: Some(from.path.clone()),
            stdout: Some(to.path.clone()),
            is_talking: true,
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
            First::Interactor => (&mut pair.interactor, &mut pair.program),
            _ => (&mut pair.program, &mut pair.interactor),
        };
        if ended.usage.as_ref().is_none_or(|usage| is_decided(first, usage)) {
            ended.ask(CANCEL)?;
            other.ask(CANCEL)?;
        }
        ended.output.writer = None;
        while pair.program.usage.is_none() || pair.interactor.usage.is_none() {
            pair.listen(BETWEEN_QUESTIONS)?;
        }
        let [program, interactor] = [pair.program, pair.interactor].map(|party| {
            self.idle().push(party.warden);
            party.usage.expect("both have ended")
        });
        Ok(Talk { program, interactor, first })
    }
}

struct Pair {
    program: Party,
    interactor: Party,
}

impl Pair {
    fn until_one_is_first(&mut self) -> Result<First> {
        let mut standstill: Option<((u64, u64), Instant)> = None;
        loop {
            let has_program_ended = self.program.usage.is_some();
            let is_quiet = self.listen(if has_program_ended {
                BETWEEN_LAST_QUESTIONS
            } else {
                BETWEEN_QUESTIONS
            })?;
            let is_left_waiting = has_program_ended && self.is_interactor_left_waiting()?;
            if self.interactor.usage.is_some() {
                return Ok(First::Interactor);
            } else if is_left_waiting {
                return Ok(First::Program);
            } else if !is_quiet || has_program_ended {
                continue;
            }
            match (self.program.waiting()?.zip(self.interactor.waiting()?), standstill) {
                (Some(counts), Some((earlier, since))) if counts == earlier => {
                    if since.elapsed() >= STANDSTILL {
                        return Ok(First::Neither);
                    }
                    self.program.output.pass_on_a_close()?;
                    self.interactor.output.pass_on_a_close()?;
                }
                (counts, _) => standstill = counts.map(|counts| (counts, Instant::now())),
            }
        }
    }

    /// Asleep both before and after a look that finds its own output heard, so it waits to read.
    fn is_interactor_left_waiting(&mut self) -> Result<bool> {
        let before = self.interactor.waiting()?;
        Ok(before.is_some()
            && self.interactor.output.is_empty()?
            && self.interactor.waiting()? == before)
    }

    /// Takes what the wardens say, and what is said to a job that has ended. Returns whether there was nothing.
    fn listen(&mut self, patience: Duration) -> Result<bool> {
        let (mut events, mut is_buffered) = (Vec::new(), [false; 2]);
        for (at, (party, other)) in
            [(&self.program, &self.interactor), (&self.interactor, &self.program)]
                .into_iter()
                .enumerate()
        {
            let (replies, has_reply) = party.warden.replies();
            is_buffered[at] = has_reply;
            // A pipe whose writers are gone is always ready, so one is watched only while it is held.
            let is_unheard = party.usage.is_some() && other.output.writer.is_some();
            events.push(PollFd::from_borrowed_fd(
                if is_unheard { other.output.reader.as_fd() } else { replies },
                PollFlags::IN,
            ));
        }
        let timeout = Timespec::try_from(if is_buffered.contains(&true) {
            Duration::ZERO
        } else {
            patience
        })?;
        rustix::io::retry_on_intr(|| poll(&mut events, Some(&timeout)))?;
        let ready = [0, 1].map(|at| is_buffered[at] || !events[at].revents().is_empty());
        for (at, _) in ready.into_iter().enumerate().filter(|(_, is_ready)| *is_ready) {
            let (party, other) = match at {
                0 => (&mut self.program, &mut self.interactor),
                _ => (&mut self.interactor, &mut self.program),
            };
            match party.usage {
                Some(_) => _ = other.output.reader.read(&mut vec![0; PIPE_BYTES]),
                None => _ = party.hear()?,
            }
        }
        Ok(ready == [false; 2])
    }
}

struct Party {
    warden: Warden,
    output: Pipe,
    usage: Option<Usage>,
}

impl Party {
    fn started(warden: Warden, output: Pipe) -> Result<Self> {
        let mut party = Self { warden, output, usage: None };
        party.hear().map(|_| party)
    }

    /// Returns its count, if it says that it waits.
    fn hear(&mut self) -> Result<Option<u64>> {
        match self.warden.receive()? {
            Reply::Started => {}
            Reply::Waiting(count) => return Ok(count),
            Reply::Over(usage) => self.usage = Some(*usage.map_err(|cause| anyhow!(cause))?),
        }
        Ok(None)
    }

    fn ask(&mut self, line: &str) -> Result<Option<u64>> {
        if self.usage.is_some() {
            return Ok(None);
        }
        self.warden.send(line)?;
        self.hear()
    }

    fn waiting(&mut self) -> Result<Option<u64>> {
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

    /// A job may close its output and go on, to tell the other that nothing more will come.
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
