//! `datagen validate`: checks the exact format and the constraints of input files.

use std::path::PathBuf;

use anyhow::{Context, Result};
use route_judge::console::{Finish, show};
use route_judge::message::Message;
use route_judge::toolkit::{OpenTask, Validator};
use route_judge::{JudgeOptions, Problem, printable, read_file};

use super::{MAX_INPUT_MIB, shown};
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
    #[command(flatten)]
    options: JudgeOptions,
}

/// The subtasks that an input fits, or why it is invalid.
type Finding = Result<Vec<String>, Message>;

impl Validate {
    pub fn execute(self, problem: &Problem) -> Result<Finish> {
        let last = problem.point_count();
        require!(
            self.point.is_none_or(|id| (1..=last).contains(&id)),
            "--point: the points are 1 to {last}",
            "--point：测试点的编号是 1 到 {last}"
        );
        if let Some(spec) = Spec::if_route(problem)? {
            let constraints =
                self.point.map_or(&spec.global, |id| &spec.points[id - 1].constraints);
            return self.report(|input| {
                Ok(validate(input, constraints).map(|instance| {
                    let fitting = spec
                        .subtasks
                        .iter()
                        .filter(|(_, own)| check_constraints(&instance, own).is_ok());
                    fitting.map(|(name, _)| name.clone()).collect()
                }))
            });
        }
        let task = OpenTask::without_points(problem, &self.options)?;
        let validator = Validator::of_task(task.judge())?.with_context(|| {
            message!(
                "problem.toml names no `validator`, and has no `input_format`",
                "problem.toml 中没有设置 `validator` 或 `input_format`"
            )
        })?;
        self.report(|input| {
            let objection = match self.point {
                Some(id) => validator.objection_to_point(input, id as u32)?,
                None => validator.objection(input, None)?,
            };
            match objection {
                Some(objection) => Ok(Err(objection)),
                None => Ok(Ok(validator.fitting_subtasks(input)?)),
            }
        })
    }

    fn report(&self, examine: impl Fn(&[u8]) -> Result<Finding>) -> Result<Finish> {
        let mut are_all_valid = true;
        for path in &self.files {
            let finding = examine(&read_file(path, MAX_INPUT_MIB)?)?;
            are_all_valid &= finding.is_ok();
            let finding = match finding {
                Ok(names) if names.is_empty() => {
                    message!("valid; fits no subtask", "合法；不属于任何子任务")
                }
                Ok(names) => {
                    message!("valid; fits subtasks {}", "合法；符合子任务 {}", names.join(", "))
                }
                Err(fault) => message!("invalid: {fault}", "不合法：{fault}"),
            };
            show(&message!(
                "{}: {}",
                "{}：{}",
                shown(path),
                finding.map(|text| printable(&text.replace("\n ", ";")))
            ))?;
        }
        Ok(Finish::clean_if(are_all_valid))
    }
}
