//! All that the requests share.

use std::fs::{self, File, Permissions, TryLockError};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, RwLock};

use anyhow::{Context, Result};

use super::exam::Exam;
use super::progress::Progress;
use super::queue::Queue;
use super::results::Results;
use super::state::{Account, Note, StateFile, locked};
use super::throttle::Throttle;
use super::uploads::Uploads;
use crate::files::remove_folder;
use crate::message::Message;

const MAX_FAULTS_KEPT: usize = 20;

pub struct Server {
    /// The exam's folder, by its canonical path.
    pub(super) folder: PathBuf,
    /// Where pupils find the server, for their slips.
    pub(super) address: String,
    /// How many programs may run at once.
    pub(super) jobs: usize,
    pub(super) state: StateFile,
    pub(super) uploads: Uploads,
    pub(super) throttle: Mutex<Throttle>,
    pub(super) queue: Mutex<Queue>,
    pub(super) queue_changed: Condvar,
    pub(super) progress: Mutex<Progress>,
    /// Shared by the uploads that are being stored and the checks that are running. Judging the class takes it
    /// alone, so it sees every upload, and nothing runs beside it.
    pub(super) machine: RwLock<()>,
    /// Held while the coach changes anything.
    pub(super) changing: Mutex<()>,
    /// Held while the results folder is written.
    pub(super) writing_results: Mutex<()>,
    /// What went wrong where only a pupil was there to see it.
    pub(super) faults: Mutex<Vec<Note>>,
    exam: Mutex<Arc<Exam>>,
    results: Mutex<Option<Arc<Results>>>,
    /// The system releases this lock however the server ends.
    _only_server: File,
}

impl Server {
    /// Takes the folder for itself, and makes it if it is missing.
    pub fn open(folder: &Path, address: String, jobs: usize) -> Result<Self> {
        let own = folder.join("server");
        let only_server = lock(&own)
            .with_context(|| message!("cannot serve {}", "无法使用 {}", folder.display()))?;
        let (folder, own) = (folder.canonicalize()?, own.canonicalize()?);
        let server = Self {
            folder,
            address,
            jobs,
            state: StateFile::open(&own)?,
            uploads: Uploads::open(&own)?,
            throttle: Mutex::default(),
            queue: Mutex::default(),
            queue_changed: Condvar::new(),
            progress: Mutex::default(),
            machine: RwLock::default(),
            changing: Mutex::default(),
            writing_results: Mutex::default(),
            faults: Mutex::default(),
            exam: Mutex::default(),
            results: Mutex::default(),
            _only_server: only_server,
        };
        remove_folder(&server.incoming())?;
        fs::create_dir(server.incoming())?;
        Ok(server)
    }

    /// Reads the exam. If that fails, the server still runs, so that the coach sees why in the browser.
    pub fn load(&self) {
        if let Err(error) = self.reload() {
            *locked(&self.exam) = Arc::new(Exam::broken(&error));
        }
    }

    pub fn coach_token(&self) -> String {
        self.state.get().coach_token.clone()
    }

    /// Where files lie while they arrive.
    pub(super) fn incoming(&self) -> PathBuf {
        self.folder.join("server/incoming")
    }

    pub(super) fn exam(&self) -> Arc<Exam> {
        locked(&self.exam).clone()
    }

    pub(super) fn results(&self) -> Option<Arc<Results>> {
        locked(&self.results).clone()
    }

    /// Reads the folder again. If that fails, the exam stays as it was.
    pub(super) fn reload(&self) -> Result<()> {
        let exam = Exam::open(&self.folder)?;
        let known = self.state.get();
        if exam.pupils.iter().any(|pupil| !known.accounts.contains_key(&pupil.id)) {
            self.state.change(|state| {
                for pupil in &exam.pupils {
                    state.accounts.entry(pupil.id.clone()).or_insert(Account::new()?);
                }
                Ok(())
            })?;
        }
        for pupil_task in self.uploads.pupil_tasks() {
            if let Some(task) = exam.task(&pupil_task.task)
                && let Err(error) =
                    self.uploads.recover(&pupil_task, task.task(), &exam.contest()?.sources())
            {
                self.note_fault(&error);
            }
        }
        *locked(&self.exam) = Arc::new(exam);
        self.reload_results();
        self.queue_unchecked();
        Ok(())
    }

    pub(super) fn reload_results(&self) {
        let loaded = Results::load(&self.exam()).inspect_err(|error| self.note_fault(error));
        *locked(&self.results) = loaded.ok().flatten().map(Arc::new);
    }

    pub(super) fn note_fault(&self, error: &anyhow::Error) {
        let (mut faults, note) = (locked(&self.faults), Note::warning(Message::of(error)));
        faults.retain(|known| *known != note);
        faults.insert(0, note);
        faults.truncate(MAX_FAULTS_KEPT);
    }
}

/// The folder holds the codes, so other users of the machine may not look into it.
fn lock(own: &Path) -> Result<File> {
    fs::create_dir_all(own)?;
    // A memory stick has no permissions to set.
    let _ = fs::set_permissions(own, Permissions::from_mode(0o700));
    let file = File::options().append(true).create(true).open(own.join("lock"))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => {
            fail!("another server is running on this folder", "已经有一个服务器在使用这个文件夹")
        }
        Err(TryLockError::Error(error)) => Err(error.into()),
    }
}
