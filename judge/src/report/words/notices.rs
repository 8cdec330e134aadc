//! Assumptions, and doubts with their remedies.

use super::Words;
use super::roles::rejection;
use crate::notice::{Instead, Notice, Rejection, RosterReading, Subject};
use crate::problem::list_points;
use crate::text::printable;

const MAX_FILES: usize = 10;

impl Words {
    /// One line that is safe to print. A doubt ends with what to do.
    pub fn notice(self, notice: &Notice) -> String {
        let told = self.clauses([self.finding(notice), self.remedy(&notice.subject)]);
        printable(&match (&notice.task, &notice.subject) {
            (Some(task), Subject::BareTask { .. }) => {
                say!(self, "task {task}, assumed: {told}", "题目 {task} 的假设：{told}")
            }
            (Some(task), _) => say!(self, "task {task}: {told}", "题目 {task}：{told}"),
            (None, _) => told,
        })
    }

    fn finding(self, Notice { subject, files: all, .. }: &Notice) -> String {
        let files = match subject {
            Subject::TestsLeftOut { .. } | Subject::UnusedTests { .. } => self.in_their_folder(all),
            _ => self.list(all, MAX_FILES),
        };
        match subject {
            Subject::BareTask { points, marks, time_ms, memory_mib, compares_lines } => self.clauses([
                say!(
                    self,
                    "{points} points of equal weight ({}), {marks} marks, {time_ms} ms, {memory_mib} MiB",
                    "{points} 个分值相同的测试点（{}），满分 {marks} 分，时间限制 {time_ms} ms，内存限制 {memory_mib} MiB",
                    all.join(self.pick(" to ", " 至 "))
                ),
                if *compares_lines { say!(self, "outputs are compared by lines", "输出逐行比较") } else { String::new() },
            ]),
            Subject::NamedAfterSources => say!(
                self,
                "its tests are {files} and the like, the only ones that no source is named after",
                "使用 {files} 这组数据，因为只有这份数据没有同名的代码"
            ),
            Subject::SubtaskFolders { count } => say!(
                self,
                "its {count} folders are subtasks, in which each point scores by itself; for bundles, run `judge init` and set rule = \"min\"",
                "{count} 个文件夹各是一个子任务，其中每个测试点单独计分；要捆绑测试，请运行 `judge init` 并设置 rule = \"min\""
            ),
            Subject::AnswerEnding { ending } => say!(
                self,
                "the .{ending} files, such as {files}, are taken for answers, as each input has one",
                "每个输入都有同名的 .{ending} 文件（如 {files}），把它们当作答案"
            ),
            Subject::CheckerTaken { protocol } => {
                say!(self, "{files} is taken for a {protocol} checker", "把 {files} 当作 {protocol} 校验器")
            }
            Subject::CheckerSourceTaken { program } => say!(
                self,
                "the checker {program} has no source of its name, so {files} is taken for it",
                "校验器 {program} 没有同名的源文件，因此使用 {files}"
            ),
            Subject::GraderTaken => say!(self, "sources are linked with {files}", "选手代码与 {files} 一起编译"),
            Subject::InteractorTaken => say!(
                self,
                "{files} is taken for a testlib interactor, so the task is interactive",
                "把 {files} 当作 testlib 交互器，按交互题评测"
            ),
            Subject::PipesOnly => say!(
                self,
                "--io does not apply, as programs talk with the interactor on standard input and output",
                "程序通过标准输入输出与交互器通信，因此 --io 不起作用"
            ),
            Subject::GraderHasTheFiles => say!(
                self,
                "--io does not apply, as {files} has `main` and does all the reading and writing",
                "{files} 含有 main 并负责全部读写，因此 --io 不起作用"
            ),
            Subject::SettingNotApplied { setting, instead } => say!(
                self,
                "`{setting}` in {files} is not applied{}",
                "{files} 中的 `{setting}` 没有生效{}",
                self.instead(*instead)
            ),
            Subject::LimitsOnSite { time_ms, memory_mib } => say!(
                self,
                "{files} leaves limits to its site, so they are {time_ms} ms and {memory_mib} MiB",
                "{files} 没有给出完整的时空限制（它们保存在网站上），按 {time_ms} ms、{memory_mib} MiB 评测"
            ),
            Subject::RulesOnSite { bundles } if bundles.is_empty() => say!(
                self,
                "{files} leaves the scoring rules to its site; the points' marks are added up, which makes 100",
                "{files} 没有给出计分方式（它保存在网站上）；各测试点的分数直接相加，满分正好是 100"
            ),
            Subject::RulesOnSite { bundles } => say!(
                self,
                "{files} leaves the scoring rules to its site; the worst point decides in subtasks {}, which makes 100",
                "{files} 没有给出计分方式（它保存在网站上）；子任务 {} 按捆绑测试计分，满分正好是 100",
                crate::problem::list_points(bundles)
            ),
            Subject::WithoutPoints => say!(
                self,
                "{files} gives its tests no points, so 100 marks need them all",
                "{files} 没有给测试点分值，全部通过才得 100 分"
            ),
            Subject::TestsLeftOut { reason: Some(reason) } => {
                say!(self, "left out: {files} ({})", "不计分的数据：{files}（{}）", rejection(*reason))
            }
            Subject::TestsLeftOut { reason: None } => say!(
                self,
                "left out: {files}, as samples, scratch files or the tests of something else",
                "不计分的数据（样例、临时文件或其他题目的数据）：{files}"
            ),
            Subject::NumberSkipped { number } => say!(
                self,
                "test {number} is missing from the series of {files}, but the count is right",
                "{files} 这组数据缺少编号 {number}，但测试点个数正确"
            ),
            Subject::EqualWeights { found, wanted } => say!(
                self,
                "the data has {found} points and the problem has {wanted}, so subtasks do not apply and the points weigh equally",
                "数据有 {found} 个测试点，而题目有 {wanted} 个，因此不分子任务，各测试点分值相同"
            ),
            Subject::SharedPoints { points, marks } => say!(
                self,
                "point {} is in several subtasks, and runs once; the task has {marks} marks in all",
                "测试点 {} 属于多个子任务，只运行一次；本题满分 {marks} 分",
                list_points(points)
            ),
            Subject::SettingsPassedOver => say!(
                self,
                "{files} is not read, as other settings describe the tasks",
                "已有其他配置文件，没有读取 {files}"
            ),
            Subject::PassedOver => say!(self, "passed over: {files}", "不属于任何选手，已跳过：{files}"),
            Subject::JoinedContestants { ids } => say!(
                self,
                "equal IDs in {files} hand in different tasks, so each is one contestant: {}",
                "{files} 中编号相同的选手提交了不同的题目，按同一位选手计分：{}",
                self.list(ids, 5)
            ),
            Subject::Roster(reading) => self.roster(&files, reading),
            Subject::SheetsLeftOut { sheets, hidden } => {
                let hidden = hidden.iter().map(|name| say!(self, "{name} (hidden)", "{name}（已隐藏）"));
                let sheets: Vec<String> = sheets.iter().cloned().chain(hidden).collect();
                say!(self, "{files}: sheets left out: {}", "{files}：未使用的工作表：{}", self.list(&sheets, 8))
            }
            Subject::GarbledRoster { line } => say!(
                self,
                "{files}, line {line}: some characters could not be decoded; save the roster as UTF-8",
                "{files} 第 {line} 行：有无法识别的字符；请把名单另存为 UTF-8"
            ),
            Subject::UnusedTests { reason: Some(reason) } => say!(
                self,
                "left out: {files}, which look like tests ({})",
                "{files} 看起来是测试数据，但没有计分（{}）",
                rejection(*reason)
            ),
            Subject::UnusedTests { reason: None } => say!(
                self,
                "left out: {files}, which look like tests",
                "{files} 看起来是测试数据，但没有计分"
            ),
            Subject::UnusedChecker => {
                say!(self, "{files} may be a checker, but is not used", "{files} 可能是校验器，但没有使用")
            }
            Subject::UnusedInteractor => {
                say!(self, "{files} may be an interactor, but is not used", "{files} 可能是交互器，但没有使用")
            }
            Subject::UnusedGrader => {
                say!(self, "{files} may be a grader, but is not used", "{files} 可能是交互库，但没有使用")
            }
            Subject::UnreadSettings { judge } => say!(
                self,
                "{files} is not read, so any limits, marks and checkers set there{} do not apply",
                "没有读取 {files}{}，其中设置的时空限制、分值和校验器都不生效",
                judge.as_ref().map_or(String::new(), |judge| say!(self, " for {judge}", "（{judge} 的配置）"))
            ),
            Subject::UnopenedArchive { cause } => say!(
                self,
                "{files} may hold tests, but is not opened: {}",
                "{files} 中可能有测试数据，但没有打开：{}",
                cause.as_ref().map_or(self.pick("only zips are", "只支持 zip"), |it| it.text(self.lang))
            ),
            Subject::OddTests => say!(
                self,
                "{files} earn marks, though they are not numbered as the other tests are",
                "{files} 不像其他测试点那样带编号，但也计入了得分"
            ),
            Subject::TwoReadings { first, second } => say!(
                self,
                "{files} may be a later test of {first}, or the first of {second}",
                "{files} 可能是 {first} 靠后的测试点，也可能是 {second} 的第一个测试点"
            ),
            Subject::NamedAfterFile => say!(
                self,
                "its tests have no name, so they are named after {files} beside them",
                "它的数据没有题目名，因此按旁边的 {files} 命名"
            ),
            Subject::UnusualFolders => say!(
                self,
                "sources in folders of other names are judged, though the real contest would not find them: {files}",
                "这些代码所在的文件夹不合规定，正式比赛会找不到，这里仍然评测：{files}"
            ),
            Subject::JoinedSeries => say!(
                self,
                "{files} and the like earn marks, though they are named unlike the other tests",
                "{files} 等数据的命名与其他测试点不同，但也计入了得分"
            ),
            Subject::SourcesInsideAnother => say!(
                self,
                "{files} is not judged, and may belong to a contestant whose folder lies inside another's",
                "{files} 没有评测；它可能属于另一位选手，只是文件夹被放进了别人的文件夹"
            ),
            Subject::ContestantOrGroup { is_group: true } => say!(
                self,
                "each of {files} is taken for a group of contestants, but may be one contestant with several folders",
                "把 {files} 当作由多位选手组成的分组，但它也可能是一位选手的多个文件夹"
            ),
            Subject::ContestantOrGroup { is_group: false } => say!(
                self,
                "each of {files} is taken for one contestant with sub-folders, but may be a group of contestants",
                "把 {files} 当作一位选手的文件夹，但它也可能是由多位选手组成的分组"
            ),
            Subject::LfsPointers { points } => say!(
                self,
                "the files of point {} are only Git LFS pointers, and hold no data",
                "测试点 {} 的文件只是 Git LFS 指针，没有真正的数据",
                list_points(points)
            ),
            Subject::TestsOfSeveralTasks { names } => say!(
                self,
                "{files} makes one task of tests that are named after several: {}",
                "{files} 把名称分属多道题的数据合成了一道题：{}",
                self.list(names, 8)
            ),
            Subject::EmptyAnswers => say!(self, "every answer file is empty", "所有答案文件都是空的"),
            Subject::AnswersEqualInputs => say!(self, "every answer is the same as its input", "每个答案都与它的输入相同"),
            Subject::NobodyPasses { entries } => say!(
                self,
                "nobody passes any point, though {entries} programs print the same as each other",
                "没有人通过任何测试点，但有 {entries} 份程序的输出彼此相同"
            ),
            Subject::OnlySamples => say!(
                self,
                "its only tests, such as {files}, look like samples",
                "只找到了看起来是样例的数据（如 {files}）"
            ),
            Subject::NoData { names } => say!(
                self,
                "there is no data for the sources named {}, so they earn nothing",
                "没有找到 {} 的数据，这些代码不计分",
                self.list(names, 8)
            ),
            Subject::NoSources => say!(
                self,
                "nobody has a source of its name, so its tests, such as {files}, may be another task's",
                "没有选手提交同名的代码，它的数据（如 {files}）可能属于别的题目"
            ),
            Subject::UnjudgedSources => say!(
                self,
                "{files} may hold entries, but belongs to no contestant and is not judged",
                "{files} 中可能有选手代码，但不属于任何选手，没有评测"
            ),
            Subject::RejectsAnswers { points, said } => say!(
                self,
                "the checker does not give full marks to the task's own answer on point {}{}",
                "校验器没有给测试点 {} 的答案文件满分{}",
                list_points(points),
                if  said.en.is_empty() { String::new() } else { say!(self, " ({said})", "（{said}）") }
            ),
            Subject::AcceptsEmptyOutput => say!(
                self,
                "the checker gives full marks to an empty output on every point",
                "校验器在每个测试点上都给空输出满分"
            ),
            Subject::NearReals { outputs, error } => say!(
                self,
                "{outputs} outputs are wrong only by an error in real numbers, within {error:e}",
                "有 {outputs} 份输出只因实数误差（不超过 {error:e}）被判错"
            ),
            Subject::AgreeingOutputs { point, entries } => say!(
                self,
                "nobody passes point {point}, though {entries} programs that pass most others print the same there",
                "没有人通过测试点 {point}，但有 {entries} 份通过了其他多数测试点的程序在此输出相同"
            ),
            Subject::NearTimeLimit { runs, time_ms } => say!(
                self,
                "{runs} runs just miss the time limit of {time_ms} ms, which was only assumed",
                "有 {runs} 次运行略微超过 {time_ms} ms，而这个时间限制只是假设"
            ),
            Subject::NearMemoryLimit { runs, memory_mib } => say!(
                self,
                "{runs} runs just miss the memory limit of {memory_mib} MiB, which was only assumed",
                "有 {runs} 次运行略微超过 {memory_mib} MiB，而这个内存限制只是假设"
            ),
        }
    }

