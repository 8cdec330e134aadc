//! `judge contest`: from a folder of contestants to a ranking.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::console::{Finish, note};
use crate::contest::entries::{Entries, Search};
use crate::contest::ranking::Ranking;
use crate::contest::roster;
use crate::contest::run::ContestRun;
use crate::contest::shard::Shard;
use crate::contest::store::{Conditions, Plan, Store};
use crate::files::fingerprint;
use crate::judging::{Judge, JudgeOptions};
use crate::problem::Problem;
use crate::problem::data::TestSet;
use crate::report::publish;
use crate::text::printable;

const EXAMPLES: &str = "\
Layouts, mixed freely: NAME/route/route.cpp, NAME/route.cpp, source/NAME/route.cpp, NAME.cpp

Examples:
  judge contest class --out results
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
    /// A CSV file of `ID,name` lines, which adds names and absentees
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    /// Judge only part K of N, for `judge report` to merge
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    shard: Shard,
    /// Use this folder of .in files with .ans or .out files
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    #[command(flatten)]
    jobs: super::Jobs,
    #[command(flatten)]
    options: JudgeOptions,
}

impl Contest {
    pub fn execute(self, problem: &Problem) -> Result<Finish> {
        let root = self
            .folder
            .canonicalize()
            .with_context(|| format!("cannot open {}", self.folder.display()))?;
        let tests = super::tests_for(problem, self.data.as_deref())?;
        let judge = Judge::new(problem, &self.options)?;
        [&root, &tests.folder]
            .into_iter()
            .try_for_each(|folder| judge.sandbox().keep_secret(folder))?;
        let conditions = Conditions {
            judge_version: env!("CARGO_PKG_VERSION").to_owned(),
            rules: judge.rules.clone(),
            data_sha256: tests.digest()?,
            languages_sha256: fingerprint(&judge.languages)?,
        };
        let entries = self.find_entries(&root, &judge, &tests)?;
        let entered: Vec<&str> = entries.by_id.keys().map(String::as_str).collect();
        let names = self
            .roster
            .as_ref()
            .map_or(Ok(BTreeMap::new()), |path| roster::read(path, &entered))?;
        let field: BTreeSet<String> = entries.by_id.keys().chain(names.keys()).cloned().collect();

        let store = Store { folder: self.out.clone() };
        let run = ContestRun { judge, tests, conditions, entries, store };
        let entrants = field.iter().filter(|id| self.shard.holds(id));
        let mut plan = Plan {
            title: problem.title.clone(),
            conditions: run.conditions.clone(),
            subtasks: run.tests.subtasks.clone(),
            shard: self.shard,
            field_sha256: fingerprint(&field)?,
            entrants: entrants.map(|id| run.entrant(id, names.get(id))).collect(),
        };
        self.jobs.run(|| run.judge_plan(&mut plan))?;

        let ranking = Ranking::merge(&[(&run.store, plan)])?;
        publish(&ranking, &self.out)?;
        let failures: Vec<String> = ranking
            .not_judged()
            .map(|standing| format!("{}: {}", standing.id, standing.note))
            .collect();
        ensure!(
            failures.is_empty(),
            "{}\nthe others are ranked; mend this and run the same command again",
            failures.join("\n")
        );
        Ok(Finish::Clean)
    }

    fn find_entries(&self, root: &Path, judge: &Judge, tests: &TestSet) -> Result<Entries> {
        let ours = [
            Some(&self.out),
            self.roster.as_ref(),
            Some(&tests.folder),
            Some(&judge.compiler.cache_folder().to_owned()),
        ];
        let ours: Vec<PathBuf> =
            ours.into_iter().flatten().filter_map(|path| path.canonicalize().ok()).collect();
        ensure!(
            !self.out.canonicalize().is_ok_and(|out| out == root),
            "--out must not be the contestants' own folder"
        );
        let entries =
            Search { root, problem: &judge.rules.name, languages: &judge.languages, ours: &ours }
                .run()?;
        ensure!(
            !entries.by_id.is_empty(),
            "found no contestants in {}; see `judge contest --help`",
            root.display()
        );
        if !entries.passed_over.is_empty() {
            note(&format!("passed over: {}", printable(&entries.passed_over.join(", "))));
        }
        Ok(entries)
    }
}
