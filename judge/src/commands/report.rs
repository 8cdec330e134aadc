//! `judge report`: stored results, merged into one ranking.

use std::path::PathBuf;

use anyhow::Result;

use super::choices::Shared;
use crate::console::{Finish, tell};
use crate::contest::heading::Heading;
use crate::contest::participants::References;
use crate::contest::ranking::Ranking;
use crate::contest::store::Store;
use crate::message::{Lang, Message, counted};
use crate::report::notices::{tell_assumptions, tell_doubts};
use crate::report::{failures, handouts, publish};

/// Merge the stored results of shards or rooms into one ranking
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  judge report shard-1 shard-2 shard-3 --out results\n  judge report results --handouts handouts"
)]
pub struct Report {
    /// Folders that `judge contest --out` wrote
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Where to write the ranking
    #[arg(long, value_name = "DIR", required_unless_present = "handouts")]
    out: Option<PathBuf>,
    /// Write a page for each contestant here, with only their own source, verdicts and explanations
    #[arg(long, value_name = "DIR")]
    handouts: Option<PathBuf>,
    /// Leave the tests' inputs and expected answers out of all that is written, with whatever may quote them
    #[arg(long)]
    hide_data: bool,
    #[command(flatten)]
    references: References,
    #[command(flatten)]
    heading: Heading,
    /// Rank those who are judged even if shards or results are missing, and exit 1
    #[arg(long)]
    partial: bool,
}

impl Report {
    pub fn execute(self, shared: &Shared) -> Result<Finish> {
        let stores: Vec<Store> = self
            .folders
            .into_iter()
            .map(|folder| Store { folder, hides_data: self.hide_data })
            .collect();
        let mut runs = Vec::new();
        for store in &stores {
            runs.extend(store.runs()?);
        }
        let entrants = runs.iter().flat_map(|(_, plan)| &plan.entrants);
        self.references.ensure_among(entrants.map(|entrant| &entrant.contestant_id))?;
        for (_, plan) in &mut runs {
            for entrant in &mut plan.entrants {
                entrant.is_reference |= self.references.include(&entrant.contestant_id);
            }
            self.heading.apply_to(plan)?;
        }
        let ranking = Ranking::merge(&runs)?;

        let mut gaps: Vec<Message> = ranking
            .missing_shards
            .iter()
            .map(|shard| message!("shard {shard} is missing", "缺少分片 {shard}"))
            .collect();
        if !gaps.is_empty()
            && runs.iter().any(|(_, plan)| plan.field_sha256 != runs[0].1.field_sha256)
        {
            gaps.push(message!(
                "these shards were not all given the same contestants and roster",
                "这些分片所用的选手和名单不完全相同"
            ));
        }
        gaps.extend(failures(&ranking));
        require!(
            gaps.is_empty() || self.partial,
            "{}\nrun `judge contest` for these, or pass --partial to rank the rest",
            "{}\n请对这些运行 `judge contest`，或加上 --partial 只对其余选手排名",
            Message::lines(&gaps)
        );
        tell_assumptions(ranking.notices());
        if let Some(folder) = &self.out {
            publish(&ranking, folder, shared.lang)?;
        }
        if let Some(folder) = &self.handouts {
            handouts::write(&ranking, folder, shared.lang.unwrap_or_else(Lang::of_locale))?;
            tell(&message!(
                "wrote {} in {}",
                "已写入 {} 份成绩单，在 {} 中",
                counted(ranking.contestants.len(), "handout"),
                folder.display()
            ));
            let mut entries = ranking.contestants.iter().flat_map(|row| &row.entries);
            if entries.any(|entry| entry.may_quote_tests) {
                tell(&message!(
                    "handouts show parts of the tests' inputs and expected answers; --hide-data leaves those out",
                    "成绩单会显示部分输入和正确输出；加上 --hide-data 可以隐去"
                ));
            }
        }
        for gap in &gaps {
            tell(gap);
        }
        tell_doubts(ranking.notices());
        Ok(Finish::clean_if(gaps.is_empty()))
    }
}
