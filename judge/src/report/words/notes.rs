//! The note beside a score in a ranking.

use super::causes::opens_in_wrong_case;
use super::diagnoses::{describe_diagnosis, describe_fault};
use crate::contest::plan::Appeal;
use crate::contest::ranking::{EntryResult, RankedContestant, Ranking};
use crate::discover::class::remark::{Flaw, NearMatch, Remark};
use crate::explain::{Diagnosis, Finding, Weight};
use crate::judging::source_rules::{Breach, Rule};
use crate::judging::{Cause, Marks};
use crate::message::{Message, counted};

const MAX_NAMED: usize = 3;

/// The note on one entry: the main cause of its lost marks, and then the remarks.
pub fn entry_note(entry: &EntryResult) -> Message {
    let cause = if entry.card.has_not_compiled() {
        message!("compile error", "编译错误")
    } else {
        main_cause(entry)
    };
    Message::clauses([cause, entry_remarks(entry)])
}

pub fn entry_remarks(entry: &EntryResult) -> Message {
    let appeal = entry.appeal.as_ref().map(|Appeal { reason, .. }| {
        let (judged, score) = (entry.card.score, entry.score);
        message!(
            "judged {judged}, and adjusted to {score}: {reason}",
            "评测得分 {judged}，调整为 {score}：{reason}"
        )
    });
    Message::clauses(appeal.into_iter().chain(entry.remarks.iter().map(describe_remark)))
}

/// The proven cause that cost the most marks. If other marks were lost too, it says how many it cost.
fn main_cause(EntryResult { findings, card, .. }: &EntryResult) -> Message {
    let Some(finding) = findings.iter().find(|finding| is_a_cause(&finding.diagnosis)) else {
        return Message::default();
    };
    let cause = match finding {
        // A note has no room for the evidence.
        Finding { diagnosis: Diagnosis::Fault { fault, .. }, line: Some(line), .. } => {
            message!("{} (line {line})", "{}（第 {line} 行）", describe_fault(fault))
        }
        _ => describe_diagnosis(&finding.diagnosis),
    };
    let marks = Marks::round(finding.marks);
    let lost = Marks::round(card.max_score.value() - card.score.value());
    if finding.lost_points.is_empty() || marks >= lost {
        return cause;
    }
    let lost = counted(lost, "mark");
    message!("{cause}, for {marks} of the {lost} lost", "{cause}，占所失 {lost} 分中的 {marks} 分")
}

/// Whether a diagnosis says more than the verdict does.
fn is_a_cause(diagnosis: &Diagnosis) -> bool {
    diagnosis.weight() <= Weight::Proven
        || matches!(diagnosis, Diagnosis::Observed(Cause::NoOutput(_)))
}

/// The note on a contestant's row: `sum: compile error; tree: no source file`.
///
/// An entry is mentioned if it `is_noted`. A note that all entries share is given once, as `absent`.
pub fn contestant_note(
    ranking: &Ranking,
    contestant: &RankedContestant,
    is_noted: impl Fn(&EntryResult) -> bool,
) -> Message {
    let mut clauses = Vec::new();
    if contestant.is_reference {
        clauses.push(message!("for reference", "不参与排名"));
    }
    let notes: Vec<Message> = contestant.entries.iter().map(entry_note).collect();
    let are_all_alike = notes.iter().all(|note| *note == notes[0]);
    if are_all_alike && (notes.len() > 1 || ranking.has_one_task()) {
        clauses.push(notes[0].clone());
    } else {
        for (entry, note) in contestant.entries.iter().zip(&notes) {
            if is_noted(entry) && !note.is_empty() {
                clauses.push(message!("{}: {note}", "{}：{note}", entry.task.name));
            }
        }
    }
    Message::clauses(clauses)
}

