//! What each doubt tells the user to do.
//!
//! A coach may read these in the browser. So a remedy that names a command-line option also gives another way.

use crate::message::Message;
use crate::notice::{Rejection, Subject};

/// What to do about a doubt. It is empty for an assumption.
pub fn remedy(subject: &Subject) -> Message {
    let edit = |change: Message| {
        message!(
            "{change} in problem.toml, which `judge init` writes",
            "请在 problem.toml（可用 `judge init` 生成）中{change}"
        )
    };
    match subject {
        Subject::UnusedTests { reason: Some(Rejection::Zipped | Rejection::RivalAnswer) } => {
            message!(
                "keep the right version, and move the other away",
                "请保留正确的一份，把另一份移走"
            )
        }
        Subject::UnlistedTasks => {
            message!("if they count, add them to its `tasks`", "如果应当计分，请把它们加入 `tasks`")
        }
        Subject::RulesChanged { .. } => message!(
            "if that was not meant, judge again with the earlier options; contest.toml keeps them for you",
            "如果不是有意的，请按原来的选项重新评测；写在 contest.toml 中就不会忘记"
        ),
        Subject::ContestantsGone { .. } => message!(
            "check the folder of sources; for later versions from a few pupils, use --corrections",
            "请检查代码文件夹；如果评测的是部分选手的订正，请使用 --corrections"
        ),
        Subject::AppealOutdated { now, .. } => message!(
            "if the appeal still stands, write judged = {now} in its [[adjustment]]; otherwise remove it",
            "如果申诉结果仍然有效，请在对应的 [[adjustment]] 中写上 judged = {now}；否则请删去这一项"
        ),
        Subject::CompilersDiffer { .. } => message!(
            "a source may compile or run differently under each, so judge all on machines alike",
            "同一份代码的结果可能因此不同，请在配置相同的机器上评测"
        ),
        Subject::JoinedSeries => message!(
            "if they are samples, move them into a folder `samples`",
            "如果它们是样例，请移到 samples 文件夹中"
        ),
        Subject::SourcesInsideAnother => message!(
            "if so, move that folder up beside the other contestants'",
            "如果是，请把那个文件夹移出来，与其他选手并列"
        ),
        Subject::ContestantOrGroup { .. } => message!(
            "check the list of contestants, and lay any wrong ones out as NAME/TASK/TASK.cpp",
            "请核对选手名单；如有错误，请按 姓名/题目/题目.cpp 整理"
        ),
        Subject::LfsPointers { .. } => message!(
            "run `git lfs pull` in a clone of the repository",
            "请克隆仓库并运行 `git lfs pull`"
        ),
        Subject::EmptyAnswers | Subject::AnswersEqualInputs => {
            message!("make the answers again with the task's solution", "请用标程重新生成答案")
        }
        Subject::NobodyPasses { .. } => message!(
            "check that the answers are this task's and up to date, and whether it needs a checker",
            "请核对答案是否属于本题、是否为最新，以及本题是否需要校验器"
        ),
        Subject::UnusedTests { .. } => message!(
            "if they count, number them on from the task's own tests and list them in its settings; otherwise move them away",
            "如果应当计分，请接着本题的测试点编号，并写入题目的配置；否则请把它们移走"
        ),
        Subject::UnusedChecker => edit(message!(
            "if it is one, name its source as `checker`",
            "用 `checker` 指定它的源文件（如果它确实是校验器）",
        )),
        Subject::UnusedInteractor => edit(message!(
            "if it is one, name its source as `interactor`",
            "用 `interactor` 指定它的源文件（如果它确实是交互器）",
        )),
        Subject::UnusedGrader => edit(message!(
            "if it is one, name it as `grader`",
            "用 `grader` 指定它（如果它确实是交互库）",
        )),
        Subject::UnreadSettings { .. } => edit(message!("set the same", "照样设置")),
        Subject::SettingNotApplied { .. } => edit(message!(
            "if it bears on marks, set the nearest thing",
            "设置最接近的选项（如果它影响成绩）"
        )),
        Subject::TotalDiffers { .. } => {
            edit(message!("correct the subtasks' marks", "修正各子任务的分值"))
        }
        Subject::RulesUnknown { .. } => edit(message!(
            "give each all-or-nothing subtask rule = \"min\", and as its `marks` the score of one of its points,",
            "给捆绑测试的子任务设置 rule = \"min\"，并把 `marks` 设为其中一个测试点的分数"
        )),
        Subject::SettingsDisagree { judge, folder, .. } => message!(
            "to judge as {judge} does, give only the folder {folder}, as in --problem {folder}",
            "要得到与 {judge} 相同的成绩，请只提供文件夹 {folder}，如 --problem {folder}"
        ),
        Subject::UnconfirmedScale => edit(message!(
            "if it counts from 0 to 100, remove every `written_for`",
            "删去所有 `written_for`（如果它其实以 100 为满分）"
        )),
        Subject::ScoreAfterOk => message!(
            "to give N marks, say score(N) after wrong answer instead",
            "要给 N 分，请改为在 wrong answer 之后输出 score(N)"
        ),
        Subject::UnopenedArchive { .. } => {
            message!("unpack it, or move it away", "请先解压，或把它移走")
        }
        Subject::OddTests => {
            message!(
                "number them, or move them away if they are no tests",
                "请给它们编号；如果不是测试数据，请移走"
            )
        }
        Subject::OnlySamples => {
            message!(
                "add the real tests to its folder, or name them with --data",
                "请把正式数据放入这道题的文件夹，或用 --data 指定"
            )
        }
        Subject::NoData { .. }
        | Subject::NoSources
        | Subject::TwoReadings { .. }
        | Subject::TestsOfSeveralTasks { .. } => message!(
            "put each task's inputs and answers in a folder named as its sources are",
            "请把每道题的输入和答案放在与代码同名的文件夹中"
        ),
        Subject::UnjudgedSources => message!(
            "unpack it and give each contestant a folder beside the others', or move it away",
            "请解压，并让每位选手像其他人一样有自己的文件夹；否则请把它移走"
        ),
        Subject::RejectsAnswers { .. } => edit(message!(
            "unless the answer files are mere hints, correct them, or the checker's source or `protocol`",
            "核对校验器和它的 `protocol`，或修正答案文件（除非答案文件只是给校验器的提示）",
        )),
        Subject::AcceptsEmptyOutput => {
            edit(message!("correct the checker, or its `protocol`", "核对校验器和它的 `protocol`"))
        }
        Subject::NearReals { error, .. } => edit(message!(
            "if the statement allows that, set compare = \"reals\" and tolerance = {error:e}",
            "设置 compare = \"reals\" 和 tolerance = {error:e}（如果题面允许这样的误差）"
        )),
        Subject::AgreeingOutputs { .. } => message!(
            "check that point's input and answer, and whether the task needs a checker",
            "请核对这个测试点的输入和答案，以及本题是否需要校验器"
        ),
        Subject::NearTimeLimit { .. } => edit(message!(
            "give the statement's limit with --time-ms, or as `time_ms`",
            "用 `time_ms` 写明题面的时间限制，或加上 --time-ms",
        )),
        Subject::NearMemoryLimit { .. } => edit(message!(
            "give the statement's limit with --memory-mib, or as `memory_mib`",
            "用 `memory_mib` 写明题面的内存限制，或加上 --memory-mib",
        )),
        _ => Message::default(),
    }
}
