//! Choosing a contestant's source for a task, or saying what came closest.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::layout::Handed;
use super::{Search, Source, Who, is_archive};
use crate::files::{is_clutter, name_within, read_file};
use crate::problem::{SourcePlace, Task};
use crate::text::{brief_list, decode, decode_name};

const MOST_FILES_EACH: usize = 2_000;
const MOST_NAMED: usize = 4;
/// A miss this far off is named only if there is no nearer one.
const FAR: u8 = 3;

pub fn choose(
    search: &Search<'_>,
    handed: BTreeMap<Who, Vec<Handed>>,
) -> BTreeMap<Who, Vec<Result<Source, String>>> {
    let all: Vec<(Who, Belongings)> =
        handed.into_iter().map(|(who, handed)| (who, Belongings::of(search, handed))).collect();
    let mut owners: BTreeMap<String, usize> = BTreeMap::new();
    for (_, belongings) in &all {
        let sources =
            belongings.files.iter().filter(|file| search.is_source_extension(&file.extension));
        for stem in sources.map(|file| file.stem.to_lowercase()).collect::<BTreeSet<String>>() {
            *owners.entry(stem).or_default() += 1;
        }
    }
    owners.retain(|stem, count| *count > 1 && stem != "main");
    let chosen = all.iter().map(|(who, belongings)| {
        let choice = |task| Choice { search, task, common_stems: &owners }.among(belongings);
        (who.clone(), search.tasks.iter().copied().map(choice).collect())
    });
    chosen.collect()
}

struct File {
    path: PathBuf,
    shown: String,
    /// The folders between the contestant's and the file.
    place: String,
    stem: String,
    extension: String,
    link_fault: Option<&'static str>,
}

#[derive(Default)]
struct Belongings {
    files: Vec<File>,
    /// What is wrong whichever task is looked for.
    faults: Vec<String>,
}

impl Belongings {
    fn of(search: &Search<'_>, handed: Vec<Handed>) -> Self {
        let mut all = Self::default();
        for item in handed {
            match item {
                Handed::Unusable(fault) => all.faults.push(fault),
                Handed::Folder(folder) => all.add_folder(search.root, &folder),
                Handed::Source(path) => {
                    let file = File::new(path, search.root, search.root, search.root);
                    all.files.push(File {
                        place: String::new(),
                        stem: search.tasks[0].source_stem.clone(),
                        ..file
                    });
                }
            }
        }
        all
    }

    fn add_folder(&mut self, root: &Path, folder: &Path) {
        let Some(real) = folder.canonicalize().ok().filter(|real| real.starts_with(root)) else {
            return self.faults.push(format!(
                "{} is a link that leads out of the folder",
                name_within(root, folder)
            ));
        };
        let walk = WalkDir::new(folder).min_depth(1).max_depth(4).sort_by_file_name().into_iter();
        for item in walk
            .filter_entry(|item| !is_clutter(&decode_name(item.file_name())))
            .take(MOST_FILES_EACH)
        {
            match item {
                Ok(item) if item.file_type().is_dir() => {}
                Ok(item) => self.files.push(File::new(item.into_path(), root, folder, &real)),
                Err(error) => self.faults.push(format!(
                    "{} cannot be read",
                    name_within(root, error.path().unwrap_or(folder))
                )),
            }
        }
    }
}

impl File {
    fn new(path: PathBuf, root: &Path, folder: &Path, boundary: &Path) -> Self {
        let inner = name_within(folder, &path);
        let (place, name) = inner.rsplit_once('/').unwrap_or(("", &inner));
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        let link_fault = path.is_symlink().then(|| match path.canonicalize() {
            Ok(real) if real.is_dir() => Some("is a link to a folder"),
            Ok(real) if real.starts_with(boundary) => None,
            Ok(_) => Some("is a link that leads out of the folder"),
            Err(_) => Some("is a broken link"),
        });
        let [place, stem, extension] = [place, stem, extension].map(str::to_owned);
        Self {
            shown: name_within(root, &path),
            path,
            place,
            stem,
            extension,
            link_fault: link_fault.flatten(),
        }
    }

    fn is_copy_of(&self, other: &Self) -> bool {
        let text = |file: &Self| read_file(&file.path, 1).ok().map(|bytes| decode(&bytes));
        text(self).is_some_and(|own| Some(own) == text(other))
    }
}

struct Choice<'a> {
    search: &'a Search<'a>,
    task: &'a Task,
    /// Names that several contestants gave a source, and so probably those of other tasks.
    common_stems: &'a BTreeMap<String, usize>,
}

