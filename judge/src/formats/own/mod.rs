//! Our own problem folders.

pub mod write;

use anyhow::{Context, Result};

use super::listing::Node;
use super::site::Site;
use super::task_list::TaskList;
use super::test_files::series;
use super::test_files::survey::{Expected, Survey, survey};
use crate::files::read_file;
use crate::message::Message;
use crate::notice::Subject;
use crate::problem::data::has_usual_names;
use crate::problem::{Data, Problem, Subtask, Task};
use crate::text::decode;

pub fn read(site: Site<'_>) -> Result<TaskList> {
    let text = decode(&read_file(&site.settings.path, 1)?);
    let mut task = Problem::parse(&site.folder.path, text)?.task;
    let mut list = TaskList::titled(&task.title);
    if !has_usual_names(&task)? {
        let folder = task.data_folder();
        match collected(site, &task) {
            Ok(found) => {
                let zip = found.first().unpacked.clone();
                let folder = zip
                    .as_ref()
                    .filter(|_| !found.first().path.starts_with(&folder))
                    .map_or(folder, |it| it.folder.clone());
                task.data = Data::Listed { folder, tests: found.tests() };
                task.unpacked.extend(zip);
                list.notices.extend(found.notices);
            }
            Err(error) => task.data = Data::Unclear { folder, cause: Message::of(&error) },
        }
    }
    let points = Subtask::shared_points(&task.subtasks);
    if !points.is_empty() {
        let marks = task.subtasks.iter().map(|subtask| subtask.marks).sum();
        list.notices.push(Subject::SharedPoints { points, marks }.of(&task.name));
    }
    list.claimed.push(task.samples.clone());
    list.workshops.push(task.folder.clone());
    list.tasks.push(task);
    Ok(list)
}

/// The tests under whatever names people gave them, in `data`, its only zip, or `data.zip`.
fn collected<'a>(Site { folder, hints, .. }: Site<'a>, task: &Task) -> Result<Survey<'a>> {
    let place = folder
        .child("data")?
        .or(folder.child("data.zip")?)
        .with_context(|| message!("{} is missing", "缺少 {}", task.data_folder().display()))?;
    let mut files = place.files()?;
    files.retain(|file| !file.path.starts_with(&task.samples));
    let zips: Vec<&Node> = files.iter().copied().filter(|file| file.extension() == "zip").collect();
    if let ([zip], []) = (&zips[..], &series::named(&files)[..]) {
        files = zip.opened(&hints.allowance)?.files()?;
    }
    let (count, shown) = (task.point_count(), place.path.display());
    let all = series::group(series::named(&files), &task.source_stem);
    let found = survey(&all, &task.name, Expected::Exactly(count))
        .and_then(|it| it.suited_to(task))
        .context(shown.to_string())?;
    let tests = found.pairs.len();
    require!(
        tests == count,
        "{shown} has {tests} tests and the problem has {count} points, so point {} is missing",
        "{shown} 中有 {tests} 组数据，而题目有 {count} 个测试点，缺少测试点 {}",
        tests + 1
    );
    Ok(found)
}
