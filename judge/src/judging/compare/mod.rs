//! Comparing output with the answer, and saying how they differ.

mod lines;
mod tokens;

use crate::problem::Mode;
use crate::text::excerpt;
pub use lines::is_blank;

const SHOWN_CHARACTERS: usize = 40;

/// How right an output is.
pub struct Assessment {
    /// From 0 to 1.
    pub share: f64,
    pub detail: String,
    /// The lines around the first difference, when there is more than one line.
    pub diff: String,
    /// How a right answer was badly presented, if it was.
    pub slip: Option<&'static str>,
}

impl Assessment {
    pub fn bare(share: f64) -> Self {
        Self { share, detail: String::new(), diff: String::new(), slip: None }
    }
}

pub fn compare(mode: Mode, output: &[u8], answer: &[u8]) -> Assessment {
    let difference = match mode {
        Mode::Lines | Mode::Exact | Mode::ExactLines => lines::compare(mode, output, answer),
        Mode::Tokens | Mode::TokensByLine | Mode::Reals(_) => tokens::compare(mode, output, answer),
    };
    difference.map_or(Assessment::bare(1.0), |found| Assessment {
        slip: lines::slip(output, answer),
        ..found
    })
}

/// Two lines or tokens. Of long ones, it shows the part that differs.
fn contrast(got: Option<&[u8]>, expected: Option<&[u8]>) -> String {
    let pairs = got.unwrap_or_default().iter().zip(expected.unwrap_or_default());
    let skipped = pairs.take_while(|(a, b)| a == b).count().saturating_sub(SHOWN_CHARACTERS / 2);
    let cut = if skipped > 0 { "..." } else { "" };
    let show = |text: Option<&[u8]>| match text {
        Some(text) => format!("\"{cut}{}\"", excerpt(&text[skipped..], SHOWN_CHARACTERS)),
        None => "nothing".to_owned(),
    };
    format!("expected {}, got {}", show(expected), show(got))
}

#[cfg(test)]
mod tests {
    use super::Mode::*;

    #[test]
    fn each_mode_forgives_what_it_should_and_names_the_first_difference() {
        for (mode, output, answer, difference) in [
            (Exact, "1 2\n", "1 2\n", ""),
            (Exact, "1 2", "1 2\n", "its final line break is not"),
            (Exact, "1 2\r\n", "1 2\n", r#"line 1: expected "1 2", got "1 2\r""#),
            (ExactLines, "1\r\n2", "1\n2\n", ""),
            (ExactLines, "1 \n2\n", "1\n2\n", "at the ends count here"),
            (ExactLines, "1\n\n", "1\n", "line 2: expected nothing"),
            (Tokens, " 1\n\n2\t3 ", "1 2 3\n", ""),
            (Tokens, "1 2\n4", "1 2\n3", r#"line 2, token 3: expected "3", got "4""#),
            (Tokens, "1 2", "1 2 3", "got nothing"),
            (Tokens, "1 2 3", "1 2", "expected nothing"),
            (Tokens, "1.0", "1", "token 1"),
            (TokensByLine, " 1  2 \r\n3\n\n", "1 2\n3", ""),
            (TokensByLine, "1\n2 3", "1 2\n3", "token 2 belongs on line 1, but is on line 2"),
            (Reals(1e-6), "1.0000000 YES -0.0", "1.0000000000 YES 0", ""),
            (Reals(1e-2), "1.01 0.29", "1.00 0.28", ""),
            (Reals(1e-6), "1000000000.5", "1e9", ""),
            (Reals(1e-6), "0.50001", "0.5", "off by 1.0e-5 where 1e-6 is allowed"),
            (Reals(1e-6), "yes", "YES", "expected \"YES\""),
            (Reals(1.0), "nan", "1", "got \"nan\""),
            (Reals(1.0), "inf", "1e308", "got \"inf\""),
            (Reals(1.0), "1e999", "1e308", "got \"1e999\""),
            (Reals(1.0), "1", "inf", "expected \"inf\""),
            (Reals(1.0), "1x", "1", "got \"1x\""),
        ] {
            let found = super::compare(mode, output.as_bytes(), answer.as_bytes());
            assert_eq!(found.share == 1.0, difference.is_empty(), "{mode:?} {output:?}");
            assert!(
                (found.detail.clone() + found.slip.unwrap_or_default()).contains(difference),
                "{}",
                found.detail
            );
        }
    }
}
