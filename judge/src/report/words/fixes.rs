//! What a pupil should change, for each cause of lost marks whose own text does not say so.

use crate::explain::{Blocker, Diagnosis, Fault};
use crate::judging::Cause;
use crate::judging::cause::OutputPlace;
use crate::message::Message;

pub fn fix_for(diagnosis: &Diagnosis) -> Option<Message> {
    Some(match diagnosis {
        Diagnosis::Fault { fault, doubt: None, .. } => return fix_for_fault(fault),
        Diagnosis::Observed(cause) => return fix_for_cause(cause),
        Diagnosis::PassesWidened => message!("use `long long`", "请改用 `long long`"),
        Diagnosis::WrongConversion { is_long: true } => message!("write `%lld`", "请改成 `%lld`"),
        Diagnosis::WrongConversion { is_long: false } => {
            message!(
                "write `%d`, or make the variable a `long long`",
                "请改成 `%d`，或把变量改为 `long long`"
            )
        }
        Diagnosis::Uninitialised => message!(
            "give each local variable a first value, as in `int sum = 0, count[64] = {{}};`",
            "请给每个局部变量赋初值，如 `int sum = 0, count[64] = {{}};`"
        ),
        Diagnosis::PassesUnoptimised => message!(
            "look for a missing `return`, a variable that is never set, or an index out of bounds",
            "请检查是否漏了 `return`、变量没有赋初值，或数组越界"
        ),
        Diagnosis::WindowsHeader { .. } => {
            message!("remove it, and whatever uses it", "请删去它，以及用到它的代码")
        }
        Diagnosis::HeaderCase { .. } => {
            message!("write its name in lower case", "请把头文件名写成小写")
        }
        Diagnosis::MissingHeader { .. } => {
            message!(
                "correct the name, or paste your header into the source",
                "请改正名字，或把头文件的内容粘贴到源文件中"
            )
        }
        Diagnosis::NameClash { compiles_renamed: true, .. } => {
            message!("give it another name", "请换一个名字")
        }
        Diagnosis::Standard { usual, .. } => {
            message!(
                "compile with -std={usual} yourself, and replace what it refuses",
                "请自己加上 -std={usual} 编译，改掉报错的写法"
            )
        }
        Diagnosis::WrongInput { right: Some(file), .. } | Diagnosis::NeverOpensInput { file } => {
            message!(
                "write `freopen(\"{file}\", \"r\", stdin);`",
                "请写 `freopen(\"{file}\", \"r\", stdin);`"
            )
        }
        Diagnosis::WrongOutput { right: Some(file), .. } | Diagnosis::NeverOpensOutput { file } => {
            message!(
                "write `freopen(\"{file}\", \"w\", stdout);`",
                "请写 `freopen(\"{file}\", \"w\", stdout);`"
            )
        }
        Diagnosis::WrongInput { .. } | Diagnosis::WrongOutput { .. } => {
            message!("remove the `freopen`", "请删去 `freopen`")
        }
        Diagnosis::DidNothing => {
            message!(
                "check that `main` calls your code, and that this is the right file",
                "请检查 `main` 是否调用了你的代码，以及是否交对了文件"
            )
        }
        Diagnosis::Needs { cpu_ms, limit_ms } if *cpu_ms <= 2 * limit_ms => message!(
            "faster input and output, or less work in the innermost loop, may be enough",
            "加快读入输出，或减少最内层循环的工作量，也许就够了"
        ),
        Diagnosis::Needs { .. } | Diagnosis::StillRunning { .. } => {
            message!(
                "look for an endless loop, or find a faster method",
                "请检查是否有死循环，或者换用更快的算法"
            )
        }
        Diagnosis::CrashesLater { .. } | Diagnosis::OutgrowsLater { .. } => {
            message!(
                "look for a loop or a recursion that never ends",
                "请检查是否有停不下来的循环或递归"
            )
        }
        Diagnosis::MostlyAsleep { .. } | Diagnosis::Blocked { .. } => {
            message!("remove any `sleep` or `pause`", "请删去 `sleep` 或 `pause`")
        }
        Diagnosis::WaitsForInput => {
            message!(
                "read only what the input has, and stop at `EOF`",
                "请只读入题目给出的内容，遇到 `EOF` 就停下"
            )
        }
        Diagnosis::NoFlushMissing(blocker) => fix_for_blocker(*blocker),
        _ => return None,
    })
}

