//! `datagen hack` on problems that it knows nothing of.

#[path = "../../tests/planted/mod.rs"]
mod planted;

use std::fs;
use std::process::Stdio;

use anyhow::{Context, Result, ensure};

use crate::lab::{Lab, succeed};
use crate::timing::{Rounds, milliseconds};

const GENERATOR: &str = "#include <bits/stdc++.h>
int main(int, char **arguments) {
    std::mt19937 random(std::atoi(arguments[1]));
    std::cout << 10 << '\\n';
    for (int i = 0; i < 10; i++) std::cout << random() % 1000 << ' ';
}";
const SUM: &str = "#include <bits/stdc++.h>
int main() {
    int n, sum = 0;
    std::cin >> n;
    for (int value; n-- && std::cin >> value;) sum += value;
    std::cout << sum << std::endl;
}";
const LOOPS: u32 = 1000;

/// Neither side's compiling counts, but our start does.
pub fn against_a_shell_loop(lab: &Lab) -> Result<()> {
    for (name, source) in [("gen", GENERATOR), ("mine", SUM), ("brute", SUM)] {
        lab.write(&format!("{name}.cpp"), source)?;
        succeed(&mut lab.tool("g++", &format!("-O2 {name}.cpp -o {name}")))?;
    }
    let script = format!(
        "for ((i = 1; i <= {LOOPS}; i++)); do ./gen $i > in; ./mine < in > out; ./brute < in > ans; diff out ans || exit 1; done"
    );
    let ours = || -> Result<f64> {
        let mut hack = lab
            .tool(lab.binary("datagen"), "hack mine.cpp --against brute.cpp --seconds 4 --jobs 2");
        hack.args(["--generator", "gen.cpp {seed}"]).stdout(Stdio::piped());
        let started = std::time::Instant::now();
        let said = String::from_utf8(hack.output()?.stdout)?;
        let inputs = said
            .split(' ')
            .find_map(|word| word.parse::<f64>().ok())
            .context("no count of inputs")?;
        Ok(inputs / started.elapsed().as_secs_f64())
    };
    ours()?;
    let round = |_| {
        Ok((
            ours()?,
            1000.0 * f64::from(LOOPS)
                / milliseconds(&|| succeed(lab.tool("bash", "-c").arg(&script)))?,
        ))
    };
    let (ours, shell): (Vec<f64>, Vec<f64>) = (0..5).map(round).collect::<Result<_>>()?;
    let [ours, shell] = [ours, shell].map(Rounds::from_iter);
    println!("inputs a second: {}, and {} by the loop", ours.summary(), shell.summary());
    println!("ours over the loop's >= 1: {}", ours.over(&shell).at_least(1.0));
    Ok(())
}

/// Each of five seeds starts from another input.
pub fn shrink(lab: &Lab) -> Result<()> {
    println!(
        "| problem | by a validator: elements <= 10 | seconds <= 30 | by the format alone: elements <= 10 | seconds <= 10 |"
    );
    for (name, format) in planted::PROBLEMS {
        planted::write(name, &lab.path(""))?;
        let [elements, seconds] = shrink_five_times(lab, planted::HACK, &[])?;
        let by_validator = format!("{} | {}", elements.at_most(10.0), seconds.at_most(30.0));
        let [elements, seconds] = shrink_five_times(lab, planted::HACK_BY_FORMAT, &[format])?;
        println!(
            "| {name} | {by_validator} | {} | {} |",
            elements.at_most(10.0),
            seconds.at_most(10.0)
        );
    }
    Ok(())
}

/// The elements that are left, and the seconds that it took, compiling included.
fn shrink_five_times(lab: &Lab, line: &str, more: &[&str]) -> Result<[Rounds; 2]> {
    let (mut elements, mut seconds) = (Vec::new(), Vec::new());
    for seed in 1..=5 {
        let _ = fs::remove_file(lab.path("found.in"));
        let time = milliseconds(&|| {
            let mut hack = lab.tool(lab.binary("datagen"), line);
            hack.args(more).args(["--seed", &seed.to_string(), "--jobs", "2", "--no-cache"]);
            ensure!(hack.status()?.code() == Some(1), "nothing was found");
            Ok(())
        })?;
        elements.push(planted::elements(&lab.path(""))? as f64);
        seconds.push(time / 1000.0);
    }
    Ok([elements, seconds].map(Rounds::from_iter))
}

/// An array of a million numbers, on which a program is wrong because of two that lie far apart.
pub fn a_million_numbers(lab: &Lab) -> Result<()> {
    const FORMAT: &str = "n: 1..1e6; a[n]: 1..1e9";
    const READING: &str = "#include <cstdio>
int main() {
    int n, value, marks = 0;
    long long sum = 0;
    for (std::scanf(\"%d\", &n); n-- && std::scanf(\"%d\", &value);) sum += value, marks += value % 1000 == 7;";
    lab.write("right.cpp", &format!("{READING} std::printf(\"%lld\\n\", sum); }}"))?;
    lab.write("wrong.cpp", &format!("{READING} std::printf(\"%lld\\n\", sum + (marks > 1)); }}"))?;
    let value =
        |index: u64| index * 7919 % 999_983 * 1000 + if index % 600_000 == 123_456 { 7 } else { 1 };
    let values: Vec<String> = (0..1_000_000).map(|index| value(index).to_string()).collect();
    lab.write("million.in", &format!("1000000\n{}\n", values.join(" ")))?;
    let subtask = "subtask = [{ points = [1], marks = 100 }]";
    let limits = "limits = { time_ms = 1000, memory_mib = 256 }";
    lab.write(
        "million/problem.toml",
        &format!("format = 1\nname = 'a'\ninput_format = '{FORMAT}'\n{limits}\n{subtask}"),
    )?;

    let (mut parsing, mut shrinking, mut left) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..5 {
        let validate = "validate million.in --problem million --point 1";
        parsing.push(
            milliseconds(&|| succeed(&mut lab.tool(lab.binary("datagen"), validate)))? / 1000.0,
        );
        let hack = "hack wrong.cpp --against right.cpp --problem million --from million.in --out found.in --jobs 2";
        let shrink = || {
            ensure!(
                lab.tool(lab.binary("datagen"), hack).status()?.code() == Some(1),
                "nothing was found"
            );
            Ok(())
        };
        shrinking.push(milliseconds(&shrink)? / 1000.0);
        left.push(
            fs::read_to_string(lab.path("found.in"))?.split_whitespace().count() as f64 - 1.0,
        );
    }
    let [parsing, shrinking, left] = [parsing, shrinking, left].map(Rounds::from_iter);
    println!("seconds to validate <= 1: {}", parsing.at_most(1.0));
    println!("seconds to shrink <= 60: {}, to {} numbers", shrinking.at_most(60.0), left.summary());
    Ok(())
}
