//! A temporary folder in which a test runs the three commands.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub use crate::transcript::Transcript;

/// A path in the checkout.
pub fn checkout(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(name)
}

/// A folder with the problem file of a release, and the hashes of its data.
pub fn released(version: &str) -> PathBuf {
    checkout(&format!("datagen/tests/suite/release-{version}"))
}

pub fn binary(name: &str) -> PathBuf {
    Path::new(env!("CARGO_BIN_EXE_datagen")).with_file_name(name)
}

/// The names of the files in a folder of `submissions/`.
pub fn submissions(folder: &str) -> Vec<String> {
    let entries = checkout("submissions").join(folder).read_dir().unwrap();
    let mut names: Vec<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Whether this program in `submissions/wrong` is there for its running time.
pub fn is_slow(name: &str) -> bool {
    ["18-20=TLE", "*=TLE"].iter().any(|declared| wrong_source(name).contains(declared))
}

/// Whether it is a right algorithm that mishandles one kind of corner case.
pub fn is_slip(name: &str) -> bool {
    wrong_source(name).contains("// slip: ")
}

pub fn wrong_source(name: &str) -> String {
    fs::read_to_string(checkout("submissions/wrong").join(name)).unwrap()
}

/// The points of a `judge run --json` report that are not AC.
pub fn lost_points(report: &Value) -> Vec<u64> {
    let points = report["points"].as_array().unwrap().iter();
    points
        .filter(|point| point["verdict"] != "AC")
        .map(|point| point["id"].as_u64().unwrap())
        .collect()
}

pub struct Fixture(TempDir);

impl Fixture {
    pub fn empty() -> Self {
        Self(tempfile::Builder::new().prefix("工 fixture ").tempdir().unwrap())
    }

    /// Holds a problem with a generator and a validator of its own, as release 0.4.0 wrote it.
    pub fn of_released_plan() -> Self {
        let fixture = Self::empty();
        let plan = checkout("datagen/tests/suite/plan-0.4.0/.");
        Transcript::of(fixture.tool("cp").arg("-r").arg(plan).arg(".")).exits(0);
        fixture.run("datagen generate").exits(0);
        fixture
    }

    /// Holds the real problem file and a link to the submissions, but no data.
    pub fn new() -> Self {
        let fixture = Self::empty();
        fs::copy(checkout("problem.toml"), fixture.path("problem.toml")).unwrap();
        std::os::unix::fs::symlink(checkout("submissions"), fixture.path("submissions")).unwrap();
        fixture
    }

    /// With bounds so small that generating takes no time.
    pub fn small() -> Self {
        let fixture = Self::new();
        fixture.edit("problem.toml", "max = 100_000 }", "max = 300 }");
        fixture.edit("problem.toml", "max = 200_000 }", "max = 700 }");
        fixture
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old), "{name} has no {old:?}");
        self.write(name, self.read(name).replacen(old, new, 1));
    }

    pub fn tool(&self, tool: impl AsRef<Path>) -> Command {
        let mut command = Command::new(tool.as_ref());
        let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
        command
            .current_dir(self.0.path())
            .env("ROUTE_CACHE", cache)
            .env("TMPDIR", env!("CARGO_TARGET_TMPDIR"))
            .stdin(Stdio::null());
        command
    }

    /// One of our commands, with quotes as a shell takes them.
    pub fn command(&self, line: &str) -> Command {
        let mut words = shlex::split(line).unwrap().into_iter();
        let mut command = self.tool(binary(&words.next().unwrap()));
        command.args(words);
        command
    }

    pub fn run(&self, line: &str) -> Transcript {
        Transcript::of(&mut self.command(line))
    }
}
