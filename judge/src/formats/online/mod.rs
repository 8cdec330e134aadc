//! What the readers of online judges' packages share. Each such package is one task.
//!
//! A reader fills a [`Draft`]. It sets keys of the description directly, and adds tests to groups,
//! which are the other judge's subtasks. [`read`] then turns the groups into our subtasks.

mod groups;
mod hydro_names;
mod stock;
mod test_names;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use groups::Groups;
pub use groups::{CaseTerms, Rule, ensure_few_needs, whole_shares};
use serde::de::DeserializeOwned;
pub use test_names::NamedTest;

use super::foreign;
use super::listing::Node;
use super::reading::{
    Described, ListedTask, Question, Reading, SettingsFile, TaskName, Unsupported,
};
use crate::files::{find_within, name_within, read_start};
use crate::message::Message;
use crate::notice::{Instead, Notice, Subject};
use crate::problem::data::EMPTY_FILE;
use crate::problem::description::{CheckerKeys, LimitKeys, TestKeys};
use crate::problem::judges::{JudgeRules, TestNames};
use crate::problem::{
    Assumed, Description, Io, Limits, Origin, OwnLimits, Protocol, WrittenFor, file_name, is_header,
};
use crate::text::{decode, excerpt};

/// A file of a megabyte could otherwise make a notice of every line.
const MAX_NOTICES: usize = 20;
/// No system has a longer file name or path.
const MAX_NAME_BYTES: usize = 4096;

/// A task while its settings are being read.
pub struct Draft<'a> {
    settings: SettingsFile<'a>,
    /// The package's folder, as a canonical path.
    folder: PathBuf,
    /// The text of the settings.
    pub text: String,
    pub description: Description,
    assumed: Assumed,
    pub groups: Groups,
    /// What the settings call the task, the likeliest first.
    pub names: Vec<String>,
    pub site_id: Option<String>,
    notices: Vec<Notice>,
    pub claimed: Vec<PathBuf>,
    pub question: Option<Question<'a>>,
    pub states_comparison: bool,
    finds_tests_by_name: bool,
    /// A stock checker that reads only the first word of an answer, if one is used.
    one_word_checker: Option<String>,
}

pub fn read<'a>(
    settings: SettingsFile<'a>,
    written_for: WrittenFor,
    fill: impl FnOnce(&mut Draft<'a>) -> Result<()>,
) -> Result<Reading<'a>> {
    let folder = settings.folder.path.canonicalize()?;
    let description = Description::new("", Limits::ASSUMED_TIME_MS, Limits::ASSUMED_MEMORY_MIB);
    let mut draft = Draft {
        settings,
        folder: folder.clone(),
        text: foreign::read_text(&settings.file.path)?,
        description: Description { written_for, io: Io::Stdio, ..description },
        assumed: Assumed::default(),
        groups: Groups::default(),
        names: Vec::new(),
        site_id: None,
        notices: Vec::new(),
        claimed: Vec::new(),
        question: None,
        states_comparison: false,
        finds_tests_by_name: false,
        one_word_checker: None,
    };
    let filled = fill(&mut draft);
    let name = TaskName::Suggested {
        names: std::mem::take(&mut draft.names),
        site_id: draft.site_id.take(),
    };
    let claimed = std::mem::take(&mut draft.claimed);
    let described = filled.and_then(|()| draft.finish());
    let task = ListedTask { name, described, own_paths: vec![folder.clone()] };
    Ok(Reading { tasks: vec![task], claimed, setter_folders: vec![folder], ..Reading::default() })
}

