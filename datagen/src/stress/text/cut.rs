//! Removing some elements from an input, and correcting the numbers that count them or refer to them.
//!
//! Take an array of 4 and the query `l r`, written with `/` for line breaks: `4/10 20 30 40/3 4`.
//! A [`Cut`] that removes the second element gives `3/10 30 40/2 3`. It has lowered the *count*,
//! shortened the *series*, and renumbered the *labels* 3 and 4.

use std::collections::BTreeSet;
use std::ops::Range;

use super::layout::Series;
use super::lowering::to_ranks;
use super::words::{Position, Text};

/// One guess at how elements are removed from an input.
#[derive(Clone)]
pub struct Cut {
    /// How many elements, or edges, there are to choose from.
    pub length: usize,
    pub(super) count: Option<Position>,
    /// Each of these loses its entry for a removed element.
    pub(super) series: Vec<Series>,
    pub(super) contents: Contents,
    /// The numbers that refer to elements by their index, and so are renumbered.
    pub(super) labels: Vec<Position>,
    /// For a graph, the cut chooses edges instead of elements, and merges the two ends of each.
    pub(super) edges: Option<Edges>,
}

/// What the numbers of the first series mean.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Contents {
    Values,
    /// Only their order matters, as in a permutation.
    Ranks,
    /// Each is an element's parent in a tree. The parent replaces a removed element.
    Parents,
}

/// Lines that each begin with the two ends of an edge.
#[derive(Clone)]
pub(super) struct Edges {
    pub lines: Range<usize>,
    /// `None` for a tree, whose edges have no count of their own.
    pub count: Option<Position>,
}

/// How the labels of one input name its elements.
#[derive(Clone, Copy)]
struct Numbering {
    /// The label of the first element: 0 or 1.
    base: usize,
    elements: usize,
}

impl Numbering {
    /// The element that the number at `place` names, counted from 0.
    fn element_at(self, text: &Text, place: Position) -> Option<usize> {
        text.index(place)?.checked_sub(self.base).filter(|element| *element < self.elements)
    }
}

impl Cut {
    /// A cut of plain values, to which nothing refers.
    pub(super) fn plain(length: usize, count: Option<Position>, series: Vec<Series>) -> Self {
        Self { length, count, series, contents: Contents::Values, labels: Vec::new(), edges: None }
    }

    /// The input without the elements, or edges, of `piece`.
    pub fn applied(&self, original: &Text, piece: Range<usize>) -> Text {
        let mut labels = self.all_labels(original);
        let numbering = Numbering {
            // Parents are not asked, since a root's parent may be 0 where elements count from 1.
            base: usize::from(labels.iter().all(|label| original.index(*label) != Some(0))),
            elements: self.count.and_then(|count| original.index(count)).unwrap_or(self.length),
        };
        let own_numbers = match self.contents {
            Contents::Values => Vec::new(),
            Contents::Ranks | Contents::Parents => self.own_numbers(original),
        };
        let parents = if self.contents == Contents::Parents { &own_numbers[..] } else { &[] };
        labels.extend(parents);

        // An element stays if it is its own replacement.
        let replacements = match &self.edges {
            Some(edges) => merge_ends(numbering.elements, edges.ends(original, &piece, numbering)),
            None => replace_piece(original, &piece, parents, numbering),
        };
        let kept: Vec<usize> =
            (0..numbering.elements).filter(|&element| replacements[element] == element).collect();

        let mut text = original.clone();
        for label in labels {
            if let Some(element) = numbering.element_at(original, label) {
                let new_index = kept.partition_point(|other| *other < replacements[element]);
                text.set(label, numbering.base + new_index);
            }
        }
        if let Some(count) = self.count {
            text.set(count, kept.len());
        }
        let mut gone_lines = match &self.edges {
            Some(edges) => edges.remove_loops_and_repeats(&mut text),
            None => BTreeSet::new(),
        };
        for series in &self.series {
            // A series that is one short, such as a list of parents, has no entry for the first element.
            let shift = numbering.elements - series.length(original);
            let is_gone = |entry: usize| {
                replacements.get(entry + shift).is_some_and(|element| *element != entry + shift)
            };
            remove_entries(&mut text, series, is_gone, &mut gone_lines);
        }
        if self.contents == Contents::Ranks {
            let mut left = own_numbers;
            left.retain(|place| !gone_lines.contains(&place.line) && text.number(*place).is_some());
            to_ranks(&mut text, &left, 1);
        }
        let lines =
            text.lines.into_iter().enumerate().filter(|(line, _)| !gone_lines.contains(line));
        Text { lines: lines.map(|(_, words)| words).collect() }
    }

