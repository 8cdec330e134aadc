//! A timetable under construction, which keeps its planted route the only best one.

use route_solver::Train;

use super::corners::{self, Guard};
use super::ladder;
use super::stop::{END, START, Stop};
use crate::rng::Rng;
use crate::route::generators::itinerary::{self, Leg};
use crate::route::generators::{Frame, train};
use crate::route::spec::Direction;
use crate::route::spec::corners::Corner;
use crate::route::spec::recipe::LongRide;

const MAX_LEGS: usize = 600;
const REVISIT_PERCENT: i64 = 12;

#[derive(Default)]
pub struct Station {
    /// Where trains must go forward, they go to a higher rank.
    pub rank: i64,
    /// The least cost of arriving at each time.
    arrivals: Vec<(i64, i64)>,
    stops: Vec<Stop>,
}

pub struct Network<'a> {
    pub frame: &'a Frame,
    pub stations: Vec<Station>,
    /// The planted trains come first: train `i` leaves stop `i`.
    pub trains: Vec<Train>,
    pub stops: Vec<Stop>,
    pub finish: i64,
    pub answer: i64,
    /// No train but the planted ones leaves before `opening` or arrives after `closing`.
    pub opening: i64,
    pub closing: i64,
    /// Nor does any leave after this.
    pub last_call: i64,
    /// A station off the route that is cheap to reach at the last moment.
    pub late_dead_end: Option<u32>,
    guard: Guard,
}

impl<'a> Network<'a> {
    pub fn plant(frame: &'a Frame, rng: &mut Rng) -> Self {
        // Most stations and trains are kept for traps and decoys.
        let max_legs = (frame.stations as usize / 2).min(frame.trains.div_ceil(4)).min(MAX_LEGS);
        let legs = itinerary::plan(frame, 1, max_legs, rng);
        let stations = vec![
            Station { arrivals: vec![(0, 0)], ..Station::default() },
            Station { rank: i64::MAX, ..Station::default() },
        ];
        let mut network = Self {
            frame,
            stations,
            trains: Vec::new(),
            stops: Vec::new(),
            finish: 0,
            answer: 0,
            opening: frame.dawn,
            closing: frame.horizon,
            last_call: frame.horizon,
            late_dead_end: None,
            guard: Guard::default(),
        };
        // Record this trip's cost first, so that the route does not count on station 1 being costlier.
        let losing_trip =
            frame.round_trip.filter(|trip| !trip.wins && trip.onward == legs[0].departs);
        if let Some(trip) = losing_trip {
            network.record_arrival(START, trip.back.arrives, trip.costs(frame.wait)[1]);
        }
        let (mut here, mut since, mut cost) = (START, 0, 0);
        let (doubled, mut late_trains) = (ladder::doubled_legs(frame, &legs), Vec::new());
        for (at, &Leg { departs, arrives }) in legs.iter().enumerate() {
            cost += frame.wait_cost(departs - since);
            let stop = Stop { station: here, arrives: since, departs, cost };
            network.stops.push(stop);
            network.guard.note_stop(frame, stop);
            network.stations[here as usize].stops.push(stop);
            let next = match legs.get(at + 1) {
                None => END,
                Some(_) if doubled.contains(&at) || doubled.contains(&(at + 1)) => {
                    network.new_stop(arrives)
                }
                Some(onward) => network.next_stop(arrives, onward.departs, rng),
            };
            network.trains.push(train(here, next, departs, arrives));
            network.record_arrival(next, arrives, cost);
            if doubled.contains(&at) {
                let late = ladder::late_stop(frame, stop);
                network.stations[here as usize].stops.push(late);
                network.record_arrival(next, arrives + 1, late.cost);
                network.guard.note(frame, next, arrives + 1, Some(late.cost));
                late_trains.push(train(here, next, late.departs, arrives + 1));
            }
            (here, since) = (next, arrives);
        }
        network.trains.extend(late_trains);
        (network.finish, network.answer) = (since, cost + since);
        network.guard.note(frame, END, since, Some(cost));
        if let Some(trip) = losing_trip
            && let Some(away) = network.new_station(trip.out.arrives)
        {
            let [out, back] = trip.costs(frame.wait).map(Some);
            network.add(train(START, away, trip.out.departs, trip.out.arrives), out);
            network.add(train(away, START, trip.back.departs, trip.back.arrives), back);
        }
        match frame.recipe.long_ride {
            Some(LongRide::First) if legs[0].departs + 2 < since => {
                network.opening = legs[0].departs + 1
            }
            Some(LongRide::Last) if since > frame.dawn + 2 => network.closing = since - 1,
            _ => {}
        }
        network
    }

