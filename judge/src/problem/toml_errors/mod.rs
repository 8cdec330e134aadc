//! The Chinese for a mistake in a problem file.
//!
//! The TOML parser words its errors in English, and keeps nothing but that text. So the mistake is
//! found a second time here. For a value of the wrong shape, `shape` reads the values again and
//! keeps serde's error as a value. For bad syntax, [`of_syntax`] looks at the line itself.

mod shape;

use serde::de::DeserializeOwned;

use crate::message::Message;

/// Words the error that came of reading `value` as a `T`.
pub fn of_shape<T: DeserializeOwned>(error: &toml::de::Error, value: &toml::Value) -> Message {
    let said = error.message();
    match shape::mismatch::<T>(value) {
        Some(mismatch) => message!("{said}", "{mismatch}"),
        None => Message::of_parser(said),
    }
}

/// Words an error in a file that is not TOML. `before` is the part of `line` before the error.
pub fn of_syntax(error: &toml::de::Error, line: &str, before: &str) -> Message {
    let said = error.message();
    let value = line.split_once('=').map(|(_, value)| value.trim());
    let is_unclosed = |open, close| line.matches(open).count() > line.matches(close).count();
    if line.parse::<toml::Table>().is_ok() {
        // The line is right by itself, so an error at its key means a clash with an earlier line.
        let is_at_key = before.trim_matches([' ', '\t', '[']).is_empty();
        let is_about_key = error.span().is_some_and(|span| !span.is_empty());
        if is_at_key && is_about_key && value.is_some() {
            return message!("{said}", "这个键重复了");
        }
    } else if line.matches('"').count() % 2 == 1 {
        return message!("{said}", "引号没有闭合");
    } else if value.is_some_and(|value| value.starts_with(char::is_alphabetic)) {
        return message!("{said}", "文字要加英文引号");
    } else if value == Some("") || value.is_none() && line.starts_with(char::is_alphabetic) {
        return message!("{said}", "这个键没有值");
    } else if is_unclosed('[', ']') {
        return message!("{said}", "方括号没有闭合");
    } else if is_unclosed('{', '}') {
        return message!("{said}", "花括号没有闭合");
    }
    Message::of_parser(said)
}
