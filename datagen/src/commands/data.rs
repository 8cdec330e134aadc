//! Making a problem's data in memory, for `generate`, `check`, `init` and `new`.
//!
//! Route's data comes from our own generators (`route::dataset`). Any other problem's comes from
//! the setter's programs (`plan`). Both give a [`Data`], which is then written or compared.

use std::path::Path;

use anyhow::Result;
use route_judge::console::{Jobs, show, tell};
use route_judge::message::counted;
use route_judge::toolkit::OpenTask;
use route_judge::{JudgeOptions, Problem, printable};

use super::shown;
use crate::folder::{self, Files, KeptCopy};
use crate::plan::{self, GeneratedData, Plan};
use crate::route::dataset;
use crate::route::spec::Spec;

/// How the setter's programs are built and run.
#[derive(clap::Args, Default)]
pub struct DataOptions {
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    options: JudgeOptions,
}

pub struct Data {
    pub seed: u64,
    pub files: Files,
}

impl DataOptions {
    /// Makes every file of the data folder. Without a `seed`, the problem's own seed is used.
    pub fn data(&self, problem: &Problem, seed: Option<u64>) -> Result<Data> {
        if let Some(spec) = Spec::if_route(problem)? {
            let seed = seed.unwrap_or(spec.seed);
            return Ok(Data { seed, files: self.jobs.run(|| dataset::files(&spec, seed))? });
        }
        let plan = Plan::of(problem)?;
        require!(
            !plan.inputs.is_empty(),
            "{} has no [inputs] and no `input_format`, which say how its data is made; `datagen new DIR` writes an example",
            "{} 中没有说明如何生成数据的 [inputs] 或 `input_format`；`datagen new DIR` 可以生成一个示例",
            problem.file().folder().join("problem.toml").display()
        );
        let task = OpenTask::without_points(problem, &self.options)?;
        let seed = seed.unwrap_or(plan.seed);
        let GeneratedData { files, warnings } =
            self.jobs.run(|| plan::make(problem, &plan, &task, seed))?;
        for warning in warnings {
            tell(&message!("warning: {warning}", "注意：{warning}"));
        }
        Ok(Data { seed, files })
    }
}

impl Data {
    pub fn write(&self, out: &Path) -> Result<()> {
        let Self { seed, files } = self;
        for KeptCopy { name, copy } in folder::replace(out, files)? {
            let (name, copy) = (printable(&name), shown(&out.join(copy)));
            tell(&message!(
                "warning: {name} had been edited; your version is kept as {copy}",
                "注意：{name} 被修改过；修改后的版本已另存为 {copy}"
            ));
        }
        let megabytes = files.values().map(Vec::len).sum::<usize>() as f64 / 1e6;
        let inputs: Vec<&String> = files.keys().filter(|name| name.ends_with(".in")).collect();
        let samples = inputs.iter().filter(|name| name.starts_with("samples/")).count();
        let points = inputs.len() - samples;
        let (points, samples) = (counted(points, "point"), counted(samples, "sample"));
        show(&message!(
            "wrote {points} and {samples} from seed {seed} to {} ({megabytes:.1} MB)",
            "已用种子 {seed} 生成 {points} 个测试点和 {samples} 组样例，写入 {}（{megabytes:.1} MB）",
            shown(out)
        ))
    }
}
