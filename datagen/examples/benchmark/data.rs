//! How long `datagen` takes.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::lab::{Lab, checkout, succeed};
use crate::timing::{milliseconds, race};

pub fn generate(lab: &Lab) -> Result<()> {
    let [time] = race(7, 1, [&|| succeed(&mut lab.on_route("datagen", "generate --out data"))])?;
    println!("seconds <= 2: {}", time.times(1e-3).at_most(2.0));
    Ok(())
}

/// As real programs do, when they clear a million entries.
const SLOW_START: &str = "#include <ctime>
static bool started = [] { while (std::clock() < CLOCKS_PER_SEC / 5) {} return true; }();
";

pub fn hack(lab: &Lab) -> Result<()> {
    println!(
        "| program | trains | seconds, compiling included | trains, with a 200 ms start-up | seconds |"
    );
    for source in submissions("wrong")? {
        let text = fs::read_to_string(&source)?;
        let slowed = lab.write("slowed.cpp", &format!("{SLOW_START}{text}"))?;
        let name = source.file_name().unwrap_or_default().display();
        println!("| {name} | {} | {} |", hack_once(lab, &source)?, hack_once(lab, &slowed)?);
    }
    Ok(())
}

fn hack_once(lab: &Lab, source: &Path) -> Result<String> {
    let time = milliseconds(&|| {
        let status = lab.on_route("datagen", "hack --out found.in").arg(source).status()?;
        ensure!(status.code() == Some(1), "nothing was found for {}", source.display());
        Ok(())
    })?;
    let trains = fs::read_to_string(lab.path("found.in"))?.lines().count() - 1;
    Ok(format!("{trains} | {:.1}", time / 1000.0))
}

/// The C++ sources in one folder of `submissions/`, by name.
pub fn submissions(folder: &str) -> Result<Vec<PathBuf>> {
    let entries = checkout("submissions").join(folder).read_dir()?.flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|end| end == "cpp"));
    paths.sort();
    Ok(paths)
}
