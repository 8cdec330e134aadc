//! Removing some of a series, and mending the numbers that count it or refer to it.

use std::collections::BTreeSet;
use std::ops::Range;

use super::layout::{Count, MAX_OF_A_KIND, Series, cases, counts, uncounted};
use super::lowering::to_ranks;
use super::words::{Position, Text};

/// A larger number that counts no series is a bound on values, and is lowered instead.
const MAX_LABELS: usize = 200_000;
/// The words of a line that may refer to things: none, all, `u v w`, `kind l r`, `kind i x`, `i x`.
const COLUMNS: [Range<usize>; 6] = [0..0, 0..usize::MAX, 0..2, 1..3, 1..2, 0..1];

/// One guess at how things are removed.
#[derive(Clone)]
pub struct Cut {
    /// How many things there are to choose from.
    pub length: usize,
    count: Option<Position>,
    /// What loses an element with each thing.
    series: Vec<Series>,
    contents: Contents,
    /// The numbers that name things, and so are renumbered.
    labels: Vec<Position>,
    /// With these, it is edges that are chosen, and the ends of each become one.
    edges: Option<Edges>,
}

/// What the numbers within a series are.
#[derive(Clone, Copy, PartialEq)]
enum Contents {
    Values,
    /// Only their order matters, as in a permutation.
    Ranks,
    /// Each thing's parent, who takes its place.
    Parents,
}

#[derive(Clone)]
struct Edges {
    lines: Range<usize>,
    /// A tree has none of its own.
    count: Option<Position>,
}

impl Cut {
    /// The likeliest first.
    pub fn all(text: &Text) -> Vec<Self> {
        let (whole, bounds) = (0..text.lines.len(), cases(text));
        let mut cuts = Vec::new();
        let mut scopes = Vec::new();
        if let Some(bounds) = bounds {
            scopes.extend(bounds.windows(2).take(MAX_OF_A_KIND).map(|it| it[0]..it[1]));
            let first = Position { line: 0, word: 0 };
            cuts.push(Self::plain(bounds.len() - 1, Some(first), vec![Series::Records(bounds)]));
        }
        for scope in scopes.into_iter().chain([whole]) {
            let counts = counts(text, &scope);
            counts
                .iter()
                .rev()
                .for_each(|count| cuts.extend(Self::of_count(text, count, &counts, &scope)));
        }
        cuts.extend(
            uncounted(text).into_iter().map(|it| Self::plain(it.length(text), None, vec![it])),
        );
        cuts.retain(|it| it.length >= 2);
        cuts
    }

    fn plain(length: usize, count: Option<Position>, series: Vec<Series>) -> Self {
        Self { length, count, series, contents: Contents::Values, labels: Vec::new(), edges: None }
    }

    fn of_count(text: &Text, count: &Count, all: &[Count], scope: &Range<usize>) -> Vec<Self> {
        let is_label = |place: &Position| text.index(*place).is_some_and(|it| it <= count.value);
        let counts_lines = |place: &Position| {
            let is_records = |it: &Series| matches!(it, Series::Records(_));
            all.iter().any(|it| it.place == *place && it.series.iter().any(is_records))
        };
        let beside: Vec<Position> = text
            .places(count.place.line)
            .filter(|it| *it != count.place && is_label(it) && !counts_lines(it))
            .collect();
        let mut cuts = Vec::new();
        for (series, edges) in groupings(text, count, all) {
            let taken: Vec<Range<usize>> = series
                .iter()
                .map(Series::lines)
                .chain(edges.iter().map(|it| it.lines.clone()))
                .collect();
            let free = (count.place.line + 1..scope.end)
                .filter(|line| !taken.iter().any(|it| it.contains(line)));
            let places = free.flat_map(|line| text.places(line));
            let places: Vec<Position> = places
                .filter(|it| is_label(it) && !(text.lines[it.line].len() == 1 && counts_lines(it)))
                .collect();
            let mut choices: Vec<Vec<Position>> = Vec::new();
            for (columns, others) in
                [&[][..], &beside].into_iter().flat_map(|others| COLUMNS.map(|it| (it, others)))
            {
                let labels: Vec<Position> = places
                    .iter()
                    .filter(|it| columns.contains(&it.word))
                    .chain(others)
                    .copied()
                    .collect();
                if !choices.contains(&labels) {
                    choices.push(labels);
                }
            }
            let length = edges.as_ref().map_or(count.value, |it| it.lines.len());
            let plain = Self { edges, ..Self::plain(length, Some(count.place), series) };
            let own = plain.own_numbers(text);
            let are_small = !own.is_empty() && own.iter().all(is_label);
            let kinds = [Contents::Values, Contents::Ranks, Contents::Parents];
            for &contents in &kinds[..if are_small { 3 } else { 1 }] {
                cuts.extend(choices.iter().map(|labels| Self {
                    contents,
                    labels: labels.clone(),
                    ..plain.clone()
                }));
            }
        }
        cuts
    }

