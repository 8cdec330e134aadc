//! A trip out of station 1 and back that costs almost what waiting there from time 0 does.
//!
//! Programs treat the start apart from other arrivals, and may put it in the hull at a height that
//! is off by A, B or C. That changes the answer only if the two are closer than the error.

use route_solver::WaitCost;

use super::Frame;
use super::itinerary::Leg;
use crate::route::spec::Direction;
use crate::route::spec::recipe::{Generator, Start, ZeroWaits};

/// Most coefficients allow no margin of 1, so they are drawn again.
const MAX_DRAWS: usize = 300;
const MAX_WAIT: i64 = 6;
const MAX_RIDING_TIME: i64 = 80;
/// The fewest stations, trains and moments that leave room for the trip and a route after it.
const MIN_ROOM: usize = 16;

#[derive(Clone, Copy)]
pub struct RoundTrip {
    pub out: Leg,
    pub back: Leg,
    /// When the route leaves station 1 after the trip.
    pub onward: i64,
    /// Whether the trip is cheaper than the wait, and so a part of the route.
    pub wins: bool,
}

impl RoundTrip {
    /// The coefficients and the trip with the least margin, if the recipe asks for one and any fits.
    pub fn narrowest(
        frame: &Frame,
        mut draw: impl FnMut() -> WaitCost,
    ) -> Option<(WaitCost, Self)> {
        let room = (frame.stations as usize).min(frame.trains).min(frame.horizon as usize);
        let is_wanted =
            frame.recipe.start.has_round_trip() && frame.recipe.name == Generator::Gauntlet;
        if !is_wanted || frame.direction != Direction::Any || room < MIN_ROOM {
            return None;
        }
        let trips = Self::all(frame);
        let mut best: Option<(i64, WaitCost, Self)> = None;
        for wait in std::iter::repeat_with(&mut draw).take(MAX_DRAWS) {
            for trip in &trips {
                let margin = trip.margin(wait);
                if margin > 0 && best.is_none_or(|(min, ..)| margin < min) {
                    best = Some((margin, wait, *trip));
                }
            }
            if matches!(best, Some((1, ..))) {
                break;
            }
        }
        best.map(|(_, wait, trip)| (wait, trip))
    }

    fn all(frame: &Frame) -> Vec<Self> {
        let wins = frame.recipe.start == Start::ReturnWins;
        let least_wait = i64::from(wins && frame.recipe.zero_waits == ZeroWaits::Ladder);
        let mut trips = Vec::new();
        for rides in 2..=MAX_RIDING_TIME {
            for departs in frame.dawn..=MAX_WAIT {
                let out = Leg { departs, arrives: departs + rides / 2 };
                for away in least_wait..=MAX_WAIT {
                    let back = Leg { departs: out.arrives + away, arrives: departs + away + rides };
                    let onward = back.arrives + least_wait
                        ..=(back.arrives + MAX_WAIT).min(frame.horizon / 4);
                    trips.extend(onward.map(|onward| Self { out, back, onward, wins }));
                }
            }
        }
        trips
    }

    /// The cost on boarding the train out, and on boarding the train back.
    pub fn costs(&self, wait: WaitCost) -> [i64; 2] {
        let out = wait.of(self.out.departs as u16);
        [out, out + wait.of((self.back.departs - self.out.arrives) as u16)]
    }

    /// How much cheaper the intended winner is: the trip if it `wins`, and otherwise the wait.
    fn margin(&self, wait: WaitCost) -> i64 {
        let riding = self.costs(wait)[1] + wait.of((self.onward - self.back.arrives) as u16);
        let waiting = wait.of(self.onward as u16);
        if self.wins { waiting - riding } else { riding - waiting }
    }
}
