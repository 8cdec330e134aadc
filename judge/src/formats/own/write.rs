//! A task as a problem folder of our own, which gives the same marks on any machine.
//!
//! The task's description is written out as it is. Only its paths change: each file that it names is
//! copied into the new folder, and the tests get their usual names.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::Result;
use walkdir::WalkDir;

use super::layout::to_text;
use crate::files::{are_equal, common_folder, is_clutter, own_name, read_file};
use crate::formats::export::plain_stem;
use crate::judging::checker;
use crate::problem::data::{Sums, TestSet};
use crate::problem::description::{Editorial, FilePath, GraderFile, InputLine, ValidatorKeys};
use crate::problem::{
    CheckerSource, Data, Description, FILE_NAME, Protocol, Task, TaskKind, TestFiles, WrittenFor,
};

const MAX_FILE_MIB: u64 = 512;
const PICTURES: [&str; 6] = ["png", "jpg", "jpeg", "gif", "svg", "webp"];
/// Enough for `docs/images/a.png`.
const MAX_PICTURE_DEPTH: usize = 3;
/// Where packages keep what `judge paper` needs. No key names these.
#[rustfmt::skip]
const MATERIALS_FOR_PUPILS: [&str; 12] = [
    "statement", "resources", "tables", "down", "attachments",
    "statement.md", "statement.zh.md", "statement.en.md",
    "problem.md", "problem_zh.md", "problem_en.md", "additional_file",
];

/// Writes a folder for the task under `parent`, and returns that folder's name.
pub fn write(task: &Task, parent: &Path) -> Result<String> {
    let name = plain_stem(&task.name);
    let mut folder = NewFolder { task, path: parent.join(&name), originals: BTreeMap::new() };
    let mut description = renamed(task, &name);
    folder.write_data(&name)?;
    description.tests.clear();
    // The key is there to be edited.
    if description.checker.is_none() {
        description.compare.get_or_insert(description.written_for.rules().comparison);
    }
    folder.copy_programs(&mut description)?;
    folder.copy_materials(&mut description)?;
    folder.copy_pictures()?;
    fs::write(folder.path.join(FILE_NAME), to_text(&description)?)?;
    Ok(name)
}

/// A name such as 迷宫 cannot be a problem file's `name`. Contestants' files must still be called so.
fn renamed(task: &Task, name: &str) -> Description {
    let mut description = task.description.clone();
    if name != task.name {
        name.clone_into(&mut description.name);
        description.title = Some(task.title.clone());
        description.files.source = Some(task.source_stem.clone());
        description.files.input = Some(task.input_name.clone());
        description.files.output = Some(task.output_name.clone());
        if let TaskKind::AnswersOnly(names) = &task.kind {
            description.files.answers = Some(names.clone());
        }
    }
    description
}

struct NewFolder<'a> {
    task: &'a Task,
    path: PathBuf,
    /// Where each file that was copied came from, by its path in the new folder.
    originals: BTreeMap<PathBuf, PathBuf>,
}

