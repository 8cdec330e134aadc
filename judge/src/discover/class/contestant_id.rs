//! A contestant's identity.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Equal IDs in different groups are different people.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ContestantId {
    pub id: String,
    /// The folders above theirs, such as a room; often empty.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub group: String,
}

impl fmt::Display for ContestantId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = if self.group.is_empty() { "" } else { "/" };
        write!(out, "{}{separator}{}", self.group, self.id)
    }
}

/// What the IDs of one contest have in common: `ZJ-0000` for both `ZJ-0012` and `ZJ-0345`.
pub fn id_shape(id: &str) -> String {
    id.replace(|sign: char| sign.is_ascii_digit(), "0")
}
