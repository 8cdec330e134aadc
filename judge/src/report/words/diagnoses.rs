//! What each experiment on a program showed, in words.

use super::causes::describe_cause;
use crate::explain::{Blocker, Diagnosis, Fault, Operands, Uncertainty};
use crate::judging::Cause;
use crate::judging::cause::OutputPlace;
use crate::message::Message;
use crate::text::shell_word;

pub fn describe_diagnosis(diagnosis: &Diagnosis) -> Message {
    let modes = message!(
        "the modes are \"r\" to read and \"w\" to write",
        "读文件用 \"r\"，写文件用 \"w\""
    );
    match diagnosis {
        Diagnosis::Observed(Cause::CompileError(error)) if !error.is_empty() => {
            let said = error.split_once("error: ").map_or(error.as_str(), |(_, said)| said);
            message!("compile error: {said}", "编译错误：{said}")
        }
        Diagnosis::Observed(Cause::NoOutput(OutputPlace::EmptyFile(file))) => message!(
            "no output: it opened {file}, but wrote nothing to it",
            "没有输出：程序打开了 {file}，但什么也没有写"
        ),
        Diagnosis::Observed(cause) => describe_cause(cause),

        Diagnosis::WindowsPath { header } => message!(
            "only Windows takes the \\ in <{header}>; write /",
            "<{header}> 里的 \\ 只有 Windows 认，应写成 /"
        ),
        Diagnosis::WindowsHeader { header } => message!(
            "the header <{header}> exists only on Windows",
            "头文件 <{header}> 只在 Windows 上才有"
        ),
        Diagnosis::HeaderCase { header } => message!(
            "there is no <{header}>: only Windows ignores the letter case of a header",
            "找不到 <{header}>：只有 Windows 才不区分头文件名的大小写"
        ),
        Diagnosis::MissingHeader { header } => message!(
            "the judge has no header {header}: it is misspelt, or one of your own, and only the source is handed in",
            "评测时没有头文件 {header}：可能是拼写有误，也可能是自己的头文件，而提交的只有源文件"
        ),
        Diagnosis::NameClash { name, compiles_renamed } => message!(
            "the name `{name}` clashes with one in the library; {}",
            "名字 `{name}` 与标准库里的重名，{}",
            if *compiles_renamed {
                message!("it compiles once that is renamed", "改名后即可通过编译")
            } else {
                message!("rename it", "请改名")
            }
        ),
        Diagnosis::Standard { working, usual } => message!(
            "it compiles as {working}, but is judged as {usual}",
            "按 {working} 能通过编译，但评测用的是 {usual}"
        ),

        Diagnosis::InputOpenedForWriting { file } => message!(
            "it opened {file} for writing, which empties it; {modes}",
            "以写方式打开了 {file}，输入被清空了；{modes}"
        ),
        Diagnosis::OutputOpenedForReading { file } => {
            message!("it opened {file} for reading; {modes}", "以读方式打开了 {file}；{modes}")
        }
        Diagnosis::WrongInput { tried, right: Some(right) } => message!(
            "it tried to read \"{tried}\", but the input file is {right}",
            "程序读的是“{tried}”，但输入文件是 {right}"
        ),
        Diagnosis::WrongInput { tried, .. } => message!(
            "it tried to read \"{tried}\", but the input is on standard input",
            "程序读的是“{tried}”，但本题应从标准输入读入"
        ),
        Diagnosis::WrongOutput { opened, right: Some(right) } => message!(
            "it opened \"{opened}\" for writing instead of {right}",
            "程序写的是“{opened}”，但输出文件是 {right}"
        ),
        Diagnosis::WrongOutput { opened, .. } => message!(
            "it opened \"{opened}\" for writing, but the output belongs on standard output",
            "程序写的是“{opened}”，但本题应使用标准输出"
        ),
        Diagnosis::NeverOpensInput { file } => message!(
            "it never opened {file}, and read an empty standard input instead; is freopen missing?",
            "程序没有打开 {file}，读的是空的标准输入：是不是漏了 freopen？"
        ),
        Diagnosis::ReadsBeforeOpening { file } => message!(
            "it reads standard input before its freopen of {file}; put the freopen first",
            "程序在 freopen 打开 {file} 之前就读了标准输入；请把 freopen 放在所有读入之前"
        ),
        Diagnosis::NeverOpensOutput { file } => message!(
            "it never opens {file}: is freopen missing?",
            "程序没有打开 {file}：是不是漏了 freopen？"
        ),
        Diagnosis::WroteAfterClosing => message!(
            "it wrote to standard output after closing it, so that output was lost: an unsynchronised cout is flushed after fclose(stdout); remove the fclose",
            "标准输出关闭之后才写出内容，输出因此丢失：关闭同步的 cout 在 fclose(stdout) 之后才刷新，请删去 fclose"
        ),
        Diagnosis::DidNothing => message!(
            "no output: it ended without reading or writing anything",
            "没有输出：程序既没有读入也没有输出就结束了"
        ),

        Diagnosis::Fault { fault, evidence, doubt } => fault_with_evidence(fault, evidence, *doubt),
        Diagnosis::Warning(warning) => {
            message!("the compiler warns: {warning}", "编译器警告：{warning}")
        }
        Diagnosis::Unstable => message!(
            "it gives different outputs on the same input: look for an uninitialised variable, an index out of bounds, or a seed from the clock",
            "同样的输入，每次的输出却不同：请检查未初始化的变量、数组越界，或用时间作种子的随机数"
        ),
        Diagnosis::PassesUnoptimised => message!(
            "it passes without optimisation, which points to undefined behaviour",
            "不开优化就能通过，说明很可能有未定义行为"
        ),

        Diagnosis::PassesWidened => message!(
            "a value does not fit an int: it passes once every int is a long long",
            "有数值超出了 int 的范围：把 int 都改成 long long 就能通过"
        ),
        Diagnosis::WrongConversion { is_long: true } => {
            message!("a long long is printed or read with %d", "用 %d 输出或读入了 long long")
        }
        Diagnosis::WrongConversion { is_long: false } => {
            message!("an int is printed or read with %lld", "用 %lld 输出或读入了 int")
        }
        Diagnosis::Uninitialised => message!(
            "an uninitialised variable is read: it passes once local variables start as zero",
            "使用了未初始化的变量：把局部变量都初始化为 0 就能通过"
        ),
        Diagnosis::WrongAnswers => message!(
            "wrong answers that no experiment explains, so look at the method",
            "答案错误，各项实验都没能解释，请检查算法本身"
        ),

        Diagnosis::Needs { cpu_ms, limit_ms } => message!(
            "it needs {cpu_ms} ms, {:.1} times the limit of {limit_ms} ms",
            "运行完需要 {cpu_ms} ms，是时间限制 {limit_ms} ms 的 {:.1} 倍",
            *cpu_ms as f64 / *limit_ms as f64
        ),
        Diagnosis::StillRunning { times, limit_ms } => message!(
            "it is still running at {times} times the limit of {limit_ms} ms",
            "运行到时间限制 {limit_ms} ms 的 {times} 倍仍未结束"
        ),
        Diagnosis::CrashesLater { cpu_ms } => message!(
            "given more time, it crashes after {cpu_ms} ms",
            "放宽时限后，程序在 {cpu_ms} ms 时崩溃"
        ),
        Diagnosis::OutgrowsLater { cpu_ms } => message!(
            "given more time, it uses too much memory or output after {cpu_ms} ms",
            "放宽时限后，程序在 {cpu_ms} ms 时内存或输出超限"
        ),
        Diagnosis::MostlyAsleep { wall_ms } => message!(
            "it ends after {wall_ms} ms on the clock, most of them asleep",
            "程序过了 {wall_ms} ms 才结束，大部分时间在休眠"
        ),
        Diagnosis::Blocked { cpu_ms, wall_ms } => message!(
            "it is asleep or blocked: it used {cpu_ms} ms of {wall_ms} on the clock",
            "程序在休眠或阻塞：{wall_ms} ms 里只运行了 {cpu_ms} ms"
        ),
        Diagnosis::WaitsForInput => message!(
            "it is waiting for input: it reads past the end, and stops once more numbers follow",
            "程序在等待输入：输入结束后仍在读，补上更多的数就能结束"
        ),

        Diagnosis::Example { file: Some(file), .. } => message!(
            "the smallest input that it answers wrongly is {file}, which is too large to work by hand",
            "答案错误的测试点中最小的是 {file}，规模太大，不便手算"
        ),
        Diagnosis::TryHack => message!(
            "to find a small one, write a brute force and a generator, and run `datagen hack SOURCE --against brute.cpp --generator gen.cpp`",
            "想找到小数据，可以写一个暴力和一个数据生成器，运行 `datagen hack 源文件 --against brute.cpp --generator gen.cpp` 对拍"
        ),
        Diagnosis::Example { .. } => {
            message!("the smallest input that it answers wrongly", "答案错误的测试点中最小的一个")
        }
        Diagnosis::MissingFlush { passes } => message!(
            "a flush is missing: with its output unbuffered, {}; flush after each line, as with fflush(stdout) or endl",
            "没有刷新输出缓冲区：去掉缓冲后，{}；每输出一行都应刷新，如 fflush(stdout) 或 endl",
            if *passes {
                message!("it passes", "就能通过")
            } else {
                message!("the interaction goes on", "交互就能继续")
            }
        ),
        Diagnosis::PerhapsNoFlush => message!(
            "it and the interactor each wait for the other; is a flush missing?",
            "程序和交互器在互相等待：是不是没有刷新输出缓冲区？"
        ),
        Diagnosis::NoFlushMissing(blocker) => message!(
            "both sides wait, and flushing does not help: {}",
            "双方在互相等待，刷新缓冲区也没有用：{}",
            describe_blocker(*blocker)
        ),
        Diagnosis::SmallTimeout { .. } => message!(
            "it times out on this tiny input, which suggests an endless loop",
            "在这么小的输入上也会超时，很可能有死循环"
        ),
        Diagnosis::Hack { .. } => describe_hack(diagnosis, "SOURCE"),
        Diagnosis::LastLines { .. } => {
            message!("the last lines that each side said", "双方最后输出的几行")
        }
        Diagnosis::Advice(advice) => advice.clone(),
        Diagnosis::NothingFound => {
            message!("no experiment found a cause", "没有找到失分的原因")
        }
        Diagnosis::OutOfTime { seconds } => message!(
            "the search was cut short at its {seconds} s; a longer --explain-seconds goes further",
            "{seconds} 秒内未能分析完；加大 --explain-seconds 可以继续分析"
        ),
        Diagnosis::CutShort(error) => {
            message!("the search was cut short: {error}", "分析中断：{error}")
        }
        Diagnosis::StoredNote(text) | Diagnosis::Stored { text, .. } => text.clone().into(),
    }
}

