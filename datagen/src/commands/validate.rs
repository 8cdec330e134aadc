//! `datagen validate`: strict format and constraints.

use std::path::PathBuf;

use anyhow::{Context, Result};
use route_judge::console::{Finish, print};
use route_judge::{printable, read_file};

use super::{MOST_INPUT_MIB, shown};
use crate::route::spec::Spec;
use crate::route::validate::{check_constraints, validate};

const EXAMPLES: &str = "\
Examples:
  datagen validate data/*.in
  datagen validate mine.in --point 9";

/// Check inputs strictly, and name the subtasks that each one fits
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Validate {
    /// The inputs
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Hold them to this point's constraints, not only the global ones
    #[arg(long, value_name = "N")]
    point: Option<usize>,
}

impl Validate {
    pub fn execute(self, spec: &Spec) -> Result<Finish> {
        let constraints = self.point.map_or(Ok(&spec.global), |id| {
            let point = id.checked_sub(1).and_then(|index| spec.points.get(index));
            point
                .map(|point| &point.constraints)
                .with_context(|| format!("--point: the points are 1 to {}", spec.points.len()))
        })?;
        let mut are_all_valid = true;
        for path in &self.files {
            let finding =
                validate(&read_file(path, MOST_INPUT_MIB)?, constraints).map(|instance| {
                    let fitting = spec
                        .subtasks
                        .iter()
                        .filter(|(_, own)| check_constraints(&instance, own).is_ok());
                    fitting.map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(", ")
                });
            are_all_valid &= finding.is_ok();
            let finding = match finding {
                Ok(names) if names.is_empty() => "valid; fits no subtask".to_owned(),
                Ok(names) => format!("valid; fits subtasks {names}"),
                Err(fault) => format!("invalid: {fault}"),
            };
            print(&format!("{}: {}", shown(path), printable(&finding)))?;
        }
        Ok(Finish::clean_if(are_all_valid))
    }
}
