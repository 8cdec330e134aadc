//! `judge contest`: from a folder of contestants to a ranking.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::choices::{DataChoice, References, Shared};
use crate::console::{Finish, Jobs, note, print};
use crate::contest::Who;
use crate::contest::entries::{Entries, Lack, Search};
use crate::contest::plan::{Entrant, Plan};
use crate::contest::ranking::Ranking;
use crate::contest::roster::{self, ColumnChoice};
use crate::contest::run::ContestRun;
use crate::contest::shard::Shard;
use crate::contest::store::Store;
use crate::contest::task_run::TaskRun;
use crate::explain::ExplainOptions;
use crate::files::fingerprint;
use crate::formats::{LeftOut, Sought, SourceNames, TaskList};
use crate::judging::{Judge, JudgeOptions};
use crate::problem::Comparison;
use crate::problem::data::{TestSet, archive};
use crate::report::words::Words;
use crate::report::{failures, preview, publish};
use crate::sandbox::Secret;
use crate::text::{brief_list, printable};

const EXAMPLES: &str = "\
Layouts, in any wrappers or groups: NAME/route/route.cpp, NAME/route.cpp; for one task, NAME.cpp

Examples:
  judge contest sources --data data --out results --lang zh
  judge contest sources --data data --dry-run
  judge contest lemon-folder --out results --skip-lost
  judge contest class --problem sum --problem route --out results
  judge contest class --out results --roster roster.csv --io file
  parallel judge contest class --out shard-{} --shard {}/4 --jobs 1 ::: 1 2 3 4";

/// Judge a folder of contestants and rank them; run it again to resume or update
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Contest {
    /// The folder of contestants, or a zip of it
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Where to keep the results and the ranking
    #[arg(long, value_name = "DIR", required_unless_present = "dry_run")]
    out: Option<PathBuf>,
    /// Say what was understood and what is wrong, and judge nobody
    #[arg(long)]
    dry_run: bool,
    /// A CSV file or a workbook of IDs and names, which adds names and absentees
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    #[command(flatten)]
    columns: ColumnChoice,
    #[command(flatten)]
    references: References,
    /// Judge only part K of N, for `judge report` to merge
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    shard: Shard,
    #[command(flatten)]
    data: DataChoice,
    /// Give 0 for a name in the wrong letter case or a source out of its folder, as the real contest does
    #[arg(long)]
    strict_names: bool,
    /// Do not run points that can no longer earn marks
    #[arg(long)]
    skip_lost: bool,
    #[command(flatten)]
    explain: ExplainOptions,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    options: JudgeOptions,
}

impl Contest {
    pub fn execute(mut self, shared: &Shared) -> Result<Finish> {
        let unpacked = archive::is_zip(&self.folder)
            .then(|| archive::Unpacked::of(&self.folder))
            .transpose()?;
        let folder = unpacked.as_ref().map_or(&self.folder, |it| &it.folder).clone();
        let root =
            folder.canonicalize().with_context(|| format!("cannot open {}", folder.display()))?;
        let names = || SourceNames::in_class(&root);
        let mut list = self.data.tasks(
            Sought::new(&names, self.options.limits()),
            &shared.problem,
            &folder,
        )?;
        let run = self.prepare(&mut list, &root)?;
        let mut plan = self.plan(&list, &run)?;

        let mut wanting = preview::obstacles(&plan);
        let Some(out) = self.out.as_ref().filter(|_| !self.dry_run) else {
            print(&preview::describe(&plan, shared.lang.unwrap_or_default().into()))?;
            ensure!(wanting.is_empty(), "{}", wanting.join("\n"));
            return Ok(Finish::clean_if(plan.left_out.is_empty()));
        };
        wanting.iter().for_each(|obstacle| note(&format!("warning: {obstacle}")));
        let store = Store { folder: out.clone() };
        self.jobs.run(|| run.judge_plan(&mut plan, &store))?;
        if self.explain.explain {
            self.jobs.run(|| run.explain_plan(&mut plan, &store, self.explain.explain_seconds))?;
        }

        wanting = preview::broken_tasks(&plan);
        let ranking = Ranking::merge(&[(&store, plan)])?;
        publish(&ranking, out, shared.lang)?;
        wanting.extend(failures(&ranking));
        let others = if ranking.contestants.iter().any(|it| it.rank.is_some()) {
            "the others are ranked; "
        } else {
            ""
        };
        ensure!(
            wanting.is_empty(),
            "{}\n{others}mend this and run the same command again",
            wanting.join("\n")
        );
        Ok(Finish::clean_if(ranking.left_out.is_empty()))
    }

