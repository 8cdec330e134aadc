//! Errors and progress in English and in Chinese.
//!
//! A cause or a notice is a value, since it is stored, counted and ranked. An error is only ever
//! shown, so it is worded where it arises, in both languages at once.

use std::cell::Cell;
use std::{fmt, io};

use serde::{Deserialize, Serialize};

/// Formats both wordings. A [`Message`] among the arguments follows the language.
#[doc(hidden)]
#[macro_export]
macro_rules! message {
    ($english:literal, $chinese:literal $(, $argument:expr)* $(,)?) => {
        $crate::message::Message {
            en: $crate::message::Lang::En.applied(|| format!($english $(, $argument)*)),
            zh: $crate::message::Lang::Zh.applied(|| format!($chinese $(, $argument)*)),
        }
    };
}

/// `bail!` with both wordings.
#[doc(hidden)]
#[macro_export]
macro_rules! fail {
    ($($wordings:tt)*) => {
        return Err($crate::message!($($wordings)*).into())
    };
}

/// `ensure!` with both wordings.
#[doc(hidden)]
#[macro_export]
macro_rules! require {
    ($condition:expr, $($wordings:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            $crate::fail!($($wordings)*);
        }
    };
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Lang {
    /// English
    #[default]
    En,
    /// Chinese
    Zh,
}

thread_local! {
    /// `Display` takes no argument, and is the only way into a chain of errors.
    static DISPLAYED: Cell<Lang> = const { Cell::new(Lang::En) };
}

impl Lang {
    pub fn of_locale() -> Self {
        let set = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        match ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(set) {
            Some(locale) if locale.starts_with("zh") => Self::Zh,
            _ => Self::En,
        }
    }

    /// Messages display in this language meanwhile, and otherwise in English.
    pub fn applied<T>(self, format: impl FnOnce() -> T) -> T {
        let before = DISPLAYED.replace(self);
        let formatted = format();
        DISPLAYED.set(before);
        formatted
    }
}

/// One text in both languages. Where one is empty, the other serves for both.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "Written")]
pub struct Message {
    pub en: String,
    pub zh: String,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "expected text, or { en = \"..\", zh = \"..\" }"
)]
enum Written {
    Plain(String),
    ByLanguage {
        #[serde(default)]
        en: String,
        #[serde(default)]
        zh: String,
    },
}

impl Message {
    /// An error with all its causes.
    pub fn of(error: &anyhow::Error) -> Self {
        let causes: Vec<Self> = error.chain().map(Self::of_cause).collect();
        Self::joined(&causes, ": ", "：")
    }

