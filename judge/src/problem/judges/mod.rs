//! Each judge's own rules, as one value for each judge.
//!
//! A package must get the marks that its *home judge* would give. Judges differ in small ways, such as
//! how they read a checker's words and how they round. A [`JudgeRules`] holds all of those for one judge.
//! Its reader and its writer in `formats` use the value, and so does `judging`.
//!
//! A problem file names the judge with `written_for`, so the rules survive `judge init`. That is why
//! the values lie in this layer, and not beside the readers.

mod hydro;
mod lemon;
mod luogu;
mod polygon;
mod syzoj;
mod tuack;
mod uoj;

use serde::{Deserialize, Serialize};

use super::Mode;

/// The judge that a task or a checker was written for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum WrittenFor {
    #[default]
    Us,
    LemonLime,
    Tuack,
    Hydro,
    Uoj,
    Syzoj,
    Luogu,
    Polygon,
}

impl WrittenFor {
    pub const fn rules(self) -> &'static JudgeRules {
        match self {
            Self::Us => &OUR_RULES,
            Self::LemonLime => &lemon::RULES,
            Self::Tuack => &tuack::RULES,
            Self::Hydro => &hydro::RULES,
            Self::Uoj => &uoj::RULES,
            Self::Syzoj => &syzoj::RULES,
            Self::Luogu => &luogu::RULES,
            Self::Polygon => &polygon::RULES,
        }
    }
}

pub struct JudgeRules {
    pub name: &'static str,

    /// The C++ standards that it may build a checker under, the usual one first.
    pub checker_standards: &'static [&'static str],
    /// Whether it has a `testlib.h` of its own.
    pub supplies_testlib: bool,
    /// Whether checkers and interactors are built with `-DONLINE_JUDGE`.
    pub defines_online_judge: bool,

    /// Whether a Lemon checker is always told that full marks are 100, instead of the point's marks.
    pub full_score_is_always_100: bool,
    /// Whether a testlib interactor's second argument is the program's output, instead of a file to write.
    pub interactor_reads_second_argument: bool,
    /// Whether the program is stopped, without blame, as soon as the interactor ends.
    pub stops_program_with_interactor: bool,

    pub testlib_reading: TestlibReading,
    /// Whether an empty score from a Lemon checker is 0, instead of the checker's failure.
    pub empty_score_is_zero: bool,
    /// Whether a Kattis checker's `score.txt` counts after a rejection, instead of after an acceptance.
    pub kattis_score_is_for_rejection: bool,
    pub rounding: Rounding,

    /// How outputs are compared where the package does not say.
    pub comparison: Mode,
    /// Whether an upload drops the blanks at line ends, and adds a missing final line break.
    pub trims_data: bool,
    pub test_names: TestNames,
    /// Whether a C++ source among a package's extra files is only put beside the contestant's source,
    /// to be included, and never linked with it.
    pub only_includes_extra_sources: bool,
    /// The total for passing every test, if that does not depend on what the marks add up to.
    pub total_for_passing_all: Option<f64>,
}

/// How the words of a testlib checker are read. `judging/checker/testlib.rs` has a function for each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TestlibReading {
    /// The worst verdict on any line, or else the exit code.
    Lenient {
        /// The `N` in `partially correct (N)` that means full marks.
        partly_out_of: f64,
    },
    Hydro,
    Uoj,
}

/// What becomes of a checker's partial marks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rounding {
    Exact,
    /// Down to whole marks.
    Down,
    /// The share is first rounded to a whole percent, and then the marks are rounded down.
    DownFromPercent,
    /// Down to whole marks, which then decide the verdict. So a point that is worth 0 cannot be failed.
    DownBeforeVerdict,
}

/// How tests are found where the settings list none.
#[derive(Clone, Copy, PartialEq)]
pub enum TestNames {
    /// Any numbered input with an answer of the same stem.
    Numbered,
    /// Hydro's four patterns, which also put each test in a subtask.
    Hydro,
}

/// Each other judge's value starts from these, and lists only where it differs.
const OUR_RULES: JudgeRules = JudgeRules {
    name: "route",
    checker_standards: &["c++14"],
    supplies_testlib: false,
    defines_online_judge: false,
    full_score_is_always_100: false,
    interactor_reads_second_argument: false,
    stops_program_with_interactor: false,
    testlib_reading: TestlibReading::Lenient { partly_out_of: 100.0 },
    empty_score_is_zero: false,
    kattis_score_is_for_rejection: false,
    rounding: Rounding::Exact,
    comparison: Mode::Lines,
    trims_data: false,
    test_names: TestNames::Numbered,
    only_includes_extra_sources: false,
    total_for_passing_all: None,
};
