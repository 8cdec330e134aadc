//! `judge contest`: from a folder of contestants to a ranking.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::choices::{DataChoice, Shared};
use super::terminal::Terminal;
use crate::console::{Finish, Jobs, language, print, show, tell};
use crate::contest::correcting::{self, Corrected};
use crate::contest::options::ContestOptions;
use crate::contest::plan::Plan;
use crate::contest::ranking::Ranking;
use crate::contest::run::ContestRun;
use crate::contest::store::Store;
use crate::discover::class::remark::Remark;
use crate::discover::{Entrants, Request, class};
use crate::message::{Lang, Message};
use crate::notice::Subject;
use crate::problem::ContestFile;
use crate::report::notices::{tell_assumptions, tell_doubts};
use crate::report::{changes, failures, file_list, identical_sources, preview, publish, words};
use crate::text::printable;

const EXAMPLES: &str = "\
Layouts, in any wrappers or groups: NAME/route/route.cpp, NAME/route.cpp; for one task, NAME.cpp

Examples:
  judge contest exam                        (a folder with a contest.toml)
  judge contest exam --corrections later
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
    /// A folder with a contest.toml; or the folder of contestants, or a zip of it
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Judge the later versions in this folder, and show them beside the exam's scores
    #[arg(long, value_name = "DIR", conflicts_with = "shard")]
    corrections: Option<PathBuf>,
    /// Say what was understood and what is wrong, and judge nobody
    #[arg(long)]
    dry_run: bool,
    /// With --dry-run, list what each file was taken for, and why
    #[arg(long, requires = "dry_run")]
    list_files: bool,
    #[command(flatten)]
    data: DataChoice,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    options: ContestOptions,
}

impl Contest {
    /// Finds the tasks and the sources, makes a plan of what to judge, and then judges or only shows it.
    pub fn execute(self, shared: &Shared) -> Result<Finish> {
        let (mut folder, mut problems) = (self.folder.clone(), shared.problem.clone());
        if let Some(contest) = ContestFile::at(&self.folder)? {
            folder = contest.existing_sources()?;
            require!(
                problems.is_empty(),
                "{} has a contest.toml, which lists the tasks; leave out --problem",
                "{} 中的 contest.toml 已经列出了题目，请去掉 --problem",
                self.folder.display()
            );
            problems.push(self.folder.clone());
        }
        let class = class::list(&folder)?;
        let (data, limits) = (self.data.place(), self.options.judge.limits());
        let request =
            Request { problems: &problems, data, entrants: Entrants::Class(&class), limits };
        let list = request.find_tasks()?;
        let options = self.options.or_keys_of(list.contest.as_ref())?;
        let store = if self.dry_run { None } else { Some(store_of(&options)?) };

        let corrections = self.corrections.as_deref().map(class::list).transpose()?;
        let given = problems.iter().map(PathBuf::as_path).chain(data).collect();
        let run = options.prepare(corrections.as_ref().unwrap_or(&class), list, given)?;
        let lang = shared.lang;
        if let Some(folder) = &self.corrections {
            preview::ensure_somebody(&run, folder)?;
            return match &store {
                Some(store) => self.correct(&run, store, lang),
                None => self.preview(&run, &correcting::plan(&run)?),
            };
        }
        let plan = plan_of(&run, &options, &folder)?;
        tell_assumptions(plan.notices.as_deref().unwrap_or_default());
        match &store {
            Some(store) => self.judge(&options, &run, plan, store, lang),
            None => self.preview(&run, &plan),
        }
    }

    /// Judges the plan and publishes the ranking. If the machine failed on any entry, the rest are still
    /// ranked, and the command then ends with an error.
    fn judge(
        &self,
        options: &ContestOptions,
        run: &ContestRun,
        plan: Plan,
        store: &Store,
        lang: Option<Lang>,
    ) -> Result<Finish> {
        for obstacle in preview::obstacles(&plan) {
            tell(&message!("warning: {obstacle}", "注意：{obstacle}"));
        }
        // The doubts come again at the end. A person who is watching should not have to wait for them.
        if std::io::stderr().is_terminal() {
            tell_doubts(&run.notices);
        }
        let mut faults = preview::broken_tasks(&plan);
        let ranking = self.jobs.run(|| options.judge(run, plan, store, &Terminal::default()))?;
        publish(&ranking, &store.folder, lang)?;
        for note in changes(&ranking).iter().chain(&identical_sources(&ranking)?) {
            tell(note);
        }
        tell_doubts(ranking.notices());
        faults.extend(failures(&ranking));
        ensure_no_faults(&faults, &ranking)?;
        Ok(Finish::clean_if(ranking.left_out.is_empty()))
    }

    fn correct(&self, run: &ContestRun, store: &Store, lang: Option<Lang>) -> Result<Finish> {
        let Corrected { exam, corrections, strangers } =
            self.jobs.run(|| correcting::judge(run, store, &Terminal::default()))?;
        publish(&exam, &store.folder, lang)?;
        for contestant in &corrections.contestants {
            for entry in
                contestant.entries.iter().filter(|entry| entry.remarks != [Remark::NoSourceFile])
            {
                let (id, task, score) = (&contestant.contestant_id, &entry.task.name, entry.score);
                let result =
                    message!("{id} corrected {task}: {score}", "{id} 订正 {task}：{score} 分");
                tell(&Message::clauses([result, words::entry_note(entry)]).map(printable));
            }
        }
        // Few pupils correct every task, so a task without sources is no reason for a doubt.
        let mut notices = run.notices.clone();
        notices.retain(|notice| notice.subject != Subject::NoSources);
        tell_doubts(&notices);
        if !strangers.is_empty() {
            tell(&message!(
                "warning: these corrections do not count, as the exam has no one contestant of that name: {}",
                "注意：考试中找不到唯一对应的选手，以下订正没有计入：{}",
                Message::list(&strangers, 20)
            ));
        }
        ensure_no_faults(&failures(&corrections), &exam)?;
        Ok(Finish::clean_if(strangers.is_empty()))
    }

    fn preview(&self, run: &ContestRun, plan: &Plan) -> Result<Finish> {
        show(&preview::describe(plan))?;
        if self.list_files {
            print(&file_list::every_file(&run.roles, language()))?;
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

fn store_of(options: &ContestOptions) -> Result<Store> {
    let folder = options.out.clone().context(message!(
        "--out <DIR> is required, unless the folder has a contest.toml",
        "缺少参数 --out <DIR>；只有含 contest.toml 的文件夹可以省略它"
    ))?;
    Ok(Store { folder, hides_data: options.hide_data })
}

/// If there can be no plan, the notices often say why.
fn plan_of(run: &ContestRun, options: &ContestOptions, class: &Path) -> Result<Plan> {
    preview::ensure_somebody(run, class).and_then(|()| options.plan(run)).inspect_err(|_| {
        tell_assumptions(&run.notices);
        tell_doubts(&run.notices);
    })
}

fn ensure_no_faults(faults: &[Message], ranking: &Ranking) -> Result<()> {
    let others = if ranking.contestants.iter().any(|contestant| contestant.rank.is_some()) {
        message!("the others are ranked; ", "其余选手已排名；")
    } else {
        Message::default()
    };
    require!(
        faults.is_empty(),
        "{}\n{others}fix this and run the same command again",
        "{}\n{others}请处理后重新运行同一条命令",
        Message::lines(faults)
    );
    Ok(())
}