impl<'a> Draft<'a> {
    fn finish(mut self) -> Result<Described<'a>> {
        let settings_path = self.settings.file.path.display().to_string();
        self.description.subtask = self.groups.subtasks().context(settings_path)?;
        if self.groups.splits_an_all_or_nothing_group() && self.gives_partial_marks()? {
            self.not_applied("time, memory", Instead::AllOrNothing);
        }
        self.check_one_word_answers()?;
        self.description.tests = self.groups.tests;
        self.description.make_room_for_answers();
        let tests = &self.description.tests;
        let data_folder = tests
            .iter()
            .flat_map(|test| [&test.input].into_iter().chain(&test.answer))
            .find(|file| file.0 != Path::new(EMPTY_FILE))
            .map_or(Some(self.folder.as_path()), |file| file.0.parent())
            .map(Path::to_owned);
        Ok(Described {
            description: self.description,
            origin: Origin {
                data_folder,
                assumed: self.assumed,
                ..Origin::in_folder(&self.folder)
            },
            notices: self.notices,
            question: self.question,
            states_comparison: self.states_comparison,
            finds_tests_by_name: self.finds_tests_by_name.then_some(self.settings.file),
        })
    }

    /// `icmp` and its like ignore what follows the answer's first word. Our comparisons do not.
    fn check_one_word_answers(&mut self) -> Result<()> {
        let Some(name) = self.one_word_checker.take() else { return Ok(()) };
        let mut has_more_words = false;
        for answer in self.groups.tests.iter().flat_map(|test| &test.answer) {
            if answer.0.is_file() {
                let start = decode(&read_start(&answer.0, 4096)?);
                has_more_words |= start.split_whitespace().nth(1).is_some();
            }
        }
        if has_more_words {
            self.not_applied(&name, Instead::WholeAnswer);
        }
        Ok(())
    }

    /// The rules of the judge whose settings these are.
    pub fn rules(&self) -> &'static JudgeRules {
        self.description.written_for.rules()
    }

    /// A checker or an interactor that the settings name.
    pub fn program(&self, name: &str, protocol: Protocol) -> Result<CheckerKeys> {
        Ok(CheckerKeys::new(self.file(name)?, protocol, self.description.written_for))
    }

    /// Puts one of the package's files beside the contestant's source, under the name `name`.
    pub fn add_extra_file(&mut self, name: &str, path: PathBuf) {
        let is_cpp = [".cpp", ".cc", ".c"].iter().any(|end| name.ends_with(end));
        if is_header(name) || is_cpp && self.rules().only_includes_extra_sources {
            self.description.add_include(name, path);
        } else {
            self.not_applied(name, Instead::Nothing);
        }
    }

    /// Replaces each `#` in a pattern such as `sum#.in`, and refuses a name that would be absurdly long.
    pub fn filled_pattern(&self, pattern: &str, case: &str) -> Result<String> {
        let length = pattern.matches('#').count().saturating_mul(case.len()) + pattern.len();
        if length > MAX_NAME_BYTES {
            let cause = message!(
                "a test's file name would be over {MAX_NAME_BYTES} bytes long",
                "测试数据的文件名将超过 {MAX_NAME_BYTES} 字节"
            );
            return Err(self.error_near("#", cause));
        }
        Ok(pattern.replace('#', case))
    }

    /// The settings, if they are YAML.
    pub fn yaml<T: DeserializeOwned>(&self) -> Result<T> {
        foreign::parse_yaml(&self.text, &self.settings.file.path)
    }

    /// An error on the first line of the settings that contains `words`.
    pub fn error_near(&self, words: &str, cause: impl Into<Message>) -> anyhow::Error {
        let index = self.text.lines().position(|line| line.contains(words));
        self.error_on_line(index.map(|index| index + 1), cause)
    }

    pub fn error_on_line(&self, line: Option<usize>, cause: impl Into<Message>) -> anyhow::Error {
        let (file, cause) = (self.settings.file.path.display(), cause.into());
        anyhow::anyhow!(match line {
            Some(line) => message!("{file}, line {line}: {cause}", "{file} 第 {line} 行：{cause}"),
            None => message!("{file}: {cause}", "{file}：{cause}"),
        })
    }

    pub fn unsupported(&self, setting: &str) -> anyhow::Error {
        let file = &self.settings.file.shown;
        anyhow::anyhow!(Unsupported(message!(
            "{file} has `{setting}`, which the judge cannot reproduce",
            "{file} 中有 `{setting}`，评测器无法照此评测"
        )))
    }

    pub fn not_applied(&mut self, setting: &str, instead: Instead) {
        // Beyond the limit, one notice stands for all the rest.
        let (setting, instead) = if self.notices.len() < MAX_NOTICES {
            (excerpt(setting.as_bytes(), 100), instead)
        } else {
            ("…".to_owned(), Instead::Nothing)
        };
        self.notice(Subject::SettingNotApplied { setting, instead });
    }

    /// Adds a notice about the settings file, unless it has that notice already.
    pub fn notice(&mut self, subject: Subject) {
        let notice = subject.about([&self.settings.file.shown]);
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    /// Where the files may lie. A setter's own copy often keeps the tests in a folder apart.
    fn folders(&self) -> Vec<&'a Node> {
        let package = self.settings.folder;
        let inner = ["testdata", "data"].into_iter().filter_map(|name| package.at(name));
        [package].into_iter().chain(inner.filter(|node| node.is_folder)).collect()
    }

    /// A file that the settings name. If it is missing, the error names the folder of the tests.
    pub fn file(&self, name: &str) -> Result<PathBuf> {
        if name == EMPTY_FILE {
            return Ok(name.into());
        }
        let mut cause = Message::default();
        for folder in self.folders() {
            match find_within(&self.folder, &folder.path.canonicalize()?, name) {
                Ok(path) if path.is_file() => return Ok(path),
                Ok(_) => cause = message!("{name:?} is not a file", "{name:?} 不是文件"),
                Err(error) => cause = Message::of(&error),
            }
        }
        Err(self.error_near(name, cause))
    }

    /// The files that lie with the tests.
    pub fn files(&self) -> Result<Vec<&'a Node>> {
        let mut files = Vec::new();
        for folder in self.folders() {
            files.extend(folder.children()?.iter().filter(|child| !child.is_folder));
        }
        Ok(files)
    }

    /// The tests that online judges find by name, where the settings list none.
    pub fn named_tests(&mut self) -> Result<Vec<NamedTest<'a>>> {
        self.finds_tests_by_name = true;
        let files = self.files()?;
        if self.rules().test_names == TestNames::Hydro {
            let tests = hydro_names::find(&files, self.description.interactor.is_none());
            if !tests.is_empty() {
                return Ok(tests);
            }
            self.not_applied("cases", Instead::NamesOfOtherJudges);
        }
        Ok(test_names::find(&files))
    }

    /// A file's name as the settings would write it.
    pub fn name_of(&self, file: &Node) -> String {
        name_within(&self.settings.folder.path, &file.path)
    }

    /// Adds a test by the names of its files. The checker and the interactor must be known by now.
    pub fn add_test(
        &mut self,
        group: usize,
        input: &str,
        answer: Option<&str>,
        terms: CaseTerms,
    ) -> Result<()> {
        let answer = match answer {
            Some(name) if self.description.interactor.is_some() => self.file(name).ok(),
            Some(name) => Some(self.file(name)?),
            None if self.description.interactor.is_some() || self.question.is_some() => None,
            None => {
                let cause = message!(
                    "{input} has no .ans or .out file",
                    "{input} 没有对应的 .ans 或 .out 文件"
                );
                return Err(self.error_near(input, cause));
            }
        };
        foreign::marks(terms.marks)
            .map_err(|cause| self.error_near(&terms.marks.to_string(), cause))?;
        // A checker that is told a point's marks must run again where the marks differ.
        let may_share = !self.checker_and_interactor().any(CheckerKeys::depends_on_marks);
        let test = TestKeys::new(self.file(input)?, answer);
        let terms = terms.without_limits_of(&self.description.limits);
        self.groups.add_test(group, test, terms, may_share)
    }

    /// Sets the task's limits. Any that the settings do not state are kept on the judge's site.
    pub fn set_limits(&mut self, stated: OwnLimits) {
        let time_ms = stated.time_ms.or(self.settings.given_limits.time_ms);
        let memory_mib = stated.memory_mib.or(self.settings.given_limits.memory_mib);
        self.assumed.time = time_ms.is_none();
        self.assumed.memory = memory_mib.is_none();
        self.description.limits.time_ms = time_ms.unwrap_or(Limits::ASSUMED_TIME_MS);
        self.description.limits.memory_mib = memory_mib.unwrap_or(Limits::ASSUMED_MEMORY_MIB);
        if self.assumed.time || self.assumed.memory {
            let LimitKeys { time_ms, memory_mib, .. } = self.description.limits;
            self.notice(Subject::LimitsOnSite { time_ms, memory_mib });
        }
    }

    /// Makes programs use these files. An empty name means the standard stream.
    pub fn use_files(&mut self, input: &str, output: &str) -> Result<()> {
        let (input, output) = (self.stream_name(input)?, self.stream_name(output)?);
        self.description.io = Io::with_files(input.is_some(), output.is_some());
        if let Some((stem, _)) = input.as_ref().and_then(|name| name.rsplit_once('.')) {
            self.names.push(stem.to_owned());
        }
        self.description.files.input = input;
        self.description.files.output = output;
        Ok(())
    }

    fn stream_name(&self, name: &str) -> Result<Option<String>> {
        if name.is_empty() {
            return Ok(None);
        }
        file_name(name).map(Some).map_err(|error| self.error_near(name, Message::of(&error)))
    }

    /// Makes the task one of answers only, with the name that each point's file is handed in under.
    pub fn take_answers_only(&mut self, names: Vec<String>) {
        self.description.answers_only = true;
        self.description.grader = None;
        self.description.files.answers = Some(names.into_iter().map(|name| vec![name]).collect());
    }

    /// Uses one of testlib's own checkers, which packages name and do not hold.
    pub fn use_stock_checker(&mut self, name: &str) -> Result<()> {
        let is_yes_or_no = ["yesno", "nyesno"].contains(&name);
        let mode = stock::comparison(if is_yes_or_no { "wcmp" } else { name });
        self.description.set_comparison(mode.ok_or_else(|| self.unsupported(name))?);
        if stock::reads_one_word(name) {
            self.one_word_checker = Some(name.to_owned());
        }
        if is_yes_or_no {
            self.not_applied(name, Instead::CaseCounts);
        }
        Ok(())
    }

    pub fn is_stock_checker(name: &str) -> bool {
        stock::comparison(name).is_some()
    }

    fn checker_and_interactor(&self) -> impl Iterator<Item = &CheckerKeys> {
        self.description.checker.iter().chain(&self.description.interactor)
    }

    /// Whether the checker or the interactor may give a point less than full marks and more than 0.
    pub fn gives_partial_marks(&self) -> Result<bool> {
        let is_another_kind =
            self.checker_and_interactor().any(|program| program.protocol != Protocol::Testlib);
        Ok(is_another_kind || self.programs_mention(&["quitp", "_pc", "points", "partially"])?)
    }

    /// Whether the source of the checker or the interactor has one of `words` in it.
    pub fn programs_mention(&self, words: &[&str]) -> Result<bool> {
        for program in self.checker_and_interactor() {
            let text = decode(&read_start(&program.source.0, 1 << 20)?);
            if words.iter().any(|word| text.contains(word)) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
