//! The edits that can be made to one input: by its format if there is one, or else by guesses.

use std::ops::Range;

use super::text::{self, ChildCut, Cut, Text};
use crate::format::Parsed;

/// Makes one edited input. `None` if that is known to be illegal.
pub type Edit<'a> = Box<dyn Fn() -> Option<Vec<u8>> + Send + Sync + 'a>;

pub enum Editor<'a> {
    Format(Parsed<'a>),
    Guesses { text: Text, cuts: Vec<Cut>, child_cuts: Vec<ChildCut> },
}

impl Editor<'_> {
    /// `None` for what is not text.
    pub fn guessing(input: &[u8]) -> Option<Self> {
        let text = Text::parse(input)?;
        Some(Self::Guesses {
            cuts: text::possible_cuts(&text),
            child_cuts: text::child_cuts(&text),
            text,
        })
    }

    /// For each way to cut the input, how many elements it has to choose from.
    pub fn cut_lengths(&self) -> Vec<usize> {
        match self {
            Self::Format(parsed) => parsed.cut_lengths(),
            Self::Guesses { cuts, child_cuts, .. } => child_cuts
                .iter()
                .map(ChildCut::length)
                .chain(cuts.iter().map(|cut| cut.length))
                .collect(),
        }
    }

    pub fn without(&self, cut: usize, piece: Range<usize>) -> Option<Vec<u8>> {
        match self {
            Self::Format(parsed) => parsed.without(cut, piece),
            Self::Guesses { text, cuts, child_cuts } => Some(match child_cuts.get(cut) {
                Some(child_cut) => child_cut.applied(text, piece).bytes(),
                None => cuts[cut - child_cuts.len()].applied(text, piece).bytes(),
            }),
        }
    }

    /// With `only_parameters`, just the few lowerings that are worth a run while the input is large.
    pub fn lowerings(&self, only_parameters: bool) -> Vec<Edit<'_>> {
        let mut edits: Vec<Edit<'_>> = Vec::new();
        match self {
            Self::Format(parsed) => {
                for lowering in if only_parameters {
                    parsed.lowerings_of_parameters()
                } else {
                    parsed.lowerings()
                } {
                    edits.push(Box::new(move || parsed.lowered(&lowering)));
                }
            }
            Self::Guesses { text, .. } => {
                for lowering in if only_parameters {
                    text::lowerings_of_parameters(text)
                } else {
                    text::lowerings(text)
                } {
                    edits.push(Box::new(move || Some(lowering.applied(text).bytes())));
                }
            }
        }
        edits
    }
}

/// The ranges to try removing, each `1 / count` of the length, the last first. They overlap by half,
/// because things that must go together, such as two brackets, may lie anywhere.
pub fn pieces(length: usize, count: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let size = length.div_ceil(count);
    (0..length).step_by(size.div_ceil(2)).rev().map(move |start| start..length.min(start + size))
}
