//! What each assumption and each doubt says.

use super::remedies::remedy;
use super::roles::rejection;
use crate::message::{Message, counted};
use crate::notice::{Instead, Notice, RosterReading, Subject};
use crate::problem::list_points;
use crate::text::printable;

const MAX_FILES: usize = 10;

/// One line that is safe to print. A doubt ends with what to do.
pub fn describe_notice(notice: &Notice) -> Message {
    let text = Message::clauses([observation(notice), remedy(&notice.subject)]);
    let line = match (&notice.task, &notice.subject) {
        (Some(task), Subject::BareTask { .. }) => {
            message!("task {task}, assumed: {text}", "题目 {task} 的假设：{text}")
        }
        (Some(task), _) => message!("task {task}: {text}", "题目 {task}：{text}"),
        (None, _) => text,
    };
    line.map(printable)
}

/// What the judge saw or chose.
fn observation(Notice { subject, files: all, .. }: &Notice) -> Message {
    let files = match subject {
        Subject::TestsLeftOut { .. } | Subject::UnusedTests { .. } => in_their_folder(all),
        _ => Message::list(all, MAX_FILES),
    };
    match subject {
        Subject::BareTask { points, marks, time_ms, memory_mib, compares_lines } => {
            let (points, marks) = (counted(points, "point"), counted(marks, "mark"));
            let inputs: Vec<Message> = all.iter().map(|file| file.as_str().into()).collect();
            let mut clauses = vec![message!(
                "{points} of equal weight ({}), {marks}, {time_ms} ms, {memory_mib} MiB",
                "{points} 个分值相同的测试点（{}），满分 {marks} 分，时间限制 {time_ms} ms，内存限制 {memory_mib} MiB",
                Message::joined(&inputs, " to ", " 至 ")
            )];
            if *compares_lines {
                clauses.push(message!("outputs are compared by lines", "输出逐行比较"));
            }
            Message::clauses(clauses)
        }
        Subject::UnlistedTasks => message!(
            "left out, as contest.toml does not list them: {files}",
            "contest.toml 没有列出以下题目，因此未使用：{files}"
        ),
        Subject::RulesChanged { changes } => message!(
            "the rules differ from those of the earlier ranking: {}",
            "评测规则与上一次不同：{}",
            Message::clauses(changes.clone())
        ),
        Subject::ContestantsGone { ids } => message!(
            "the earlier ranking had sources from {}, which are gone",
            "上一次评测时有 {} 的代码，这一次没有",
            Message::list(ids, MAX_FILES)
        ),
        Subject::AppealOutdated { contestant, then, now } => message!(
            "{contestant}'s appeal was decided on a judged score of {then}, which is now {now}",
            "处理 {contestant} 的申诉时评测得分是 {then}，现在是 {now}"
        ),
        Subject::CompilersDiffer { versions } => message!(
            "these results were built by different compilers: {}",
            "这些成绩是用不同的编译器评测的：{}",
            Message::list(versions, MAX_FILES)
        ),
        Subject::NamedAfterSources => message!(
            "its tests are {files} and the like, the only ones that no source is named after",
            "使用 {files} 这组数据，因为只有这份数据没有同名的代码"
        ),
        Subject::SubtaskFolders { count } => message!(
            "its {count} folders are subtasks, in which each point scores by itself; for bundles, run `judge init` and set rule = \"min\"",
            "{count} 个文件夹各是一个子任务，其中每个测试点单独计分；要捆绑测试，请运行 `judge init` 并设置 rule = \"min\""
        ),
        Subject::AnswerEnding { ending } => message!(
            "the .{ending} files, such as {files}, are taken for answers, as each input has one",
            "每个输入都有同名的 .{ending} 文件（如 {files}），把它们当作答案"
        ),
        Subject::CheckerTaken { protocol } => {
            message!(
                "{files} is taken for a {protocol} checker",
                "把 {files} 当作 {protocol} 校验器"
            )
        }
        Subject::CheckerSourceTaken { program } => message!(
            "the checker {program} has no source of its name, so {files} is taken for it",
            "校验器 {program} 没有同名的源文件，因此使用 {files}"
        ),
        Subject::GraderTaken => {
            message!("sources are linked with {files}", "选手代码与 {files} 一起编译")
        }
        Subject::InteractorTaken => message!(
            "{files} is taken for a testlib interactor, so the task is interactive",
            "把 {files} 当作 testlib 交互器，按交互题评测"
        ),
        Subject::PipesOnly => message!(
            "--io does not apply, as programs talk with the interactor on standard input and output",
            "程序通过标准输入输出与交互器通信，因此 --io 不起作用"
        ),
        Subject::GraderHasTheFiles => message!(
            "--io does not apply, as {files} has `main` and does all the reading and writing",
            "{files} 含有 main 并负责全部读写，因此 --io 不起作用"
        ),
        Subject::SettingNotApplied { setting, instead } => message!(
            "`{setting}` in {files} is not applied{}",
            "{files} 中的 `{setting}` 没有生效{}",
            describe_instead(*instead)
        ),
        Subject::LimitsOnSite { time_ms, memory_mib } => message!(
            "{files} leaves limits to its site, so they are {time_ms} ms and {memory_mib} MiB",
            "{files} 没有给出完整的时空限制（它们保存在网站上），按 {time_ms} ms、{memory_mib} MiB 评测"
        ),
        Subject::RulesOnSite { bundles } if bundles.is_empty() => message!(
            "{files} leaves the scoring rules to its site; the points' marks are added up, which makes 100",
            "{files} 没有给出计分方式（它保存在网站上）；各测试点的分数直接相加，满分正好是 100"
        ),
        Subject::RulesOnSite { bundles } => message!(
            "{files} leaves the scoring rules to its site; the worst point decides in subtasks {}, which makes 100",
            "{files} 没有给出计分方式（它保存在网站上）；子任务 {} 按捆绑测试计分，满分正好是 100",
            crate::problem::list_points(bundles)
        ),
        Subject::SamplesNotRun => message!(
            "the samples that {files} lists as extra tests are not run; on UOJ, failing only those costs 3 marks",
            "没有运行 {files} 中列为 Extra Test 的样例；在 UOJ 上，只错这些样例会扣 3 分"
        ),
        Subject::TotalDiffers { here, at_home, judge } => message!(
            "the marks in {files} add up to {here}, but {judge} gives {at_home} for passing every test",
            "{files} 中的分值合计 {here} 分，而 {judge} 上全部通过只得 {at_home} 分"
        ),
        Subject::RulesUnknown { total, choices } => describe_unknown_rules(&files, *total, choices),
        Subject::SettingsDisagree { judge, differences, .. } => message!(
            "{files}, which {judge} reads, describes it differently: {}",
            "{judge} 读取的 {files} 与本次使用的配置不一致：{}",
            Message::joined(differences, ", ", "，")
        ),
        Subject::UnconfirmedScale => message!(
            "its checker gives partial marks with _pc, which is taken to count from 0 to 200, as Codeforces' guide says",
            "校验器用 _pc 给部分分；按 Codeforces 的说明，这里以 200 为满分"
        ),
        Subject::ScoreAfterOk => message!(
            "its checker says score(N) right after ok, which gives full marks and not N, as in Hydro's current source",
            "校验器在 ok 之后紧接着输出 score(N)；按 Hydro 目前的源码，这样得满分而不是 N 分"
        ),
        Subject::WithoutPoints => message!(
            "{files} gives its tests no points, so 100 marks need them all",
            "{files} 没有给测试点分值，全部通过才得 100 分"
        ),
        Subject::TestsLeftOut { reason: Some(reason) } => {
            message!("left out: {files} ({})", "不计分的数据：{files}（{}）", rejection(*reason))
        }
        Subject::TestsLeftOut { reason: None } => message!(
            "left out: {files}, as samples, scratch files or the tests of something else",
            "不计分的数据（样例、临时文件或其他题目的数据）：{files}"
        ),
        Subject::NumberSkipped { number } => message!(
            "test {number} is missing from the series of {files}, but the count is right",
            "{files} 这组数据缺少编号 {number}，但测试点个数正确"
        ),
        Subject::EqualWeights { found, wanted } => message!(
            "the data has {} and the problem has {wanted}, so subtasks do not apply and the points weigh equally",
            "数据有 {} 个测试点，而题目有 {wanted} 个，因此不分子任务，各测试点分值相同",
            counted(found, "point")
        ),
        Subject::SharedPoints { points, marks } => message!(
            "point {} is in several subtasks, and runs once; the task has {} in all",
            "测试点 {} 属于多个子任务，只运行一次；本题满分 {} 分",
            list_points(points),
            counted(marks, "mark")
        ),
        Subject::SettingsPassedOver => message!(
            "{files} is not read, as other settings describe the tasks",
            "已有其他配置文件，没有读取 {files}"
        ),
        Subject::PassedOver => message!("passed over: {files}", "不属于任何选手，已跳过：{files}"),
        Subject::JoinedContestants { ids } => message!(
            "equal IDs in {files} hand in different tasks, so each is one contestant: {}",
            "{files} 中编号相同的选手提交了不同的题目，按同一位选手计分：{}",
            Message::list(ids, 5)
        ),
        Subject::Roster(reading) => describe_roster(&files, reading),
        Subject::SheetsLeftOut { sheets, hidden } => {
            let hidden = hidden.iter().map(|name| message!("{name} (hidden)", "{name}（已隐藏）"));
            let sheets: Vec<Message> =
                sheets.iter().cloned().map(Message::from).chain(hidden).collect();
            message!(
                "{files}: sheets left out: {}",
                "{files}：未使用的工作表：{}",
                Message::list(&sheets, 8)
            )
        }
        Subject::GarbledRoster { line } => message!(
            "{files}, line {line}: some characters could not be decoded; save the roster as UTF-8",
            "{files} 第 {line} 行：有无法识别的字符；请把名单另存为 UTF-8"
        ),
        Subject::UnusedTests { reason: Some(reason) } => message!(
            "left out: {files}, which look like tests ({})",
            "{files} 看起来是测试数据，但没有计分（{}）",
            rejection(*reason)
        ),
        Subject::UnusedTests { reason: None } => message!(
            "left out: {files}, which look like tests",
            "{files} 看起来是测试数据，但没有计分"
        ),
        Subject::UnusedChecker => {
            message!(
                "{files} may be a checker, but is not used",
                "{files} 可能是校验器，但没有使用"
            )
        }
        Subject::UnusedInteractor => {
            message!(
                "{files} may be an interactor, but is not used",
                "{files} 可能是交互器，但没有使用"
            )
        }
        Subject::UnusedGrader => {
            message!("{files} may be a grader, but is not used", "{files} 可能是交互库，但没有使用")
        }
        Subject::UnreadSettings { judge } => message!(
            "{files} is not read, so any limits, marks and checkers set there{} do not apply",
            "没有读取 {files}{}，其中设置的时空限制、分值和校验器都不生效",
            judge
                .as_ref()
                .map_or(Message::default(), |judge| message!(" for {judge}", "（{judge} 的配置）"))
        ),
        Subject::UnopenedArchive { cause } => message!(
            "{files} may hold tests, but is not opened: {}",
            "{files} 中可能有测试数据，但没有打开：{}",
            cause.clone().unwrap_or_else(|| message!("only zips are", "只支持 zip"))
        ),
        Subject::OddTests => message!(
            "{files} earn marks, though they are not numbered as the other tests are",
            "{files} 不像其他测试点那样带编号，但也计入了得分"
        ),
        Subject::TwoReadings { first, second } => message!(
            "{files} may be a later test of {first}, or the first of {second}",
            "{files} 可能是 {first} 靠后的测试点，也可能是 {second} 的第一个测试点"
        ),
        Subject::NamedAfterFile => message!(
            "its tests have no name, so they are named after {files} beside them",
            "它的数据没有题目名，因此按旁边的 {files} 命名"
        ),
        Subject::UnusualFolders => message!(
            "sources in folders of other names are judged, though the real contest would not find them: {files}",
            "这些代码所在的文件夹不合规定，正式比赛会找不到，这里仍然评测：{files}"
        ),
        Subject::JoinedSeries => message!(
            "{files} and the like earn marks, though they are named unlike the other tests",
            "{files} 等数据的命名与其他测试点不同，但也计入了得分"
        ),
        Subject::SourcesInsideAnother => message!(
            "{files} is not judged, and may belong to a contestant whose folder lies inside another's",
            "{files} 没有评测；它可能属于另一位选手，只是文件夹被放进了别人的文件夹"
        ),
        Subject::ContestantOrGroup { is_group: true } => message!(
            "each of {files} is taken for a group of contestants, but may be one contestant with several folders",
            "把 {files} 当作由多位选手组成的分组，但它也可能是一位选手的多个文件夹"
        ),
        Subject::ContestantOrGroup { is_group: false } => message!(
            "each of {files} is taken for one contestant with sub-folders, but may be a group of contestants",
            "把 {files} 当作一位选手的文件夹，但它也可能是由多位选手组成的分组"
        ),
        Subject::LfsPointers { points } => message!(
            "the files of point {} are only Git LFS pointers, and hold no data",
            "测试点 {} 的文件只是 Git LFS 指针，没有真正的数据",
            list_points(points)
        ),
        Subject::TestsOfSeveralTasks { names } => message!(
            "{files} makes one task of tests that are named after several: {}",
            "{files} 把名称分属多道题的数据合成了一道题：{}",
            Message::list(names, 8)
        ),
        Subject::EmptyAnswers => message!("every answer file is empty", "所有答案文件都是空的"),
        Subject::AnswersEqualInputs => {
            message!("every answer is the same as its input", "每个答案都与它的输入相同")
        }
        Subject::NobodyPasses { entries } => message!(
            "nobody passes any point, though {entries} programs print the same as each other",
            "没有人通过任何测试点，但有 {entries} 份程序的输出彼此相同"
        ),
        Subject::OnlySamples => message!(
            "its only tests, such as {files}, look like samples",
            "只找到了看起来是样例的数据（如 {files}）"
        ),
        Subject::NoData { names } => message!(
            "there is no data for the sources named {}, so they earn nothing",
            "没有找到 {} 的数据，这些代码不计分",
            Message::list(names, 8)
        ),
        Subject::NoSources => message!(
            "nobody has a source of its name, so its tests, such as {files}, may be another task's",
            "没有选手提交同名的代码，它的数据（如 {files}）可能属于别的题目"
        ),
        Subject::UnjudgedSources => message!(
            "{files} may hold entries, but belongs to no contestant and is not judged",
            "{files} 中可能有选手代码，但不属于任何选手，没有评测"
        ),
        Subject::RejectsAnswers { points, said } => message!(
            "the checker does not give full marks to the task's own answer on point {}{}",
            "校验器没有给测试点 {} 的答案文件满分{}",
            list_points(points),
            if said.is_empty() {
                Message::default()
            } else {
                message!(" ({said})", "（{said}）")
            }
        ),
        Subject::AcceptsEmptyOutput => message!(
            "the checker gives full marks to an empty output on every point",
            "校验器在每个测试点上都给空输出满分"
        ),
        Subject::NearReals { outputs: 1, error } => message!(
            "1 output is wrong only by an error in real numbers, within {error:e}",
            "有 1 份输出只因实数误差（不超过 {error:e}）被判错"
        ),
        Subject::NearReals { outputs, error } => message!(
            "{outputs} outputs are wrong only by an error in real numbers, within {error:e}",
            "有 {outputs} 份输出只因实数误差（不超过 {error:e}）被判错"
        ),
        Subject::AgreeingOutputs { point, entries } => message!(
            "nobody passes point {point}, though {entries} programs that pass most others print the same there",
            "没有人通过测试点 {point}，但有 {entries} 份通过了其他多数测试点的程序在此输出相同"
        ),
        Subject::NearTimeLimit { runs: 1, time_ms } => message!(
            "1 run just misses the time limit of {time_ms} ms, which was only assumed",
            "有 1 次运行略微超过 {time_ms} ms，而这个时间限制只是假设"
        ),
        Subject::NearTimeLimit { runs, time_ms } => message!(
            "{runs} runs just miss the time limit of {time_ms} ms, which was only assumed",
            "有 {runs} 次运行略微超过 {time_ms} ms，而这个时间限制只是假设"
        ),
        Subject::NearMemoryLimit { runs: 1, memory_mib } => message!(
            "1 run just misses the memory limit of {memory_mib} MiB, which was only assumed",
            "有 1 次运行略微超过 {memory_mib} MiB，而这个内存限制只是假设"
        ),
        Subject::NearMemoryLimit { runs, memory_mib } => message!(
            "{runs} runs just miss the memory limit of {memory_mib} MiB, which was only assumed",
            "有 {runs} 次运行略微超过 {memory_mib} MiB，而这个内存限制只是假设"
        ),
    }
}

