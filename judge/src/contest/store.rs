//! A contest's stored results: `plan-K-of-N.json`, and one file a contestant in `records/`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::shard::Shard;
use crate::files::{read_file, sha256, write_whole};
use crate::judging::{Outcome, Rules};
use crate::problem::Subtask;

const FORMAT: u32 = 1;

/// All that decides a verdict, apart from the submission and its compiler.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conditions {
    pub judge_version: String,
    pub rules: Rules,
    pub data_sha256: String,
    pub languages_sha256: String,
}

/// Who one run is to judge, and how.
#[derive(Serialize, Deserialize)]
pub struct Plan {
    pub title: String,
    pub conditions: Conditions,
    pub subtasks: Vec<Subtask>,
    pub shard: Shard,
    /// A hash of the IDs in all shards, which tells one contest's shards from another's.
    pub field_sha256: String,
    pub entrants: Vec<Entrant>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entrant {
    pub id: String,
    /// From the roster.
    pub name: String,
    /// The source's path within the contest's folder.
    pub source: String,
    #[serde(flatten)]
    pub state: State,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "state", rename_all = "kebab-case")]
pub enum State {
    /// The record with this fingerprint, and no other, is this contestant's result.
    Submitted {
        fingerprint: String,
    },
    Absent,
    NoSource {
        cause: String,
    },
    /// The judge failed, so there is no verdict.
    NotJudged {
        cause: String,
    },
}

/// One contestant's verdicts. Scores are not stored, so a change of marks needs no rerun.
#[derive(Default, Serialize, Deserialize)]
pub struct Record {
    pub id: String,
    pub fingerprint: String,
    pub language: String,
    pub compiler_message: String,
    pub outcomes: BTreeMap<u32, Outcome>,
}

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
}

/// Whether a folder holds results, and so is no contestant's.
pub fn is_store(folder: &Path) -> bool {
    Store { folder: folder.to_owned() }.plan_paths().is_ok_and(|paths| !paths.is_empty())
}

impl Store {
    /// Also drops the plans of another split, which this run replaces.
    pub fn save_plan(&self, plan: &Plan) -> Result<()> {
        let ending = format!("-of-{}.json", plan.shard.count);
        fs::create_dir_all(&self.folder)
            .with_context(|| format!("cannot make {}", self.folder.display()))?;
        for path in self.plan_paths()? {
            // Results of a later release are not ours to replace.
            if let Ok(bytes) = read_file(&path, 64) {
                ensure_known_format(&path, &bytes)?;
            }
            if !path.to_string_lossy().ends_with(&ending) {
                let _ = fs::remove_file(path);
            }
        }
        save(&self.folder.join(format!("plan-{}{ending}", plan.shard.index)), plan)
    }

    pub fn plans(&self) -> Result<Vec<Plan>> {
        let paths = self.plan_paths()?;
        ensure!(!paths.is_empty(), "{} holds no results of `judge contest`", self.folder.display());
        paths.iter().map(|path| load(path)).collect()
    }

    pub fn save_record(&self, record: &Record) -> Result<()> {
        save(&self.record_path(&record.id), record)
    }

    /// Fails on a record that is missing, damaged or stale.
    pub fn record(&self, id: &str, fingerprint: &str) -> Result<Record> {
        let record: Record = load(&self.record_path(id))?;
        ensure!(
            record.fingerprint == fingerprint,
            "the stored result is of another source or other conditions"
        );
        Ok(record)
    }

    /// IDs may be too long or too odd for a file name, and may differ only in letter case.
    fn record_path(&self, id: &str) -> PathBuf {
        let readable: String = id.chars().filter(|c| c.is_alphanumeric()).take(24).collect();
        self.folder
            .join("records")
            .join(format!("{readable}-{}.json", &sha256(id.as_bytes())[..16]))
    }

    fn plan_paths(&self) -> Result<Vec<PathBuf>> {
        let entries = fs::read_dir(&self.folder)
            .with_context(|| format!("cannot list {}", self.folder.display()))?;
        let is_plan = |name: &str| {
            let shard = name.strip_prefix("plan-").and_then(|name| name.strip_suffix(".json"));
            shard.is_some_and(|shard| shard.replace("-of-", "/").parse::<Shard>().is_ok())
        };
        let plans = entries.flatten().filter(|entry| is_plan(&entry.file_name().to_string_lossy()));
        let mut paths: Vec<PathBuf> = plans.map(|entry| entry.path()).collect();
        paths.sort();
        Ok(paths)
    }
}

fn save<T: Serialize>(path: &Path, content: &T) -> Result<()> {
    write_whole(path, &serde_json::to_vec_pretty(&Stamped { format: FORMAT, content })?)
}

fn load<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let bytes = read_file(path, 64)?;
    ensure_known_format(path, &bytes)?;
    serde_json::from_slice(&bytes).with_context(|| format!("{} is damaged", path.display()))
}

fn ensure_known_format(path: &Path, bytes: &[u8]) -> Result<()> {
    if let Ok(Stamp { format }) = serde_json::from_slice(bytes) {
        ensure!(
            format == FORMAT,
            "{} has format {format}, which needs a later release",
            path.display()
        );
    }
    Ok(())
}
