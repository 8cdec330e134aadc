//! `judge contest`: from a folder of contestants to a ranking.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::console::{Finish, note};
use crate::contest::entries::{Entries, Search, Who};
use crate::contest::plan::{Entrant, Plan};
use crate::contest::ranking::Ranking;
use crate::contest::roster::{self, ColumnChoice};
use crate::contest::run::{ContestRun, TaskRun};
use crate::contest::shard::Shard;
use crate::contest::store::Store;
use crate::files::fingerprint;
use crate::judging::explain::ExplainOptions;
use crate::judging::{Judge, JudgeOptions};
use crate::problem::TaskList;
use crate::report::publish;
use crate::sandbox::Secret;
use crate::text::{brief_list, printable};

const EXAMPLES: &str = "\
Layouts, in any wrappers or groups: NAME/route/route.cpp, NAME/route.cpp; for one task, NAME.cpp

Examples:
  judge contest class --out results
  judge contest lemon-folder --out results
  judge contest class --problem sum --problem route --out results
  judge contest class --out results --roster roster.csv --io file
  parallel judge contest class --out shard-{} --shard {}/4 --jobs 1 ::: 1 2 3 4";

/// Judge a folder of contestants and rank them; run it again to resume or update
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Contest {
    /// The folder of contestants
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Where to keep the results and the ranking
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// A CSV file or a workbook of IDs and names, which adds names and absentees
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    #[command(flatten)]
    columns: ColumnChoice,
    /// Judge only part K of N, for `judge report` to merge
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    shard: Shard,
    #[command(flatten)]
    data: super::DataChoice,
    /// Give 0 for a file or folder name in the wrong letter case, as the real contest does
    #[arg(long)]
    strict_names: bool,
    #[command(flatten)]
    explain: ExplainOptions,
    #[command(flatten)]
    jobs: super::Jobs,
    #[command(flatten)]
    options: JudgeOptions,
}

impl Contest {
    pub fn execute(self, problems: &[PathBuf]) -> Result<Finish> {
        let root = self
            .folder
            .canonicalize()
            .with_context(|| format!("cannot open {}", self.folder.display()))?;
        let list = TaskList::open(problems, &self.folder)?;
        let tasks = self.prepare(&list, &root)?;
        let entries = self.find_entries(&root, &list, &tasks)?;
        let run = ContestRun { tasks, entries, store: Store { folder: self.out.clone() } };
        let mut plan = self.plan(&list, &run)?;
        self.jobs.run(|| run.judge_plan(&mut plan))?;

        if self.explain.explain {
            self.jobs.run(|| run.explain_plan(&mut plan, self.explain))?;
        }

        let ranking = Ranking::merge(&[(&run.store, plan)])?;
        publish(&ranking, &self.out)?;
        let mut failures = ranking.failures();
        let broken = list.left_out.iter().filter(|task| task.can_be_mended);
        failures
            .extend(broken.map(|task| format!("task {} is not judged: {}", task.name, task.cause)));
        ensure!(
            failures.is_empty(),
            "{}\nthe others are ranked; mend this and run the same command again",
            failures.join("\n")
        );
        Ok(Finish::clean_if(list.left_out.is_empty()))
    }

    fn prepare(&self, list: &TaskList, root: &Path) -> Result<Vec<TaskRun>> {
        if list.tasks.is_empty() {
            let causes =
                list.left_out.iter().map(|task| format!("\ntask {}: {}", task.name, task.cause));
            bail!("no task can be judged:{}", causes.collect::<String>());
        }
        let compiler = self.options.compiler()?;
        compiler.sandbox.keep_secret(root, Secret::Workplace)?;
        let tasks = list.tasks.iter().map(|task| {
            let judge = Judge::for_task(task.clone(), &self.options, compiler.clone())?;
            let tests = self.data.tests(&judge.task)?;
            compiler.sandbox.keep_secret(&tests.folder, Secret::Data)?;
            TaskRun::new(judge, tests)
        });
        let tasks: Vec<TaskRun> = tasks.collect::<Result<_>>()?;
        let digests: BTreeSet<&str> =
            tasks.iter().map(|task| task.planned.conditions.data_sha256.as_str()).collect();
        ensure!(
            self.data.data.is_none() || digests.len() == tasks.len(),
            "--data gives two tasks the same tests; name its files or folders after the tasks"
        );
        Ok(tasks)
    }

    fn find_entries(&self, root: &Path, list: &TaskList, tasks: &[TaskRun]) -> Result<Entries> {
        ensure!(
            !self.out.canonicalize().is_ok_and(|out| out == root),
            "--out must not be the contestants' own folder"
        );
        let of_tasks = tasks.iter().flat_map(|task| {
            [&task.tests.folder, &task.judge.task.folder, task.judge.compiler.cache_folder()]
        });
        let ours = of_tasks.chain([self.out.as_path()]).chain(self.roster.as_deref());
        let ours: Vec<PathBuf> = ours.filter_map(|path| path.canonicalize().ok()).collect();
        let search = Search {
            root,
            tasks: tasks.iter().map(|task| &task.judge.task).collect(),
            other_tasks: list.left_out.iter().map(|task| task.name.as_str()).collect(),
            ours: &ours,
            strict_names: self.strict_names,
        };
        let entries = search.run()?;
        if !entries.passed_over.is_empty() {
            note(&format!("passed over: {}", printable(&brief_list(&entries.passed_over, 20))));
        }
        if !entries.contestants.values().flatten().any(Result::is_ok) {
            let causes = entries.contestants.iter().filter_map(|(who, sources)| {
                Some(format!("\n  {who}: {}", sources[0].as_ref().err()?))
            });
            let names: Vec<&str> =
                search.tasks.iter().map(|task| task.source_stem.as_str()).collect();
            bail!(
                "found no contestants with a source for {} in {}; see `judge contest --help`{}",
                names.join(", "),
                root.display(),
                causes.take(5).collect::<String>()
            );
        }
        Ok(entries)
    }

    fn plan(&self, list: &TaskList, run: &ContestRun) -> Result<Plan> {
        let entered: Vec<&Who> = run.entries.contestants.keys().collect();
        let listed = self
            .roster
            .as_ref()
            .map_or(Ok(BTreeMap::new()), |path| roster::read(path, &entered, &self.columns))?;
        let field: BTreeSet<&Who> = entered.into_iter().chain(listed.keys()).collect();
        let entrants = field.iter().filter(|who| self.shard.holds(&who.id)).map(|&who| {
            let entries = list.tasks.iter().enumerate().map(|(index, task)| {
                run.entry(
                    who,
                    index,
                    list.earlier_scores.get(&(who.id.clone(), task.name.clone())).copied(),
                )
            });
            Entrant {
                who: who.clone(),
                name: listed.get(who).map(|listed| listed.name.clone()).unwrap_or_default(),
                listed_as: listed
                    .get(who)
                    .map(|listed| listed.id.clone())
                    .filter(|id| *id != who.id),
                entries: entries.collect(),
            }
        });
        Ok(Plan {
            title: list.title.clone(),
            tasks: run.tasks.iter().map(|task| task.planned.clone()).collect(),
            left_out: list.left_out.clone(),
            shard: self.shard,
            field_sha256: fingerprint(
                &field.iter().map(|who| who.to_string()).collect::<Vec<_>>(),
            )?,
            entrants: entrants.collect(),
            is_format_1: false,
        })
    }
}
