//! Both algorithms against an exhaustive search, and against each other on larger inputs.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use route_solver::{Bounds, Instance, Train, WaitCost, best_route, least_cost, reference_cost};

fn wait_cost(instance: &Instance, t: u16) -> i64 {
    let (WaitCost { a, b, c }, t) = (instance.wait, i64::from(t));
    a * t * t + b * t + c
}

fn exhaustive(instance: &Instance, station: u32, now: u16) -> Option<i64> {
    let stop = (station == instance.stations).then_some(i64::from(now));
    let catchable = instance.trains.iter().filter(|t| t.from == station && t.departs >= now);
    let rides = catchable.filter_map(|train| {
        Some(
            wait_cost(instance, train.departs - now)
                + exhaustive(instance, train.to, train.arrives)?,
        )
    });
    rides.chain(stop).min()
}

fn cost_of_riding(instance: &Instance, taken: &[usize]) -> i64 {
    let (mut station, mut now, mut cost) = (1, 0, 0);
    for train in taken.iter().map(|&index| instance.trains[index]) {
        assert_eq!(train.from, station);
        assert!(train.departs >= now);
        cost += wait_cost(instance, train.departs - now);
        (station, now) = (train.to, train.arrives);
    }
    assert_eq!(station, instance.stations);
    cost + i64::from(now)
}

fn instances(most_trains: usize) -> impl Strategy<Value = Instance> {
    let coefficient = |most: u32| prop_oneof![Just(0), 0..=5i64, Just(i64::from(most))];
    let Bounds { a, b_and_c, time, .. } = Bounds::CAPACITY;
    let wait = (coefficient(a), coefficient(b_and_c), coefficient(b_and_c));
    let shape = (2..=6u32, prop::sample::select(vec![8, 40, 1000, time]), wait);
    shape.prop_flat_map(move |(stations, horizon, (a, b, c))| {
        let train = (0..stations, 1..stations, 0..horizon, 1..=horizon / 6).prop_map(
            move |(from, step, departs, ride)| Train {
                from: from + 1,
                to: (from + step) % stations + 1,
                departs,
                arrives: departs.saturating_add(ride).min(horizon),
            },
        );
        prop::collection::vec(train, 1..=most_trains).prop_map(move |trains| Instance {
            stations,
            wait: WaitCost { a, b, c },
            trains,
        })
    })
}

fn assert_sweep_finds(instance: &Instance, expected: Option<i64>) {
    assert_eq!(least_cost(instance), expected);
    let route = best_route(instance);
    assert_eq!(route.as_ref().map(|route| route.cost()), expected);
    assert_eq!(route.map(|route| cost_of_riding(instance, route.trains())), expected);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(2019),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn both_match_an_exhaustive_search(instance in instances(20)) {
        let expected = exhaustive(&instance, 1, 0);
        prop_assert_eq!(reference_cost(&instance), expected);
        assert_sweep_finds(&instance, expected);
    }

    #[test]
    fn they_agree_on_crowded_stations(instance in instances(400)) {
        assert_sweep_finds(&instance, reference_cost(&instance));
    }

    #[test]
    fn an_instance_reads_back_as_written(instance in instances(50)) {
        let read = route_solver::read(instance.to_string().as_bytes(), Bounds::CAPACITY);
        prop_assert_eq!(read, Ok(instance));
    }
}
