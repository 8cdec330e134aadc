//! One input of the problem.

use std::fmt;

/// A line `x y p q` of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Train {
    /// The station it leaves, from 1.
    pub from: u32,
    /// The station it reaches, from 1.
    pub to: u32,
    /// When it leaves.
    pub departs: u16,
    /// When it arrives; later than `departs`.
    pub arrives: u16,
}

/// The coefficients of `A*t*t + B*t + C`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WaitCost {
    /// `A`, the price of the square of a wait.
    pub a: i64,
    /// `B`, the price of each unit of waiting.
    pub b: i64,
    /// `C`, the price of a wait of any length, zero included.
    pub c: i64,
}

impl WaitCost {
    /// The cost of one wait of `length`.
    pub fn of(self, length: u16) -> i64 {
        let t = i64::from(length);
        (self.a * t + self.b) * t + self.c
    }
}

/// A whole input; it displays in the input format.
///
/// The algorithms expect what [`read`](crate::read()) guarantees: stations within `1..=stations`,
/// trains that arrive after they leave, and numbers within [`Bounds::CAPACITY`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// `n`, which is also the destination.
    pub stations: u32,
    /// What a wait costs.
    pub wait: WaitCost,
    /// The trains, in input order.
    pub trains: Vec<Train>,
}

impl fmt::Display for Instance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let WaitCost { a, b, c } = self.wait;
        writeln!(out, "{} {} {a} {b} {c}", self.stations, self.trains.len())?;
        for train in &self.trains {
            writeln!(out, "{} {} {} {}", train.from, train.to, train.departs, train.arrives)?;
        }
        Ok(())
    }
}

/// The largest numbers that the reader lets through.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Bounds {
    /// The largest `n`.
    pub stations: u32,
    /// The largest `m`.
    pub trains: u32,
    /// The largest `A`.
    pub a: u32,
    /// The largest `B` and `C`.
    pub b_and_c: u32,
    /// The largest `q`.
    pub time: u16,
}

impl Bounds {
    /// The strengthened edition's bounds, which contain the contest's.
    pub const PUBLISHED: Self =
        Self { stations: 100_000, trains: 1_000_000, a: 10, b_and_c: 10_000_000, time: 40_000 };

    /// What the arithmetic holds exactly: costs stay under 2^44 and cross products under 2^62.
    pub const CAPACITY: Self = Self {
        stations: 5_000_000,
        trains: 5_000_000,
        a: 1_000,
        b_and_c: 100_000_000,
        time: 65_000,
    };
}
