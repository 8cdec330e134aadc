//! How long `datagen` takes.

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::lab::{Lab, at_most, checkout, milliseconds, race, succeed};

pub fn generate(lab: &Lab) -> Result<()> {
    let [time] = race(7, [&|| succeed(&mut lab.on_route("datagen", "generate --out data"))])?;
    println!("seconds <= 2: {}", at_most(time / 1000.0, 2.0));
    Ok(())
}

pub fn hack(lab: &Lab) -> Result<()> {
    println!("| program | seconds, compiling included | trains |");
    for source in submissions("wrong")? {
        let time = milliseconds(&|| {
            let status = lab.on_route("datagen", "hack --out found.in").arg(&source).status()?;
            ensure!(status.code() == Some(1), "nothing was found for {}", source.display());
            Ok(())
        })?;
        let trains = fs::read_to_string(lab.path("found.in"))?.lines().count() - 1;
        let name = source.file_name().unwrap_or_default().display();
        println!("| {name} | {:.1} | {trains} |", time / 1000.0);
    }
    Ok(())
}

/// The C++ sources in one folder of `submissions/`, by name.
pub fn submissions(folder: &str) -> Result<Vec<PathBuf>> {
    let entries = checkout("submissions").join(folder).read_dir()?.flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|end| end == "cpp"));
    paths.sort();
    Ok(paths)
}
