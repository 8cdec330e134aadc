//! Text for users, in English and in Chinese.
//!
//! There is one way to word anything: `message!` gives both languages at once, and makes a
//! [`Message`]. A wording that lacks its translation does not compile. `fail!` and `require!` return
//! such a message as an error. A [`Lang`] is chosen only when the message is shown.
//!
//! ```text
//! message!("{} passed", "通过了 {} 个测试点", counted(passed, "point"))
//! ```
//!
//! A library's error has only English. Its Chinese is chosen by the error's type and kind, as in
//! [`Message::of_cause`], and never by its text.

use std::cell::Cell;
use std::{fmt, io};

use serde::{Deserialize, Serialize};

/// Formats both wordings. A [`Message`] among the arguments follows the language.
#[doc(hidden)]
#[macro_export]
macro_rules! message {
    ($english:literal, $chinese:literal $(, $argument:expr)* $(,)?) => {
        $crate::message::Message {
            en: $crate::message::Lang::En.begin().format(format_args!($english $(, $argument)*)),
            zh: $crate::message::Lang::Zh.begin().format(format_args!($chinese $(, $argument)*)),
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

/// The language in which a [`Message`] is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Lang {
    /// English
    #[default]
    En,
    /// Chinese
    Zh,
}

thread_local! {
    /// The language in which a message displays. `Display` takes no argument, so this is the only
    /// way to reach a message that is inside a template, another message or a chain of errors.
    static DISPLAYED: Cell<Lang> = const { Cell::new(Lang::En) };
}

impl Lang {
    /// Chinese if the locale is any kind of Chinese, and otherwise English.
    pub fn of_locale() -> Self {
        let set = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        match ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(set) {
            Some(locale) if locale.starts_with("zh") => Self::Zh,
            _ => Self::En,
        }
    }

    /// Runs `format`, during which messages display in this language. At other times they display
    /// in English.
    pub fn applied<T>(self, format: impl FnOnce() -> T) -> T {
        let _wording = self.begin();
        format()
    }

    /// The same without a closure. `message!` is used in over a thousand places, and two closures in each
    /// would slow the build.
    #[doc(hidden)]
    pub fn begin(self) -> Wording {
        Wording { before: DISPLAYED.replace(self) }
    }
}

/// Messages display in one language for as long as this lasts.
#[doc(hidden)]
pub struct Wording {
    before: Lang,
}

impl Wording {
    #[inline(never)]
    pub fn format(self, text: fmt::Arguments<'_>) -> String {
        fmt::format(text)
    }
}

impl Drop for Wording {
    fn drop(&mut self) {
        DISPLAYED.set(self.before);
    }
}

/// One text in both languages. Where one is empty, the other serves for both.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Message {
    pub en: String,
    pub zh: String,
}

/// The two ways to write a message in a problem file or in stored results.
#[derive(Deserialize)]
#[serde(untagged, deny_unknown_fields)]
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
    /// An error with all its causes, as in `cannot read a.in: No such file or directory`.
    pub fn of(error: &anyhow::Error) -> Self {
        let causes: Vec<Self> = error.chain().map(Self::of_cause).collect();
        Self::joined(&causes, ": ", "：")
    }

    /// One link of a chain of errors.
    pub fn of_cause(cause: &(dyn std::error::Error + 'static)) -> Self {
        if let Some(error) = cause.downcast_ref::<io::Error>() {
            Self::of_io_error(error)
        } else if cause.is::<serde_json::Error>() {
            Self::of_parser(cause)
        } else {
            message!("{cause}", "{cause}")
        }
    }

    /// Quotes a parser of XML, YAML or JSON. The user did not write such a file by hand, so the
    /// Chinese only says that it is malformed.
    pub fn of_parser(said: impl fmt::Display) -> Self {
        message!("{said}", "格式有误（{said}）")
    }

    /// The error for a value that is in neither of a message's forms.
    pub(crate) fn expected_forms() -> Self {
        message!(
            "expected text, or {{ en = \"..\", zh = \"..\" }}",
            "应是文字，或 {{ en = \"..\", zh = \"..\" }}"
        )
    }

    fn of_io_error(error: &io::Error) -> Self {
        use io::ErrorKind::*;
        match error.kind() {
            NotFound => message!("{error}", "文件或文件夹不存在"),
            PermissionDenied => message!("{error}", "没有权限"),
            AlreadyExists => message!("{error}", "文件已存在"),
            NotADirectory => message!("{error}", "不是文件夹"),
            IsADirectory => message!("{error}", "这是一个文件夹"),
            StorageFull | QuotaExceeded => message!("{error}", "磁盘空间不足"),
            ReadOnlyFilesystem => message!("{error}", "磁盘是只读的"),
            InvalidFilename => message!("{error}", "文件名过长或无效"),
            _ => message!("{error}", "{error}"),
        }
    }

    /// Joins messages, with a separator for each language.
    pub fn joined(parts: &[Self], english_separator: &str, chinese_separator: &str) -> Self {
        let texts = |lang| parts.iter().map(|part| part.text(lang)).collect::<Vec<_>>();
        Self {
            en: texts(Lang::En).join(english_separator),
            zh: texts(Lang::Zh).join(chinese_separator),
        }
    }

    /// One message on each line.
    pub fn lines(lines: &[Self]) -> Self {
        Self::joined(lines, "\n", "\n")
    }

    /// Joins with semicolons the clauses that are not empty.
    pub fn clauses(clauses: impl IntoIterator<Item = Self>) -> Self {
        let clauses: Vec<Self> = clauses.into_iter().filter(|clause| !clause.is_empty()).collect();
        Self::joined(&clauses, "; ", "；")
    }

    /// The first few items, and how many more there are: `a, b, c and 4 more`.
    pub fn list(items: &[impl fmt::Display], max_shown: usize) -> Self {
        let shown: Vec<Self> =
            items.iter().take(max_shown).map(|item| message!("{item}", "{item}")).collect();
        let more = items.len() - shown.len();
        let shown = Self::joined(&shown, ", ", "、");
        if more == 0 {
            shown
        } else {
            message!("{shown} and {more} more", "{shown}，另有 {more} 个")
        }
    }

    /// Whether it says nothing in either language.
    pub fn is_empty(&self) -> bool {
        self.en.is_empty() && self.zh.is_empty()
    }

    /// The text in this language, or in the other if this one's is empty.
    pub fn text(&self, lang: Lang) -> &str {
        let is_chinese = lang == Lang::Zh && !self.zh.is_empty() || self.en.is_empty();
        if is_chinese { &self.zh } else { &self.en }
    }

    /// Changes both texts in the same way, for example to make them safe to print.
    pub fn map(&self, change: impl Fn(&str) -> String) -> Self {
        Self { en: change(&self.en), zh: change(&self.zh) }
    }

    /// For `serialize_with`, since JSON for scripts is always in English.
    pub fn serialize_english<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(self.text(Lang::En))
    }
}

