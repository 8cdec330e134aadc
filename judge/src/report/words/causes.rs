//! Why one point got its verdict.

use crate::compile::CompileLimit;
use crate::judging::cause::{Difference, Ending, NumericError, OutputPlace, Slip};
use crate::judging::{Cause, Outcome};
use crate::message::Message;
use crate::sandbox::Exit;

fn mib(bytes: &u64) -> u64 {
    bytes.div_ceil(1 << 20)
}

/// The reason for a verdict, on one line. Results of old releases stored only this text.
pub fn detail(outcome: &Outcome) -> Message {
    match outcome.causes.as_slice() {
        [] => outcome.detail.clone().into(),
        causes => Message::clauses(causes.iter().map(describe_cause)),
    }
}

pub fn describe_cause(cause: &Cause) -> Message {
    match cause {
        Cause::CompileError(error) if error.is_empty() => {
            message!("it did not compile", "未能通过编译")
        }
        Cause::CompileError(error) => error.clone().into(),
        Cause::CompilerStopped(limit) => compiler_stopped(*limit),
        Cause::StaticData { bytes, limit_mib } => message!(
            "its static data alone is {} MiB, over the limit of {limit_mib} MiB",
            "仅全局和静态变量就占 {} MiB，超过了 {limit_mib} MiB 的内存限制",
            mib(bytes)
        ),
        Cause::Memory { bytes, limit_mib, is_mostly_stack } => message!(
            "it reached {} MiB, over the limit of {limit_mib} MiB{}",
            "内存用到 {} MiB，超过了 {limit_mib} MiB 的限制{}",
            mib(bytes),
            if *is_mostly_stack {
                message!(", most of it stack", "，其中大部分是栈空间")
            } else {
                Message::default()
            }
        ),
        Cause::Allocation { bytes, limit_mib } => message!(
            "it asked for {} MiB at once, over the limit of {limit_mib} MiB",
            "一次申请了 {} MiB 内存，超过了 {limit_mib} MiB 的限制",
            mib(bytes)
        ),
        Cause::Stack { bytes, limit_mib } => message!(
            "its stack grew past {} MiB, over the limit of {limit_mib} MiB",
            "栈空间用到 {} MiB 以上，超过了 {limit_mib} MiB 的内存限制",
            mib(bytes)
        ),
        Cause::RuntimeMemory { said, limit_mib } => message!(
            "{said} within the limit of {limit_mib} MiB",
            "在 {limit_mib} MiB 的限制内内存不足：{said}"
        ),
        Cause::OutputLimit { limit_kib } => message!(
            "its output is over the limit of {limit_kib} KiB",
            "输出超过了 {limit_kib} KiB 的限制"
        ),
        Cause::TooMuchWritten => {
            message!("it wrote too much, or too many files", "写入的内容或文件过多")
        }
        Cause::Time { limit_ms, was_stopped: true } => message!(
            "stopped past the limit of {limit_ms} ms",
            "超过 {limit_ms} ms 的时间限制，已被终止"
        ),
        Cause::Time { limit_ms, .. } => message!(
            "it finished past the limit of {limit_ms} ms",
            "运行结束时已超过 {limit_ms} ms 的时间限制"
        ),
        Cause::Asleep { wall_ms } => message!(
            "asleep or blocked: stopped after {wall_ms} ms on the clock",
            "程序在休眠或阻塞，{wall_ms} ms 后被终止"
        ),
        Cause::Crash { ending, last_words } if last_words.is_empty() => describe_ending(*ending),
        Cause::Crash { ending, last_words } => message!(
            "{}; standard error ends: {last_words}",
            "{}；标准错误的最后一行：{last_words}",
            describe_ending(*ending)
        ),
        Cause::BothWait => {
            message!("it and the interactor each wait for the other", "程序和交互器在互相等待")
        }
        Cause::RejectedByInteractor => {
            message!("the interactor rejected it", "交互器判为错误")
        }
        Cause::Difference(difference) => describe_difference(difference),
        Cause::MisplacedToken { token, line, found_on } => message!(
            "token {token} belongs on line {line}, but is on line {found_on}",
            "第 {token} 项应在第 {line} 行，却输出在第 {found_on} 行"
        ),
        Cause::Slip(slip) => describe_slip(*slip),
        Cause::NearReals { error } => message!(
            "it differs only in real numbers, by at most {error:.0e}, but they are compared as text",
            "只有实数略有出入（误差不超过 {error:.0e}），但本题按文本比较"
        ),
        Cause::I64d => message!(
            "%I64d works only on Windows: write %lld",
            "%I64d 只在 Windows 上有效，应写 %lld"
        ),
        Cause::NoOutput(place) => no_output(place),

        Cause::CheckerSaid(message) => message.clone().into(),
        Cause::CheckerScore { score, full } => {
            message!("the checker gave {score} of {full}", "校验器给了 {score} 分，满分 {full} 分")
        }
        Cause::CheckerFailed(how) if how.en.is_empty() => {
            message!("the checker failed, which counts as 0", "校验器出错，记 0 分")
        }
        Cause::CheckerFailed(how) => {
            message!("the checker failed, which counts as 0: {how}", "校验器出错，记 0 分：{how}")
        }
        Cause::WrongCase { used, right } => opens_in_wrong_case(used, right),
        Cause::BestOf { runs } => message!(
            "best of {runs} runs, as the first was within 10% over the limit",
            "首次运行超时不到 10%，取 {runs} 次运行中最快的一次"
        ),
        Cause::RunAlone => message!(
            "near the limit, so it was run again with nothing else running",
            "用时接近时限，已单独重测"
        ),
    }
}

