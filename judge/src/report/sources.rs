//! The contestants' sources as files beside the ranking. They are not part of `index.html`, so that
//! page can be published alone.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::contest::ranking::{EntryResult, Ranking};
use crate::contest::store::source_text;

/// A source is named by its hash. So a link in an earlier ranking still leads to the version that was
/// judged then, and a second run has nothing to write.
pub fn link(entry: &EntryResult) -> Option<String> {
    entry.source_sha256.get(..20).map(|hash| format!("source-files/{hash}.txt"))
}

pub fn write(ranking: &Ranking, folder: &Path) -> Result<()> {
    for entry in ranking.contestants.iter().flat_map(|contestant| &contestant.entries) {
        let Some(path) = link(entry).map(|link| folder.join(link)) else { continue };
        if path.exists() {
            continue;
        }
        // Without the byte-order mark, a browser on Chinese Windows would read the file as GBK.
        let text = format!("\u{feff}{}", source_text(&entry.record_path)?);
        // These are only copies, and there may be 20,000, so they are not forced to the disk one by one.
        let draft = path.with_extension(format!("{}.part", std::process::id()));
        fs::create_dir_all(path.with_file_name(""))
            .and_then(|()| fs::write(&draft, text))
            .and_then(|()| fs::rename(&draft, &path))
            .with_context(|| message!("cannot write {}", "无法写入 {}", path.display()))?;
    }
    Ok(())
}
