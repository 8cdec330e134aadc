//! Stations in a row. Spare trains look like shortcuts, but are missed by one unit at either end.

use route_solver::Train;

use super::itinerary::{self, Leg};
use super::{Frame, train};
use crate::rng::Rng;
use crate::route::spec::corners::Corner;

const MAX_REFUSALS: usize = 2000;

pub(super) fn trains(frame: &Frame, rng: &mut Rng) -> Vec<Train> {
    let links = frame.stations as usize - 1;
    let legs = itinerary::plan(frame, links, links, rng);
    let link = |at: usize, leg: Leg| train(at as u32 + 1, at as u32 + 2, leg.departs, leg.arrives);
    let mut trains: Vec<Train> = legs.iter().enumerate().map(|(at, leg)| link(at, *leg)).collect();
    let mut refusals = 0;
    while trains.len() < frame.trains {
        // Only a train into the last station can change the time of arrival, so that comes first.
        let is_first = trains.len() == links;
        let at = if is_first || rng.percent(10) { links - 1 } else { rng.index(links) };
        let here_since = at.checked_sub(1).map_or(0, |before| legs[before].arrives);
        let too_late = legs.get(at + 1).map_or(legs[at].arrives, |next| next.departs) + 1;
        let spare = if here_since > 0 && (is_first || rng.percent(50)) {
            Leg { departs: here_since - 1, arrives: rng.between(here_since, legs[at].arrives - 1) }
        } else {
            Leg {
                departs: rng.between(here_since, too_late - 2),
                arrives: (too_late + refusals as i64 % 8).min(frame.horizon),
            }
        };
        let spare = link(at, spare);
        let is_tie = |other: &Train| (other.to, other.arrives) == (spare.to, spare.arrives);
        let is_corner = i64::from(spare.departs) < frame.dawn
            || !frame.allows(Corner::EqualArrivals) && trains.iter().any(is_tie);
        // A short chain may have no room for so many distinct arrivals.
        if is_corner && refusals < MAX_REFUSALS {
            refusals += 1;
        } else {
            trains.push(spare);
        }
    }
    let needed = trains[0];
    rng.shuffle(&mut trains);
    // A program that does not read the last line then has no route.
    if frame.recipe.is_graded() {
        trains.sort_by_key(|train| *train == needed);
    }
    trains
}
