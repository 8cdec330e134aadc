//! Choosing a contestant's source for a task, or saying what came closest.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::belongings::{Belongings, File};
use super::layout::Handed;
use super::search::Search;
use crate::discover::class::ContestantId;
use crate::discover::class::remark::{Flaw, NearMatch, Remark};
use crate::message::Message;
use crate::problem::{SourcePlace, Task, TaskKind};

/// A miss this far off is named only if there is no nearer one.
const FAR: u8 = 3;
/// With this many in task folders for each one who is not, the contest wanted those.
const FOLDERS_FOR_A_RULE: usize = 3;

/// The contest's rule.
const ENDINGS_IN_ORDER: [&str; 3] = ["c", "cpp", "pas"];

/// By task, a contestant's source or why there is none.
pub type Sources = BTreeMap<String, Result<Source, Missing>>;

pub struct Source {
    pub path: PathBuf,
    /// Its path within the contest's folder.
    pub shown: String,
    /// What a coach should know about the choice of it.
    pub warnings: Vec<Remark>,
}

pub enum Missing {
    NoSource(Remark),
    /// There may be one, but the machine will not show it.
    Unreadable(Message),
}

pub fn choose(
    search: &Search<'_>,
    handed: BTreeMap<ContestantId, Vec<Handed<'_>>>,
) -> BTreeMap<ContestantId, Sources> {
    let all: Vec<(ContestantId, Belongings)> =
        handed.into_iter().map(|(who, handed)| (who, Belongings::of(handed))).collect();
    let mut owners: BTreeMap<String, usize> = BTreeMap::new();
    for (_, belongings) in &all {
        let sources =
            belongings.files.iter().filter(|file| search.is_source_extension(&file.extension));
        for stem in sources.map(|file| file.stem.to_lowercase()).collect::<BTreeSet<String>>() {
            *owners.entry(stem).or_default() += 1;
        }
    }
    owners.retain(|stem, count| *count > 1 && stem != "main");
    let is_in_folder =
        |file: &File| search.is_task_name(file.place.rsplit('/').next().unwrap_or_default());
    let uses_folders = all.iter().filter_map(|(_, belongings)| {
        let entries =
            belongings.files.iter().filter(|file| search.is_entry(&file.stem, &file.extension));
        entries.filter(|file| is_in_folder(file) || file.place.is_empty()).map(is_in_folder).max()
    });
    let (with, without): (Vec<bool>, Vec<bool>) = uses_folders.partition(|it| *it);
    let wants_folders = with.len() >= FOLDERS_FOR_A_RULE * without.len().max(1);
    let chosen = all.iter().map(|(who, belongings)| {
        let choice =
            |task| Choice { search, task, common_stems: &owners, wants_folders }.among(belongings);
        (who.clone(), search.tasks.iter().map(|&task| (task.name.clone(), choice(task))).collect())
    });
    chosen.collect()
}

/// The lowest is judged.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Preference {
    is_packed: bool,
    place: usize,
    has_wrong_case: bool,
    language: usize,
}

struct Choice<'a> {
    search: &'a Search<'a>,
    task: &'a Task,
    /// Names that several contestants gave a source, and so probably those of other tasks.
    common_stems: &'a BTreeMap<String, usize>,
    /// Whether nearly everyone has a folder for each task.
    wants_folders: bool,
}

