//! Splitting contestants between runs.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::message::Message;

const MAX_SHARDS: u32 = 10_000;

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub index: u32,
    pub count: u32,
}

impl Default for Shard {
    /// The whole contest.
    fn default() -> Self {
        Self { index: 1, count: 1 }
    }
}

impl Shard {
    /// Whether a contestant belongs to this shard. That depends on a hash of the ID alone, so a late
    /// entry moves nobody else to another shard.
    pub fn holds(self, id: &str) -> bool {
        let hash = Sha256::digest(id);
        u32::from_be_bytes([hash[0], hash[1], hash[2], hash[3]]) % self.count + 1 == self.index
    }
}

impl FromStr for Shard {
    type Err = Message;

    fn from_str(text: &str) -> Result<Self, Message> {
        let numbers = text
            .split_once('/')
            .and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        match numbers {
            Some((index, count)) if 1 <= index && index <= count && count <= MAX_SHARDS => {
                Ok(Self { index, count })
            }
            _ => Err(message!(
                "expected K/N with 1 <= K <= N <= {MAX_SHARDS}, such as 2/4",
                "须是 2/4 这样的 K/N，且 1 <= K <= N <= {MAX_SHARDS}"
            )),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}
