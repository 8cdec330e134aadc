//! One task's pages of the paper, and its files in `down`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;
use askama::Template;

use super::markdown::{self, Document, Part};
use super::samples::{Sample, folder_of};
use super::subtasks::SubtaskTable;
use super::{cover, pictures, stated};
use crate::discover::materials::{self, Downloads, Statement};
use crate::files::{own_name, read_file, real_paths};
use crate::formats::tuack_statement::{self, Expanded};
use crate::message::{Lang, Message};
use crate::problem::data::{MAX_FILE_MIB, TestSet};
use crate::problem::{Task, TaskKind, TestFiles};
use crate::text::{decode, printable};

const MAX_STATEMENT_MIB: u64 = 4;

pub struct Chapter<'a> {
    pub task: &'a Task,
    pub title: String,
    /// Empty if the statement gives the limits itself.
    pub limits: Message,
    pub html: String,
    pub down: BTreeMap<String, Vec<u8>>,
    pub faults: Vec<Message>,
}

/// A statement that has been read.
#[derive(Default)]
struct Written {
    document: Document,
    gives_limits: bool,
    /// The file's name, and its number for each line of the Markdown.
    name: String,
    line_numbers: Vec<usize>,
}

impl<'a> Chapter<'a> {
    pub fn new(task: &'a Task, lang: Lang) -> Result<Self> {
        let (title, limits) = (task.title.clone(), Message::default());
        let mut chapter = Self {
            task,
            title,
            limits,
            html: String::new(),
            down: BTreeMap::new(),
            faults: Vec::new(),
        };
        let mut written = match chapter.read_statement(lang) {
            Ok(written) => written,
            Err(error) => {
                chapter.add_fault(&Message::of(&error));
                Written::default()
            }
        };
        if let Some(title) = written.document.title.take() {
            chapter.title = title;
        }
        if !written.gives_limits && !matches!(task.kind, TaskKind::AnswersOnly(_)) {
            let (time, memory) = (cover::time_limit(task), cover::memory_limit(task));
            chapter.limits = message!(
                "Time limit {time}; memory limit {memory}",
                "时间限制 {time}，内存限制 {memory}"
            );
        }
        let Downloads { samples, other_files } = materials::downloads(task)?;
        let mut samples = Sample::read_all(task, samples)?;
        let shown = chapter.reconcile(&mut samples, &written);
        chapter.html = chapter.body(&written, &samples, shown)?;
        chapter.add_files(samples, &other_files)?;
        Ok(chapter)
    }

    fn add_fault(&mut self, fault: &Message) {
        self.faults
            .push(message!("task {}: {fault}", "题目 {}：{fault}", self.task.name).map(printable));
    }

    fn add_fault_at(&mut self, name: &str, line: usize, fault: &Message) {
        self.add_fault(&message!("{name}, line {line}: {fault}", "{name} 第 {line} 行：{fault}"));
    }

    fn read_statement(&mut self, lang: Lang) -> Result<Written> {
        let task = self.task;
        let Some(Statement { path, is_tuack_template }) = materials::statement(task, lang) else {
            fail!(
                "it has no statement; name a Markdown file as `statement` in problem.toml",
                "没有题面；请在 problem.toml 中用 `statement` 指定一个 Markdown 文件"
            );
        };
        let source = read_within(task, &path)?;
        let name = crate::files::name_within(&task.folder().canonicalize()?, &path.canonicalize()?);
        let Expanded { text, line_numbers, mut faults } = if is_tuack_template {
            tuack_statement::expand(&source, task, lang)?
        } else {
            let line_numbers = (1..=source.lines().count()).collect();
            Expanded { text: source.clone(), line_numbers, faults: Vec::new() }
        };
        let folder = path.with_file_name(".");
        let document =
            markdown::render(&text, &|address| pictures::embedded(task, &folder, address))?;
        let limits = stated::limits(&source, task);
        let written = Written { document, gives_limits: limits.has_both, name, line_numbers };

        faults.extend(limits.faults);
        let of_markdown = written.document.faults.iter();
        faults.extend(of_markdown.map(|(line, fault)| (written.in_file(*line), fault.clone())));
        faults.sort_by_key(|(line, _)| *line);
        for (line, fault) in &faults {
            self.add_fault_at(&written.name, *line, fault);
        }
        Ok(written)
    }

    /// Holds the statement's samples against the task's, and returns the numbers of those that it shows.
    /// If the task has none of its own, the statement's become its samples.
    fn reconcile(&mut self, samples: &mut Vec<Sample>, written: &Written) -> BTreeSet<usize> {
        let has_own = !samples.is_empty();
        let mut shown = BTreeSet::new();
        for part in &written.document.parts {
            let (number, line) = match part {
                Part::SamplePlace { number, line } | Part::SampleText { number, line, .. } => {
                    (*number, *line)
                }
                Part::Html(_) | Part::Heading(_) => continue,
            };
            shown.insert(number);
            let fault = match (part, samples.iter_mut().find(|sample| sample.number == number)) {
                (Part::SampleText { is_input, text, .. }, Some(sample)) if has_own => {
                    let agrees =
                        if *is_input { sample.has_input(text) } else { sample.has_answer(text) };
                    if agrees {
                        continue;
                    }
                    message!(
                        "this differs from the task's sample {number}",
                        "这与题目的样例 {number} 不一致"
                    )
                }
                (Part::SampleText { is_input: true, text, .. }, None) => {
                    samples.push(Sample::new(self.task, number, text.clone().into(), None));
                    continue;
                }
                (Part::SampleText { text, .. }, Some(sample)) => {
                    sample.answer = Some(text.clone().into());
                    continue;
                }
                (_, Some(_)) => continue,
                (_, None) => message!("the task has no sample {number}", "题目没有样例 {number}"),
            };
            self.add_fault_at(&written.name, written.in_file(line), &fault);
        }
        let blocks = &written.document.blocks;
        let in_blocks =
            samples.iter().filter(|sample| blocks.iter().any(|block| sample.has_input(block)));
        shown.extend(in_blocks.map(|sample| sample.number));
        shown
    }

