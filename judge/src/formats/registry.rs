//! Every judge's settings that we know, and who reads them.

use std::collections::BTreeMap;

use anyhow::Result;

use super::listing::Node;
use super::reading::{Reading, SettingsFile};
use super::{hydro, lemon, luogu, own, polygon, syzoj, tuack, uoj};
use crate::files::read_start;
use crate::text::decode;

pub type Reader = fn(SettingsFile<'_>) -> Result<Reading<'_>>;

pub struct Format {
    pub judge: &'static str,
    /// In lower case. A leading `*` stands for any stem.
    files: &'static [&'static str],
    /// Where judges share a file name, the text of this judge's file contains one of these.
    signs: &'static [&'static str],
    pub reader: Option<Reader>,
}

const LUOGU_SIGNS: &[&str] = &["timeLimit", "memoryLimit", "subtaskId", ".in:", ".out:", ".ans:"];
const HYDRO_SIGNS: &[&str] =
    &["time", "memory", "subtasks", "cases", "checker", "type", "filename"];

/// If a folder has two judges' settings, those that come earlier here are read.
#[rustfmt::skip]
static FORMATS: &[Format] = &[
    Format { judge: "route",    files: &["problem.toml"],              signs: &[], reader: Some(own::read) },
    Format { judge: "Lemon",    files: &["*.cdf"],                     signs: &[], reader: Some(lemon::read) },
    Format { judge: "tuack",    files: &["conf.yaml", "conf.json"],    signs: &["folder"], reader: Some(tuack::read) },
    Format { judge: "Polygon",  files: &["problem.xml"],               signs: &["input-path-pattern"], reader: Some(polygon::read) },
    Format { judge: "Luogu",    files: &["config.yml"],                signs: LUOGU_SIGNS, reader: Some(luogu::read::data) },
    Format { judge: "Hydro",    files: &["config.yaml", "config.yml"], signs: HYDRO_SIGNS, reader: Some(hydro::read::data) },
    Format { judge: "Hydro",    files: &["problem.yaml"],              signs: &["title:"], reader: Some(hydro::read::problem) },
    Format { judge: "UOJ",      files: &["problem.conf"],              signs: &[], reader: Some(uoj::read) },
    Format { judge: "SYZOJ",    files: &["data.yml"],                  signs: &["subtasks"], reader: Some(syzoj::read) },
    Format { judge: "Hydro",    files: &["config.ini"],                signs: &["|"], reader: None },
    Format { judge: "Kattis",   files: &["problem.yaml", "testdata.yaml"], signs: &[], reader: None },
    Format { judge: "DMOJ",     files: &["init.yml"],                  signs: &[], reader: None },
    Format { judge: "Cena",     files: &["dataconf.xml"],              signs: &[], reader: None },
    Format { judge: "CCR-Plus", files: &["*.prb"],                     signs: &[], reader: None },
];

impl Format {
    /// The format of a file, if it is any judge's settings.
    pub fn of(file: &Node) -> Result<Option<&'static Self>> {
        Ok(Self::index_of(file)?.map(|index| &FORMATS[index]))
    }

    fn index_of(file: &Node) -> Result<Option<usize>> {
        for (index, format) in FORMATS.iter().enumerate() {
            if file.is_folder || format.name_rank(file.name()).is_none() {
                continue;
            }
            if format.signs.is_empty() {
                return Ok(Some(index));
            }
            let text = decode(&read_start(&file.path, 1 << 20)?);
            if format.signs.iter().any(|sign| text.contains(sign)) {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Whether its file is copied with one task's tests, into whatever contest is made of them.
    pub fn travels_with_tests(&self) -> bool {
        !["route", "Lemon", "tuack"].contains(&self.judge)
    }

    /// Whether any judge's settings have this file name.
    pub fn is_named(name: &str) -> bool {
        FORMATS.iter().any(|format| format.name_rank(name).is_some())
    }

    /// Which of this format's file names it is, counting from 0.
    fn name_rank(&self, name: &str) -> Option<usize> {
        let name = name.to_lowercase();
        self.files.iter().position(|pattern| match pattern.strip_prefix('*') {
            Some(end) => name.ends_with(end),
            None => *pattern == name,
        })
    }

    /// The settings that describe a folder: those of the earliest format that we read, under the
    /// earliest of its names. There can be several only where the name is free, as in `*.cdf`.
    pub fn describing(folder: &Node) -> Result<Vec<(&Node, Reader)>> {
        let mut by_rank: BTreeMap<_, Vec<(&Node, Reader)>> = BTreeMap::new();
        for file in folder.children()? {
            if let Some(index) = Self::index_of(file)?
                && let Some(reader) = FORMATS[index].reader
            {
                let rank = (index, FORMATS[index].name_rank(file.name()));
                by_rank.entry(rank).or_default().push((file, reader));
            }
        }
        Ok(by_rank.into_values().next().unwrap_or_default())
    }
}
