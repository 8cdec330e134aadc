//! Parses a whole `x y p q` line at once with AVX2.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::Legal;
use crate::Train;

/// A line must end within 32 bytes, and the 8-byte load of its last number may reach past that.
const WINDOW: usize = 48;

/// Appends the trains of the leading lines that are legal and use single spaces, and returns the
/// bytes that it used: none on a processor without the instructions.
pub fn take_tidy_lines(text: &[u8], legal: Legal, trains: &mut Vec<Train>) -> usize {
    if !(is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1")) {
        return 0;
    }
    // SAFETY: the features that the function is compiled for were detected just above.
    unsafe { take_lines(text, legal, trains) }
}

#[target_feature(enable = "avx2,bmi1")]
fn take_lines(text: &[u8], legal: Legal, trains: &mut Vec<Train>) -> usize {
    let mut rest = text;
    while trains.len() < legal.trains
        && let Some(window) = rest.first_chunk()
        && let Some(([x, y, p, q], length)) = parse_line(window)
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

/// The four numbers of a tidy line, and its length with the line end.
#[target_feature(enable = "avx2,bmi1")]
#[inline]
fn parse_line(window: &[u8; WINDOW]) -> Option<([u32; 4], usize)> {
    // SAFETY: the window holds more than the 32 bytes read, and the load needs no alignment.
    let bytes = unsafe { _mm256_loadu_si256(window.as_ptr().cast()) };
    let places_of = |byte: u8| -> u32 {
        _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(byte as i8))) as u32
    };
    // The next line's start hangs on this alone, so the processor overlaps the rest between lines.
    let newline = places_of(b'\n').trailing_zeros() as usize;

    // Adding 0x46 moves the ten digits, and nothing else, to the top of the signed range.
    let shifted = _mm256_add_epi8(bytes, _mm256_set1_epi8(0x46));
    let mut gaps = _mm256_movemask_epi8(_mm256_cmpgt_epi8(_mm256_set1_epi8(0x76), shifted)) as u32;
    let first_stranger = (gaps ^ places_of(b' ')).trailing_zeros() as usize;
    let mut ends = [0; 4];
    for end in &mut ends {
        *end = gaps.trailing_zeros() as usize;
        gaps &= gaps.wrapping_sub(1);
    }
    // One byte for each number: its length less one. An empty number borrows, and so fails below.
    let packed_ends = (ends[0] | ends[1] << 8 | ends[2] << 16 | ends[3] << 24) as u32;
    let spare = packed_ends.wrapping_sub(packed_ends << 8).wrapping_sub(0x0202_0201);
    let is_tidy = newline < 32
        && spare & 0xF8F8_F8F8 == 0
        && first_stranger == ends[3]
        && ends[3] + usize::from(window[ends[3]] == b'\r') == newline;
    if !is_tidy {
        return None;
    }

    // Each number goes to the top of a 64-bit lane, which leaves zeros as its leading digits.
    let lane = |start: usize| Some(i64::from_le_bytes(*window[start..].first_chunk()?));
    let lanes =
        _mm256_set_epi64x(lane(ends[2] + 1)?, lane(ends[1] + 1)?, lane(ends[0] + 1)?, lane(0)?);
    let shifts = _mm256_cvtepu8_epi64(_mm_cvtsi32_si128((0x0707_0707 - spare as i32) << 3));
    let lanes = _mm256_sllv_epi64(lanes, shifts);
    let digits = _mm256_and_si256(lanes, _mm256_set1_epi8(0x0F));
    let pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
    let fours = _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100));
    let packed =
        _mm_packus_epi32(_mm256_castsi256_si128(fours), _mm256_extracti128_si256::<1>(fours));
    let numbers = _mm_madd_epi16(packed, _mm_set1_epi32(1 << 16 | 10_000));
    let (low, high) = (_mm_cvtsi128_si64(numbers) as u64, _mm_extract_epi64::<1>(numbers) as u64);
    Some(([low as u32, (low >> 32) as u32, high as u32, (high >> 32) as u32], newline + 1))
}