impl Choice<'_> {
    fn among(&self, Belongings { files, misses, unread }: &Belongings) -> Result<Source, Missing> {
        let mut usable: Vec<(_, &File)> =
            files.iter().filter_map(|file| Some((self.preference(file).ok()?, file))).collect();
        usable.sort_by_key(|(preference, _)| *preference);
        let best_rank = usable.first().map_or(usize::MAX, |(best, _)| best.place);
        let hiding = unread.iter().find(|it| {
            usable.is_empty() || self.place_rank(&it.place).is_some_and(|rank| rank <= best_rank)
        });
        let closed = || {
            usable
                .iter()
                .filter(|(it, _)| it.place == best_rank)
                .find_map(|(_, file)| file.read_error())
        };
        if let Some(cause) = hiding.map(|it| it.cause.clone()).or_else(closed) {
            return Err(Missing::Unreadable(cause));
        }
        let Some(&(best, chosen)) = usable.first() else {
            return Err(Missing::NoSource(self.why_none(files, misses)));
        };
        let is_rival = |file: &File| file.stem.to_lowercase() == chosen.stem.to_lowercase();
        let differs =
            |file: &File| is_rival(file) && file.path != chosen.path && !file.is_copy_of(chosen);
        let is_by_rule = usable.iter().any(|&(it, file)| {
            it != best && Preference { language: best.language, ..it } == best && differs(file)
        });
        let rivals = files
            .iter()
            .filter(|file| self.is_named_rightly(file) && self.place_rank(&file.place).is_some());
        let others: Vec<String> = rivals
            .filter(|file| file.link_flaw.is_none() && differs(file))
            .map(|file| file.shown.clone())
            .collect();
        let file = || chosen.shown.clone();
        let warnings = [
            (!others.is_empty()).then(|| match is_by_rule {
                true => Remark::ChosenByRule { judged: file(), others },
                false => Remark::OthersDiffer { judged: file(), others },
            }),
            self.has_wrong_case(chosen).then(|| Remark::WrongCase { file: file() }),
            self.is_loose(chosen)
                .then(|| Remark::Loose { file: file(), folder: self.task.source_stem.clone() }),
        ];
        Ok(Source {
            path: chosen.path.clone(),
            shown: file(),
            warnings: warnings.into_iter().flatten().collect(),
        })
    }

    /// Or what is wrong with the file.
    fn preference(&self, file: &File) -> Result<Preference, Flaw> {
        let (task, is_strict) = (self.task, self.search.strict_names);
        let is_source = task.languages.for_extension(&file.extension).is_some();
        let in_sub_folder = || {
            Flaw::NotInSubFolder(format!(
                "{0}/{1}.{2}",
                task.source_stem, file.stem, file.extension
            ))
        };
        Err(match (self.place_rank(&file.place), task.source_place) {
            _ if let Some(flaw) = &file.link_flaw => flaw.clone(),
            _ if !self.is_named_rightly(file) => match () {
                _ if file.is_archive => Flaw::of_archive(&file.path),
                _ if is_source || matches!(task.kind, TaskKind::AnswersOnly(_)) => Flaw::Misnamed,
                _ if task.checker_languages.for_extension(&file.extension).is_some() => {
                    Flaw::BannedLanguage
                }
                _ => Flaw::NotASource,
            },
            _ if is_strict && self.has_wrong_case(file) => Flaw::WrongCase,
            _ if is_strict && self.is_loose(file) => in_sub_folder(),
            (Some(rank), SourcePlace::Either) | (Some(rank @ 0), _) => {
                let language =
                    ENDINGS_IN_ORDER.iter().position(|it| file.extension.eq_ignore_ascii_case(it));
                return Ok(Preference {
                    is_packed: file.is_packed,
                    place: rank,
                    has_wrong_case: self.has_wrong_case(file),
                    language: language.unwrap_or(ENDINGS_IN_ORDER.len()),
                });
            }
            (_, SourcePlace::SubFolder) => in_sub_folder(),
            (_, SourcePlace::Flat) => Flaw::InSubFolder,
            (None, SourcePlace::Either) => Flaw::WrongFolder,
        })
    }

    fn is_named_rightly(&self, file: &File) -> bool {
        self.task.takes_file(&file.stem, &file.extension)
    }

    fn is_loose(&self, file: &File) -> bool {
        self.wants_folders && self.task.source_place == SourcePlace::Either && file.place.is_empty()
    }

    /// 0 for the contest's own place, and `None` for one that no contest has.
    fn place_rank(&self, place: &str) -> Option<usize> {
        let stem = self.task.source_stem.to_lowercase();
        let mut places =
            [stem.clone(), String::new(), format!("source/{stem}"), "source".to_owned()];
        if self.task.source_place == SourcePlace::Flat {
            places.swap(0, 1);
        }
        places.iter().position(|known| *known == place.to_lowercase())
    }

    fn has_wrong_case(&self, file: &File) -> bool {
        let (stem, folder) =
            (&self.task.source_stem, file.place.rsplit('/').next().unwrap_or_default());
        file.stem != *stem && file.stem.to_lowercase() == stem.to_lowercase()
            || file.extension != file.extension.to_lowercase()
            || folder != stem && folder.to_lowercase() == stem.to_lowercase()
    }

    fn why_none(&self, files: &[File], others: &[NearMatch]) -> Remark {
        let miss = |file: &File| {
            Some((
                self.distance(file)?,
                NearMatch { file: file.shown.clone(), flaw: self.preference(file).err()? },
            ))
        };
        let mut misses: Vec<(u8, NearMatch)> = files.iter().filter_map(miss).collect();
        misses.sort();
        let has_near_miss = misses.first().is_some_and(|(distance, _)| *distance < FAR);
        let misses = misses.into_iter().filter(|(distance, _)| *distance < FAR || !has_near_miss);
        let misses: Vec<NearMatch> =
            misses.map(|(_, miss)| miss).chain(others.iter().cloned()).collect();
        if misses.is_empty() { Remark::NoSourceFile } else { Remark::NoUsableSource(misses) }
    }

    /// How far a file is from being the task's source; `None` if it was plainly not meant to be.
    fn distance(&self, file: &File) -> Option<u8> {
        let [wanted, stem, place] =
            [&self.task.source_stem, &file.stem, &file.place].map(|name| name.to_lowercase());
        let is_source = self.task.checker_languages.for_extension(&file.extension).is_some();
        let is_alike = wanted.len() > 2 && stem.contains(&wanted)
            || strsim::normalized_damerau_levenshtein(&stem, &wanted) >= 0.6;
        let is_data = ["in", "out", "ans"].contains(&file.extension.to_lowercase().as_str());
        match () {
            _ if is_source && stem == wanted || self.is_named_rightly(file) => Some(0),
            _ if self.search.is_task_name(&stem) && stem != wanted && place != wanted => None,
            _ if is_source && (is_alike || place == wanted) => Some(1),
            _ if stem.starts_with(&wanted) && !is_data => Some(2),
            _ if file.is_archive || file.link_flaw.is_some() => Some(FAR),
            _ if stem == place
                || self.common_stems.contains_key(&stem)
                || self.search.is_task_name(&place) =>
            {
                None
            }
            _ => is_source.then_some(FAR),
        }
    }
}
