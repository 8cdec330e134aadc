//! The checker or grader that lies with a task's bare data.

use std::collections::BTreeMap;

use anyhow::Result;

use crate::files::are_equal;
use crate::formats::homes::Homes;
use crate::formats::inventory::Item;
use crate::formats::setters_code::{Code, grader_at};
use crate::notice::{Notice, Subject};
use crate::problem::{CheckerSource, Comparison, Task, WrittenFor};

pub type Found<'a> = (&'a Item, Code);

/// What lies among samples or spare files is nobody's.
pub fn by_task<'a>(files: &[&'a Item], homes: &Homes) -> Result<BTreeMap<String, Vec<Found<'a>>>> {
    let mut found: BTreeMap<String, Vec<Found<'a>>> = BTreeMap::new();
    for &file in files {
        if let Some(task) = homes.owner(file).filter(|_| !homes.is_aside(file))
            && let Some(code) = Code::of(file, &homes.names())?
        {
            found.entry(task.to_owned()).or_default().push((file, code));
        }
    }
    Ok(found)
}

/// Takes only what is plain from its text. The rest stays unclaimed, and so is named.
pub fn with_code(mut task: Task, found: &[Found<'_>]) -> Result<(Task, Vec<Notice>)> {
    let mut notices = Vec::new();
    let mut checkers = found.iter().filter_map(|(file, code)| match code {
        Code::Checker(Some(protocol)) => Some((*file, *protocol)),
        _ => None,
    });
    if let Some((file, protocol)) = checkers.next() {
        if let Some((other, _)) = checkers.find(|(other, _)| !are_equal(&file.path, &other.path)) {
            let [one, other] = [&file.shown, &other.shown];
            fail!(
                "{one} and {other} both look like its checker; remove one",
                "{one} 和 {other} 都像是它的校验器，请删去一个"
            );
        }
        let checker = CheckerSource::new(file.path.clone(), protocol, WrittenFor::Us);
        task.comparison = Comparison::Checker(checker);
        task.unpacked.extend(file.unpacked.clone());
        let protocol = protocol.name().to_owned();
        notices.push(Subject::CheckerTaken { protocol }.about([&file.shown]).of(&task.name));
    }
    let graders =
        found.iter().filter(|(file, code)| *code == Code::Grader && file.name() == "grader.cpp");
    if let Some((file, _)) = graders.min_by_key(|(file, _)| file.shown.len()) {
        task.unpacked.extend(file.unpacked.clone());
        notices.push(Subject::GraderTaken.about([&file.shown]).of(&task.name));
        task = task.linked_with(grader_at(&file.path)?);
    }
    Ok((task, notices))
}
