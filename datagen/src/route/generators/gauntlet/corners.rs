//! Keeping out of a network the corner cases that its recipe does not name.

use std::collections::HashMap;

use super::stop::{END, START, Stop};
use crate::route::generators::Frame;
use crate::route::spec::corners::Corner;

/// The costs of the trains that reach each station at each time; `None` for one that nobody boards.
#[derive(Default)]
pub struct Guard {
    arrivals: HashMap<(u32, i64), Vec<Option<i64>>>,
    spreads: HashMap<u32, Spread>,
}

/// The smallest and the largest of three values at a station: the arrival time, and the height on the
/// hull with and without the term in B.
#[derive(Clone, Copy)]
struct Spread([[i64; 2]; 3]);

impl Spread {
    fn with(known: Option<&Self>, frame: &Frame, time: i64, cost: i64) -> Self {
        let height = cost + frame.wait.a * time * time;
        let mut spread = known.copied().unwrap_or(Self([[i64::MAX, i64::MIN]; 3]));
        for (ends, value) in spread.0.iter_mut().zip([time, height, height - frame.wait.b * time]) {
            *ends = [ends[0].min(value), ends[1].max(value)];
        }
        spread
    }

    /// Whether cross products on this hull fit 32 bits, whether a program takes `q` or `2Aq` as its x.
    fn fits_32_bits(self, frame: &Frame) -> bool {
        let [width, one, other] = self.0.map(|[min, max]| i128::from(max - min));
        width * i128::from(2 * frame.wait.a).max(1) * one.max(other) < 1 << 31
    }
}

impl Guard {
    /// Leaves room for the rivals that arrive up to the stop's departure.
    pub fn note_stop(&mut self, frame: &Frame, stop: Stop) {
        self.note(
            frame,
            stop.station,
            stop.arrives,
            Some(stop.cost - frame.wait_cost(stop.wait())),
        );
        self.widen(frame, stop.station, stop.departs, stop.cost - frame.wait.c);
    }

    pub fn note(&mut self, frame: &Frame, station: u32, arrives: i64, cost: Option<i64>) {
        if frame.recipe.is_graded() {
            self.arrivals.entry((station, arrives)).or_default().push(cost);
            if let Some(cost) = cost {
                self.widen(frame, station, arrives, cost);
            }
        }
    }

    fn widen(&mut self, frame: &Frame, station: u32, time: i64, cost: i64) {
        self.spreads.insert(station, Spread::with(self.spreads.get(&station), frame, time, cost));
    }

    /// Whether a train may reach a station that the route, or a rival of it, goes through.
    pub fn admits(&self, frame: &Frame, station: u32, arrives: i64, cost: Option<i64>) -> bool {
        let together = self.arrivals.get(&(station, arrives)).map_or(&[][..], Vec::as_slice);
        let may_tie = |other: &Option<i64>| {
            frame.allows(match cost.zip(*other) {
                None => Corner::UnreachableArrivals,
                Some((one, other)) if one == other => Corner::EqualCosts,
                Some(_) => Corner::EqualArrivals,
            })
        };
        let may_crowd = together.len() < 2 || frame.allows(Corner::ThreeArrivals);
        let is_narrow = |cost| {
            Spread::with(self.spreads.get(&station), frame, arrives, cost).fits_32_bits(frame)
        };
        let may_spread =
            frame.allows(Corner::WideProducts) || station == END || cost.is_none_or(is_narrow);
        may_crowd && may_spread && together.iter().all(may_tie)
    }

    pub fn admits_decoy(&self, frame: &Frame, station: u32, arrives: i64) -> bool {
        frame.allows(Corner::CrowdedDecoys) || !self.arrivals.contains_key(&(station, arrives))
    }
}

/// Whether a train may come back to station 1, from which the route first leaves at `departure`.
pub fn may_enter(frame: &Frame, station: u32, arrives: i64, departure: i64) -> bool {
    station != START
        || frame.allows(Corner::StartState)
        || frame.allows(Corner::Returns) && arrives > departure
}

/// The least by which a rival must lose at a stop.
pub fn min_margin(frame: &Frame, stop: Stop) -> i64 {
    const FLOAT_BITS: u32 = 24;
    let largest = stop.cost + frame.wait_cost(stop.departs);
    let is_exact = frame.allows(Corner::FloatSlopes) || largest < 1 << FLOAT_BITS;
    if is_exact { 1 } else { largest >> (FLOAT_BITS - 4) }
}
