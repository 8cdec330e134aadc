//! What each file was taken for, and why.

use crate::discover::{ProgramKind, Role};
use crate::message::Message;
use crate::notice::Rejection;

/// A role's short name, under which `--dry-run` counts files.
pub fn role_name(role: &Role) -> Message {
    match role {
        Role::Settings => message!("settings", "配置"),
        Role::Test => message!("test", "测试数据"),
        Role::Program(kind) => program_name(*kind),
        Role::Submission => message!("judged source", "待评测的代码"),
        Role::OpenedZip => message!("opened zip", "已打开的压缩包"),
        Role::Copy => message!("copy", "副本"),
        Role::UnscoredTest(_) => message!("unscored test", "不计分的数据"),
        Role::UnusedProgram(kind) => message!("unused {}", "未使用的{}", program_name(*kind)),
        Role::SettingsPassedOver | Role::UnreadSettings { .. } => {
            message!("unread settings", "未读取的配置")
        }
        Role::UnopenedArchive { .. } => message!("unopened archive", "未打开的压缩包"),
        Role::NotedSubmission | Role::UnjudgedSource | Role::SourceInsideAnother => {
            message!("unjudged source", "不评测的代码")
        }
        Role::PassedOver => message!("passed over", "已跳过"),
        Role::PackageFile | Role::ContestantsFile | Role::Unrelated => message!("other", "其他"),
    }
}

fn program_name(kind: ProgramKind) -> Message {
    match kind {
        ProgramKind::Checker => message!("checker", "校验器"),
        ProgramKind::Interactor => message!("interactor", "交互器"),
        ProgramKind::Grader => message!("grader", "交互库"),
    }
}

pub fn role_reason(role: &Role) -> Message {
    match role {
        Role::Settings => {
            message!("it describes the tasks in its folder", "它描述了所在文件夹中的题目")
        }
        Role::Test => {
            message!("it is the input or the answer of a point", "它是某个测试点的输入或答案")
        }
        Role::Program(_) => {
            message!("the settings name it, or its code shows it", "由配置指定，或从代码可以看出")
        }
        Role::Submission => message!(
            "it has the task's name, and lies in the best place",
            "它与题目同名，且位置最合规"
        ),
        Role::OpenedZip => message!("it holds data that is nowhere else", "其中有别处没有的数据"),
        Role::Copy => message!("another file has the same contents", "另有内容相同的文件"),
        Role::PackageFile => message!("its package accounts for it", "它是题目包的一部分"),
        Role::NotedSubmission => message!("the note on its entry says why", "原因见这份提交的备注"),
        Role::ContestantsFile => message!(
            "it is a contestant's, and is no task's source",
            "它是选手的文件，但不是任何题目的代码"
        ),
        Role::Unrelated => {
            message!("nothing suggests that it bears on marks", "没有迹象表明它影响成绩")
        }
        Role::UnscoredTest(reason) => rejection(*reason),
        Role::UnusedProgram(_) => message!(
            "no settings name it, and its code or its place leaves a doubt",
            "没有配置指定它，从代码或位置也无法确定"
        ),
        Role::SettingsPassedOver => {
            message!("other settings describe the tasks", "已有其他配置描述这些题目")
        }
        Role::UnreadSettings { .. } => {
            message!("the judge does not read it", "评测器不读取这种配置")
        }
        Role::UnopenedArchive { cause: Some(cause) } => cause.clone(),
        Role::UnopenedArchive { cause: None } => message!("only zips are opened", "只支持 zip"),
        Role::PassedOver | Role::UnjudgedSource => {
            message!("it is in no contestant's entry", "它不属于任何选手的提交")
        }
        Role::SourceInsideAnother => {
            message!("it lies inside another contestant's folder", "它在另一位选手的文件夹中")
        }
    }
}

/// Why files that look like tests do not score.
pub fn rejection(reason: Rejection) -> Message {
    match reason {
        Rejection::Sample => message!("named as samples", "从名称看是样例"),
        Rejection::Spare => message!("in a folder of spare files", "位于存放备用文件的文件夹中"),
        Rejection::Scratch => {
            message!("scratch files, and no numbered tests", "是临时文件，不是成组的测试点")
        }
        Rejection::FewBesideData => message!(
            "a few beside a data folder, as samples are",
            "数量少且在数据文件夹之外，像是样例"
        ),
        Rejection::OtherTask => message!("named for another task", "从名称看属于别的题目"),
        Rejection::ShortSeries => {
            message!("a short series beside a full one", "是完整的一组数据旁边的少量数据")
        }
        Rejection::Zipped => message!(
            "in a zip, and different from the unpacked tests",
            "在压缩包中，且与已解压的数据不同"
        ),
        Rejection::OtherName => message!(
            "without the task's name, which the scored tests have",
            "不像计分的数据那样带有题目名"
        ),
        Rejection::OtherFolder => {
            message!("in another folder than the scored tests", "与计分的数据不在同一个文件夹")
        }
        Rejection::Surplus => message!("beyond the task's points", "超出了题目的测试点个数"),
        Rejection::RivalAnswer => {
            message!("different from the .ans files that are used", "与所用的 .ans 文件内容不同")
        }
        Rejection::Unlisted => message!("not among any task's tests", "不在任何题目的测试点之中"),
    }
}
