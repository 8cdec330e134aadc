//! `datagen generate`: all points, samples, answers and hashes.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use route_judge::Problem;
use route_judge::console::{Finish, tell};

use super::data::DataOptions;
use super::shown;

const EXAMPLES: &str = "\
Examples:
  datagen generate
  datagen generate --seed 7 --out mock-exam
  datagen generate --problem exam          (every task of a contest.toml)";

/// Write every point and sample, once all of them are validated and answered
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Generate {
    /// Use this seed instead of the problem's
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Where to write [default: the problem's data/]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    data_options: DataOptions,
}

impl Generate {
    /// `folder` is a problem's or a whole contest's.
    pub fn execute(self, folder: Option<&Path>) -> Result<Finish> {
        let Some(problems) = generated_in_contest(folder)? else {
            self.generate(&Problem::find(folder)?, self.out.clone())?;
            return Ok(Finish::Clean);
        };
        for problem in &problems {
            let name = problem.name();
            self.generate(problem, self.out.as_ref().map(|out| out.join(name)))
                .with_context(|| message!("task {name}", "题目 {name}"))?;
        }
        Ok(Finish::Clean)
    }

    fn generate(&self, problem: &Problem, out: Option<PathBuf>) -> Result<()> {
        let out = out.unwrap_or_else(|| problem.data_folder());
        self.data_options.data(problem, self.seed)?.write(&out)
    }
}

/// The tasks of a contest that say how their data is made. `None` if `folder` is no contest's.
fn generated_in_contest(folder: Option<&Path>) -> Result<Option<Vec<Problem>>> {
    let Some(tasks) = Problem::find_in_contest(folder)? else { return Ok(None) };
    let mut problems = Vec::new();
    for task in tasks {
        let path = match task {
            Ok(problem) if is_generated(&problem) => {
                problems.push(problem);
                continue;
            }
            Ok(problem) => problem.file().folder().to_owned(),
            Err(path) => path,
        };
        tell(&message!(
            "{} keeps its data, as nothing says how that is made",
            "{} 没有说明如何生成数据，保持原样",
            shown(&path)
        ));
    }
    require!(
        !problems.is_empty(),
        "no task of this contest has [inputs] or an `input_format`",
        "这场比赛的题目都没有 [inputs] 或 `input_format`"
    );
    Ok(Some(problems))
}

fn is_generated(problem: &Problem) -> bool {
    let keys = problem.description();
    keys.inputs.is_some()
        || keys.generators.is_some()
        || keys.solution.is_some() && problem.format_of_point(1).is_some()
}
