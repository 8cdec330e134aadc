//! What the readers of online judges' packages share. Each package is one task.

mod groups;
mod stock;

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result};
use groups::Groups;
pub use groups::{Case, Rule, whole_shares};
use serde::de::DeserializeOwned;

use super::listing::Node;
use super::setters_code::Code;
use super::site::Site;
use super::task_list::{LeftOut, TaskList};
use super::test_files::series::{self, Pair};
use super::test_files::vocabulary::is_generic;
use super::{bare, foreign};
use crate::files::{find_within, own_name, read_start};
use crate::message::Message;
use crate::notice::{Instead, Notice, Subject};
use crate::problem::{
    Assumed, CheckerSource, Comparison, Data, Io, Limits, OwnLimits, Protocol, Task, file_name,
};
use crate::text::decode;

/// A task, while its settings are read.
pub struct Draft<'a> {
    site: Site<'a>,
    /// Of the settings.
    pub text: String,
    pub task: Task,
    pub groups: Groups,
    /// What the settings call the task, the likeliest first.
    pub names: Vec<String>,
    pub notices: Vec<Notice>,
    pub claimed: Vec<PathBuf>,
}

/// A kind of task that we do not judge, as opposed to a fault in its package.
#[derive(Debug)]
struct Unsupported(Message);

impl fmt::Display for Unsupported {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

pub fn read(site: Site<'_>, fill: impl FnOnce(&mut Draft<'_>) -> Result<()>) -> Result<TaskList> {
    let (folder, limits) = (site.folder.path.canonicalize()?, bare::usual_limits());
    let data = Data::Listed { folder: folder.clone(), tests: Vec::new() };
    let mut draft = Draft {
        site,
        text: foreign::read_text(&site.settings.path)?,
        task: Task { io: Io::Stdio, ..Task::new("", &folder, limits, Vec::new(), data) },
        groups: Groups::default(),
        names: Vec::new(),
        notices: Vec::new(),
        claimed: Vec::new(),
    };
    let filled = fill(&mut draft).and_then(|()| draft.settle_points());
    let name = file_name(&draft.name())?;
    let mut list = TaskList { claimed: draft.claimed, ..TaskList::titled(&name) };
    list.workshops.push(folder.clone());
    match filled {
        Ok(()) => {
            list.notices.extend(draft.notices.into_iter().map(|it| it.of(&name)));
            list.tasks.push(named(draft.task, &name));
        }
        Err(error) => {
            list.claimed.push(folder);
            list.left_out.push(match error.downcast_ref::<Unsupported>() {
                Some(Unsupported(cause)) => LeftOut::unsupported(&name, cause.clone()),
                None => LeftOut::broken(&name, &error),
            });
        }
    }
    Ok(list)
}

/// Fills in what the settings left without a name.
fn named(mut task: Task, name: &str) -> Task {
    let (input, output) = (&mut task.input_name, &mut task.output_name);
    for (field, unnamed) in [(input, ".in"), (output, ".out"), (&mut task.title, "")] {
        if field == unnamed {
            field.insert_str(0, name);
        }
    }
    Task { name: name.to_owned(), source_stem: name.to_owned(), ..task }
}

impl<'a> Draft<'a> {
    /// The one that contestants' sources have, or else the first that means anything.
    fn name(&self) -> String {
        let folder = self.site.folder;
        let zip = folder.shown.rsplit('/').filter_map(|it| it.strip_suffix(".zip"));
        let above = folder.path.iter().rev().take(2).map(|it| own_name(it.as_ref()));
        let first = self.groups.tests.first().map(|it| own_name(&it.input)).unwrap_or_default();
        let of_tests = first.split(|c: char| c.is_ascii_digit() || c == '.').next();
        let of_tests = of_tests.unwrap_or_default().trim_end_matches(['_', '-']).to_owned();
        let all = self.names.iter().cloned().chain(zip.map(str::to_owned)).chain(above);
        let all: Vec<String> = all.chain([of_tests]).filter(|it| file_name(it).is_ok()).collect();
        let is_handed_in = |name: &&String| self.site.hints.sources().has(&name.to_lowercase());
        let is_telling = |name: &&String| !is_generic(&name.to_lowercase());
        let best = all.iter().find(is_handed_in).or(all.iter().find(is_telling));
        best.cloned().unwrap_or_else(|| own_name(&folder.path))
    }

