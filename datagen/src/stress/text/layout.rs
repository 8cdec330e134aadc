//! Guessing the layout of an input: which numbers count which lines, words or letters.
//!
//! A [`Series`] is a list of elements that may be shortened. A [`Count`] is a number together with the
//! series that it may count. [`cases`] recognises a file of several test cases.

use std::collections::BTreeSet;
use std::ops::Range;

use super::words::{Position, Text};

/// A line of counts has no more words than this.
pub const MAX_IN_A_HEADING: usize = 8;
/// Only the first few of anything are looked at. Others come into view as those are removed.
pub const MAX_OF_A_KIND: usize = 4;

/// A list of elements, of which some may be removed.
#[derive(Clone, Debug, PartialEq)]
pub enum Series {
    /// Groups of lines. These are their boundaries: `[1, 3, 4]` means lines 1 to 2, and line 3.
    Records(Vec<usize>),
    /// The words from `first` on, in each of the lines.
    Words { lines: Range<usize>, first: usize },
    /// The letters of one word, in each of the lines.
    Letters { lines: Range<usize>, word: usize },
}

impl Series {
    pub fn is_records(&self) -> bool {
        matches!(self, Self::Records(_))
    }

    /// Each of the lines is one element.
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

/// A number, and each series of that length. A series may also be one shorter, as a tree's edges are.
#[derive(Debug)]
pub struct Count {
    pub place: Position,
    pub value: usize,
    pub series: Vec<Series>,
}

/// A guess at how many lines each case of a file has. For `n m`, an array and `m` edges, the second number
/// counts lines, and there are two further lines: the heading and the array.
#[derive(Clone, Copy)]
struct Form {
    /// A bit for each number on its first line that counts lines.
    counts: u32,
    further_lines: usize,
    /// Whether a line with their number, and that many lines, follow.
    has_queries: bool,
}

impl Form {
    /// The line after the case that starts at `line`, if a case of this form fits there.
    fn end(self, text: &Text, line: usize) -> Option<usize> {
        let number = |line: usize, word: usize| {
            text.index(Position { line, word }).filter(|value| *value < text.lines.len())
        };
        let counted =
            (0..3).filter(|word| self.counts >> word & 1 == 1).map(|word| number(line, word));
        let mut end = line + counted.sum::<Option<usize>>()? + self.further_lines;
        if self.has_queries {
            if width(text, end) != 1 {
                return None;
            }
            end += 1 + number(end, 0)?;
        }
        (line + 1..=text.lines.len()).contains(&end).then_some(end)
    }
}

/// If the first line counts cases that all have one form: the line where each case begins, and the line
/// after the last case.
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

/// The numbers within the lines of `scope` that may be counts, each with the series that it may count.
pub fn counts(text: &Text, scope: &Range<usize>) -> Vec<Count> {
    let places = heading_places(text, scope);
    let borders = borders(text, scope, &places);
    let mut counts = Vec::new();
    for place in places {
        if let Some(value) = text.index(place).filter(|value| *value >= 2) {
            let series = series_of_length(text, place.line + 1..scope.end, value, &borders);
            counts.push(Count { place, value, series });
        }
    }
    let on_own_lines = scope.clone().filter_map(|line| count_before_its_list(text, line));
    counts.extend(on_own_lines.take(MAX_OF_A_KIND));
    counts
}

/// The number of words on a line, which is 0 past the end.
fn width(text: &Text, line: usize) -> usize {
    text.lines.get(line).map_or(0, Vec::len)
}

/// The words of the lines where counts usually stand: the first line or two, and any short line that
/// is unlike both its neighbours, such as the `q` before the queries.
fn heading_places(text: &Text, scope: &Range<usize>) -> Vec<Position> {
    let starts_with_two_counts = width(text, scope.start) == 1 && width(text, scope.start + 1) == 1;
    let first_lines = if starts_with_two_counts { 2 } else { 1 };
    let later = (scope.start + first_lines..scope.end).filter(|&line| {
        let own = width(text, line);
        own <= 2 && own != width(text, line - 1) && own != width(text, line + 1)
    });
    scope
        .clone()
        .take(first_lines)
        .chain(later.take(MAX_OF_A_KIND))
        .filter(|&line| width(text, line) <= MAX_IN_A_HEADING)
        .flat_map(|line| text.places(line))
        .collect()
}

/// The lines where a block of records may begin or end: where the width of the lines changes, at the
/// end, and as far before the end as one of the headings' numbers says.
fn borders(text: &Text, scope: &Range<usize>, headings: &[Position]) -> BTreeSet<usize> {
    let changes =
        (scope.start + 1..scope.end).filter(|&line| width(text, line) != width(text, line - 1));
    let mut borders: BTreeSet<usize> = changes.take(2 * MAX_OF_A_KIND).collect();
    borders.insert(scope.end);
    borders.extend(headings.iter().filter_map(|place| scope.end.checked_sub(text.index(*place)?)));
    borders
}

/// The series in the lines `below` a count that have `count` elements, or one fewer.
fn series_of_length(
    text: &Text,
    below: Range<usize>,
    count: usize,
    borders: &BTreeSet<usize>,
) -> Vec<Series> {
    let mut starts = borders.clone();
    starts.insert(below.start);
    starts.retain(|start| below.contains(start));
    let mut series = Vec::new();
    for length in [count, count - 1] {
        for &start in &starts {
            if borders.contains(&start.saturating_add(length)) {
                series.push(Series::of_lines(start..start + length));
            }
        }
        for lines in runs(below.clone(), |line| width(text, line) == length) {
            series.push(Series::Words { lines, first: 0 });
        }
    }
    let is_string = |line| width(text, line) == 1 && text.lines[line][0].chars().count() == count;
    for lines in runs(below, is_string) {
        series.push(Series::Letters { lines, word: 0 });
    }
    series
}

/// A list that follows its count on the same line, as in `3 70 80 90`.
fn count_before_its_list(text: &Text, line: usize) -> Option<Count> {
    for place in text.places(line).take(2) {
        let value = width(text, line) - place.word - 1;
        if text.index(place) == Some(value) {
            let series = vec![Series::Words { lines: line..line + 1, first: place.word + 1 }];
            return (value >= 2).then_some(Count { place, value, series });
        }
    }
    None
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
