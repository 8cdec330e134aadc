//! Finding the contestants in the folders that coaches have, and each one's source for each task.

mod belongings;
mod days;
mod layout;
mod search;
mod sources;

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
pub use search::Search;
pub use sources::{Missing, Source, Sources};

use crate::discover::class::ContestantId;
use crate::notice::Notice;

pub struct Entries {
    pub contestants: BTreeMap<ContestantId, Sources>,
    /// By task, the name of its day, where the contestants have a folder for each.
    pub days: BTreeMap<String, String>,
    /// Every file and folder that is somebody's.
    pub places: Vec<PathBuf>,
    /// On what seems to be nobody's entry.
    pub notices: Vec<Notice>,
}

impl Entries {
    pub fn find(search: &Search<'_>) -> Result<Self> {
        let layout = layout::read(search)?;
        let places = layout
            .contestants
            .values()
            .flatten()
            .filter_map(layout::Handed::item)
            .map(|item| item.path.clone())
            .collect();
        let days::Joined { contestants, days, notice } =
            days::join(sources::choose(search, layout.contestants));
        Ok(Self {
            contestants,
            days,
            places,
            notices: layout.notices.into_iter().chain(notice).collect(),
        })
    }
}
