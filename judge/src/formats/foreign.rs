//! What the readers of other judges' settings share. Nothing in such a file is trusted.

use std::path::Path;

use anyhow::{Context, Result};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::files::read_file;
use crate::message::Message;
use crate::problem::{MAX_MEMORY_MIB, MAX_POINTS, MAX_TIME_MS};
use crate::text::decode;

const MAX_FILE_MIB: u64 = 1;

pub fn read_text(path: &Path) -> Result<String> {
    read_file(path, MAX_FILE_MIB).map(|bytes| decode(&bytes))
}

/// `text` is that of `path`. An error names the line.
pub fn parse_yaml<T: DeserializeOwned>(text: &str, path: &Path) -> Result<T> {
    let parsed = serde_saphyr::from_str(text);
    let parsed = parsed.map_err(|error| Message::of_parser(error.without_snippet()));
    parsed.with_context(|| message!("cannot read {}", "无法读取 {}", path.display()))
}

/// A name or an amount may be written as a number.
pub fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim().to_owned(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// `1.5s` or `500 ms`. A bare number counts `unit_ms`.
pub fn time_ms(text: &str, unit_ms: f64) -> Result<u64, Message> {
    let ms = amount(text, |unit| {
        [("", unit_ms), ("ms", 1.0), ("s", 1000.0)].into_iter().find(|it| it.0 == unit)
    });
    ms.map(|ms| ms.round() as u64).filter(|ms| (1..=MAX_TIME_MS).contains(ms)).ok_or_else(|| {
        message!("{text:?} is no time limit of up to 600 s", "{text:?} 不是 600 秒以内的时间限制")
    })
}

/// `256m` or `1 GB`. A bare number counts `unit_mib`.
pub fn memory_mib(text: &str, unit_mib: f64) -> Result<u64, Message> {
    let units = [("", unit_mib), ("k", 1.0 / 1024.0), ("m", 1.0), ("g", 1024.0)];
    let mib = amount(text, |unit| {
        let short = unit.strip_suffix("ib").or(unit.strip_suffix('b')).filter(|it| !it.is_empty());
        units.into_iter().find(|it| it.0 == short.unwrap_or(unit))
    });
    mib.map(|mib| mib.ceil() as u64).filter(|mib| (1..=MAX_MEMORY_MIB).contains(mib)).ok_or_else(
        || {
            message!(
                "{text:?} is no memory limit such as 512 MB",
                "{text:?} 不是 512 MB 这样的内存限制"
            )
        },
    )
}

fn amount(text: &str, unit: impl Fn(&str) -> Option<(&'static str, f64)>) -> Option<f64> {
    let text = text.to_lowercase();
    let (number, name) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    Some(number.trim().parse::<f64>().ok()? * unit(name.trim())?.1)
}

pub fn marks(marks: f64) -> Result<f64, Message> {
    let is_sound = (0.0..=1e6).contains(&marks);
    is_sound.then_some(marks).ok_or_else(|| {
        message!("{marks} marks are not from 0 to 1000000", "分值 {marks} 不在 0 至 1000000 之间")
    })
}

pub fn ensure_few_points(count: usize) -> Result<()> {
    require!(
        count <= MAX_POINTS as usize,
        "it has over {MAX_POINTS} points",
        "测试点超过了 {MAX_POINTS} 个"
    );
    Ok(())
}
