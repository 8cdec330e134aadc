//! Turning the planned traps into trains.
//!
//! Riding is free, so an arrival costs what it cost to board, wherever and whenever that was. As
//! time advances we note the cost of leaving many stations at each moment. A rival of any wanted
//! cost is then a train from the noted departure that comes nearest.

use std::collections::BTreeSet;

use route_solver::Train;

use super::network::Network;
use super::planned_traps::{PlannedTrap, Trap, planned_traps};
use super::stop::START;
use crate::rng::Rng;
use crate::route::generators::train;
use crate::route::spec::corners::Corner;

/// Departures noted over the whole time. More make narrower margins possible.
const NOTED_DEPARTURES: i64 = 100_000;

pub fn lay(network: &mut Network<'_>, rng: &mut Rng) {
    let frame = network.frame;
    let budget = network.spare_trains() * (100 - frame.recipe.decoys.total() as usize) / 100;
    let side_stations =
        (budget / 6).min(network.spare_stations() / 2).min(2 * frame.horizon as usize);
    let ghosts = ghosts(network, (budget / 40).min(200), rng);
    // Leave room for duplicates, which take two trains each.
    let max_traps = budget.saturating_sub(side_stations + ghosts.len()) * 8 / 9;
    let mut planned_traps = planned_traps(network, max_traps, rng);
    planned_traps.retain(|planned| (1..=frame.horizon).contains(&planned.arrives));
    // Where arrivals may not tie, the first trap takes the moment. Parallel trains lose most narrowly, so
    // they come first when narrow margins are wanted.
    let favours_parallels = frame.names(Corner::FloatSlopes);
    planned_traps.sort_by_key(|planned| {
        (planned.arrives, favours_parallels && !matches!(planned.trap, Trap::Parallel(..)))
    });

    let mut planned_traps = planned_traps.into_iter().peekable();
    let mut builder = TrapBuilder { network, ghosts, noted: BTreeSet::new(), sources: vec![START] };
    let (mut stops_reached, mut sides_made) = (1, 0);
    for now in 0..=frame.horizon {
        while let Some(planned) = planned_traps.next_if(|planned| planned.arrives == now) {
            builder.build_trap(planned, rng);
        }
        while now > 0
            && sides_made < (side_stations * now as usize).div_ceil(frame.horizon as usize)
        {
            builder.add_side_station(now, rng);
            sides_made += 1;
        }
        while let Some(stop) =
            builder.network.stops.get(stops_reached).filter(|stop| stop.arrives == now)
        {
            // Nothing else leaves a quiet stop, so one departure must pop much of its hull at once.
            if rng.percent(70) {
                builder.sources.push(stop.station);
            }
            stops_reached += 1;
        }
        if now >= builder.network.opening {
            builder.note_departures(now, rng);
        }
    }
}

/// Stations that nobody reaches, in a row, so that an "infinite" cost is added to again and again.
fn ghosts(network: &mut Network<'_>, wanted: usize, rng: &mut Rng) -> Vec<u32> {
    let count = wanted.max(1).min(network.spare_stations() / 3);
    let ghosts: Vec<u32> = (0..count).filter_map(|_| network.new_station(0)).collect();
    let step = network.frame.horizon / (count as i64 + 1);
    for (place, pair) in (0..).zip(ghosts.windows(2)) {
        let departs = place * step + rng.between(0, step - 1);
        network.offer(train(pair[0], pair[1], departs, departs + 1), None);
    }
    ghosts
}

/// A departure's cost, a random tie-break, its station and its time.
type Departure = (i64, u32, u32, u16);

struct TrapBuilder<'a, 'b> {
    network: &'a mut Network<'b>,
    ghosts: Vec<u32>,
    noted: BTreeSet<Departure>,
    /// The stations whose departures are noted, oldest first.
    sources: Vec<u32>,
}

impl TrapBuilder<'_, '_> {
    fn build_trap(&mut self, PlannedTrap { station, arrives, trap }: PlannedTrap, rng: &mut Rng) {
        let min = self.network.min_allowed_cost(station, arrives);
        match trap {
            Trap::Rival(margin) | Trap::Duplicates(margin) => {
                let arrival = self
                    .arrive(station, arrives, min + margin, rng)
                    .or_else(|| self.arrive(station, arrives, min, rng));
                if matches!(trap, Trap::Duplicates(_))
                    && let Some((duplicate, cost)) = arrival
                {
                    self.network.offer(duplicate, Some(cost));
                }
            }
            Trap::Late => {
                let bargain = rng.between(0, self.cost_by(arrives) / 2);
                if self.arrive(station, arrives, min.max(bargain), rng).is_none()
                    && !self.network.frame.allows(Corner::WideProducts)
                {
                    let slight = self.cost_by(arrives - 8) - self.network.widest_margin() / 16;
                    self.arrive(station, arrives, min.max(slight), rng);
                }
            }
            Trap::Ghost if self.ghosts.is_empty() => {}
            Trap::Ghost => {
                let departs = (arrives - rng.any_scale(arrives)).max(0);
                self.network.offer(train(rng.pick(&self.ghosts), station, departs, arrives), None);
            }
            Trap::Parallel(from, departs) => {
                let departs = departs.clamp(0, arrives - 1);
                self.network.offer(
                    train(from, station, departs, arrives),
                    self.network.boarding_cost(from, departs),
                );
            }
        }
    }

    /// Adds the cheapest noted arrival that costs at least `wanted`, and returns it with its cost.
    fn arrive(
        &mut self,
        station: u32,
        arrives: i64,
        wanted: i64,
        rng: &mut Rng,
    ) -> Option<(Train, i64)> {
        let mut nearest = self.noted.range((wanted, tie_break(rng) / 2, 0, 0)..).take(64);
        let &(cost, _, from, departs) =
            nearest.find(|(_, _, from, _)| self.network.may_link(*from, station))?;
        let rival = train(from, station, departs.into(), arrives);
        self.network.offer(rival, Some(cost)).then_some((rival, cost))
    }

    /// The planted route's cost on boarding its last train before `time`.
    fn cost_by(&self, time: i64) -> i64 {
        let stops = &self.network.stops;
        stops[..stops.partition_point(|stop| stop.departs < time)]
            .last()
            .map_or(0, |stop| stop.cost)
    }

    /// A station off the route, reached at about the route's cost or at the highest cost so far. Waiting
    /// there fills the gaps between the costs that the route's own stops offer.
    fn add_side_station(&mut self, now: i64, rng: &mut Rng) {
        let Some(station) = self.network.new_station(now) else { return };
        let costliest = self.noted.last().map_or(0, |departure| departure.0);
        let near = self.cost_by(now - rng.between(0, 8));
        let wanted = if rng.percent(45) { costliest - 1 } else { near.min(costliest) - 1 };
        if self.arrive(station, now, wanted, rng).is_some() {
            self.sources.push(station);
        }
    }

    fn note_departures(&mut self, now: i64, rng: &mut Rng) {
        let each = (NOTED_DEPARTURES.min(25 * self.network.frame.trains as i64)
            / self.network.frame.horizon)
            .max(4) as usize;
        let newest = self.sources.len().saturating_sub(each / 2);
        let older: Vec<u32> =
            (0..newest.min(each / 2)).map(|_| rng.pick(&self.sources[..newest])).collect();
        for &station in self.sources[newest..].iter().chain(&older) {
            if let Some(cost) = self.network.boarding_cost(station, now) {
                self.noted.insert((cost, tie_break(rng), station, now as u16));
            }
        }
    }
}

fn tie_break(rng: &mut Rng) -> u32 {
    rng.between(0, u32::MAX.into()) as u32
}
