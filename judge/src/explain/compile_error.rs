//! Why a source that compiled on the pupil's machine does not compile here.
//!
//! Three causes are tested, each by compiling again: a header that only Windows finds, a name that
//! clashes with the library's, such as `y1`, and a different C++ standard.

use std::collections::BTreeMap;

use anyhow::Result;

use super::diagnoser::Diagnoser;
use super::finding::{Diagnosis, Finding, line_in};
use crate::compile::lexer::with_words;
use crate::compile::{Build, Submission, is_windows_header, missing_header};
use crate::problem::language::Language;

const STANDARDS: [&str; 3] = ["c++17", "c++20", "c++98"];
/// How GCC says that one name is declared twice.
const CLASHES: [&str; 4] =
    ["is ambiguous", "redeclared as different kind", "conflicts with", "conflicting"];

pub fn examine(diagnoser: &mut Diagnoser<'_>, build: &Build) -> Result<()> {
    if !diagnoser.submission.language.is_c_family() || build.limit.is_some() {
        return Ok(());
    }
    let submission = diagnoser.submission;
    let errors: Vec<&str> = build
        .message
        .lines()
        .filter(|line| line.contains("error: ") && line_in(line, submission).is_some())
        .collect();
    for error in &errors {
        if let Some(header) = missing_header(error) {
            let diagnosis = why_missing(diagnoser, header.to_owned())?;
            diagnoser
                .found
                .push(Finding::from(diagnosis).at(submission, line_in(error, submission)));
            return Ok(());
        }
    }
    find_name_clashes(diagnoser, &errors)?;
    find_working_standard(diagnoser)
}

/// Renames each clashing name in the source, `y1` to `y1_own`, and compiles again. If the clash goes
/// away, it was with the library. Two of the program's own declarations would still clash.
fn find_name_clashes(diagnoser: &mut Diagnoser<'_>, errors: &[&str]) -> Result<()> {
    let submission = diagnoser.submission;
    let mut clashes: BTreeMap<&str, Option<usize>> = BTreeMap::new();
    for error in errors {
        if let Some(name) = clashing_name(error) {
            clashes.entry(name).or_insert(line_in(error, submission));
        }
    }
    if clashes.is_empty() {
        return Ok(());
    }
    let renamed = with_words(submission.text(), |_, signs, word| {
        let is_librarys = signs.ends_with(['.', ':']) && is_member_of_library(word);
        (clashes.contains_key(word) && !is_librarys).then(|| format!("{word}_own"))
    });
    let again = diagnoser.rebuild(&renamed, |_| {})?;
    let remaining: Vec<&str> = again.message.lines().filter_map(clashing_name).collect();
    let compiles_renamed = again.program.is_some();
    for (name, line) in clashes {
        if !remaining.contains(&format!("{name}_own").as_str()) {
            let diagnosis = Diagnosis::NameClash { name: name.to_owned(), compiles_renamed };
            diagnoser.found.push(Finding::from(diagnosis).at(submission, line));
        }
    }
    Ok(())
}

fn find_working_standard(diagnoser: &mut Diagnoser<'_>) -> Result<()> {
    let submission = diagnoser.submission;
    let usual = &submission.language.standard;
    if !usual.contains("++") {
        return Ok(());
    }
    for standard in STANDARDS.into_iter().filter(|standard| standard != usual) {
        let build = diagnoser
            .rebuild(submission.text(), |language| language.standard = standard.to_owned())?;
        if build.program.is_some() {
            let diagnosis =
                Diagnosis::Standard { working: standard.to_owned(), usual: usual.clone() };
            diagnoser.found.push(diagnosis.into());
            break;
        }
    }
    Ok(())
}

/// As in `v.end()`, which is no use of the program's own `end`.
fn is_member_of_library(name: &str) -> bool {
    ["begin", "end", "size", "count", "find", "data", "empty", "swap", "min", "max"].contains(&name)
}

/// Windows finds `<Bits\stdc++.h>`, because it ignores letter case and takes either slash.
fn why_missing(diagnoser: &Diagnoser<'_>, header: String) -> Result<Diagnosis> {
    let linux_spelling = header.replace('\\', "/").to_lowercase();
    Ok(if is_windows_header(&header) {
        Diagnosis::WindowsHeader { header }
    } else if linux_spelling == header || !header_exists(diagnoser, &linux_spelling)? {
        Diagnosis::MissingHeader { header }
    } else if header.contains('\\') {
        Diagnosis::WindowsPath { header }
    } else {
        Diagnosis::HeaderCase { header }
    })
}

fn header_exists(diagnoser: &Diagnoser<'_>, header: &str) -> Result<bool> {
    let probe = Submission::source(&diagnoser.submission.language, String::new(), "probe");
    let without_linking = |language: &mut Language| language.compile.push("-c".to_owned());
    let build = diagnoser.of(&probe).rebuild(&format!("#include <{header}>\n"), without_linking)?;
    Ok(build.program.is_some())
}

/// `y1` from ``‘int y1 [9]’ redeclared as different kind of entity``.
fn clashing_name(error: &str) -> Option<&str> {
    let (_, complaint) = error.split_once("error: ").filter(|(_, text)| {
        CLASHES.iter().any(|clash| text.contains(clash)) && !text.starts_with("call of")
    })?;
    let declaration = complaint.split(['‘', '’', '\'']).nth(1)?.split(['[', '(']).next()?;
    declaration.rsplit(|c: char| !c.is_alphanumeric() && c != '_').find(|word| !word.is_empty())
}
