//! The exam as its folder describes it now: the tasks, the paper and the pupils.
//!
//! An [`Exam`] is read whole, and is replaced whole when the coach changes anything. Each [`ExamTask`] has a
//! second judge for the samples. That one is made from the files of `down` alone, so nothing that it says to
//! a pupil can come from a secret test.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use axum::body::Bytes;
use tempfile::TempDir;

use super::state::Note;
use crate::compile::Compiler;
use crate::contest::options::ContestOptions;
use crate::contest::task_run::TaskRun;
use crate::discover::{Entrants, Request};
use crate::files::{is_clutter, write_whole, zip_of};
use crate::judging::{Judge, JudgeOptions};
use crate::message::{Lang, Message};
use crate::notice::{Level, Notice};
use crate::problem::{ContestFile, Data, Subtask, Task, TestFiles, file_name};
use crate::report::paper::{self, Paper};
use crate::report::words::describe_notice;
use crate::sandbox::{Sandbox, Secret};
use crate::text::printable;

#[derive(Default)]
pub struct Exam {
    pub title: String,
    /// `None` in a folder that is still empty.
    pub contest: Option<ContestFile>,
    pub options: ContestOptions,
    pub tasks: Vec<ExamTask>,
    pub pupils: Vec<Pupil>,
    pub paper_en: Bytes,
    pub paper_zh: Bytes,
    pub down_zip: Bytes,
    pub notes: Vec<Note>,
    /// The tasks that cannot be judged. While there are any, the exam cannot start.
    pub left_out: Vec<String>,
    /// Whether a pupil's program can be run during the exam, without learning what files there are.
    pub runs_samples: bool,
    /// The samples' files, which last as long as this does.
    samples_folder: Option<TempDir>,
}

pub struct ExamTask {
    pub full: TaskRun,
    /// `None` if the task has no samples.
    pub samples: Option<TaskRun>,
}

pub struct Pupil {
    pub id: String,
    pub name: String,
}

impl ExamTask {
    pub fn task(&self) -> &Task {
        &self.full.judge.task
    }
}

impl Exam {
    pub fn open(folder: &Path) -> Result<Self> {
        let mut exam = Self::default();
        let Some(contest) = ContestFile::at(folder)? else { return Ok(exam) };
        let hiding = Sandbox::hiding_names();
        exam.runs_samples = hiding.is_ok();
        if let Err(error) = hiding {
            exam.notes.push(Note::warning(message!(
                "uploads are not run on the samples, because without user namespaces a program could learn the names and sizes of secret files: {error:#}",
                "提交的程序不会在样例上运行：这台机器不能使用用户命名空间，程序可能探知机密文件的名称和大小（{error:#}）"
            )));
        }
        let judge = JudgeOptions::default().hiding_names(exam.runs_samples);
        exam.options = ContestOptions::with(judge).or_keys_of(Some(&contest))?;
        exam.title = printable(contest.keys.title.as_deref().unwrap_or_default());
        exam.read_pupils()?;
        if !contest.keys.tasks.is_empty() {
            exam.open_tasks(folder)?;
            exam.make_paper(&contest)?;
        }
        exam.contest = Some(contest);
        Ok(exam)
    }

    /// An exam with nothing in it, and the reason.
    pub fn broken(error: &anyhow::Error) -> Self {
        Self { notes: vec![Note::warning(Message::of(error))], ..Self::default() }
    }

    pub fn contest(&self) -> Result<&ContestFile> {
        self.contest.as_ref().context(message!("upload the tasks first", "请先上传题目"))
    }

    pub fn task(&self, name: &str) -> Option<&ExamTask> {
        self.tasks.iter().find(|task| task.task().name == name)
    }

    pub fn pupil(&self, id: &str) -> Option<&Pupil> {
        self.pupils.iter().find(|pupil| pupil.id == id)
    }

    /// An ID becomes a folder's name, also on the Windows machine to which the folder may be copied.
    fn read_pupils(&mut self) -> Result<()> {
        let roster = self.options.roster(&[])?;
        require!(
            roster.notices.is_empty() || !roster.listed.is_empty(),
            "the roster lists nobody; give its column of IDs a heading such as ID",
            "名单中没有找到任何人；请给编号所在的列加上“考号”之类的表头"
        );
        self.notes.extend(notes_of(&roster.notices));
        let mut seen = BTreeSet::new();
        for listed in roster.listed.into_values() {
            let id = listed.id;
            require!(
                file_name(&id).is_ok_and(|name| name == id) && !is_clutter(&id),
                "the roster's ID {id:?} cannot be a folder's name",
                "名单中的编号 {id:?} 不能用作文件夹名"
            );
            require!(
                seen.insert(id.to_lowercase()),
                "two IDs in the roster differ only in letter case: {id}",
                "名单中有两个编号只有大小写不同：{id}"
            );
            self.pupils.push(Pupil { id, name: printable(&listed.name) });
        }
        self.pupils.sort_by_cached_key(|pupil| crate::text::natural_key(&pupil.id));
        Ok(())
    }

