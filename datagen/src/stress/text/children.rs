//! The guess that some lines are a binary tree, where each line ends with its vertex's two children.

use std::collections::BTreeSet;
use std::ops::Range;

use super::layout::counts;
use super::words::{Position, Text};
use crate::format::survivors;

pub struct ChildCut {
    count: Position,
    /// One for each vertex.
    lines: Range<usize>,
    /// What stands for no child: 0 or -1.
    none: i64,
    /// Vertices count from 0 here, and from 1 in the text.
    children: Vec<Vec<usize>>,
    root: usize,
}

pub fn child_cuts(text: &Text) -> Vec<ChildCut> {
    let mut cuts = Vec::new();
    for count in counts(text, &(0..text.lines.len())) {
        let blocks = count
            .series
            .iter()
            .filter(|series| series.is_records() && series.lines().len() == count.value);
        cuts.extend(blocks.filter_map(|block| ChildCut::guess(text, count.place, block.lines())));
    }
    cuts
}

fn child_places(text: &Text, line: usize) -> impl Iterator<Item = Position> + use<> {
    text.places(line).skip(text.lines[line].len().saturating_sub(2))
}

impl ChildCut {
    /// The guess fits if each vertex but one is a child exactly once.
    fn guess(text: &Text, count: Position, lines: Range<usize>) -> Option<Self> {
        let mut orphans: BTreeSet<usize> = (0..lines.len()).collect();
        let (mut children, mut none) = (Vec::new(), 0);
        for line in lines.clone() {
            let mut own = Vec::new();
            for place in child_places(text, line) {
                match text.number(place)? {
                    number @ (-1 | 0) => none = number,
                    number => {
                        own.push(orphans.take(&usize::try_from(number.checked_sub(1)?).ok()?)?)
                    }
                }
            }
            children.push(own);
        }
        let root = orphans.pop_first()?;
        orphans.is_empty().then_some(Self { count, lines, none, children, root })
    }

    pub fn length(&self) -> usize {
        self.lines.len()
    }

    pub fn applied(&self, original: &Text, piece: Range<usize>) -> Text {
        let survivors = survivors(&self.children, self.root, |vertex| piece.contains(&vertex));
        let kept: Vec<usize> =
            (0..self.length()).filter(|&vertex| survivors[vertex] == Some(vertex)).collect();
        let mut text = original.clone();
        for place in self.lines.clone().flat_map(|line| child_places(original, line)) {
            let child = original.index(place).and_then(|number| number.checked_sub(1));
            match child.and_then(|child| survivors[child]) {
                Some(survivor) => {
                    text.set(place, kept.partition_point(|vertex| *vertex <= survivor))
                }
                None => text.set(place, self.none),
            }
        }
        text.set(self.count, kept.len());
        let rows: Vec<Vec<String>> =
            kept.iter().map(|vertex| text.lines[self.lines.start + vertex].clone()).collect();
        text.lines.splice(self.lines.clone(), rows);
        text
    }
}
