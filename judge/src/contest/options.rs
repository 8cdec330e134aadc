//! What `judge contest` may be told, and the steps from there to a ranking.
//!
//! The command line and the server both go through [`ContestOptions`], so there is one way of judging.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::appeals;
use super::corrections::Corrections;
use super::failed_tests;
use super::heading::Heading;
use super::history::History;
use super::participants::References;
use super::plan::Plan;
use super::ranking::Ranking;
use super::roster::{self, ColumnChoice, Roster};
use super::run::ContestRun;
use super::setup::Setup;
use super::shard::Shard;
use super::store::Store;
use super::watcher::Watcher;
use crate::discover::TaskList;
use crate::discover::class::ContestantId;
use crate::explain::{ExplainOptions, USUAL_SECONDS};
use crate::formats::Node;
use crate::judging::{JudgeOptions, RunOptions};
use crate::problem::ContestFile;

#[derive(Clone, Default, clap::Args)]
pub struct ContestOptions {
    /// Where to keep the results and the ranking [default: results, beside contest.toml]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// A CSV file or a workbook of IDs and names, which adds names and absentees
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    #[command(flatten)]
    columns: ColumnChoice,
    #[command(flatten)]
    references: References,
    #[command(flatten)]
    heading: Heading,
    /// Judge only part K of N, for `judge report` to merge
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    shard: Shard,
    /// Give 0 for a name in the wrong letter case or a source out of its folder, as the real contest does
    #[arg(long)]
    strict_names: bool,
    /// Leave the tests' inputs and answers out of the page and all other results, with whatever may quote them
    #[arg(long)]
    pub hide_data: bool,
    /// Do not run points that can no longer earn marks
    #[arg(long)]
    skip_lost: bool,
    #[command(flatten)]
    pub explain: ExplainOptions,
    #[command(flatten)]
    pub judge: JudgeOptions,
}

impl ContestOptions {
    /// What a command line with only these options gives.
    pub fn with(judge: JudgeOptions) -> Self {
        let explain = ExplainOptions { explain: false, explain_seconds: USUAL_SECONDS };
        Self { judge, explain, ..Self::default() }
    }

    /// Takes from a contest's file whatever no option gives.
    pub fn or_keys_of(&self, contest: Option<&ContestFile>) -> Result<Self> {
        let Some(contest) = contest else { return Ok(self.clone()) };
        let keys = &contest.keys;
        Ok(Self {
            out: Some(self.out.clone().unwrap_or_else(|| contest.results())),
            roster: if self.roster.is_some() { self.roster.clone() } else { contest.roster()? },
            columns: self.columns.or(keys),
            references: self.references.or(&keys.reference),
            strict_names: self.strict_names || keys.strict_names == Some(true),
            hide_data: self.hide_data || keys.hide_data == Some(true),
            skip_lost: self.skip_lost || keys.skip_lost == Some(true),
            judge: self.judge.or_rules_of(Some(contest))?,
            ..self.clone()
        })
    }

    pub fn run_options(&self) -> RunOptions {
        RunOptions {
            skips_lost: self.skip_lost,
            forgives_case: !self.strict_names,
            notes_source_rules: self.strict_names,
            measures_slow_runs: false,
        }
    }

    /// Finds every entry, and checks every task. `given` are the paths that hold tasks and data.
    pub fn prepare(&self, class: &Node, list: TaskList, given: Vec<&Path>) -> Result<ContestRun> {
        require!(
            self.roster.is_some() || !self.columns.is_given(),
            "a column is chosen, but there is no --roster",
            "指定了名单的列，却没有用 --roster 指定名单"
        );
        let setup = Setup {
            class,
            given,
            out: self.out.as_deref(),
            roster: self.roster.as_deref(),
            options: &self.judge,
            run_options: self.run_options(),
        };
        setup.prepare(list)
    }

    /// `entered` are those who handed something in. Before an exam that is nobody.
    pub fn roster(&self, entered: &[&ContestantId]) -> Result<Roster> {
        match &self.roster {
            Some(path) => roster::read(path, entered, &self.columns),
            None => Ok(Roster::default()),
        }
    }

    /// Reads the roster and the appeals, and says who is to be judged.
    pub fn plan(&self, run: &ContestRun) -> Result<Plan> {
        let entered: Vec<&ContestantId> = run.entries.contestants.keys().collect();
        let roster = self.roster(&entered)?;
        let mut plan = run.plan(&roster, &self.references, self.shard)?;
        appeals::add_to(&mut plan, run, &roster)?;
        self.heading.apply_to(&mut plan)?;
        Ok(plan)
    }

    /// Judges what is not judged yet, and compares the marks with those that the store held before.
    pub fn judge(
        &self,
        run: &ContestRun,
        mut plan: Plan,
        store: &Store,
        watcher: &dyn Watcher,
    ) -> Result<Ranking> {
        let mut history = History::open(store, plan.shard)?;
        let has_title = self.heading.has_title()
            || run.contest.as_ref().is_some_and(|contest| contest.keys.title.is_some());
        history.keep_title(&mut plan, has_title);

        run.judge_plan(&mut plan, store, watcher)?;
        if self.explain.explain {
            run.explain_plan(&mut plan, store, self.explain.explain_seconds, watcher)?;
        }
        Corrections::bring_up_to_date(store, &run.tasks)?;
        let mut runs = [(store, plan)];
        let mut ranking = Ranking::merge(&runs)?;
        failed_tests::keep(run, &ranking, store, self.shard)?;

        let [(_, plan)] = &mut runs;
        let doubts = history.advance(plan, &ranking);
        ranking.take_history_of(plan, doubts);
        store.save_plan(plan)?;
        history.save(store, self.shard)?;
        Ok(ranking)
    }
}