/// A number with its English noun in the right form: `1 point`, `2 points`, `3 entries`.
///
/// In Chinese it is the bare number, because the sentence around it supplies the measure word.
pub fn counted(number: impl fmt::Display, noun: &str) -> Message {
    let number = number.to_string();
    let noun = match noun.strip_suffix('y') {
        _ if number == "1" => noun.to_owned(),
        Some(stem) if !stem.ends_with(['a', 'e', 'o']) => format!("{stem}ies"),
        _ => format!("{noun}s"),
    };
    message!("{number} {noun}", "{number}")
}

impl<'de> Deserialize<'de> for Message {
    fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        match Written::deserialize(input) {
            Ok(Written::Plain(text)) => Ok(text.into()),
            Ok(Written::ByLanguage { en, zh }) => Ok(Self { en, zh }),
            Err(_) => Err(serde::de::Error::custom(Self::expected_forms())),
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
    fn only_english_has_plurals() {
        let english = [(0, "input"), (1, "input"), (2, "entry"), (2, "day")]
            .map(|(number, noun)| counted(number, noun).en);
        assert_eq!(english, ["0 inputs", "1 input", "2 entries", "2 days"]);
        assert_eq!(counted(1.5, "mark").en, "1.5 marks");
        assert_eq!(message!("{}", "{} 个测试点", counted(2, "point")).zh, "2 个测试点");
    }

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
