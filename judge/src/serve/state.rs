//! The exam's clock and its sign-ins: all that the server remembers besides the uploads.
//!
//! A [`State`] is never changed in place. [`StateFile::change`] writes a changed copy to the disk, and only
//! then shows it to others. So nobody waits for the disk to read it, and a restart forgets nothing.
//!
//! The names of the fields are the stored format. Times are seconds since 1970.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, anyhow};
use serde::{Deserialize, Serialize};

use crate::files::{hexadecimal, read_file, write_whole};
use crate::message::Message;

/// The version of everything in the folder `server`.
const FORMAT: u32 = 1;
const FILE_NAME: &str = "exam.json";
/// No 0, O, 1 or I, which look alike on a slip.
const CODE_SIGNS: &[u8; 32] = b"23456789ABCDEFGHJKLMNPQRSTUVWXYZ";
const MAX_ADDRESSES: usize = 16;

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    format: u32,
    pub coach_token: String,
    /// By ID. An account counts only while the roster lists its pupil.
    pub accounts: BTreeMap<String, Account>,
    /// `None` until the exam starts.
    pub ends_at: Option<i64>,
    /// Whether the stored results are those of today's sources, tasks and rules.
    pub is_judged: bool,
    pub is_published: bool,
    /// What was assumed and doubted when each task was uploaded, by the task's name.
    pub import_notes: BTreeMap<String, Vec<Note>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Account {
    /// What the slip says.
    pub code: String,
    /// What the cookie of a pupil who has signed in holds.
    pub session_key: String,
    /// For a pupil who was given more time.
    pub ends_at: Option<i64>,
    pub addresses: BTreeSet<IpAddr>,
}

/// A line for the coach.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub text: Message,
    /// Whether it needs the coach's attention, as a doubt or an error does.
    pub is_warning: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Preparing,
    Running,
    Ended,
    Published,
}

impl State {
    /// When a pupil's time is up. With `None`, when the last pupil's is.
    pub fn deadline(&self, pupil: Option<&str>) -> Option<i64> {
        let extended = match pupil {
            Some(id) => self.accounts.get(id).and_then(|account| account.ends_at),
            None => self.accounts.values().filter_map(|account| account.ends_at).max(),
        };
        self.ends_at.max(extended)
    }

    /// The phase for one pupil, or with `None` for the coach.
    pub fn phase(&self, pupil: Option<&str>, now: i64) -> Phase {
        match self.deadline(pupil) {
            _ if self.is_published => Phase::Published,
            None => Phase::Preparing,
            Some(deadline) if now < deadline => Phase::Running,
            Some(_) => Phase::Ended,
        }
    }

    /// Gives one pupil, or everybody, more time. If their time is up, it counts from now.
    pub fn extend(&mut self, pupil: Option<&str>, seconds: i64, now: i64) {
        let later = |deadline: i64| deadline.max(now) + seconds;
        let general = self.ends_at;
        for (id, account) in &mut self.accounts {
            match pupil {
                Some(one) if one == id => account.ends_at = general.max(account.ends_at).map(later),
                Some(_) => {}
                None => account.ends_at = account.ends_at.map(later),
            }
        }
        if pupil.is_none() {
            self.ends_at = general.map(later);
        }
        self.is_judged = false;
    }

    pub fn end(&mut self, now: i64) {
        self.ends_at = self.ends_at.map(|planned| planned.min(now));
        for account in self.accounts.values_mut() {
            account.ends_at = None;
        }
    }
}

impl Account {
    pub fn new() -> Result<Self> {
        let signs = random_bytes::<8>()?.map(|byte| CODE_SIGNS[usize::from(byte % 32)]);
        Ok(Self {
            code: signs.into_iter().map(char::from).collect(),
            session_key: random_key()?,
            ends_at: None,
            addresses: BTreeSet::new(),
        })
    }
}

impl Note {
    pub fn plain(text: Message) -> Self {
        Self { text, is_warning: false }
    }

    pub fn warning(text: Message) -> Self {
        Self { text, is_warning: true }
    }
}

pub struct StateFile {
    path: PathBuf,
    current: Mutex<Arc<State>>,
    /// Held for the whole of a change, so that two changes cannot undo each other.
    changing: Mutex<()>,
}

