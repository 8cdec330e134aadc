//! What the judge adds to the programs that it runs.

use std::fs::File;
use std::process::Stdio;

use anyhow::{Result, ensure};

use crate::lab::{Lab, checkout, succeed};
use crate::timing::{Rounds, Trial, race};

const ADDS: &str = "#include <cstdio>\nint main() { int a, b; scanf(\"%d%d\", &a, &b); printf(\"%d\\n\", a + b); }";
const FEW: usize = 20;
const MANY: usize = 200;

pub fn cost_of_one_more_test(lab: &Lab) -> Result<()> {
    let adds = lab.compile("adds", ADDS)?;
    lab.write("adds.cpp", ADDS)?;
    [FEW, MANY].into_iter().try_for_each(|count| write_problem(lab, count))?;
    let settings = "runtime: {g++: /usr/bin/g++, g++14: /usr/bin/g++}\nproblem_storage_globs:";
    lab.write("dmoj.yml", &format!("{settings} [{:?}]", lab.path("sum*")))?;

    let bare = |count: usize| {
        (1..=count).try_for_each(|id| {
            let input = File::open(lab.path(&format!("sum{count}/data/sum{id}.in")))?;
            succeed(lab.tool(&adds, "").stdin(input))
        })
    };
    let ours = |count| {
        succeed(&mut lab.tool(lab.binary("judge"), &format!("run adds --problem sum{count}")))
    };
    // An empty network namespace keeps it from looking for updates.
    let oj = |count| {
        succeed(&mut lab.tool("unshare", &format!("-rn oj test -c ./adds -d sum{count}/cases")))
    };
    let dmoj = |count| {
        let line = format!("-c dmoj.yml --no-ansi -e CPP14 -- submit sum{count} CPP14 adds.cpp");
        let output = lab.tool("dmoj-cli", &line).stdout(Stdio::piped()).output()?;
        ensure!(
            String::from_utf8_lossy(&output.stdout).matches(" AC ").count() == count,
            "it fails"
        );
        Ok(())
    };

    let [bare_ms, our_ms] = slopes(7, &bare, &ours)?;
    println!("bare spawn and wait {:.2} ms, judge {:.2} ms", bare_ms.median(), our_ms.median());
    println!("judge/bare <= 2.5: {}", our_ms.over(&bare_ms).at_most(2.5));
    for (name, peer) in [("oj test", &oj as Tests<'_>), ("dmoj-cli", &dmoj)] {
        if let Err(error) = peer(FEW) {
            println!("{name} is left out: {error:#}");
            continue;
        }
        let [peer_ms, our_ms] = slopes(1, peer, &ours)?;
        let ratio = peer_ms.over(&our_ms).at_least(4.0);
        let (peer_ms, our_ms) = (peer_ms.median(), our_ms.median());
        println!("{name} {peer_ms:.2} ms, judge {our_ms:.2} ms; peer/judge >= 4: {ratio}");
    }
    Ok(())
}

/// Runs this many tests.
type Tests<'a> = &'a dyn Fn(usize) -> Result<()>;

/// The milliseconds that one more test costs each of two runners.
fn slopes(turns: usize, one: Tests<'_>, other: Tests<'_>) -> Result<[Rounds; 2]> {
    let trials: [Trial<'_>; 4] = [&|| one(FEW), &|| other(FEW), &|| one(MANY), &|| other(MANY)];
    let times = race(5, turns, trials)?;
    Ok([0, 1]
        .map(|at| times[at + 2].with(&times[at], |many, few| (many - few) / (MANY - FEW) as f64)))
}

/// An A+B problem with `data` for our judge, and the same `cases` for `oj` and DMOJ.
fn write_problem(lab: &Lab, count: usize) -> Result<()> {
    let points: Vec<usize> = (1..=count).collect();
    let mut cases = "test_cases:\n".to_owned();
    for id in &points {
        for (folder, end) in [("data", "ans"), ("cases", "out")] {
            lab.write(&format!("sum{count}/{folder}/sum{id}.in"), &format!("{id} 1\n"))?;
            lab.write(&format!("sum{count}/{folder}/sum{id}.{end}"), &format!("{}\n", id + 1))?;
        }
        cases += &format!("- {{in: cases/sum{id}.in, out: cases/sum{id}.out, points: 1}}\n");
    }
    lab.write(&format!("sum{count}/init.yml"), &cases)?;
    let problem = "format = 1\nname = \"sum\"\nlimits = { time_ms = 1000, memory_mib = 256 }";
    let subtask = format!("subtask = [{{ points = {points:?}, marks = 100 }}]");
    lab.write(&format!("sum{count}/problem.toml"), &format!("{problem}\n{subtask}")).map(drop)
}

pub fn against_a_shell_loop(lab: &Lab) -> Result<()> {
    let script = r#"for i in $(seq 20); do
        "$0" < "$1/route$i.in" > route.out && cmp route.out "$1/route$i.ans" || exit 1; done"#;
    let solver = lab.binary("solver");
    let shell = || succeed(lab.tool("bash", "-c").arg(script).arg(&solver).arg(checkout("data")));
    let judge = || succeed(lab.on_route("judge", "run").arg(&solver));
    let [theirs, ours] = race(5, 9, [&shell, &judge])?;
    println!("shell loop {:.1} ms, judge run {:.1} ms", theirs.median(), ours.median());
    println!("judge/loop <= 1.3: {}", ours.over(&theirs).at_most(1.3));
    Ok(())
}
