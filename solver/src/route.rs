//! A route, and how it is shown.

use std::fmt;

use crate::{Instance, Train};

/// Trains that lead from station 1 to station `n`. It displays as one line for each train, with
/// the wait before it, and one for the arrival.
#[derive(Debug)]
pub struct Route<'a> {
    instance: &'a Instance,
    taken: Vec<usize>,
}

impl<'a> Route<'a> {
    pub(crate) fn new(instance: &'a Instance, taken: Vec<usize>) -> Self {
        Self { instance, taken }
    }

    /// The trains in the order ridden, as indices into [`Instance::trains`].
    pub fn trains(&self) -> &[usize] {
        &self.taken
    }

    /// The cost of every wait, plus the time of arrival.
    pub fn cost(&self) -> i64 {
        let waits: i64 = self.legs().map(|(_, _, wait)| self.instance.wait.of(wait)).sum();
        waits + i64::from(self.arrival())
    }

    fn arrival(&self) -> u16 {
        self.taken.last().map_or(0, |&last| self.instance.trains[last].arrives)
    }

    fn legs(&self) -> impl Iterator<Item = (usize, Train, u16)> {
        self.taken.iter().scan(0, |now, &index| {
            let train = self.instance.trains[index];
            let wait = train.departs - std::mem::replace(now, train.arrives);
            Some((index, train, wait))
        })
    }
}

impl fmt::Display for Route<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, Train { from, to, departs, arrives }, wait) in self.legs() {
            let (number, cost) = (index + 1, self.instance.wait.of(wait));
            write!(
                out,
                "train {number}: station {from} at {departs} -> station {to} at {arrives}"
            )?;
            writeln!(out, ", after a wait of {wait} that costs {cost}")?;
        }
        writeln!(out, "arriving at time {0} costs {0}", self.arrival())
    }
}
