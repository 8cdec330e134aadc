//! The contestants, and what they handed in.

mod contestant_id;
pub mod remark;

pub use contestant_id::ContestantId;