    fn settle_points(&mut self) -> Result<()> {
        let place = self.site.settings.path.display().to_string();
        let (subtasks, were_bundles_split) = self.groups.subtasks().context(place)?;
        if were_bundles_split && self.gives_partial_marks() {
            self.not_applied("time, memory", Instead::AllOrNothing);
        }
        let tests = self.groups.tests.clone();
        let folder = tests[0].input.parent().unwrap_or(&self.task.folder).to_owned();
        if self.task.limits.output_kib == bare::usual_limits().output_kib {
            self.task.limits = self.task.limits.with_room_for(&tests);
        }
        (self.task.subtasks, self.task.data) = (subtasks, Data::Listed { folder, tests });
        self.task.unpacked.extend(self.site.folder.unpacked.clone());
        Ok(())
    }

    /// The settings, where they are YAML.
    pub fn yaml<T: DeserializeOwned>(&self) -> Result<T> {
        foreign::parse_yaml(&self.text, &self.site.settings.path)
    }

    /// An error on the first line of the settings that has `words`.
    pub fn fault(&self, words: &str, cause: impl Into<Message>) -> anyhow::Error {
        let line = self.text.lines().position(|line| line.contains(words));
        self.fault_on(line.map(|at| at + 1), cause)
    }

    pub fn fault_on(&self, line: Option<usize>, cause: impl Into<Message>) -> anyhow::Error {
        let (file, cause) = (self.site.settings.path.display(), cause.into());
        anyhow::anyhow!(match line {
            Some(line) => message!("{file}, line {line}: {cause}", "{file} 第 {line} 行：{cause}"),
            None => message!("{file}: {cause}", "{file}：{cause}"),
        })
    }

    pub fn unsupported(&self, setting: &str) -> anyhow::Error {
        let file = &self.site.settings.shown;
        anyhow::Error::msg(Unsupported(message!(
            "{file} has `{setting}`, which the judge cannot reproduce",
            "{file} 中有 `{setting}`，评测器无法照此评测"
        )))
    }

    pub fn not_applied(&mut self, setting: &str, instead: Instead) {
        self.notice(Subject::SettingNotApplied { setting: setting.to_owned(), instead });
    }

    pub fn notice(&mut self, subject: Subject) {
        let notice = subject.about([&self.site.settings.shown]);
        self.notices.extend((!self.notices.contains(&notice)).then_some(notice));
    }

    /// Where the files may lie. A setter's own copy often keeps the tests in a folder apart.
    fn places(&self) -> impl Iterator<Item = &'a Node> + use<'a> {
        let folder = self.site.folder;
        let inner = ["testdata", "data"].into_iter().filter_map(|name| folder.at(name));
        [folder].into_iter().chain(inner.filter(|it| it.is_folder))
    }

    /// A file that the settings name.
    pub fn file(&self, name: &str) -> Result<PathBuf> {
        let find = |place: &Node| {
            let path = find_within(&self.task.folder, &place.path.canonicalize()?, name)?;
            require!(path.is_file(), "{name:?} is not a file", "{name:?} 不是文件");
            Ok(path)
        };
        // A missing file is named in the folder of the tests.
        let found = self.places().map(find).reduce(Result::or);
        found
            .expect("the folder itself is a place")
            .map_err(|it| self.fault(name, Message::of(&it)))
    }

