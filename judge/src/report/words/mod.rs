//! The wording of values that are stored: causes, findings, remarks and notices.
//!
//! The layers below keep what they find as typed values with their evidence. Each function here
//! turns one such value into a [`Message`](crate::message::Message), so stored results can be shown
//! in either language later.

mod causes;
mod diagnoses;
mod explanations;
mod fixes;
mod history;
mod notes;
mod notices;
mod remedies;
pub mod roles;
mod terms;

pub use causes::detail;
pub use diagnoses::describe_diagnosis;
pub use explanations::{Explanation, explanations, sections};
pub use history::{describe_building, describe_change, describe_judging, describe_reasons};
pub use notes::{contestant_note, describe_breach, describe_remark, entry_note, entry_remarks};
pub use notices::describe_notice;
pub use terms::*;
