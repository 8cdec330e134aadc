//! An input and its answer, from a task's data or from a caller.

use std::io::Write;

use anyhow::Result;

use super::Rules;
use super::run_folder::RunFolder;
use crate::problem::OwnLimits;
use crate::problem::data::TestPoint;
use crate::sandbox::Sandbox;

#[derive(Clone, Copy)]
pub enum Case<'a> {
    Point(&'a TestPoint),
    Given {
        input: &'a [u8],
        answer: &'a [u8],
    },
    /// No input, and nobody to talk to: a trial of whether a build runs at all.
    Alone,
}

/// What one run of a case needs.
pub struct Prepared {
    pub folder: RunFolder,
    pub answer: Vec<u8>,
}

impl Case<'_> {
    pub fn prepare(self, sandbox: &Sandbox, rules: &Rules) -> Result<Prepared> {
        let folder = RunFolder::new(sandbox, rules, |file| {
            if rules.interactive { Ok(()) } else { self.write_input(file) }
        })?;
        let answer = match self {
            Self::Point(point) => point.read_answer()?,
            Self::Given { answer, .. } => answer.to_vec(),
            Self::Alone => Vec::new(),
        };
        Ok(Prepared { folder, answer })
    }

    pub fn write_input(self, copy: &mut dyn Write) -> Result<()> {
        match self {
            Self::Point(point) => point.input.copy_to(copy),
            Self::Given { input, .. } => Ok(copy.write_all(input)?),
            Self::Alone => Ok(()),
        }
    }

    pub fn limits(self) -> OwnLimits {
        match self {
            Self::Point(point) => point.limits,
            Self::Given { .. } | Self::Alone => OwnLimits::default(),
        }
    }

    /// The marks that hang on it.
    pub fn marks(self) -> f64 {
        match self {
            Self::Point(point) => point.marks_at_stake,
            Self::Given { .. } | Self::Alone => 100.0,
        }
    }
}
