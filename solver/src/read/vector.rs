//! Parses a whole `x y p q` line at once with AVX2.
//!
//! An input's lines come in few *shapes*, such as `00000 0000 00 000\n`. Each shape is worked out
//! once, as a pattern that checks a line and a shuffle that lines up its digits.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::Legal;
use super::tokens::is_whitespace;
use crate::Train;

/// A line must end within one vector.
const LINE: usize = 32;
/// Each half of a vector takes two numbers, and the second half may start anywhere in the line.
const HALF: usize = 16;
const WINDOW: usize = LINE + HALF;
const MAX_DIGITS: usize = 8;
const SLOT_BITS: u32 = 8;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Shape {
    /// A line has this shape if no byte is further above `least` than `slack` allows.
    least: [u8; LINE],
    slack: [u8; LINE],
    /// Puts each number at the top of an 8-byte lane, which leaves zeros as its leading digits.
    shuffle: [u8; LINE],
    start_of_p: u8,
}

impl Shape {
    /// Only a line of NULs has this shape, and that reads as an illegal train.
    const UNKNOWN: Self = Self { least: [0; _], slack: [0; _], shuffle: [0; _], start_of_p: 0 };

    /// The shape of the first line, if that is four short numbers.
    #[cold]
    fn of(window: &[u8; WINDOW]) -> Option<Self> {
        /// What a shuffle takes to mean a zero.
        const ZERO: u8 = 0x80;
        let line = &window[..=window[..LINE].iter().position(|&byte| byte == b'\n')?];
        let mut shape = Self { slack: [u8::MAX; _], shuffle: [ZERO; _], ..Self::UNKNOWN };
        let (mut at, mut numbers) = (0, 0);
        for run in line.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()) {
            let places = at..at + run.len();
            at = places.end;
            if is_whitespace(run[0]) {
                (shape.least[places.start], shape.slack[places.start]) = (run[0], 0);
                continue;
            }
            numbers += 1;
            if numbers == 3 {
                shape.start_of_p = places.start as u8;
            }
            let offset = usize::from(shape.start_of_p);
            if !run[0].is_ascii_digit()
                || numbers > 4
                || run.len() > MAX_DIGITS
                || at - offset > HALF
            {
                return None;
            }
            for (place, in_lane) in places.rev().zip((0..numbers * MAX_DIGITS).rev()) {
                (shape.least[place], shape.slack[place]) = (b'0', 9);
                shape.shuffle[in_lane] = (place - offset) as u8;
            }
        }
        (numbers == 4).then_some(shape)
    }
}

/// The shapes seen lately, each in a slot chosen by where its gaps are.
pub struct Shapes([Shape; 1 << SLOT_BITS]);

impl Shapes {
    pub fn new() -> Self {
        Self([Shape::UNKNOWN; _])
    }

    /// Appends the trains of the leading lines that are short and legal, and returns the bytes that
    /// it used: none on a processor without the instructions.
    pub fn take_lines(&mut self, text: &[u8], legal: Legal, trains: &mut Vec<Train>) -> usize {
        if !(is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1")) {
            return 0;
        }
        // SAFETY: the features that the function is compiled for were detected just above.
        unsafe { self.take_with_avx2(text, legal, trains) }
    }

    #[target_feature(enable = "avx2,bmi1")]
    fn take_with_avx2(&mut self, text: &[u8], legal: Legal, trains: &mut Vec<Train>) -> usize {
        let mut rest = text;
        while trains.len() < legal.trains
            && let Some(window) = rest.first_chunk()
            && let Some(([x, y, p, q], length)) = self.parse_line(window)
            && (1..=legal.stations).contains(&x)
            && (1..=legal.stations).contains(&y)
            && x != y
            && p < q
            && q <= u32::from(legal.time)
        {
            trains.push(Train { from: x, to: y, departs: p as u16, arrives: q as u16 });
            rest = &rest[length..];
        }
        text.len() - rest.len()
    }

    /// The four numbers of the first line, and its length with the line end.
    #[target_feature(enable = "avx2,bmi1")]
    #[inline]
    fn parse_line(&mut self, window: &[u8; WINDOW]) -> Option<([u32; 4], usize)> {
        let bytes = load(window.first_chunk()?);
        let all = |byte: u8| _mm256_set1_epi8(byte as i8);
        // The next line's start hangs on this alone, so the processor overlaps the rest between lines.
        let newlines = _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, all(b'\n'))) as u32;
        let gaps = _mm256_movemask_epi8(_mm256_cmpgt_epi8(all(b'0'), bytes)) as u32;
        let hash = (gaps & _blsmsk_u32(newlines)).wrapping_mul(0x9E37_79B1);
        let shape = &mut self.0[(hash >> (u32::BITS - SLOT_BITS)) as usize];
        let excess =
            _mm256_subs_epu8(_mm256_sub_epi8(bytes, load(&shape.least)), load(&shape.slack));
        if _mm256_testz_si256(excess, excess) == 0 {
            *shape = Shape::of(window)?;
        }

        // The remainder changes nothing, and spares a bounds check.
        let from_p: &[u8; HALF] = window[usize::from(shape.start_of_p) % LINE..].first_chunk()?;
        // SAFETY: the array holds the 16 bytes read, and the load needs no alignment.
        let from_p = unsafe { _mm_loadu_si128(from_p.as_ptr().cast()) };
        let halves = _mm256_and_si256(_mm256_inserti128_si256::<1>(bytes, from_p), all(0x0F));
        let digits = _mm256_shuffle_epi8(halves, load(&shape.shuffle));
        Some((values_of(digits), newlines.trailing_zeros() as usize + 1))
    }
}

/// Four numbers from eight decimal digits each.
#[target_feature(enable = "avx2")]
fn values_of(digits: __m256i) -> [u32; 4] {
    let pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
    let fours = _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100));
    let packed =
        _mm_packus_epi32(_mm256_castsi256_si128(fours), _mm256_extracti128_si256::<1>(fours));
    let values = _mm_madd_epi16(packed, _mm_set1_epi32(1 << 16 | 10_000));
    let (low, high) = (_mm_cvtsi128_si64(values) as u64, _mm_extract_epi64::<1>(values) as u64);
    [low as u32, (low >> 32) as u32, high as u32, (high >> 32) as u32]
}

#[target_feature(enable = "avx2")]
fn load(bytes: &[u8; LINE]) -> __m256i {
    // SAFETY: the array holds the 32 bytes read, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_with_any_short_gaps_are_taken() {
        let lines = "1 2 3 4\n100000 99999 39999 40000\r\n 7\t08  0 1 \n2 1 3 4\n";
        let text = format!("{lines}{:WINDOW$}", "");
        let legal = Legal { stations: 100_000, time: 40_000, trains: 9 };
        let mut trains = Vec::new();
        let used = Shapes::new().take_lines(text.as_bytes(), legal, &mut trains);
        let read: Vec<_> = trains.iter().map(|t| (t.from, t.to, t.departs, t.arrives)).collect();
        if is_x86_feature_detected!("avx2") {
            assert_eq!(
                read,
                [(1, 2, 3, 4), (100_000, 99_999, 39_999, 40_000), (7, 8, 0, 1), (2, 1, 3, 4)]
            );
            assert_eq!(used, lines.len());
        } else {
            assert_eq!((read.len(), used), (0, 0));
        }
    }
}
