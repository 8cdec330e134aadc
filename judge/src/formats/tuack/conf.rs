//! The `conf.yaml` or `conf.json` of a contest, a day or a problem.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Deserialize;
use serde_json::Value;

use crate::files::{find_within, own_name};
use crate::formats::foreign::{parse_yaml, read_text, text};

pub const FILE_NAMES: [&str; 2] = ["conf.yaml", "conf.json"];

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Conf {
    #[serde(skip)]
    pub path: PathBuf,
    pub folder: String,
    name: Value,
    title: Value,
    pub subdir: Vec<Value>,
    #[serde(rename = "type")]
    pub kind: Option<String>,
    #[serde(rename = "time limit")]
    pub time_limit: Value,
    #[serde(rename = "memory limit")]
    pub memory_limit: Value,
    #[serde(rename = "binary data")]
    pub has_binary_data: bool,
    pub data: Vec<DataEntry>,
    /// Values that the statement may quote.
    pub args: Value,
    pub compile: BTreeMap<String, Value>,
    pub users: Option<BTreeMap<String, Option<BTreeMap<String, Value>>>>,
}

#[derive(Deserialize)]
pub struct DataEntry {
    pub cases: Vec<Value>,
    pub score: Option<f64>,
    #[serde(default, rename = "time limit")]
    pub time_limit: Value,
    #[serde(default, rename = "memory limit")]
    pub memory_limit: Value,
}

/// The same file, read again for the text of each case, before YAML turns it into a number.
#[derive(Deserialize)]
struct Spelled {
    #[serde(default)]
    data: Vec<SpelledEntry>,
}

#[derive(Deserialize)]
struct SpelledEntry {
    cases: Vec<String>,
}

impl Conf {
    pub fn read(folder: &Path) -> Result<Self> {
        let boundary = folder.canonicalize()?;
        let path = FILE_NAMES.iter().find_map(|name| find_within(&boundary, folder, name).ok());
        let path = path.with_context(|| {
            message!("{} has no conf.yaml", "{} 中没有 conf.yaml", folder.display())
        })?;
        let written = read_text(&path)?;
        let is_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
        let conf: Self = if is_json {
            serde_json::from_str(&written)
                .with_context(|| message!("cannot read {}", "无法读取 {}", path.display()))?
        } else {
            let conf: Self = parse_yaml(&written, &path)?;
            conf.with_cases_as_pyyaml_reads(parse_yaml(&written, &path)?)
        };
        require!(
            ["contest", "day", "problem"].contains(&conf.folder.as_str()),
            "{}: `folder` must be contest, day or problem",
            "{}：`folder` 须是 contest、day 或 problem",
            path.display()
        );
        Ok(Self { path, ..conf })
    }

    /// tuack reads YAML with PyYAML, where the case `010` is the octal number 8, and `08` stays text.
    fn with_cases_as_pyyaml_reads(mut self, Spelled { data }: Spelled) -> Self {
        let cases = self.data.iter_mut().flat_map(|entry| &mut entry.cases);
        for (case, spelled) in cases.zip(data.into_iter().flat_map(|entry| entry.cases)) {
            if case.is_number()
                && spelled.len() > 1
                && spelled.starts_with('0')
                && !spelled.contains(['.', 'x'])
            {
                *case = u64::from_str_radix(&spelled, 8).map_or(spelled.into(), Value::from);
            }
        }
        self
    }

    pub fn name(&self, folder: &Path) -> String {
        Some(text(&self.name)).filter(|name| !name.is_empty()).unwrap_or_else(|| own_name(folder))
    }

    pub fn title(&self, folder: &Path) -> String {
        let titles = [&self.title["zh-cn"], &self.title["en"], &self.title];
        titles.into_iter().find_map(Value::as_str).map_or_else(|| self.name(folder), str::to_owned)
    }
}
