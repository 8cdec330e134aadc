//! Contest files (`.cdf`) of Lemon and LemonLime. They come from other people, so nothing in one is trusted.
//!
//! A file is JSON or `binary`, and both are parsed into the same `model`. `convert` then turns each of
//! its tasks into a description of ours.

mod binary;
mod convert;
mod model;
pub mod write;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::reading::{Earlier, ListedTask, Reading, SettingsFile, TaskName};
use crate::files::{find_within, read_file};
use crate::text::decode;

const MAX_FILE_MIB: u64 = 64;

pub fn read(settings: SettingsFile<'_>) -> Result<Reading<'_>> {
    let path = &settings.file.path;
    let contest = load(path)?;
    let folder = std::path::absolute(path)?.with_file_name("").canonicalize()?;
    let mut reading =
        Reading { title: contest.contest_title.trim().to_owned(), ..Reading::default() };
    if reading.title.is_empty() {
        reading.title = settings.file.stem().to_owned();
    }
    let mut taken_names = BTreeSet::new();
    for (index, task) in contest.tasks.iter().enumerate() {
        let name = unique_name(task, index, &mut taken_names);
        for contestant in &contest.contestants {
            if let Some(score) = score(contestant, index, task) {
                let had_source = contestant.compile_state.get(index) != Some(&model::NO_SOURCE);
                let key = (contestant.contestant_name.trim().to_owned(), name.clone());
                reading.earlier.insert(key, Earlier { score, had_source });
            }
        }
        reading.tasks.push(ListedTask {
            described: convert::describe(task, &name, settings),
            name: TaskName::Stated(name),
            own_paths: paths_of(task, &folder),
        });
    }
    for child in settings.folder.children()? {
        let is_contest_file = child.extension() == "cdf";
        // Another day's contest may share the folder.
        if is_contest_file
            && child.path != *path
            && let Ok(other) = load(&child.path)
        {
            reading.claimed.extend(other.tasks.iter().flat_map(|task| paths_of(task, &folder)));
        }
        if is_contest_file || child.name().to_lowercase().starts_with("source") {
            reading.claimed.push(child.path.clone());
        }
    }
    reading.setter_folders.push(folder);
    Ok(reading)
}

/// Two tasks may judge one source on different data. The second then goes by its title, or `sum-2`.
fn unique_name(task: &model::Task, index: usize, taken: &mut BTreeSet<String>) -> String {
    for name in [task.source_file_name.trim(), task.problem_title.trim()] {
        if !name.is_empty() && taken.insert(name.to_lowercase()) {
            return name.to_owned();
        }
    }
    format!("{}-{}", task.source_file_name, index + 1)
}

fn load(path: &Path) -> Result<model::Contest> {
    parse(&read_file(path, MAX_FILE_MIB)?)
        .with_context(|| message!("cannot read {}", "无法读取 {}", path.display()))
}

/// The folders and files directly in `data` that a task uses.
fn paths_of(task: &model::Task, folder: &Path) -> Vec<PathBuf> {
    let cases =
        task.test_cases.iter().flat_map(|case| case.input_files.iter().chain(&case.output_files));
    let paths = cases.chain([&task.special_judge, &task.interactor, &task.grader]);
    let outermost: BTreeSet<&str> =
        paths.filter_map(|path| path.split(['/', '\\']).next()).collect();
    let named = outermost.into_iter().filter(|name| !name.is_empty());
    named.filter_map(|name| find_within(folder, folder, &format!("data/{name}")).ok()).collect()
}

fn parse(bytes: &[u8]) -> Result<model::Contest> {
    let contest = if bytes.starts_with(&binary::MAGIC) {
        binary::parse(bytes)?
    } else {
        let text = decode(bytes);
        require!(
            text.trim_start().starts_with('{'),
            "it is no Lemon contest file, or its start is damaged",
            "这不是 Lemon 的比赛文件，或文件开头已损坏"
        );
        let items = memchr::memchr2_iter(b',', b'[', text.as_bytes()).count();
        ensure!(items <= model::MAX_ITEMS, model::too_long(model::MAX_ITEMS));
        serde_json::from_str(&text).context(message!("it is damaged", "文件已损坏"))?
    };
    let version = contest.version.as_deref().unwrap_or("1.0");
    require!(
        version == "1.0",
        "it has version {version}, and only 1.0 is known",
        "它的版本是 {version}，而目前只支持 1.0"
    );
    require!(!contest.tasks.is_empty(), "it has no tasks", "其中没有题目");
    Ok(contest)
}

/// The score that Lemon stored for a task: the sum, over its cases, of each case's lowest mark.
/// `None` if Lemon did not judge it.
fn score(contestant: &model::Contestant, index: usize, task: &model::Task) -> Option<f64> {
    if contestant.check_judged.get(index) != Some(&true) {
        return None;
    }
    let mut total = 0.0;
    for (marks, case) in contestant.score.get(index)?.iter().zip(&task.test_cases) {
        // A case with dependencies ends with one more figure, which is no mark.
        let marks = marks.iter().take(case.output_files.len()).filter(|&&mark| mark >= 0);
        total += f64::from(marks.min().copied().unwrap_or(0));
    }
    Some(total)
}

#[cfg(test)]
mod tests {
    #[test]
    #[ignore = "needs ../shared"]
    fn files_that_lemon_wrote_parse_as_described() {
        let parse = |name: &str| {
            let path = format!("{}/../../shared/lemon/{name}", env!("CARGO_MANIFEST_DIR"));
            super::parse(&std::fs::read(path).unwrap()).unwrap()
        };
        let sizes = |contest: &super::model::Contest| -> Vec<String> {
            contest
                .tasks
                .iter()
                .map(|task| format!("{} {}", task.source_file_name, task.test_cases.len()))
                .collect()
        };
        let eleven = parse("eleven-tasks.cdf");
        assert_eq!((eleven.contest_title.as_str(), eleven.contestants.len()), ("SHTSC 2016", 2));
        assert_eq!(
            sizes(&eleven).join(", "),
            "robot 20, ice 10, desired 10, pudding 10, num 10, bridge 10, observer 10, square 20, \
             mark 10, ptree 10, rand 10"
        );
        assert!(eleven.tasks.iter().all(|task| task.comparison_mode == 1));
        assert_eq!(super::score(&eleven.contestants[0], 8, &eleven.tasks[8]), Some(40.0));

        let checked = parse("with-checker.cdf");
        assert_eq!(sizes(&checked), ["string 11", "B 24", "C 14", "D 23"]);
        assert_eq!(checked.tasks[0].special_judge, "A/lemon-spj.exe");
        assert_eq!(checked.contestants.len(), 1);
    }
}
