//! Making every point and sample of route in memory. Each input is validated, and two different
//! algorithms must agree on its answer.

use std::collections::BTreeSet;

use anyhow::{Context, Result, anyhow, ensure};
use rayon::prelude::*;
use route_judge::console::progress;
use route_solver::{Instance, least_cost, reference_cost};

use crate::folder::{Files, TestId, files_of};
use crate::rng::Rng;
use crate::route::generators::generate;
use crate::route::spec::{Constraints, Point, Sample, Spec};
use crate::route::validate::validate;

/// Narrow constraints may allow fewer answers than there are points.
const TRIES_FOR_A_NEW_ANSWER: u32 = 20;

/// A valid input and its confirmed answer, as their files hold them.
pub struct TestCase {
    pub input: Vec<u8>,
    pub answer: Vec<u8>,
}

impl TestCase {
    fn confirm(input: String, constraints: &Constraints) -> Result<Self> {
        let instance = validate(input.as_bytes(), constraints)
            .map_err(|fault| anyhow!("it is invalid: {fault}"))?;
        let answer = confirmed_answer(&instance)?.context("it has no route")?;
        Ok(Self { input: input.into(), answer: format!("{answer}\n").into() })
    }

    fn generate(point: &Point, seed: u64, purpose: &str) -> Result<Self> {
        let instance = generate(point, &mut Rng::new(seed, purpose));
        Self::confirm(instance.to_string(), &point.constraints)
            .with_context(|| format!("cannot make {purpose}"))
    }
}

/// The answer on which both algorithms agree, or `None` if they agree that there is no route.
pub fn confirmed_answer(instance: &Instance) -> Result<Option<i64>> {
    let (fast, plain) = (least_cost(instance), reference_cost(instance));
    ensure!(fast == plain, "the solver says {fast:?} and the reference algorithm says {plain:?}");
    Ok(fast)
}

/// Makes the points. A point whose answer equals an earlier one's is made again, so that a program which
/// prints a constant passes at most one point.
pub fn points(points: &[Point], seed: u64) -> Result<Vec<TestCase>> {
    let bar = progress("generating", points.len());
    let make = |index: usize, attempt: u32| {
        TestCase::generate(&points[index], seed, &format!("point {}, try {attempt}", index + 1))
    };
    let first_tries = (0..points.len()).into_par_iter().with_max_len(1).map(|index| make(index, 1));
    let mut cases: Vec<TestCase> = first_tries.inspect(|_| bar.inc(1)).collect::<Result<_>>()?;
    let mut answers = BTreeSet::new();
    for (index, case) in cases.iter_mut().enumerate() {
        let mut attempt = 1;
        while !answers.insert(case.answer.clone()) && attempt < TRIES_FOR_A_NEW_ANSWER {
            attempt += 1;
            *case = make(index, attempt)?;
        }
    }
    Ok(cases)
}

pub fn files(spec: &Spec, seed: u64) -> Result<Files> {
    let samples = spec.samples.par_iter().map(|(id, sample)| {
        let case = match sample {
            Sample::Given(input) => TestCase::confirm(input.clone(), &spec.global)?,
            Sample::Like(point) => TestCase::generate(point, seed, &format!("sample {id}"))?,
        };
        Ok((TestId::Sample(*id), case))
    });
    let (samples, points) =
        rayon::join(|| samples.collect::<Result<Vec<_>>>(), || points(&spec.points, seed));
    let points = (1..).map(TestId::Point).zip(points?);
    let tests = points.chain(samples?).map(|(place, case)| (place, case.input, Some(case.answer)));
    Ok(files_of(&spec.name, tests))
}