fn describe_blocker(blocker: Blocker) -> Message {
    match blocker {
        Blocker::NoLineEnd => message!(
            "the last query has no line end, so the interactor waits for the rest of it",
            "最后一次询问没有换行，交互器还在等它的后半部分"
        ),
        Blocker::WholeBuffer => message!(
            "fread waits until its whole buffer is full",
            "fread 要等整个缓冲区填满才会返回"
        ),
        Blocker::BlankInFormat => message!(
            "a blank or \\n at the end of scanf's format waits for the next word",
            "scanf 格式串末尾的空格或 \\n 会一直等到下一项输入"
        ),
        Blocker::Unknown => message!(
            "one side reads more than the other sends, both write without reading, or the interactor keeps its own output in a buffer",
            "可能是一方想读的比另一方发出的多、双方都只写不读，或者交互器自己的输出还留在缓冲区里"
        ),
    }
}

/// The command of a [`Diagnosis::Hack`], for the source called `file`.
pub fn describe_hack(diagnosis: &Diagnosis, file: &str) -> Message {
    let Diagnosis::Hack { problem, has_solution, has_inputs } = diagnosis else {
        return describe_diagnosis(diagnosis);
    };
    let mut command = format!("datagen hack {}", shell_word(file.as_ref()));
    let mut steps = Vec::new();
    if let Some(folder) = problem {
        command += &format!(" --problem {folder}");
    }
    if !has_solution {
        command += " --against brute.cpp";
        steps.push(message!("write a brute force, ", "先写一个暴力，"));
    }
    if !has_inputs {
        command += " --format 'n: 1..1000; a[n]: 1..1e9'";
        steps.push(message!(
            "put the statement's input after --format, ",
            "把 --format 后面改成题目的输入格式，"
        ));
    }
    let steps = Message::joined(&steps, "", "");
    message!(
        "to find a small one, {steps}run `{command}`",
        "想找到小数据，可以{steps}运行 `{command}` 对拍"
    )
}

