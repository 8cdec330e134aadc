//! Errors in the command line itself, which clap words only in English.

use std::error::Error as _;
use std::ffi::OsString;
use std::num::ParseIntError;

use clap::error::{ContextKind, ContextValue, ErrorKind};

use crate::message::Message;

/// Whether `--lang zh` is among words that could not be parsed.
pub fn asks_for_chinese() -> bool {
    let words: Vec<OsString> = std::env::args_os().collect();
    words.iter().any(|word| word == "--lang=zh")
        || words.windows(2).any(|pair| pair == ["--lang", "zh"])
}

/// `None` for what is no mistake, such as `--help`.
pub fn in_chinese(error: &clap::Error) -> Option<String> {
    let part = |kind| match error.get(kind) {
        Some(ContextValue::Strings(all)) => all.join("、"),
        other => other.map(ToString::to_string).unwrap_or_default(),
    };
    let [argument, value, rival] =
        [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::PriorArg].map(part);
    let mistake = match error.kind() {
        ErrorKind::UnknownArgument => format!("不认识的参数 {argument}"),
        ErrorKind::InvalidSubcommand => {
            format!("没有 {} 这个命令", part(ContextKind::InvalidSubcommand))
        }
        ErrorKind::MissingSubcommand => "缺少命令".to_owned(),
        ErrorKind::MissingRequiredArgument => format!("缺少参数 {argument}"),
        ErrorKind::ArgumentConflict if argument == rival => format!("{argument} 只能出现一次"),
        ErrorKind::ArgumentConflict => format!("{argument} 不能与 {rival} 同时使用"),
        ErrorKind::InvalidValue if value.is_empty() => format!("{argument} 缺少取值"),
        ErrorKind::InvalidValue | ErrorKind::ValueValidation | ErrorKind::TooManyValues => {
            format!("{argument} 不能取 {value}")
        }
        ErrorKind::InvalidUtf8 => "参数不是 UTF-8 编码的文字".to_owned(),
        _ => return None,
    };
    let hints = [
        ("可用的有", ContextKind::ValidValue),
        ("也许是指", ContextKind::SuggestedArg),
        ("也许是指", ContextKind::SuggestedSubcommand),
    ];
    let hints = hints.into_iter().filter_map(|(lead, kind)| {
        Some(part(kind)).filter(|it| !it.is_empty()).map(|it| format!("{lead} {it}"))
    });
    let clauses = [mistake].into_iter().chain(error.source().map(wanted)).chain(hints);
    Some(clauses.collect::<Vec<_>>().join("，") + "。用 --help 可以查看用法")
}

/// What the parser of a value wanted instead.
fn wanted(cause: &(dyn std::error::Error + 'static)) -> String {
    match cause.to_string().split_once(" is not in ") {
        Some((_, range)) => format!("范围是 {}", range.replace("..=", " 至 ")),
        None if cause.is::<ParseIntError>() => "须是正整数".to_owned(),
        None => Message::of_cause(cause).zh,
    }
}
