//! Why a source that compiled at home does not here.

use std::collections::BTreeMap;

use anyhow::Result;

use super::finding::{Diagnosis, Finding, line_in};
use super::inquiry::Inquiry;
use crate::compile::lexer::with_words;
use crate::compile::{Build, Submission, missing_header};
use crate::problem::language::Language;

#[rustfmt::skip]
const WINDOWS_HEADERS: [&str; 9] = [
    "windows.h", "conio.h", "io.h", "direct.h", "process.h", "tchar.h", "intrin.h", "winsock2.h", "dos.h",
];
const STANDARDS: [&str; 3] = ["c++17", "c++20", "c++98"];
const CLASHES: [&str; 4] =
    ["is ambiguous", "redeclared as different kind", "conflicts with", "conflicting"];

pub fn examine(inquiry: &mut Inquiry<'_>, build: &Build) -> Result<()> {
    if !inquiry.submission.language.is_c_family() || build.limit.is_some() {
        return Ok(());
    }
    let submission = inquiry.submission;
    let errors: Vec<&str> = build
        .message
        .lines()
        .filter(|line| line.contains("error: ") && line_in(line, submission).is_some())
        .collect();
    let lacking = errors.iter().find_map(|error| Some((error, missing_header(error)?)));
    if let Some((error, header)) = lacking {
        let diagnosis = why_missing(inquiry, header.to_owned())?;
        inquiry.found.push(Finding::from(diagnosis).at(submission, line_in(error, submission)));
        return Ok(());
    }

    let mut clashes: BTreeMap<&str, Option<usize>> = BTreeMap::new();
    for (name, error) in errors.iter().filter_map(|error| Some((clashing_name(error)?, error))) {
        clashes.entry(name).or_insert(line_in(error, submission));
    }
    // Two of the program's own declarations would still clash after the renaming.
    if !clashes.is_empty() {
        let renamed = with_words(submission.text(), |_, signs, word| {
            let is_librarys = signs.ends_with(['.', ':']) && is_member_of_library(word);
            (clashes.contains_key(word) && !is_librarys).then(|| format!("{word}_own"))
        });
        let again = inquiry.rebuild(&renamed, |_| {})?;
        let remaining: Vec<&str> = again.message.lines().filter_map(clashing_name).collect();
        let compiles_renamed = again.program.is_some();
        for (name, line) in clashes
            .into_iter()
            .filter(|(name, _)| !remaining.contains(&format!("{name}_own").as_str()))
        {
            let diagnosis = Diagnosis::NameClash { name: name.to_owned(), compiles_renamed };
            inquiry.found.push(Finding::from(diagnosis).at(submission, line));
        }
    }

    let usual = &submission.language.standard;
    for standard in
        STANDARDS.into_iter().filter(|standard| usual.contains("++") && standard != usual)
    {
        if inquiry
            .rebuild(submission.text(), |language| language.standard = standard.to_owned())?
            .program
            .is_some()
        {
            inquiry.found.push(
                Diagnosis::Standard { working: standard.to_owned(), usual: usual.clone() }.into(),
            );
            break;
        }
    }
    Ok(())
}

/// As in `v.end()`, which is no use of the program's own `end`.
fn is_member_of_library(name: &str) -> bool {
    ["begin", "end", "size", "count", "find", "data", "empty", "swap", "min", "max"].contains(&name)
}

fn why_missing(inquiry: &Inquiry<'_>, header: String) -> Result<Diagnosis> {
    let tidied = header.replace('\\', "/").to_lowercase();
    let exists_tidied = || {
        let only_checked = |language: &mut Language| language.compile.push("-c".to_owned());
        let probe = Submission::source(&inquiry.submission.language, String::new(), "probe");
        anyhow::Ok(
            tidied != header
                && inquiry
                    .of(&probe)
                    .rebuild(&format!("#include <{tidied}>\n"), only_checked)?
                    .program
                    .is_some(),
        )
    };
    Ok(match () {
        _ if WINDOWS_HEADERS.contains(&tidied.as_str()) => Diagnosis::WindowsHeader { header },
        _ if !exists_tidied()? => Diagnosis::MissingHeader { header },
        _ if header.contains('\\') => Diagnosis::WindowsPath { header },
        _ => Diagnosis::HeaderCase { header },
    })
}

/// `y1` from ``‘int y1 [9]’ redeclared as different kind of entity``.
fn clashing_name(error: &str) -> Option<&str> {
    let (_, complaint) = error.split_once("error: ").filter(|(_, text)| {
        CLASHES.iter().any(|clash| text.contains(clash)) && !text.starts_with("call of")
    })?;
    let declaration = complaint.split(['‘', '’', '\'']).nth(1)?.split(['[', '(']).next()?;
    declaration.rsplit(|c: char| !c.is_alphanumeric() && c != '_').find(|word| !word.is_empty())
}
