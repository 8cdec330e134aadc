//! The generators. To add one, write a function like [`random::trains`] and name it in
//! [`Generator`]. It gets the sizes and coefficients already chosen, and must return exactly
//! `frame.trains` trains that hold a route.

mod bundles;
mod chain;
mod gauntlet;
mod itinerary;
mod random;
mod round_trip;

use round_trip::RoundTrip;
use route_solver::{Instance, Train, WaitCost};

use crate::rng::Rng;
use crate::route::spec::corners::Corner;
use crate::route::spec::recipe::{Finish, Generator, Recipe};
use crate::route::spec::{Direction, Point};

/// The sizes and coefficients of one input, for which a generator must make the trains.
#[derive(Clone, Copy)]
struct Frame {
    stations: u32,
    trains: usize,
    wait: WaitCost,
    /// No train leaves before this, nor arrives after `horizon`.
    dawn: i64,
    horizon: i64,
    direction: Direction,
    recipe: Recipe,
    round_trip: Option<RoundTrip>,
}

/// An input as large as the point's constraints allow.
pub fn generate(point: &Point, rng: &mut Rng) -> Instance {
    let frame = Frame::new(point, rng);
    let trains = match frame.recipe.name {
        Generator::Bundles => bundles::trains(&frame, rng),
        Generator::Chain => chain::trains(&frame, rng),
        Generator::Gauntlet => gauntlet::trains(&frame, rng),
        Generator::Random => random::trains(&frame, rng),
    };
    Instance { stations: frame.stations, wait: frame.wait, trains }
}

impl Frame {
    fn new(Point { constraints, recipe }: &Point, rng: &mut Rng) -> Self {
        let mut possible = constraints.possible_stations();
        if recipe.name == Generator::Chain {
            possible.max = constraints.longest_chain();
        }
        let stations = possible.clamp(possible.max * recipe.stations.map_or(100, i64::from) / 100);
        // The first and the last moment are corner cases too, where time is not too short to spare them.
        let needed_time =
            if constraints.direction == Direction::Next || recipe.name == Generator::Chain {
                stations
            } else {
                0
            };
        let spares_ends = recipe.is_graded() && constraints.last_arrival > needed_time + 20;
        let draw_wait = |rng: &mut Rng| WaitCost {
            a: recipe.a.draw(constraints.a, rng),
            b: recipe.b.draw(constraints.b, rng),
            c: recipe.c.draw(constraints.c, rng),
        };
        let frame = Self {
            stations: stations as u32,
            trains: if constraints.has_one_train_per_link {
                stations - 1
            } else {
                constraints.m.max
            } as usize,
            wait: draw_wait(rng),
            dawn: i64::from(spares_ends && !recipe.start.is_at_once()),
            horizon: constraints.last_arrival
                - i64::from(spares_ends && recipe.finish == Finish::Early),
            direction: constraints.direction,
            recipe: *recipe,
            round_trip: None,
        };
        match RoundTrip::narrowest(&frame, || draw_wait(rng)) {
            Some((wait, trip)) => Self { wait, round_trip: Some(trip), ..frame },
            None => frame,
        }
    }

    fn allows(&self, corner: Corner) -> bool {
        self.recipe.corners.is_none_or(|corners| corners.contains(corner))
    }

    /// Whether the recipe asks for the corner case by name. [`Self::allows`] also holds for a recipe that
    /// lists no corner cases.
    fn names(&self, corner: Corner) -> bool {
        self.recipe.corners.is_some_and(|corners| corners.contains(corner))
    }

    fn wait_cost(&self, length: i64) -> i64 {
        self.wait.of(length as u16)
    }

    fn share_of_trains(&self, percent: u8) -> usize {
        self.trains * usize::from(percent) / 100
    }
}

fn train(from: u32, to: u32, departs: i64, arrives: i64) -> Train {
    Train { from, to, departs: departs as u16, arrives: arrives as u16 }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::rng::Rng;
    use crate::route::spec::recipe::{LongRide, Start, ZeroWaits};
    use crate::route::spec::{Constraints, Range};
    use crate::route::validate::validate;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 3000,
            rng_seed: RngSeed::Fixed(5468),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_seed_recipe_and_bounds_give_a_valid_input(
            seed: u64,
            name in prop::sample::select(vec![Generator::Bundles, Generator::Chain, Generator::Gauntlet, Generator::Random]),
            direction in prop::sample::select(vec![Direction::Any, Direction::Forward, Direction::Next]),
            has_one_train_per_link: bool,
            corners in prop::option::of(prop::sample::subsequence(vec![Corner::EqualArrivals, Corner::StartState, Corner::Returns, Corner::DeepHulls], 0..4)),
            start in prop::sample::select(vec![Start::AtOnce, Start::Crowded, Start::Soon, Start::Late, Start::ReturnWins, Start::ReturnLoses]),
            finish in prop::sample::select(vec![Finish::Early, Finish::LastMoment, Finish::Crowded]),
            zero_waits in prop::sample::select(vec![ZeroWaits::Needed, ZeroWaits::Ladder]),
            long_ride in prop::option::of(prop::sample::select(vec![LongRide::First, LongRide::Last])),
        ) {
            let rng = &mut Rng::new(seed, "test");
            let mut up_to = |min, max| Range { min, max: min + rng.any_scale(max) - 1 };
            let constraints = Constraints {
                n: up_to(2, 200),
                m: up_to(1, 400),
                has_one_train_per_link,
                a: up_to(0, 10),
                b: up_to(0, 1_000_000),
                c: up_to(0, 1_000_000),
                last_arrival: up_to(1, 300).max,
                direction,
            };
            prop_assume!(name.check(&constraints).is_ok());
            let zero_waits = if name == Generator::Gauntlet { zero_waits } else { ZeroWaits::Needed };
            let recipe = Recipe { name, corners: corners.map(Into::into), long_ride, start, finish, zero_waits, ..crate::route::hack::any_recipe(&constraints, rng) };
            let instance = generate(&Point { constraints, recipe }, rng);
            prop_assert_eq!(validate(instance.to_string().as_bytes(), &constraints), Ok(instance));
        }
    }
}
