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

/// Endless. Most bugs show on a few elements, but only on one such input in many. So three inputs in four
/// are tiny, and the fourth rises to the largest size and then is of any scale.
pub fn calls_for_a_format(largest: i64, seed: u64) -> impl Iterator<Item = Call> {
    const TINY: i64 = 12;
    const STEPS_TO_FULL_SIZE: f64 = 60.0;
    let mut rng = Rng::new(seed, "format");
    (0_i64..).map(move |count| {
        let share = (count / 4) as f64 / STEPS_TO_FULL_SIZE;
        let size = if count % 4 != 3 {
            rng.between(1, (2 + count / 4).min(TINY))
        } else if share <= 1.0 {
            Size { min: 1, max: largest }.at(share)
        } else {
            // A large input costs as much as hundreds of small ones, so the lesser of two is taken.
            rng.any_scale(largest).min(rng.any_scale(largest)).max(TINY)
        };
        Call::new(vec![size], &mut rng)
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
