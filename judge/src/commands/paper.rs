//! `judge paper`: the paper to print, and the files to hand out.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use walkdir::WalkDir;

use super::choices::{Shared, TaskChoice};
use crate::console::{Finish, show, tell};
use crate::discover::{Entrants, Request};
use crate::files::{name_within, write_whole};
use crate::judging::JudgeOptions;
use crate::message::{Lang, Message, counted};
use crate::problem::Io;
use crate::report::notices::{tell_assumptions, tell_doubts};
use crate::report::paper;
use crate::text::printable;

const EXAMPLES: &str = "\
Examples:
  judge paper exam --out handout --lang zh
  judge paper problems/sum --out handout

Open paper.html in a browser, and print it or save it as a PDF.
Exit status 1: the paper is written, but a statement, a picture or a formula is missing or wrong.";

/// Write the exam paper, paper.html, and the folder down/ of samples
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Paper {
    /// A folder with a contest.toml, or anything that --problem takes [default: the nearest]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Where to write them
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The title on the cover [default: the contest's]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Where programs read and write [default: the contest's rule]
    #[arg(long, value_enum)]
    io: Option<Io>,
    #[command(flatten)]
    task: TaskChoice,
}

impl Paper {
    pub fn execute(self, shared: &Shared) -> Result<Finish> {
        let problems: Vec<PathBuf> = self.folder.iter().chain(&shared.problem).cloned().collect();
        let list = Request::new(&problems, Entrants::Unknown).find_tasks()?;
        let (mut tasks, notices) = match &self.task.task {
            Some(name) => {
                list.pick(Some(name), None).map(|(task, notices)| (vec![task], notices))?
            }
            None => list.ensure_whole().map(|()| (list.tasks.clone(), list.notices()))?,
        };
        tell_assumptions(&notices);
        let rules = JudgeOptions::default().or_rules_of(list.contest.as_ref())?;
        for task in &mut tasks {
            rules.apply_to(task);
            task.io = self.io.unwrap_or(task.io);
        }
        let notes = list.contest.as_ref().map_or(&[][..], |contest| &contest.keys.notes);
        let title = self.title.as_ref().unwrap_or(&list.title);
        let paper =
            paper::Paper::new(title, &tasks, notes, shared.lang.unwrap_or_else(Lang::of_locale))?;

        let down = self.out.join("down");
        fs::create_dir_all(&down)?;
        for (name, bytes) in &paper.down {
            write_whole(&down.join(name), bytes)?;
        }
        write_whole(&self.out.join("paper.html"), paper.html.as_bytes())?;
        show(&message!(
            "wrote paper.html with {}, and down/ with {}, in {}",
            "已写入 paper.html（{} 道题）和 down/（{} 个文件），在 {} 中",
            counted(tasks.len(), "task"),
            counted(paper.down.len(), "file"),
            printable(&self.out.to_string_lossy())
        ))?;
        for warning in paper.faults.iter().chain(&other_files(&down, &paper)?) {
            tell(&message!("warning: {warning}", "注意：{warning}"));
        }
        tell_doubts(&notices);
        Ok(Finish::clean_if(paper.faults.is_empty()))
    }
}

/// A file from an earlier paper, or the coach's own, is not ours to remove. But it would be handed out.
fn other_files(down: &Path, paper: &paper::Paper) -> Result<Option<Message>> {
    let mut names = Vec::new();
    for entry in WalkDir::new(down).sort_by_file_name() {
        let path = entry?.into_path();
        let name = name_within(down, &path);
        if path.is_file() && !paper.down.contains_key(&name) {
            names.push(name);
        }
    }
    if names.is_empty() {
        return Ok(None);
    }
    Ok(Some(message!(
        "down/ also holds files that are not this paper's: {}",
        "down/ 中还有不属于这份试卷的文件：{}",
        Message::list(&names, 10)
    )))
}
