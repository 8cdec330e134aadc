//! The figures behind `index.html`. The template escapes every value.

use anyhow::Result;
use askama::Template;

use crate::contest::ranking::{Ranking, Standing, Status};
use crate::judging::{Marks, Verdict};

const BANDS: usize = 10;

#[derive(Template)]
#[template(path = "ranking.html")]
struct Page<'a> {
    ranking: &'a Ranking,
    has_names: bool,
    judged: usize,
    full_marks: usize,
    mean: Marks,
    median: Marks,
    distribution: Vec<Bar>,
    pass_rates: Vec<Bar>,
}

struct Bar {
    label: String,
    value: usize,
    /// Its height, out of 100.
    percent: usize,
}

pub fn render(ranking: &Ranking) -> Result<String> {
    let judged: Vec<&Standing> =
        ranking.contestants.iter().filter(|standing| standing.status == Status::Judged).collect();
    let scores: Vec<f64> = judged.iter().map(|standing| standing.card.score.value()).collect();
    let middle = |at: usize| scores.get(at).copied().unwrap_or(0.0);
    let page = Page {
        ranking,
        has_names: ranking.has_names(),
        judged: judged.len(),
        full_marks: judged
            .iter()
            .filter(|standing| standing.card.score == ranking.max_score)
            .count(),
        mean: Marks::round(scores.iter().sum::<f64>() / scores.len().max(1) as f64),
        median: Marks::round(
            (middle(scores.len().saturating_sub(1) / 2) + middle(scores.len() / 2)) / 2.0,
        ),
        distribution: distribution(&scores, ranking.max_score.value()),
        pass_rates: pass_rates(ranking, &judged),
    };
    Ok(page.render()?)
}

/// Ten equal bands, and full marks on their own.
fn distribution(scores: &[f64], most: f64) -> Vec<Bar> {
    let mut counts = [0; BANDS + 1];
    for score in scores {
        counts[((score * BANDS as f64 / most) as usize).min(BANDS)] += 1;
    }
    let tallest = counts.iter().copied().max().unwrap_or(0).max(1);
    let bars = counts.iter().enumerate().map(|(band, &count)| Bar {
        label: format!(
            "{}{}",
            Marks::round(most * band as f64 / BANDS as f64),
            if band < BANDS { "+" } else { "" }
        ),
        value: count,
        percent: count * 100 / tallest,
    });
    bars.collect()
}

fn pass_rates(ranking: &Ranking, judged: &[&Standing]) -> Vec<Bar> {
    let points: usize = ranking.subtasks.iter().map(|subtask| subtask.points.len()).sum();
    let bars = (0..points).map(|at| {
        let passed = |standing: &&&Standing| {
            standing.card.points.get(at).is_some_and(|point| point.outcome.verdict == Verdict::AC)
        };
        let percent =
            (judged.iter().filter(passed).count() * 200 / judged.len().max(1)).div_ceil(2);
        Bar { label: (at + 1).to_string(), value: percent, percent }
    });
    bars.collect()
}
