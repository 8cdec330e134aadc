//! The exam paper: `paper.html` and the folder `down`.
//!
//! A [`Paper`] has a cover, and a [`Chapter`] for each task. `markdown` turns the statement into HTML.
//! The limits, the samples and the table of subtasks come from the task itself, and are added only where
//! the statement lacks them. Nothing here reads a test that scores.

mod chapter;
mod cover;
mod markdown;
mod pictures;
mod samples;
mod stated;
mod subtasks;

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use askama::Template;
use chapter::Chapter;
use cover::Row;
pub use samples::sample_stem;

use crate::message::{Lang, Message};
use crate::problem::Task;

#[derive(Template)]
#[template(path = "paper.html")]
struct Page<'a> {
    title: &'a str,
    /// One table for each few tasks.
    covers: Vec<Vec<Row>>,
    notes: Vec<Message>,
    chapters: &'a [Chapter<'a>],
}

pub struct Paper {
    pub html: String,
    /// The files of `down`, by their paths in it.
    pub down: BTreeMap<String, Vec<u8>>,
    /// What is missing from the paper, or wrong in it.
    pub faults: Vec<Message>,
}

impl Paper {
    /// `notes` are the coach's own lines for the cover.
    pub fn new(title: &str, tasks: &[Task], notes: &[String], lang: Lang) -> Result<Self> {
        let mut chapters = Vec::new();
        for task in tasks {
            let chapter = lang.applied(|| Chapter::new(task, lang));
            chapters.push(chapter.with_context(|| message!("task {}", "题目 {}", task.name))?);
        }
        let titled: Vec<(&Task, &str)> =
            chapters.iter().map(|chapter| (chapter.task, chapter.title.as_str())).collect();
        let page = Page {
            title,
            covers: cover::tables(&titled),
            notes: cover::notes(tasks, notes),
            chapters: &chapters,
        };
        let html = lang.applied(|| page.render())?;
        let (mut down, mut faults) = (BTreeMap::new(), Vec::new());
        for chapter in chapters {
            down.extend(chapter.down);
            faults.extend(chapter.faults);
        }
        Ok(Self { html, down, faults })
    }
}
