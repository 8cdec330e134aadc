//! The text of `problem.toml`, and errors that point into it.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use serde::de::DeserializeOwned;

use crate::message::Message;

pub const FILE_NAME: &str = "problem.toml";

/// The text of a `problem.toml`, which words errors with their place in it.
#[derive(Debug)]
pub struct ProblemFile {
    pub(super) folder: PathBuf,
    pub(super) text: String,
}

impl ProblemFile {
    /// The folder that holds it.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Reads the file into any shape.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|error| {
            let span = error.span().unwrap_or(0..0);
            let hint = self.lookalike_near(span.start).map_or(Message::default(), |sign| {
                message!(
                    "; U+{:04X} on this line only looks like an ASCII sign",
                    "；这一行中的 U+{:04X} 不是英文半角符号",
                    u32::from(sign)
                )
            });
            let hint = if self.has_bare_range_near(span.start) {
                message!(
                    "; a range of points needs quotes, as in points = \"1-2\"",
                    "；测试点的范围要加引号，如 points = \"1-2\""
                )
            } else {
                hint
            };
            self.fault(span, &message!("{}{hint}", "{}{hint}", Message::of_parser(error.message())))
        })
    }

    /// A space or a sign from a web page or a Chinese keyboard, on a line that is not valid TOML.
    fn lookalike_near(&self, offset: usize) -> Option<char> {
        self.text.parse::<toml::Table>().err()?;
        let code = self.text.lines().nth(self.line_index(offset))?.split('#').next()?;
        let is_lookalike =
            |c: char| c.is_whitespace() || matches!(c, '‘'..='”' | '！'..='～' | '【' | '】');
        code.chars().find(|&c| !c.is_ascii() && is_lookalike(c))
    }

    fn has_bare_range_near(&self, offset: usize) -> bool {
        let line = self.text.lines().nth(self.line_index(offset)).unwrap_or_default();
        let list = line
            .split_once("points")
            .and_then(|(_, rest)| rest.split([']', '"', '\'', '#']).next());
        list.is_some_and(|list| {
            list.split('-')
                .skip(1)
                .any(|end| end.trim_start().starts_with(|c: char| c.is_ascii_digit()))
        })
    }

    fn line_index(&self, offset: usize) -> usize {
        self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    /// An error that names this file and the line on which the bytes of `span` start.
    pub fn error(&self, span: Range<usize>, cause: &str) -> anyhow::Error {
        self.fault(span, &cause.into())
    }

    /// The same, with the cause in both languages.
    #[doc(hidden)]
    pub fn fault(&self, span: Range<usize>, cause: &Message) -> anyhow::Error {
        let line = self.line_index(span.start);
        let path = self.folder.join(FILE_NAME);
        let quoted =
            crate::text::excerpt(self.text.lines().nth(line).unwrap_or("").as_bytes(), 100);
        let (path, line) = (path.display(), line + 1);
        anyhow!(message!(
            "{path}, line {line}: {cause}\n  | {quoted}",
            "{path} 第 {line} 行：{cause}\n  | {quoted}"
        ))
    }
}
