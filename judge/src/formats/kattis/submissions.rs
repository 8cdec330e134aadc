//! The setter's programs, each in the folder that Kattis has for its result.

use crate::formats::export::{Grade, Package, SortedProgram};
use crate::message::Message;

pub fn add(programs: &[SortedProgram], package: &mut Package) {
    if programs.is_empty() {
        package.remark(message!(
            "Kattis requires an accepted program, and there is no submissions/ folder",
            "Kattis 要求有一份正确程序，但没有 submissions/ 文件夹"
        ));
    }
    let mut left_out = Vec::new();
    for program in programs {
        let name = program.name.rsplit('/').next().unwrap_or_default();
        let path = program.grade.map(|grade| format!("submissions/{}/{name}", folder(grade)));
        match path.filter(|path| package.files.iter().all(|(other, _)| other != path)) {
            Some(path) => package.add(path, program.source.clone()),
            None => left_out.push(&program.name),
        }
    }
    if !left_out.is_empty() {
        package.remark(message!(
            "left out, as they use files or have no one result there: {}",
            "以下程序使用文件读写或结果不唯一，没有导出：{}",
            Message::list(&left_out, 8)
        ));
    }
}

fn folder(grade: Grade) -> &'static str {
    match grade {
        Grade::Accepted => "accepted",
        Grade::PartlyAccepted => "partially_accepted",
        Grade::TooSlow => "time_limit_exceeded",
        Grade::Wrong => "wrong_answer",
        Grade::Crashing => "run_time_error",
    }
}
