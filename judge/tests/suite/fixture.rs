//! A temporary folder with an A+B problem, in which a test runs the judge.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

pub use crate::transcript::Transcript;

pub const PROBLEM: &str = r#"format = 1
name = "sum"
[limits]
time_ms = 10000
memory_mib = 500
output_kib = 64
[[subtask]]
name = "small"
points = [1, 2]
marks = 40
[[subtask]]
name = "large"
points = [3, 4]
marks = 60
"#;

const POINTS: [(i64, i64); 4] = [(1, 2), (20, 22), (5_000_000_000, 1), (-7, 3)];

/// Prints the right answer, within [`program`].
pub const ANSWER: &str = r#"printf("%lld\n", a + b);"#;

/// A C++ program that has read `a` and `b` when `body` starts.
pub fn program(declarations: &str, body: &str) -> String {
    let headers = ["cassert", "cstdio", "cstdlib", "cstring", "ctime", "unistd.h"];
    let includes: String = headers.iter().map(|name| format!("#include <{name}>\n")).collect();
    format!(
        "{includes}{declarations}\nint main() {{\nlong long a = 0, b = 0;\n\
         scanf(\"%lld%lld\", &a, &b);\n{body}\n}}\n"
    )
}

pub fn right() -> String {
    program("", ANSWER)
}

/// Fails point 3 alone, which leaves 70 marks.
pub fn overflowing() -> String {
    program("", r#"printf("%d\n", (int)(a + b));"#)
}

/// A program, in both C and C++, that prints an expression of `a` and `b`.
pub fn c_printing(expression: &str) -> String {
    format!(
        "#include <stdio.h>\nint main() {{ long a, b; scanf(\"%ld%ld\", &a, &b); printf(\"%ld\\n\", (long)({expression})); }}"
    )
}

pub fn wrong() -> String {
    program("", r#"puts("0");"#)
}

/// Spins until it has used this much processor time, and then answers.
pub fn spinning_for(milliseconds: u32) -> String {
    program("", &format!("while (clock() < {milliseconds} * 1000L) {{}} {ANSWER}"))
}

pub struct Fixture(TempDir);

impl Fixture {
    pub fn new() -> Self {
        let fixture = Self(tempfile::Builder::new().prefix("桌 fixture ").tempdir().unwrap());
        fixture.write("problem.toml", PROBLEM);
        for (id, (a, b)) in (1..).zip(POINTS) {
            fixture.write(format!("data/sum{id}.in"), format!("{a} {b}\n"));
            fixture.write(format!("data/sum{id}.ans"), format!("{}\n", a + b));
        }
        fs::create_dir(fixture.path("tmp")).unwrap();
        fixture
    }

    /// With the tests in `data/`, and nothing that describes them.
    pub fn without_a_problem_file() -> Self {
        let fixture = Self::new();
        fs::remove_file(fixture.path("problem.toml")).unwrap();
        fixture
    }

    pub fn with_time_limit(milliseconds: u32) -> Self {
        let fixture = Self::new();
        fixture.edit("problem.toml", "time_ms = 10000", &format!("time_ms = {milliseconds}"));
        fixture
    }

    /// Adds keys at the top of the problem file.
    pub fn with_keys(self, keys: &str) -> Self {
        self.write("problem.toml", format!("{keys}\n{}", self.read("problem.toml")));
        self
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "{name} has no {old:?}");
        self.write(name, text.replacen(old, new, 1));
    }

    /// Any command, started here and keeping the judge's files here.
    pub fn tool(&self, tool: impl AsRef<Path>) -> Command {
        let mut command = Command::new(tool.as_ref());
        command.current_dir(self.0.path()).stdin(Stdio::null());
        command.env("ROUTE_CACHE", self.path("cache")).env("TMPDIR", self.path("tmp"));
        command.env("LC_ALL", "C.UTF-8").env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    /// The judge, with arguments that hold no spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.tool(judge_path());
        command.args(arguments.split_whitespace());
        command
    }

    pub fn judge(&self, arguments: &str) -> Transcript {
        Transcript::of(&mut self.command(arguments))
    }

    /// Packs a folder of the fixture, under its own name.
    pub fn zip(&self, folder: &str) {
        let mut zip =
            zip::ZipWriter::new(fs::File::create(self.path(format!("{folder}.zip"))).unwrap());
        for path in self.files(folder) {
            let name = path.strip_prefix(self.0.path()).unwrap().to_str().unwrap();
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            std::io::copy(&mut fs::File::open(&path).unwrap(), &mut zip).unwrap();
        }
        zip.finish().unwrap();
    }

    /// All below a folder, in order.
    pub fn files(&self, folder: &str) -> Vec<PathBuf> {
        let all =
            walkdir::WalkDir::new(self.path(folder)).sort_by_file_name().into_iter().flatten();
        all.map(walkdir::DirEntry::into_path).filter(|path| path.is_file()).collect()
    }

    /// The report on point 1 for a C++ source.
    pub fn point(&self, source: &str, options: &str) -> Value {
        self.write("a.cpp", source);
        self.judge(&format!("run a.cpp --json --points 1 {options}")).json()["points"][0].take()
    }

    /// Builds a helper of the test's own, outside the judge.
    pub fn compile(&self, name: &str, source: &str) -> PathBuf {
        self.write("helper.cpp", source);
        Transcript::of(self.tool("g++").args(["-O2", "-w", "helper.cpp", "-o", name])).exits(0);
        self.path(name)
    }
}

pub fn judge_path() -> PathBuf {
    assert_cmd::cargo::cargo_bin("judge")
}

#[track_caller]
pub fn assert_verdict(point: &Value, verdict: &str, detail: &str) {
    assert_eq!(point["verdict"], verdict, "{point}");
    assert!(point["detail"].as_str().unwrap().contains(detail), "no {detail:?} in {point}");
}

#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !holds() {
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}
