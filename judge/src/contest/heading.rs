//! The `--title` and `--order` options, which change only how a ranking is shown.

use anyhow::Result;

use super::plan::Plan;
use crate::message::Message;
use crate::text::printable;

#[derive(Clone, Default, clap::Args)]
pub struct Heading {
    /// The ranking's title
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The order of the tasks, such as sum,tree,game; any others follow
    #[arg(long, value_name = "TASKS", value_delimiter = ',')]
    order: Vec<String>,
}

impl Heading {
    pub fn has_title(&self) -> bool {
        self.title.is_some()
    }

    pub fn apply_to(&self, plan: &mut Plan) -> Result<()> {
        if let Some(title) = &self.title {
            plan.title = printable(title.trim());
        }
        let wanted = self
            .order
            .iter()
            .flat_map(|list| list.split(['，', '、']))
            .map(|name| name.trim().to_lowercase());
        let wanted: Vec<String> = wanted.collect();
        let known: Vec<&String> = plan
            .tasks
            .iter()
            .map(|task| &task.name)
            .chain(plan.left_out.iter().map(|task| &task.name))
            .collect();
        for name in &wanted {
            require!(
                known.iter().any(|task| task.to_lowercase() == *name),
                "--order: there is no task {name:?}, only {}",
                "--order：没有题目 {name:?}，只有 {}",
                Message::list(&known, 20)
            );
        }
        plan.tasks.sort_by_key(|task| {
            wanted.iter().position(|name| *name == task.name.to_lowercase()).unwrap_or(usize::MAX)
        });
        Ok(())
    }
}
