//! The results folder: `plan-K-of-N.json` for each shard, and one file in `records/` for each entry.
//! `history`, `corrections` and `failed_tests` keep further files beside them.
//!
//! Each file is written whole under a temporary name, so a killed run leaves nothing half written.
//! Each carries the format's version, and files of earlier formats are migrated as they are read.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::migration;
use super::plan::{Plan, Record};
use super::shard::Shard;
use crate::discover::class::ContestantId;
use crate::files::{children, read_file, sha256, write_whole};
use crate::formats::Node;

const FORMAT: u32 = 5;
const MAX_FILE_MIB: u64 = 256;
pub const TESTS_FOLDER: &str = "failed-tests";

/// A file's content, with the format's version beside its keys.
#[derive(Serialize)]
struct Stamped<'a, T> {
    format: u32,
    #[serde(flatten)]
    content: &'a T,
}

#[derive(Deserialize)]
struct Stamp {
    format: u32,
}

pub struct Store {
    pub folder: PathBuf,
    /// Whether the tests are kept out of all that is read from it, and all that is written to it.
    pub hides_data: bool,
}

/// One run of `judge contest`: its plan, and the store that holds its records.
pub type Run<'a> = (&'a Store, Plan);

/// Whether a folder holds results, and so is no contestant's.
pub fn is_store(folder: &Node) -> bool {
    folder.children().is_ok_and(|files| files.iter().any(|file| is_plan(file.name())))
}

/// Whether a file is named as [`Store::record_path`] names them.
fn is_record(path: &Path) -> bool {
    let hash = path.to_str().and_then(|path| path.strip_suffix(".json")?.rsplit('-').next());
    hash.is_some_and(|hash| hash.len() == 16 && hash.bytes().all(|digit| digit.is_ascii_hexdigit()))
}

fn is_plan(name: &str) -> bool {
    let shard = name.strip_prefix("plan-").and_then(|name| name.strip_suffix(".json"));
    shard.is_some_and(|shard| shard.replace("-of-", "/").parse::<Shard>().is_ok())
}

/// The source that a record holds. A ranking does not keep sources in memory.
pub fn source_text(record_path: &Path) -> Result<String> {
    load_record(record_path).map(|record| record.source_text)
}

/// What an entry's record is filed under.
pub fn record_key(contestant_id: &ContestantId, task: &str) -> String {
    format!("{contestant_id}\0{task}")
}

impl Store {
    /// Also removes the plans of a run with another number of shards, which this run replaces.
    pub fn save_plan(&self, plan: &mut Plan) -> Result<()> {
        if self.hides_data {
            plan.hide_data();
        }
        let ending = format!("-of-{}.json", plan.shard.count);
        fs::create_dir_all(&self.folder)
            .with_context(|| message!("cannot make {}", "无法创建 {}", self.folder.display()))?;
        for path in self.plan_paths()? {
            // Results of a later release are not ours to replace.
            if let Ok(bytes) = read_file(&path, MAX_FILE_MIB) {
                format_of(&path, &bytes)?;
            }
            if !path.to_string_lossy().ends_with(&ending) {
                let _ = fs::remove_file(path);
            }
        }
        save(&self.folder.join(format!("plan-{}{ending}", plan.shard.index)), plan)
    }