    /// A task that fails a check joins those that are left out.
    fn prepare(&self, list: &mut TaskList, root: &Path) -> Result<ContestRun> {
        let mut opened = Vec::new();
        if !list.tasks.is_empty() {
            let compiler = self.options.compiler()?;
            compiler.sandbox.keep_secret(root, Secret::Workplace)?;
            for task in &list.tasks {
                let mut judge = Judge::for_task(task.clone(), &self.options, compiler.clone())?;
                (judge.skips_lost, judge.forgives_case) = (self.skip_lost, !self.strict_names);
                match self.data.tests(&judge.task) {
                    Ok(tests) => opened.push((judge, tests)),
                    Err(error) => list.left_out.push(LeftOut::broken(&task.name, &error)),
                }
            }
        }
        ensure_any(opened.len(), list)?;
        let mut run =
            ContestRun { tasks: Vec::new(), entries: self.find_entries(root, list, &opened)? };
        for (mut judge, tests) in opened {
            if let Comparison::Checker(checker) = &mut judge.task.comparison {
                checker.off_limits = run.entries.places.clone();
            }
            let name = judge.task.name.clone();
            match TaskRun::new(judge, tests) {
                Ok(task) => run.tasks.push(task),
                Err(error) => {
                    list.left_out.push(LeftOut::broken(&name, &error));
                    run.entries
                        .contestants
                        .values_mut()
                        .for_each(|sources| _ = sources.remove(run.tasks.len()));
                }
            }
        }
        ensure_any(run.tasks.len(), list)?;
        let digests: BTreeSet<&str> =
            run.tasks.iter().map(|task| task.planned.conditions.data_sha256.as_str()).collect();
        ensure!(
            !self.data.is_given() || digests.len() == run.tasks.len(),
            "--data gives two tasks the same tests; name its files or folders after the tasks"
        );
        Ok(run)
    }

    fn find_entries(
        &self,
        root: &Path,
        list: &TaskList,
        tasks: &[(Judge, TestSet)],
    ) -> Result<Entries> {
        let is_root = |out: &PathBuf| out.canonicalize().is_ok_and(|out| out == root);
        ensure!(!self.out.iter().any(is_root), "--out must not be the contestants' own folder");
        let of_tasks = tasks.iter().flat_map(|(judge, tests)| {
            [&tests.folder, &judge.task.folder, judge.compiler.cache_folder()]
        });
        let ours = of_tasks.chain(self.out.as_deref()).chain(self.roster.as_deref());
        let ours: Vec<PathBuf> = ours.filter_map(|path| path.canonicalize().ok()).collect();
        let search = Search {
            root,
            tasks: tasks.iter().map(|(judge, _)| &judge.task).collect(),
            other_tasks: list.left_out.iter().map(|task| task.name.as_str()).collect(),
            ours: &ours,
            strict_names: self.strict_names,
        };
        let entries = Entries::find(&search)?;
        if !entries.passed_over.is_empty() {
            note(&format!("passed over: {}", printable(&brief_list(&entries.passed_over, 20))));
        }
        if !entries.contestants.values().flatten().any(Result::is_ok) {
            let causes = entries.contestants.iter().filter_map(|(who, sources)| {
                match sources[0].as_ref().err()? {
                    Lack::NoSource(remark) => {
                        Some(format!("\n  {who}: {}", Words::default().remark(remark)))
                    }
                    Lack::Unreadable(cause) => Some(format!("\n  {who}: {cause}")),
                }
            });
            let names: Vec<&str> =
                search.tasks.iter().map(|task| task.source_stem.as_str()).collect();
            bail!(
                "found no contestants with a source for {} in {}; see `judge contest --help`{}",
                names.join(", "),
                self.folder.display(),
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
        self.references.ensure_among(field.iter().copied())?;
        let entrants = field.iter().filter(|who| self.shard.holds(&who.id)).map(|&who| {
            let earlier = |task: &TaskRun| {
                list.earlier.get(&(who.id.clone(), task.planned.name.clone())).copied()
            };
            Entrant {
                who: who.clone(),
                name: listed.get(who).map(|listed| listed.name.clone()).unwrap_or_default(),
                listed_as: listed
                    .get(who)
                    .map(|listed| listed.id.clone())
                    .filter(|id| *id != who.id),
                is_reference: self.references.include(who),
                entries: run
                    .tasks
                    .iter()
                    .enumerate()
                    .map(|(index, task)| run.entry(who, index, earlier(task)))
                    .collect(),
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
        })
    }
}

fn ensure_any(tasks_in_order: usize, list: &TaskList) -> Result<()> {
    let causes = list.left_out.iter().map(|task| format!("\ntask {}: {}", task.name, task.cause));
    ensure!(tasks_in_order > 0, "no task can be judged:{}", causes.collect::<String>());
    Ok(())
}
