//! A stopwatch, and the figures made from it.

use std::time::Instant;

use anyhow::Result;

/// Something to time.
pub type Trial<'a> = &'a dyn Fn() -> Result<()>;

pub fn milliseconds(trial: Trial<'_>) -> Result<f64> {
    let started = Instant::now();
    trial()?;
    Ok(started.elapsed().as_secs_f64() * 1000.0)
}

/// One figure from each round.
pub struct Rounds(Vec<f64>);

impl Rounds {
    pub fn median(&self) -> f64 {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        sorted[sorted.len() / 2]
    }

    /// The median and the range.
    pub fn summary(&self) -> String {
        let least = self.0.iter().copied().fold(f64::INFINITY, f64::min);
        let most = self.0.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        format!("{:.2} ({least:.2}-{most:.2})", self.median())
    }

    /// Combines the figures of the same round.
    pub fn with(&self, other: &Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        self.0.iter().zip(&other.0).map(|(one, other)| combine(*one, *other)).collect()
    }

    pub fn over(&self, other: &Self) -> Self {
        self.with(other, |one, other| one / other)
    }

    pub fn times(&self, factor: f64) -> Self {
        self.0.iter().map(|figure| figure * factor).collect()
    }

    pub fn at_most(&self, target: f64) -> String {
        self.summary() + if self.median() <= target { "" } else { " MISSED" }
    }

    pub fn at_least(&self, target: f64) -> String {
        self.summary() + if self.median() >= target { "" } else { " MISSED" }
    }
}

impl FromIterator<f64> for Rounds {
    fn from_iter<I: IntoIterator<Item = f64>>(figures: I) -> Self {
        Self(figures.into_iter().collect())
    }
}

/// Each trial's milliseconds in each round, which is the median of `turns` runs. The trials take
/// turns, so that noise falls on all alike.
pub fn race<const N: usize>(
    rounds: usize,
    turns: usize,
    trials: [Trial<'_>; N],
) -> Result<[Rounds; N]> {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds * turns {
        for (trial, times) in trials.iter().zip(&mut times) {
            times.push(milliseconds(trial)?);
        }
    }
    Ok(times
        .map(|times| times.chunks(turns).map(|round| Rounds(round.to_vec()).median()).collect()))
}

/// A single figure beside its target.
pub fn at_most(figure: f64, target: f64) -> String {
    format!("{figure:.2}{}", if figure <= target { "" } else { " MISSED" })
}
