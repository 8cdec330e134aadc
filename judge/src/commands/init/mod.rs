//! `judge init`: tasks in any format, as problem folders to edit.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::console::{Finish, number_in, show, tell};
use crate::discover::{Entrants, LeftOut, Request, TaskList, class};
use crate::files::{write_new_folder, write_whole};
use crate::formats::own;
use crate::problem::contest_file::{CONTEST_FILE_NAME, ContestKeys};
use crate::problem::description::FilePath;
use crate::problem::{MAX_MEMORY_MIB, MAX_TIME_MS, OwnLimits};
use crate::report::notices::{tell_assumptions, tell_doubts};
use crate::text::{printable, shell_word};

const EXAMPLES: &str = "\
Examples:
  judge init data --out problems
  judge contest sources --problem problems --out results

`judge init` converts data that you have, `datagen new` starts a new problem, and `datagen init` writes route.";

const CONTEST_HINTS: &str = r#"
# Further keys, for example:
# title = "十月模拟赛"
# roster = "names.xlsx"
# io = "file"
"#;

/// Write a problem folder for each task, in whatever format, and a contest.toml that lists them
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
            let keys = self.contest_keys(&list, &names)?;
            write_whole(
                &draft.join(CONTEST_FILE_NAME),
                (keys.to_text()? + CONTEST_HINTS).as_bytes(),
            )
        })?;
        let problem_files = names.iter().map(|name| self.out.join(name).join("problem.toml"));
        for path in problem_files.chain([self.out.join(CONTEST_FILE_NAME)]) {
            show(&message!("wrote {}", "已写入 {}", path.display()).map(printable))?;
        }
        tell(&message!(
            "edit the limits and marks there, then pass --problem {0}, or run `judge contest {0}`",
            "请在其中修改时空限制和分值，然后使用 --problem {0}，或运行 `judge contest {0}`",
            shell_word(&self.out)
        ));
        tell_doubts(&notices);
        Ok(Finish::clean_if(list.left_out.is_empty()))
    }

    /// The new contest has the rules of the one that it is made from, if that had a file.
    fn contest_keys(&self, list: &TaskList, folders: &[String]) -> Result<ContestKeys> {
        let tasks: Vec<FilePath> = folders.iter().map(|name| name.clone().into()).collect();
        let mut keys = ContestKeys::new(tasks.clone());
        let mut sources = self.sources.clone();
        if let Some(contest) = &list.contest {
            let roster = contest.roster()?.map(|path| self.seen_from_out(&path)).transpose()?;
            keys = ContestKeys { tasks, order: Vec::new(), roster, ..contest.keys.clone() };
            sources.get_or_insert(contest.sources());
        }
        if let Some(sources) = sources {
            keys.sources = Some(self.seen_from_out(&sources)?);
        }
        Ok(keys)
    }

    /// `../class` for `class`, if the new folder is `problems`. The two can then be moved together.
    fn seen_from_out(&self, path: &Path) -> Result<FilePath> {
        let real = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path));
        let out = std::path::absolute(&self.out)?;
        let out = real(&out.with_file_name(""))?.join(out.file_name().unwrap_or_default());
        let path = real(path)?;
        let mut relative = PathBuf::new();
        for shared in out.ancestors() {
            if let Ok(rest) = path.strip_prefix(shared) {
                relative.push(rest);
                break;
            }
            relative.push("..");
        }
        Ok(FilePath(relative))
    }
}

#[cfg(test)]
mod tests;
