//! The places on a planted route.

/// Stations are numbered as they are made, and get their labels at the end.
pub const START: u32 = 0;
pub const END: u32 = 1;

/// A wait on the planted route.
#[derive(Clone, Copy)]
pub struct Stop {
    pub station: u32,
    pub arrives: i64,
    pub departs: i64,
    /// The cost so far on boarding, this wait included.
    pub cost: i64,
}

impl Stop {
    pub fn wait(self) -> i64 {
        self.departs - self.arrives
    }
}
