//! The conditions that a verdict is earned under.

use serde::{Deserialize, Serialize};

use crate::problem::Limits;

/// Where a program finds its input and leaves its output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Io {
    /// Offer both; take the output file if the program wrote to it
    #[default]
    Auto,
    /// Standard input and output, as online judges do
    Stdio,
    /// NAME.in and NAME.out, as at the contest
    File,
}

impl Io {
    /// Whether `ONLINE_JUDGE` is defined.
    pub fn is_online(self) -> bool {
        self != Self::File
    }
}

/// The conditions that a verdict is earned under.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rules {
    pub name: String,
    pub limits: Limits,
    pub io: Io,
    pub confined: bool,
}

impl Rules {
    pub fn input_name(&self) -> String {
        format!("{}.in", self.name)
    }

    pub fn output_name(&self) -> String {
        format!("{}.out", self.name)
    }
}
