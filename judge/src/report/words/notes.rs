//! The note beside a score in a ranking.

use super::Words;
use crate::contest::ranking::{EntryResult, Ranking, Standing};
use crate::discover::class::remark::{Flaw, NearMatch, Remark};
use crate::explain::{Diagnosis, Finding, Weight};
use crate::judging::source_rules::{Breach, Rule};
use crate::judging::{Cause, Marks};

const MAX_NAMED: usize = 3;

impl Words {
    pub fn note(self, entry: &EntryResult) -> String {
        let cause = match entry.card.has_not_compiled() {
            true => say!(self, "compile error", "编译错误"),
            false => self.known_cause(entry),
        };
        self.clauses([cause, self.remarks(entry)])
    }

    pub fn remarks(self, entry: &EntryResult) -> String {
        self.clauses(entry.remarks.iter().map(|remark| self.remark(remark)))
    }

    /// The dearest cause that is more than a symptom, with its marks if others were lost too.
    fn known_cause(self, EntryResult { findings, card, .. }: &EntryResult) -> String {
        let is_known = |diagnosis: &Diagnosis| {
            diagnosis.weight() <= Weight::Proven
                || matches!(diagnosis, Diagnosis::Observed(Cause::NoOutput(_)))
        };
        let Some(finding) = findings.iter().find(|it| is_known(&it.diagnosis)) else {
            return String::new();
        };
        let cause = match finding {
            // A note has no room for the evidence.
            Finding { diagnosis: Diagnosis::Fault { fault, .. }, line: Some(line), .. } => {
                say!(self, "{} (line {line})", "{}（第 {line} 行）", self.fault(fault))
            }
            _ => self.diagnosis(&finding.diagnosis),
        };
        let (marks, lost) = (
            Marks::round(finding.marks),
            Marks::round(card.max_score.value() - card.score.value()),
        );
        match !finding.lost_points.is_empty() && marks < lost {
            true => say!(
                self,
                "{cause}, for {marks} of the {lost} marks lost",
                "{cause}，占所失 {lost} 分中的 {marks} 分"
            ),
            false => cause,
        }
    }

    /// The notes of all tasks whose entry `is_noted`.
    pub fn notes(
        self,
        ranking: &Ranking,
        standing: &Standing,
        is_noted: impl Fn(&EntryResult) -> bool,
    ) -> String {
        let notes: Vec<String> = standing.entries.iter().map(|entry| self.note(entry)).collect();
        let is_one_note = notes.iter().all(|note| *note == notes[0])
            && (notes.len() > 1 || ranking.has_one_task());
        let of_tasks = standing.entries.iter().zip(&notes);
        let noted = of_tasks.filter(|(entry, note)| is_noted(entry) && !note.is_empty());
        let reference = standing.is_reference.then(|| say!(self, "for reference", "不参与排名"));
        self.clauses(
            reference.into_iter().chain(match is_one_note {
                true => vec![notes[0].clone()],
                false => noted
                    .map(|(entry, note)| say!(self, "{}: {note}", "{}：{note}", entry.task.name))
                    .collect(),
            }),
        )
    }

    pub fn remark(self, remark: &Remark) -> String {
        match remark {
            Remark::Absent => say!(self, "absent", "缺考"),
            Remark::NoSourceFile => say!(self, "no source file", "未提交"),
            Remark::NoUsableSource(misses) => {
                let misses: Vec<String> = misses.iter().map(|miss| self.miss(miss)).collect();
                say!(
                    self,
                    "no usable source: {}",
                    "没有可用的源文件：{}",
                    self.list(&misses, MAX_NAMED)
                )
            }
            Remark::SeveralCandidates(files) => say!(
                self,
                "several candidates: {}",
                "有多个源文件，无法确定评测哪个：{}",
                self.list(files, MAX_NAMED)
            ),
            Remark::ChosenByRule { judged, others } => say!(
                self,
                "judged {judged}, not {}: the contest counts .c, then .cpp, then .pas",
                "评测的是 {judged}，不是 {}：比赛规则依次取 .c、.cpp、.pas",
                self.list(others, MAX_NAMED)
            ),
            Remark::BreaksRule(breach) => self.breach(breach),
            Remark::NotJudged(cause) => say!(self, "not judged: {cause}", "未能评测：{cause}"),
            Remark::NotJudgedYet(cause) => {
                say!(self, "not judged yet: {cause}", "尚未评测：{cause}")
            }
            Remark::OthersDiffer { judged, others } => say!(
                self,
                "judged {judged}, not {}, which differs",
                "评测的是 {judged}，不是内容与它不同的 {}",
                self.list(others, MAX_NAMED)
            ),
            Remark::WrongCase { file } => say!(
                self,
                "{file} has the wrong letter case, and would score 0 at the real contest",
                "{file} 的大小写有误，正式比赛会得 0 分"
            ),
            Remark::OpensInWrongCase { used, right } => self.opens_in_wrong_case(used, right),
            Remark::Loose { file, folder } => say!(
                self,
                "{file} is not in a folder {folder}, as the others' are, and would score 0 at the real contest",
                "{file} 没有像其他选手那样放在子文件夹 {folder} 里，正式比赛会得 0 分"
            ),
            Remark::Text(text) => text.text(self.lang).to_owned(),
        }
    }

