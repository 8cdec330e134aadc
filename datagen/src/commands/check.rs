//! `datagen check`: is the data what the generator makes?

use std::path::PathBuf;

use anyhow::Result;
use route_judge::Problem;
use route_judge::console::{Finish, show, tell};

use super::data::{Data, DataOptions};
use super::shown;
use crate::folder;

const EXAMPLES: &str = "\
Examples:
  datagen check
  datagen check --seed 7 --data mock-exam";

/// Check that the data is valid and byte for byte what the generator makes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// The seed that it was generated with [default: the problem's]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The folder to check [default: the problem's data/]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    #[command(flatten)]
    data_options: DataOptions,
}

impl Check {
    pub fn execute(self, problem: &Problem) -> Result<Finish> {
        let data = self.data.unwrap_or_else(|| problem.data_folder());
        let Data { seed, files } = self.data_options.data(problem, self.seed)?;
        let differing = folder::differing(&data, &files);
        for path in differing.iter().map(|name| data.join(name)) {
            show(&match path.exists() {
                true => message!("{} differs", "{} 不一致", shown(&path)),
                false => message!("{} is missing", "缺少 {}", shown(&path)),
            })?;
        }
        if differing.is_empty() {
            show(&message!(
                "{}: all {} files are valid, and are what seed {seed} makes",
                "{}：全部 {} 个文件都合法，且与种子 {seed} 生成的一致",
                shown(&data),
                files.len()
            ))?;
        } else {
            tell(&message!(
                "this is not what seed {seed} makes; pass its --seed, or repair it with `datagen generate`",
                "这不是种子 {seed} 生成的数据；请用 --seed 指定当时的种子，或用 `datagen generate` 重新生成"
            ));
        }
        Ok(Finish::clean_if(differing.is_empty()))
    }
}
