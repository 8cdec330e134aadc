//! What a reader is given.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::listing::Node;
use super::source_names::SourceNames;
use crate::problem::data::archive::Allowance;
use crate::problem::{Assumed, OwnLimits};

/// A settings file, and the folder that it describes.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub settings: &'a Node,
    pub folder: &'a Node,
    pub hints: &'a Hints<'a>,
}

/// Whose programs will be judged.
#[derive(Clone, Copy, Default)]
pub enum Entrants<'a> {
    #[default]
    Unknown,
    One(&'a Path),
    Class(&'a Node),
}

/// What the command knows that the data may not say.
#[derive(Default)]
pub struct Hints<'a> {
    pub entrants: Entrants<'a>,
    pub limits: OwnLimits,
    pub allowance: Allowance,
    /// The tasks' own folders, which may lie among the contestants'.
    pub(super) roots: OnceCell<Vec<PathBuf>>,
    sources: OnceCell<SourceNames>,
}

impl<'a> Hints<'a> {
    pub fn new(entrants: Entrants<'a>, limits: OwnLimits) -> Self {
        Self { entrants, limits, ..Self::default() }
    }

    pub fn sources(&self) -> &SourceNames {
        self.sources.get_or_init(|| match self.entrants {
            Entrants::Unknown => SourceNames::default(),
            Entrants::One(source) => SourceNames::of_source(source),
            Entrants::Class(class) => {
                SourceNames::in_class(class, self.roots.get().map_or(&[], Vec::as_slice))
            }
        })
    }

    /// Of a task whose files say nothing.
    pub fn assumed(&self) -> Assumed {
        let OwnLimits { time_ms, memory_mib } = self.limits;
        Assumed { time: time_ms.is_none(), memory: memory_mib.is_none(), comparison: true }
    }

    pub fn root(&self, path: &Path, shown: &str) -> Result<Node> {
        Node::root(path, shown, &self.allowance)
    }
}
