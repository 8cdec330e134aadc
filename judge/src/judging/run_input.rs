//! An input and its answer, from a task's data or from a caller.

use std::io::Write;

use anyhow::Result;

use super::Rules;
use super::run_folder::RunFolder;
use crate::problem::OwnLimits;
use crate::problem::data::TestPoint;
use crate::sandbox::Sandbox;

/// What a program is run on.
#[derive(Clone, Copy)]
pub enum RunInput<'a> {
    /// One of the task's own points.
    Point(&'a TestPoint),
    /// An input from elsewhere, such as a generator.
    Given { input: &'a [u8], answer: &'a [u8] },
    /// No input and no interactor. This only tries whether a build runs at all.
    Alone,
}

/// A fresh folder that holds the input, and the answer to compare with.
pub struct Prepared {
    pub folder: RunFolder,
    pub answer: Vec<u8>,
}

impl RunInput<'_> {
    /// The input of an interactive task is for the interactor alone, so the program's copy is empty.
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

    /// What it is worth, which some checkers are told.
    pub fn marks(self) -> f64 {
        match self {
            Self::Point(point) => point.marks_at_stake,
            Self::Given { .. } | Self::Alone => 100.0,
        }
    }
}
