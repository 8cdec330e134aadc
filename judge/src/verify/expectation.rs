//! A condition on a program's score, such as `<= 68`.

use anyhow::{Context, Result, ensure};

use crate::judging::Marks;
use crate::message::Message;

pub struct Expectation {
    text: String,
    /// Whether a score that is below, at and above the figure meets it.
    allowed: [bool; 3],
    figure: Marks,
}

impl Expectation {
    pub fn parse(text: &str) -> Result<Self> {
        let (sign, figure) = text.split_at(text.find(|c| !"<>=! ".contains(c)).unwrap_or(0));
        let fault = || {
            message!(
                "it expects {text:?}, which is no condition such as \"== 100\"",
                "期望 {text:?} 不是 \"== 100\" 这样的条件"
            )
        };
        let sign = sign.trim();
        ensure!(["", "==", "!=", "<", "<=", ">", ">="].contains(&sign), fault());
        let is_equal_allowed = sign.is_empty() || sign.ends_with('=') && sign != "!=";
        let allowed = [sign.contains(['<', '!']), is_equal_allowed, sign.contains(['>', '!'])];
        Ok(Self {
            text: text.to_owned(),
            allowed,
            figure: Marks::round(figure.trim().parse().ok().with_context(fault)?),
        })
    }

    pub fn surprise(&self, score: Marks) -> Option<Message> {
        let is_met = self.allowed[(score.cmp(&self.figure) as i8 + 1) as usize];
        (!is_met).then(|| {
            message!(
                "its score is declared {}, but is {score}",
                "得分声明为 {}，实际是 {score}",
                self.text
            )
        })
    }
}
