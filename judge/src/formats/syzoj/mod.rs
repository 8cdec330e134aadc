//! The `data.yml` of SYZOJ and the old LibreOJ.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Deserialize;
use serde_json::Value;

use super::foreign::text;
use super::online::{self, Case, Draft, Rule};
use super::site::Site;
use super::task_list::TaskList;
use crate::notice::Instead;
use crate::problem::{
    CheckerSource, Comparison, Grader, Io, Mode, OwnLimits, Protocol, TaskKind, WrittenFor,
    file_name,
};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Config {
    subtasks: Vec<Subtask>,
    input_file: Option<String>,
    output_file: Option<String>,
    user_output: Option<String>,
    special_judge: Option<Source>,
    interactor: Option<Source>,
    #[serde(default)]
    extra_source_files: Vec<Extras>,
    #[serde(flatten)]
    others: BTreeMap<String, Value>,
}

#[derive(Deserialize)]
struct Subtask {
    score: f64,
    #[serde(rename = "type")]
    rule: Scoring,
    cases: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Scoring {
    Sum,
    Min,
    Mul,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Source {
    file_name: String,
}

#[derive(Deserialize)]
struct Extras {
    language: String,
    files: Vec<Extra>,
}

#[derive(Deserialize)]
struct Extra {
    name: String,
    dest: Value,
}

pub fn read(site: Site<'_>) -> Result<TaskList> {
    online::read(site, |draft| fill(draft, draft.yaml()?))
}

fn fill(draft: &mut Draft<'_>, config: Config) -> Result<()> {
    draft.set_limits(OwnLimits::default());
    // Whether programs use files is on the site too.
    draft.task.io = Io::Auto;
    add_code(draft, &config)?;
    config.others.keys().for_each(|key| draft.not_applied(key, Instead::Nothing));
    let (mut handed_in, has_partial_marks) = (Vec::new(), draft.gives_partial_marks());
    for (number, subtask) in (1..).zip(&config.subtasks) {
        // Without partial marks, the product of the shares is the least of them.
        if subtask.rule == Scoring::Mul && has_partial_marks {
            draft.not_applied("type: mul", Instead::WorstPoint);
        }
        let rule =
            if subtask.rule == Scoring::Sum { Rule::Sum } else { Rule::Worst(subtask.score) };
        let group = draft.groups.add(number, rule, Vec::new());
        let case = Case { marks: subtask.score / subtask.cases.len() as f64, ..Case::default() };
        for name in &subtask.cases {
            let [input, answer, output] =
                [&config.input_file, &config.output_file, &config.user_output]
                    .map(|pattern| Some(pattern.as_ref()?.replace('#', name)));
            let input = input.ok_or_else(|| {
                draft.fault_on(None, message!("it has no `inputFile`", "缺少 `inputFile`"))
            })?;
            draft.add_case(group, &input, answer.as_deref(), case)?;
            if let Some(output) = output {
                handed_in.resize(draft.groups.tests.len(), vec![file_name(&output)?]);
            }
        }
    }
    if !handed_in.is_empty() {
        draft.task.kind = TaskKind::AnswersOnly(handed_in);
    }
    Ok(())
}

fn add_code(draft: &mut Draft<'_>, config: &Config) -> Result<()> {
    let [checker, interactor] = [&config.special_judge, &config.interactor].map(|source| {
        let path = source.as_ref().map(|it| draft.file(&it.file_name)).transpose()?;
        anyhow::Ok(path.map(|it| CheckerSource::new(it, Protocol::Syzoj, WrittenFor::Us)))
    });
    draft.task.interactor = interactor?;
    draft.task.comparison = match checker?.filter(|_| draft.task.interactor.is_none()) {
        Some(checker) => Comparison::Checker(checker),
        None => Comparison::BuiltIn(Mode::TokensByLine),
    };
    let Some(extras) = config.extra_source_files.iter().find(|it| it.language.starts_with("cpp"))
    else {
        if !config.extra_source_files.is_empty() {
            draft.not_applied("extraSourceFiles", Instead::Nothing);
        }
        return Ok(());
    };
    let mut grader = Grader::default();
    for Extra { name, dest } in &extras.files {
        grader.add(file_name(&text(dest))?, draft.file(name)?);
    }
    draft.task.link_with(grader);
    Ok(())
}
