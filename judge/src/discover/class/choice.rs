//! Choosing a contestant's source for a task, or saying what came closest.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::contestant_id::ContestantId;
use super::remark::{Flaw, NearMatch, Remark};
use super::search::Search;
use super::submitted::{Place, SubmittedFile, SubmittedFiles};
use crate::discover::words::split_last;
use crate::message::Message;
use crate::problem::{SourcePlace, Task, TaskKind};

/// If this many contestants have task folders for each one who has not, the contest wanted them.
const FOLDER_USERS_FOR_A_RULE: usize = 3;
/// NOI's rule for a contestant who hands in several languages.
const EXTENSIONS_IN_ORDER: [&str; 3] = ["c", "cpp", "pas"];

/// By task, a contestant's source, or why there is none.
pub type Sources = BTreeMap<String, Result<Source, Missing>>;

pub struct Source {
    pub path: PathBuf,
    /// Its path within the contest's folder.
    pub shown: String,
    /// What a coach should know about the choice of it.
    pub warnings: Vec<Remark>,
    /// The contestant's other files that hold the same text.
    pub(super) copies: Vec<PathBuf>,
    /// Whether it counts only because its folder, such as `T1`, is forgiven.
    pub(super) is_in_unusual_folder: bool,
}

pub enum Missing {
    NoSource(Remark),
    /// There may be one, but it cannot be read.
    Unreadable(Message),
}

pub fn choose(
    search: &Search<'_>,
    all: &BTreeMap<ContestantId, SubmittedFiles<'_>>,
) -> BTreeMap<ContestantId, Sources> {
    let common_stems = common_stems(search, all);
    let wants_folders = wants_folders(search, all);
    let mut chosen = BTreeMap::new();
    for (contestant_id, files) in all {
        let sources = search.tasks.iter().map(|task| {
            let choice = Choice { search, task, common_stems: &common_stems, wants_folders };
            (task.name.clone(), choice.among(files))
        });
        chosen.insert(contestant_id.clone(), sources.collect());
    }
    chosen
}

/// The names that several contestants gave a source. They are probably those of other tasks.
fn common_stems(
    search: &Search<'_>,
    all: &BTreeMap<ContestantId, SubmittedFiles<'_>>,
) -> BTreeSet<String> {
    let (mut seen, mut common) = (BTreeSet::new(), BTreeSet::new());
    for own in all.values() {
        let sources = own.files.iter().filter(|file| search.is_source_extension(file.extension));
        for stem in sources.map(|file| file.stem.to_lowercase()).collect::<BTreeSet<String>>() {
            if !seen.insert(stem.clone()) && stem != "main" {
                common.insert(stem);
            }
        }
    }
    common
}

/// Whether nearly everyone has a folder for each task.
fn wants_folders(search: &Search<'_>, all: &BTreeMap<ContestantId, SubmittedFiles<'_>>) -> bool {
    let (mut with_folders, mut without) = (0, 0);
    for own in all.values() {
        let sources = own.files.iter().filter(|file| {
            search.is_task_name(&file.stem) && search.is_source_extension(file.extension)
        });
        let places: Vec<&str> = sources.map(|file| file.place.exact.as_str()).collect();
        if places.iter().any(|place| search.is_task_name(split_last(place).1)) {
            with_folders += 1;
        } else if places.contains(&"") {
            without += 1;
        }
    }
    with_folders >= FOLDER_USERS_FOR_A_RULE * without.max(1)
}

/// Of a contestant's usable files, the one with the lowest is judged.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Preference {
    is_zipped: bool,
    is_in_unusual_folder: bool,
    place: usize,
    has_wrong_case: bool,
    language: usize,
}

/// How near a file comes to being a task's source.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Nearness {
    RightName,
    /// A source with a similar name, or in the task's folder.
    SimilarSource,
    /// Such as `sum.cpp.txt` or `sum.exe`.
    StartsAlike,
    /// It is named only if nothing comes nearer.
    Far,
}

struct Choice<'a> {
    search: &'a Search<'a>,
    task: &'a Task,
    common_stems: &'a BTreeSet<String>,
    wants_folders: bool,
}