impl StateFile {
    /// Reads the state in the folder `server`, or starts a new one.
    pub fn open(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE_NAME);
        let is_new = !path.exists();
        let state = if is_new { new_state()? } else { read(&path)? };
        let file = Self { path, current: Mutex::new(Arc::new(state)), changing: Mutex::default() };
        if is_new {
            file.save(&file.get())?;
        }
        Ok(file)
    }

    pub fn get(&self) -> Arc<State> {
        locked(&self.current).clone()
    }

    pub fn change(&self, change: impl FnOnce(&mut State) -> Result<()>) -> Result<()> {
        let _changing = locked(&self.changing);
        let mut state = State::clone(&self.get());
        change(&mut state)?;
        self.save(&state)?;
        *locked(&self.current) = Arc::new(state);
        Ok(())
    }

    /// The address is remembered even if it cannot be saved, so that a full disk locks nobody out.
    pub fn note_address(&self, pupil: &str, address: IpAddr) -> Result<()> {
        let is_news =
            self.get().accounts.get(pupil).is_some_and(|Account { addresses, .. }| {
                !addresses.contains(&address) && addresses.len() < MAX_ADDRESSES
            });
        if !is_news {
            return Ok(());
        }
        let _changing = locked(&self.changing);
        let mut state = State::clone(&self.get());
        if let Some(account) = state.accounts.get_mut(pupil) {
            account.addresses.insert(address);
        }
        *locked(&self.current) = Arc::new(state);
        self.save(&self.get())
    }

    fn save(&self, state: &State) -> Result<()> {
        write_whole(&self.path, &serde_json::to_vec_pretty(state)?)?;
        sync_folder(&self.path.with_file_name(""))
    }
}

fn new_state() -> Result<State> {
    Ok(State {
        format: FORMAT,
        coach_token: random_key()?,
        accounts: BTreeMap::new(),
        ends_at: None,
        is_judged: false,
        is_published: false,
        import_notes: BTreeMap::new(),
    })
}

fn read(path: &Path) -> Result<State> {
    let damaged = || message!("{} is damaged", "{} 已损坏", path.display());
    let stored: serde_json::Value =
        serde_json::from_slice(&read_file(path, 64)?).with_context(damaged)?;
    require!(
        stored["format"].as_u64() <= Some(FORMAT.into()),
        "{} has format {}, which needs a later release",
        "{} 的格式版本是 {}，需要更新的评测器",
        path.display(),
        stored["format"]
    );
    serde_json::from_value(stored).with_context(damaged)
}

fn random_key() -> Result<String> {
    Ok(hexadecimal(&random_bytes::<16>()?))
}

fn random_bytes<const N: usize>() -> Result<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).map_err(|error| anyhow!("{error}"))?;
    Ok(bytes)
}

pub fn now() -> i64 {
    jiff::Timestamp::now().as_second()
}

/// A new or renamed file survives a power cut only once its folder is on the disk too.
pub fn sync_folder(folder: &Path) -> Result<()> {
    File::open(folder)
        .and_then(|opened| opened.sync_all())
        .with_context(|| message!("cannot write {}", "无法写入 {}", folder.display()))
}

/// One request that panics must not end the exam, so a poisoned lock is still used.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extra_time_is_one_pupils_own_and_survives_a_general_extension() {
        let mut state = new_state().unwrap();
        for id in ["a", "b"] {
            state.accounts.insert(id.to_owned(), Account::new().unwrap());
        }
        let deadlines = |state: &State| [Some("a"), Some("b"), None].map(|id| state.deadline(id));
        assert_eq!(state.phase(Some("a"), 0), Phase::Preparing);
        state.ends_at = Some(100);
        state.extend(Some("a"), 30, 50);
        state.extend(None, 10, 50);
        assert_eq!(deadlines(&state), [140, 110, 140].map(Some));
        let phases = [Some("a"), Some("b"), None].map(|id| state.phase(id, 110));
        assert_eq!(phases, [Phase::Running, Phase::Ended, Phase::Running]);

        state.end(120);
        assert_eq!(deadlines(&state), [Some(110); 3]);
        state.extend(Some("b"), 5, 200);
        assert_eq!(deadlines(&state), [110, 205, 205].map(Some));
    }
}