fn describe_unknown_rules(file: &Message, total: f64, choices: &[Vec<u32>]) -> Message {
    let sum = message!(
        "{file} leaves the scoring rules to Luogu's site; added up, its marks come to {total} and not 100, so they differ from Luogu's",
        "{file} 没有给出计分方式（它保存在洛谷网站上）；各测试点的分数相加是 {total} 分而不是 100 分，与洛谷的成绩不同"
    );
    if choices.is_empty() {
        return sum;
    }
    let choices: Vec<Message> = choices
        .iter()
        .map(|ids| {
            let names: Vec<Message> = ids.iter().map(|id| id.to_string().into()).collect();
            message!("subtask {}", "子任务 {}", Message::joined(&names, " and ", "、"))
        })
        .collect();
    message!(
        "{sum}; they would make 100 if the worst point decided in {}",
        "{sum}；以下任一种按捆绑测试计分，满分就是 100：{}",
        Message::joined(&choices, ", or in ", "，或")
    )
}

fn describe_instead(instead: Instead) -> Message {
    match instead {
        Instead::Nothing => Message::default(),
        Instead::WorstPoint => message!(
            ", so a subtask gets the share of its worst point",
            "，子任务按得分比例最低的测试点计分",
        ),
        Instead::EachPoint => {
            message!(", so the points' marks are added up", "，各测试点的分数直接相加")
        }
        Instead::AllOrNothing => message!(
            ", so a partial mark on some points costs a whole subtask",
            "，某些测试点只得部分分时整个子任务不得分",
        ),
        Instead::CaseCounts => {
            message!(", so letter case counts in the comparison", "，比较时区分大小写")
        }
        Instead::TrimmedLines => {
            message!(", so blanks at line ends are forgiven", "，比较时忽略行末空格")
        }
        Instead::NoCasesNamed => message!(
            ", since they name no cases and have no `id`; tests are found by their names, as on Hydro",
            "：这些子任务既没有列出 cases，也没有 `id`；测试点与 Hydro 一样按文件名查找",
        ),
        Instead::WholeAnswer => message!(
            ", so the whole answer is compared, and not only its first word",
            "，比较的是整个答案，而不只是第一项",
        ),
        Instead::NamesOfOtherJudges => message!(
            ", as Hydro would find no test by its name; every numbered input with an answer counts",
            "：Hydro 按文件名找不到任何测试点，这里把所有带编号且有答案的输入都计分",
        ),
        Instead::NoExtraTests => message!(
            ", so no program loses 3 marks on an extra test",
            "，不会因为 Extra Test 扣 3 分",
        ),
        Instead::UsualFlags => {
            message!(", so programs are built without it", "，程序按默认的选项编译")
        }
    }
}

