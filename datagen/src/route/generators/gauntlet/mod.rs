//! One long route that is the only best one, with traps at every stop, buried in decoys.
//!
//! A point has one answer, so a bug shows only if it changes the optimum. Here a mistake at any of
//! dozens of stops does:
//!
//! 1. `network` plants the route and knows the exact cost of boarding anywhere. It admits another
//!    train into a stop only if the planted arrival stays strictly best for the planted departure.
//!    The one exception is a `ladder`, along which several ways cost the same.
//! 2. `planned_traps` and `traps` surround each arrival with *rivals* that lose narrowly, which catch
//!    programs that drop the right arrival. They also add cheap trains that cannot be used, which
//!    catch programs that accept too much. `ends` does the same at the first and the last moment.
//! 3. `decoys` adds reachable, dense structure that is costly to search.
//!    Throughout, `corners` refuses the corner cases that the recipe does not name.
//! 4. `labels` hides the order in which all this was made.

mod corners;
mod decoys;
mod ends;
mod labels;
mod ladder;
mod network;
mod planned_traps;
mod stop;
mod traps;

use network::Network;
use route_solver::Train;

use super::Frame;
use crate::rng::Rng;

pub(super) fn trains(frame: &Frame, rng: &mut Rng) -> Vec<Train> {
    labels::disguise(build(frame, rng), rng)
}

fn build<'a>(frame: &'a Frame, rng: &mut Rng) -> Network<'a> {
    let mut network = Network::plant(frame, rng);
    ends::crowd(&mut network, rng);
    traps::lay(&mut network, rng);
    decoys::add(&mut network, rng);
    network
}

#[cfg(test)]
mod tests {
    use route_solver::{Instance, least_cost, reference_cost};

    use super::*;
    use crate::route::spec::corners::Corner;
    use crate::route::spec::recipe::{Finish, Generator, LongRide, Recipe, Start, ZeroWaits};
    use crate::route::spec::{Constraints, Direction, Point, Range};

    #[test]
    fn the_planted_route_is_the_best_and_needs_each_of_its_trains() {
        for seed in 0..160 {
            let rng = &mut Rng::new(seed, "test");
            let up_to = |min, max| Range { min, max };
            let constraints = Constraints {
                n: up_to(300, 300),
                m: up_to(1, 1500),
                has_one_train_per_link: false,
                a: up_to(0, 10),
                b: up_to(0, 1_000_000),
                c: up_to(0, 1_000_000),
                last_arrival: 300,
                direction: rng.pick(&[Direction::Any, Direction::Forward]),
            };
            let recipe = Recipe {
                name: Generator::Gauntlet,
                decoys_lead_on: seed % 5 < 2 && constraints.direction == Direction::Any,
                corners: (seed % 2 == 0)
                    .then(|| vec![rng.pick(&[Corner::Returns, Corner::LoneEnds])].into()),
                long_ride: [None, Some(LongRide::First), Some(LongRide::Last)][seed as usize % 3],
                start: rng.pick(&[
                    Start::AtOnce,
                    Start::Crowded,
                    Start::Soon,
                    Start::Late,
                    Start::ReturnWins,
                    Start::ReturnLoses,
                ]),
                finish: rng.pick(&[Finish::Early, Finish::LastMoment, Finish::Crowded]),
                zero_waits: if seed < 120 { ZeroWaits::Needed } else { ZeroWaits::Ladder },
                ..crate::route::hack::any_recipe(&constraints, rng)
            };
            let frame = Frame::new(&Point { constraints, recipe }, rng);
            let network = build(&frame, rng);
            let (planted, answer) = (network.stops.len(), network.answer);
            // Before it is disguised, a network calls its start 0 and its end 1.
            let label = |station: u32| if station == 1 { frame.stations } else { station.max(1) };
            let relabel =
                |train: &Train| Train { from: label(train.from), to: label(train.to), ..*train };
            let trains = network.trains.iter().map(relabel).collect();
            let instance = Instance { stations: frame.stations, wait: frame.wait, trains };
            assert_eq!(reference_cost(&instance), Some(answer), "seed {seed}");
            let has_late_one = |early: &Train| {
                let late =
                    Train { departs: early.departs + 1, arrives: early.arrives + 1, ..*early };
                recipe.zero_waits == ZeroWaits::Ladder && instance.trains.contains(&late)
            };
            for &needed in instance.trains[..planted].iter().filter(|train| !has_late_one(train)) {
                let mut without = instance.clone();
                without.trains.retain(|train| *train != needed);
                assert!(least_cost(&without).is_none_or(|cost| cost > answer), "seed {seed}");
            }
        }
    }
}
