//! Route's part of `problem.toml`: the constraints, and each point's recipe.

mod constraints;
pub mod corners;
pub mod recipe;

use std::collections::BTreeMap;

use anyhow::Result;
pub use constraints::{Constraints, Direction, Range};
use recipe::Recipe;
use route_judge::toolkit::{InputLine, Key};
use route_judge::{Problem, ProblemFile};
use serde::de::DeserializeOwned;

pub struct Spec {
    pub name: String,
    pub seed: u64,
    pub global: Constraints,
    /// Each subtask's name and constraints.
    pub subtasks: Vec<(String, Constraints)>,
    /// Point 1 first.
    pub points: Vec<Point>,
    pub samples: BTreeMap<u32, Sample>,
}

#[derive(Clone, Copy)]
pub struct Point {
    pub constraints: Constraints,
    pub recipe: Recipe,
}

pub enum Sample {
    Given(String),
    Like(Point),
}

impl Spec {
    /// `None` for a problem that has no recipes for our own generators, and so is not route.
    pub fn if_route(problem: &Problem) -> Result<Option<Self>> {
        let keys = problem.description();
        match (&keys.generators, &keys.inputs) {
            (None, _) => Ok(None),
            (Some(_), None) => Self::of(problem).map(Some),
            (Some(_), Some(_)) => {
                let cause = message!(
                    "give [generators] or [inputs], not both",
                    "[generators] 和 [inputs] 只能用一个"
                );
                Err(problem.file().error_at(&Key::top("inputs"), &cause))
            }
        }
    }

    pub fn of(problem: &Problem) -> Result<Self> {
        let file = problem.file();
        let seed = required(file, "seed")?;
        let global = Constraints::global(&required(file, "constraints")?)
            .map_err(|cause| file.error_at(&Key::top("constraints"), &cause.into()))?;

        let mut subtasks = Vec::new();
        let mut by_point: BTreeMap<u32, Constraints> = BTreeMap::new();
        for (index, subtask) in problem.subtasks().iter().enumerate() {
            // A point in several subtasks must suit them all.
            for &id in subtask.points() {
                let so_far = by_point.get(&id).copied().unwrap_or(global);
                by_point.insert(id, narrowed(so_far, problem, index)?);
            }
            subtasks.push((subtask.name().to_owned(), narrowed(global, problem, index)?));
        }
        let points = points(file, by_point)?;

        let mut samples = BTreeMap::new();
        for (name, line) in &problem.description().samples {
            let key = Key::top("samples").field(name);
            let id = number(file, &key, name)?;
            let sample = sample(line, &points, &global)
                .map_err(|cause| file.error_at(&key, &format!("sample {id}: {cause}").into()))?;
            samples.insert(id, sample);
        }
        Ok(Self { name: problem.name().to_owned(), seed, global, subtasks, points, samples })
    }
}

fn required<T: DeserializeOwned>(file: &ProblemFile, name: &str) -> Result<T> {
    let key = Key::top(name);
    file.read_key(&key)?
        .ok_or_else(|| file.error_at(&key, &message!("missing field `{name}`", "缺少键 `{name}`")))
}

/// `outer`, within the constraints of the subtask at `index`.
fn narrowed(outer: Constraints, problem: &Problem, index: usize) -> Result<Constraints> {
    let key = Key::top("subtask").item(index).field("constraints");
    let Some(own) = problem.file().read_key(&key)? else { return Ok(outer) };
    let name = problem.subtasks()[index].name();
    outer
        .narrowed(&own)
        .map_err(|cause| problem.file().error_at(&key, &format!("subtask {name}: {cause}").into()))
}

/// Pairs each point's constraints with its recipe.
fn points(file: &ProblemFile, by_point: BTreeMap<u32, Constraints>) -> Result<Vec<Point>> {
    let table = Key::top("generators");
    let recipes: BTreeMap<String, Recipe> = required(file, "generators")?;
    for name in recipes.keys() {
        let key = table.field(name);
        let id = number(file, &key, name)?;
        if !by_point.contains_key(&id) {
            return Err(file.error_at(&key, &format!("point {id} is in no subtask").into()));
        }
    }
    let mut points = Vec::new();
    for (id, constraints) in by_point {
        let Some(&recipe) = recipes.get(&id.to_string()) else {
            return Err(file.error_at(&table, &format!("point {id} has no generator").into()));
        };
        if let Err(cause) = recipe.check(constraints.direction).and(recipe.name.check(&constraints))
        {
            return Err(file
                .error_at(&table.field(&id.to_string()), &format!("point {id}: {cause}").into()));
        }
        points.push(Point { constraints, recipe });
    }
    Ok(points)
}

fn number(file: &ProblemFile, key: &Key, name: &str) -> Result<u32> {
    match name.parse::<u32>() {
        Ok(number @ 1..) if number.to_string() == name => Ok(number),
        _ => Err(file.error_at(key, &format!("the key {name:?} should be a number from 1").into())),
    }
}

fn sample(line: &InputLine, points: &[Point], global: &Constraints) -> Result<Sample, String> {
    match line {
        InputLine::Text { input } => {
            crate::route::validate::validate(input.as_bytes(), global)
                .map_err(|fault| format!("its input, {fault}"))?;
            Ok(Sample::Given(input.clone()))
        }
        InputLine::LikePoint { like_point: id } => {
            let point = (*id as usize).checked_sub(1).and_then(|index| points.get(index));
            point.map(|point| Sample::Like(*point)).ok_or_else(|| format!("there is no point {id}"))
        }
        InputLine::Command(_) | InputLine::Words(_) => {
            Err("give either `input` or `like_point`".to_owned())
        }
    }
}
