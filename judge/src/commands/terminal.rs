//! Showing on the terminal how far a contest has been judged.

use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::ProgressBar;

use crate::console::{progress, tell, worded};
use crate::contest::watcher::Watcher;
use crate::message::Message;
use crate::text::printable;

#[derive(Default)]
pub struct Terminal(Mutex<Option<ProgressBar>>);

impl Terminal {
    fn bar(&self) -> MutexGuard<'_, Option<ProgressBar>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Watcher for Terminal {
    fn tell(&self, note: &Message) {
        tell(note);
    }

    fn start(&self, stage: &Message, steps: usize) {
        *self.bar() = (steps > 0).then(|| progress(worded(stage), steps));
    }

    fn work_on(&self, source: &str) {
        if let Some(bar) = &*self.bar() {
            bar.set_message(printable(source));
        }
    }

    fn advance(&self, steps: usize) {
        // A bar disappears when it is dropped.
        self.bar().take_if(|bar| {
            bar.inc(steps as u64);
            Some(bar.position()) >= bar.length()
        });
    }
}
