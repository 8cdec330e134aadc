//! The trains worth boarding, counting-sorted by the time that they leave.

use crate::{Instance, Train};

const LOOKAHEAD: usize = 24;

pub struct Timetable<'a> {
    trains: &'a [Train],
    /// Indices into `trains`. Those of time `t` lie at `starts[t]..ends[t]`.
    order: Vec<u32>,
    starts: Vec<u32>,
    ends: Vec<u32>,
}

impl<'a> Timetable<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let trains = instance.trains.as_slice();
        let mut starts: Vec<u32> = vec![0];
        let mut last_departure: Vec<u16> = vec![0; instance.stations as usize + 1];
        for train in trains {
            if usize::from(train.arrives) >= starts.len() {
                starts.resize(usize::from(train.arrives) + 1, 0);
            }
            starts[usize::from(train.departs)] += 1;
            let last = &mut last_departure[train.from as usize];
            *last = train.departs.max(*last);
        }
        last_departure[instance.stations as usize] = u16::MAX;

        let mut earlier = 0;
        for start in &mut starts {
            earlier += std::mem::replace(start, earlier);
        }
        let (mut order, mut ends) = (vec![0; trains.len()], starts.clone());
        for (index, train) in (0..).zip(trains) {
            let end = &mut ends[usize::from(train.departs)];
            order[*end as usize] = index;
            // A train that strands the kitten is overwritten by the next.
            *end += u32::from(train.arrives <= last_departure[train.to as usize]);
        }
        Self { trains, order, starts, ends }
    }

    pub fn last_arrival(&self) -> u16 {
        (self.starts.len() - 1) as u16
    }

    /// The trains that leave at `time`, each with its index.
    pub fn leaving_at(&self, time: u16) -> impl Iterator<Item = (u32, Train)> {
        let time = usize::from(time);
        (self.starts[time] as usize..self.ends[time] as usize).map(|place| {
            if let Some(&later) = self.order.get(place + LOOKAHEAD) {
                prefetch(&self.trains[later as usize]);
            }
            (self.order[place], self.trains[self.order[place] as usize])
        })
    }
}

/// In order of time the trains lie all over memory, and waiting for each takes longer than using it.
#[allow(unsafe_code, unused_variables)]
fn prefetch(train: &Train) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a hint that reads nothing, in an instruction that every x86-64 processor has.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>((&raw const *train).cast());
    }
}
