//! Following a contest while it is judged. This layer prints nothing itself.

use crate::message::Message;

pub trait Watcher: Sync {
    /// Something that the user should know now.
    fn tell(&self, note: &Message);

    /// A stage of so many steps begins. It ends with its last step.
    fn start(&self, stage: &Message, steps: usize);

    /// A worker has taken up this source.
    fn work_on(&self, _source: &str) {}

    fn advance(&self, steps: usize);
}
