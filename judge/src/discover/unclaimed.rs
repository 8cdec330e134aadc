//! Giving a role to every file that has none yet.
//!
//! This is the safety net under all the guessing. Whatever the tasks were taken to be, a file that
//! looks like a test, a checker or settings is either used, or gets a role that makes a notice.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};

use super::copies::Contents;
use super::evidence::Evidence;
use super::programs::{have_the_same_code, identify, is_checker_name};
use super::roles::{ProgramKind, Role, Roles, Row};
use super::task_folders::TaskFolders;
use super::task_list::TaskList;
use super::test_files::{DataFile, MAX_SAMPLES, Series, data_files, group};
use super::walk::{Place, Seen};
use super::words::{
    DATA, KINDS, SAMPLES, apart_from, is_data_folder, is_generic, mentions, split_last, words,
};
use super::{packages, rival_settings};
use crate::files::{RealPaths, own_name, real_paths};
use crate::formats::reading::Unsupported;
use crate::formats::{Format, Node, lists_a_contest};
use crate::notice::{Rejection, Subject};
use crate::problem::{Task, TaskKind};

/// `is_shared` says that the files were given with `--data` for known tasks, and so may include the
/// data of other tasks.
pub fn assign_roles(
    list: &mut TaskList,
    seen: &[Seen<'_>],
    evidence: &Evidence<'_>,
    is_shared: bool,
) -> Result<()> {
    let (unclaimed, folders) = mark_used_files(list, seen);
    let tests = list.tasks.iter().flat_map(Task::test_files).flat_map(|test| test.paths());
    let context = Context { list, evidence, folders, scored: Contents::of(tests), is_shared };
    let mut roles = Roles::default();
    context.assign_to_tests(&unclaimed, &mut roles);
    for seen in &unclaimed {
        let row = context.row_for(seen)?;
        roles.insert(&seen.file.path, row);
    }
    let mut doubts = Vec::new();
    for seen in &unclaimed {
        if let Some(task) = context.task_of(seen.file) {
            doubts.extend(rival_settings::doubt(task, seen, evidence)?);
        }
    }
    list.other_notices.extend(doubts);
    // Without its interactor, a task would give every program 0.
    for row in roles.rows().filter(|row| row.role == Role::UnusedProgram(ProgramKind::Interactor)) {
        if let Some(task) = &row.task {
            let file = &row.shown;
            list.leave_out(task, &anyhow!(Unsupported(message!(
                "{file} looks like its interactor, and is not used; name it as `interactor` in problem.toml, or move it away",
                "{file} 像是它的交互器，但没有使用；请在 problem.toml 中用 `interactor` 指定它，或把它移走"
            ))));
        }
    }
    list.roles.merge(roles);
    Ok(())
}

/// Records the files that tasks use or that packages claim. Returns the rest, and the tasks' folders.
fn mark_used_files<'a>(list: &mut TaskList, seen: &[Seen<'a>]) -> (Vec<Seen<'a>>, TaskFolders) {
    // Settings may reach a file by another path than the walk did, such as through a link.
    let mut real = RealPaths::default();
    let mut by_real_path: BTreeMap<PathBuf, Vec<Seen<'a>>> = BTreeMap::new();
    for &seen in seen {
        let path = real.of(&seen.file.path).unwrap_or_else(|| seen.file.path.clone());
        by_real_path.entry(path).or_default().push(seen);
    }
    let mut tests_by_task = Vec::new();
    for task in &list.tasks {
        let mut tests = Vec::new();
        for (path, role) in files_of(task) {
            for seen in
                real.of(&path).and_then(|path| by_real_path.get(&path)).into_iter().flatten()
            {
                if role == Role::Test {
                    tests.push(seen.file);
                }
                list.roles.assign(seen.file, role.clone(), Some(&task.name));
            }
        }
        tests_by_task.push((task.name.as_str(), tests));
    }
    let folders = TaskFolders::of(&tests_by_task, false);

    let claimed = real_paths(&list.claimed);
    let mut unclaimed = Vec::new();
    for (path, all) in &by_real_path {
        if path.ancestors().any(|around| claimed.contains(around)) {
            list.roles.assign(all[0].file, Role::PackageFile, None);
        } else if all.iter().all(|seen| list.roles.get(&seen.file.path).is_none()) {
            unclaimed.push(all[0]);
        }
    }
    (unclaimed, folders)
}

