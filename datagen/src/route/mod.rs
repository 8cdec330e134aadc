//! All that knows trains: the recipes of route's points, its generators, its validator and the
//! edits that shrink a timetable.

pub mod dataset;
pub mod edition;
pub mod generators;
pub mod hack;
pub mod spec;
pub mod validate;