fn fault_with_evidence(fault: &Fault, evidence: &str, doubt: Option<Uncertainty>) -> Message {
    let name = describe_fault(fault);
    let told = if evidence.is_empty() {
        name
    } else {
        message!("{name}: {}", "{name}：{}", describe_evidence(evidence))
    };
    match doubt {
        None => told,
        Some(Uncertainty::Unproven) => {
            message!("{told}; this may be harmless", "{told}；这不一定是失分的原因")
        }
        Some(Uncertainty::AlsoWhenPassing) => message!(
            "{told}; this may be harmless, as points that pass have it too",
            "{told}；通过的测试点上也有，可能无害"
        ),
    }
}

/// In English these are the sanitizer's own words, which a pupil can search for.
fn describe_evidence(evidence: &str) -> Message {
    match Operands::of(evidence) {
        Some(Operands::Overflow { expression, type_name }) => {
            message!("{evidence}", "{expression} 超出了 {type_name} 的范围")
        }
        Some(Operands::Index { index, type_name }) => {
            message!("{evidence}", "下标 {index} 超出了 {type_name} 的范围")
        }
        Some(Operands::Shift { places, type_name }) => {
            message!("{evidence}", "{type_name} 不能移 {places} 位")
        }
        None => evidence.into(),
    }
}