    /// Pieces of which `count` would cover it, the last first. They overlap by half, since what
    /// belongs together, as two brackets do, may lie anywhere.
    pub fn pieces(&self, count: usize) -> impl Iterator<Item = Range<usize>> + Clone + use<> {
        let (length, size) = (self.length, self.length.div_ceil(count));
        (0..length)
            .step_by(size.div_ceil(2))
            .rev()
            .map(move |start| start..length.min(start + size))
    }

    pub fn applied(&self, original: &Text, piece: Range<usize>) -> Text {
        let mut text = original.clone();
        let things = self.count.and_then(|it| text.index(it)).unwrap_or(self.length);
        let ends = self
            .edges
            .iter()
            .flat_map(|it| it.lines.clone())
            .flat_map(|line| text.places(line).take(2));
        let own =
            if self.contents == Contents::Values { Vec::new() } else { self.own_numbers(&text) };
        let parents = own.iter().filter(|_| self.contents == Contents::Parents);
        let labels: Vec<Position> = self.labels.iter().copied().chain(ends).collect();
        // A root's parent may be 0 where things are numbered from 1.
        let base = usize::from(labels.iter().all(|it| text.index(*it) != Some(0)));
        let thing_at =
            |place: Position| original.index(place)?.checked_sub(base).filter(|it| *it < things);

        let replacements = match &self.edges {
            Some(edges) => {
                let lines = edges.lines.clone().skip(piece.start).take(piece.len());
                joined(
                    things,
                    lines.filter_map(|line| {
                        thing_at(Position { line, word: 0 })
                            .zip(thing_at(Position { line, word: 1 }))
                    }),
                )
            }
            None => {
                let parent =
                    |thing: usize| thing_at(*own.get((thing + own.len()).checked_sub(things)?)?);
                replacements(things, &piece, |thing| {
                    parent(thing).filter(|_| self.contents == Contents::Parents)
                })
            }
        };
        let kept: Vec<usize> = (0..things).filter(|&it| replacements[it] == it).collect();
        for &place in labels.iter().chain(parents) {
            thing_at(place).iter().for_each(|it| {
                text.set(place, base + kept.partition_point(|kept| *kept < replacements[*it]))
            });
        }
        self.count.iter().for_each(|place| text.set(*place, kept.len()));
        let mut gone_lines =
            self.edges.as_ref().map(|it| it.without_loops(&mut text)).unwrap_or_default();
        for series in &self.series {
            // The first thing has no element in a series that is one short.
            let shift = things - series.length(original);
            remove(
                &mut text,
                series,
                |at| replacements.get(at + shift).is_some_and(|it| *it != at + shift),
                &mut gone_lines,
            );
        }
        if self.contents == Contents::Ranks {
            let left: Vec<Position> = own
                .into_iter()
                .filter(|it| !gone_lines.contains(&it.line) && text.number(*it).is_some())
                .collect();
            to_ranks(&mut text, &left, 1);
        }
        let lines =
            text.lines.into_iter().enumerate().filter(|(line, _)| !gone_lines.contains(line));
        Text { lines: lines.map(|(_, words)| words).collect() }
    }

    /// Those of its first series, if that has one number for each thing.
    fn own_numbers(&self, text: &Text) -> Vec<Position> {
        let Some(series) = self.series.first() else { return Vec::new() };
        let first = if let Series::Words { first, .. } = series { *first } else { 0 };
        let places: Vec<Position> =
            series.lines().flat_map(|line| text.places(line).skip(first)).collect();
        if places.len() == series.length(text) { places } else { Vec::new() }
    }
}

impl Edges {
    /// Returns the lines that have become loops or repeats, and takes them off the count.
    fn without_loops(&self, text: &mut Text) -> BTreeSet<usize> {
        let mut seen = BTreeSet::new();
        let mut is_needless = |line: &usize| {
            let [from, to] = [0, 1].map(|word| &text.lines[*line][word]);
            from == to || !seen.insert((from.min(to), from.max(to)))
        };
        let gone: BTreeSet<usize> = self.lines.clone().filter(&mut is_needless).collect();
        self.count.iter().for_each(|place| text.set(*place, self.lines.len() - gone.len()));
        gone
    }
}