    /// The statement, with the samples that it does not show, and with the table of subtasks.
    fn body(
        &self,
        written: &Written,
        samples: &[Sample],
        shown: BTreeSet<usize>,
    ) -> Result<String> {
        let Document { parts, table_heads, .. } = &written.document;
        let mut other_samples = String::new();
        for sample in samples.iter().filter(|sample| !shown.contains(&sample.number)) {
            other_samples += &sample.render()?;
        }
        let mut table = String::new();
        if !table_heads.iter().any(|head| stated::is_about_subtasks(head))
            && let Some(own) = SubtaskTable::of(self.task)
        {
            table = own.render()?;
        }
        // The other samples go after the statement's last word on samples.
        let last_of_samples = parts.iter().rposition(|part| match part {
            Part::Heading(text) => stated::is_about_samples(text) && !shown.is_empty(),
            Part::Html(_) => false,
            Part::SamplePlace { .. } | Part::SampleText { .. } => true,
        });
        let (mut html, mut is_in_bounds) = (String::new(), false);
        for (index, part) in parts.iter().enumerate() {
            match part {
                Part::Html(more) => html += more,
                Part::Heading(text) => {
                    if std::mem::replace(&mut is_in_bounds, stated::is_about_bounds(text)) {
                        html += &std::mem::take(&mut table);
                    }
                    if stated::follows_the_samples(text) && Some(index) > last_of_samples {
                        html += &std::mem::take(&mut other_samples);
                    }
                }
                // An input and its output are shown together, at the input's place.
                Part::SamplePlace { number, .. }
                | Part::SampleText { number, is_input: true, .. } => {
                    if let Some(sample) = samples.iter().find(|sample| sample.number == *number) {
                        html += &sample.render()?;
                    }
                }
                Part::SampleText { .. } => {}
            }
        }
        html += &other_samples;
        if !table.is_empty() && !is_in_bounds {
            html += &format!("<h2>{}</h2>", message!("Subtasks", "子任务"));
        }
        Ok(html + &table)
    }

    fn add_files(&mut self, samples: Vec<Sample>, other_files: &[impl AsRef<Path>]) -> Result<()> {
        let (task, folder) = (self.task, folder_of(self.task));
        for path in other_files.iter().map(AsRef::as_ref) {
            self.down
                .insert(format!("{folder}/{}", own_name(path)), read_file(path, MAX_FILE_MIB)?);
        }
        for Sample { stem, input, answer, .. } in samples {
            self.down.insert(format!("{stem}.in"), input);
            self.down.extend(answer.map(|answer| (format!("{stem}.ans"), answer)));
        }
        match &task.kind {
            TaskKind::Program => {}
            TaskKind::Graded(grader) => {
                for (name, path) in &grader.headers {
                    self.down.insert(format!("{folder}/{name}"), read_file(path, MAX_FILE_MIB)?);
                }
                // The grader that judges may know the answers, so pupils get only one that is meant for them.
                let has_public_grader = other_files.iter().any(|path| {
                    let extension = path.as_ref().extension().unwrap_or_default().to_string_lossy();
                    task.languages.for_extension(&extension).is_some()
                });
                if !grader.sources.is_empty() && !has_public_grader {
                    self.add_fault(&message!(
                        "pupils get no grader to try their programs with; put one that holds no secrets into the task's down/ folder",
                        "没有供选手自测的交互库；请把一份不含机密的交互库放在题目的 down/ 文件夹中"
                    ));
                }
            }
            // Here the inputs are the task, and only the answers are secret.
            TaskKind::AnswersOnly(names) => {
                for (point, names) in TestSet::of(task)?.points.iter().zip(names) {
                    let name =
                        Path::new(names.first().map_or("", String::as_str)).with_extension("in");
                    self.down.insert(
                        format!("{folder}/inputs/{}", own_name(&name)),
                        point.input.read()?,
                    );
                }
            }
        }
        Ok(())
    }
}

impl Written {
    fn in_file(&self, line: usize) -> usize {
        self.line_numbers.get(line - 1).copied().unwrap_or(line)
    }
}

/// Reads a statement, which must be Markdown, and a file of the task's own that is no test.
fn read_within(task: &Task, path: &Path) -> Result<String> {
    let (bytes, shown) = (read_file(path, MAX_STATEMENT_MIB)?, path.display());
    let real = path.canonicalize()?;
    let secret = real_paths(task.test_files().into_iter().flat_map(TestFiles::paths));
    require!(
        real.starts_with(task.folder().canonicalize()?) && !secret.contains(&real),
        "the statement {shown} is a test, or lies outside the task's folder",
        "题面 {shown} 是测试数据，或者不在题目文件夹中"
    );
    let extension = real.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    require!(
        ["md", "markdown", "txt"].contains(&extension.as_str()),
        "the statement {shown} is not in Markdown",
        "题面 {shown} 不是 Markdown 格式"
    );
    Ok(decode(&bytes))
}
