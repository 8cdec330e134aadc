//! What the command knows that the data itself may not say.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use super::source_names::SourceNames;
use crate::formats::{Node, SettingsFile};
use crate::problem::OwnLimits;
use crate::problem::data::archive::UnzipBudget;

/// Whose programs will be judged.
#[derive(Clone, Copy, Default)]
pub enum Entrants<'a> {
    #[default]
    Unknown,
    One(&'a Path),
    Class(&'a Node),
}

pub struct Evidence<'a> {
    entrants: Entrants<'a>,
    /// The limits on the command line.
    pub limits: OwnLimits,
    /// What the zips among the tasks may still unpack to.
    pub budget: UnzipBudget,
    /// The tasks' own folders, which may lie among the contestants'.
    task_roots: Vec<PathBuf>,
    source_names: OnceCell<SourceNames>,
}

impl<'a> Evidence<'a> {
    pub fn new(entrants: Entrants<'a>, limits: OwnLimits, task_roots: Vec<PathBuf>) -> Self {
        let (budget, source_names) = (UnzipBudget::default(), OnceCell::new());
        Self { entrants, limits, budget, task_roots, source_names }
    }

    pub fn class(&self) -> Option<&'a Node> {
        match self.entrants {
            Entrants::Class(class) => Some(class),
            Entrants::Unknown | Entrants::One(_) => None,
        }
    }

    /// Counted when first needed, because settings that name their tasks never ask.
    pub fn sources(&self) -> &SourceNames {
        self.source_names.get_or_init(|| match self.entrants {
            Entrants::Unknown => SourceNames::default(),
            Entrants::One(source) => SourceNames::of_source(source),
            Entrants::Class(class) => SourceNames::in_class(class, &self.task_roots),
        })
    }

    pub fn settings<'n>(&self, file: &'n Node, folder: &'n Node) -> SettingsFile<'n> {
        SettingsFile { file, folder, given_limits: self.limits }
    }
}
