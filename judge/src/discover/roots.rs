//! Which folders hold the tasks, when the user has named no `--problem`.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::evidence::Entrants;
use super::test_files::is_data_name;
use crate::files::name_within;
use crate::formats::{Format, Node};
use crate::notice::{Notice, Rejection, Subject};
use crate::problem::data::archive::UnzipBudget;
use crate::problem::{ContestFile, FILE_NAME, Problem};

pub struct Roots {
    pub tasks: Vec<PathBuf>,
    /// Tests that replace the tasks' own.
    pub other_data: Option<PathBuf>,
    pub notices: Vec<Notice>,
}

/// The first of these that exists holds the tasks:
///
/// 1. settings in the class's folder, or with no class, in the current folder; or else the nearest
///    `contest.toml`, if nothing else was given;
/// 2. settings in the folder of `--data`, if the nearest `problem.toml` lies above that;
/// 3. the nearest `problem.toml`, from the current folder upward;
/// 4. the folder of `--data`, or else `data` in the folder of step 1.
pub fn find(data: Option<&Path>, entrants: Entrants<'_>) -> Result<Option<Roots>> {
    let here = Node::root(".".as_ref(), "", &UnzipBudget::default())?;
    let named = match entrants {
        Entrants::Class(class) => inside_wrappers(class),
        Entrants::Unknown | Entrants::One(_) => &here,
    };
    let problem = Problem::nearest_folder();
    let with_data = data.map(Path::to_owned);

    if has_settings(named) {
        let notices = passed_over(problem.as_deref(), &named.path);
        return Ok(Some(Roots { tasks: vec![named.path.clone()], other_data: with_data, notices }));
    }
    if data.is_none()
        && let Some(contest) = ContestFile::nearest_folder()
        && (named.path.canonicalize()? == contest || named.child("data")?.is_none())
    {
        return Ok(Some(Roots { tasks: vec![contest], other_data: None, notices: Vec::new() }));
    }
    let Some(problem) = problem else {
        let inner = named.child("data")?.map(|folder| folder.path.clone());
        let roots = with_data.or(inner).map(|folder| Roots {
            tasks: vec![folder],
            other_data: None,
            notices: Vec::new(),
        });
        return Ok(roots);
    };
    if let Some(data) = data.filter(|data| is_a_package_below(data, &problem)) {
        let notices = passed_over(Some(&problem), data);
        return Ok(Some(Roots { tasks: vec![data.to_owned()], other_data: None, notices }));
    }
    let mut notices = Vec::new();
    if data.is_none()
        && named.path.canonicalize()? != problem.canonicalize()?
        && matches!(entrants, Entrants::Class(_))
    {
        notices.extend(unused_data_in(named));
    }
    Ok(Some(Roots { tasks: vec![problem], other_data: with_data, notices }))
}

/// Unpacking a contest often leaves it in a folder, or several, that hold nothing else.
fn inside_wrappers(mut folder: &Node) -> &Node {
    while let Ok([only]) = folder.children()
        && only.is_folder
        && !["data", "source"].contains(&only.name().to_lowercase().as_str())
    {
        folder = only;
    }
    folder
}

/// A folder that cannot be read has none. If it is needed after all, its error comes then.
fn has_settings(folder: &Node) -> bool {
    Format::describing(folder).is_ok_and(|found| !found.is_empty())
}

/// The problem's own `data` is no package, even if it came with an online judge's settings.
fn is_a_package_below(data: &Path, problem: &Path) -> bool {
    let (Ok(data), Ok(problem)) = (data.canonicalize(), problem.canonicalize()) else {
        return false;
    };
    data.starts_with(&problem)
        && data != problem
        && !data.starts_with(problem.join("data"))
        && data.is_dir()
        && Node::root(&data, "", &UnzipBudget::default()).is_ok_and(|folder| has_settings(&folder))
}

fn passed_over(problem: Option<&Path>, used: &Path) -> Vec<Notice> {
    let (Some(Ok(problem)), Ok(used)) = (problem.map(Path::canonicalize), used.canonicalize())
    else {
        return Vec::new();
    };
    let Ok(below) = used.strip_prefix(&problem) else { return Vec::new() };
    if below.as_os_str().is_empty() {
        return Vec::new();
    }
    // From the folder that is used, so that stored notices do not depend on the machine.
    let shown = "../".repeat(below.components().count()) + FILE_NAME;
    vec![Subject::SettingsPassedOver.about([shown])]
}

/// The class has a `data` of its own, and yet a problem file from elsewhere is used.
fn unused_data_in(class: &Node) -> Option<Notice> {
    let files = class.at("data")?.files().ok()?;
    let tests = files.into_iter().filter(|file| is_data_name(&file.shown));
    let shown: Vec<String> = tests.map(|file| name_within(&class.path, &file.path)).collect();
    let subject = Subject::UnusedTests { reason: Some(Rejection::Unlisted) };
    (!shown.is_empty()).then(|| subject.about(shown))
}
