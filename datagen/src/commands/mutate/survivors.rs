//! Searching for inputs that expose the mutants which the data misses, and telling the setter how to
//! add those inputs.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use route_judge::console::{Finish, progress, show, tell, worded};
use route_judge::input_format::InputFormat;
use route_judge::message::{Message, counted};
use route_judge::toolkit::{OpenTask, Solution, Validator};
use route_judge::write_whole;
use sha2::{Digest, Sha256};

use super::Mutate;
use crate::commands::hack::parse_format;
use crate::commands::shown;
use crate::hack::{Search, Target};
use crate::plan::{Line, Plan};
use crate::stress::{Inputs, Stress, StressGenerator};

/// A mutant that passes every point.
pub struct Survivor<'a> {
    /// The file, the line and the changed code.
    pub place: String,
    pub program: Solution<'a>,
}

/// An input that the data lacks, and the places of the survivors that it exposes.
struct Gap {
    input: Vec<u8>,
    places: Vec<String>,
}

pub struct Exposer<'a> {
    mutate: &'a Mutate,
    task: &'a OpenTask,
    generator: Option<Line>,
    format: Option<InputFormat>,
    gaps: Vec<Gap>,
    unexposed: Vec<String>,
}

/// Many real checkers say `FAIL` on an output that they cannot parse. The setter should know that, but the
/// other mutants are still worth trying.
pub fn warn_that_the_checker_failed(error: &anyhow::Error, place: &str) {
    let cause = Message::of(error);
    tell(&message!(
        "warning: {place}\n  {cause}\n  a contestant with this mistake would not be judged",
        "注意：{place}\n  {cause}\n  犯这个错误的选手将无法评测"
    ));
}

impl<'a> Exposer<'a> {
    pub fn new(mutate: &'a Mutate, task: &'a OpenTask) -> Result<Self> {
        let typed = mutate.format.as_deref().map(parse_format).transpose().context("--format")?;
        let generator = match task.problem() {
            Some(problem) if typed.is_none() => Plan::of(problem)?.stress,
            _ => None,
        };
        // An illegal input would expose a mutant that is right.
        if let Some(format) = &typed {
            for (id, input) in (1..).zip(task.point_inputs()?) {
                if let Some(objection) = format.objection(input) {
                    fail!(
                        "--format does not fit point {id}, {objection}",
                        "--format 与测试点 {id} 不符，{objection}"
                    );
                }
            }
        }
        let format = typed.or_else(|| task.input_format(None).cloned());
        Ok(Self { mutate, task, generator, format, gaps: Vec::new(), unexposed: Vec::new() })
    }

    fn can_search(&self) -> bool {
        self.generator.is_some() || self.format.is_some()
    }

    pub fn try_survivors(
        &mut self,
        original: Solution<'a>,
        survivors: Vec<Survivor<'a>>,
    ) -> Result<()> {
        if !self.can_search() {
            self.unexposed.extend(survivors.into_iter().map(|survivor| survivor.place));
            return Ok(());
        }
        let judge = self.task.judge();
        let mut inputs = match &self.generator {
            Some(line) => {
                Some(Inputs::Generator(Box::new(StressGenerator::build(judge, line.clone())?)))
            }
            None => self.format.clone().map(Inputs::Format),
        };
        let (mut trusted, mut validator) = (original, Validator::program_of_task(judge)?);
        let bar = progress(worded(&message!("searching", "正在对拍")), survivors.len());
        for Survivor { place, program } in survivors {
            let (format, jobs) = (self.format.clone(), self.mutate.jobs.count()?);
            let record = Default::default();
            let stress = Stress { program, trusted, inputs, format, validator, jobs, record };
            match self.exposing_input(&stress) {
                Ok(Some(input)) => self.add_gap(input, place),
                Ok(None) => self.unexposed.push(place),
                Err(error) => {
                    let Some(input) = stress.record().breaks_the_checker.take() else {
                        return Err(error);
                    };
                    // The survivor does not pass this input, so the data should have it.
                    bar.suspend(|| warn_that_the_checker_failed(&error, &place));
                    self.add_gap(input, place);
                }
            }
            // The helpers serve the next survivor too.
            Stress { trusted, inputs, validator, .. } = stress;
            bar.inc(1);
        }
        bar.finish_and_clear();
        Ok(())
    }