impl Choice<'_> {
    fn among(&self, own: &SubmittedFiles<'_>) -> Result<Source, Missing> {
        let named = own.files.iter().filter(|file| self.is_named_rightly(file));
        let mut usable: Vec<(Preference, &SubmittedFile<'_>)> =
            named.filter_map(|file| Some((self.preference(file).ok()?, file))).collect();
        usable.sort_by_key(|(preference, _)| *preference);
        if let Some(cause) = self.unreadable_rival(own, &usable) {
            return Err(Missing::Unreadable(cause));
        }
        let Some(&(best, chosen)) = usable.first() else {
            return Err(Missing::NoSource(self.why_none(own)));
        };

        let rivals = own.files.iter().filter(|file| {
            let is_another = file.node.path != chosen.node.path && file.link_flaw.is_none();
            is_another
                && self.is_named_rightly(file)
                && file.stem.to_lowercase() == chosen.stem.to_lowercase()
        });
        let (copies, others): (Vec<_>, Vec<_>) = rivals.partition(|file| file.is_copy_of(chosen));
        let shown = &chosen.node.shown;
        let mut warnings = Vec::new();
        if !others.is_empty() {
            let is_by_language =
                others.iter().filter_map(|file| self.preference(file).ok()).any(|other| {
                    other != best && Preference { language: best.language, ..other } == best
                });
            let (judged, others) =
                (shown.clone(), others.iter().map(|file| file.node.shown.clone()).collect());
            warnings.push(if is_by_language {
                Remark::ChosenByRule { judged, others }
            } else {
                Remark::OthersDiffer { judged, others }
            });
        }
        if best.has_wrong_case {
            warnings.push(Remark::WrongCase { file: shown.clone() });
        }
        if self.is_loose(chosen) {
            warnings
                .push(Remark::Loose { file: shown.clone(), folder: self.task.source_stem.clone() });
        }
        Ok(Source {
            path: chosen.node.path.clone(),
            shown: shown.clone(),
            warnings,
            copies: copies.iter().map(|file| file.node.path.clone()).collect(),
            is_in_unusual_folder: best.is_in_unusual_folder,
        })
    }

    /// A file or a folder that cannot be read, and that may hold a better source than any other.
    fn unreadable_rival(
        &self,
        own: &SubmittedFiles<'_>,
        usable: &[(Preference, &SubmittedFile<'_>)],
    ) -> Option<Message> {
        let best_rank = usable.first().map(|(best, _)| best.place);
        for (place, cause) in &own.unread {
            let rank = self.place_rank(&place.exact);
            if best_rank.is_none() || rank.is_some() && rank <= best_rank {
                return Some(cause.clone());
            }
        }
        let mut in_best_place =
            usable.iter().filter(|(preference, _)| Some(preference.place) == best_rank);
        in_best_place.find_map(|(_, file)| file.read_error())
    }

    /// The error is what is wrong with the file.
    fn preference(&self, file: &SubmittedFile<'_>) -> Result<Preference, Flaw> {
        if let Some(flaw) = &file.link_flaw {
            return Err(flaw.clone());
        }
        if !self.is_named_rightly(file) {
            return Err(self.flaw_in_name(file));
        }
        let has_wrong_case = self.has_wrong_case(file);
        if self.search.strict_names && has_wrong_case {
            return Err(Flaw::WrongCase);
        }
        let (place, is_in_unusual_folder) = self.accepted_place(file)?;
        let language =
            EXTENSIONS_IN_ORDER.iter().position(|known| file.extension.eq_ignore_ascii_case(known));
        Ok(Preference {
            is_zipped: file.node.unpacked.is_some(),
            is_in_unusual_folder,
            place,
            has_wrong_case,
            language: language.unwrap_or(EXTENSIONS_IN_ORDER.len()),
        })
    }

    fn flaw_in_name(&self, file: &SubmittedFile<'_>) -> Flaw {
        let task = self.task;
        if file.node.is_archive() {
            Flaw::of_archive(&file.node.path)
        } else if task.languages.for_extension(file.extension).is_some()
            || matches!(task.kind, TaskKind::AnswersOnly(_))
        {
            Flaw::Misnamed
        } else if task.checker_languages.for_extension(file.extension).is_some() {
            Flaw::BannedLanguage
        } else {
            Flaw::NotASource
        }
    }

    /// The rank of the file's place, and whether it is accepted only by forgiving a folder.
    fn accepted_place(&self, file: &SubmittedFile<'_>) -> Result<(usize, bool), Flaw> {
        let (stem, Place { exact, lenient }) = (&self.task.source_stem, &file.place);
        let right_path = format!("{stem}/{}.{}", file.stem, file.extension);
        let is_strict = self.search.strict_names;
        match (self.task.source_place, self.place_rank(exact)) {
            (SourcePlace::Either, _) if is_strict && self.is_loose(file) => {
                Err(Flaw::NotInSubFolder(right_path))
            }
            (SourcePlace::Either, Some(rank)) | (_, Some(rank @ 0)) => Ok((rank, false)),
            (SourcePlace::Either, None) => match self.place_rank(lenient) {
                Some(rank) if !is_strict => Ok((rank, true)),
                _ => Err(Flaw::WrongFolder),
            },
            (SourcePlace::SubFolder, _) => Err(Flaw::NotInSubFolder(right_path)),
            (SourcePlace::Flat, _) => Err(Flaw::InSubFolder),
        }
    }

    fn is_named_rightly(&self, file: &SubmittedFile<'_>) -> bool {
        self.task.takes_file(&file.stem, file.extension)
    }

    fn is_loose(&self, file: &SubmittedFile<'_>) -> bool {
        self.wants_folders
            && self.task.source_place == SourcePlace::Either
            && file.place.exact.is_empty()
    }

    /// 0 for the contest's own place, and `None` for a place that no contest has.
    fn place_rank(&self, place: &str) -> Option<usize> {
        let stem = self.task.source_stem.to_lowercase();
        let mut places =
            [stem.clone(), String::new(), format!("source/{stem}"), "source".to_owned()];
        if self.task.source_place == SourcePlace::Flat {
            places.swap(0, 1);
        }
        places.iter().position(|known| *known == place.to_lowercase())
    }

    fn has_wrong_case(&self, file: &SubmittedFile<'_>) -> bool {
        let right = &self.task.source_stem;
        let names = [file.stem.as_str(), split_last(&file.place.exact).1];
        names.iter().any(|name| name != right && name.to_lowercase() == right.to_lowercase())
            || file.extension != file.extension.to_lowercase()
    }

    fn why_none(&self, own: &SubmittedFiles<'_>) -> Remark {
        let mut near: Vec<(Nearness, NearMatch)> = Vec::new();
        for file in &own.files {
            if let Some(nearness) = self.nearness(file)
                && let Err(flaw) = self.preference(file)
            {
                near.push((nearness, NearMatch { file: file.node.shown.clone(), flaw }));
            }
        }
        near.sort();
        if near.first().is_some_and(|(nearest, _)| *nearest < Nearness::Far) {
            near.retain(|(nearness, _)| *nearness < Nearness::Far);
        }
        let all: Vec<NearMatch> =
            near.into_iter().map(|(_, near)| near).chain(own.near_matches.clone()).collect();
        if all.is_empty() { Remark::NoSourceFile } else { Remark::NoUsableSource(all) }
    }

    /// `None` if the file was plainly not meant for this task.
    fn nearness(&self, file: &SubmittedFile<'_>) -> Option<Nearness> {
        let [wanted, stem, place] =
            [&self.task.source_stem, &file.stem, &file.place.exact].map(|name| name.to_lowercase());
        let is_source = self.task.checker_languages.for_extension(file.extension).is_some();
        if is_source && stem == wanted || self.is_named_rightly(file) {
            return Some(Nearness::RightName);
        }
        if self.search.is_task_name(&stem) && stem != wanted && place != wanted {
            return None;
        }
        if is_source && (place == wanted || is_similar(&stem, &wanted)) {
            return Some(Nearness::SimilarSource);
        }
        let is_data = ["in", "out", "ans"].contains(&file.node.extension().as_str());
        if stem.starts_with(&wanted) && !is_data {
            return Some(Nearness::StartsAlike);
        }
        let is_another_tasks =
            stem == place || self.common_stems.contains(&stem) || self.search.is_task_name(&place);
        let may_hide_a_source = file.node.is_archive() || file.link_flaw.is_some();
        (may_hide_a_source || is_source && !is_another_tasks).then_some(Nearness::Far)
    }
}

/// `smu` and `mysum` are both similar to `sum`.
fn is_similar(name: &str, wanted: &str) -> bool {
    wanted.len() > 2 && name.contains(wanted)
        || strsim::normalized_damerau_levenshtein(name, wanted) >= 0.6
}
