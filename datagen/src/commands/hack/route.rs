//! `hack` for route, which needs no helpers.

use std::path::Path;

use anyhow::{Context, Result};
use route_judge::console::{Finish, tell};
use route_judge::message::{Message, counted};
use route_judge::read_file;
use route_judge::toolkit::{OpenTask, Solution};
use route_solver::{Bounds, Instance, Route, Train, best_route};

use super::session::Hack;
use crate::commands::{MAX_INPUT_MIB, shown};
use crate::hack::Counterexample;
use crate::route::dataset;
use crate::route::hack::{RouteTarget, candidates, traps};
use crate::route::spec::Spec;
use crate::route::validate::{check_legal, unreadable};
use crate::stress::abridged;

pub fn execute(hack: &Hack, task: &OpenTask, spec: &Spec) -> Result<Finish> {
    let program = Solution::build(task, &hack.submission)?.with_the_tasks_files();
    hack.ensure_out_is_no_program([])?;
    let target = RouteTarget::new(&program, spec.global, hack.jobs.count()?);
    let given = hack.from.as_deref().map(|path| read_input(path, spec)).transpose()?;
    let points = match given {
        Some(_) => Vec::new(),
        None => own_points(task, spec)?,
    };
    let finding = hack.search(&target, |search| match given {
        Some(input) => search.shrink_given(input),
        None => search.run(traps(spec), points, candidates(spec, hack.seed)),
    })?;
    let Some(finding) = finding else {
        let (tried, trains) = target.reach();
        let (tried, trains) = (counted(tried, "input"), counted(trains, "train"));
        return hack.found_nothing(&message!(
            "{tried} of up to {trains}",
            "{tried} 组数据，最多 {trains} 班列车"
        ));
    };
    let Counterexample { input, answer, failure } = &finding.counterexample;
    let route = best_route(input).context("a counterexample has a route")?;
    let route = Message { en: route.to_string(), zh: in_chinese(&route, input) }
        .map(|text| abridged(text.as_bytes()));
    let (n, m, text) = (input.stations, input.trains.len(), input.to_string());
    let [shown, answer] = [text.as_bytes(), answer].map(abridged);
    let (verdict, detail) = (failure.verdict, &failure.detail);

    let report = message!(
        "input (n = {n}, m = {m}):\n{shown}\n\nexpected: {answer}\nactual:   {verdict}, {detail}\n\noptimal route:\n{route}",
        "输入（n = {n}，m = {m}）：\n{shown}\n\n正确答案：{answer}\n实际结果：{verdict}，{detail}\n\n最优路线：\n{route}"
    );
    let size = message!("{}", "{} 班列车", counted(finding.size_at_first, "train"));
    hack.present(&finding, &size, text.as_bytes(), &report, true)
}

/// The same lines as the solver prints for a route, in Chinese.
fn in_chinese(route: &Route<'_>, input: &Instance) -> String {
    let (mut text, mut now) = (String::new(), 0);
    for &index in route.trains() {
        let Train { from, to, departs, arrives } = input.trains[index];
        let (number, wait) = (index + 1, departs - now);
        text += &format!(
            "第 {number} 班列车：{from} 号站（时刻 {departs}）-> {to} 号站（时刻 {arrives}），等待 {wait}，烦躁值 {}\n",
            input.wait.of(wait)
        );
        now = arrives;
    }
    text + &format!("在时刻 {now} 到家，烦躁值 {now}")
}

fn read_input(path: &Path, spec: &Spec) -> Result<Instance> {
    let instance = legal_instance(&read_file(path, MAX_INPUT_MIB)?, spec);
    Ok(instance.map_err(|cause| message!("{}, {cause}", "{} {cause}", shown(path)))?)
}

/// Accepts any whitespace, as the solver does, because people bring inputs from anywhere.
fn legal_instance(text: &[u8], spec: &Spec) -> Result<Instance, Message> {
    let instance =
        route_solver::read(text, Bounds::CAPACITY).map_err(|error| unreadable(&error))?;
    check_legal(&instance, &spec.global)?;
    Ok(instance)
}

/// The problem's points. The data folder may come from a secret seed, so it is preferred. If it
/// cannot be used, the points are generated from the problem's seed.
fn own_points(task: &OpenTask, spec: &Spec) -> Result<Vec<Instance>> {
    let stored = task
        .point_inputs()
        .and_then(|inputs| inputs.iter().map(|input| legal_instance(input, spec)).collect());
    let cause = match stored {
        Ok(points) => return Ok(points),
        Err(cause) => cause,
    };
    if task.problem().is_some_and(|problem| problem.data_folder().exists()) {
        let seed = spec.seed;
        tell(&message!(
            "trying the points of seed {seed}, because of the data: {cause}",
            "现有数据有问题，改用种子 {seed} 生成的测试点：{cause}"
        ));
    }
    let cases = dataset::points(&spec.points, spec.seed)?;
    cases.iter().map(|case| Ok(legal_instance(&case.input, spec)?)).collect()
}