    fn exposing_input(&self, stress: &Stress<'_>) -> Result<Option<Vec<u8>>> {
        // One input often exposes several survivors, and the setter wants few new points.
        for gap in &self.gaps {
            if stress.try_input(gap.input.clone().into(), None)?.is_some() {
                return Ok(Some(gap.input.clone()));
            }
        }
        let budget = Duration::from_secs(self.mutate.seconds.into());
        let seed = self.mutate.seed.first().copied().unwrap_or(1);
        let generated = stress.generated(seed).take(self.mutate.inputs);
        let finding =
            Search::new(stress, budget, &|_| {}).run([].into_iter(), Vec::new(), generated)?;
        Ok(finding.map(|finding| finding.counterexample.input.text))
    }

    fn add_gap(&mut self, input: Vec<u8>, place: String) {
        match self.gaps.iter_mut().find(|gap| gap.input == input) {
            Some(gap) => gap.places.push(place),
            None => self.gaps.push(Gap { input, places: vec![place] }),
        }
    }

    /// Saves the inputs, and prints the survivors.
    pub fn finish(self) -> Result<Finish> {
        if !self.unexposed.is_empty() {
            show(&if self.can_search() {
                message!(
                    "\nno input was found that exposes these, so they may still be right:",
                    "\n以下变异体没有找到反例，可能仍然是正确的："
                )
            } else {
                message!("\nthese pass every point:", "\n以下变异体通过了所有测试点：")
            })?;
            for place in &self.unexposed {
                show(&format!("  {place}").into())?;
            }
            if !self.can_search() {
                tell(&message!(
                    "to learn which of them are wrong, describe the input with --format, or give the problem an `input_format` or a `stress`",
                    "想知道其中哪些确实是错的，请用 --format 描述输入，或为题目设置 `input_format` 或 `stress`"
                ));
            }
        }
        let validator = Validator::of_task(self.task.judge())?;
        for (id, gap) in (self.task.point_answers().len() + 1..).zip(&self.gaps) {
            show(&self.saved(gap, id, validator.as_ref())?)?;
        }
        if !self.gaps.is_empty() {
            let exposed: usize = self.gaps.iter().map(|gap| gap.places.len()).sum();
            show(&message!(
                "\nthe data misses {}; add the lines above to [inputs], and the new points to a subtask",
                "\n数据漏掉了 {} 个确实有错的变异体；请把上面各行加入 [inputs]，并把新测试点加入某个子任务",
                counted(exposed, "wrong mutant")
            ))?;
        }
        Ok(Finish::clean_if(self.gaps.is_empty()))
    }

    /// Saves a gap's input, and words it as point `id`.
    fn saved(&self, gap: &Gap, id: usize, validator: Option<&Validator<'_>>) -> Result<Message> {
        let problem_folder =
            self.task.problem().map_or(Path::new(""), |problem| problem.file().folder());
        let folder: PathBuf =
            self.mutate.out.clone().unwrap_or_else(|| problem_folder.join("hand"));
        // The name follows from the input, so an earlier input is never overwritten by another.
        let hash: String =
            Sha256::digest(&gap.input)[..4].iter().map(|byte| format!("{byte:02x}")).collect();
        let path = folder.join(format!("mutant-{hash}.in"));
        write_whole(&path, &gap.input)?;

        let mut lines = vec![Message::default()];
        for place in &gap.places {
            lines.push(message!("survivor: {place}", "漏掉的变异体：{place}"));
        }
        let subtasks = match validator {
            Some(validator) => validator.fitting_subtasks(&gap.input)?,
            None => Vec::new(),
        };
        let remark = match subtasks.as_slice() {
            [] => Message::default(),
            names => message!("    # fits subtasks {}", "    # 符合子任务 {}", names.join(", ")),
        };
        let name = match path.strip_prefix(problem_folder) {
            Ok(within) if self.mutate.out.is_none() => shown(within),
            _ => shown(&path.canonicalize()?),
        };
        let name = toml::Value::from(name);
        lines.push(message!("  {id} = {name}{remark}", "  {id} = {name}{remark}"));
        Ok(Message::lines(&lines))
    }
}
