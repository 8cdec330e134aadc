//! Every judge's settings that we know, and who reads them.

use anyhow::Result;

use super::listing::Node;
use super::site::Site;
use super::task_list::TaskList;
use super::{hydro, lemon, luogu, own, polygon, syzoj, tuack, uoj};
use crate::files::read_start;
use crate::text::decode;

pub type Reader = fn(Site<'_>) -> Result<TaskList>;

pub struct Format {
    pub judge: &'static str,
    /// In lower case. A leading `*` stands for any stem.
    files: &'static [&'static str],
    /// Where judges share a file name, one of these stands in the text.
    marks: &'static [&'static str],
    pub reader: Option<Reader>,
}

const LUOGU_MARKS: &[&str] = &["timeLimit", "memoryLimit", "subtaskId", ".in:", ".out:", ".ans:"];
const HYDRO_MARKS: &[&str] =
    &["time", "memory", "subtasks", "cases", "checker", "type", "filename"];

/// Of two in one folder, the earlier is read.
#[rustfmt::skip]
static FORMATS: &[Format] = &[
    Format { judge: "route",    files: &["problem.toml"],              marks: &[], reader: Some(own::read) },
    Format { judge: "Lemon",    files: &["*.cdf"],                     marks: &[], reader: Some(lemon::read) },
    Format { judge: "tuack",    files: &["conf.yaml", "conf.json"],    marks: &["folder"], reader: Some(tuack::read) },
    Format { judge: "Polygon",  files: &["problem.xml"],               marks: &["input-path-pattern"], reader: Some(polygon::read) },
    Format { judge: "Luogu",    files: &["config.yml"],                marks: LUOGU_MARKS, reader: Some(luogu::read::data) },
    Format { judge: "Hydro",    files: &["config.yaml", "config.yml"], marks: HYDRO_MARKS, reader: Some(hydro::read::data) },
    Format { judge: "Hydro",    files: &["problem.yaml"],              marks: &["title:"], reader: Some(hydro::read::problem) },
    Format { judge: "UOJ",      files: &["problem.conf"],              marks: &[], reader: Some(uoj::read) },
    Format { judge: "SYZOJ",    files: &["data.yml"],                  marks: &["subtasks"], reader: Some(syzoj::read) },
    Format { judge: "Kattis",   files: &["problem.yaml", "testdata.yaml"], marks: &[], reader: None },
    Format { judge: "DMOJ",     files: &["init.yml"],                  marks: &[], reader: None },
    Format { judge: "Cena",     files: &["dataconf.xml"],              marks: &[], reader: None },
    Format { judge: "CCR-Plus", files: &["*.prb"],                     marks: &[], reader: None },
];

impl Format {
    pub fn of(file: &Node) -> Result<Option<&'static Self>> {
        for format in FORMATS.iter().filter(|it| !file.is_folder && it.has_file(file.name())) {
            if format.marks.is_empty() {
                return Ok(Some(format));
            }
            let text = decode(&read_start(&file.path, 1 << 20)?);
            if format.marks.iter().any(|mark| text.contains(mark)) {
                return Ok(Some(format));
            }
        }
        Ok(None)
    }

    /// Whether its file travels with one task's tests, into whatever contest is made of them.
    pub fn travels_with_tests(&self) -> bool {
        !["route", "Lemon", "tuack"].contains(&self.judge)
    }

    pub fn is_named(name: &str) -> bool {
        FORMATS.iter().any(|format| format.has_file(name))
    }

    fn has_file(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        self.files
            .iter()
            .any(|it| it.strip_prefix('*').map_or(*it == name, |end| name.ends_with(end)))
    }

    /// The settings that describe a folder: all that it has of the first format that is read.
    pub fn describing(folder: &Node) -> Result<Vec<(&Node, Reader)>> {
        let mut found = Vec::new();
        for file in folder.children()? {
            let format = Self::of(file)?;
            let rank =
                format.and_then(|it| FORMATS.iter().position(|known| std::ptr::eq(known, it)));
            found.extend(
                rank.zip(format.and_then(|it| it.reader)).map(|(rank, read)| (rank, file, read)),
            );
        }
        let first = found.iter().map(|(rank, ..)| *rank).min();
        found.retain(|(rank, ..)| Some(*rank) == first);
        // Of two names for one file, such as `conf.yaml` and `conf.json`, the earlier counts.
        let files = first.map_or(&[][..], |rank| FORMATS[rank].files);
        let place =
            |file: &Node| files.iter().position(|name| file.name().eq_ignore_ascii_case(name));
        let best = found.iter().map(|(_, file, _)| place(file)).min();
        found.retain(|(_, file, _)| Some(place(file)) == best);
        Ok(found.into_iter().map(|(_, file, read)| (file, read)).collect())
    }
}

/// Whether a file is named as some judge's settings would be, though we do not know whose.
pub fn looks_like_settings(file: &Node) -> bool {
    #[rustfmt::skip]
    const STEMS: [&str; 12] = [
        "config", "conf", "settings", "problem", "task", "contest", "data", "limits", "subtask",
        "subtasks", "score", "scores",
    ];
    const ENDINGS: [&str; 8] = ["yaml", "yml", "json", "toml", "xml", "ini", "conf", "cfg"];
    // Notepad adds its own ending.
    let name = file.name().to_lowercase();
    let parts = name.trim_end_matches(".txt").rsplit_once('.');
    parts.is_some_and(|(stem, ending)| STEMS.contains(&stem) && ENDINGS.contains(&ending))
}
