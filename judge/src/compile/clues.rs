//! What a program's text and its compiler's warnings suggest about a failure.

/// Warnings about code that does not do what it seems to.
#[rustfmt::skip]
const TELLING_WARNINGS: [&str; 14] = [
    "return-type", "format=", "uninitialized", "maybe-uninitialized", "array-bounds", "overflow",
    "aggressive-loop-optimizations", "div-by-zero", "shift-count-overflow", "stringop-overflow",
    "format-overflow", "return-local-addr", "implicit-function-declaration", "builtin-declaration-mismatch",
];

#[rustfmt::skip]
const WINDOWS_HEADERS: [&str; 10] = [
    "windows.h", "conio.h", "io.h", "direct.h", "process.h", "tchar.h", "intrin.h", "winsock2.h", "dos.h", "mmsystem.h",
];

pub fn is_windows_header(name: &str) -> bool {
    WINDOWS_HEADERS.contains(&name.to_lowercase().as_str())
}

/// How a source or an executable spells a file's name: `Sum.in` and `SUM.IN` for `sum.in`.
///
/// A spelling must end a string, so it is followed by a quote in a source and by a zero byte in an
/// executable.
pub fn spellings(name: &str, code: &[u8]) -> Vec<String> {
    let Some(dot) = name.rfind('.') else { return Vec::new() };
    let found = memchr::memchr_iter(b'.', code).filter_map(|at| {
        let (before, rest) = code.split_at(at.checked_sub(dot)?);
        let (spelt, after) = rest.split_at_checked(name.len())?;
        let is_whole = !before.last().is_some_and(u8::is_ascii_alphanumeric)
            && after.first().is_some_and(|end| b"\0\"'".contains(end));
        (is_whole && spelt.eq_ignore_ascii_case(name.as_bytes()))
            .then(|| String::from_utf8_lossy(spelt).into_owned())
    });
    found.collect::<std::collections::BTreeSet<String>>().into_iter().take(8).collect()
}

/// `conio.h` from `a.cpp:1:10: fatal error: conio.h: No such file or directory`.
pub fn missing_header(error: &str) -> Option<&str> {
    error.split_once("fatal error: ")?.1.strip_suffix(": No such file or directory")
}

/// The first line of each warning that may bear on a failure.
pub fn telling_warnings(message: &str) -> impl Iterator<Item = &str> {
    message.lines().filter(|line| {
        let tag = line.rsplit_once(" [-W").filter(|(text, _)| text.contains(": warning: "));
        tag.is_some_and(|(_, tag)| TELLING_WARNINGS.iter().any(|name| tag.starts_with(name)))
    })
}
