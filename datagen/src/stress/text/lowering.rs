//! Making a small input's numbers easy to read.

use std::collections::{BTreeMap, BTreeSet};

use super::layout::MAX_IN_A_HEADING;
use super::words::{Position, Text};

/// One change to some numbers.
#[derive(Clone)]
pub struct Lowering {
    places: Vec<Position>,
    step: Step,
}

#[derive(Clone, Copy)]
enum Step {
    /// Each number becomes its rank, counted from this value: `70 5 70 900` becomes `2 1 2 3`.
    Ranks(i64),
    Becomes(i64),
    DividedBy(i64),
    LessOne,
}

const STEPS_FOR_RELATED_NUMBERS: [Step; 6] = [
    Step::Ranks(1),
    Step::Ranks(0),
    Step::Becomes(1),
    Step::DividedBy(1000),
    Step::DividedBy(10),
    Step::DividedBy(2),
];

const STEPS_FOR_ONE_VALUE: [Step; 7] = [
    Step::Becomes(0),
    Step::Becomes(1),
    Step::Becomes(-1),
    Step::DividedBy(1000),
    Step::DividedBy(10),
    Step::DividedBy(2),
    Step::LessOne,
];

/// Every lowering to try. Those that change many numbers at once come first: all numbers, a line, a
/// column, then equal numbers, and at last each number alone.
pub fn lowerings(text: &Text) -> Vec<Lowering> {
    let numbers: Vec<Position> = (0..text.lines.len())
        .flat_map(|line| text.places(line))
        .filter(|place| text.number(*place).is_some())
        .collect();
    // The first line usually holds counts, which must not change together with the values.
    let values: Vec<Position> =
        numbers.iter().copied().filter(|place| place.line > 0 || text.lines.len() == 1).collect();

    let mut related = groups(&values, |_| ());
    related.extend(groups(&values, |place| place.line));
    related.extend(groups(&values, |place| (text.lines[place.line].len(), place.word)));
    let mut equal = groups(&values, |place| text.number(place));
    equal.extend(numbers.iter().map(|place| vec![*place]));

    let mut lowerings = Vec::new();
    for places in related {
        lowerings.extend(
            STEPS_FOR_RELATED_NUMBERS.map(|step| Lowering { places: places.clone(), step }),
        );
    }
    for places in equal {
        lowerings.extend(STEPS_FOR_ONE_VALUE.map(|step| Lowering { places: places.clone(), step }));
    }
    lowerings
}

/// The few lowerings that are worth a run while the input is large: those of the large numbers in its
/// heading, which is the second line in a file of cases.
pub fn lowerings_of_parameters(text: &Text) -> Vec<Lowering> {
    let headings =
        (0..text.lines.len().min(2)).filter(|line| text.lines[*line].len() <= MAX_IN_A_HEADING);
    let mut lowerings = Vec::new();
    for place in headings.flat_map(|line| text.places(line)) {
        lowerings.extend(
            [1000, 10, 2]
                .map(|divisor| Lowering { places: vec![place], step: Step::DividedBy(divisor) }),
        );
    }
    lowerings.retain(|lowering| text.number(lowering.places[0]).is_some());
    lowerings
}

/// The groups of two or more places that have the same key.
fn groups<K: Ord>(places: &[Position], key: impl Fn(Position) -> K) -> Vec<Vec<Position>> {
    let mut groups: BTreeMap<K, Vec<Position>> = BTreeMap::new();
    for &place in places {
        groups.entry(key(place)).or_default().push(place);
    }
    groups.into_values().filter(|group| group.len() > 1).collect()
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

/// Replaces the numbers by their ranks. Negative numbers stay negative: `-50 8 300` becomes `-1 1 2`.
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