pub fn opens_in_wrong_case(used: &str, right: &str) -> Message {
    message!(
        "it opens {used} for {right}: that is the wrong letter case, and would score 0 at the real contest",
        "程序把 {right} 写成了 {used}：大小写有误，正式比赛会得 0 分"
    )
}

fn compiler_stopped(limit: CompileLimit) -> Message {
    message!("the compiler was stopped at its {limit}", "编译器因{limit}，被终止")
}

fn describe_ending(ending: Ending) -> Message {
    let (exit, signal) = match ending {
        Ending::TooManyProcesses => {
            return message!("it started too many processes", "创建的进程过多");
        }
        Ending::ThreadDied => {
            return message!("a thread died of an exception", "有线程因异常而终止");
        }
        Ending::Exit(Exit::Code(code)) => {
            return message!("exit code {code}", "程序的返回值是 {code}，不是 0");
        }
        Ending::Exit(exit @ Exit::Signal(signal)) => (exit, signal),
    };
    let meaning = match signal {
        libc::SIGSEGV | libc::SIGBUS => message!("invalid memory access", "非法访问内存"),
        libc::SIGABRT => message!(
            "abort, a failed assert or an uncaught exception",
            "调用了 abort、断言失败或有未捕获的异常",
        ),
        libc::SIGFPE => {
            message!("integer division by zero or overflow", "整数除以零或除法溢出")
        }
        libc::SIGILL => message!(
            "illegal instruction, often from a missing return",
            "非法指令，常因函数缺少 return",
        ),
        _ => return message!("{exit}", "被信号终止：{exit}"),
    };
    message!("{exit} ({meaning})", "{exit}（{meaning}）")
}

fn describe_difference(
    Difference { line, token, expected, got, error, .. }: &Difference,
) -> Message {
    let place = match (line, token) {
        (Some(line), Some(token)) => {
            message!("line {line}, token {token}: ", "第 {line} 行，第 {token} 项：")
        }
        (Some(line), None) => message!("line {line}: ", "第 {line} 行："),
        _ => Message::default(),
    };
    let contrast = match (expected, got) {
        (None, None) => {
            return message!("{place}it differs from the answer", "{place}与答案不同");
        }
        (Some(expected), Some(got)) => {
            message!("expected \"{expected}\", got \"{got}\"", "应为“{expected}”，输出的是“{got}”")
        }
        (Some(expected), None) => {
            message!("expected \"{expected}\", got nothing", "应为“{expected}”，输出却已结束")
        }
        (None, Some(got)) => message!("expected nothing, got \"{got}\"", "多输出了“{got}”"),
    };
    let excess = match error {
        None => Message::default(),
        Some(NumericError { size, allowed, is_relative: true }) => message!(
            ", off by a relative {size:.1e} where {allowed:e} is allowed",
            "，相对误差 {size:.1e}，允许 {allowed:e}"
        ),
        Some(NumericError { size, allowed, is_relative: false }) => message!(
            ", off by {size:.1e} where {allowed:e} is allowed",
            "，误差 {size:.1e}，允许 {allowed:e}"
        ),
    };
    message!("{place}{contrast}{excess}", "{place}{contrast}{excess}")
}

fn describe_slip(slip: Slip) -> Message {
    match slip {
        Slip::ByteOrderMark => message!(
            "the answer is right, but a byte-order mark (BOM) comes before it",
            "答案是对的，但开头多了字节序标记（BOM）"
        ),
        Slip::FinalLineBreak => message!(
            "the answer is right, but its final line break is not",
            "答案是对的，但末尾的换行不对"
        ),
        Slip::LineEnds => message!(
            "the answer is right, but spaces or line breaks at the ends count here",
            "答案是对的，但本题不忽略行末空格和文末空行"
        ),
        Slip::LeadingSpace => message!(
            "the answer is right, but a leading space or blank line comes before it",
            "答案是对的，但开头多了空格或空行"
        ),
        Slip::Spacing => message!(
            "the answer is right, but its spaces, tabs or line breaks are not",
            "答案是对的，但空格、制表符或换行不对"
        ),
        Slip::Encoding => message!(
            "the answer is right, but one of the two is in GBK and the other in UTF-8",
            "答案是对的，但输出和答案文件的编码不同（GBK 与 UTF-8）"
        ),
        Slip::ExtraLines => message!(
            "the right answer is there among extra lines: debug output belongs on standard error",
            "输出里有正确答案，但还有多余的行：调试信息应输出到标准错误",
        ),
        Slip::ExtraText => message!(
            "the right answer is there among extra text: print nothing else",
            "输出里有正确答案，但还有多余的文字：不要输出其他内容"
        ),
    }
}