    /// One for each shard that was judged into this folder.
    pub fn runs(&self) -> Result<Vec<Run<'_>>> {
        let paths = self.plan_paths()?;
        require!(
            !paths.is_empty(),
            "{} holds no results of `judge contest`",
            "{} 中没有 `judge contest` 的评测结果",
            self.folder.display()
        );
        let mut plans: Vec<Plan> =
            paths.iter().map(|path| load(path, migration::plan)).collect::<Result<_>>()?;
        if self.hides_data {
            plans.iter_mut().for_each(Plan::hide_data);
        }
        Ok(plans.into_iter().map(|plan| (self, plan)).collect())
    }

    /// Saves a further file, with the format's version.
    pub fn save_as<T: Serialize>(&self, name: &str, content: &T) -> Result<()> {
        save(&self.folder.join(name), content)
    }

    pub fn load_if_there<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        let path = self.folder.join(name);
        if !path.exists() {
            return Ok(None);
        }
        load(&path, |same, _| same).map(Some)
    }

    pub fn save_record(&self, key: &str, record: &mut Record) -> Result<()> {
        if self.hides_data {
            record.hide_data();
        }
        save(&self.record_path(key), record)
    }

    /// The whole folder may be published, so this also covers the records of entries that are gone.
    pub fn hide_data_in_earlier_records(&self) -> Result<()> {
        let folder = self.folder.join("records");
        let paths = match children(&folder) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
            listed => listed.with_context(|| {
                message!("cannot list {}", "无法列出 {} 的内容", folder.display())
            })?,
        };
        for path in paths {
            match load_record(&path) {
                Ok(record) if record.hides_data => {}
                Ok(mut record) => {
                    record.hide_data();
                    save(&path, &record)?;
                }
                // A damaged record may hold data too. If its entry still exists, it is judged anew.
                Err(_) if is_record(&path) => _ = fs::remove_file(path),
                Err(_) => {}
            }
        }
        Ok(())
    }

    /// Fails on a record that is missing, damaged or stale.
    pub fn record(&self, key: &str, fingerprint: &str) -> Result<Record> {
        let mut record = load_record(&self.record_path(key))?;
        if self.hides_data {
            record.hide_data();
        }
        require!(
            record.fingerprint == fingerprint,
            "the stored result is of another source or other conditions",
            "保存的结果对应的是另一份代码或另一组评测条件"
        );
        Ok(record)
    }

    /// `records/S01sum-0123456789abcdef.json`. The hash is there because IDs may be too long or too
    /// odd for a file name, and may differ only in letter case.
    pub fn record_path(&self, key: &str) -> PathBuf {
        let readable: String = key.chars().filter(|c| c.is_alphanumeric()).take(24).collect();
        self.folder
            .join("records")
            .join(format!("{readable}-{}.json", &sha256(key.as_bytes())[..16]))
    }

    fn plan_paths(&self) -> Result<Vec<PathBuf>> {
        let entries = fs::read_dir(&self.folder).with_context(|| {
            message!("cannot list {}", "无法列出 {} 的内容", self.folder.display())
        })?;

        let plans = entries.flatten().filter(|entry| is_plan(&entry.file_name().to_string_lossy()));
        let mut paths: Vec<PathBuf> = plans.map(|entry| entry.path()).collect();
        paths.sort();
        Ok(paths)
    }
}

fn save<T: Serialize>(path: &Path, content: &T) -> Result<()> {
    write_whole(path, &serde_json::to_vec_pretty(&Stamped { format: FORMAT, content })?)
}

fn load_record(path: &Path) -> Result<Record> {
    load(path, migration::record)
}

fn load<T: DeserializeOwned>(path: &Path, migrate: fn(Value, u32) -> Value) -> Result<T> {
    let bytes = read_file(path, MAX_FILE_MIB)?;
    let content = match format_of(path, &bytes)? {
        Some(earlier @ ..FORMAT) => serde_json::from_slice(&bytes)
            .and_then(|old| serde_json::from_value(migrate(old, earlier))),
        _ => serde_json::from_slice(&bytes),
    };
    content.with_context(|| message!("{} is damaged", "{} 已损坏", path.display()))
}

/// The version that a file states, if it states one. It fails on a later format than ours.
fn format_of(path: &Path, bytes: &[u8]) -> Result<Option<u32>> {
    let Ok(Stamp { format }) = serde_json::from_slice(bytes) else { return Ok(None) };
    require!(
        format <= FORMAT,
        "{} has format {format}, which needs a later release",
        "{} 的格式版本是 {format}，需要更新的评测器",
        path.display()
    );
    Ok(Some(format))
}
