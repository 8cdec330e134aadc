//! Small problems with a planted bug, for the tests and the benchmark of shrinking.

use std::path::Path;
use std::process::Command;
use std::{fs, io};

#[rustfmt::skip]
pub const NAMES: [&str; 10] =
    ["array", "permutation", "queries", "string", "grid", "tree", "parents", "graph", "cases", "graphs"];

/// For the files that [`write`] leaves. The generator makes about 1,000 elements.
pub const HACK: &str = "hack WRONG.cpp --against RIGHT.cpp --generator GENERATOR.cpp --validator VALIDATOR.cpp --out found.in";

/// Writes a problem's four programs into a folder.
pub fn write(name: &str, folder: &Path) -> io::Result<()> {
    let read = |file: &str| {
        fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/planted").join(file))
    };
    let source = read("roles.h")? + &read(&format!("{name}.cpp"))?;
    ["GENERATOR", "VALIDATOR", "RIGHT", "WRONG"].iter().try_for_each(|role| {
        fs::write(folder.join(format!("{role}.cpp")), format!("#define ROLE {role}\n{source}"))
    })
}

/// How many elements the input that was found has, by the problem's own count. It must be valid.
pub fn elements(folder: &Path) -> io::Result<usize> {
    Command::new("g++")
        .args(["-w", "VALIDATOR.cpp", "-o", "validator"])
        .current_dir(folder)
        .status()?;
    let run = Command::new(folder.join("validator"))
        .stdin(fs::File::open(folder.join("found.in"))?)
        .output()?;
    let count =
        String::from_utf8_lossy(&run.stdout).lines().last().and_then(|line| line.parse().ok());
    count.filter(|_| run.status.success()).ok_or_else(|| io::Error::other("the input is invalid"))
}
