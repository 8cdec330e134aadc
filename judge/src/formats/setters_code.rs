//! Checkers, interactors and graders that lie beside the data, where no file names them.

use std::path::Path;

use anyhow::Result;

use super::listing::Node;
use super::test_files::vocabulary::words;
use crate::files::{are_equal, children, own_name, read_start};
use crate::judging::checker::Part;
use crate::notice::{Notice, Subject};
use crate::problem::{
    CheckerSource, Comparison, Grader, Protocol, Task, TaskKind, WrittenFor, is_header,
};
use crate::text::decode;

pub const SOURCE_ENDINGS: [&str; 9] = ["cpp", "cc", "cxx", "c", "pas", "pp", "py", "java", "rs"];
const PROGRAM_ENDINGS: [&str; 11] =
    ["", "exe", "bin", "sh", "bat", "cmd", "js", "pl", "rb", "jar", "class"];
const CHECKER_NAMES: [&str; 6] = ["chk", "check", "spj", "specialjudge", "校验", "比较器"];
/// These name a checker only if it takes arguments.
const VAGUE_NAMES: [&str; 6] = ["judge", "judger", "cmp", "compare", "comparator", "scorer"];
const MAX_BYTES_READ: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Code {
    /// With the convention that its text shows.
    Checker(Option<Protocol>),
    Interactor {
        is_testlib: bool,
    },
    Grader,
    /// It writes its score to a fixed place outside its folder.
    ArbiterChecker,
}

impl Code {
    /// What a file is, by its text first and then by its name. `tasks` are in lower case.
    pub fn of(file: &Node, tasks: &[String]) -> Result<Option<Self>> {
        let ending = file.extension();
        let is_source = SOURCE_ENDINGS.contains(&ending.as_str());
        // The task `checkin` has a solution `checkin.cpp`.
        let own_words = |name: &str| {
            let long = tasks.iter().filter(|task| task.len() > 3);
            long.fold(name.to_lowercase(), |name, task| name.replacen(task, "", 1))
        };
        let [stem, folder] =
            [file.stem(), file.place().rsplit('/').next().unwrap_or_default()].map(own_words);
        let is_named = is_checkers_name(&stem) || is_checkers_name(&folder) && is_source;
        let is_validators = words(&stem).chain(words(&folder)).any(|word| word.starts_with("val"));
        let names_interactor =
            stem.contains("interactor") || ["interact", "交互器"].contains(&stem.as_str());
        let is_program =
            PROGRAM_ENDINGS.contains(&ending.as_str()) && (is_named || names_interactor);
        if !is_source && !is_program {
            return Ok(None);
        }
        require!(
            file.path.is_file(),
            "{} is not a plain file",
            "{} 不是普通文件",
            file.path.display()
        );
        let bytes = read_start(&file.path, MAX_BYTES_READ)?;
        let text = Text(if is_source {
            decode(&bytes)
        } else {
            String::from_utf8(bytes).unwrap_or_default()
        });
        let names_grader = words(&stem).any(|word| ["grader", "implementer"].contains(&word))
            || stem == "interactive_lib";
        let is_vaguely_named = words(&stem).any(|word| VAGUE_NAMES.contains(&word));
        Ok(Some(match text.protocol(is_named) {
            _ if text.calls("registerInteraction") => Self::Interactor { is_testlib: true },
            _ if names_interactor => Self::Interactor {
                // It may speak as testlib does, without the header.
                is_testlib: is_source && text.opens_argument(1) && text.has_code("\"wrong answer"),
            },
            Some(protocol) if is_source => Self::Checker(Some(protocol)),
            _ if text.0.contains("_eval.score") => Self::ArbiterChecker,
            _ if names_grader => Self::Grader,
            _ if text.is_another_tool() || is_validators => {
                return Ok(None);
            }
            _ if is_named
                || text.opens_argument(2) && (is_vaguely_named || text.opens_argument(3)) =>
            {
                Self::Checker(None)
            }
            _ => return Ok(None),
        }))
    }
}

pub type Found<'a> = (&'a Node, Code);