impl NewFolder<'_> {
    fn write_data(&mut self, name: &str) -> Result<()> {
        let tests = TestSet::of(self.task)?;
        let data = self.path.join("data");
        fs::create_dir_all(&data)?;
        let sums = self.task.data_folder().join(Sums::FILE_NAME);
        if matches!(self.task.data, Data::Generated) && sums.is_file() {
            // Generated data keeps its names and its bytes, so its hashes still hold.
            tests.digest()?;
            for path in self.task.test_files().into_iter().flat_map(TestFiles::paths).chain([sums])
            {
                self.copy(&path, &Path::new("data").join(own_name(&path)))?;
            }
        } else {
            for point in &tests.points {
                let stem = format!("{name}{}", point.id);
                point.input.copy_to(&mut File::create(data.join(format!("{stem}.in")))?)?;
                if let Some(answer) = &point.answer {
                    answer.copy_to(&mut File::create(data.join(format!("{stem}.ans")))?)?;
                }
            }
        }
        if self.task.origin.file.is_some() {
            self.copy_folder(&self.task.samples, "data/samples".as_ref())?;
        }
        Ok(())
    }

    fn copy_programs(&mut self, description: &mut Description) -> Result<()> {
        for (keys, source) in [
            (&mut description.checker, self.task.checker()),
            (&mut description.interactor, self.task.interactor.as_ref()),
        ] {
            if let (Some(keys), Some(source)) = (keys, source) {
                keys.source = FilePath(self.copy_with_headers(source)?);
            }
        }
        for file in description.grader.iter_mut().flat_map(|grader| grader.files_mut()) {
            let name = file.name();
            let original = file.path().under(self.task.folder());
            *file = GraderFile::new(&name, self.copy_together(&[(original, name.clone().into())])?);
        }
        Ok(())
    }

    /// None of these is needed for judging, so one that is missing stays named and missing.
    fn copy_materials(&mut self, description: &mut Description) -> Result<()> {
        let mut files: Vec<&mut FilePath> = description.statement.values_mut().collect();
        match &mut description.editorial {
            Some(Editorial::One(file)) => files.push(file),
            Some(Editorial::ByLanguage { en, zh }) => files.extend(en.iter_mut().chain(zh)),
            None => {}
        }
        if let Some(ValidatorKeys::Kattis(file) | ValidatorKeys::Table { source: file, .. }) =
            &mut description.validator
        {
            files.push(file);
        }
        files.extend(&mut description.solution);
        files.extend(description.program.iter_mut().flat_map(|program| &mut program.source));
        for file in files {
            file.0 = self.copy_material(&file.0)?;
        }
        let inputs = description.inputs.iter_mut().flat_map(BTreeMap::values_mut);
        for line in inputs.chain(description.samples.values_mut()).chain(&mut description.stress) {
            self.copy_generator(line)?;
        }
        // Bare data and Lemon's tasks share their folder with other tasks.
        let is_a_package = self.task.origin.file.is_some()
            || matches!(description.written_for, WrittenFor::Tuack | WrittenFor::Hydro);
        let own_statement = format!("{}.md", self.task.name);
        for name in MATERIALS_FOR_PUPILS.into_iter().chain([own_statement.as_str()]) {
            let path = self.task.folder().join(name);
            if !is_a_package || path.is_symlink() {
                continue;
            }
            if path.is_file() {
                self.copy(&path, name.as_ref())?;
            } else {
                self.copy_folder(&path, name.as_ref())?;
            }
        }
        self.copy_folder(&self.task.folder().join("submissions"), "submissions".as_ref())
    }

    /// A statement may show any picture in its problem's folder, and no key names those.
    fn copy_pictures(&mut self) -> Result<()> {
        if self.task.origin.file.is_none() {
            return Ok(());
        }
        let folder = self.task.folder();
        // The new folder may lie inside the old one, under a temporary name that is clutter.
        let entries = WalkDir::new(folder).min_depth(1).max_depth(MAX_PICTURE_DEPTH).into_iter();
        for entry in entries.filter_entry(|entry| !is_clutter(&own_name(entry.path()))) {
            let entry = entry?;
            let extension = entry.path().extension().unwrap_or_default().to_string_lossy();
            if entry.file_type().is_file() && PICTURES.contains(&&*extension.to_lowercase()) {
                self.copy(entry.path(), entry.path().strip_prefix(folder)?)?;
            }
        }
        Ok(())
    }

    /// A line names its generator or its input file in one of its first two words, as in `python3 gen.py`.
    fn copy_generator(&mut self, line: &mut InputLine) -> Result<()> {
        let mut words: Vec<String> = match line {
            InputLine::Command(text) if self.is_file(text) => vec![text.clone()],
            InputLine::Command(text) => text.split_whitespace().map(str::to_owned).collect(),
            InputLine::Words(words) => words.clone(),
            InputLine::Text { .. } | InputLine::LikePoint { .. } => return Ok(()),
        };
        let Some(index) = words.iter().take(2).position(|word| self.is_file(word)) else {
            return Ok(());
        };
        let named = FilePath::from(words[index].clone()).0;
        let copy = self.copy_material(&named)?;
        if copy != named {
            words[index] = copy.to_string_lossy().into_owned();
            *line = InputLine::Words(words);
        }
        Ok(())
    }

    fn is_file(&self, name: &str) -> bool {
        FilePath::from(name.to_owned()).under(self.task.folder()).is_file()
    }

    /// Keeps a file's place within the task's folder, if it has one. Returns its new path.
    fn copy_material(&mut self, named: &Path) -> Result<PathBuf> {
        let original = self.task.folder().join(named);
        if !original.is_file() {
            return Ok(named.to_owned());
        }
        let source = CheckerSource::new(original.clone(), Protocol::Testlib, WrittenFor::Us);
        let extension = original.extension().unwrap_or_default().to_string_lossy();
        let is_source = self.task.checker_languages.for_extension(&extension).is_some();
        let headers = if is_source { checker::headers(&source, self.task)? } else { Vec::new() };
        self.copy_with(&original, &headers, true)
    }

    fn copy_with_headers(&mut self, source: &CheckerSource) -> Result<PathBuf> {
        let keeps_place = self.task.origin.file.is_some();
        self.copy_with(&source.path, &checker::headers(source, self.task)?, keeps_place)
    }

    /// Headers keep their places relative to the source. One from elsewhere on this machine, such as
    /// the user's own `testlib.h`, goes beside the source. Returns the source's new path.
    fn copy_with(
        &mut self,
        source: &Path,
        headers: &[PathBuf],
        keeps_place: bool,
    ) -> Result<PathBuf> {
        let source =
            source.with_file_name(".").canonicalize()?.join(source.file_name().unwrap_or_default());
        let (task_folder, beside) = (self.task.folder().canonicalize()?, source.with_file_name(""));
        let is_in_task = source.starts_with(&task_folder);
        let boundary = if is_in_task { &task_folder } else { &beside };
        let (own, outside): (Vec<&PathBuf>, Vec<&PathBuf>) =
            headers.iter().partition(|path| path.starts_with(boundary));
        let base = if keeps_place && is_in_task {
            task_folder.clone()
        } else {
            common_folder(own.iter().map(|path| path.as_path()).chain([source.as_path()]))
        };
        let new_source = source.strip_prefix(&base)?.to_owned();
        let mut files = vec![(source.clone(), new_source.clone())];
        for header in own {
            files.push((header.clone(), header.strip_prefix(&base)?.to_owned()));
        }
        for header in outside {
            files.push((header.clone(), new_source.with_file_name(own_name(header))));
        }
        self.copy_together(&files)
    }

    /// Copies each original to its new path, and returns the first new path. If a different file has
    /// taken one of the paths, they all go into a folder such as `files2`.
    fn copy_together(&mut self, files: &[(PathBuf, PathBuf)]) -> Result<PathBuf> {
        let mut folder = PathBuf::new();
        let mut number = 1;
        while files.iter().any(|(original, new)| self.is_taken(&folder.join(new), original)) {
            number += 1;
            folder = format!("files{number}").into();
        }
        for (original, new) in files {
            self.copy(original, &folder.join(new))?;
        }
        Ok(folder.join(&files[0].1))
    }

    fn is_taken(&self, new: &Path, original: &Path) -> bool {
        match self.originals.get(new) {
            Some(earlier) => !are_equal(earlier, original),
            None => new == Path::new(FILE_NAME) || self.path.join(new).exists(),
        }
    }

    fn copy_folder(&mut self, original: &Path, new: &Path) -> Result<()> {
        if !original.is_dir() {
            return Ok(());
        }
        for entry in WalkDir::new(original) {
            let path = entry?.into_path();
            if path.is_file() {
                self.copy(&path, &new.join(path.strip_prefix(original)?))?;
            }
        }
        Ok(())
    }

    /// Byte for byte, because a source's encoding may matter.
    fn copy(&mut self, original: &Path, new: &Path) -> Result<()> {
        let path = self.path.join(new);
        fs::create_dir_all(path.with_file_name(""))?;
        fs::write(path, read_file(original, MAX_FILE_MIB)?)?;
        self.originals.insert(new.to_owned(), original.to_owned());
        Ok(())
    }
}
