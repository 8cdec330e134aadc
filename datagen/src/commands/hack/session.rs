//! The options, and what a search does and says whatever its target.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;
use route_judge::console::{Finish, Jobs, number_in, progress, show, tell, worded};
use route_judge::message::Message;
use route_judge::toolkit::shell_word;
use route_judge::{JudgeOptions, printable, write_whole};
use sha2::{Digest, Sha256};

use crate::commands::shown;
use crate::hack::{Finding, Origin, Search, Shrinkable, Shrunk, Target};

const EXAMPLES: &str = "\
Examples:
  datagen hack mine.cpp --against brute.cpp --generator gen.cpp
  datagen hack mine.cpp --against brute.py --generator 'gen.py {seed} {1..1000}' --validator valid.cpp
  datagen hack route.cpp --out counter.in --seconds 120 --seed 2
  datagen hack route.cpp --from data/route12.in

Exit status: 1 if a counterexample was found, 0 if none was, 2 if a helper failed.";

/// Find a legal input that a submission fails, and shrink it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Hack {
    /// The source file, script or executable
    pub(super) submission: PathBuf,
    /// A program that is right, however slow [default: the problem's solution]
    #[arg(long, value_name = "FILE")]
    pub(super) against: Option<PathBuf>,
    /// A program that prints an input, with any arguments; {seed} and sizes such as {1..1000} are
    /// filled in [default: the problem's `stress`]
    #[arg(long, value_name = "COMMAND")]
    pub(super) generator: Option<String>,
    /// A program that exits with 0 for a legal input, so that the text can be shrunk too
    /// [default: the problem's]
    #[arg(long, value_name = "FILE")]
    pub(super) validator: Option<PathBuf>,
    /// Save the input here, and not among the temporary files
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Shrink this input instead of searching
    #[arg(long, value_name = "FILE")]
    pub(super) from: Option<PathBuf>,
    #[command(flatten)]
    pub(super) jobs: Jobs,
    /// The same seed tries the same inputs in the same order
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub(super) seed: u64,
    /// How long to search; with shrinking, it takes at most twice as long
    #[arg(long, value_name = "N", default_value_t = 25, value_parser = number_in::<u32>(1..=u32::MAX.into()))]
    seconds: u32,
    #[command(flatten)]
    pub(super) options: JudgeOptions,
}

impl Hack {
    pub(super) fn ensure_out_is_no_program<'a>(
        &'a self,
        helpers: impl IntoIterator<Item = &'a Path>,
    ) -> Result<()> {
        let Some(out) = self.out.as_ref().and_then(|out| out.canonicalize().ok()) else {
            return Ok(());
        };
        for program in helpers.into_iter().chain([self.submission.as_path()]) {
            require!(
                program.canonicalize().ok().as_ref() != Some(&out),
                "--out would overwrite the program {}",
                "--out 会覆盖程序 {}",
                shown(program)
            );
        }
        Ok(())
    }

    pub(super) fn search<T: Shrinkable>(
        &self,
        target: &T,
        run: impl FnOnce(&mut Search<'_, T>) -> Result<Option<Finding<T>>>,
    ) -> Result<Option<Finding<T>>> {
        let bar = progress(
            worded(&message!("searching, in seconds", "正在对拍（秒）")),
            2 * self.seconds as usize,
        );
        let report = |state: Message| {
            bar.set_position(bar.elapsed().as_secs());
            bar.set_message(worded(&state).to_owned());
        };
        run(&mut Search::new(target, Duration::from_secs(self.seconds.into()), &report))
    }

    /// `reach` says how many inputs were tried.
    pub(super) fn found_nothing(&self, reach: &Message) -> Result<Finish> {
        show(&match &self.from {
            Some(path) => message!(
                "no counterexample: it passes {}",
                "没有找到反例：它通过了 {}",
                shown(path)
            ),
            None => message!(
                "no counterexample among {reach}, which is no proof that it is right",
                "没有找到反例（试了 {reach}），但这并不能证明程序正确"
            ),
        })?;
        Ok(Finish::Clean)
    }

    /// `size` words the size that it had at first, and `report` shows the input and the outputs.
    pub(super) fn present<T: Target>(
        &self,
        finding: &Finding<T>,
        size: &Message,
        input: &[u8],
        report: &Message,
    ) -> Result<Finish> {
        let failed = match finding.origin {
            Origin::Trap(name) => message!("the known input {name}", "已知的易错数据 {name}"),
            Origin::Point(id) => message!("point {id}", "测试点 {id}"),
            Origin::Generated(count) => message!("input {count}", "第 {count} 组数据"),
            Origin::Given => message!("the given input", "给定的输入"),
        };
        tell(&message!("{failed} failed, with {size}", "未通过{failed}（{size}）"));
        show(report)?;
        let saved = self.out.clone().unwrap_or_else(|| temporary_name(input));
        write_whole(&saved, input)?;
        show(&message!("\nto repeat it:\n{}", "\n重现的命令：\n{}", repeating_command(&saved)))?;
        let remark = match finding.ending {
            Shrunk::Fully => None,
            Shrunk::StillLarge => Some(message!(
                "no small input was found that it fails",
                "没有找到能让它出错的小数据"
            )),
            Shrunk::TooSlow => Some(message!(
                "a timeout on a large input is not shrunk, unless you pass it to --from",
                "大数据上的超时不会被缩小，除非用 --from 指定这组数据"
            )),
            Shrunk::OutOfTime => Some(message!(
                "time ran out while shrinking; more --seconds may make it smaller",
                "缩小数据时用完了时间；加大 --seconds 也许能得到更小的数据"
            )),
        };
        remark.iter().for_each(tell);
        tell(&message!("saved the input as {}", "输入已保存为 {}", shown(&saved)));
        Ok(Finish::FellShort)
    }
}

/// The same for the same input, so that a seed repeats all that is printed.
fn temporary_name(input: &[u8]) -> PathBuf {
    let hash = Sha256::new()
        .chain_update(rustix::process::getuid().as_raw().to_le_bytes())
        .chain_update(input)
        .finalize();
    let name: String = hash[..5].iter().map(|byte| format!("{byte:02x}")).collect();
    std::env::temp_dir().join(format!("hack-{name}.in"))
}

/// This very command, on the saved input: a generator may never make that again.
fn repeating_command(saved: &Path) -> String {
    const OF_THE_SEARCH: [&str; 5] = ["--generator", "--out", "--from", "--seed", "--seconds"];
    let (mut given, mut words) = (std::env::args_os(), Vec::new());
    while let Some(word) = given.next() {
        match word
            .to_str()
            .map(|it| it.split_once('=').map_or((it, true), |(name, _)| (name, false)))
        {
            Some((name, has_next)) if OF_THE_SEARCH.contains(&name) => {
                _ = has_next.then(|| given.next())
            }
            _ => words.push(shell_word(word.as_ref())),
        }
    }
    let end = words.iter().position(|word| word == "--").unwrap_or(words.len());
    words.insert(end, format!("--from {}", shell_word(saved)));
    printable(&words.join(" "))
}
