//! `judge contest` on a class drawn from `submissions/`.

use std::fs;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::data::submissions;
use crate::lab::{Lab, at_least, at_most, checkout, milliseconds, race, succeed};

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
    let [theirs, ours] = race(3, [&serial, &|| judge_afresh(lab, 50).map(drop)])?;
    let rerun = milliseconds(&|| succeed(&mut lab.on_route("judge", "contest class50 --out out")))?;
    println!("serial loop {:.1} s, judge {:.1} s, rerun {rerun:.0} ms", theirs / 1e3, ours / 1e3);
    println!("loop/judge >= 3: {}", at_least(theirs / ours, 3.0));
    println!("rerun, in percent of the first run <= 2: {}", at_most(100.0 * rerun / ours, 2.0));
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
    let able = sources.iter_mut().filter(|it| !it.contains(HEADER) && !it.contains(" queue["));
    able.step_by(2).take(lacking).for_each(|source| source.insert_str(0, HEADER));
    for (id, source) in sources.iter().cycle().take(size).enumerate() {
        lab.write(&format!("class{size}/{id}.cpp"), &format!("{source}int contestant = {id};\n"))?;
    }
    Ok(())
}

/// Judges with nothing cached or stored, and returns the judge's own peak in MiB.
fn judge_afresh(lab: &Lab, size: usize) -> Result<f64> {
    ["cache", "out"].iter().for_each(|folder| _ = fs::remove_dir_all(lab.path(folder)));
    let mut judge = lab.on_route("judge", &format!("contest class{size} --out out")).spawn()?;
    let mut peak_kib: f64 = 0.0;
    while judge.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", judge.id())).unwrap_or_default();
        let figure =
            status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
        peak_kib = figure.map_or(Ok(peak_kib), |figure| figure.trim().parse())?;
        std::thread::sleep(Duration::from_millis(10));
    }
    ensure!(judge.wait()?.success(), "the contest failed");
    Ok(peak_kib / 1024.0)
}
