//! A condition on a program's score, such as `<= 68`.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use anyhow::{Context, Result};

use crate::judging::Marks;
use crate::message::Message;

pub struct Expectation {
    text: String,
    /// How the score may compare with the figure.
    allowed: &'static [Ordering],
    figure: Marks,
}

impl Expectation {
    pub fn parse(text: &str) -> Result<Self> {
        Self::try_parse(text).with_context(|| {
            message!(
                "it expects {text:?}, which is no condition such as \"== 100\"",
                "期望 {text:?} 不是 \"== 100\" 这样的条件"
            )
        })
    }

    fn try_parse(text: &str) -> Option<Self> {
        let (sign, figure) = text.split_at(text.find(|sign| !"<>=! ".contains(sign))?);
        let allowed: &[Ordering] = match sign.trim() {
            "" | "==" => &[Equal],
            "!=" => &[Less, Greater],
            "<" => &[Less],
            "<=" => &[Less, Equal],
            ">" => &[Greater],
            ">=" => &[Greater, Equal],
            _ => return None,
        };
        Some(Self {
            text: text.to_owned(),
            allowed,
            figure: Marks::round(figure.trim().parse().ok()?),
        })
    }

    /// Whether every score below `score` breaks the condition.
    pub fn needs_at_least(&self, score: Marks) -> bool {
        !self.allowed.contains(&Less) && self.figure >= score
    }

    /// `None` if the score meets the condition.
    pub fn surprise(&self, score: Marks) -> Option<Message> {
        if self.allowed.contains(&score.cmp(&self.figure)) {
            return None;
        }
        Some(message!(
            "its score is declared {}, but is {score}",
            "得分声明为 {}，实际是 {score}",
            self.text
        ))
    }
}