fn files_of(task: &Task) -> Vec<(PathBuf, Role)> {
    let tests = task.test_files().into_iter().flat_map(|test| test.paths());
    let mut files: Vec<(PathBuf, Role)> = tests.map(|path| (path, Role::Test)).collect();
    for kind in [ProgramKind::Checker, ProgramKind::Interactor, ProgramKind::Grader] {
        files.extend(
            programs_of(task, kind).into_iter().map(|path| (path.to_owned(), Role::Program(kind))),
        );
    }
    let materials = &task.materials;
    let validator = materials.validator.iter().map(|validator| &validator.path);
    let programs = materials.programs.iter().flat_map(|program| &program.path);
    files.extend(validator.chain(programs).map(|path| (path.clone(), Role::PackageFile)));
    files
}

fn programs_of(task: &Task, kind: ProgramKind) -> Vec<&Path> {
    match (kind, &task.kind) {
        (ProgramKind::Checker, _) => {
            task.checker().map(|checker| checker.path.as_path()).into_iter().collect()
        }
        (ProgramKind::Interactor, _) => {
            task.interactor.iter().map(|source| source.path.as_path()).collect()
        }
        (ProgramKind::Grader, TaskKind::Graded(grader)) => {
            grader.files().map(|(_, path)| path.as_path()).collect()
        }
        (ProgramKind::Grader, _) => Vec::new(),
    }
}

struct Context<'a> {
    list: &'a TaskList,
    evidence: &'a Evidence<'a>,
    folders: TaskFolders,
    scored: Contents,
    is_shared: bool,
}

