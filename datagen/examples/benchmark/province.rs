//! `judge report` on the stored results of 5,000 contestants with four tasks.

use std::cell::Cell;

use anyhow::Result;

use crate::lab::{Lab, peak_mib_of, succeed};
use crate::timing::{at_most, race};

const CONTESTANTS: usize = 5000;
const TASKS: [&str; 4] = ["one", "two", "three", "four"];
const POINTS: usize = 20;
/// Equal sources are run once, so a few of them fill a province's records quickly.
const SOURCES: usize = 8;

pub fn report(lab: &Lab) -> Result<()> {
    let mut contest = lab.tool(lab.binary("judge"), "contest province --out stored");
    for task in TASKS {
        write_task(lab, task)?;
        contest.args(["--problem", task]);
    }
    succeed(&mut contest)?;
    let mib = Cell::new(0.0_f64);
    let [time] = race(
        5,
        1,
        [&|| {
            let peak =
                peak_mib_of(&mut lab.tool(lab.binary("judge"), "report stored --out ranking"))?;
            mib.set(mib.get().max(peak));
            Ok(())
        }],
    )?;
    println!("seconds: {}; MiB <= 500: {}", time.times(1e-3).summary(), at_most(mib.get(), 500.0));
    Ok(())
}

fn write_task(lab: &Lab, task: &str) -> Result<()> {
    let rules = format!(
        "limits = {{ time_ms = 1000, memory_mib = 256 }}\nsubtask = [{{ points = \"1-{POINTS}\", marks = 100 }}]"
    );
    lab.write(&format!("{task}/problem.toml"), &format!("format = 1\nname = \"{task}\"\n{rules}"))?;
    for id in 1..=POINTS {
        for end in ["in", "ans"] {
            lab.write(&format!("{task}/data/{task}{id}.{end}"), &format!("{id}\n"))?;
        }
    }
    let padding = "// A real source is about two kilobytes.\n".repeat(50);
    for id in 0..CONTESTANTS {
        let modulus = 1 + 3 * (id / task.len() % SOURCES);
        let source =
            format!(r#"int main() {{ int a; scanf("%d", &a); printf("%d\n", a % {modulus}); }}"#);
        lab.write(
            &format!("province/ZJ-{id:04}/{task}/{task}.cpp"),
            &format!("#include <cstdio>\n{padding}{source}"),
        )?;
    }
    Ok(())
}
