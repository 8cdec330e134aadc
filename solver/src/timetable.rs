//! The trains worth boarding, counting-sorted by the time that they leave.

use crate::{Bounds, Instance, Train, WaitCost};

pub struct Timetable {
    pub stations: u32,
    pub wait: WaitCost,
    /// The trains that leave at time `t` lie at `starts[t]..ends[t]`.
    sorted: Vec<Packed>,
    starts: Vec<u32>,
    ends: Vec<u32>,
}

pub struct Departure {
    /// Its place in the timetable.
    pub train: u32,
    pub from: u32,
    pub to: u32,
    pub arrives: u16,
}

impl Timetable {
    /// Tells `on_place` each train's place in the timetable, and its index in the input.
    #[inline(never)] // Its loops are slower when inlined into `main`.
    pub fn new(instance: &Instance, mut on_place: impl FnMut(u32, usize)) -> Self {
        let Instance { stations, wait, ref trains } = *instance;
        let mut starts: Vec<u32> = vec![0];
        let mut last_departure: Vec<u16> = vec![0; stations as usize + 1];
        for train in trains {
            if usize::from(train.arrives) >= starts.len() {
                starts.resize(usize::from(train.arrives) + 1, 0);
            }
            starts[usize::from(train.departs)] += 1;
            let last = &mut last_departure[train.from as usize];
            *last = train.departs.max(*last);
        }
        last_departure[stations as usize] = u16::MAX;

        let mut earlier = 0;
        for start in &mut starts {
            earlier += std::mem::replace(start, earlier);
        }
        let (mut ends, mut sorted) = (starts.clone(), vec![0; trains.len()]);
        for (index, &train) in trains.iter().enumerate() {
            let end = &mut ends[usize::from(train.departs)];
            sorted[*end as usize] = pack(train);
            on_place(*end, index);
            // A train that strands the kitten is overwritten by the next.
            *end += u32::from(train.arrives <= last_departure[train.to as usize]);
        }
        Self { stations, wait, sorted, starts, ends }
    }

    pub fn last_arrival(&self) -> u16 {
        (self.starts.len() - 1) as u16
    }

    pub fn leaving_at(&self, time: u16) -> impl Iterator<Item = Departure> {
        let (start, end) = (self.starts[usize::from(time)], self.ends[usize::from(time)]);
        (start..)
            .zip(&self.sorted[start as usize..end as usize])
            .map(|(train, &bits)| unpack(train, bits))
    }
}

/// `from` and `to` in 24 bits each, and `arrives` in 16, because a smaller array sorts faster.
type Packed = u64;

const _: () = assert!(Bounds::CAPACITY.stations < 1 << 24);

fn pack(train: Train) -> Packed {
    u64::from(train.from) << 40 | u64::from(train.to) << 16 | u64::from(train.arrives)
}

fn unpack(train: u32, bits: Packed) -> Departure {
    Departure {
        train,
        from: (bits >> 40) as u32,
        to: (bits >> 16) as u32 & 0xFF_FFFF,
        arrives: bits as u16,
    }
}
