//! Finding the contestants in the folders that coaches have, and each one's source for each task.

mod belongings;
mod layout;
mod search;
mod sources;

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
pub use search::Search;
pub use sources::{Lack, Source, Sources};

use super::Who;

pub struct Entries {
    pub contestants: BTreeMap<Who, Sources>,
    /// Every file and folder that is somebody's.
    pub places: Vec<PathBuf>,
    /// What seems to be nobody's entry.
    pub passed_over: Vec<String>,
}

impl Entries {
    pub fn find(search: &Search<'_>) -> Result<Self> {
        let layout = layout::read(search)?;
        let places = layout
            .contestants
            .values()
            .flatten()
            .filter_map(layout::Handed::path)
            .cloned()
            .collect();
        Ok(Self {
            contestants: sources::choose(search, layout.contestants),
            places,
            passed_over: layout.passed_over,
        })
    }
}
