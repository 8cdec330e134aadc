//! The keys that say what a contestant hands in, and what the files are called.

use anyhow::Result;
use serde::Deserialize;
use toml::Spanned;

use super::{Schema, existing_file};
use crate::files::own_name;
use crate::message::Message;
use crate::problem::{Grader, ProblemFile, SourcePlace, Task, TaskKind, file_name, is_header};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FilesTable {
    source: Option<Spanned<String>>,
    input: Option<Spanned<String>>,
    output: Option<Spanned<String>>,
    #[serde(default)]
    place: SourcePlace,
    /// For each point, the names that its handed-in answer may have.
    answers: Option<Spanned<Vec<Vec<Spanned<String>>>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GraderTable {
    source: Option<Spanned<String>>,
    #[serde(default)]
    sources: Vec<Spanned<String>>,
    #[serde(default)]
    headers: Vec<Spanned<String>>,
    #[serde(default)]
    includes: Vec<Spanned<String>>,
    #[serde(default)]
    parts: Vec<Spanned<String>>,
}

pub fn check(mut task: Task, file: &ProblemFile, schema: &Schema) -> Result<Task> {
    let FilesTable { source, input, output, place, answers } = &schema.files;
    let plain = |name: &Spanned<String>| {
        file_name(name.get_ref()).map_err(|error| file.fault(name.span(), &Message::of(&error)))
    };
    let or = |name: &Option<Spanned<String>>, usual: String| name.as_ref().map_or(Ok(usual), plain);
    task.source_stem = or(source, task.source_stem)?;
    task.input_name = or(input, task.input_name)?;
    task.output_name = or(output, task.output_name)?;
    if let Some(name) =
        input.as_ref().or(output.as_ref()).filter(|_| task.input_name == task.output_name)
    {
        let cause =
            message!("the input and the output need different names", "输入和输出文件不能同名");
        return Err(file.fault(name.span(), &cause));
    }
    (task.source_place, task.io) = (*place, schema.io);
    for key in &schema.banned {
        if !task.languages.remove(key.get_ref()) {
            return Err(
                file.fault(key.span(), &message!("there is no such language", "没有这种语言"))
            );
        }
    }
    let count = task.point_count();
    let names = match answers {
        Some(lists) if !schema.answers_only || lists.get_ref().len() != count => {
            let cause = message!(
                "`answers` needs answers_only = true, and a list of names for each point",
                "`answers` 须与 answers_only = true 同用，且每个测试点各有一组文件名"
            );
            return Err(file.fault(lists.span(), &cause));
        }
        Some(lists) => lists
            .get_ref()
            .iter()
            .map(|it| it.iter().map(plain).collect())
            .collect::<Result<_>>()?,
        None => (1..=count).map(|id| vec![format!("{}{id}.out", task.name)]).collect(),
    };
    match &schema.grader {
        Some(table) if schema.answers_only => Err(file.fault(
            table.span(),
            &message!(
                "give `grader` or `answers_only`, not both",
                "`grader` 和 `answers_only` 只能用一个"
            ),
        )),
        Some(table) => {
            let parts = table.get_ref().parts.iter().map(plain).collect::<Result<_>>()?;
            task.link_with(Grader { parts, ..grader(file, table.get_ref())? });
            Ok(task)
        }
        None if schema.answers_only => Ok(Task { kind: TaskKind::AnswersOnly(names), ..task }),
        None => Ok(task),
    }
}

fn grader(file: &ProblemFile, table: &GraderTable) -> Result<Grader> {
    let mut grader = Grader::default();
    let sources = table.source.iter().chain(&table.sources).map(|name| (name, false));
    for (name, is_listed_as_header) in sources.chain(table.headers.iter().map(|name| (name, true)))
    {
        let path = existing_file(file, name)?;
        if is_header(&own_name(&path)) != is_listed_as_header {
            let cause = message!(
                "a header ends in .h or .hpp, and a source does not",
                "头文件以 .h 或 .hpp 结尾，源文件则不能"
            );
            return Err(file.fault(name.span(), &cause));
        }
        grader.add(own_name(&path), path);
    }
    for name in &table.includes {
        let path = existing_file(file, name)?;
        grader.headers.insert(own_name(&path), path);
    }
    Ok(grader)
}
