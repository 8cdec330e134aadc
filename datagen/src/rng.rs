//! Random numbers that are the same on every machine and in every version.
//!
//! Only the raw ChaCha stream comes from a crate. Its sampling and shuffling may change between
//! releases, so ours are written here.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng as _, SeedableRng};
use sha2::{Digest, Sha256};

pub struct Rng(ChaCha8Rng);

impl Rng {
    /// Each purpose has its own stream, so changing one point leaves the others as they were.
    pub fn new(seed: u64, purpose: &str) -> Self {
        Self(ChaCha8Rng::from_seed(Sha256::digest(format!("{seed} {purpose}")).into()))
    }

    /// From `min` to `max` inclusive; `min` if `max` is less.
    pub fn between(&mut self, min: i64, max: i64) -> i64 {
        let choices = (max - min).max(0) as u128 + 1;
        min + ((u128::from(self.0.next_u64()) * choices) >> 64) as i64
    }

    /// From 1 to `max`, with each power of two about as likely as any other.
    pub fn any_scale(&mut self, max: i64) -> i64 {
        let bits = self.between(0, max.max(1).ilog2().into());
        self.between(1 << bits, ((2 << bits) - 1).min(max))
    }

    /// The same as [`Self::between`], for a range that need not fit in 64 bits.
    pub fn wide(&mut self, min: i128, max: i128) -> i128 {
        let bits = u128::from(self.0.next_u64()) << 64 | u128::from(self.0.next_u64());
        min + (bits % ((max - min).max(0) as u128 + 1)) as i128
    }

    /// The same as [`Self::any_scale`], for a `max` that need not fit in 64 bits.
    pub fn wide_any_scale(&mut self, max: i128) -> i128 {
        let bits = self.between(0, max.max(1).ilog2().into());
        self.wide(1 << bits, ((2 << bits) - 1).min(max))
    }

    pub fn percent(&mut self, chance: i64) -> bool {
        self.between(1, 100) <= chance
    }

    pub fn index(&mut self, length: usize) -> usize {
        self.between(0, length as i64 - 1) as usize
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.index(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.index(last + 1));
        }
    }
}
