//! `judge init`: tasks in any format, as problem folders to edit.

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::console::{Finish, number_in, show, tell};
use crate::discover::{Entrants, LeftOut, Request, class};
use crate::files::write_new_folder;
use crate::formats::own;
use crate::problem::{MAX_MEMORY_MIB, MAX_TIME_MS, OwnLimits};
use crate::report::notices::{tell_assumptions, tell_doubts};
use crate::text::{printable, shell_word};

const EXAMPLES: &str = "\
Examples:
  judge init data --out problems
  judge contest sources --problem problems --out results";

/// Write a problem folder for each task, in whatever format, to set its limits, marks or checker
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Init {
    /// Bare data, or anything else that --problem takes
    #[arg(value_name = "DATA")]
    data: PathBuf,
    /// The new folder
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The contestants' folder, whose file names help to tell the tasks apart
    #[arg(long, value_name = "DIR")]
    sources: Option<PathBuf>,
    /// The time limit, where the data gives none [default: 1000]
    #[arg(long, value_name = "N", value_parser = number_in::<u64>(1..=MAX_TIME_MS))]
    time_ms: Option<u64>,
    /// The memory limit, where the data gives none [default: 512]
    #[arg(long, value_name = "N", value_parser = number_in::<u64>(1..=MAX_MEMORY_MIB))]
    memory_mib: Option<u64>,
}

impl Init {
    pub fn execute(self) -> Result<Finish> {
        let class = self.sources.as_deref().map(class::list).transpose()?;
        let limits = OwnLimits { time_ms: self.time_ms, memory_mib: self.memory_mib };
        let entrants = class.as_ref().map_or(Entrants::Unknown, Entrants::Class);
        let problems = std::slice::from_ref(&self.data);
        let list = Request { problems, data: None, entrants, limits }.find_tasks()?;
        let notices = list.notices();
        tell_assumptions(&notices);
        for LeftOut { name, cause, .. } in &list.left_out {
            tell(&message!(
                "warning: task {name} is left out: {cause}",
                "注意：题目 {name} 未写入：{cause}"
            ));
        }
        require!(
            !list.tasks.is_empty(),
            "{} holds no task that can be written",
            "{} 中没有可以写出的题目",
            self.data.display()
        );
        let mut names = Vec::new();
        write_new_folder(&self.out, |draft| {
            for task in &list.tasks {
                names.push(own::write::write(task, draft).with_context(|| task.name.clone())?);
            }
            Ok(())
        })?;
        for name in names {
            let path = self.out.join(name).join("problem.toml");
            show(&message!("wrote {}", "已写入 {}", path.display()).map(printable))?;
        }
        tell(&message!(
            "edit the limits and marks there, then pass --problem {}",
            "请在其中修改时空限制和分值，然后使用 --problem {}",
            shell_word(&self.out)
        ));
        tell_doubts(&notices);
        Ok(Finish::clean_if(list.left_out.is_empty()))
    }
}

#[cfg(test)]
mod tests;
