//! `judge contest` on a class drawn from `submissions/`.

use std::fs;
use std::time::Instant;

use anyhow::Result;

use crate::data::submissions;
use crate::lab::{Lab, checkout, peak_mib_of, succeed};
use crate::timing::{at_most, milliseconds, race};

const HEADER: &str = "#include <bits/stdc++.h>\n";

/// What a coach writes without a judge.
const SERIAL_LOOP: &str = r#"ulimit -s unlimited
for source in class50/*.cpp; do
    g++ -O2 -std=c++14 -static -DONLINE_JUDGE "$source" -o program -lm || exit 1
    for i in $(seq 20); do
        timeout 1 ./program < "$0/route$i.in" > route.out && cmp -s route.out "$0/route$i.ans"
    done
done; exit 0"#;

pub fn against_a_serial_loop(lab: &Lab) -> Result<()> {
    write_class(lab, 50)?;
    let serial = || succeed(lab.tool("bash", "-c").arg(SERIAL_LOOP).arg(checkout("data")));
    let [theirs, ours] =
        race(lab.options.rounds.into(), 1, [&serial, &|| judge_afresh(lab, 50).map(drop)])?;
    let rerun = milliseconds(&|| succeed(&mut lab.on_route("judge", "contest class50 --out out")))?;
    // The loop does nothing but compile and run, and ends each timeout at the limit.
    let floor = theirs.times(1.0 / std::thread::available_parallelism()?.get() as f64);
    println!(
        "serial loop {} s, judge {} s",
        theirs.times(1e-3).summary(),
        ours.times(1e-3).summary()
    );
    println!("loop/judge: {}", theirs.over(&ours).summary());
    println!("judge/floor <= 1.15: {}", ours.over(&floor).at_most(1.15));
    println!(
        "rerun, in percent of the first run <= 2: {}",
        at_most(100.0 * rerun / ours.median(), 2.0)
    );
    Ok(())
}

/// Bundles of ten points, which a slow program loses at their first.
pub fn skipping_lost_points(lab: &Lab) -> Result<()> {
    const SIZES: [u64; 3] = [1_000, 100_000, 10_000_000];
    let mut problem =
        "format = 1\nname = \"pairs\"\nlimits = { time_ms = 1000, memory_mib = 256 }\n".to_owned();
    for (first, size) in (1..).step_by(10).zip(SIZES) {
        problem += &format!(
            "[[subtask]]\npoints = \"{first}-{}\"\nmarks = 30\nrule = \"min\"\n",
            first + 9
        );
        for (id, n) in (first..first + 10).zip(size..) {
            lab.write(&format!("pairs/data/pairs{id}.in"), &format!("{n}\n"))?;
            lab.write(&format!("pairs/data/pairs{id}.ans"), &format!("{}\n", n * (n - 1) / 2))?;
        }
    }
    lab.write("pairs/problem.toml", &problem)?;
    let [linear, quadratic] = ["s = s + i;", "for (long j = 0; j < i; j++) s = s + 1;"];
    let class = [("long", linear), ("long", linear), ("int", linear), ("long", quadratic)];
    for (id, (total, step)) in class.iter().cycle().take(8).enumerate() {
        let body = format!(
            r#"long n; scanf("%ld", &n); volatile {total} s = 0; for (long i = 0; i < n; i++) {step} printf("%ld", (long)s);"#
        );
        lab.write(
            &format!("bundled/{id}.cpp"),
            &format!("#include <cstdio>\nint main() {{ {body} }} // {id}"),
        )?;
    }
    let judge = |option: &str| {
        ["cache", "out"].iter().for_each(|folder| _ = fs::remove_dir_all(lab.path(folder)));
        succeed(&mut lab.tool(
            lab.binary("judge"),
            &format!("contest bundled --problem pairs --out out {option}"),
        ))
    };
    let [all, skipping] =
        race(lab.options.rounds.into(), 1, [&|| judge(""), &|| judge("--skip-lost")])?;
    println!(
        "every point {} s, --skip-lost {} s",
        all.times(1e-3).summary(),
        skipping.times(1e-3).summary()
    );
    println!("times as fast >= 2.5: {}", all.over(&skipping).at_least(2.5));
    Ok(())
}

pub fn growth(lab: &Lab) -> Result<()> {
    println!("| contestants | seconds | seconds each | judge's MiB <= 100 |");
    for size in [50, 500] {
        write_class(lab, size)?;
        let started = Instant::now();
        let mib = at_most(judge_afresh(lab, size)?, 100.0);
        let seconds = started.elapsed().as_secs_f64();
        println!("| {size} | {seconds:.1} | {:.3} | {mib} |", seconds / size as f64);
    }
    Ok(())
}

/// Fifty programs over and over, each copy made unique: 15 accepted, 15 partial and 20 wrong. Half
/// of them include all of the standard library, as half of real sources do.
fn write_class(lab: &Lab, size: usize) -> Result<()> {
    let mut sources = Vec::new();
    for (folder, count) in [("accepted", 15), ("partial", 15), ("wrong", 20)] {
        let paths = submissions(folder)?;
        for at in 0..count {
            sources.push(fs::read_to_string(&paths[at * paths.len() / count])?);
        }
    }
    let including = sources.iter().filter(|source| source.contains(HEADER)).count();
    let lacking = (sources.len() / 2).saturating_sub(including);
    // An array named `queue` would clash with the library's.
    let able =
        sources.iter_mut().filter(|source| !source.contains(HEADER) && !source.contains(" queue["));
    able.step_by(2).take(lacking).for_each(|source| source.insert_str(0, HEADER));
    for (id, source) in sources.iter().cycle().take(size).enumerate() {
        lab.write(&format!("class{size}/{id}.cpp"), &format!("{source}int contestant = {id};\n"))?;
    }
    Ok(())
}

/// Judges with nothing cached or stored, and returns the judge's own peak in MiB.
fn judge_afresh(lab: &Lab, size: usize) -> Result<f64> {
    ["cache", "out"].iter().for_each(|folder| _ = fs::remove_dir_all(lab.path(folder)));
    peak_mib_of(&mut lab.on_route("judge", &format!("contest class{size} --out out")))
}