    fn open_tasks(&mut self, folder: &Path) -> Result<()> {
        let problems = [folder.to_owned()];
        let mut list = Request::new(&problems, Entrants::Unknown).find_tasks()?;
        let compiler = self.options.judge.compiler()?;
        compiler.sandbox.keep_secret(folder, Secret::Workplace)?;
        for task in list.tasks.clone() {
            let name = task.name.clone();
            match self.open_task(task, &compiler) {
                Ok(full) => {
                    self.notes.extend(notes_of(&full.notices));
                    self.tasks.push(ExamTask { full, samples: None });
                }
                Err(error) => list.leave_out(&name, &error),
            }
        }
        self.notes.extend(notes_of(&list.notices()));
        for task in list.left_out {
            self.notes.push(Note::warning(message!(
                "task {} is not judged: {}",
                "题目 {} 无法评测：{}",
                task.name,
                task.cause
            )));
            self.left_out.push(task.name);
        }
        Ok(())
    }

    fn open_task(&self, task: Task, compiler: &Arc<Compiler>) -> Result<TaskRun> {
        file_name(&task.name)?;
        let (options, run_options) = (&self.options.judge, self.options.run_options());
        TaskRun::new(Judge::for_task(task, options, run_options, compiler.clone())?)
    }

    fn make_paper(&mut self, contest: &ContestFile) -> Result<()> {
        let tasks: Vec<Task> = self.tasks.iter().map(|task| task.task().clone()).collect();
        let paper =
            |lang: Lang| Paper::new(self.heading().text(lang), &tasks, &contest.keys.notes, lang);
        let (english, Paper { html, down, faults }) = (paper(Lang::En)?, paper(Lang::Zh)?);
        (self.paper_en, self.paper_zh) = (english.html.into(), html.into());
        self.notes.extend(faults.into_iter().map(Note::warning));
        let files = down.iter().map(|(name, bytes)| (format!("down/{name}"), bytes));
        self.down_zip = zip_of(&files.collect::<Vec<_>>())?.into();

        let folder = tempfile::tempdir()?;
        for (index, task) in tasks.iter().enumerate() {
            let Some(of_samples) = task_of_samples(task, &down, folder.path())? else { continue };
            match self.open_task(of_samples, &self.tasks[index].full.judge.compiler) {
                Ok(samples) => self.tasks[index].samples = Some(samples),
                Err(error) => self.notes.push(Note::warning(message!(
                    "task {}: its samples cannot be run: {}",
                    "题目 {}：样例无法运行：{}",
                    task.name,
                    Message::of(&error)
                ))),
            }
        }
        self.samples_folder = Some(folder);
        Ok(())
    }

    pub fn heading(&self) -> Message {
        if self.title.is_empty() { message!("Exam", "考试") } else { self.title.clone().into() }
    }
}

/// The task with its samples for tests. `None` if `down` has none for it.
fn task_of_samples(
    task: &Task,
    down: &BTreeMap<String, Vec<u8>>,
    folder: &Path,
) -> Result<Option<Task>> {
    let copy = |name: String| -> Result<Option<PathBuf>> {
        let Some(bytes) = down.get(&name) else { return Ok(None) };
        write_whole(&folder.join(&name), bytes)?;
        Ok(Some(folder.join(name)))
    };
    let mut tests = Vec::new();
    for stem in (1..).map(|number| paper::sample_stem(task, number)) {
        let Some(input) = copy(format!("{stem}.in"))? else { break };
        tests.push(TestFiles { input, answer: copy(format!("{stem}.ans"))? });
    }
    let Some(first) = tests.first() else { return Ok(None) };
    Ok(Some(Task {
        subtasks: vec![Subtask::of_equal_points("samples", tests.len(), task.max_score())],
        data: Data::Listed { folder: first.input.with_file_name(""), tests },
        // The setter wrote these for after the exam, and they may give the solution away.
        aims: BTreeMap::new(),
        advice: None,
        ..task.clone()
    }))
}

pub fn notes_of<'a>(notices: impl IntoIterator<Item = &'a Notice>) -> Vec<Note> {
    let note = |notice: &Notice| Note {
        text: describe_notice(notice),
        is_warning: notice.level() == Level::Doubt,
    };
    notices.into_iter().map(note).collect()
}
