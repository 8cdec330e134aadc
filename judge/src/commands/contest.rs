//! `judge contest`: from a folder of contestants to a ranking.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::choices::{DataChoice, Shared};
use crate::console::{Finish, Jobs, print, show, tell};
use crate::contest::heading::Heading;
use crate::contest::participants::References;
use crate::contest::plan::Plan;
use crate::contest::ranking::Ranking;
use crate::contest::roster::{self, ColumnChoice, Roster};
use crate::contest::run::ContestRun;
use crate::contest::setup::Setup;
use crate::contest::shard::Shard;
use crate::contest::store::Store;
use crate::discover::class::ContestantId;
use crate::discover::{Entrants, class};
use crate::explain::ExplainOptions;
use crate::judging::{JudgeOptions, RunOptions};
use crate::message::{Lang, Message};
use crate::report::notices::{tell_assumptions, tell_doubts};
use crate::report::{failures, file_list, preview, publish};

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
    /// With --dry-run, list what each file was taken for, and why
    #[arg(long, requires = "dry_run")]
    list_files: bool,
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
    #[command(flatten)]
    data: DataChoice,
    /// Give 0 for a name in the wrong letter case or a source out of its folder, as the real contest does
    #[arg(long)]
    strict_names: bool,
    /// Leave the tests' inputs and answers out of the page and all other results, with whatever may quote them
    #[arg(long)]
    hide_data: bool,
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
    /// Finds the tasks and the sources, makes a plan of what to judge, and then judges or only shows it.
    pub fn execute(self, shared: &Shared) -> Result<Finish> {
        let class = class::list(&self.folder)?;
        let list = self.data.tasks(shared, Entrants::Class(&class), self.options.limits())?;
        let setup = Setup {
            class: &class,
            given: shared.problem.iter().map(PathBuf::as_path).chain(self.data.place()).collect(),
            out: self.out.as_deref(),
            roster: self.roster.as_deref(),
            options: &self.options,
            run_options: RunOptions {
                measures_slow_runs: false,
                skips_lost: self.skip_lost,
                forgives_case: !self.strict_names,
                notes_source_rules: self.strict_names,
            },
        };
        let run = setup.prepare(list)?;
        let roster = self.roster(&run).inspect_err(|_| {
            tell_assumptions(&run.notices);
            tell_doubts(&run.notices);
        })?;
        let mut plan = run.plan(&roster, &self.references, self.shard)?;
        self.heading.apply_to(&mut plan)?;
        tell_assumptions(plan.notices.as_deref().unwrap_or_default());
        match &self.out {
            Some(out) if !self.dry_run => self.judge(&run, plan, out, shared.lang),
            _ => self.preview(&run, &plan, shared.lang.unwrap_or_default()),
        }
    }

    fn roster(&self, run: &ContestRun) -> Result<Roster> {
        preview::ensure_somebody(run, &self.folder)?;
        let entered: Vec<&ContestantId> = run.entries.contestants.keys().collect();
        match &self.roster {
            Some(path) => roster::read(path, &entered, &self.columns),
            None => Ok(Roster::default()),
        }
    }

    /// Judges the plan and publishes the ranking. If the machine failed on any entry, the rest are still
    /// ranked, and the command then ends with an error.
    fn judge(
        &self,
        run: &ContestRun,
        mut plan: Plan,
        out: &Path,
        lang: Option<Lang>,
    ) -> Result<Finish> {
        for obstacle in preview::obstacles(&plan) {
            tell(&message!("warning: {obstacle}", "注意：{obstacle}"));
        }
        // The doubts come again at the end. A person who is watching should not have to wait for them.
        if std::io::stderr().is_terminal() {
            tell_doubts(&run.notices);
        }
        let store = Store { folder: out.to_owned(), hides_data: self.hide_data };
        self.jobs.run(|| run.judge_plan(&mut plan, &store))?;
        if self.explain.explain {
            self.jobs.run(|| run.explain_plan(&mut plan, &store, self.explain.explain_seconds))?;
        }

        let mut faults = preview::broken_tasks(&plan);
        let ranking = Ranking::merge(&[(&store, plan)])?;
        publish(&ranking, out, lang)?;
        tell_doubts(ranking.notices());
        faults.extend(failures(&ranking));
        let others = if ranking.contestants.iter().any(|contestant| contestant.rank.is_some()) {
            message!("the others are ranked; ", "其余选手已排名；")
        } else {
            Message::default()
        };
        require!(
            faults.is_empty(),
            "{}\n{others}fix this and run the same command again",
            "{}\n{others}请处理后重新运行同一条命令",
            Message::lines(&faults)
        );
        Ok(Finish::clean_if(ranking.left_out.is_empty()))
    }

    fn preview(&self, run: &ContestRun, plan: &Plan, lang: Lang) -> Result<Finish> {
        show(&preview::describe(plan))?;
        if self.list_files {
            print(&file_list::every_file(&run.roles, lang))?;
        } else {
            show(&file_list::summary(&run.roles))?;
        }
        show(&message!("nobody was judged", "尚未评测任何选手"))?;
        tell_doubts(plan.notices.as_deref().unwrap_or_default());
        let obstacles = preview::obstacles(plan);
        ensure!(obstacles.is_empty(), Message::lines(&obstacles));
        Ok(Finish::clean_if(plan.left_out.is_empty()))
    }
}
