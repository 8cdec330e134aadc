//! Guesses at which numbers count what.

use std::collections::BTreeSet;
use std::ops::Range;

use super::words::{Position, Text};

/// A line of counts has no more words than this.
const MAX_IN_A_HEADING: usize = 8;
/// Only the first few of anything are looked at. Others come into view as those are removed.
pub const MAX_OF_A_KIND: usize = 4;

/// Things of which some may be removed.
#[derive(Clone, Debug, PartialEq)]
pub enum Series {
    /// Each runs from one of these lines up to the next.
    Records(Vec<usize>),
    /// The words from `first` on, in each of the lines.
    Words { lines: Range<usize>, first: usize },
    /// The letters of one word, in each of the lines.
    Letters { lines: Range<usize>, word: usize },
}

impl Series {
    pub fn of_lines(lines: Range<usize>) -> Self {
        Self::Records((lines.start..=lines.end).collect())
    }

    pub fn lines(&self) -> Range<usize> {
        match self {
            Self::Records(bounds) => bounds[0]..bounds[bounds.len() - 1],
            Self::Words { lines, .. } | Self::Letters { lines, .. } => lines.clone(),
        }
    }

    pub fn length(&self, text: &Text) -> usize {
        match self {
            Self::Records(bounds) => bounds.len() - 1,
            Self::Words { lines, first } => text.lines[lines.start].len() - first,
            Self::Letters { lines, word } => text.lines[lines.start][*word].chars().count(),
        }
    }
}

/// A number, and each series that is as long, or one shorter as a tree's edges are.
#[derive(Debug)]
pub struct Count {
    pub place: Position,
    pub value: usize,
    pub series: Vec<Series>,
}

/// How long each case of a file is.
#[derive(Clone, Copy)]
struct Form {
    /// A bit for each number on its first line that counts lines.
    counts: u32,
    further_lines: usize,
    /// Whether a line with their number, and that many lines, follow.
    has_queries: bool,
}

impl Form {
    fn end(self, text: &Text, line: usize) -> Option<usize> {
        let number = |line: usize, word: usize| {
            text.index(Position { line, word }).filter(|value| *value < text.lines.len())
        };
        let counted =
            (0..3).filter(|word| self.counts >> word & 1 == 1).map(|word| number(line, word));
        let mut end = line + counted.sum::<Option<usize>>()? + self.further_lines;
        if self.has_queries {
            end += 1 + number(end, 0).filter(|_| text.lines[end].len() == 1)?;
        }
        (line + 1..=text.lines.len()).contains(&end).then_some(end)
    }
}

/// Where each case begins and the last ends, if the first line counts cases of one form.
pub fn cases(text: &Text) -> Option<Vec<usize>> {
    let last = text.lines.len();
    let wanted = text
        .index(Position { line: 0, word: 0 })
        .filter(|count| (1..last.saturating_sub(1)).contains(count))?;
    let bounds = |form: Form| {
        let bounds: Vec<usize> =
            std::iter::successors(Some(1), |&line| form.end(text, line)).take(wanted + 1).collect();
        let is_alike = |&line: &usize| text.lines[line].len() == text.lines[1].len();
        (bounds.get(wanted) == Some(&last) && bounds[..wanted].iter().all(is_alike))
            .then_some(bounds)
    };
    let forms = [false, true].into_iter().flat_map(|has_queries| {
        (0..8).flat_map(move |counts| {
            (0..=6).map(move |further_lines| Form { counts, further_lines, has_queries })
        })
    });
    forms.into_iter().find_map(bounds)
}