    pub fn of_cause(cause: &(dyn std::error::Error + 'static)) -> Self {
        let worded = message!("{cause}", "{cause}");
        if cause.is::<serde_json::Error>() {
            return Self::of_parser(&worded.en);
        }
        match cause.downcast_ref().and_then(in_chinese) {
            Some(zh) => Self { zh: zh.to_owned(), ..worded },
            None => worded,
        }
    }

    /// What a parser of TOML, YAML or JSON said. Their usual phrases have a translation.
    pub fn of_parser(said: &str) -> Self {
        let zh =
            PARSERS_PHRASES.iter().fold(said.to_owned(), |text, (en, zh)| text.replace(en, zh));
        let is_understood = PARSERS_PHRASES.iter().any(|(en, _)| said.starts_with(en));
        Self {
            en: said.to_owned(),
            zh: if is_understood { zh } else { format!("格式有误（{said}）") },
        }
    }

    pub fn joined(all: &[Self], english: &str, chinese: &str) -> Self {
        let join = |lang, sign| all.iter().map(|it| it.text(lang)).collect::<Vec<_>>().join(sign);
        Self { en: join(Lang::En, english), zh: join(Lang::Zh, chinese) }
    }

    pub fn lines(all: &[Self]) -> Self {
        Self::joined(all, "\n", "\n")
    }

    /// The first few of some names, and how many more there are.
    pub fn list(names: &[impl AsRef<str>], most: usize) -> Self {
        let shown: Vec<Self> = names.iter().take(most).map(|it| it.as_ref().into()).collect();
        let (more, shown) = (names.len() - shown.len(), Self::joined(&shown, ", ", "、"));
        if more == 0 {
            shown
        } else {
            message!("{shown} and {more} more", "{shown}，另有 {more} 个")
        }
    }

    pub fn text(&self, lang: Lang) -> &str {
        let is_chinese = lang == Lang::Zh && !self.zh.is_empty() || self.en.is_empty();
        if is_chinese { &self.zh } else { &self.en }
    }

    pub fn map(&self, change: impl Fn(&str) -> String) -> Self {
        Self { en: change(&self.en), zh: change(&self.zh) }
    }
}

/// A phrase comes before any that it contains.
#[rustfmt::skip]
const PARSERS_PHRASES: [(&str, &str); 26] = [
    ("unknown field", "不认识的键"), ("missing field", "缺少键"), ("duplicate key", "这个键重复了"),
    ("unknown variant", "不认识的取值"), ("invalid type: ", "类型不对："), ("invalid value: ", "取值不对："),
    ("string values must be quoted, expected literal string", "文字要加英文引号"),
    ("key with no value", "这个键没有值"), ("unclosed array", "列表没有结束"),
    ("unclosed inline table", "花括号没有闭合"), ("invalid basic string", "引号没有闭合"),
    ("expected a list of points such as [1, 2], or text such as", "应是 [1, 2] 这样的测试点列表，或这样的文字："),
    ("expected a command or a file in quotes, a list of words in quotes, or", "应是加引号的命令或文件名、由各个参数组成的列表，或"),
    ("expected a file's name, or", "应是文件名，或"), ("expected text, or", "应是文字，或"),
    (", expected one of", "，可用的有"), (", expected", "，应是"), ("` or `", "` 或 `"),
    ("floating point ", "小数 "), ("integer ", "整数 "), ("a string", "加引号的文字"), ("string ", "文字 "),
    ("a sequence", "列表"), ("a boolean", "true 或 false"), ("u64", "非负整数"), ("f64", "数"),
];

/// What users meet of the system's own errors.
fn in_chinese(error: &io::Error) -> Option<&'static str> {
    Some(match error.kind() {
        io::ErrorKind::NotFound => "文件或文件夹不存在",
        io::ErrorKind::PermissionDenied => "没有权限",
        io::ErrorKind::AlreadyExists => "文件已存在",
        io::ErrorKind::NotADirectory => "不是文件夹",
        io::ErrorKind::IsADirectory => "这是一个文件夹",
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "磁盘空间不足",
        io::ErrorKind::ReadOnlyFilesystem => "磁盘是只读的",
        io::ErrorKind::InvalidFilename => "文件名过长或无效",
        _ => return None,
    })
}

impl From<Written> for Message {
    fn from(written: Written) -> Self {
        match written {
            Written::Plain(text) => text.into(),
            Written::ByLanguage { en, zh } => Self { en, zh },
        }
    }
}

impl From<String> for Message {
    fn from(en: String) -> Self {
        Self { en, zh: String::new() }
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.text(DISPLAYED.get()))
    }
}

impl std::error::Error for Message {}

#[cfg(test)]
mod tests {
    use anyhow::Context;

    use super::*;

    #[test]
    fn each_link_of_an_error_is_in_the_readers_language() {
        let inner = message!("a.in", "甲.in");
        let error = Err::<(), _>(io::Error::from(io::ErrorKind::NotFound))
            .context(message!("cannot read {inner}", "无法读取 {inner}"))
            .context("sum")
            .unwrap_err();
        assert_eq!(Message::of(&error).zh, "sum：无法读取 甲.in：文件或文件夹不存在");
        assert_eq!(Message::of(&error).en, format!("{error:#}"));
    }
}