/// Names a shared folder once: `a.in, a.out in sum/old/`.
fn in_their_folder(files: &[String]) -> Message {
    if let Some((folder, _)) = files.first().and_then(|file| file.rsplit_once('/')) {
        let folder = format!("{folder}/");
        let names: Vec<&str> = files.iter().filter_map(|file| file.strip_prefix(&folder)).collect();
        if names.len() == files.len() {
            return message!(
                "{} in {folder}",
                "{}（在 {folder} 中）",
                Message::list(&names, MAX_FILES)
            );
        }
    }
    Message::list(files, MAX_FILES)
}

fn describe_roster(file: &Message, reading: &RosterReading) -> Message {
    let RosterReading { sheet, matched, entries, .. } = reading;
    let column = |(number, heading): &(usize, String)| match heading.as_str() {
        "" => message!("column {number}", "第 {number} 列"),
        _ => message!("column {number} ({heading})", "第 {number} 列（{heading}）"),
    };
    let place = match sheet.as_str() {
        "" => file.to_owned(),
        _ => message!("{file}, sheet {sheet}", "{file} 的工作表 {sheet}"),
    };
    let id_column = column(&reading.id_column);
    // The server reads the roster before anybody has handed in.
    let ids = if *entries == 0 {
        message!("{place}: IDs from {id_column}", "{place}：考号取自{id_column}")
    } else {
        let entries = counted(entries, "entry");
        message!(
            "{place}: IDs from {id_column} match {matched} of {entries}",
            "{place}：考号取自{id_column}，{entries} 位选手中有 {matched} 位对应上"
        )
    };
    let names = match &reading.name_column {
        Some(names) => message!("names from {}", "姓名取自{}", column(names)),
        None => message!(
            "no column is known to hold names, so give one the heading `name`, or give --name-column",
            "不知道哪一列是姓名，请给它加上表头“姓名”，或用 --name-column 指定"
        ),
    };
    let columns = reading.unused_columns.iter().map(|number| column(&(*number, String::new())));
    let lines = reading.unused_lines.iter().map(|line| message!("line {line}", "第 {line} 行"));
    let unused: Vec<Message> = columns.chain(lines).collect();
    let mut clauses = vec![ids, names];
    if !unused.is_empty() {
        clauses.push(message!("left out: {}", "未使用：{}", Message::list(&unused, 8)));
    }
    Message::clauses(clauses)
}
