//! Preparing a checker for another judge.
//!
//! Other judges take a checker as one file, so its headers are pasted in. A [`CheckerHost`] says what a
//! target does with that file. Where the target calls checkers or reads them differently, `adapter.cpp`
//! is put in front of the source, and translates.

use anyhow::Result;

use super::Package;
use crate::compile::{Settings, Submission, includes};
use crate::judging::JudgeOptions;
use crate::judging::checker::{self, why_not};
use crate::message::Message;
use crate::problem::judges::{Rounding, TestlibReading};
use crate::problem::{CheckerSource, Mode, PointsUnit, Protocol, Task, Tolerance, WrittenFor};

pub struct CheckerFile {
    pub extension: String,
    pub text: String,
    /// The first of its target's standards under which it compiles.
    pub standard: &'static str,
}

/// How a target calls a checker and reads its result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Convention {
    Testlib,
    Lemon,
    Kattis,
}

/// What a target does with a checker in C++.
pub struct CheckerHost {
    pub name: &'static str,
    /// The C++ standards that the target may build a checker under, the usual one first.
    pub standards: &'static [&'static str],
    /// Whether it has a `testlib.h` of its own.
    pub provides_testlib: bool,
    /// With a convention, the checker gets an adapter, so that it gives there the marks that it gives here.
    pub convention: Option<Convention>,
    /// The protocols that the target can run without an adapter.
    pub own_protocols: &'static [Protocol],
}

impl CheckerHost {
    /// For a target whose packages we also read, and whose rules we therefore have.
    pub const fn of(
        judge: WrittenFor,
        convention: Option<Convention>,
        own_protocols: &'static [Protocol],
    ) -> Self {
        let rules = judge.rules();
        let (name, standards) = (rules.name, rules.checker_standards);
        Self {
            name,
            standards,
            provides_testlib: rules.supplies_testlib,
            convention,
            own_protocols,
        }
    }

    /// The file to export for a checker or an interactor. One in C++ is first compiled as the target will
    /// compile it, to be sure that it builds there.
    pub fn checker(
        &self,
        source: &CheckerSource,
        task: &Task,
        package: &mut Package,
    ) -> Result<CheckerFile> {
        let whole = single_file(source, task, None)?;
        let is_native = self.own_protocols.contains(&source.protocol);
        // The judge that a testlib checker was written for reads it rightly without help.
        let is_at_home = source.rules().name == self.name
            && source.protocol == Protocol::Testlib
            && self.convention == Some(Convention::Testlib);
        let is_adapted = whole.is_cpp()
            && !is_at_home
            && self.convention.is_some()
            && matches!(source.protocol, Protocol::Testlib | Protocol::Lemon | Protocol::Cms);
        require!(
            is_native || is_adapted,
            "{} cannot run {}, which follows the {} convention",
            "{} 无法运行 {}：它遵循的是 {} 的约定",
            self.name,
            source.path.display(),
            source.protocol.name()
        );
        let is_rounded =
            matches!(source.rules().rounding, Rounding::Down | Rounding::DownFromPercent);
        if is_rounded && source.rules().name != self.name {
            package.remark(message!(
                "partial marks are rounded here as the checker's home judge does, and there as {} does",
                "部分分在这里按校验器原来的评测系统取整，在那里按 {} 的方式取整",
                self.name
            ));
        }
        if !whole.is_cpp() {
            return Ok(whole);
        }
        let mut preamble = match self.convention {
            Some(convention) if is_adapted => adapter(source, task, convention, &whole.text)?,
            _ => String::new(),
        };
        if source.rules().defines_online_judge {
            preamble.insert_str(0, "#ifndef ONLINE_JUDGE\n#define ONLINE_JUDGE 1\n#endif\n");
        }
        let standard =
            self.working_standard(&(preamble.clone() + &whole.text), source, task, package)?;
        let file = single_file(source, task, self.provides_testlib.then_some("testlib.h"))?;
        Ok(CheckerFile { text: preamble + &file.text, standard, ..file })
    }

    fn working_standard(
        &self,
        text: &str,
        source: &CheckerSource,
        task: &Task,
        package: &mut Package,
    ) -> Result<&'static str> {
        let (name, usual) = (self.name, self.standards[0]);
        let mut language = checker::read(source, task)?.language;
        let settings = Settings { limits: source.limits, is_online: false };
        let mut failure = Message::default();
        for standard in self.standards {
            language.standard = (*standard).to_owned();
            let checker = Submission::source(&language, text.to_owned(), "checker");
            match JudgeOptions::default()
                .compiler()
                .and_then(|compiler| compiler.build(&checker, settings))
            {
                Ok(build) if build.program.is_some() => return Ok(standard),
                Ok(build) => failure = why_not(&build),
                Err(error) => {
                    package.remark(message!(
                        "the checker could not be tried as {usual}, which {name} builds it as: {error:#}",
                        "未能按 {name} 所用的 {usual} 试编译校验器：{error:#}"
                    ));
                    return Ok(usual);
                }
            }
        }
        fail!(
            "{name} builds checkers as {}, and {} does not compile so: {failure}",
            "{name} 按 {} 编译校验器，而 {} 这样无法编译：{failure}",
            usual.to_uppercase(),
            source.path.display()
        )
    }
}

