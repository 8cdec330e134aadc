//! Why a source that compiled at home does not here.

use std::collections::BTreeMap;

use anyhow::Result;

use super::{Explanation, Inquiry, Kind, line_in};
use crate::compile::Build;

#[rustfmt::skip]
const WINDOWS_HEADERS: [&str; 10] = [
    "windows.h", "conio.h", "io.h", "direct.h", "process.h", "tchar.h", "intrin.h", "stdafx.h", "winsock2.h", "dos.h",
];
const STANDARDS: [&str; 3] = ["c++17", "c++20", "c++98"];
const CLASHES: [&str; 4] =
    ["is ambiguous", "redeclared as different kind", "conflicts with", "conflicting"];

pub(super) fn examine(inquiry: &mut Inquiry<'_>, build: &Build) -> Result<()> {
    if !inquiry.is_c_family() || build.limit.is_some() {
        return Ok(());
    }
    let submission = inquiry.submission;
    let errors: Vec<&str> = build
        .message
        .lines()
        .filter(|line| line.contains("error: ") && line_in(line, submission).is_some())
        .collect();
    if let Some((error, text)) = errors.iter().find_map(|error| Some((error, windows_only(error)?)))
    {
        inquiry.found.push(
            Explanation::new(Kind::WindowsOnly, &text).at(submission, line_in(error, submission)),
        );
        return Ok(());
    }

    let mut clashes: BTreeMap<&str, Option<usize>> = BTreeMap::new();
    for (name, error) in errors.iter().filter_map(|error| Some((clashing_name(error)?, error))) {
        clashes.entry(name).or_insert(line_in(error, submission));
    }
    // Two of the program's own declarations would still clash after the renaming.
    if !clashes.is_empty() {
        let is_name_part = |c: &char| c.is_alphanumeric() || *c == '_';
        let rename = |line: &str| -> String {
            let characters: Vec<char> = line.chars().collect();
            let words = characters
                .chunk_by(|a, b| is_name_part(a) == is_name_part(b))
                .map(String::from_iter);
            let is_kept = line.trim_start().starts_with("#include");
            let renamed = words.scan(String::new(), |before, word| {
                let is_librarys = before.ends_with(['.', ':']) && is_member_of_library(&word);
                let suffix = if clashes.contains_key(word.as_str()) && !is_kept && !is_librarys {
                    "_own"
                } else {
                    ""
                };
                *before = word.clone();
                Some(word + suffix)
            });
            renamed.collect()
        };
        let renamed: String = submission.text().split_inclusive('\n').map(rename).collect();
        let again = inquiry.rebuild(&renamed, |_| {})?;
        let remaining: Vec<&str> = again.message.lines().filter_map(clashing_name).collect();
        let result =
            if again.program.is_some() { "it compiles once that is renamed" } else { "rename it" };
        for (name, line) in clashes
            .into_iter()
            .filter(|(name, _)| !remaining.contains(&format!("{name}_own").as_str()))
        {
            let text = format!("the name `{name}` clashes with one in the library; {result}");
            inquiry.found.push(Explanation::new(Kind::NameClash, &text).at(submission, line));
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
            let text = format!("it compiles as {standard}, but is judged as {usual}");
            inquiry.found.push(Explanation::new(Kind::Standard, &text));
            break;
        }
    }
    Ok(())
}

/// As in `v.end()`, which is no use of the program's own `end`.
fn is_member_of_library(name: &str) -> bool {
    ["begin", "end", "size", "count", "find", "data", "empty", "swap", "min", "max"].contains(&name)
}

fn windows_only(error: &str) -> Option<String> {
    let header =
        error.split_once("fatal error: ")?.1.strip_suffix(": No such file or directory")?;
    if header.contains('\\') {
        Some(format!("only Windows takes the \\ in <{header}>; write /"))
    } else if WINDOWS_HEADERS.contains(&header.to_lowercase().as_str()) {
        Some(format!("the header <{header}> exists only on Windows"))
    } else {
        (header != header.to_lowercase()).then(|| {
            format!("there is no <{header}>: only Windows ignores the letter case of a header")
        })
    }
}

/// `y1` from ``‘int y1 [9]’ redeclared as different kind of entity``.
fn clashing_name(error: &str) -> Option<&str> {
    let (_, complaint) = error.split_once("error: ").filter(|(_, it)| {
        CLASHES.iter().any(|clash| it.contains(clash)) && !it.starts_with("call of")
    })?;
    let declaration = complaint.split(['‘', '’', '\'']).nth(1)?.split(['[', '(']).next()?;
    declaration.rsplit(|c: char| !c.is_alphanumeric() && c != '_').find(|word| !word.is_empty())
}