impl Context<'_> {
    fn task_of(&self, file: &Node) -> Option<&Task> {
        let name = self.folders.owner(file)?;
        self.list.tasks.iter().find(|task| task.name == name)
    }

    fn is_task_or_handed_in(&self, name: &str) -> bool {
        self.list.names().iter().any(|task| task == name) || self.evidence.sources().has(name)
    }

    /// Whether contestants hand in `name`, and no task has it.
    fn is_missing_task(&self, name: &str) -> bool {
        self.evidence.sources().has(name) && self.list.names().iter().all(|task| task != name)
    }

    fn is_another_tasks(&self, file: &Node) -> bool {
        self.is_shared
            && has_a_strangers_name(self.folders.own_part(file), |word| {
                self.is_task_or_handed_in(word)
            })
    }

    fn is_in_another_tasks_folder(&self, file: &Node) -> bool {
        let folder = self.folders.own_part(file).split_once('/').map(|(folder, _)| folder);
        folder.is_some_and(|name| !is_checker_name(name)) && self.is_another_tasks(file)
    }

    fn assign_to_tests(&self, unclaimed: &[Seen<'_>], roles: &mut Roles) {
        let files: Vec<&Node> = unclaimed.iter().map(|seen| seen.file).collect();
        let mut by_task: BTreeMap<Option<&str>, Vec<DataFile<'_>>> = BTreeMap::new();
        for file in data_files(&files) {
            by_task.entry(self.folders.owner(file.node)).or_default().push(file);
        }
        let setters = unclaimed
            .iter()
            .filter(|seen| matches!(seen.place, Place::BesideSettings | Place::SetterFolder(_)));
        let setters: BTreeSet<&Path> = setters.map(|seen| seen.file.path.as_path()).collect();
        for (task, files) in by_task {
            for series in group(files, task) {
                // A setter's own folders are full of scratch files. Only a numbered series matters.
                let is_setters = setters.contains(series.example().path.as_path());
                let reason = match self.why_unscored(&series) {
                    Rejection::Unlisted if is_setters && !series.is_numbered() => {
                        Rejection::Scratch
                    }
                    reason => reason,
                };
                // A lone answer such as `YES` equals another by chance, and is no copy of a test.
                let is_copy = reason.is_doubtful()
                    && series.has_tests()
                    && series.files().all(|file| self.scored.include(&file.path));
                let role = if is_copy { Role::Copy } else { Role::UnscoredTest(reason) };
                for file in series.files() {
                    let is_quiet = is_setters && !reason.is_doubtful();
                    roles
                        .insert(&file.path, Row { is_quiet, ..Row::new(file, role.clone(), task) });
                }
            }
        }
    }

    fn why_unscored(&self, series: &Series<'_>) -> Rejection {
        let file = series.example();
        let task = self.folders.owner(file).unwrap_or("").to_lowercase();
        // `sum.in` is what a program was last tried on.
        let was_tried =
            !series.is_numbered() && self.is_task_or_handed_in(&file.stem().to_lowercase());
        if mentions(&self.folders.own_part(file).to_lowercase(), SAMPLES, &task) {
            Rejection::Sample
        } else if !series.has_tests() && self.is_answer_of_a_missing_test(file) {
            Rejection::Unlisted
        } else if !series.has_tests() || series.is_scratch(&task) || was_tried {
            Rejection::Scratch
        } else if self.folders.is_aside(file) {
            Rejection::Spare
        } else if self.is_another_tasks(file) {
            Rejection::OtherTask
        } else if self.is_few_beside_data(series, &task) {
            Rejection::FewBesideData
        } else {
            Rejection::Unlisted
        }
    }

    /// Whether a file lies beside a task's answers, and differs from them only by its number. So
    /// `3.out` beside `1.out` has lost its input, as after a broken download.
    fn is_answer_of_a_missing_test(&self, file: &Node) -> bool {
        let pattern = |path: &Path| {
            let name = own_name(path).replace(|sign: char| sign.is_ascii_digit(), "");
            (path.with_file_name(".").canonicalize().ok(), name)
        };
        let own = pattern(&file.path);
        let is_numbered = own.1 != file.name();
        let mut first_answers =
            self.list.tasks.iter().filter_map(|task| task.test_files().into_iter().next()?.answer);
        is_numbered && first_answers.any(|answer| pattern(&answer) == own)
    }

    /// Whether a few tests lie outside a folder such as `data`, which holds the task's many.
    fn is_few_beside_data(&self, series: &Series<'_>, task_name: &str) -> bool {
        let file = series.example();
        let (Some(task), Some(scored)) = (self.task_of(file), self.folders.first_test_beside(file))
        else {
            return false;
        };
        let own_part = apart_from(&file.shown, scored).to_lowercase();
        let scored_part = apart_from(scored, &file.shown).to_lowercase();
        let count = series.tests.len();
        count <= MAX_SAMPLES
            && count < task.point_count()
            && split_last(&scored_part).0.split('/').any(is_data_folder)
            && !split_last(&own_part).0.split('/').any(is_data_folder)
            && !mentions(&own_part, KINDS, task_name)
            && !self.evidence.sources().has(&series.pattern.replace('#', ""))
    }

    fn row_for(&self, seen: &Seen<'_>) -> Result<Row> {
        if let Some(row) = self.as_settings(seen)? {
            return Ok(row);
        }
        if let Some(row) = self.as_program(seen.file)? {
            return Ok(row);
        }
        let role = if self.may_be_packed_data(seen) {
            Role::UnopenedArchive { cause: None }
        } else {
            Role::Unrelated
        };
        Ok(Row::new(seen.file, role, None))
    }

    fn as_settings(&self, &Seen { file, place, .. }: &Seen<'_>) -> Result<Option<Row>> {
        let format = Format::of(file)?;
        if format.is_none()
            && (!is_named_like_settings(file) || matches!(place, Place::SetterFolder(_)))
        {
            return Ok(None);
        }
        let unread = Role::UnreadSettings { judge: format.map(|format| format.judge) };
        // A package inside a setter's folder matters only if contestants hand in one of its tasks.
        if let (Place::SetterFolder(folder), Some(reader)) =
            (place, format.and_then(|format| format.reader))
        {
            let other = reader(self.evidence.settings(file, folder))
                .and_then(|reading| packages::open(reading, folder, self.evidence));
            let is_missed = other
                .is_ok_and(|other| other.names().iter().any(|name| self.is_missing_task(name)));
            return Ok(Some(Row::new(
                file,
                if is_missed { unread } else { Role::SettingsPassedOver },
                None,
            )));
        }
        if self.folders.is_aside(file)
            || self.is_in_another_tasks_folder(file)
            || lists_a_contest(file)
        {
            return Ok(Some(Row::new(file, Role::SettingsPassedOver, None)));
        }
        // A Lemon contest made from Hydro's data still has Hydro's file. The contest's own settings
        // came later, and were made for these very tests.
        let is_superseded =
            !matches!(place, Place::Bare) && format.is_none_or(Format::travels_with_tests);
        let role = if is_superseded { Role::SettingsPassedOver } else { unread };
        Ok(Some(Row::new(file, role, self.folders.owner(file))))
    }

    fn as_program(&self, file: &Node) -> Result<Option<Row>> {
        let Some(program) = identify(file, &self.folders.task_names())? else { return Ok(None) };
        let (kind, task) = (program.kind(), self.task_of(file));
        for used in self.list.tasks.iter().flat_map(|task| programs_of(task, kind)) {
            if file.is_source() && have_the_same_code(used, &file.path)? {
                return Ok(Some(Row::new(file, Role::Copy, None)));
            }
        }
        let task_has_one = task.is_some_and(|task| !programs_of(task, kind).is_empty());
        let is_aside = self.folders.is_aside(file);
        // Beside the program in use lie its compiled form, and the version that is handed out.
        // Where settings name the checker, any other is the setter's own spare.
        let is_settled = kind == ProgramKind::Grader
            || kind == ProgramKind::Checker
                && task.is_some_and(|task| !self.has_a_guessed_checker(task));
        let is_spare = task_has_one && (!file.is_source() || is_aside || is_settled);
        if is_spare || self.is_in_another_tasks_folder(file) {
            return Ok(None);
        }
        // Naming the task would leave it out, which these two cases do not call for.
        let names_task = kind != ProgramKind::Interactor || !is_aside && !task_has_one;
        let task_name = if names_task { self.folders.owner(file) } else { None };
        Ok(Some(Row::new(file, Role::UnusedProgram(kind), task_name)))
    }

    fn has_a_guessed_checker(&self, task: &Task) -> bool {
        self.list.other_notices.iter().any(|notice| {
            notice.task.as_ref() == Some(&task.name)
                && matches!(
                    notice.subject,
                    Subject::CheckerTaken { .. } | Subject::CheckerSourceTaken { .. }
                )
        })
    }

    /// An archive that is not a zip, where its name or its folder's says that it holds data.
    fn may_be_packed_data(&self, &Seen { file, place, .. }: &Seen<'_>) -> bool {
        if !matches!(place, Place::Bare)
            || !file.is_archive()
            || file.extension() == "zip"
            || self.folders.is_aside(file)
        {
            return false;
        }
        let stem = file.name().split('.').next().unwrap_or("").to_lowercase();
        let folder = split_last(file.shown_folder()).1.to_lowercase();
        // `sum/data.rar` is only what the tests in `sum/` came from.
        let is_unpacked = self.folders.owner(file).is_some() && self.list.tasks.len() > 1;
        mentions(&stem, DATA, "") && !is_unpacked
            || self.is_missing_task(&stem)
            || self.is_missing_task(&folder)
    }
}

/// Whether a path starts with a name that says something, and that has no known word in it.
pub fn has_a_strangers_name(path: &str, is_known: impl Fn(&str) -> bool) -> bool {
    let first = path.split(['/', '.']).next().unwrap_or("").to_lowercase();
    !is_generic(&first) && !words(&first).any(is_known)
}

/// Whether a file is named as some judge's settings would be, though we do not know whose.
fn is_named_like_settings(file: &Node) -> bool {
    #[rustfmt::skip]
    const STEMS: [&str; 12] = [
        "config", "conf", "settings", "problem", "task", "contest", "data", "limits", "subtask",
        "subtasks", "score", "scores",
    ];
    const EXTENSIONS: [&str; 8] = ["yaml", "yml", "json", "toml", "xml", "ini", "conf", "cfg"];
    // Notepad adds `.txt` to whatever it saves.
    let name = file.name().to_lowercase();
    let parts = name.trim_end_matches(".txt").rsplit_once('.');
    parts.is_some_and(|(stem, extension)| STEMS.contains(&stem) && EXTENSIONS.contains(&extension))
}
