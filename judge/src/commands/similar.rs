//! `judge similar`: sources that are much alike.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::Result;

use super::choices::Shared;
use crate::console::{Finish, Jobs, show, tell};
use crate::contest::ranking::Ranking;
use crate::contest::store::Store;
use crate::discover::{Entrants, Request, class};
use crate::message::{Lang, Message, counted};
use crate::problem::ContestFile;
use crate::report::notices::tell_doubts;
use crate::report::similar::{describe_group, write};
use crate::report::words::describe_remark;
use crate::similar::gather::{self, Gathered};
use crate::similar::{Comparison, compare};
use crate::text::printable;

const MAX_GROUPS_PRINTED: usize = 30;
const EXAMPLES: &str = "\
Examples:
  judge similar sources --out similar --lang zh
  judge similar exam --out similar            (a folder with a contest.toml)
  judge similar sources --out similar --given down --results results

Exit status 1: some source could not be read. Alike sources do not change the status.";

/// Find sources that are much alike, for the coach to read; needs no data and no compiler
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Similar {
    /// The folder of contestants, a zip of it, or a folder with a contest.toml
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Where to write similar.html and similar.json
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Code that everybody was given, which then counts for little [default: any down/]
    #[arg(long, value_name = "PATH")]
    given: Vec<PathBuf>,
    /// The results of `judge contest`, to compare wrong outputs too [default: the contest's]
    #[arg(long, value_name = "DIR")]
    results: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
}

impl Similar {
    pub fn execute(self, shared: &Shared) -> Result<Finish> {
        let contest = ContestFile::at(&self.folder)?;
        let folder = match &contest {
            Some(contest) => contest.existing_sources()?,
            None => self.folder.clone(),
        };
        let class = class::list(&folder)?;
        let tasks_in = |problems| Request::new(problems, Entrants::Class(&class)).find_tasks();
        let list = match &contest {
            // The data need not be on this machine. The sources' own names then say what the tasks are.
            Some(_) => tasks_in(std::slice::from_ref(&self.folder)).ok(),
            None if shared.problem.is_empty() => None,
            None => Some(tasks_in(&shared.problem)?),
        };
        let Gathered { mut sources, unclear, doubts } = gather::sources(&class, list.as_ref())?;
        require!(
            sources.len() > 1,
            "found no two sources to compare in {}; see `judge contest --help` for the layouts",
            "在 {} 中没有找到两份可以比较的代码；目录结构见 `judge contest --help`",
            folder.display()
        );
        let of_contest =
            contest.as_ref().map(ContestFile::results).filter(|results| results.is_dir());
        if let Some(results) = self.results.as_ref().or(of_contest.as_ref()) {
            let store = Store { folder: results.clone(), hides_data: false };
            gather::add_wrong_outputs(&mut sources, &Ranking::merge(&store.runs()?)?);
        }
        let mut places = self.given.clone();
        let usual = [self.folder.join("down"), folder.join("down"), folder.join("../down")];
        places.extend(usual.into_iter().filter(|place| place.is_dir()));
        let given = gather::given_code(&places, list.as_ref().map_or(&[], |list| &list.tasks))?;

        let mut comparison = self.jobs.run(|| compare(sources, &given))?;
        let are_all_read = comparison.left_out.is_empty();
        comparison
            .left_out
            .extend(unclear.iter().map(|(who, remark)| (who.clone(), describe_remark(remark))));
        write(&comparison, &self.out, shared.lang.unwrap_or_else(Lang::of_locale))?;
        self.print(&comparison)?;
        tell_doubts(&doubts);
        Ok(Finish::clean_if(are_all_read))
    }

    fn print(&self, comparison: &Comparison) -> Result<()> {
        let groups = comparison.groups();
        for pairs in groups.iter().take(MAX_GROUPS_PRINTED) {
            show(&describe_group(pairs, comparison))?;
        }
        let tasks: BTreeSet<&String> =
            comparison.sources.iter().map(|source| &source.task).collect();
        let tasks = Message::list(&Vec::from_iter(tasks), 20);
        show(
            &message!(
                "compared {} of {}, and found {} of alike ones",
                "比较了 {} 份代码（{}），找到 {} 组相似的",
                counted(comparison.sources.len(), "source"),
                tasks,
                counted(groups.len(), "group")
            )
            .map(printable),
        )?;
        for (name, cause) in &comparison.left_out {
            tell(
                &message!(
                    "warning: {name} is not compared: {cause}",
                    "注意：{name} 未参与比较：{cause}"
                )
                .map(printable),
            );
        }
        tell(&message!(
            "wrote similar.html and similar.json in {}; they are for the coach, so do not publish them",
            "已在 {} 中写入 similar.html 和 similar.json；它们仅供教练查看，请勿公开",
            self.out.display()
        ));
        Ok(())
    }
}
