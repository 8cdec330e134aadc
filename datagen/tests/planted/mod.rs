//! Small problems with a planted bug, for the tests and the benchmark of shrinking.

use std::path::Path;
use std::process::Command;
use std::{fs, io};

/// Each problem's name and input format.
#[rustfmt::skip]
pub const PROBLEMS: [(&str, &str); 10] = [
    ("array", "n: 1..1000; a[n]: 1..500"),
    ("permutation", "n: 1..1000; p[n]: permutation"),
    ("queries", "n, q: 1..1000; a[n]: 1..1e6; repeat q { one of { 1, l: 1..n, r: l..n, x: 1..1000; 2, l: 1..n, r: l..n } }"),
    ("string", "s: string(1..1000, \"abc\")"),
    ("grid", "n, m: 1..100; grid(n, m, \"#.\")"),
    ("tree", "n: 1..1000; w[n]: 1..1e5; tree(n)"),
    ("parents", "n: 2..1000; p[i in 2..n]: 1..i-1"),
    ("graph", "n: 2..1000, m: 1..1000; graph(n, m, simple, connected), w: 1..1e5"),
    ("cases", "T: 1..100; repeat T { n: 1..1000; a[n]: 1..1e5 }"),
    ("graphs", "T: 1..100; repeat T { n: 1..1000, m: 0..1000; graph(n, m, simple), u < v }"),
];

/// For the files that [`write`] leaves. The format follows as the next argument.
pub const HACK_BY_FORMAT: &str = "hack WRONG.cpp --against RIGHT.cpp --out found.in --format";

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
