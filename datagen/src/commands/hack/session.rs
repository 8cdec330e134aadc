//! The options of `hack`, and the parts that are the same for every problem: the progress bar,
//! saving the counterexample, and telling the user how the search ended.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;
use route_judge::console::{Finish, Jobs, number_in, progress, show, tell, worded};
use route_judge::message::Message;
use route_judge::toolkit::{Comparing, shell_word};
use route_judge::{JudgeOptions, printable, write_whole};
use sha2::{Digest, Sha256};

use crate::commands::shown;
use crate::hack::{Finding, Origin, Search, Shrinkable, Shrunk};

const EXAMPLES: &str = "\
Examples:
  datagen hack mine.cpp --against brute.cpp --format 'n: 1..1000; a[n]: 1..1e9'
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
    /// The input, described as in the statement; inputs are made and shrunk by it [default: the
    /// problem's `input_format`]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(super) format: Option<String>,
    /// A program that prints an input, with any arguments; {seed} and sizes such as {1..1000} are
    /// filled in [default: the problem's `stress`]
    #[arg(long, value_name = "COMMAND")]
    pub(super) generator: Option<String>,
    /// A program that exits with 0 for a legal input, so that the text can be shrunk too
    /// [default: the problem's]
    #[arg(long, value_name = "FILE")]
    pub(super) validator: Option<PathBuf>,
    #[command(flatten)]
    pub(super) comparing: Comparing,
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
    /// Refuses an `--out` that names the submission or a helper, as a slip of the tab key would.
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

    /// Calls `run` with a new search, under a progress bar.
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

    /// `reach` says how far the search went, such as "900 inputs of up to 60 trains".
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

    /// Prints a counterexample and saves its input. `size` words its size before shrinking, and
    /// `report` shows the input and both outputs. Without `can_shrink`, more time would not help.
    pub(super) fn present<T: Shrinkable>(
        &self,
        finding: &Finding<T>,
        size: &Message,
        input: &[u8],
        report: &Message,
        can_shrink: bool,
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
            _ if !can_shrink => None,
            Shrunk::Fully if finding.counterexample.size() <= 2 * T::SMALL_ENOUGH => None,
            Shrunk::Fully | Shrunk::StillLarge => Some(message!(
                "the input stays large: no small input was found that it fails",
                "数据仍然较大：没有找到能让它出错的小数据"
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
        if let Some(remark) = remark {
            tell(&remark);
        }
        tell(&message!("saved the input as {}", "输入已保存为 {}", shown(&saved)));
        Ok(Finish::FellShort)
    }
}

/// The name depends only on the input and the user, so the same seed prints the same text again.
fn temporary_name(input: &[u8]) -> PathBuf {
    let hash = Sha256::new()
        .chain_update(rustix::process::getuid().as_raw().to_le_bytes())
        .chain_update(input)
        .finalize();
    let name: String = hash[..5].iter().map(|byte| format!("{byte:02x}")).collect();
    std::env::temp_dir().join(format!("hack-{name}.in"))
}

/// The user's own command, changed to start from the saved input, because a generator may never
/// make that input again. `hack a.cpp --against b.cpp --generator g.cpp --seed 3` becomes
/// `hack a.cpp --against b.cpp --from hack-1f2e.in`.
fn repeating_command(saved: &Path) -> String {
    const SEARCH_OPTIONS: [&str; 5] = ["--generator", "--out", "--from", "--seed", "--seconds"];
    let mut given = std::env::args_os();
    let mut words = Vec::new();
    while let Some(word) = given.next() {
        let text = word.to_string_lossy();
        let has_own_value =
            text.split_once('=').is_some_and(|(name, _)| SEARCH_OPTIONS.contains(&name));
        if SEARCH_OPTIONS.contains(&&*text) {
            // The next word is this option's value.
            given.next();
        } else if !has_own_value {
            words.push(shell_word(word.as_ref()));
        }
    }
    let end = words.iter().position(|word| word == "--").unwrap_or(words.len());
    words.insert(end, format!("--from {}", shell_word(saved)));
    printable(&words.join(" "))
}
