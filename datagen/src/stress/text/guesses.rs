//! Listing every [`Cut`] that may suit an input.
//!
//! For each count, there are three things to guess: which of its series shorten together, which other
//! numbers refer to its elements, and what the series' own numbers mean. Every combination is a cut.

use std::ops::Range;

use super::cut::{Contents, Cut, Edges};
use super::layout::{Count, MAX_OF_A_KIND, Series, cases, counts, uncounted};
use super::words::{Position, Text};

/// A larger number that counts no series is a bound on values, and is lowered instead of cut.
const MAX_LABELS: usize = 200_000;
/// The words of a line that may be labels: none, all, `u v w`, `kind l r`, `kind i x`, `i x`.
const COLUMNS: [Range<usize>; 6] = [0..0, 0..usize::MAX, 0..2, 1..3, 1..2, 0..1];

/// The likeliest cuts come first: whole test cases, then what a number counts, then anything else.
pub fn possible_cuts(text: &Text) -> Vec<Cut> {
    let mut cuts = Vec::new();
    let mut scopes = Vec::new();
    if let Some(bounds) = cases(text) {
        scopes.extend(bounds.windows(2).take(MAX_OF_A_KIND).map(|case| case[0]..case[1]));
        let first = Position { line: 0, word: 0 };
        cuts.push(Cut::plain(bounds.len() - 1, Some(first), vec![Series::Records(bounds)]));
    }
    scopes.push(0..text.lines.len());
    for lines in scopes {
        let scope = Scope { text, counts: counts(text, &lines), end: lines.end };
        for count in scope.counts.iter().rev() {
            cuts.extend(scope.cuts_of(count));
        }
    }
    for series in uncounted(text) {
        cuts.push(Cut::plain(series.length(text), None, vec![series]));
    }
    cuts.retain(|cut| cut.length >= 2);
    cuts
}

/// One test case of the input, or the whole input.
struct Scope<'a> {
    text: &'a Text,
    counts: Vec<Count>,
    /// The line after its last.
    end: usize,
}

impl Scope<'_> {
    fn cuts_of(&self, count: &Count) -> Vec<Cut> {
        let mut cuts = Vec::new();
        for (series, edges) in self.groupings(count) {
            let length = edges.as_ref().map_or(count.value, |edges| edges.lines.len());
            let plain = Cut { edges, ..Cut::plain(length, Some(count.place), series) };
            let own_numbers = plain.own_numbers(self.text);
            let mut meanings = vec![Contents::Values];
            if !own_numbers.is_empty()
                && own_numbers.iter().all(|place| self.may_be_label(*place, count))
            {
                meanings.extend([Contents::Ranks, Contents::Parents]);
            }
            let label_choices = self.label_choices(count, &plain);
            for contents in meanings {
                for labels in &label_choices {
                    cuts.push(Cut { contents, labels: labels.clone(), ..plain.clone() });
                }
            }
        }
        cuts
    }

    fn may_be_label(&self, place: Position, count: &Count) -> bool {
        self.text.index(place).is_some_and(|value| value <= count.value)
    }

    fn counts_lines(&self, place: Position) -> bool {
        self.counts
            .iter()
            .any(|count| count.place == place && count.series.iter().any(Series::is_records))
    }

    /// The sets of numbers that may refer to the count's elements. Each set is some [`COLUMNS`] of the
    /// lines that the cut leaves alone, with or without the numbers beside the count, as the `s` in `n m s`.
    fn label_choices(&self, count: &Count, cut: &Cut) -> Vec<Vec<Position>> {
        let mut beside: Vec<Position> = self.text.places(count.place.line).collect();
        beside.retain(|&place| {
            place != count.place && self.may_be_label(place, count) && !self.counts_lines(place)
        });
        let mut cut_lines: Vec<Range<usize>> = cut.series.iter().map(Series::lines).collect();
        cut_lines.extend(cut.edges.as_ref().map(|edges| edges.lines.clone()));
        let mut below: Vec<Position> = (count.place.line + 1..self.end)
            .filter(|line| !cut_lines.iter().any(|lines| lines.contains(line)))
            .flat_map(|line| self.text.places(line))
            .collect();
        below.retain(|&place| {
            let is_alone = self.text.lines[place.line].len() == 1;
            self.may_be_label(place, count) && !(is_alone && self.counts_lines(place))
        });

        let mut choices = Vec::new();
        for others in [&[][..], &beside] {
            for columns in COLUMNS {
                let in_columns = below.iter().filter(|place| columns.contains(&place.word));
                let labels: Vec<Position> = in_columns.chain(others).copied().collect();
                if !choices.contains(&labels) {
                    choices.push(labels);
                }
            }
        }
        choices
    }

    /// Each set of the count's series that may shorten together, with the edges between its elements if
    /// they may form a graph.
    fn groupings(&self, count: &Count) -> Vec<(Vec<Series>, Option<Edges>)> {
        let (blocks, rows): (Vec<Series>, Vec<Series>) =
            count.series.iter().cloned().partition(Series::is_records);
        let mut singles = count.series.clone();
        for row in &rows {
            // A short array may be as wide as the queries after it, so try its first line alone too.
            if let Series::Words { lines, first } = row {
                singles.push(Series::Words { lines: lines.start..lines.start + 1, first: *first });
            }
        }
        let mut plain_sets: Vec<Vec<Series>> = singles.into_iter().map(|one| vec![one]).collect();
        let mut graph_sets = plain_sets.clone();
        graph_sets.retain(|set| !set[0].is_records());
        graph_sets.extend([rows.clone(), Vec::new()]);
        for block in blocks {
            plain_sets.push([&rows[..], &[block]].concat());
        }
        plain_sets.extend([rows, Vec::new()]);

        let mut groupings = Vec::new();
        for edges in self.possible_edges(count) {
            for set in distinct_sets(&graph_sets, count) {
                if set.iter().all(|series| are_apart(&series.lines(), &edges.lines)) {
                    groupings.push((set, Some(edges.clone())));
                }
            }
        }
        for set in distinct_sets(&plain_sets, count) {
            groupings.push((set, None));
        }
        groupings
    }

    /// The blocks of lines that may be edges between the count's elements: `n - 1` lines for a tree, or
    /// as many lines as another count says.
    fn possible_edges(&self, count: &Count) -> Vec<Edges> {
        let mut found = Vec::new();
        for owner in &self.counts {
            let is_tree = owner.place == count.place;
            for block in owner.series.iter().filter(|series| series.is_records()) {
                let lines = block.lines();
                let all_have_ends = lines.clone().all(|line| {
                    (0..2).all(|word| self.may_be_label(Position { line, word }, count))
                });
                if lines.len() + usize::from(is_tree) == owner.value && all_have_ends {
                    let count = if is_tree { None } else { Some(owner.place) };
                    found.push(Edges { lines, count });
                }
            }
        }
        found
    }
}

/// The sets without repeats. The empty set, where only labels use the count, is kept for a small count.
fn distinct_sets(sets: &[Vec<Series>], count: &Count) -> Vec<Vec<Series>> {
    let mut distinct = Vec::new();
    for set in sets {
        if !distinct.contains(set) && (!set.is_empty() || count.value <= MAX_LABELS) {
            distinct.push(set.clone());
        }
    }
    distinct
}

fn are_apart(one: &Range<usize>, other: &Range<usize>) -> bool {
    one.end <= other.start || other.end <= one.start
}
