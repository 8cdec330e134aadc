//! Causes, findings and remarks in English and in Chinese. Nothing else words them.
//!
//! Each wording gives both languages at once, so one that lacks a translation does not compile.

/// Formats the wording for the reader's language.
macro_rules! say {
    ($words:expr, $english:literal, $chinese:literal $(, $argument:expr)* $(,)?) => {
        $words.lang.applied(|| match $words.lang {
            $crate::message::Lang::En => format!($english $(, $argument)*),
            $crate::message::Lang::Zh => format!($chinese $(, $argument)*),
        })
    };
}
pub(super) use say;

mod causes;
mod findings;
mod notes;
mod notices;
pub mod roles;
mod terms;

pub use findings::Explanation;

use crate::message::{Lang, Message};

/// How things are said to one reader.
#[derive(Clone, Copy, Default)]
pub struct Words {
    pub lang: Lang,
}

impl From<Lang> for Words {
    fn from(lang: Lang) -> Self {
        Self { lang }
    }
}

/// Worded for both readers, where it is not yet known which will ask.
pub fn both(word: impl Fn(Words) -> String) -> Message {
    Message { en: word(Lang::En.into()), zh: word(Lang::Zh.into()) }
}

impl Words {
    pub fn pick<'a>(self, english: &'a str, chinese: &'a str) -> &'a str {
        match self.lang {
            Lang::En => english,
            Lang::Zh => chinese,
        }
    }

    /// A setter need not give both languages.
    pub fn either<'a>(self, english: &'a str, chinese: &'a str) -> &'a str {
        let wanted = self.pick(english, chinese);
        if wanted.is_empty() { self.pick(chinese, english) } else { wanted }
    }

    /// Joins the clauses that say anything.
    fn clauses(self, all: impl IntoIterator<Item = String>) -> String {
        let all: Vec<String> = all.into_iter().filter(|clause| !clause.is_empty()).collect();
        all.join(self.pick("; ", "；"))
    }

    pub fn list(self, names: &[String], most: usize) -> String {
        Message::list(names, most).text(self.lang).to_owned()
    }
}
