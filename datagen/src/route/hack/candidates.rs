//! The inputs to try, in an order that depends only on the seed.

use route_solver::Instance;

use crate::rng::Rng;
use crate::route::generators::generate;
use crate::route::spec::recipe::{
    Decoys, Finish, Generator, Level, LongRide, Recipe, Rides, Start,
};
use crate::route::spec::{Constraints, Direction, Point, Range, Spec};
use crate::route::validate::validate;

const TRAPS: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/traps.rs"));

/// The most trains in each input of a round. Larger ones fail more often, and take longer to shrink.
const ROUND: [i64; 12] = [12, 12, 60, 12, 60, 12, 12, 60, 12, 60, 12, 600];
const ROUNDS_FOR_A_FULL_SIZE: usize = 32;

/// The small inputs that real programs are known to fail, by name, if they are legal here.
pub fn traps(spec: &Spec) -> impl Iterator<Item = (&'static str, Instance)> {
    TRAPS.iter().filter_map(|(file, text)| {
        Some((file.strip_suffix(".in")?, validate(text, &spec.global).ok()?))
    })
}

/// Endless, and of all sizes from the start, since a slow program gets through only a few hundred.
pub fn candidates(spec: &Spec, seed: u64) -> impl Iterator<Item = Instance> {
    let mut rng = Rng::new(seed, "hack");
    let mut points = spec.points.iter().rev().cycle();
    let small = ROUND.map(Some).into_iter().cycle().take(ROUND.len() * ROUNDS_FOR_A_FULL_SIZE);
    small.chain([None]).cycle().filter_map(move |size| {
        let point = match size {
            Some(trains) => small_point(&spec.global, trains, &mut rng),
            None => *points.next()?,
        };
        Some(generate(&point, &mut rng))
    })
}

fn small_point(global: &Constraints, max_trains: i64, rng: &mut Rng) -> Point {
    let up_to = |range: Range, max: i64| Range { max: range.clamp(max), ..range };
    let trains = rng.between(max_trains / 4, max_trains);
    let name = match rng.pick(&[Generator::Bundles, Generator::Bundles, Generator::Random]) {
        usual if global.direction == Direction::Next => usual,
        _ if rng.percent(if max_trains <= 12 { 15 } else { 50 }) => Generator::Gauntlet,
        usual => usual,
    };
    let stations = match name {
        Generator::Gauntlet => rng.between(trains / 3, trains),
        Generator::Bundles => 5,
        _ => 2 + rng.between(0, 2 + trains / 8),
    };
    // Short days make ties likely; bundles have ties anyway, and need large times instead.
    let horizon = match name {
        Generator::Bundles => global.last_arrival,
        _ => rng.pick(&[8, 30, 30, 100, 100, global.last_arrival, global.last_arrival]),
    };
    let small = Constraints {
        n: up_to(global.n, stations),
        m: up_to(global.m, trains),
        last_arrival: horizon.min(global.last_arrival),
        ..*global
    };
    let possible = small.possible_stations();
    let constraints = if possible.min <= possible.max { small } else { *global };
    let long_rides = [None, None, Some(LongRide::First), Some(LongRide::Last)];
    let drawn = rng.pick(&long_rides);
    let long_ride = if name == Generator::Gauntlet { drawn } else { None };
    let mut recipe = Recipe { name, long_ride, ..any_recipe(global, rng) };
    if name == Generator::Gauntlet && long_ride.is_none() {
        recipe.start =
            rng.pick(&[recipe.start, Start::Crowded, Start::ReturnWins, Start::ReturnLoses]);
        recipe.finish = rng.pick(&[recipe.finish, Finish::Crowded]);
    }
    Point { constraints, recipe }
}

/// Extremes are as likely as ordinary values.
pub fn any_recipe(constraints: &Constraints, rng: &mut Rng) -> Recipe {
    let mut level = |range: Range| {
        let some = rng.any_scale(range.max);
        rng.pick(&[
            Level::Between(0, 0),
            Level::Between(1, 3),
            Level::Between(some, some),
            Level::Any,
            Level::Max,
        ])
    };
    let (a, b, c) = (level(constraints.a), level(constraints.b), level(constraints.c));
    let costliest = Recipe {
        a: Level::Max,
        b: Level::Max,
        c: Level::Max,
        rides: Rides::Shortest,
        finish: Finish::LastMoment,
        ..Recipe::default()
    };
    let (long_wait, equal_waits) = rng.pick(&[(0, 0), (0, 0), (40, 0), (90, 0), (0, 30)]);
    let usual = Recipe {
        a,
        b,
        c,
        start: rng.pick(&[Start::AtOnce, Start::Soon, Start::Late]),
        finish: rng.pick(&[Finish::Early, Finish::LastMoment]),
        rides: rng.pick(&[Rides::Mixed, Rides::Mixed, Rides::Shortest]),
        long_wait,
        equal_waits,
        decoys: rng
            .pick(&[Decoys::default(), Decoys { hubs: 10, mesh: 10, crowd: 20, burst: 5, fan: 5 }]),
        ..Recipe::default()
    };
    if rng.percent(5) { costliest } else { usual }
}
