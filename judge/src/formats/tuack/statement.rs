//! Turning a tuack statement into plain Markdown.
//!
//! The statement is a Jinja template, which may run any Python. We run nothing. The few calls that real
//! statements use are filled in, and any other is reported.

use std::path::Path;

use anyhow::Result;
use regex_lite::Regex;
use serde_json::Value;

use super::conf::Conf;
use crate::files::find_within;
use crate::formats::foreign::{read_text, text};
use crate::message::{Lang, Message};
use crate::problem::Task;

/// Plain Markdown, and what could not be filled in.
#[derive(Default)]
pub struct Expanded {
    pub text: String,
    /// For each line of `text`, its number in the file.
    pub line_numbers: Vec<usize>,
    /// Each with the number of its line in the file.
    pub faults: Vec<(usize, Message)>,
}

struct Template<'a> {
    task: &'a Task,
    lang: Lang,
    arguments: Value,
    /// The number of the sample whose section is open.
    sample: String,
}

pub fn expand(source: &str, task: &Task, lang: Lang) -> Result<Expanded> {
    let tag = Regex::new(r"\{\{(.*?)\}\}|\{%(.*?)%\}|\{#.*?#\}")?;
    let sample_id = Regex::new(r"sample_id', *(\d+)")?;
    // A folder that `judge init` wrote has no conf.yaml. A value that is then missing is reported below.
    let arguments = Conf::read(task.folder()).map_or(Value::Null, |conf| conf.args);
    let mut template = Template { task, lang, arguments, sample: "1".to_owned() };
    let mut expanded = Expanded::default();
    for (number, line) in (1..).zip(source.lines()) {
        let filled = tag.replace_all(line, |tag: &regex_lite::Captures<'_>| {
            let result = match (tag.get(1), tag.get(2)) {
                (Some(call), _) => template.call(call.as_str().trim()),
                (_, Some(command)) if let Some(id) = sample_id.captures(command.as_str()) => {
                    id[1].clone_into(&mut template.sample);
                    Ok(String::new())
                }
                (_, Some(command)) if !command.as_str().contains("set vars") => Err(unknown()),
                _ => Ok(String::new()),
            };
            result.unwrap_or_else(|error| {
                let cause = message!("{}: {}", "{}：{}", &tag[0], Message::of(&error));
                expanded.faults.push((number, cause));
                String::new()
            })
        });
        for part in filled.split('\n') {
            expanded.text.extend([part, "\n"]);
            expanded.line_numbers.push(number);
        }
    }
    Ok(expanded)
}

fn unknown() -> anyhow::Error {
    message!("only tuack can fill this in, so it is left out", "只有 tuack 能处理它，已略去").into()
}

impl Template<'_> {
    fn call(&mut self, call: &str) -> Result<String> {
        let (function, rest) = call.split_once('(').unwrap_or((call, ""));
        // The first argument, which is in quotes.
        let name = rest.split(['\'', '"']).nth(1).unwrap_or_default();
        let Task { input_name, output_name, io, .. } = self.task;
        let said = match function.trim() {
            "self.title" => Message::default(),
            "s" if name == "sample" => {
                let digits: String = rest.chars().filter(char::is_ascii_digit).collect();
                self.sample = if digits.is_empty() { "1".to_owned() } else { digits };
                Message::default()
            }
            "s" => format!("\n## {}\n", heading(name).text(self.lang)).into(),
            "_" => heading(name),
            "self.sample_text" | "self.sample_file" => {
                format!("\n```sample {}\n```\n", self.sample).into()
            }
            "self.title_sample_description" => {
                message!("\n## Explanation of sample {}\n", "\n## 样例 {} 解释\n", self.sample)
            }
            "self.input_file" if io.offers_stdin() => {
                message!("Read from standard input.", "从标准输入读入数据。")
            }
            "self.input_file" => {
                message!("Read from `{input_name}`.", "从文件 `{input_name}` 中读入数据。")
            }
            "self.output_file" if io.takes_stdout() => {
                message!("Write to standard output.", "输出到标准输出。")
            }
            "self.output_file" => {
                message!("Write to `{output_name}`.", "输出到文件 `{output_name}` 中。")
            }
            "img" => format!("![](<../resources/{name}>)").into(),
            "tbl" => self.table(name)?.into(),
            "tools.hn" | "tl.hn" => self.argument(rest.trim_end_matches([')', ' ']))?.into(),
            _ => self.argument(call)?.into(),
        };
        Ok(said.text(self.lang).to_owned())
    }

    /// The value of `prob.args['n']`.
    fn argument(&self, expression: &str) -> Result<String> {
        let name =
            expression.trim().strip_prefix("prob.args[").and_then(|rest| rest.strip_suffix(']'));
        let value = name.and_then(|name| self.arguments.get(name.trim_matches(['\'', '"'])));
        value.map(text).ok_or_else(unknown)
    }

    /// A table in JSON is a list of rows, in which `null` continues the cell above.
    fn table(&self, name: &str) -> Result<String> {
        let folder = self.task.folder().canonicalize()?;
        let path =
            find_within(&folder, &folder, &format!("tables/{name}.json")).map_err(|_| unknown())?;
        let mut rows = read_table(&path)?;
        for row in 1..rows.len() {
            for column in 0..rows[row].len() {
                if rows[row][column].is_null() {
                    rows[row][column] = rows[row - 1].get(column).cloned().unwrap_or_default();
                }
            }
        }
        let mut lines = vec![String::new()];
        for row in &rows {
            let cells: Vec<String> =
                row.iter().map(|cell| text(cell).replace('|', "\\|")).collect();
            lines.push(format!("| {} |", cells.join(" | ").replace('\n', " ")));
            if lines.len() == 2 {
                lines.push(format!("|{}", ":-:|".repeat(row.len())));
            }
        }
        Ok(lines.join("\n") + "\n")
    }
}

/// A table may be a template too, and is then no JSON.
fn read_table(path: &Path) -> Result<Vec<Vec<Value>>> {
    let written = read_text(path)?;
    if written.contains("{{") {
        return Err(unknown());
    }
    serde_json::from_str(&written).map_err(|_| unknown())
}

fn heading(name: &str) -> Message {
    match name.to_lowercase().as_str() {
        "background" => message!("Background", "题目背景"),
        "description" => message!("Description", "题目描述"),
        "input format" => message!("Input", "输入格式"),
        "output format" => message!("Output", "输出格式"),
        "subtasks" => message!("Subtasks", "子任务"),
        "hint" => message!("Hint", "提示"),
        "scoring" => message!("Scoring", "评分方式"),
        _ => name.into(),
    }
}