    /// The files that lie with the tests.
    pub fn files(&self) -> Result<Vec<&'a Node>> {
        let all: Vec<&[Node]> = self.places().map(Node::children).collect::<Result<_>>()?;
        Ok(all.into_iter().flatten().filter(|it| !it.is_folder).collect())
    }

    /// The numbered tests in order, for settings that list none.
    pub fn pairs(&self) -> Result<Vec<Pair<'a>>> {
        let all = series::group(series::named(&self.files()?), "\0");
        let numbered = all.iter().filter(|it| it.is_numbered()).flat_map(|it| &it.tests);
        let is_test = |it: &&series::Test<'_>| {
            it.is_paired() || it.has_input() && self.task.interactor.is_some()
        };
        numbered.filter(is_test).map(series::Test::pair).collect()
    }

    pub fn add_pair(&mut self, group: usize, pair: &Pair<'_>, case: Case) -> Result<()> {
        let name = |file: &Node| crate::files::name_within(&self.site.folder.path, &file.path);
        self.add_case(group, &name(pair.input), pair.answer.map(name).as_deref(), case)
    }

    /// The checker and the interactor must be known by now.
    pub fn add_case(
        &mut self,
        group: usize,
        input: &str,
        answer: Option<&str>,
        case: Case,
    ) -> Result<()> {
        let answer = match answer {
            _ if self.task.interactor.is_some() => answer.and_then(|name| self.file(name).ok()),
            Some(name) => Some(self.file(name)?),
            None => {
                return Err(
                    self.fault(input, message!("{input} has no answer", "{input} 没有答案文件"))
                );
            }
        };
        foreign::marks(case.marks).map_err(|cause| self.fault(&case.marks.to_string(), cause))?;
        let may_share = !self.task.checker_and_interactor().any(CheckerSource::depends_on_marks);
        let files = crate::problem::TestFiles { input: self.file(input)?, answer };
        self.groups.add_case(group, files, case.beside(self.task.limits), may_share)
    }

    /// What is not given lives on the site.
    pub fn set_limits(&mut self, given: OwnLimits) {
        let OwnLimits { time_ms, memory_mib } = self.site.hints.limits;
        self.task.limits = given.over(self.site.hints.limits.over(self.task.limits));
        let (time, memory) = (given.time_ms.or(time_ms), given.memory_mib.or(memory_mib));
        self.task.assumed =
            Assumed { time: time.is_none(), memory: memory.is_none(), comparison: false };
        if time.and(memory).is_none() {
            let Limits { time_ms, memory_mib, .. } = self.task.limits;
            self.notice(Subject::LimitsOnSite { time_ms, memory_mib });
        }
    }

    /// An empty name is a standard stream.
    pub fn use_files(&mut self, input: &str, output: &str) -> Result<()> {
        let plain = |name: &str| file_name(name).map_err(|it| self.fault(name, Message::of(&it)));
        let [input, output] = [input, output].map(|it| (!it.is_empty()).then(|| plain(it)));
        let (input, output) = (input.transpose()?, output.transpose()?);
        self.task.io = match (&input, &output) {
            (Some(_), Some(_)) => Io::File,
            (Some(_), None) => Io::FileToStdout,
            (None, Some(_)) => Io::StdinToFile,
            (None, None) => Io::Stdio,
        };
        self.names.extend(input.iter().filter_map(|it| Some(it.rsplit_once('.')?.0.to_owned())));
        self.task.input_name = input.unwrap_or(self.task.input_name.clone());
        self.task.output_name = output.unwrap_or(self.task.output_name.clone());
        Ok(())
    }

    /// One of testlib's own checkers, which packages name and do not hold.
    pub fn use_stock_checker(&mut self, name: &str) -> Result<()> {
        let is_yes_or_no = ["yesno", "nyesno"].contains(&name);
        let mode = stock::comparison(if is_yes_or_no { "wcmp" } else { name });
        self.task.comparison = Comparison::BuiltIn(mode.ok_or_else(|| self.unsupported(name))?);
        if is_yes_or_no {
            self.not_applied(name, Instead::CaseCounts);
        }
        Ok(())
    }

    pub fn is_stock_checker(name: &str) -> bool {
        stock::comparison(name).is_some()
    }

    /// For settings that say how to compare: any other checker here is the setter's own tool.
    pub fn pass_over_other_checkers(&mut self) -> Result<()> {
        for file in self.files()? {
            if matches!(Code::of(file, &[])?, Some(Code::Checker(_))) {
                self.claimed.push(file.path.clone());
            }
        }
        Ok(())
    }

    /// Whether its checker or interactor may, going by the source.
    pub fn gives_partial_marks(&self) -> bool {
        let may = |source: &CheckerSource| {
            let text = decode(&read_start(&source.path, 1 << 20).unwrap_or_default());
            source.protocol != Protocol::Testlib
                || ["quitp", "_pc", "points", "partially"].iter().any(|it| text.contains(it))
        };
        self.task.checker_and_interactor().any(may)
    }
}
