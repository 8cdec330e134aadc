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
    println!("| problem | elements <= 10 | seconds <= 30, compiling included |");
    for name in planted::NAMES {
        let folder = lab.path("");
        planted::write(name, &folder)?;
        let round = |seed: u32| {
            let _ = fs::remove_file(lab.path("found.in"));
            let time = milliseconds(&|| {
                let line = format!("{} --seed {seed} --jobs 2 --no-cache", planted::HACK);
                ensure!(
                    lab.tool(lab.binary("datagen"), &line).status()?.code() == Some(1),
                    "nothing was found for {name}"
                );
                Ok(())
            })?;
            Ok((planted::elements(&folder)? as f64, time / 1000.0))
        };
        let (elements, seconds): (Vec<f64>, Vec<f64>) =
            (1..=5).map(round).collect::<Result<_>>()?;
        let [elements, seconds] = [elements, seconds].map(Rounds::from_iter);
        println!("| {name} | {} | {} |", elements.at_most(10.0), seconds.at_most(30.0));
    }
    Ok(())
}
