//! Mistakes in the command line itself. clap words them in English, and the Chinese is made here
//! from each error's kind and its parts.

use std::error::Error as _;
use std::ops::RangeInclusive;

use clap::ValueEnum;
use clap::error::{ContextKind, ContextValue, ErrorKind};

use crate::message::{Lang, Message};

/// What `--lang` says on a command line that could not be parsed.
pub fn language_in(words: &[String]) -> Option<Lang> {
    let mut parts = words.iter().flat_map(|word| word.splitn(2, '='));
    parts.find(|part| *part == "--lang")?;
    Lang::from_str(parts.next()?, false).ok()
}

/// A `value_parser` for a whole number within bounds. Unlike clap's own, it fails in both languages.
pub fn number_in<T: TryFrom<u64>>(
    range: RangeInclusive<u64>,
) -> impl Fn(&str) -> Result<T, Message> + Clone {
    move |text| {
        let number: u64 = text.parse().map_err(|error| message!("{error}", "须是正整数"))?;
        let (min, max) = (range.start(), range.end());
        match T::try_from(number) {
            Ok(value) if range.contains(&number) => Ok(value),
            _ => fail!("{number} is not in {min}..={max}", "范围是 {min} 至 {max}"),
        }
    }
}

/// `None` for an "error" that is no mistake, such as `--help`.
pub fn describe(error: &clap::Error) -> Option<Message> {
    let mut clauses = vec![mistake_in_chinese(error)?];
    match error.source() {
        Some(cause) if cause.is::<std::num::ParseIntError>() => {
            clauses.push("须是正整数".to_owned());
        }
        Some(cause) => clauses.push(Message::of_cause(cause).zh),
        None => {}
    }
    for (lead, kind) in [
        ("可用的有", ContextKind::ValidValue),
        ("也许是指", ContextKind::SuggestedArg),
        ("也许是指", ContextKind::SuggestedSubcommand),
    ] {
        let hint = part(error, kind);
        if !hint.is_empty() {
            clauses.push(format!("{lead} {hint}"));
        }
    }
    let clauses = clauses.join("，");
    Some(message!("{error}", "{clauses}。用 --help 可以查看用法"))
}

fn mistake_in_chinese(error: &clap::Error) -> Option<String> {
    let argument = part(error, ContextKind::InvalidArg);
    let value = part(error, ContextKind::InvalidValue);
    let earlier = part(error, ContextKind::PriorArg);
    Some(match error.kind() {
        ErrorKind::UnknownArgument => format!("不认识的参数 {argument}"),
        ErrorKind::InvalidSubcommand => {
            format!("没有 {} 这个命令", part(error, ContextKind::InvalidSubcommand))
        }
        ErrorKind::MissingSubcommand => "缺少命令".to_owned(),
        ErrorKind::MissingRequiredArgument => format!("缺少参数 {argument}"),
        ErrorKind::ArgumentConflict if argument == earlier => format!("{argument} 只能出现一次"),
        ErrorKind::ArgumentConflict => format!("{argument} 不能与 {earlier} 同时使用"),
        ErrorKind::InvalidValue if value.is_empty() => format!("{argument} 缺少取值"),
        ErrorKind::InvalidValue | ErrorKind::ValueValidation | ErrorKind::TooManyValues => {
            format!("{argument} 不能取 {value}")
        }
        ErrorKind::InvalidUtf8 => "参数不是 UTF-8 编码的文字".to_owned(),
        _ => return None,
    })
}

/// One part of an error, such as the argument that it is about. It is empty if the error has none.
fn part(error: &clap::Error, kind: ContextKind) -> String {
    match error.get(kind) {
        Some(ContextValue::Strings(values)) => values.join("、"),
        Some(value) => value.to_string(),
        None => String::new(),
    }
}