    fn instead(self, instead: Instead) -> &'static str {
        match instead {
            Instead::Nothing => "",
            Instead::WorstPoint => self.pick(
                ", so a subtask gets the share of its worst point",
                "，子任务按得分比例最低的测试点计分",
            ),
            Instead::EachPoint => {
                self.pick(", so the points' marks are added up", "，各测试点的分数直接相加")
            }
            Instead::AllOrNothing => self.pick(
                ", so a partial mark on some points costs a whole subtask",
                "，某些测试点只得部分分时整个子任务不得分",
            ),
            Instead::CaseCounts => {
                self.pick(", so letter case counts in the comparison", "，比较时区分大小写")
            }
            Instead::TrimmedLines => {
                self.pick(", so blanks at line ends are forgiven", "，比较时忽略行末空格")
            }
            Instead::NoExtraTests => self.pick(
                ", so no program loses 3 marks on an extra test",
                "，不会因为 Extra Test 扣 3 分",
            ),
            Instead::UsualFlags => {
                self.pick(", so programs are built without it", "，程序按默认的选项编译")
            }
        }
    }

    /// Where many files share a folder, it is said once.
    fn in_their_folder(self, files: &[String]) -> String {
        let folder =
            files.first().and_then(|file| Some(&file[..=file.rfind('/')?])).unwrap_or_default();
        let names = files.iter().map(|file| Some(file.strip_prefix(folder)?.to_owned()));
        match names.collect::<Option<Vec<String>>>().filter(|_| !folder.is_empty()) {
            Some(names) => {
                say!(self, "{} in {folder}", "{}（在 {folder} 中）", self.list(&names, MAX_FILES))
            }
            None => self.list(files, MAX_FILES),
        }
    }

    fn remedy(self, subject: &Subject) -> String {
        let edit = |change: &str| {
            say!(
                self,
                "{change} in problem.toml, which `judge init` writes",
                "请在 problem.toml（可用 `judge init` 生成）中{change}"
            )
        };
        match subject {
            Subject::UnusedTests { reason: Some(Rejection::Zipped | Rejection::RivalAnswer) } => say!(
                self,
                "keep the right version, and move the other away",
                "请保留正确的一份，把另一份移走"
            ),
            Subject::JoinedSeries => say!(self, "if they are samples, move them into a folder `samples`", "如果它们是样例，请移到 samples 文件夹中"),
            Subject::SourcesInsideAnother => say!(
                self,
                "if so, move that folder up beside the other contestants'",
                "如果是，请把那个文件夹移出来，与其他选手并列"
            ),
            Subject::ContestantOrGroup { .. } => say!(
                self,
                "check the list of contestants, and lay any wrong ones out as NAME/TASK/TASK.cpp",
                "请核对选手名单；如有错误，请按 姓名/题目/题目.cpp 整理"
            ),
            Subject::LfsPointers { .. } => say!(
                self,
                "run `git lfs pull` in a clone of the repository",
                "请克隆仓库并运行 `git lfs pull`"
            ),
            Subject::EmptyAnswers | Subject::AnswersEqualInputs => say!(
                self,
                "make the answers again with the task's solution",
                "请用标程重新生成答案"
            ),
            Subject::NobodyPasses { .. } => say!(
                self,
                "check that the answers are this task's and up to date, and whether it needs a checker",
                "请核对答案是否属于本题、是否为最新，以及本题是否需要校验器"
            ),
            Subject::UnusedTests { .. } => say!(
                self,
                "if they count, number them on from the task's own tests and list them in its settings; otherwise move them away",
                "如果应当计分，请接着本题的测试点编号，并写入题目的配置；否则请把它们移走"
            ),
            Subject::UnusedChecker => edit(self.pick(
                "if it is one, name its source as `checker`",
                "用 `checker` 指定它的源文件（如果它确实是校验器）",
            )),
            Subject::UnusedInteractor => edit(self.pick(
                "if it is one, name its source as `interactor`",
                "用 `interactor` 指定它的源文件（如果它确实是交互器）",
            )),
            Subject::UnusedGrader => edit(self.pick(
                "if it is one, name it as `grader`",
                "用 `grader` 指定它（如果它确实是交互库）",
            )),
            Subject::UnreadSettings { .. } => edit(self.pick("set the same", "照样设置")),
            Subject::SettingNotApplied { .. } => edit(self.pick("if it bears on marks, set the nearest thing", "设置最接近的选项（如果它影响成绩）")),
            Subject::UnopenedArchive { .. } => say!(self, "unpack it, or move it away", "请先解压，或把它移走"),
            Subject::OddTests => {
                say!(self, "number them, or move them away if they are no tests", "请给它们编号；如果不是测试数据，请移走")
            }
            Subject::OnlySamples => say!(self, "give the real tests with --data", "请用 --data 指定正式数据"),
            Subject::NoData { .. } | Subject::NoSources | Subject::TwoReadings { .. } | Subject::TestsOfSeveralTasks { .. } => say!(
                self,
                "put each task's inputs and answers in a folder named as its sources are",
                "请把每道题的输入和答案放在与代码同名的文件夹中"
            ),
            Subject::UnjudgedSources => say!(
                self,
                "unpack it and give each contestant a folder beside the others', or move it away",
                "请解压，并让每位选手像其他人一样有自己的文件夹；否则请把它移走"
            ),
            Subject::RejectsAnswers { .. } => edit(self.pick(
                "unless the answer files are mere hints, mend them, or the checker's source or `protocol`",
                "核对校验器和它的 `protocol`，或修正答案文件（除非答案文件只是给校验器的提示）",
            )),
            Subject::AcceptsEmptyOutput => {
                edit(self.pick("mend the checker, or its `protocol`", "核对校验器和它的 `protocol`"))
            }
            Subject::NearReals { error, .. } => edit(&say!(
                self,
                "if the statement allows that, set compare = \"reals\" and tolerance = {error:e}",
                "设置 compare = \"reals\" 和 tolerance = {error:e}（如果题面允许这样的误差）"
            )),
            Subject::AgreeingOutputs { .. } => say!(
                self,
                "check that point's input and answer, and whether the task needs a checker",
                "请核对这个测试点的输入和答案，以及本题是否需要校验器"
            ),
            Subject::NearTimeLimit { .. } => edit(self.pick(
                "give the statement's limit with --time-ms, or as `time_ms`",
                "用 `time_ms` 写明题面的时间限制，或加上 --time-ms",
            )),
            Subject::NearMemoryLimit { .. } => edit(self.pick(
                "give the statement's limit with --memory-mib, or as `memory_mib`",
                "用 `memory_mib` 写明题面的内存限制，或加上 --memory-mib",
            )),
            _ => String::new(),
        }
    }

    fn roster(self, file: &str, reading: &RosterReading) -> String {
        let RosterReading { sheet, matched, entries, .. } = reading;
        let column = |(number, heading): &(usize, String)| match heading.as_str() {
            "" => say!(self, "column {number}", "第 {number} 列"),
            _ => say!(self, "column {number} ({heading})", "第 {number} 列（{heading}）"),
        };
        let place = match sheet.as_str() {
            "" => file.to_owned(),
            _ => say!(self, "{file}, sheet {sheet}", "{file} 的工作表 {sheet}"),
        };
        let ids = say!(
            self,
            "{place}: IDs from {} match {matched} of {entries} entries",
            "{place}：考号取自{}，{entries} 位选手中有 {matched} 位对应上",
            column(&reading.id_column)
        );
        let names = match &reading.name_column {
            Some(names) => say!(self, "names from {}", "姓名取自{}", column(names)),
            None => say!(
                self,
                "no column is known to hold names, so give --name-column",
                "不知道哪一列是姓名，请用 --name-column 指定"
            ),
        };
        let columns = reading.unused_columns.iter().map(|number| column(&(*number, String::new())));
        let lines =
            reading.unused_lines.iter().map(|line| say!(self, "line {line}", "第 {line} 行"));
        let unused: Vec<String> = columns.chain(lines).collect();
        let left_out = (!unused.is_empty())
            .then(|| say!(self, "left out: {}", "未使用：{}", self.list(&unused, 8)));
        self.clauses([ids, names].into_iter().chain(left_out))
    }
}