    /// Now and then an earlier station, if going round is cheaper than waiting there would be.
    fn next_stop(&mut self, arrives: i64, departs: i64, rng: &mut Rng) -> u32 {
        if self.frame.round_trip.is_some_and(|trip| trip.wins && trip.back.arrives == arrives) {
            return START;
        }
        let last = self.stops[self.stops.len() - 1];
        let cost = last.cost + self.frame.wait_cost(departs - arrives);
        let has_returned = self.stations[START as usize].stops.len() > 1;
        let has_returned = has_returned || !self.frame.allows(Corner::Returns);
        let earlier = if has_returned { rng.pick(&self.stops).station } else { START };
        let is_worth_it = self.frame.direction == Direction::Any
            && earlier != last.station
            && (earlier != START || self.frame.allows(Corner::Returns))
            && self.guard.admits(self.frame, earlier, arrives, Some(last.cost))
            && self.boarding_cost(earlier, departs) > Some(cost);
        if is_worth_it && rng.percent(if has_returned { REVISIT_PERCENT } else { 50 }) {
            return earlier;
        }
        self.new_stop(arrives)
    }

    fn new_stop(&mut self, arrives: i64) -> u32 {
        self.new_station(arrives).expect("at most half of the stations are stops")
    }

    pub fn longest_stop(&self) -> Stop {
        *self.stops.iter().max_by_key(|stop| stop.wait()).expect("a route has a stop")
    }

    /// The index of the planted train whose times the burst shares.
    pub fn middle_train(&self) -> usize {
        self.stops.len() / 2
    }

    pub fn spare_stations(&self) -> usize {
        self.frame.stations as usize - self.stations.len()
    }

    pub fn spare_trains(&self) -> usize {
        self.frame.trains - self.trains.len()
    }

    pub fn new_station(&mut self, rank: i64) -> Option<u32> {
        (self.spare_stations() > 0).then(|| {
            self.stations.push(Station { rank, ..Station::default() });
            self.stations.len() as u32 - 1
        })
    }

    pub fn may_link(&self, from: u32, to: u32) -> bool {
        let order = |station: u32| (self.stations[station as usize].rank, station);
        if self.frame.direction == Direction::Any { from != to } else { order(from) < order(to) }
    }

    /// The least cost of leaving a station at a time; `None` if nobody can be there by then.
    pub fn boarding_cost(&self, station: u32, departs: i64) -> Option<i64> {
        let arrivals = self.stations[station as usize]
            .arrivals
            .iter()
            .filter(|(arrives, _)| *arrives <= departs);
        arrivals.map(|(arrives, cost)| cost + self.frame.wait_cost(departs - arrives)).min()
    }

    /// The least that an arrival may cost, if the planted route is to stay strictly the best.
    pub fn min_allowed_cost(&self, station: u32, arrives: i64) -> i64 {
        if station == END {
            return self.answer - arrives + 1;
        }
        let catchable =
            self.stations[station as usize].stops.iter().filter(|stop| arrives <= stop.departs);
        catchable
            .map(|stop| {
                stop.cost - self.frame.wait_cost(stop.departs - arrives)
                    + corners::min_margin(self.frame, *stop)
            })
            .max()
            .unwrap_or(0)
    }

    /// Adds a train whose boarding cost is known, unless it would spoil the planted route. Costs
    /// stay exact as long as trains are offered in order of arrival.
    pub fn offer(&mut self, train: Train, cost: Option<i64>) -> bool {
        let arrives = i64::from(train.arrives);
        let is_added = cost.is_none_or(|cost| cost >= self.min_allowed_cost(train.to, arrives))
            && self.guard.admits(self.frame, train.to, arrives, cost)
            && corners::may_enter(self.frame, train.to, arrives, self.stops[0].departs)
            && self.add(train, cost);
        if is_added && let Some(cost) = cost {
            self.record_arrival(train.to, arrives, cost);
        }
        is_added
    }

    /// Adds a train that the caller knows cannot help the planted route, if it is legal and fits.
    pub fn add_decoy(&mut self, train: Train) -> bool {
        self.guard.admits_decoy(self.frame, train.to, train.arrives.into()) && self.add(train, None)
    }

    fn add(&mut self, train: Train, cost: Option<i64>) -> bool {
        let fits = self.spare_trains() > 0
            && self.may_link(train.from, train.to)
            && (self.opening..=self.last_call).contains(&train.departs.into())
            && train.departs < train.arrives
            && i64::from(train.arrives) <= self.closing
            && (train.from != END || self.frame.recipe.long_ride != Some(LongRide::Last));
        if fits {
            self.trains.push(train);
            self.guard.note(self.frame, train.to, train.arrives.into(), cost);
        }
        fits
    }

    /// The largest margin by which a planned rival should lose to the planted arrival.
    pub fn widest_margin(&self) -> i64 {
        const NARROW: i64 = 1 << 24;
        if self.frame.allows(Corner::WideProducts) {
            self.answer
        } else {
            self.answer.min(NARROW / (2 * self.frame.wait.a).max(1))
        }
    }

    fn record_arrival(&mut self, station: u32, arrives: i64, cost: i64) {
        let arrivals = &mut self.stations[station as usize].arrivals;
        match arrivals.last_mut() {
            Some((time, min)) if *time == arrives => *min = cost.min(*min),
            _ => arrivals.push((arrives, cost)),
        }
    }
}