/// Takes only what is plain from its text. The rest stays unclaimed, and so is named.
pub fn with_code(mut task: Task, found: &[Found<'_>]) -> Result<(Task, Vec<Notice>)> {
    let mut notices = Vec::new();
    let has_other =
        task.checker().is_some() || found.iter().any(|it| matches!(it.1, Code::Checker(Some(_))));
    if let Some((file, _)) = found.iter().find(|it| it.1 == Code::ArbiterChecker && !has_other) {
        fail!(
            "{} is a checker for Arbiter, which the judge does not run; give the task one for testlib or Lemon",
            "{} 是 Arbiter 的校验器，评测器不支持；请换用 testlib 或 Lemon 的校验器",
            file.shown
        );
    }
    let checkers = found.iter().filter_map(|(file, code)| match code {
        Code::Checker(Some(protocol)) => Some((*file, *protocol)),
        _ => None,
    });
    if let Some((file, protocol)) = the_only(checkers, Part::Checker)? {
        task.comparison =
            Comparison::Checker(CheckerSource::new(file.path.clone(), protocol, WrittenFor::Us));
        task.unpacked.extend(file.unpacked.clone());
        let protocol = protocol.name().to_owned();
        notices.push(Subject::CheckerTaken { protocol }.about([&file.shown]).of(&task.name));
    }
    let interactors =
        found.iter().filter(|(_, code)| *code == Code::Interactor { is_testlib: true });
    let interactors = interactors
        .filter(|_| matches!(task.kind, TaskKind::Program))
        .map(|(file, _)| (*file, Protocol::Testlib));
    if let Some((file, protocol)) = the_only(interactors, Part::Interactor)? {
        task.interactor = Some(CheckerSource::new(file.path.clone(), protocol, WrittenFor::Us));
        task.unpacked.extend(file.unpacked.clone());
        notices.push(Subject::InteractorTaken.about([&file.shown]).of(&task.name));
    }
    let graders = found.iter().filter(|(file, code)| {
        matches!(task.kind, TaskKind::Program)
            && *code == Code::Grader
            && file.name() == "grader.cpp"
    });
    if let Some((file, _)) = graders.min_by_key(|(file, _)| file.shown.len()) {
        task.unpacked.extend(file.unpacked.clone());
        notices.push(Subject::GraderTaken.about([&file.shown]).of(&task.name));
        task.link_with(grader_at(&file.path)?);
    }
    Ok((task, notices))
}

/// Equal copies are one.
fn the_only<'a>(
    mut all: impl Iterator<Item = (&'a Node, Protocol)>,
    part: Part,
) -> Result<Option<(&'a Node, Protocol)>> {
    let Some(first @ (file, _)) = all.next() else { return Ok(None) };
    if let Some((other, _)) = all.find(|(other, _)| !are_equal(&file.path, &other.path)) {
        let (one, other, part) = (&file.shown, &other.shown, part.name());
        fail!(
            "{one} and {other} both look like its {part}; remove one",
            "{one} 和 {other} 都像是它的{part}，请删去一个"
        );
    }
    Ok(Some(first))
}

pub fn is_checkers_name(name: &str) -> bool {
    let name = name.to_lowercase().replace(['_', '-', ' '], "").replace("checksum", "");
    CHECKER_NAMES.iter().any(|known| name.contains(known))
}

struct Text(String);

impl Text {
    fn protocol(&self, is_named: bool) -> Option<Protocol> {
        let takes_six = self.opens_argument(5) && self.opens_argument(2)
            || is_named && self.uses_argument(5).next().is_some();
        match () {
            _ if self.calls("registerLemonChecker") => Some(Protocol::Lemon),
            _ if self.calls("registerTestlibCmd") && !takes_six => Some(Protocol::Testlib),
            _ if self.has_code("\"user_out\"") => Some(Protocol::Syzoj),
            _ if self.0.contains("translate:success") => Some(Protocol::Cms),
            _ if self.0.contains("judgemessage.txt") || is_named && self.calls("init_io") => {
                Some(Protocol::Kattis)
            }
            _ => (takes_six && !self.calls("registerGen")).then_some(Protocol::Lemon),
        }
    }

    fn has_code(&self, code: &str) -> bool {
        self.0.lines().any(|line| line.contains(code) && !line.trim_start().starts_with("//"))
    }

    /// A pasted `testlib.h` defines every such function, and a comment may name one.
    fn calls(&self, function: &str) -> bool {
        self.0.lines().filter_map(|line| line.split_once(function)).any(|(before, after)| {
            let is_call = !before.contains("//")
                && !before.contains('"')
                && !before.trim_end().ends_with("void");
            is_call && !before.trim_start().starts_with('*') && after.trim_start().starts_with('(')
        })
    }

    /// What stands before each use of an argument, within its statement.
    fn uses_argument(&self, number: u32) -> impl Iterator<Item = String> {
        let spellings =
            [format!("argv[{number}]"), format!("args[{number}]"), format!("paramstr({number})")];
        let statements = self.0.split([';', '\n']).map(str::to_lowercase);
        statements.filter_map(move |it| {
            Some(it[..spellings.iter().find_map(|use_| it.find(use_))?].to_owned())
        })
    }

    /// As a file, where a generator reads a number.
    fn opens_argument(&self, number: u32) -> bool {
        let opens = |before: String| {
            ["open", "fstream", "assign", "init("].iter().any(|it| before.contains(it))
        };
        self.uses_argument(number).any(opens)
    }

    /// A generator, a validator, or a loop that runs two programs against each other.
    fn is_another_tool(&self) -> bool {
        let compares = ["fc ", "diff "].iter().any(|tool| self.0.contains(tool));
        let takes_files = ["$2", "%2", "argv[2]"].iter().any(|argument| self.0.contains(argument));
        self.calls("registerGen") || self.calls("registerValidation") || compares && !takes_files
    }
}

/// A grader's source, with the headers beside it.
fn grader_at(source: &Path) -> Result<Grader> {
    let beside = children(&source.with_file_name("."))?.into_iter();
    let files = beside.map(|path| (own_name(&path), path)).filter(|(name, path)| {
        let is_wanted = *name == own_name(source) || is_header(name) && name != "testlib.h";
        is_wanted && path.is_file() && !path.is_symlink()
    });
    let mut grader = Grader::default();
    files.for_each(|(name, path)| grader.add(name, path));
    Ok(grader)
}
