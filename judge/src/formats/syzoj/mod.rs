//! The `data.yml` of SYZOJ and the old LibreOJ.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Deserialize;
use serde_json::Value;

use super::foreign::text;
use super::online::{self, CaseTerms, Draft, Rule};
use super::reading::{Question, Reading, SettingsFile};
use crate::notice::Instead;
use crate::problem::{Io, OwnLimits, Protocol, WrittenFor, file_name};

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

pub fn read(settings: SettingsFile<'_>) -> Result<Reading<'_>> {
    online::read(settings, WrittenFor::Syzoj, |draft| fill(draft, draft.yaml()?))
}

fn fill(draft: &mut Draft<'_>, config: Config) -> Result<()> {
    // The limits are kept on the site, and so is whether programs use files.
    draft.set_limits(OwnLimits::default());
    draft.description.io = Io::Auto;
    add_programs(draft, &config)?;
    for key in config.others.keys() {
        draft.not_applied(key, Instead::Nothing);
    }
    let has_partial_marks = draft.gives_partial_marks()?;
    let mut answer_names = Vec::new();
    for (number, subtask) in (1..).zip(&config.subtasks) {
        // Without partial marks, the product of the shares is the least of them.
        if subtask.rule == Scoring::Mul && has_partial_marks {
            draft.not_applied("type: mul", Instead::WorstPoint);
        }
        let rule =
            if subtask.rule == Scoring::Sum { Rule::Sum } else { Rule::Worst(subtask.score) };
        let group = draft.groups.add(number, rule, &[]);
        let marks = subtask.score / subtask.cases.len() as f64;
        for case in &subtask.cases {
            let Some(input) = file_for(draft, &config.input_file, case)? else {
                let cause = message!("it has no `inputFile`", "缺少 `inputFile`");
                return Err(draft.error_on_line(None, cause));
            };
            let answer = file_for(draft, &config.output_file, case)?;
            draft.add_test(
                group,
                &input,
                answer.as_deref(),
                CaseTerms { marks, ..CaseTerms::default() },
            )?;
            if let Some(name) = file_for(draft, &config.user_output, case)? {
                answer_names.resize(draft.groups.tests.len(), file_name(&name)?);
            }
        }
    }
    if !answer_names.is_empty() {
        draft.take_answers_only(answer_names);
    }
    if let (Some(source), None) = (&config.special_judge, &config.interactor) {
        let checker = draft.files()?.into_iter().find(|file| file.name() == source.file_name);
        draft.question = checker.map(Question::IsCheckerTestlibs);
    }
    Ok(())
}

/// `sum#.in` is `sum3.in` for the case `3`.
fn file_for(draft: &Draft<'_>, pattern: &Option<String>, case: &str) -> Result<Option<String>> {
    pattern.as_ref().map(|pattern| draft.filled_pattern(pattern, case)).transpose()
}

fn add_programs(draft: &mut Draft<'_>, config: &Config) -> Result<()> {
    if let Some(source) = &config.interactor {
        draft.description.interactor = Some(draft.program(&source.file_name, Protocol::Syzoj)?);
    } else if let Some(source) = &config.special_judge {
        let checker = draft.program(&source.file_name, Protocol::Syzoj)?;
        draft.description.set_checker(checker);
    }
    let extras = &config.extra_source_files;
    match extras.iter().find(|extras| extras.language.starts_with("cpp")) {
        Some(for_cpp) => {
            for Extra { name, dest } in &for_cpp.files {
                let path = draft.file(name)?;
                draft.add_extra_file(&file_name(&text(dest))?, path);
            }
        }
        None if extras.is_empty() => {}
        None => draft.not_applied("extraSourceFiles", Instead::Nothing),
    }
    Ok(())
}