/// The numbers that may be counts within some lines: those at their start, and those on a short
/// line that is unlike its neighbours.
pub fn counts(text: &Text, scope: &Range<usize>) -> Vec<Count> {
    let width = |line: usize| text.lines.get(line).map_or(0, Vec::len);
    let stands_out = |&line: &usize| {
        width(line) <= 2 && width(line) != width(line - 1) && width(line) != width(line + 1)
    };
    let first = if width(scope.start) == 1 && width(scope.start + 1) == 1 { 2 } else { 1 };
    let later = (scope.start + first..scope.end).filter(stands_out).take(MAX_OF_A_KIND);
    let headings =
        scope.clone().take(first).chain(later).filter(|&line| width(line) <= MAX_IN_A_HEADING);
    let places: Vec<Position> = headings.flat_map(|line| text.places(line)).collect();

    let changes = (scope.start + 1..scope.end).filter(|&line| width(line) != width(line - 1));
    let mut borders: BTreeSet<usize> = changes.take(2 * MAX_OF_A_KIND).chain([scope.end]).collect();
    borders.extend(places.iter().filter_map(|it| scope.end.checked_sub(text.index(*it)?)));
    let count = |place: Position| {
        let value = text.index(place).filter(|it| *it >= 2)?;
        let below = place.line + 1..scope.end;
        let starts = borders.iter().copied().chain([below.start]).filter(|it| below.contains(it));
        let mut series = Vec::new();
        for length in [value, value - 1] {
            let ends_at_a_border = |start: &usize| borders.contains(&start.saturating_add(length));
            let starts: BTreeSet<usize> = starts.clone().filter(ends_at_a_border).collect();
            series.extend(starts.into_iter().map(|start| Series::of_lines(start..start + length)));
            series.extend(
                runs(below.clone(), |line| width(line) == length)
                    .map(|lines| Series::Words { lines, first: 0 }),
            );
        }
        let is_as_long =
            |line: usize| width(line) == 1 && text.lines[line][0].chars().count() == value;
        series.extend(
            runs(below.clone(), is_as_long).map(|lines| Series::Letters { lines, word: 0 }),
        );
        Some(Count { place, value, series })
    };
    // A list may also follow its count on the same line.
    let lists = scope.clone().filter_map(|line| {
        let place = text
            .places(line)
            .take(2)
            .find(|it| text.index(*it) == Some(width(line) - it.word - 1))?;
        let series = vec![Series::Words { lines: line..line + 1, first: place.word + 1 }];
        Some(Count { place, value: width(line) - place.word - 1, series })
            .filter(|it| it.value >= 2)
    });
    places.iter().copied().filter_map(count).chain(lists.take(MAX_OF_A_KIND)).collect()
}

/// What may be cut where nothing counts it: lines, the longest lines' words, the longest words' letters.
pub fn uncounted(text: &Text) -> Vec<Series> {
    let all = 0..text.lines.len();
    let mut lines: Vec<usize> = all.clone().collect();
    lines.sort_by_key(|&line| std::cmp::Reverse(text.lines[line].len()));
    let words = lines
        .into_iter()
        .take(MAX_OF_A_KIND)
        .map(|line| Series::Words { lines: line..line + 1, first: 0 });
    let mut places: Vec<Position> = all
        .clone()
        .flat_map(|line| text.places(line))
        .filter(|place| text.number(*place).is_none())
        .collect();
    places.sort_by_key(|place| std::cmp::Reverse(text.lines[place.line][place.word].len()));
    let letters = places
        .into_iter()
        .take(MAX_OF_A_KIND)
        .map(|Position { line, word }| Series::Letters { lines: line..line + 1, word });
    letters
        .chain(words)
        .chain([Series::of_lines(all)])
        .filter(|series| series.length(text) >= 2)
        .collect()
}

/// The first few runs of neighbouring lines that all fit.
fn runs(lines: Range<usize>, fits: impl Fn(usize) -> bool) -> impl Iterator<Item = Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for line in lines.filter(|&line| fits(line)) {
        match runs.last_mut() {
            Some(run) if run.end == line => run.end += 1,
            _ => runs.push(line..line + 1),
        }
    }
    runs.into_iter().take(MAX_OF_A_KIND)
}
