//! One page for each contestant, with nothing of anyone else's.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use askama::Template;

use super::figures;
use super::verdicts::Verdicts;
use super::words;
use crate::contest::ranking::{EntryResult, FailedTest, RankedContestant, Ranking};
use crate::contest::store::source_text;
use crate::files::{read_file, remove_folder, write_whole, write_whole_with};
use crate::message::Lang;
use crate::problem::data::MAX_FILE_MIB;
use crate::text::printable_lines;

#[derive(Template)]
#[template(path = "handout.html")]
pub struct Handout<'a> {
    ranking: &'a Ranking,
    contestant: &'a RankedContestant,
    tasks: Vec<TaskSection<'a>>,
    /// The folder of its test files, as the page links to it.
    files_link: String,
}

struct TaskSection<'a> {
    entry: &'a EntryResult,
    verdicts: Verdicts<'a>,
    /// Empty where none is stored.
    source: String,
    test_files: Vec<TestFile<'a>>,
}

/// The input or the answer of the smallest test that an entry fails.
pub struct TestFile<'a> {
    /// Such as `sum3.in`.
    pub name: String,
    /// The copy among the results.
    pub path: &'a Path,
}

/// Writes `ID.html` into `folder` for each contestant, and the tests that it offers into `ID.tests`.
pub fn write(ranking: &Ranking, folder: &Path, lang: Lang) -> Result<()> {
    // The folder may hold the ranking too, so its page's name is taken from the start.
    let mut taken = BTreeSet::from(["index".to_owned()]);
    for contestant in &ranking.contestants {
        let stem = unused_stem(&contestant.contestant_id.to_string(), &mut taken);
        let handout = Handout::new(ranking, contestant, format!("{stem}.tests"))?;
        let files = folder.join(&handout.files_link);
        // Earlier handouts may have offered other tests, or tests that are now to be hidden.
        remove_folder(&files)?;
        for TestFile { name, path } in handout.test_files() {
            write_whole(&files.join(name), &read_file(path, MAX_FILE_MIB)?)?;
        }
        write_whole_with(&folder.join(format!("{stem}.html")), |file| {
            Ok(lang.applied(|| handout.write_into(file))?)
        })?;
    }
    Ok(())
}

impl<'a> Handout<'a> {
    pub fn new(
        ranking: &'a Ranking,
        contestant: &'a RankedContestant,
        files_link: String,
    ) -> Result<Self> {
        let tasks = contestant.entries.iter().map(task_section).collect::<Result<_>>()?;
        Ok(Self { ranking, contestant, tasks, files_link })
    }

    pub fn test_files(&self) -> impl Iterator<Item = &TestFile<'a>> {
        self.tasks.iter().flat_map(|task| &task.test_files)
    }
}

fn task_section(entry: &EntryResult) -> Result<TaskSection<'_>> {
    let source =
        if entry.card.points.is_empty() { String::new() } else { source_text(&entry.record_path)? };
    let mut test_files = Vec::new();
    if let Some(FailedTest { id, input, answer }) = &entry.failed_test {
        let stem = unused_stem(&entry.task.name, &mut BTreeSet::new());
        let separator = if stem.ends_with(|sign: char| sign.is_ascii_digit()) { "-" } else { "" };
        for (path, ending) in [(input, "in"), (answer, "ans")] {
            if path.is_file() {
                test_files.push(TestFile { name: format!("{stem}{separator}{id}.{ending}"), path });
            }
        }
    }
    let (verdicts, source) = (Verdicts::new(entry), printable_lines(&source));
    Ok(TaskSection { entry, verdicts, source, test_files })
}

/// A safe file name for an ID: `room/S01` becomes `room_S01`, or `room_S01-2` if that is taken.
/// Names are compared in lower case, because Windows would take `s01` and `S01` for one file.
fn unused_stem(id: &str, taken: &mut BTreeSet<String>) -> String {
    let safe = |sign: char| if sign.is_alphanumeric() || sign == '-' { sign } else { '_' };
    let base: String = id.chars().take(50).map(safe).collect();
    let mut stem = base.clone();
    let mut count = 1;
    while !taken.insert(stem.to_lowercase()) {
        count += 1;
        stem = format!("{base}-{count}");
    }
    stem
}