    /// The labels, and the ends of the edges.
    fn all_labels(&self, text: &Text) -> Vec<Position> {
        let mut labels = self.labels.clone();
        if let Some(edges) = &self.edges {
            labels.extend(edges.lines.clone().flat_map(|line| text.places(line).take(2)));
        }
        labels
    }

    /// The numbers of the first series, if it has exactly one number for each entry.
    pub(super) fn own_numbers(&self, text: &Text) -> Vec<Position> {
        let Some(series) = self.series.first() else { return Vec::new() };
        let first = if let Series::Words { first, .. } = series { *first } else { 0 };
        let places: Vec<Position> =
            series.lines().flat_map(|line| text.places(line).skip(first)).collect();
        if places.len() == series.length(text) { places } else { Vec::new() }
    }
}

impl Edges {
    /// The two elements that each edge of `piece` joins.
    fn ends(&self, text: &Text, piece: &Range<usize>, numbering: Numbering) -> Vec<(usize, usize)> {
        let lines = self.lines.clone().skip(piece.start).take(piece.len());
        lines
            .filter_map(|line| {
                let from = numbering.element_at(text, Position { line, word: 0 })?;
                let to = numbering.element_at(text, Position { line, word: 1 })?;
                Some((from, to))
            })
            .collect()
    }

    /// Returns the lines whose edges have become loops or repeats, and lowers the count of edges.
    fn remove_loops_and_repeats(&self, text: &mut Text) -> BTreeSet<usize> {
        let mut seen = BTreeSet::new();
        let mut gone = BTreeSet::new();
        for line in self.lines.clone() {
            let (from, to) = (&text.lines[line][0], &text.lines[line][1]);
            if from == to || !seen.insert((from.min(to), from.max(to))) {
                gone.insert(line);
            }
        }
        if let Some(count) = self.count {
            text.set(count, self.lines.len() - gone.len());
        }
        gone
    }
}

/// For each element, the one that stands for it once `piece` is gone. That is the element itself, or its
/// nearest ancestor that stays, or else a neighbour of the piece.
fn replace_piece(
    text: &Text,
    piece: &Range<usize>,
    parents: &[Position],
    numbering: Numbering,
) -> Vec<usize> {
    let neighbour = piece.start.checked_sub(1).unwrap_or(piece.end.min(numbering.elements - 1));
    let mut replacements: Vec<usize> = (0..numbering.elements).collect();
    for element in piece.clone() {
        // The list of parents may leave out the root, so it is aligned at its end.
        let parent = (element + parents.len())
            .checked_sub(numbering.elements)
            .and_then(|entry| numbering.element_at(text, *parents.get(entry)?));
        replacements[element] = match parent {
            Some(parent) if parent < element || !piece.contains(&parent) => replacements[parent],
            _ => neighbour,
        };
    }
    replacements
}

/// For each element, the one that stands for it once the two ends of each edge are merged.
fn merge_ends(elements: usize, edges: Vec<(usize, usize)>) -> Vec<usize> {
    let mut parents: Vec<usize> = (0..elements).collect();
    for (one, other) in edges {
        let mut roots = [find_root(&mut parents, one), find_root(&mut parents, other)];
        // The first and the last element are often a root, a source or a sink, so they stay.
        roots.sort_by_key(|&root| (root != 0, root != elements - 1, root));
        parents[roots[1]] = roots[0];
    }
    (0..elements).map(|element| find_root(&mut parents, element)).collect()
}

