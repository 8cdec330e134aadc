//! The order of the edits. A run may cost half a second, so those that the solver suggests come
//! before the blind ones.

use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::Result;
use route_solver::Instance;

use super::target::RouteTarget;
use super::{edits, numbers, trains};
use crate::hack::{Shrinkable, Shrinker};
use crate::route::validate::check_legal;

impl Shrinkable for RouteTarget<'_> {
    const SMALL_ENOUGH: usize = 12;
    const RUNS_TO_REMOVE: usize = 3000;
    const RUNS_TO_LOWER_NUMBERS: usize = 120;

    fn is_worth_a_run(&self, edited: &Instance, best: &Instance) -> bool {
        rank(edited) < rank(best) && check_legal(edited, &self.constraints).is_ok()
    }

    fn fingerprint(input: &Instance) -> u64 {
        let mut hasher = DefaultHasher::new();
        input.to_string().hash(&mut hasher);
        hasher.finish()
    }

    /// Takes a few dozen runs, whatever the size.
    fn remove_in_bulk(shrinker: &mut Shrinker<'_, Self>) -> Result<()> {
        trains::drop_detours(shrinker)?;
        trains::drop_rivals(shrinker)?;
        trains::cut_route(shrinker)?;
        trains::start_at_a_stop(shrinker)?;
        trains::ride_through(shrinker)
    }

    fn remove_one_by_one(shrinker: &mut Shrinker<'_, Self>) -> Result<()> {
        trains::drop_trains(shrinker)?;
        trains::join_trains(shrinker)?;
        trains::drop_rivals(shrinker)?;
        trains::cut_route(shrinker)
    }

    fn tidy(shrinker: &mut Shrinker<'_, Self>) -> Result<()> {
        shrinker.attempt([()], |instance, ()| edits::renumbered(instance)).map(drop)
    }

    fn lower_numbers(shrinker: &mut Shrinker<'_, Self>) -> Result<()> {
        numbers::merge_stations(shrinker)?;
        numbers::lower_coefficients(shrinker)?;
        numbers::shorten_times(shrinker)?;
        trains::drop_trains(shrinker)
    }
}

/// Lower for the input that is easier to read: fewer trains, then fewer stations, then smaller numbers.
fn rank(instance: &Instance) -> (usize, u32, i64, u64) {
    let times =
        instance.trains.iter().map(|train| u64::from(train.departs) + u64::from(train.arrives));
    (
        instance.trains.len(),
        instance.stations,
        instance.wait.a + instance.wait.b + instance.wait.c,
        times.sum(),
    )
}
