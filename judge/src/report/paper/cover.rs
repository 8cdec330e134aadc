//! The first page: a table with a column for each task, and the notes.

use crate::message::Message;
use crate::problem::{Scoring, Task, TaskKind};

/// More columns would not fit across A4.
const TASKS_A_TABLE: usize = 4;

pub struct Row {
    pub heading: Message,
    pub cells: Vec<Message>,
}

/// Each task comes with its title.
pub fn tables(tasks: &[(&Task, &str)]) -> Vec<Vec<Row>> {
    tasks.chunks(TASKS_A_TABLE).map(table).collect()
}

fn table(tasks: &[(&Task, &str)]) -> Vec<Row> {
    let row = |heading: Message, cell: fn(&Task) -> Message| Row {
        heading,
        cells: tasks.iter().map(|(task, _)| cell(task)).collect(),
    };
    let titles = tasks.iter().map(|(_, title)| (*title).into()).collect();
    vec![
        Row { heading: message!("Task", "题目名称"), cells: titles },
        row(message!("Kind", "题目类型"), kind),
        row(message!("Folder", "目录"), |task| task.source_stem.as_str().into()),
        row(message!("Hand in", "提交文件名"), handed_in),
        row(message!("Input", "输入文件名"), input),
        row(message!("Output", "输出文件名"), output),
        row(message!("Time for each point", "每个测试点时限"), time_limit),
        row(message!("Memory", "内存限制"), memory_limit),
        row(message!("Points", "测试点数目"), |task| task.point_count().to_string().into()),
        row(message!("Points are of equal worth", "测试点是否等分"), has_equal_points),
        row(message!("Marks", "满分"), |task| task.max_score().to_string().into()),
        row(message!("Compiler options (C++)", "编译选项（C++）"), compiler_options),
    ]
}

fn kind(task: &Task) -> Message {
    match &task.kind {
        TaskKind::AnswersOnly(_) => message!("answers only", "提交答案型"),
        _ if task.interactor.is_some() => message!("interactive", "交互型"),
        TaskKind::Graded(grader) if !grader.sources.is_empty() => {
            message!("with a grader", "交互型（交互库）")
        }
        _ => message!("standard", "传统型"),
    }
}

fn handed_in(task: &Task) -> Message {
    match &task.kind {
        TaskKind::AnswersOnly(names) => {
            let first_names: Vec<&String> =
                names.iter().filter_map(|names| names.first()).collect();
            match first_names.as_slice() {
                [first, .., last] => format!("{first} … {last}").into(),
                few => Message::list(few, 1),
            }
        }
        TaskKind::Graded(grader) if !grader.parts.is_empty() => Message::list(&grader.parts, 9),
        _ => {
            let cpp = task.languages.for_extension("cpp").or(task.languages.iter().next());
            let extension = cpp.and_then(|language| language.extensions.first());
            format!("{}.{}", task.source_stem, extension.map_or("", String::as_str)).into()
        }
    }
}

fn input(task: &Task) -> Message {
    let (io, name) = (task.io, &task.input_name);
    for_programs(
        task,
        match (io.offers_stdin(), io.offers_input_file() && task.interactor.is_none()) {
            (true, true) => message!("{name} or standard input", "{name} 或标准输入"),
            (false, true) => name.as_str().into(),
            _ => message!("standard input", "标准输入"),
        },
    )
}

fn output(task: &Task) -> Message {
    let (io, name) = (task.io, &task.output_name);
    for_programs(
        task,
        match (io.takes_stdout(), io.takes_output_file() && task.interactor.is_none()) {
            (true, true) => message!("{name} or standard output", "{name} 或标准输出"),
            (false, true) => name.as_str().into(),
            _ => message!("standard output", "标准输出"),
        },
    )
}

pub fn time_limit(task: &Task) -> Message {
    let seconds = span(task.all_limits().map(|limits| limits.time_ms), 1000.0);
    for_programs(task, message!("{seconds} s", "{seconds} 秒"))
}

pub fn memory_limit(task: &Task) -> Message {
    let mib = span(task.all_limits().map(|limits| limits.memory_mib), 1.0);
    for_programs(task, format!("{mib} MiB").into())
}

/// `1`, or `1–2.5` where subtasks have limits of their own.
fn span(values: impl Iterator<Item = u64>, unit: f64) -> String {
    let values: Vec<u64> = values.collect();
    let [min, max] =
        [values.iter().min(), values.iter().max()].map(|end| *end.unwrap_or(&0) as f64 / unit);
    if min == max { min.to_string() } else { format!("{min}–{max}") }
}

fn has_equal_points(task: &Task) -> Message {
    let first = task.subtasks.first().map_or(0.0, |subtask| subtask.marks_per_point());
    let are_equal = task.subtasks.iter().all(|subtask| {
        (subtask.rule == Scoring::Sum || subtask.points.len() == 1)
            && (subtask.marks_per_point() - first).abs() < 1e-6
    });
    if are_equal { message!("yes", "是") } else { message!("no", "否") }
}

fn compiler_options(task: &Task) -> Message {
    let cpp = task.languages.for_extension("cpp");
    let options = cpp.map_or("–".to_owned(), |cpp| cpp.shown_options(task.io.is_online()));
    for_programs(task, options.into())
}

/// A task of answers only has no limits, files or options.
fn for_programs(task: &Task, cell: Message) -> Message {
    if matches!(task.kind, TaskKind::AnswersOnly(_)) { "–".into() } else { cell }
}

/// What holds in this judge, and then the coach's own notes.
pub fn notes(tasks: &[Task], own: &[String]) -> Vec<Message> {
    let mut notes = vec![message!(
        "Name each file exactly as the table does, in the same letter case.",
        "文件名须与上表完全一致，注意大小写。"
    )];
    if tasks.iter().any(|task| !task.io.offers_stdin() && task.interactor.is_none()) {
        notes.push(message!(
            "Where the table names an input and an output file, the program must use them, with no folder in their names.",
            "上表给出输入、输出文件名的题目须使用文件读写，文件名不要带路径。"
        ));
    }
    notes.push(message!(
        "In C and C++, main must return int, and must return 0 when the program ends normally.",
        "C/C++ 中 main 函数的返回类型须是 int，程序正常结束时的返回值须是 0。"
    ));
    notes.push(message!(
        "Programs are judged on Linux. The stack may take up to the memory limit.",
        "评测在 Linux 下进行，栈空间与内存限制一致。"
    ));
    notes.extend(own.iter().map(|note| note.as_str().into()));
    notes
}
