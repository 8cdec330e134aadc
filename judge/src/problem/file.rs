//! The text of `problem.toml`, and errors that point into it.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IntoDeserializer};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::description::{Description, FORMAT};
use super::key::{Key, Step};
use super::{is_plain_name, toml_errors};
use crate::files::read_file;
use crate::message::Message;
use crate::text::{decode, excerpt};

pub const FILE_NAME: &str = "problem.toml";
const MAX_FILE_MIB: u64 = 1;

/// The text of a `problem.toml`, which words errors with their place in it.
#[derive(Clone, Debug)]
pub struct ProblemFile {
    pub(super) folder: PathBuf,
    /// `contest.toml` is read and blamed in the same way, under its own name.
    pub(super) name: &'static str,
    pub(super) text: String,
}

impl ProblemFile {
    /// `path` may be a link to a file elsewhere, and still describes `folder`.
    pub(crate) fn read(path: &Path, folder: &Path) -> Result<Self> {
        let text = decode(&read_file(path, MAX_FILE_MIB)?);
        Ok(Self { folder: folder.to_owned(), name: FILE_NAME, text })
    }

    /// The folder that holds it.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub(crate) fn description(&self) -> Result<Description> {
        self.ensure_format(FORMAT)?;
        let description: Description = self.deserialize()?;
        if !is_plain_name(&description.name) {
            let cause = message!(
                "name is used in file names: give 1 to 64 ASCII letters, digits, `_` or `-`",
                "name 会用在文件名中：须是 1 到 64 个英文字母、数字、`_` 或 `-`"
            );
            return Err(self.error_at(&Key::top("name"), &cause));
        }
        Ok(description)
    }

    /// The version is checked first, because a later format's other keys would only confuse.
    pub(super) fn ensure_format(&self, known: u32) -> Result<()> {
        let format = Key::top("format");
        if self.read_key::<u32>(&format)?.is_some_and(|version| version != known) {
            let cause = message!(
                "this program reads format {known}; a later format needs a later release",
                "当前版本只支持格式 {known}；更高的格式需要更新的评测器"
            );
            return Err(self.error_at(&format, &cause));
        }
        Ok(())
    }

    /// Reads the file into any shape.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        self.read_value(&self.root()?)
    }

    /// Reads one value into any shape, if the file has that key.
    pub fn read_key<T: DeserializeOwned>(&self, key: &Key) -> Result<Option<T>> {
        let root = self.root()?;
        let (value, is_exact) = nearest_value(&root, key);
        if !is_exact {
            return Ok(None);
        }
        self.read_value(value).map(Some)
    }

    fn read_value<T: DeserializeOwned>(&self, value: &Spanned<DeValue<'_>>) -> Result<T> {
        T::deserialize(value.clone().into_deserializer()).map_err(|error| {
            let cause = match toml::Value::deserialize(value.clone().into_deserializer()) {
                Ok(plain) => toml_errors::of_shape::<T>(&error, &plain),
                Err(_) => Message::of_parser(error.message()),
            };
            self.parse_error(&error, &cause)
        })
    }

    /// An error that names this file and the line on which the bytes of `span` start.
    pub fn error(&self, span: Range<usize>, cause: &str) -> anyhow::Error {
        self.error_on_line(self.line_index(span.start), &cause.into())
    }

    /// An error that names this file and the line of `key`.
    pub fn error_at(&self, key: &Key, cause: &Message) -> anyhow::Error {
        match self.root() {
            Ok(root) => {
                let (value, _) = nearest_value(&root, key);
                self.error_on_line(self.line_index(value.span().start), cause)
            }
            Err(error) => error,
        }
    }

    /// The whole file, with the place of each value.
    fn root(&self) -> Result<Spanned<DeValue<'_>>> {
        let table = DeTable::parse(&self.text).map_err(|error| {
            let offset = offset_of(&error);
            let before = self.text.get(..offset).and_then(|text| text.rsplit('\n').next());
            let line = self.line(self.line_index(offset));
            self.parse_error(&error, &toml_errors::of_syntax(&error, line, before.unwrap_or("")))
        })?;
        Ok(Spanned::new(table.span(), DeValue::Table(table.into_inner())))
    }

    fn parse_error(&self, error: &toml::de::Error, cause: &Message) -> anyhow::Error {
        let index = self.line_index(offset_of(error));
        let hint = self.hint_for(self.line(index));
        self.error_on_line(index, &message!("{cause}{hint}", "{cause}{hint}"))
    }

    /// Explains the two commonest slips on a line that could not be parsed.
    fn hint_for(&self, line: &str) -> Message {
        if has_unquoted_range(line) {
            return message!(
                "; a range of points needs quotes, as in points = \"1-2\"",
                "；测试点的范围要加引号，如 points = \"1-2\""
            );
        }
        // In a file that is valid TOML, such a sign is only part of some text.
        let is_valid_toml = DeTable::parse(&self.text).is_ok();
        match lookalike_sign(line) {
            Some(sign) if !is_valid_toml => message!(
                "; U+{:04X} on this line only looks like an ASCII sign",
                "；这一行中的 U+{:04X} 不是英文半角符号",
                u32::from(sign)
            ),
            _ => Message::default(),
        }
    }

    fn line_index(&self, offset: usize) -> usize {
        self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    fn line(&self, index: usize) -> &str {
        self.text.lines().nth(index).unwrap_or("")
    }

    fn error_on_line(&self, index: usize, cause: &Message) -> anyhow::Error {
        let path = self.folder.join(self.name);
        let (path, number) = (path.display(), index + 1);
        let quoted = excerpt(self.line(index).as_bytes(), 100);
        anyhow!(message!(
            "{path}, line {number}: {cause}\n  | {quoted}",
            "{path} 第 {number} 行：{cause}\n  | {quoted}"
        ))
    }
}

/// Where in the text the parser found its error.
fn offset_of(error: &toml::de::Error) -> usize {
    error.span().map_or(0, |span| span.start)
}

/// The value at `key` and `true`, or else the innermost table on the way to it and `false`.
fn nearest_value<'a, 'text>(
    root: &'a Spanned<DeValue<'text>>,
    key: &Key,
) -> (&'a Spanned<DeValue<'text>>, bool) {
    let mut value = root;
    for step in &key.0 {
        let inner = match step {
            Step::Field(name) => value.get_ref().get(name.as_str()),
            Step::Item(index) => value.get_ref().get(*index),
        };
        match inner {
            Some(inner) => value = inner,
            None => return (value, false),
        }
    }
    (value, true)
}

/// Finds a space or a sign from a web page or a Chinese keyboard, such as the comma in `[3，4]`.
fn lookalike_sign(line: &str) -> Option<char> {
    let code = line.split('#').next()?;
    let mut foreign = code.chars().filter(|sign| !sign.is_ascii());
    foreign
        .find(|sign| sign.is_whitespace() || matches!(sign, '‘'..='”' | '！'..='～' | '【' | '】'))
}

/// Whether a line is like `points = 1-2` or `points = [1-2]`.
fn has_unquoted_range(line: &str) -> bool {
    let Some((_, value)) = line.split_once("points") else { return false };
    let unquoted = value.split([']', '"', '\'', '#']).next().unwrap_or("");
    let mut after_dashes = unquoted.split('-').skip(1);
    after_dashes.any(|rest| rest.trim_start().starts_with(|sign: char| sign.is_ascii_digit()))
}
