//! Changing `contest.toml` and the tasks' problem files. The coach's own comments and layout stay.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use toml_edit::{DocumentMut, Item, Value};

use super::server::Server;
use crate::files::{read_file, write_whole};
use crate::message::Message;
use crate::problem::contest_file::{CONTEST_FILE_NAME, ContestKeys};
use crate::text::decode;

/// One file, as it was and as it is to be.
pub struct Edit {
    path: PathBuf,
    /// `None` for a new file.
    before: Option<Vec<u8>>,
    pub document: DocumentMut,
}

impl Edit {
    pub fn of(path: &Path) -> Result<Self> {
        let bytes = read_file(path, 8)?;
        let document = decode(&bytes).parse().with_context(|| path.display().to_string())?;
        Ok(Self { path: path.to_owned(), before: Some(bytes), document })
    }

    pub fn of_contest(server: &Server) -> Result<Self> {
        let path = server.folder.join(CONTEST_FILE_NAME);
        if path.exists() {
            return Self::of(&path);
        }
        Ok(Self { path, before: None, document: ContestKeys::new(Vec::new()).to_text()?.parse()? })
    }

    /// Sets a key at the top of the file, or with `None` removes it.
    pub fn set(&mut self, key: &str, value: Option<impl Into<Value>>) {
        match value {
            Some(value) => self.document[key] = Item::Value(value.into()),
            None => _ = self.document.remove(key),
        }
    }

    /// An empty list is left out, except for `tasks`, which the file must have.
    pub fn set_list(&mut self, key: &str, items: &[String]) {
        let list = Value::from_iter(items.iter().map(String::as_str));
        self.set(key, (key == "tasks" || !items.is_empty()).then_some(list));
    }

    pub fn list(&self, key: &str) -> Vec<String> {
        let items = self.document.get(key).and_then(Item::as_array).into_iter().flatten();
        items.filter_map(Value::as_str).map(str::to_owned).collect()
    }

    fn undo(&self) -> Result<()> {
        match &self.before {
            Some(bytes) => write_whole(&self.path, bytes),
            None if self.path.exists() => Ok(fs::remove_file(&self.path)?),
            None => Ok(()),
        }
    }
}

/// Saves the files, and reads the exam again. If it no longer opens, they are put back as they were.
pub fn save(server: &Server, edits: &[Edit]) -> Result<()> {
    let try_them = || {
        for edit in edits {
            write_whole(&edit.path, edit.document.to_string().as_bytes())?;
        }
        server.reload()
    };
    if let Err(error) = try_them() {
        edits.iter().try_for_each(Edit::undo)?;
        return Err(error);
    }
    server.state.change(|state| {
        state.is_judged = false;
        Ok(())
    })
}

/// `roster.csv` in the folder, or `roster-2.csv` if that is taken. An upload never replaces a file.
pub fn unused_name(folder: &Path, stem: &str, ending: &str) -> String {
    let mut name = format!("{stem}{ending}");
    let mut number = 1;
    while folder.join(&name).exists() {
        number += 1;
        name = format!("{stem}-{number}{ending}");
    }
    name
}

/// The keys of `contest.toml` that the form shows as check boxes, each with its state and its label.
pub fn switches(keys: &ContestKeys) -> [(&'static str, bool, Message); 4] {
    let is_on = |key: Option<bool>| key == Some(true);
    [
        (
            "hide_data",
            is_on(keys.hide_data),
            message!("Keep the tests secret after the exam", "考后也不公开测试数据"),
        ),
        (
            "strict_names",
            is_on(keys.strict_names),
            message!(
                "Give 0 for a file's name in the wrong letter case",
                "文件名大小写不对时记 0 分"
            ),
        ),
        (
            "skip_lost",
            is_on(keys.skip_lost),
            message!("Skip points that can no longer earn marks", "跳过已经无法得分的测试点"),
        ),
        (
            "zero_on_checker_failure",
            is_on(keys.zero_on_checker_failure),
            message!("Give 0 where the checker fails", "校验器出错时记 0 分"),
        ),
    ]
}
