//! Comparing an output with the answer without a checker, and saying how they differ.
//!
//! [`compare`] gives an [`Assessment`], as a checker does. `lines` and `tokens` find the first
//! difference. `slips` then looks whether the answer is right and only badly presented. Outputs may
//! be many megabytes, so each step first skips the bytes that both texts share.

mod lines;
mod slips;
mod spaced_lines;
mod tokens;

pub use lines::is_blank;

use super::cause::{Cause, Difference};
use crate::files::sha256;
use crate::problem::Mode;
use crate::text::{decode_unmarked, excerpt, start_of};

const SHOWN_CHARACTERS: usize = 40;

/// How right an output is.
pub struct Assessment {
    /// From 0 to 1.
    pub share: f64,
    pub causes: Vec<Cause>,
    /// The lines around the first difference, when there is more than one line.
    pub diff: String,
}

impl Assessment {
    pub fn bare(share: f64) -> Self {
        Self { share, causes: Vec::new(), diff: String::new() }
    }

    pub fn wrong(cause: Cause) -> Self {
        Self { causes: vec![cause], ..Self::bare(0.0) }
    }
}

pub fn compare(mode: Mode, output: &[u8], answer: &[u8]) -> Assessment {
    let difference = match mode {
        _ if output == answer => None,
        Mode::Lines
        | Mode::Exact
        | Mode::ExactLines
        | Mode::WholeLines
        | Mode::LemonLines
        | Mode::HydroLines => lines::compare(mode, output, answer),
        Mode::SpacedLines => spaced_lines::compare(output, answer),
        Mode::Tokens | Mode::TokensByLine | Mode::Reals(_) => tokens::compare(mode, output, answer),
    };
    let Some(mut found) = difference else { return Assessment::bare(1.0) };
    let same = common_lines(output, answer);
    if let Some(Cause::Difference(difference)) = found.causes.first_mut() {
        difference.fingerprint = fingerprint(output, same);
    }
    if let Some(slip) = slips::find(output, answer) {
        found.causes.push(Cause::Slip(slip));
    } else if !matches!(mode, Mode::Reals(_)) {
        let start = common_words(output, answer);
        if let Some(error) = tokens::error_in_reals(&output[start..], &answer[start..]) {
            found.causes.push(Cause::NearReals { error });
        }
    }
    found
}

/// How many bytes both begin with. Whole blocks are compared first, because that is a `memcmp`.
fn common_bytes(output: &[u8], answer: &[u8]) -> usize {
    const BLOCK: usize = 4096;
    let blocks = output.chunks_exact(BLOCK).zip(answer.chunks_exact(BLOCK));
    let start = BLOCK * blocks.take_while(|(one, other)| one == other).count();
    start + output[start..].iter().zip(&answer[start..]).take_while(|(a, b)| a == b).count()
}

/// The length of the whole lines with which both begin.
fn common_lines(output: &[u8], answer: &[u8]) -> usize {
    memchr::memrchr(b'\n', &output[..common_bytes(output, answer)]).map_or(0, |end| end + 1)
}

/// The same for whole words, since an output may be one long line.
fn common_words(output: &[u8], answer: &[u8]) -> usize {
    memchr::memrchr2(b'\n', b' ', &output[..common_bytes(output, answer)]).map_or(0, |end| end + 1)
}

/// Identifies a wrong output by where it leaves the answer and by the words that follow. Equal
/// fingerprints show that programs agree with each other, without the outputs being stored.
fn fingerprint(output: &[u8], same: usize) -> String {
    const MAX_BYTES: usize = 16 << 10;
    let start = &output[same..output.len().min(same + MAX_BYTES)];
    let words: Vec<&[u8]> =
        start.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).collect();
    format!("{same}:{}", &sha256(&words.join(&b' '))[..12])
}

/// Quotes two lines or tokens that differ. Of long ones it quotes the part around the difference,
/// as in `...7 7 7 8`.
fn contrast(got: Option<&[u8]>, expected: Option<&[u8]>) -> Difference {
    const CONTEXT: usize = 4096;
    // Only the text near the difference is decoded. A byte below 0x40 is never inside a character
    // of UTF-8 or GBK, so decoding can start there.
    let shared = got.zip(expected).map_or(&[][..], |(one, other)| &one[..common_bytes(one, other)]);
    let far = &shared[..shared.len().saturating_sub(CONTEXT)];
    let start = far.iter().rposition(|byte| *byte < 0x40).unwrap_or(0);
    let [got, expected] = [got, expected].map(|text| {
        text.map(|bytes| decode_unmarked(start_of(&bytes[start..], shared.len() - start + CONTEXT)))
    });
    let [one, other] = [&got, &expected].map(|text| text.as_deref().unwrap_or_default());
    let same = one.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    let skipped = one.floor_char_boundary(same.saturating_sub(SHOWN_CHARACTERS / 2));
    let cut = if skipped > 0 { "..." } else { "" };
    let show =
        |text: &str| format!("{cut}{}", excerpt(&text.as_bytes()[skipped..], SHOWN_CHARACTERS));
    Difference {
        got: got.as_deref().map(show),
        expected: expected.as_deref().map(show),
        ..Difference::default()
    }
}