pub fn describe_remark(remark: &Remark) -> Message {
    match remark {
        Remark::Absent => message!("absent", "缺考"),
        Remark::NoSourceFile => message!("no source file", "未提交"),
        Remark::NoUsableSource(misses) => {
            let misses: Vec<Message> = misses.iter().map(describe_near_match).collect();
            message!(
                "no usable source: {}",
                "没有可用的源文件：{}",
                Message::list(&misses, MAX_NAMED)
            )
        }
        Remark::SeveralCandidates(files) => message!(
            "several candidates: {}",
            "有多个源文件，无法确定评测哪个：{}",
            Message::list(files, MAX_NAMED)
        ),
        Remark::ChosenByRule { judged, others } => message!(
            "judged {judged}, not {}: the contest counts .c, then .cpp, then .pas",
            "评测的是 {judged}，不是 {}：比赛规则依次取 .c、.cpp、.pas",
            Message::list(others, MAX_NAMED)
        ),
        Remark::BreaksRule(breach) => describe_breach(breach),
        Remark::NotJudged(cause) => message!("not judged: {cause}", "未能评测：{cause}"),
        Remark::NotJudgedYet(cause) => {
            message!("not judged yet: {cause}", "尚未评测：{cause}")
        }
        Remark::OthersDiffer { judged, others } => message!(
            "judged {judged}, not {}, which differs",
            "评测的是 {judged}，不是内容与它不同的 {}",
            Message::list(others, MAX_NAMED)
        ),
        Remark::WrongCase { file } => message!(
            "{file} has the wrong letter case, and would score 0 at the real contest",
            "{file} 的大小写有误，正式比赛会得 0 分"
        ),
        Remark::OpensInWrongCase { used, right } => opens_in_wrong_case(used, right),
        Remark::Loose { file, folder } => message!(
            "{file} is not in a folder {folder}, as the others' are, and would score 0 at the real contest",
            "{file} 没有像其他选手那样放在子文件夹 {folder} 里，正式比赛会得 0 分"
        ),
        Remark::Text(text) => text.clone(),
    }
}

pub fn describe_breach(Breach { rule, line, word }: &Breach) -> Message {
    let forbidden = match rule {
        Rule::Size => {
            return message!(
                "the contest forbids a source of over 100 KiB",
                "正式比赛不允许超过 100 KiB 的源文件"
            );
        }
        Rule::CompilerOptions => message!("changing the compiler's options", "修改编译选项"),
        Rule::Assembly => message!("assembly", "使用汇编"),
        Rule::MachineInstructions => {
            message!("instructions special to the machine", "使用特定机器的指令")
        }
        Rule::Processes => message!("starting other programs", "创建进程或运行其他程序"),
        Rule::Threads => message!("threads", "使用多线程"),
        Rule::Network => message!("using the network", "访问网络"),
        Rule::SystemCalls => message!("direct system calls", "直接进行系统调用"),
        Rule::OtherFiles => message!("opening other files", "读写其他文件"),
        Rule::MainType => {
            message!("a main that does not return int", "main 的返回类型不是 int")
        }
    };
    message!(
        "line {line} has {word}: the contest forbids {forbidden}",
        "第 {line} 行有 {word}：正式比赛不允许{forbidden}"
    )
}

fn describe_near_match(NearMatch { file, flaw }: &NearMatch) -> Message {
    match flaw {
        Flaw::StillPacked => message!("{file} is still packed", "{file} 还没有解压"),
        Flaw::Unopened(cause) => {
            message!("{file} is still packed: {cause}", "{file} 无法解压：{cause}")
        }
        Flaw::Misnamed => message!("{file} is misnamed", "{file} 的文件名不对"),
        Flaw::NotASource => message!("{file} is not a source file", "{file} 不是源文件"),
        Flaw::Executable => message!(
            "{file} is an executable, not a source file",
            "{file} 是可执行文件，不是源文件"
        ),
        Flaw::BannedLanguage => {
            message!("{file} is in a language that this task bans", "{file} 用了本题不允许的语言")
        }
        Flaw::WrongCase => {
            message!("{file} has the wrong letter case", "{file} 的大小写有误")
        }
        Flaw::WrongFolder => message!("{file} is in the wrong folder", "{file} 放错了文件夹"),
        Flaw::NotInSubFolder(path) => message!(
            "{file} is in the wrong folder, as this contest reads only {path}",
            "{file} 放错了文件夹，应放在 {path}"
        ),
        Flaw::InSubFolder => message!(
            "{file} is in the wrong folder, as this contest reads no sub-folders",
            "{file} 放错了文件夹，本场比赛不用子文件夹"
        ),
        Flaw::BrokenLink => message!("{file} is a broken link", "{file} 是失效的链接"),
        Flaw::LinkToFolder => {
            message!("{file} is a link to a folder", "{file} 是指向文件夹的链接")
        }
        Flaw::LinkOut => message!(
            "{file} is a link that leads out of the folder",
            "{file} 是指向选手文件夹之外的链接"
        ),
    }
}