/// The "find" of a disjoint-set union.
fn find_root(parents: &mut [usize], mut element: usize) -> usize {
    while parents[element] != element {
        parents[element] = parents[parents[element]];
        element = parents[element];
    }
    element
}

/// Removes words and letters at once. Whole lines are only added to `gone_lines`, so that positions in
/// the text stay valid until the end.
fn remove_entries(
    text: &mut Text,
    series: &Series,
    is_gone: impl Fn(usize) -> bool,
    gone_lines: &mut BTreeSet<usize>,
) {
    match series {
        Series::Records(bounds) => {
            for (entry, record) in bounds.windows(2).enumerate() {
                if is_gone(entry) {
                    gone_lines.extend(record[0]..record[1]);
                }
            }
        }
        Series::Words { lines, first } => {
            for words in &mut text.lines[lines.clone()] {
                let entries = words.split_off(words.len().min(*first)).into_iter().enumerate();
                words.extend(entries.filter(|(entry, _)| !is_gone(*entry)).map(|(_, word)| word));
            }
        }
        Series::Letters { lines, word } => {
            for words in &mut text.lines[lines.clone()] {
                let Some(word) = words.get_mut(*word) else { continue };
                let kept = word.chars().enumerate().filter(|(entry, _)| !is_gone(*entry));
                *word = kept.map(|(_, letter)| letter).collect();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::stress::editor::pieces;
    use crate::stress::text::{lowerings, possible_cuts};

    fn results(input: &str) -> BTreeSet<String> {
        let text = Text::parse(input.as_bytes()).unwrap();
        let cuts = possible_cuts(&text);
        let edits = cuts.iter().flat_map(|cut| {
            [2, cut.length]
                .map(|count| pieces(cut.length, count).map(|piece| cut.applied(&text, piece)))
        });
        edits
            .flatten()
            .map(|edited| String::from_utf8(edited.bytes()).unwrap().trim_end().replace('\n', "/"))
            .collect()
    }

    #[test]
    fn counts_and_labels_are_corrected() {
        for (input, wanted) in [
            ("4/10 20 30 40/5 6 7 8", "3/10 30 40/5 7 8"),
            ("4/3 1 4 2", "3/2 3 1"),
            ("4 1/10 20 30 40/2 3 4", "3 1/10 30 40/2 2 3"),
            ("4 3/10 20 30 40", "2 2/10 20"),
            ("2 3/#../.#.", "2 2/#./.."),
            ("3/0 7 8/7 0 9/8 9 0", "2/0 8/8 0"),
            ("4/10 20 30 40/1 2/2 3/2 4", "3/10 30 40/1 2/1 3"),
            ("5/1 1 2 4", "4/1 1 3"),
            ("4 4/1 2 50/2 3 60/3 1 70/3 4 80", "3 2/1 2 60/2 3 80"),
            ("2/1 2/70/80/2 1/50 60", "1/2 1/50 60"),
            ("3 70 80 90", "2 70 90"),
            ("abca", "aba"),
        ] {
            assert!(results(&input.replace('/', "\n")).contains(wanted), "{input} to {wanted}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(2000) })]

        #[test]
        fn no_edit_of_any_text_panics_or_makes_it_larger(input in "(([0-4] ){0,3}([0-4]|-1|a好|#[.]#|9223372036854775807|)\n){1,7}") {
            let text = Text::parse(input.as_bytes()).unwrap();
            let words = |text: &str| text.split([' ', '/', '\n']).filter(|word| !word.is_empty()).count();
            prop_assert!(results(&input).iter().all(|result| words(result) <= words(&input)));
            for lowering in lowerings(&text) {
                prop_assert_eq!(lowering.applied(&text).lines.len(), text.lines.len());
            }
        }
    }
}
