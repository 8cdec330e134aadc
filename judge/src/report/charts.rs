//! The figures that sum up a contest or a task.

use crate::judging::{Marks, Scorecard, Verdict};

const BANDS: usize = 10;

pub struct Bar {
    pub label: String,
    pub value: usize,
    /// Its height, out of 100.
    pub percent: usize,
}

/// A summary of the scores of those who were judged.
pub struct Statistics {
    pub judged: usize,
    pub full_marks: usize,
    pub mean: Marks,
    pub median: Marks,
    pub distribution: Vec<Bar>,
}

impl Statistics {
    pub fn of(scores: impl Iterator<Item = Marks>, max_score: Marks) -> Self {
        let mut scores: Vec<f64> = scores.map(Marks::value).collect();
        scores.sort_by(f64::total_cmp);
        let middle = |at: usize| scores.get(at).copied().unwrap_or(0.0);
        Self {
            judged: scores.len(),
            full_marks: scores.iter().filter(|&&score| score == max_score.value()).count(),
            mean: Marks::round(scores.iter().sum::<f64>() / scores.len().max(1) as f64),
            median: Marks::round(
                (middle(scores.len().saturating_sub(1) / 2) + middle(scores.len() / 2)) / 2.0,
            ),
            distribution: distribution(&scores, max_score.value()),
        }
    }
}

/// Counts the scores in ten equal bands, with full marks in an eleventh.
fn distribution(scores: &[f64], max_score: f64) -> Vec<Bar> {
    let mut counts = [0; BANDS + 1];
    for score in scores {
        counts[((score * BANDS as f64 / max_score) as usize).min(BANDS)] += 1;
    }
    let tallest = counts.iter().copied().max().unwrap_or(0).max(1);
    let bars = counts.iter().enumerate().map(|(band, &count)| Bar {
        label: format!(
            "{}{}",
            Marks::round(max_score * band as f64 / BANDS as f64),
            if band < BANDS { "+" } else { "" }
        ),
        value: count,
        percent: count * 100 / tallest,
    });
    bars.collect()
}

/// For each point, the percentage of entries that pass it. An entry that skipped it does not count.
pub fn pass_rates(points: usize, cards: &[&Scorecard]) -> Vec<Bar> {
    let bars = (1..=points as u32).map(|id| {
        let verdicts = cards.iter().filter_map(|card| Some(card.point(&id)?.outcome.verdict));
        let passed = verdicts.clone().filter(|verdict| *verdict == Verdict::AC);
        // This rounds to the nearest whole percent.
        let percent = (passed.count() * 200 / verdicts.count().max(1)).div_ceil(2);
        Bar { label: id.to_string(), value: percent, percent }
    });
    bars.collect()
}