impl CheckerFile {
    pub fn is_cpp(&self) -> bool {
        self.extension == "cpp"
    }
}

/// `adapter.cpp`, with the settings that make it read the checker as its home judge does.
fn adapter(
    source: &CheckerSource,
    task: &Task,
    target: Convention,
    checker: &str,
) -> Result<String> {
    let rules = source.rules();
    let (reading, partly_out_of) = match rules.testlib_reading {
        TestlibReading::Lenient { partly_out_of } => ("Lenient", partly_out_of),
        TestlibReading::Hydro => ("AsHydro", 100.0),
        TestlibReading::Uoj => ("AsUoj", 100.0),
    };
    let is_interactor = task.interactor.as_ref() == Some(source);
    let reads_second_argument =
        is_interactor && checker::reads_second_argument(source, &checker::read(source, task)?);
    let settings = [
        format!("const Convention CHECKER = {:?}, TARGET = {target:?};", source.protocol),
        format!("const Unit POINTS = {:?};", source.points),
        format!("const Reading READING = {reading};"),
        format!("const double PARTLY_OUT_OF = {partly_out_of};"),
        format!("const bool IS_INTERACTOR = {is_interactor};"),
        format!("const bool READS_SECOND_ARGUMENT = {reads_second_argument};"),
        format!("const bool IS_OUT_OF_100 = {};", rules.full_score_is_always_100),
        format!("const bool EMPTY_SCORE_IS_ZERO = {};", rules.empty_score_is_zero),
        format!("const bool IS_FOR_LEMONLIME = {};", rules.rounding == Rounding::DownBeforeVerdict),
    ];
    // A checker from an exported folder has an adapter already, whose names must stay its own.
    let name = format!("route_adapter_{}", checker.matches("namespace route_adapter").count());
    Ok(include_str!("adapter.cpp")
        .replace("route_adapter", &name)
        .replace("/* SETTINGS */", &settings.join("\n")))
}

/// Whether the checker must be told what a point is worth.
pub fn needs_marks(source: &CheckerSource) -> bool {
    source.protocol == Protocol::Lemon
        || source.points == PointsUnit::Marks
        || source.rules().rounding == Rounding::DownBeforeVerdict
}

/// For a target that runs a testlib checker as it is.
pub fn remark_on_reading(source: &CheckerSource, target: &str, package: &mut Package) {
    package.remark(message!(
        "{target} reads the checker's result in its own way, so debug lines or an answer by exit code alone may be misread",
        "{target} 有自己的方式读取校验器的结果，调试输出或仅用返回值给出的结果可能被误读"
    ));
    if source.points != PointsUnit::Share {
        package.remark(message!(
            "{target} is not told what the checker's `points` count: check any partial marks",
            "{target} 不知道校验器的 `points` 以什么为单位：请核对部分分"
        ));
    }
}

/// The source with its headers pasted in, except `provided`, of which the target has its own version.
pub fn single_file(
    source: &CheckerSource,
    task: &Task,
    provided: Option<&str>,
) -> Result<CheckerFile> {
    let submission = checker::read(source, task)?;
    let extension = submission.language.extensions.first().cloned().unwrap_or_default();
    Ok(CheckerFile { extension, standard: "c++14", text: includes::pasted(&submission, provided) })
}

/// A checker in the testlib convention, for a target that has no comparison by tokens.
pub fn for_mode(mode: Mode) -> Option<CheckerFile> {
    let Tolerance { error, absolute_only, exact_integers } = match mode {
        Mode::Lines
        | Mode::Exact
        | Mode::ExactLines
        | Mode::WholeLines
        | Mode::LemonLines
        | Mode::HydroLines => {
            return None;
        }
        Mode::Tokens | Mode::TokensByLine | Mode::SpacedLines => Tolerance::of(-1.0),
        Mode::Reals(tolerance) => tolerance,
    };
    let settings = format!(
        "const double TOLERANCE = {error:e};\nconst bool BY_LINE = {}, AS_DIFF = {}, ABSOLUTE_ONLY = {absolute_only}, EXACT_INTEGERS = {exact_integers};\n",
        mode == Mode::TokensByLine,
        mode == Mode::SpacedLines
    );
    Some(CheckerFile {
        extension: "cpp".to_owned(),
        standard: "c++14",
        text: settings + include_str!("compare_tokens.cpp"),
    })
}
