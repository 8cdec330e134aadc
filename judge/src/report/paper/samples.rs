//! A task's samples, as the paper shows them and as `down` holds them.

use anyhow::Result;
use askama::Template;

use crate::formats::export::plain_stem;
use crate::problem::data::TestSet;
use crate::problem::{Task, TestFiles};
use crate::text::{decode, printable_lines};

/// A larger sample is only named.
const MAX_LINES: usize = 30;
const MAX_LINE_CHARACTERS: usize = 160;

#[derive(Template)]
#[template(path = "paper_sample.html")]
pub struct Sample {
    pub number: usize,
    /// Its path in `down`, without the ending: `sum/sum1`.
    pub stem: String,
    pub input: Vec<u8>,
    /// An interactive task may have none.
    pub answer: Option<Vec<u8>>,
}

/// The task's folder in `down`.
pub fn folder_of(task: &Task) -> String {
    let name = &task.source_stem;
    let is_safe = name.chars().all(|sign| sign.is_alphanumeric() || "-_".contains(sign));
    if is_safe { name.clone() } else { plain_stem(name) }
}

/// A sample's path in `down`, without the ending.
pub fn sample_stem(task: &Task, number: usize) -> String {
    let folder = folder_of(task);
    format!("{folder}/{folder}{number}")
}

impl Sample {
    pub fn new(task: &Task, number: usize, input: Vec<u8>, answer: Option<Vec<u8>>) -> Self {
        Self { number, stem: sample_stem(task, number), input, answer }
    }

    pub fn read_all(task: &Task, files: Vec<TestFiles>) -> Result<Vec<Self>> {
        if files.is_empty() {
            return Ok(Vec::new());
        }
        let mut samples = Vec::new();
        for point in TestSet::samples(task, files)?.points {
            let answer = point.answer.as_ref().map(|answer| answer.read()).transpose()?;
            samples.push(Self::new(task, point.id as usize, point.input.read()?, answer));
        }
        Ok(samples)
    }

    pub fn is_small(&self) -> bool {
        [&self.input].into_iter().chain(&self.answer).all(|bytes| {
            let lines = bytes.trim_ascii_end().split(|byte| *byte == b'\n');
            lines.clone().count() <= MAX_LINES
                && lines.clone().all(|line| line.len() <= MAX_LINE_CHARACTERS)
        })
    }

    /// Whether a block of the statement has this sample's input, however it is spaced.
    pub fn has_input(&self, block: &str) -> bool {
        has_words_of(&self.input, block)
    }

    pub fn has_answer(&self, block: &str) -> bool {
        self.answer.as_ref().is_none_or(|answer| has_words_of(answer, block))
    }

    fn text(bytes: &[u8]) -> String {
        printable_lines(decode(bytes).trim_end())
    }
}

fn has_words_of(bytes: &[u8], block: &str) -> bool {
    String::from_utf8_lossy(bytes).split_whitespace().eq(block.split_whitespace())
}
