//! Luogu's test data with its `config.yml`.

use std::collections::BTreeSet;

use anyhow::Result;

use crate::formats::export::checkers::{self, CheckerFile, CheckerHost};
use crate::formats::export::{Exported, Package};
use crate::message::Message;
use crate::problem::{Comparison, Mode, Protocol, Scoring, WrittenFor};

pub fn add(exported: &Exported, package: &mut Package) -> Result<()> {
    let Exported { task, tests, .. } = exported;
    // Luogu finds a test's number as the only run of digits in its name.
    let stem: String = exported.stem().chars().filter(|c| !c.is_ascii_digit()).collect();
    let (mut settings, mut placed) = (Vec::new(), BTreeSet::new());
    let mut spare_numbers = tests.points.len() as u32 + 1..;
    for (subtask_id, subtask) in tests.subtasks.iter().enumerate() {
        let (name, limits) = (&subtask.name, subtask.limits.over(task.limits));
        let score = package.whole_marks(
            subtask.marks_at_stake(),
            &message!("each point of subtask {name}", "子任务 {name} 的每个测试点"),
        );
        package.remark(match subtask.rule {
            Scoring::Min => message!(
                "set Luogu's subtask {subtask_id} ({name}) to min: each of its points carries all {score} marks",
                "请把洛谷的子任务 {subtask_id}（{name}）设为 min：它的每个测试点都标着全部 {score} 分"
            ),
            Scoring::Sum => message!(
                "Luogu's file has no field for sum or min: check on the site that subtasks score by sum",
                "洛谷的配置文件不能指定 sum 或 min：请在网站上确认子任务按加和计分"
            ),
        });
        if !subtask.needs.is_empty() {
            package.remark(message!(
                "Luogu's file has no field for dependencies: subtask {name} will not need {}",
                "洛谷的配置文件不能指定依赖：子任务 {name} 将不再依赖 {}",
                subtask.needs.join(", ")
            ));
        }
        let (time_ms, memory_kb) = (limits.time_ms, limits.memory_mib << 10);
        for &id in &subtask.points {
            // On Luogu a test belongs to one subtask, so a point that is in several is copied.
            let number = if placed.insert(id) { id } else { spare_numbers.next().unwrap_or(id) };
            package.add_point(&format!("{stem}{number}"), "out", exported.point(id))?;
            settings.push(format!("{stem}{number}.in:\n  timeLimit: {time_ms}\n  memoryLimit: {memory_kb}\n  score: {score}\n  subtaskId: {subtask_id}"));
        }
    }
    package.add_lines("config.yml", &settings);
    add_checker(exported, package)?;

    package.excesses.extend(excess(package.unpacked_bytes(), 100, message!("unpacked", "解压后")));
    exported.remark_on_stdio_only("Luogu", package);
    exported.remark_on_output_limit(package);
    Ok(())
}

fn add_checker(Exported { task, .. }: &Exported, package: &mut Package) -> Result<()> {
    let file = match &task.comparison {
        // Both forgive blanks at line ends, as Luogu does.
        Comparison::BuiltIn(Mode::Lines | Mode::HydroLines) => return Ok(()),
        Comparison::BuiltIn(mode) => checkers::for_mode(*mode),
        Comparison::Checker(source) if source.protocol != Protocol::Testlib => None,
        Comparison::Checker(source) => {
            checkers::remark_on_reading(source, "Luogu", package);
            let host = CheckerHost::of(WrittenFor::Luogu, None, &[Protocol::Testlib]);
            Some(host.checker(source, task, package)?)
        }
    };
    let comparison = &task.comparison;
    match file.filter(CheckerFile::is_cpp) {
        Some(file) => {
            package.add("checker.cpp", file.text);
            package.remark(message!(
                "tag the problem Special Judge on Luogu, so that checker.cpp compares by {comparison}",
                "请在洛谷给题目加上 Special Judge 标签，checker.cpp 才会按 {comparison} 比较"
            ));
        }
        None => package.remark(message!(
            "Luogu cannot compare by {comparison}, and will compare lines; it takes only a testlib checker in C++",
            "洛谷不支持比较方式 {comparison}，将逐行比较；它只接受 C++ 写的 testlib 校验器"
        )),
    }
    Ok(())
}

pub fn excess(bytes: usize, max_mb: usize, state: Message) -> Option<Message> {
    (bytes > max_mb * 1_000_000).then(|| {
        message!(
            "Luogu holds {max_mb} MB {state}, and this is {} MB",
            "洛谷的上限是 {max_mb} MB（{state}），而这里有 {} MB",
            bytes.div_ceil(1_000_000)
        )
    })
}
