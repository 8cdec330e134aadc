//! Checkers as single files, which is all that other judges take.

use anyhow::Result;

use crate::compile::includes;
use crate::judging::checker;
use crate::problem::{CheckerSource, Mode, Task};

pub struct CheckerFile {
    pub extension: String,
    pub text: String,
}

/// `provided` is a header of which the target has its own version.
pub fn single_file(
    source: &CheckerSource,
    task: &Task,
    provided: Option<&str>,
) -> Result<CheckerFile> {
    let submission = checker::read(source, task)?;
    let extension = submission.language.extensions.first().cloned().unwrap_or_default();
    Ok(CheckerFile { extension, text: includes::pasted(&submission, provided) })
}

/// A checker in the testlib convention, for a target that has no comparison by tokens.
pub fn for_mode(mode: Mode) -> Option<CheckerFile> {
    let (tolerance, by_line) = match mode {
        Mode::Lines | Mode::Exact | Mode::ExactLines => return None,
        Mode::Tokens | Mode::TokensByLine => (-1.0, mode == Mode::TokensByLine),
        Mode::Reals(tolerance) => (tolerance, false),
    };
    let settings =
        format!("const double TOLERANCE = {tolerance:e};\nconst bool BY_LINE = {by_line};\n");
    Some(CheckerFile {
        extension: "cpp".to_owned(),
        text: settings + include_str!("compare_tokens.cpp"),
    })
}