    pub fn breach(self, Breach { rule, line, word }: &Breach) -> String {
        let forbidden = match rule {
            Rule::Size => {
                return say!(
                    self,
                    "the contest forbids a source of over 100 KiB",
                    "正式比赛不允许超过 100 KiB 的源文件"
                );
            }
            Rule::CompilerOptions => self.pick("changing the compiler's options", "修改编译选项"),
            Rule::Assembly => self.pick("assembly", "使用汇编"),
            Rule::MachineInstructions => {
                self.pick("instructions special to the machine", "使用特定机器的指令")
            }
            Rule::Processes => self.pick("starting other programs", "创建进程或运行其他程序"),
            Rule::Threads => self.pick("threads", "使用多线程"),
            Rule::Network => self.pick("using the network", "访问网络"),
            Rule::SystemCalls => self.pick("direct system calls", "直接进行系统调用"),
            Rule::OtherFiles => self.pick("opening other files", "读写其他文件"),
            Rule::MainType => {
                self.pick("a main that does not return int", "main 的返回类型不是 int")
            }
        };
        say!(
            self,
            "line {line} has {word}: the contest forbids {forbidden}",
            "第 {line} 行有 {word}：正式比赛不允许{forbidden}"
        )
    }

    fn miss(self, NearMatch { file, flaw }: &NearMatch) -> String {
        match flaw {
            Flaw::StillPacked => say!(self, "{file} is still packed", "{file} 还没有解压"),
            Flaw::Unopened(cause) => {
                say!(self, "{file} is still packed: {cause}", "{file} 无法解压：{cause}")
            }
            Flaw::Misnamed => say!(self, "{file} is misnamed", "{file} 的文件名不对"),
            Flaw::NotASource => say!(self, "{file} is not a source file", "{file} 不是源文件"),
            Flaw::Executable => say!(
                self,
                "{file} is an executable, not a source file",
                "{file} 是可执行文件，不是源文件"
            ),
            Flaw::BannedLanguage => say!(
                self,
                "{file} is in a language that this task bans",
                "{file} 用了本题不允许的语言"
            ),
            Flaw::WrongCase => {
                say!(self, "{file} has the wrong letter case", "{file} 的大小写有误")
            }
            Flaw::WrongFolder => say!(self, "{file} is in the wrong folder", "{file} 放错了文件夹"),
            Flaw::NotInSubFolder(path) => say!(
                self,
                "{file} is in the wrong folder, as this contest reads only {path}",
                "{file} 放错了文件夹，应放在 {path}"
            ),
            Flaw::InSubFolder => say!(
                self,
                "{file} is in the wrong folder, as this contest reads no sub-folders",
                "{file} 放错了文件夹，本场比赛不用子文件夹"
            ),
            Flaw::BrokenLink => say!(self, "{file} is a broken link", "{file} 是失效的链接"),
            Flaw::LinkToFolder => {
                say!(self, "{file} is a link to a folder", "{file} 是指向文件夹的链接")
            }
            Flaw::LinkOut => say!(
                self,
                "{file} is a link that leads out of the folder",
                "{file} 是指向选手文件夹之外的链接"
            ),
        }
    }
}