/// Which of a count's series may shorten together, and the edges between its things.
fn groupings(text: &Text, count: &Count, all: &[Count]) -> Vec<(Vec<Series>, Option<Edges>)> {
    let (blocks, rows): (Vec<Series>, Vec<Series>) =
        count.series.iter().cloned().partition(|it| matches!(it, Series::Records(_)));
    let mut sets: Vec<Vec<Series>> = count.series.iter().map(|it| vec![it.clone()]).collect();
    // A short array is as wide as the queries after it.
    sets.extend(rows.iter().filter_map(|it| match it {
        Series::Words { lines, first } => {
            Some(vec![Series::Words { lines: lines.start..lines.start + 1, first: *first }])
        }
        _ => None,
    }));
    let mut with_edges = sets.clone();
    with_edges.retain(|it| !matches!(it[0], Series::Records(_)));
    with_edges.extend([rows.clone(), Vec::new()]);
    sets.extend(blocks.iter().map(|block| rows.iter().chain([block]).cloned().collect()));
    sets.extend([rows, Vec::new()]);

    let has_ends = |line: usize| {
        (0..2).all(|word| text.index(Position { line, word }).is_some_and(|it| it <= count.value))
    };
    let edges = all.iter().flat_map(|owner| {
        let is_own = owner.place == count.place;
        let blocks =
            owner.series.iter().filter(|it| matches!(it, Series::Records(_))).map(Series::lines);
        let blocks = blocks.filter(move |it| {
            it.len() + usize::from(is_own) == owner.value && it.clone().all(has_ends)
        });
        blocks.map(move |lines| Edges { lines, count: (!is_own).then_some(owner.place) })
    });
    let mut groupings = Vec::new();
    for edges in edges.map(Some).chain([None]) {
        let is_apart = |series: &Series| {
            edges.as_ref().is_none_or(|it| {
                series.lines().end <= it.lines.start || it.lines.end <= series.lines().start
            })
        };
        let mut seen = Vec::new();
        for set in if edges.is_some() { &with_edges } else { &sets } {
            if !seen.contains(&set)
                && set.iter().all(is_apart)
                && (!set.is_empty() || count.value <= MAX_LABELS)
            {
                seen.push(set);
                groupings.push((set.clone(), edges.clone()));
            }
        }
    }
    groupings
}

/// For each thing, the one that stands for it once a piece is gone: an ancestor, or a neighbour.
fn replacements(
    things: usize,
    piece: &Range<usize>,
    parent: impl Fn(usize) -> Option<usize>,
) -> Vec<usize> {
    let neighbour = piece.start.checked_sub(1).unwrap_or(piece.end.min(things - 1));
    let mut replacements: Vec<usize> = (0..things).collect();
    for thing in piece.clone() {
        let known = parent(thing).filter(|it| *it < thing || !piece.contains(it));
        replacements[thing] = known.map_or(neighbour, |parent| replacements[parent]);
    }
    replacements
}

/// The same, once the ends of some edges are one. The first and the last thing are often special.
fn joined(things: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    let mut replacements: Vec<usize> = (0..things).collect();
    let root = |replacements: &mut [usize], mut thing: usize| {
        while replacements[thing] != thing {
            replacements[thing] = replacements[replacements[thing]];
            thing = replacements[thing];
        }
        thing
    };
    for (one, other) in edges {
        let mut roots = [one, other].map(|end| root(&mut replacements, end));
        roots.sort_by_key(|&it| (it != 0, it != things - 1, it));
        replacements[roots[1]] = roots[0];
    }
    (0..things).map(|thing| root(&mut replacements, thing)).collect()
}

fn remove(
    text: &mut Text,
    series: &Series,
    is_gone: impl Fn(usize) -> bool,
    gone_lines: &mut BTreeSet<usize>,
) {
    match series {
        Series::Records(bounds) => {
            gone_lines.extend(
                (0..bounds.len() - 1)
                    .filter(|&at| is_gone(at))
                    .flat_map(|at| bounds[at]..bounds[at + 1]),
            );
        }
        Series::Words { lines, first } => {
            for words in &mut text.lines[lines.clone()] {
                let rest = words.split_off(words.len().min(*first)).into_iter().enumerate();
                words.extend(rest.filter(|(at, _)| !is_gone(*at)).map(|(_, word)| word));
            }
        }
        Series::Letters { lines, word } => {
            for word in
                text.lines[lines.clone()].iter_mut().filter_map(|words| words.get_mut(*word))
            {
                *word = word
                    .chars()
                    .enumerate()
                    .filter(|(at, _)| !is_gone(*at))
                    .map(|(_, it)| it)
                    .collect();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::stress::text::lowerings;

    fn results(input: &str) -> BTreeSet<String> {
        let text = Text::parse(input.as_bytes()).unwrap();
        let cuts = Cut::all(&text);
        let edits = cuts.iter().flat_map(|cut| {
            [2, cut.length].map(|count| cut.pieces(count).map(|piece| cut.applied(&text, piece)))
        });
        edits
            .flatten()
            .map(|it| String::from_utf8(it.bytes()).unwrap().trim_end().replace('\n', "/"))
            .collect()
    }

    #[test]
    fn counts_and_labels_are_mended() {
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
            let words = |text: &str| text.split([' ', '/', '\n']).filter(|it| !it.is_empty()).count();
            prop_assert!(results(&input).iter().all(|it| words(it) <= words(&input)));
            for lowering in lowerings(&text) {
                prop_assert_eq!(lowering.applied(&text).lines.len(), text.lines.len());
            }
        }
    }
}
