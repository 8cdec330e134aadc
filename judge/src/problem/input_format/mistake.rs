//! A mistake in the text of a format, shown with a caret and an example.

use unicode_width::UnicodeWidthStr;

use crate::message::Message;
use crate::text::printable;

/// How many characters are quoted on each side of the caret.
const CONTEXT: usize = 60;

pub struct Mistake {
    /// Where in the text it is, in bytes.
    pub offset: usize,
    pub cause: Message,
    /// A right use of what the user was trying to write.
    pub example: &'static str,
}

impl Mistake {
    /// ```text
    /// m has no value yet
    ///     a[m]: 1..9
    ///       ^
    /// for example: n: 1..1000; a[n]: 1..1e9
    /// ```
    pub fn shown_in(&self, text: &str) -> Message {
        let before = text[..self.offset].rsplit('\n').next().unwrap_or("");
        let after = text[self.offset..].lines().next().unwrap_or("");
        let skipped = before.chars().count().saturating_sub(CONTEXT);
        let before: String = before.chars().skip(skipped).collect();
        let after: String = after.chars().take(CONTEXT).collect();
        let [before, after] = [before, after].map(|part| printable(&part.replace('\t', " ")));
        let picture = format!("    {before}{after}\n    {}^", " ".repeat(before.width()));
        let Self { cause, example, .. } = self;
        message!(
            "{cause}\n{picture}\nfor example: {example}",
            "{cause}\n{picture}\n例如：{example}"
        )
    }
}