pub fn describe_fault(fault: &Fault) -> Message {
    match fault {
        Fault::OutOfBounds => message!("an index is out of bounds", "数组越界"),
        Fault::ContainerIndex(container) => {
            message!("a bad {container} access: the index is out of bounds", "{container} 下标越界")
        }
        Fault::EmptyContainer(container) => {
            message!("a bad {container} access: it is empty", "访问了空的 {container}")
        }
        Fault::NullPointer => message!("a null pointer is used", "使用了空指针"),
        Fault::UseAfterFree => message!(
            "memory is used after it was freed or went out of scope",
            "使用了已释放或已离开作用域的内存"
        ),
        Fault::DoubleFree => message!("memory is freed twice", "重复释放内存"),
        Fault::InvalidAccess => message!("an invalid memory access", "非法访问内存"),
        Fault::LooseComparator => message!(
            "sort's comparator is true for equal elements: write < or >, never <= or >=",
            "sort 的比较函数对相等的元素返回了 true：应写 < 或 >，不能写 <= 或 >="
        ),
        Fault::MissingReturn => message!(
            "a missing return: this function ends without returning a value",
            "缺少 return：这个函数没有返回值就结束了"
        ),
        Fault::StackExhaustion => message!(
            "stack exhaustion: the recursion is too deep, or a local array too large",
            "栈溢出：递归太深，或局部数组太大"
        ),
        Fault::DivisionByZero => message!("division by zero", "除以零"),
        Fault::SignedOverflow => message!("signed overflow", "有符号整数溢出"),
        Fault::Shift => message!(
            "a shift that is too far, or of a negative number",
            "移位的位数过大，或对负数移位"
        ),
        Fault::Exception => message!("an uncaught exception", "有未捕获的异常"),
        Fault::OwnAssertion => message!("its own assertion failed", "程序自己的断言失败"),
        Fault::Undefined => message!("undefined behaviour", "未定义行为"),
    }
}

/// The name under which JSON groups a diagnosis.
pub fn kind(diagnosis: &Diagnosis) -> &str {
    use Diagnosis::*;
    match diagnosis {
        Observed(Cause::CompileError(_) | Cause::CompilerStopped(_)) | MissingHeader { .. } => {
            "compile-error"
        }
        Observed(Cause::I64d) | WindowsPath { .. } | WindowsHeader { .. } | HeaderCase { .. } => {
            "windows-only"
        }
        Observed(_) | DidNothing | WrongAnswers | PerhapsNoFlush => "observed",
        NoFlushMissing(_) => "blocked",
        NameClash { .. } => "name-clash",
        Standard { .. } => "standard",
        InputOpenedForWriting { .. }
        | OutputOpenedForReading { .. }
        | WrongInput { .. }
        | WrongOutput { .. }
        | NeverOpensInput { .. }
        | ReadsBeforeOpening { .. }
        | NeverOpensOutput { .. }
        | WroteAfterClosing
        | StoredNote(_) => "files",
        Fault { .. } | Warning(_) | PassesWidened | WrongConversion { .. } | Uninitialised => {
            "fault"
        }
        Unstable => "unstable",
        PassesUnoptimised => "optimisation",
        Needs { .. }
        | StillRunning { .. }
        | CrashesLater { .. }
        | OutgrowsLater { .. }
        | MostlyAsleep { .. }
        | Blocked { .. } => "time",
        WaitsForInput => "waits-for-input",
        Example { .. } | SmallTimeout { .. } => "example",
        MissingFlush { .. } => "flush",
        LastLines { .. } => "transcript",
        Advice(_) | Hack { .. } | TryHack => "advice",
        NothingFound | OutOfTime { .. } | CutShort(_) => "inconclusive",
        Stored { kind, .. } => kind,
    }
}
