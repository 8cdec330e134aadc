//! A ladder: a stretch of the route where one wait of 0 is needed, but at any of its stops.
//!
//! The planted trains are the *early* ones: after the wait of 0, each leaves 1 after the one before arrives.
//! Beside each runs a *late* train, one moment later. A traveller may stay on late trains, with waits of 1,
//! and change to an early one at any stop, with a wait of 0. Every choice costs the same, and the last early
//! train has no late one. No two of these trains arrive together, which would be another corner case.

use std::ops::Range;

use super::stop::Stop;
use crate::route::generators::Frame;
use crate::route::generators::itinerary::{LADDER_STOPS, Leg};
use crate::route::spec::recipe::ZeroWaits;

/// The legs that have a late train beside them.
pub fn doubled_legs(frame: &Frame, legs: &[Leg]) -> Range<usize> {
    let first = (1..legs.len()).find(|&at| legs[at].departs == legs[at - 1].arrives);
    match first {
        Some(first)
            if frame.recipe.zero_waits == ZeroWaits::Ladder
                && first + LADDER_STOPS <= legs.len() =>
        {
            first..first + LADDER_STOPS - 1
        }
        _ => 0..0,
    }
}

/// The wait for the late train that runs beside the one from `stop`. It has not yet had its wait of 0, and has
/// had a wait of 1 instead.
pub fn late_stop(frame: &Frame, stop: Stop) -> Stop {
    let cost = stop.cost + frame.wait_cost(1) - frame.wait_cost(0);
    Stop { arrives: stop.departs, departs: stop.departs + 1, cost, ..stop }
}
