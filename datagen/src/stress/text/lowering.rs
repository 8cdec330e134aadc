//! Making a small input's numbers easy to read.

use std::collections::{BTreeMap, BTreeSet};

use super::words::{Position, Text};

/// One change to some numbers.
#[derive(Clone)]
pub struct Lowering {
    places: Vec<Position>,
    step: Step,
}

#[derive(Clone, Copy)]
enum Step {
    /// Each becomes its place in their order, counted from this.
    Ranks(i64),
    Becomes(i64),
    DividedBy(i64),
    LessOne,
}

/// Many numbers at once come first: all, a line's, a column's, and those that are equal.
pub fn lowerings(text: &Text) -> Vec<Lowering> {
    let all = (0..text.lines.len()).flat_map(|line| text.places(line));
    let all: Vec<Position> = all.filter(|it| text.number(*it).is_some()).collect();
    let groups = |key: &dyn Fn(Position) -> (i64, usize)| {
        let mut groups: BTreeMap<(i64, usize), Vec<Position>> = BTreeMap::new();
        all.iter()
            .filter(|it| it.line > 0 || text.lines.len() == 1)
            .for_each(|&it| groups.entry(key(it)).or_default().push(it));
        groups.into_values().filter(|it| it.len() > 1)
    };
    let related = groups(&|_| (0, 0))
        .chain(groups(&|it| (0, it.line)))
        .chain(groups(&|it| (text.lines[it.line].len() as i64, it.word)));
    let together = [
        Step::Ranks(1),
        Step::Ranks(0),
        Step::Becomes(1),
        Step::DividedBy(1000),
        Step::DividedBy(10),
        Step::DividedBy(2),
    ];
    let alone = [
        Step::Becomes(0),
        Step::Becomes(1),
        Step::Becomes(-1),
        Step::DividedBy(1000),
        Step::DividedBy(10),
        Step::DividedBy(2),
        Step::LessOne,
    ];
    let equal =
        groups(&|it| (text.number(it).unwrap_or(0), 0)).chain(all.iter().map(|it| vec![*it]));
    let with = |steps: &[Step], places: Vec<Position>| -> Vec<Lowering> {
        steps.iter().map(|&step| Lowering { places: places.clone(), step }).collect()
    };
    related
        .flat_map(|it| with(&together, it))
        .chain(equal.flat_map(|it| with(&alone, it)))
        .collect()
}

impl Lowering {
    pub fn applied(&self, original: &Text) -> Text {
        /// 999,998 is no easier to read than 999,999.
        const MAX_TO_COUNT_DOWN: u64 = 20;
        let mut text = original.clone();
        for &place in &self.places {
            let value = original.number(place).unwrap_or(0);
            match self.step {
                Step::Becomes(lower) if lower.unsigned_abs() <= value.unsigned_abs() => {
                    text.set(place, lower)
                }
                Step::DividedBy(divisor) => text.set(place, value / divisor),
                Step::LessOne if value.unsigned_abs() <= MAX_TO_COUNT_DOWN => {
                    text.set(place, value - value.signum())
                }
                _ => {}
            }
        }
        if let Step::Ranks(first) = self.step {
            to_ranks(&mut text, &self.places, first);
        }
        text
    }
}

/// Keeps their order, and which of them are negative.
pub fn to_ranks(text: &mut Text, places: &[Position], first: i64) {
    let values: BTreeSet<i64> = places.iter().filter_map(|place| text.number(*place)).collect();
    let values = Vec::from_iter(values);
    let negative = values.partition_point(|value| *value < 0) as i64;
    for &place in places {
        let Some(value) = text.number(place) else { continue };
        let rank = values.partition_point(|other| *other < value) as i64 - negative;
        text.set(place, if value < 0 { rank } else { rank + first });
    }
}
