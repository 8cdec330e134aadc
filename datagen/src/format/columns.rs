//! The shapes that the values of one field take, such as all equal, sorted, or at the bounds.
//!
//! A field's values in one run of its list are a [`Column`]. The same shapes serve where the range moves
//! from row to row. Under `p[i in 2..n]: 1..i-1`, always the least value makes a star, always the
//! greatest makes a path, and values near the greatest make a deep tree.

use std::collections::HashSet;

use route_judge::input_format::Range;

use crate::rng::Rng;

/// How far from a bound a value that is "near" it may be.
const NEAR: i128 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spread {
    Uniform,
    /// Each number of digits is as likely as any other.
    AnyScale,
    /// Within this distance of the value that is nearest to 0.
    Small(i128),
    Least,
    Greatest,
    NearLeast,
    NearGreatest,
    BothEnds,
    /// Only this many different values.
    Few(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    AsDrawn,
    Ascending,
    Descending,
}

pub struct Column {
    spread: Spread,
    /// For [`Spread::Few`]: the values that were drawn first.
    favourites: Vec<i128>,
    /// The values that are still to come, the next one last. It is empty if each is drawn when it is needed.
    planned: Vec<i128>,
}

impl Spread {
    /// The spread for `l` when this one is for `r: l..n`, so that a high `r` makes a wide interval.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Greatest => Self::Least,
            Self::NearGreatest => Self::NearLeast,
            other => other,
        }
    }
}

impl Column {
    pub fn new(spread: Spread) -> Self {
        Self { spread, favourites: Vec::new(), planned: Vec::new() }
    }

    pub fn next(&mut self, range: Range, rng: &mut Rng) -> i128 {
        self.planned.pop().unwrap_or_else(|| self.draw(range, rng))
    }

    fn draw(&mut self, range: Range, rng: &mut Rng) -> i128 {
        let Range { min, max } = range;
        let simplest = range.nearest(0);
        match self.spread {
            Spread::Uniform => rng.wide(min, max),
            Spread::AnyScale => {
                let distance = rng.wide_any_scale(range.count());
                within(range, simplest, distance, rng)
            }
            Spread::Small(distance) => within(range, simplest, distance, rng),
            Spread::Least => min,
            Spread::Greatest => max,
            Spread::NearLeast => within(range, min, NEAR, rng),
            Spread::NearGreatest => within(range, max, NEAR, rng),
            Spread::BothEnds => rng.pick(&[min, max]),
            Spread::Few(count) => {
                while self.favourites.len() < count {
                    self.favourites.push(rng.wide(min, max));
                }
                rng.pick(&self.favourites)
            }
        }
    }

    /// Draws all the values at once, which their order or their being distinct needs. With `has_ends`,
    /// both bounds are among them.
    pub fn plan(&mut self, request: &Plan, rng: &mut Rng) {
        let Plan { rows, range, is_distinct, order, has_ends } = *request;
        let mut values = Vec::with_capacity(rows);
        if has_ends {
            values.extend([range.max, range.min].into_iter().take(rows));
            values.dedup();
        }
        if is_distinct {
            self.fill_with_distinct(&mut values, rows, range, rng);
        } else {
            values.resize_with(rows, || self.draw(range, rng));
        }
        match order {
            Order::AsDrawn => rng.shuffle(&mut values),
            Order::Ascending => values.sort_unstable_by(|one, other| other.cmp(one)),
            Order::Descending => values.sort_unstable(),
        }
        self.planned = values;
    }

    /// The spread may allow too few values, so it chooses only a window that is wide enough.
    fn fill_with_distinct(
        &mut self,
        values: &mut Vec<i128>,
        rows: usize,
        range: Range,
        rng: &mut Rng,
    ) {
        let width = match self.spread {
            Spread::Uniform | Spread::AnyScale | Spread::BothEnds => range.count(),
            _ => range.count().min(rows as i128 + NEAR),
        };
        let min = (self.draw(range, rng) - width / 2).min(range.max - width + 1).max(range.min);
        let max = min + width - 1;
        let mut used: HashSet<i128> = values.iter().copied().collect();
        if width <= 2 * rows as i128 {
            let mut free: Vec<i128> = (min..=max).filter(|value| !used.contains(value)).collect();
            rng.shuffle(&mut free);
            values.extend(free);
            values.truncate(rows);
            return;
        }
        while values.len() < rows {
            let value = rng.wide(min, max);
            if used.insert(value) {
                values.push(value);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Plan {
    pub rows: usize,
    pub range: Range,
    pub is_distinct: bool,
    pub order: Order,
    pub has_ends: bool,
}

fn within(range: Range, centre: i128, distance: i128, rng: &mut Rng) -> i128 {
    rng.wide(range.nearest(centre - distance), range.nearest(centre + distance))
}