fn fix_for_blocker(blocker: Blocker) -> Message {
    match blocker {
        Blocker::NoLineEnd => {
            message!("end each query with a line break", "请在每次询问的末尾输出换行")
        }
        Blocker::WholeBuffer => {
            message!("read with `scanf` or `cin`", "请改用 `scanf` 或 `cin` 读入")
        }
        Blocker::BlankInFormat => message!(
            "write `\"%d\"`, with nothing after it",
            "请写成 `\"%d\"`，后面不要加空格或换行"
        ),
        Blocker::Unknown => message!(
            "compare the last lines below with the statement, and read each reply before the next query",
            "请对照题目检查下面最后几行的内容，并且读完每个回答再发下一次询问"
        ),
    }
}

fn fix_for_cause(cause: &Cause) -> Option<Message> {
    Some(match cause {
        Cause::StaticData { .. } => {
            message!("make the global arrays smaller", "请把全局数组开小一些")
        }
        Cause::Memory { .. } => {
            message!(
                "use smaller arrays, or keep less at a time",
                "请把数组开小一些，或者少存一些数据"
            )
        }
        Cause::Stack { .. } => return fix_for_fault(&Fault::StackExhaustion),
        Cause::Slip(_) => message!(
            "print just what the statement asks for, as the sample does",
            "请只输出题目要求的内容，格式与样例一致"
        ),
        Cause::NoOutput(OutputPlace::EmptyFile(_)) => {
            message!("check that every case reaches a print", "请检查每种情况是否都有输出")
        }
        _ => return None,
    })
}

fn fix_for_fault(fault: &Fault) -> Option<Message> {
    Some(match fault {
        Fault::OutOfBounds | Fault::InvalidAccess => {
            message!(
                "make the array large enough for the statement's bounds, or correct the index",
                "请按数据范围把数组开够，或改正下标"
            )
        }
        Fault::ContainerIndex(_) => {
            message!(
                "resize it first, or keep the index below `size()`",
                "请先 `resize`，或保证下标小于 `size()`"
            )
        }
        Fault::EmptyContainer(_) => message!("test `empty()` first", "请先用 `empty()` 判断"),
        Fault::NullPointer => {
            message!("test the pointer before you use it", "请先判断指针是否为空")
        }
        Fault::UseAfterFree => message!(
            "keep no pointer or reference to a local variable, or into a container that changes",
            "不要保留指向局部变量的指针或引用，也不要在容器改动后继续使用原来的引用"
        ),
        Fault::DoubleFree => message!("free it only once", "请只释放一次"),
        Fault::MissingReturn => message!(
            "add a `return`, or make the function `void`",
            "请补上 `return`，或把函数改为 `void`"
        ),
        Fault::StackExhaustion => {
            message!(
                "check that the recursion ends, and make large arrays global",
                "请检查递归能否结束，并把大数组改为全局变量"
            )
        }
        Fault::DivisionByZero => {
            message!("treat a divisor of 0 apart", "请单独处理除数为 0 的情况")
        }
        Fault::SignedOverflow => {
            message!("use `long long`, as in `1LL * a * b`", "请改用 `long long`，如 `1LL * a * b`")
        }
        Fault::Shift => message!(
            "write `1LL << k`, with k from 0 to 62",
            "请写成 `1LL << k`，且 k 在 0 到 62 之间"
        ),
        Fault::Exception => message!(
            "check the size or the index that this line passes on",
            "请检查这一行传入的大小或下标"
        ),
        Fault::OwnAssertion => message!(
            "find out why it does not hold on this point",
            "请查明它在这个测试点上为什么不成立"
        ),
        Fault::Undefined => message!("rewrite this line", "请改写这一行"),
        Fault::LooseComparator => return None,
    })
}