impl Choice<'_> {
    fn among(&self, Belongings { files, faults }: &Belongings) -> Result<Source, String> {
        let mut usable: Vec<(_, &File)> =
            files.iter().filter_map(|file| Some((self.preference(file).ok()?, file))).collect();
        usable.sort_by_key(|(preference, _)| *preference);
        let Some(&(best, chosen)) = usable.first() else {
            return Err(self.why_none(files, faults));
        };
        let differs = |file: &File| file.path != chosen.path && !file.is_copy_of(chosen);
        if usable.iter().any(|&(preference, file)| preference == best && differs(file)) {
            let names: Vec<&str> = usable.iter().map(|(_, file)| file.shown.as_str()).collect();
            return Err(format!("several candidates: {}", brief_list(&names, MOST_NAMED)));
        }
        let mut warnings = Vec::new();
        let rivals = files
            .iter()
            .filter(|file| self.is_named_rightly(file) && self.place_rank(file).is_some());
        let rivals: Vec<&str> = rivals
            .filter(|file| file.link_fault.is_none() && differs(file))
            .map(|file| file.shown.as_str())
            .collect();
        if !rivals.is_empty() {
            warnings.push(format!(
                "judged {}, not {}, which differs",
                chosen.shown,
                brief_list(&rivals, MOST_NAMED)
            ));
        }
        if self.has_wrong_case(chosen) {
            warnings.push(format!(
                "{} has the wrong letter case, and would score 0 at the real contest",
                chosen.shown
            ));
        }
        Ok(Source {
            path: chosen.path.clone(),
            shown: chosen.shown.clone(),
            warning: warnings.join("; "),
        })
    }

    /// Lower is better; or what is wrong with the file.
    fn preference(&self, file: &File) -> Result<(usize, bool), String> {
        let stem = &self.task.source_stem;
        let is_source = self.task.languages.for_extension(&file.extension).is_some();
        let fault = match (self.place_rank(file), self.task.source_place) {
            _ if let Some(fault) = file.link_fault => fault,
            _ if is_archive(&file.extension) => "is still packed",
            _ if !is_source
                && self.task.checker_languages.for_extension(&file.extension).is_some() =>
            {
                "is in a language that this task bans"
            }
            _ if !is_source => "is not a source file",
            _ if !self.is_named_rightly(file) => "is misnamed",
            _ if self.search.strict_names && self.has_wrong_case(file) => {
                "has the wrong letter case"
            }
            (Some(rank), SourcePlace::Either) | (Some(rank @ 0), _) => {
                return Ok((rank, self.has_wrong_case(file)));
            }
            (_, SourcePlace::SubFolder) => &format!(
                "is in the wrong folder, as this contest reads only {stem}/{stem}.{}",
                file.extension
            ),
            (_, SourcePlace::Flat) => {
                "is in the wrong folder, as this contest reads no sub-folders"
            }
            (None, SourcePlace::Either) => "is in the wrong folder",
        };
        Err(format!("{} {fault}", file.shown))
    }

    fn is_named_rightly(&self, file: &File) -> bool {
        file.stem.to_lowercase() == self.task.source_stem.to_lowercase()
            && self.task.languages.for_extension(&file.extension).is_some()
    }

    /// 0 for the contest's own place, and `None` for one that no contest has.
    fn place_rank(&self, file: &File) -> Option<usize> {
        let stem = self.task.source_stem.to_lowercase();
        let mut places =
            [stem.clone(), String::new(), format!("source/{stem}"), "source".to_owned()];
        if self.task.source_place == SourcePlace::Flat {
            places.swap(0, 1);
        }
        places.iter().position(|place| *place == file.place.to_lowercase())
    }

    fn has_wrong_case(&self, file: &File) -> bool {
        let (stem, folder) =
            (&self.task.source_stem, file.place.rsplit('/').next().unwrap_or_default());
        file.stem != *stem
            || file.extension != file.extension.to_lowercase()
            || folder != stem && folder.to_lowercase() == stem.to_lowercase()
    }

    fn why_none(&self, files: &[File], faults: &[String]) -> String {
        let mut misses: Vec<(u8, String)> = files
            .iter()
            .filter_map(|file| Some((self.distance(file)?, self.preference(file).err()?)))
            .collect();
        misses.sort();
        let has_near_miss = misses.first().is_some_and(|(distance, _)| *distance < FAR);
        let misses = misses
            .iter()
            .filter(|(distance, _)| *distance < FAR || !has_near_miss)
            .map(|(_, fault)| fault);
        match misses.chain(faults).collect::<Vec<&String>>().as_slice() {
            [] => "no source file".to_owned(),
            all => format!("no usable source: {}", brief_list(all, MOST_NAMED)),
        }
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
            _ if is_source && stem == wanted => Some(0),
            _ if self.search.is_task_name(&stem) && stem != wanted && place != wanted => None,
            _ if is_source && (is_alike || place == wanted) => Some(1),
            _ if stem.starts_with(&wanted) && !is_data => Some(2),
            _ if is_archive(&file.extension) || file.link_fault.is_some() => Some(FAR),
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
