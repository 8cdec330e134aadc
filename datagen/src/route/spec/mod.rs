//! The tables of `problem.toml` that the judge passes over: constraints, generators and samples.

mod constraints;
pub mod corners;
pub mod recipe;

use std::collections::BTreeMap;

use anyhow::Result;
pub use constraints::{Constraints, Direction, Range};
use recipe::Recipe;
use route_judge::{Problem, ProblemFile};
use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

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

#[derive(Deserialize)]
struct Tables {
    seed: u64,
    constraints: Spanned<constraints::Table>,
    subtask: Vec<SubtaskTable>,
    generators: Spanned<BTreeMap<String, Spanned<Recipe>>>,
    #[serde(default)]
    samples: BTreeMap<String, Spanned<SampleTable>>,
}

#[derive(Deserialize)]
struct SubtaskTable {
    constraints: Option<Spanned<constraints::Table>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SampleTable {
    input: Option<String>,
    like_point: Option<usize>,
}

impl Spec {
    /// `None` for a problem that has no recipes for our own generators, and so is not route.
    pub fn if_route(problem: &Problem) -> Result<Option<Self>> {
        #[derive(Deserialize)]
        struct Ways {
            generators: Option<IgnoredAny>,
            inputs: Option<Spanned<IgnoredAny>>,
        }
        let Ways { generators, inputs } = problem.file().deserialize()?;
        if let Some(inputs) = inputs.filter(|_| generators.is_some()) {
            let cause = message!(
                "give [generators] or [inputs], not both",
                "[generators] 和 [inputs] 只能用一个"
            );
            return Err(problem.file().fault(inputs.span(), &cause));
        }
        generators.map(|_| Self::of(problem)).transpose()
    }

    pub fn of(problem: &Problem) -> Result<Self> {
        let file = problem.file();
        let tables: Tables = file.deserialize()?;
        let global = Constraints::global(tables.constraints.get_ref())
            .map_err(|cause| file.error(tables.constraints.span(), &cause))?;

        let mut subtasks = Vec::new();
        let mut by_point = BTreeMap::new();
        for (subtask, table) in problem.subtasks().iter().zip(&tables.subtask) {
            let narrowed = |outer: Constraints| match &table.constraints {
                None => Ok(outer),
                Some(own) => outer.narrowed(own.get_ref()).map_err(|cause| {
                    file.error(own.span(), &format!("subtask {}: {cause}", subtask.name()))
                }),
            };
            // A point in several subtasks must suit them all.
            for &id in subtask.points() {
                by_point.insert(id, narrowed(by_point.get(&id).copied().unwrap_or(global))?);
            }
            subtasks.push((subtask.name().to_owned(), narrowed(global)?));
        }

        let recipes = numbered(file, tables.generators.get_ref())?;
        if let Some((id, extra)) = recipes.iter().find(|(id, _)| !by_point.contains_key(id)) {
            return Err(file.error(extra.span(), &format!("point {id} is in no subtask")));
        }
        let points = by_point.into_iter().map(|(id, constraints)| {
            let missing =
                || file.error(tables.generators.span(), &format!("point {id} has no generator"));
            let line = recipes.get(&id).ok_or_else(missing)?;
            let recipe = *line.get_ref();
            let checked = recipe.check(constraints.direction).and(recipe.name.check(&constraints));
            checked.map_err(|cause| file.error(line.span(), &format!("point {id}: {cause}")))?;
            Ok(Point { constraints, recipe })
        });
        let points: Vec<Point> = points.collect::<Result<_>>()?;

        let samples = numbered(file, &tables.samples)?.into_iter().map(|(id, table)| {
            let sample = sample(table.get_ref(), &points, &global);
            Ok((
                id,
                sample
                    .map_err(|cause| file.error(table.span(), &format!("sample {id}: {cause}")))?,
            ))
        });
        let samples = samples.collect::<Result<_>>()?;
        Ok(Self {
            name: problem.name().to_owned(),
            seed: tables.seed,
            global,
            subtasks,
            points,
            samples,
        })
    }
}

fn numbered<'a, T>(
    file: &ProblemFile,
    table: &'a BTreeMap<String, Spanned<T>>,
) -> Result<BTreeMap<u32, &'a Spanned<T>>> {
    let entries = table.iter().map(|(key, value)| match key.parse::<u32>() {
        Ok(number @ 1..) if number.to_string() == *key => Ok((number, value)),
        _ => Err(file.error(value.span(), &format!("the key {key:?} should be a number from 1"))),
    });
    entries.collect()
}

fn sample(table: &SampleTable, points: &[Point], global: &Constraints) -> Result<Sample, String> {
    match (&table.input, table.like_point) {
        (Some(input), None) => {
            crate::route::validate::validate(input.as_bytes(), global)
                .map_err(|fault| format!("its input, {fault}"))?;
            Ok(Sample::Given(input.clone()))
        }
        (None, Some(id)) => {
            let point = id.checked_sub(1).and_then(|index| points.get(index));
            point.map(|point| Sample::Like(*point)).ok_or_else(|| format!("there is no point {id}"))
        }
        _ => Err("give either `input` or `like_point`".to_owned()),
    }
}
