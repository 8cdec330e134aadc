//! The bounds on an input. A [`ConstraintsTable`] is what `problem.toml` says, and [`Constraints`] is the
//! result of applying the global table and then a subtask's.

use std::fmt;

use route_solver::Bounds;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: i64,
    pub max: i64,
}

impl Range {
    pub fn contains(self, value: i64) -> bool {
        self.min <= value && value <= self.max
    }

    pub fn clamp(self, value: i64) -> i64 {
        value.clamp(self.min, self.max)
    }
}

impl fmt::Display for Range {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.min == self.max {
            write!(out, "{}", self.min)
        } else {
            write!(out, "{} to {}", self.min, self.max)
        }
    }
}

/// Which way trains may go, from the loosest rule to the strictest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub enum Direction {
    #[default]
    #[serde(rename = "any")]
    Any,
    #[serde(rename = "x<y")]
    Forward,
    #[serde(rename = "y=x+1")]
    Next,
}

#[derive(Clone, Copy, Debug)]
pub struct Constraints {
    pub n: Range,
    pub m: Range,
    /// Whether `m = n - 1`.
    pub has_one_train_per_link: bool,
    pub a: Range,
    pub b: Range,
    pub c: Range,
    pub last_arrival: i64,
    pub direction: Direction,
}

/// A `constraints` table, as written.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ConstraintsTable {
    n: Option<Bound>,
    m: Option<Bound>,
    #[serde(rename = "A")]
    a: Option<Bound>,
    #[serde(rename = "B")]
    b: Option<Bound>,
    #[serde(rename = "C")]
    c: Option<Bound>,
    q: Option<Bound>,
    #[serde(default)]
    trains: Direction,
}

#[derive(Deserialize)]
#[serde(try_from = "toml::Value")]
enum Bound {
    Between(Ends),
    OneLessThanN,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Ends {
    min: Option<i64>,
    max: Option<i64>,
}

impl TryFrom<toml::Value> for Bound {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        match value {
            toml::Value::Integer(exact) => {
                Ok(Self::Between(Ends { min: Some(exact), max: Some(exact) }))
            }
            toml::Value::String(text) if text.replace(' ', "") == "n-1" => Ok(Self::OneLessThanN),
            toml::Value::Table(ends) => {
                ends.try_into().map(Self::Between).map_err(|error| error.message().to_owned())
            }
            _ => Err("expected a whole number, { min = .., max = .. } or \"n-1\"".to_owned()),
        }
    }
}

impl Constraints {
    /// The global constraints, which must bound everything within what the solver holds exactly.
    pub fn global(table: &ConstraintsTable) -> Result<Self, String> {
        let Bounds { stations, trains, a, b_and_c, time, .. } = Bounds::CAPACITY;
        let range = |min: i64, max: u32| Range { min, max: max.into() };
        let capacity = Self {
            n: range(2, stations),
            m: range(1, trains),
            has_one_train_per_link: false,
            a: range(0, a),
            b: range(0, b_and_c),
            c: range(0, b_and_c),
            last_arrival: time.into(),
            direction: Direction::Any,
        };
        for (name, bound, held) in capacity.paired_with(table) {
            match bound {
                Some(Bound::OneLessThanN) => {}
                Some(Bound::Between(Ends { min, max: Some(max) })) => {
                    if !held.contains(*max) || !held.contains(min.unwrap_or(held.min)) {
                        return Err(format!("{name} must stay within {held}"));
                    }
                }
                _ => return Err(format!("{name} needs a max")),
            }
        }
        capacity.narrowed(table)
    }

    /// What satisfies both these constraints and the table's.
    pub fn narrowed(&self, table: &ConstraintsTable) -> Result<Self, String> {
        let mut has_one_train_per_link = self.has_one_train_per_link;
        let [n, m, a, b, c, q] = self.paired_with(table).map(|(name, bound, outer)| {
            let Ends { min, max } = match bound {
                Some(Bound::Between(ends)) => *ends,
                Some(Bound::OneLessThanN) if name != "m" => {
                    return Err(format!("only m can be \"n-1\", not {name}"));
                }
                _ => Ends::default(),
            };
            has_one_train_per_link |= matches!(bound, Some(Bound::OneLessThanN));
            let (min, max) =
                (min.unwrap_or(outer.min).max(outer.min), max.unwrap_or(outer.max).min(outer.max));
            if min > max {
                return Err(format!(
                    "impossible: {name} would be at least {min} and at most {max}"
                ));
            }
            Ok(Range { min, max })
        });
        let q = q?;
        if q.min > 1 {
            return Err("q takes only a max".to_owned());
        }
        let direction = self.direction.max(table.trains);
        let narrowed = Self {
            n: n?,
            m: m?,
            has_one_train_per_link,
            a: a?,
            b: b?,
            c: c?,
            last_arrival: q.max,
            direction,
        };
        let stations = narrowed.possible_stations();
        if stations.min > stations.max {
            let Self { n, m, last_arrival, .. } = narrowed;
            return Err(format!(
                "impossible: no such timetable has a route with n = {n}, m = {m} and q up to {last_arrival}"
            ));
        }
        Ok(narrowed)
    }

    /// The values of `n` for which some input satisfies everything else.
    pub fn possible_stations(&self) -> Range {
        let mut range = self.n;
        if self.has_one_train_per_link {
            range =
                Range { min: range.min.max(self.m.min + 1), max: range.max.min(self.m.max + 1) };
        }
        if self.direction == Direction::Next {
            range.max = range.max.min(self.m.max + 1).min(self.last_arrival + 1);
        }
        range
    }

    /// The most stations that one row of trains can pass through.
    pub fn longest_chain(&self) -> i64 {
        Self { direction: Direction::Next, ..*self }.possible_stations().max
    }

    fn paired_with<'a>(
        &self,
        table: &'a ConstraintsTable,
    ) -> [(&'static str, &'a Option<Bound>, Range); 6] {
        [
            ("n", &table.n, self.n),
            ("m", &table.m, self.m),
            ("A", &table.a, self.a),
            ("B", &table.b, self.b),
            ("C", &table.c, self.c),
            ("q", &table.q, Range { min: 1, max: self.last_arrival }),
        ]
    }
}
