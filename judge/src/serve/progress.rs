//! How far the judging of the whole class has come, for the coach's page.

use std::sync::Mutex;

use super::state::{Note, locked};
use crate::contest::watcher::Watcher;
use crate::message::Message;

#[derive(Clone, Default)]
pub struct Progress {
    pub is_running: bool,
    pub stage: Message,
    pub done: usize,
    pub steps: usize,
    /// What the latest run had to say.
    pub notes: Vec<Note>,
}

impl Watcher for Mutex<Progress> {
    fn tell(&self, note: &Message) {
        locked(self).notes.push(Note::plain(note.clone()));
    }

    fn start(&self, stage: &Message, steps: usize) {
        let mut progress = locked(self);
        (progress.stage, progress.done, progress.steps) = (stage.clone(), 0, steps);
    }

    fn advance(&self, steps: usize) {
        locked(self).done += steps;
    }
}
