//! `judge run` on outputs of 10 MB, right and wrong, beside `cmp`.

use std::fmt::Write;

use anyhow::{Result, ensure};

use crate::lab::Lab;
use crate::timing::race;

const POINTS: usize = 5;
/// It prints its input without the first byte. The judge would doubt answers that equal their inputs.
const COPIES: &str = "#include <unistd.h>\nchar b[1 << 16];
int main() { read(0, b, 1); for (long n; (n = read(0, b, sizeof b)) > 0;) write(1, b, n); }";

pub fn against_cmp(lab: &Lab) -> Result<()> {
    let program = lab.compile("copies", COPIES)?;
    let mut numbers = String::new();
    (0..1_000_000).try_for_each(|at| writeln!(numbers, "{}", 100_000_000 + at * 7))?;
    let one_line = numbers.replace('\n', " ");
    println!("| compare | output | cmp ms | judge ms | judge/cmp <= 2.5 |");
    for mode in ["lines", "tokens", "reals"] {
        for (output, printed, answer) in [
            ("right", &numbers, numbers.clone()),
            ("wrong at its end", &numbers, format!("{numbers}0\n")),
            ("wrong from its start, and longer", &numbers, numbers.replace("100", "7")),
            ("one line, wrong at its end", &one_line, format!("{one_line}0\n")),
        ] {
            let status = i32::from(*printed != answer);
            let limits = "limits = { time_ms = 1000, memory_mib = 256 }";
            let subtask = format!("subtask = [{{ points = \"1-{POINTS}\", marks = 100 }}]");
            lab.write(
                "big/problem.toml",
                &format!("format = 1\nname = \"big\"\ncompare = \"{mode}\"\n{limits}\n{subtask}"),
            )?;
            for id in 1..=POINTS {
                lab.write(&format!("big/data/big{id}.in"), &format!("#{printed}"))?;
                lab.write(&format!("big/data/big{id}.ans"), &answer)?;
            }
            let ends = |command: &mut std::process::Command| {
                ensure!(command.status()?.code() == Some(status), "{command:?} ended otherwise");
                Ok(())
            };
            let script = format!(
                r#"for i in $(seq {POINTS}); do "$0" < big/data/big$i.in > printed; cmp printed big/data/big$i.ans; done"#
            );
            let shell = || ends(lab.tool("bash", "-c").arg(&script).arg(&program));
            let judge = || ends(lab.tool(lab.binary("judge"), "run --problem big").arg(&program));
            let [theirs, ours] =
                race(5, 1, [&shell, &judge])?.map(|timing| timing.times(1.0 / POINTS as f64));
            println!(
                "| {mode} | {output} | {:.0} | {:.0} | {} |",
                theirs.median(),
                ours.median(),
                ours.over(&theirs).at_most(2.5)
            );
        }
    }
    Ok(())
}
