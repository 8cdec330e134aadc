//! The seeds and sizes to try, in an order that depends only on the search's seed.

use crate::plan::{Call, Size};
use crate::rng::Rng;

/// A slow program gets through only a few hundred inputs, and must still meet the largest.
const INPUTS_TO_FULL_SIZE: u32 = 120;

/// Endless. The sizes rise together at first, and then each is of any scale.
pub fn calls(sizes: Vec<Size>, seed: u64) -> impl Iterator<Item = Call> {
    let mut rng = Rng::new(seed, "stress");
    (0_u64..).map(move |count| {
        let mut pick = |size: &Size| match count as f64 / f64::from(INPUTS_TO_FULL_SIZE) {
            share if share <= 1.0 => size.at(share),
            _ if rng.percent(10) => size.max,
            _ => any_scale(*size, &mut rng),
        };
        Call::new(sizes.iter().map(&mut pick).collect(), &mut rng)
    })
}

/// Endless: other seeds, with sizes up to those of a call that failed.
pub fn calls_below(sizes: Vec<Size>, failed: Call) -> impl Iterator<Item = Call> {
    let mut rng = Rng::new(failed.seed.into(), "smaller");
    std::iter::repeat_with(move || {
        let mut pick = |(size, &max): (&Size, &i64)| match rng.index(4) {
            0 => max,
            1 => rng.between(size.min + (max - size.min) / 2, max),
            _ => any_scale(Size { max, ..*size }, &mut rng),
        };
        Call::new(sizes.iter().zip(&failed.sizes).map(&mut pick).collect(), &mut rng)
    })
}

fn any_scale(size: Size, rng: &mut Rng) -> i64 {
    size.min + rng.any_scale(size.max - size.min + 1) - 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_start_small_reach_both_ends_and_stay_within_them() {
        let sizes = vec![Size { min: 2, max: 1000 }, Size { min: -3, max: 3 }];
        let all: Vec<Call> = calls(sizes.clone(), 1).take(2000).collect();
        assert!(all[..20].iter().all(|call| call.sizes[0] <= 6));
        for (at, size) in sizes.iter().enumerate() {
            let later = || all[200..].iter().map(|call| call.sizes[at]);
            assert_eq!((later().min(), later().max()), (Some(size.min), Some(size.max)));
        }
        let below = calls_below(sizes, Call { seed: 1, sizes: vec![9, 0] }).take(500);
        assert!(
            below
                .into_iter()
                .all(|call| (2..=9).contains(&call.sizes[0]) && (-3..=0).contains(&call.sizes[1]))
        );
    }
}
