//! What the readers of other judges' settings share. Nothing in such a file is trusted.

use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::files::read_file;
use crate::message::Message;
use crate::problem::{MAX_MEMORY_MIB, MAX_POINTS, MAX_TIME_MS};
use crate::text::decode;

const MAX_FILE_MIB: u64 = 1;

pub fn read_text(path: &Path) -> Result<String> {
    read_file(path, MAX_FILE_MIB).map(|bytes| decode(&bytes))
}

/// Parses `text`, which was read from `path`. An error names the file and the line.
pub fn parse_yaml<T: DeserializeOwned>(text: &str, path: &Path) -> Result<T> {
    // These are the rules of js-yaml, which the other judges use: `no` is text, and one anchor may have
    // any number of aliases. The parser's other limits still bound what aliases can expand to.
    let budget = serde_saphyr::budget! { enforce_alias_anchor_ratio: false };
    let options =
        serde_saphyr::options! { strict_booleans: true, with_snippet: false, budget: budget };
    let parsed = serde_saphyr::from_str_with_options(text, options).map_err(|error| {
        Message::of_parser(error.render_with_formatter(&serde_saphyr::UserMessageFormatter))
    });
    parsed.with_context(|| message!("cannot read {}", "无法读取 {}", path.display()))
}

/// Any value as text, since settings may write a name or an amount as a number.
pub fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim().to_owned(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// A number that the settings may also write in quotes.
pub fn lenient_number<'de, D: Deserializer<'de>, T: FromStr>(
    input: D,
) -> Result<Option<T>, D::Error> {
    let written = text(&Value::deserialize(input)?);
    if written.is_empty() {
        return Ok(None);
    }
    let not_a_number = message!("{written:?} is no number", "{written:?} 不是数字");
    written.parse().map(Some).map_err(|_| serde::de::Error::custom(not_a_number))
}

/// Reads a time such as `1.5s` or `500 ms`. A bare number is in units of `unit_ms`.
pub fn time_ms(text: &str, unit_ms: f64) -> Result<u64, Message> {
    let units = [("", unit_ms), ("us", 0.001), ("ms", 1.0), ("s", 1000.0)];
    match amount(text, &units).map(|ms| ms.round() as u64) {
        Some(ms @ 1..=MAX_TIME_MS) => Ok(ms),
        _ => {
            fail!("{text:?} is no time limit of up to 600 s", "{text:?} 不是 600 秒以内的时间限制")
        }
    }
}

/// Reads a size such as `256m`, `1 GB` or `64 MiB`. A bare number is in units of `unit_mib`.
pub fn memory_mib(text: &str, unit_mib: f64) -> Result<u64, Message> {
    let mut units = vec![("", unit_mib)];
    units.extend(["k", "kb", "kib"].map(|name| (name, 1.0 / 1024.0)));
    units.extend(["m", "mb", "mib"].map(|name| (name, 1.0)));
    units.extend(["g", "gb", "gib"].map(|name| (name, 1024.0)));
    match amount(text, &units).map(|mib| mib.ceil() as u64) {
        Some(mib @ 1..=MAX_MEMORY_MIB) => Ok(mib),
        _ => fail!(
            "{text:?} is no memory limit such as 512 MB",
            "{text:?} 不是 512 MB 这样的内存限制"
        ),
    }
}

/// A number followed by one of the `units`, multiplied by that unit's size.
fn amount(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let text = text.to_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let (_, size) = units.iter().find(|(name, _)| *name == unit.trim())?;
    Some(number.trim().parse::<f64>().ok()? * size)
}

/// Refuses marks that are negative, absurdly large, or no number.
pub fn marks(marks: f64) -> Result<f64, Message> {
    require!(
        (0.0..=1e6).contains(&marks),
        "{marks} marks are not from 0 to 1000000",
        "分值 {marks} 不在 0 至 1000000 之间"
    );
    Ok(marks)
}

pub fn ensure_few_points(count: usize) -> Result<()> {
    require!(
        count <= MAX_POINTS as usize,
        "it has over {MAX_POINTS} points",
        "测试点超过了 {MAX_POINTS} 个"
    );
    Ok(())
}