fn no_output(place: &OutputPlace) -> Message {
    let reader = |is_by_flag: &bool, flag: &str| {
        if *is_by_flag { message!("{flag}", "本题") } else { message!("this task", "本题") }
    };
    let why = match place {
        OutputPlace::Nowhere | OutputPlace::EmptyFile(_) => {
            return message!("no output", "没有输出");
        }
        OutputPlace::NotHandedIn => {
            return message!("no file was handed in for it", "没有提交这个测试点的答案文件");
        }
        OutputPlace::NotAPlainFile(file) => {
            message!("{file} is not a plain file", "{file} 不是普通文件")
        }
        OutputPlace::OnStdout { wanted, is_by_flag } => message!(
            "it wrote to standard output, but {} reads {wanted}",
            "程序写到了标准输出，但{}要求写入 {wanted}",
            reader(is_by_flag, "--io file")
        ),
        OutputPlace::InFile { file, is_by_flag } => message!(
            "it wrote to {file}, but {} reads standard output",
            "程序写到了 {file}，但{}要求使用标准输出",
            reader(is_by_flag, "--io stdio")
        ),
        OutputPlace::InOtherFile { file, wanted } => message!(
            "it opened \"{file}\" instead of {}",
            "程序写到了“{file}”，正确的位置是：{}",
            wanted.as_deref().map_or(message!("standard output", "标准输出"), Message::from)
        ),
    };
    message!("no output: {why}", "没有输出：{why}")
}

#[cfg(test)]
mod tests {
    use super::{Message, describe_cause};
    use crate::judging::compare::compare;
    use crate::problem::Mode::*;
    use crate::problem::Tolerance;

    const ABSOLUTE: Tolerance = Tolerance { absolute_only: true, ..Tolerance::of(1e-6) };
    const INTEGERS: Tolerance = Tolerance { exact_integers: true, ..Tolerance::of(1e-6) };

    #[test]
    fn each_mode_forgives_what_it_should_and_names_the_first_difference() {
        for (mode, output, answer, difference) in [
            (Exact, "1 2\n", "1 2\n", ""),
            (Exact, "1 2", "1 2\n", "its final line break is not"),
            (Exact, "1 2\r\n", "1 2\n", r#"line 1: expected "1 2", got "1 2\r""#),
            (ExactLines, "1\r\n2", "1\n2\n", ""),
            (ExactLines, "1 \n2\n", "1\n2\n", "at the ends count here"),
            (ExactLines, "1\n\n", "1\n", "line 2: expected nothing"),
            (Tokens, " 1\n\n2\t3 ", "1 2 3\n", ""),
            (Tokens, "1 2\n4", "1 2\n3", r#"line 2, token 3: expected "3", got "4""#),
            (Tokens, "1 2", "1 2 3", "got nothing"),
            (Tokens, "1 2 3", "1 2", "expected nothing"),
            (Tokens, "1.0", "1", "token 1"),
            (TokensByLine, " 1  2 \r\n3\n\n", "1 2\n3", ""),
            (TokensByLine, "1\n2 3", "1 2\n3", "token 2 belongs on line 1, but is on line 2"),
            (Reals(Tolerance::of(1e-6)), "1.0000000 YES -0.0", "1.0000000000 YES 0", ""),
            (Reals(Tolerance::of(1e-2)), "1.01 0.29", "1.00 0.28", ""),
            (Reals(Tolerance::of(1e-6)), "1000000000.5", "1e9", ""),
            (Reals(Tolerance::of(1e-6)), "0.50001", "0.5", "off by 1.0e-5 where 1e-6 is allowed"),
            (Reals(Tolerance::of(1e-6)), "yes", "YES", "expected \"YES\""),
            (Reals(Tolerance::of(1.0)), "nan", "1", "got \"nan\""),
            (Reals(Tolerance::of(1.0)), "inf", "1e308", "got \"inf\""),
            (Reals(Tolerance::of(1.0)), "1e999", "1e308", "got \"1e999\""),
            (Reals(Tolerance::of(1.0)), "1", "inf", "expected \"inf\""),
            (Reals(Tolerance::of(1.0)), "1x", "1", "got \"1x\""),
            (LemonLines, "\n1\r\n2\n\n\n", "1\n2\n", ""),
            (LemonLines, "1", "1\n", "final line break"),
            (Reals(Tolerance::of(1e-6)), "1000000008", "1000000007", ""),
            (Reals(ABSOLUTE), "1000000008", "1000000007", "off by 1.0e0 where"),
            (Reals(ABSOLUTE), "1000000007.0000005", "1000000007", ""),
            (Reals(INTEGERS), "1000000008 0.5", "1000000007 0.5", "token 1"),
            (Reals(INTEGERS), "1000000007.0 0.5000001", "1000000007 0.5", ""),
        ] {
            let found = compare(mode, output.as_bytes(), answer.as_bytes());
            assert_eq!(found.share == 1.0, difference.is_empty(), "{mode:?} {output:?}");
            let detail = Message::clauses(found.causes.iter().map(describe_cause)).en;
            assert!(detail.contains(difference), "{detail}");
        }
    }
}
