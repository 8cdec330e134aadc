//! Making the values of a parsed input smaller and easier to read.

use std::collections::BTreeMap;

use route_judge::input_format::{Kind, Role};

use super::parsed::Parsed;
use super::replay::Edit;

/// A field with no more values than this is a parameter, such as a budget `k`, and not the data itself.
const MAX_FOR_A_PARAMETER: usize = 4;
/// 999,998 is no easier to read than 999,999.
const MAX_TO_COUNT_DOWN: i128 = 20;

/// One change to some values.
#[derive(Clone)]
pub struct Lowering {
    values: Vec<usize>,
    step: Step,
}

/// Each step moves a value toward the simplest one that is legal.
#[derive(Clone, Copy)]
enum Step {
    Simplest,
    /// `70 5 70 900` becomes `2 1 2 3`.
    Ranks,
    DividedBy(i128),
    /// 734,512 becomes 700,000.
    FirstDigit,
    LessOne,
}

const DIVISIONS: [Step; 3] = [Step::DividedBy(1000), Step::DividedBy(10), Step::DividedBy(2)];

impl Parsed<'_> {
    /// The values of each field. Counts and vertices are lowered by cuts instead, and a word may choose the
    /// kind of its line.
    fn columns(&self) -> Vec<Vec<usize>> {
        let mut columns = vec![Vec::new(); self.format.fields.len()];
        for (index, value) in self.values.iter().enumerate() {
            columns[value.field].push(index);
        }
        for (id, field) in self.format.fields.iter().enumerate() {
            let is_fixed =
                matches!(field.kind, Kind::Word(_) | Kind::Length) || field.role != Role::None;
            if is_fixed || self.format.is_count(id) {
                columns[id].clear();
            }
        }
        columns.retain(|column| !column.is_empty());
        columns
    }

    /// The few lowerings that are worth a run while the input is large.
    pub fn lowerings_of_parameters(&self) -> Vec<Lowering> {
        let mut parameters = self.columns();
        parameters.retain(|column| column.len() <= MAX_FOR_A_PARAMETER);
        lowerings(&parameters, &DIVISIONS)
    }

    /// Every lowering to try. Those that change many values at once come first.
    pub fn lowerings(&self) -> Vec<Lowering> {
        let columns = self.columns();
        let mut integers = columns.concat();
        integers.retain(|value| {
            self.field(*value).kind == Kind::Integer && self.values[*value].index_of.is_none()
        });
        let mut equal: BTreeMap<i128, Vec<usize>> = BTreeMap::new();
        for value in columns.concat() {
            equal.entry(self.values[value].number).or_default().push(value);
        }
        let mut few: Vec<Vec<usize>> =
            equal.into_values().filter(|values| values.len() > 1).collect();
        few.extend(columns.concat().into_iter().map(|value| vec![value]));

        let many = [vec![integers], columns].concat();
        let for_many = [&[Step::Simplest, Step::Ranks][..], &DIVISIONS].concat();
        let for_few =
            [&[Step::Simplest][..], &DIVISIONS, &[Step::FirstDigit, Step::LessOne]].concat();
        [lowerings(&many, &for_many), lowerings(&few, &for_few)].concat()
    }

    pub fn lowered(&self, lowering: &Lowering) -> Option<Vec<u8>> {
        let mut sorted: Vec<i128> =
            lowering.values.iter().map(|value| self.values[*value].number).collect();
        sorted.sort_unstable();
        sorted.dedup();
        let mut edit = Edit::new(self);
        for &index in &lowering.values {
            let (number, simplest) = (self.values[index].number, self.values[index].simplest);
            let distance = number - simplest;
            edit.numbers[index] = match lowering.step {
                Step::Simplest => simplest,
                Step::Ranks => rank(number, &sorted),
                Step::DividedBy(divisor) => simplest + distance / divisor,
                Step::FirstDigit => number - number % 10_i128.pow(number.abs().max(1).ilog10()),
                Step::LessOne if distance.abs() <= MAX_TO_COUNT_DOWN => number - distance.signum(),
                Step::LessOne => number,
            };
        }
        edit.text()
    }
}

fn lowerings(groups: &[Vec<usize>], steps: &[Step]) -> Vec<Lowering> {
    let mut lowerings = Vec::new();
    for values in groups {
        lowerings.extend(steps.iter().map(|&step| Lowering { values: values.clone(), step }));
    }
    lowerings
}

/// Signs are kept: `-50 0 8 300` becomes `-1 0 1 2`.
fn rank(number: i128, sorted: &[i128]) -> i128 {
    let count_below = |limit: i128| sorted.partition_point(|other| *other < limit) as i128;
    if number > 0 {
        count_below(number + 1) - count_below(1)
    } else {
        count_below(number) - count_below(0)
    }
}
