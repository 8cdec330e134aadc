//! Where a stress test's inputs come from: the user's generator, or the input format.

use std::collections::HashSet;

use anyhow::Result;
use route_judge::Judge;
use route_judge::input_format::InputFormat;
use route_judge::message::Message;
use route_judge::toolkit::Generator;

use super::schedule::{calls, calls_for_a_format};
use super::text;
use crate::format::{self, Aim};
use crate::plan::{Call, Line};
use crate::rng::Rng;

const GENERATOR_SECONDS: u64 = 10;
/// How many seeds are tried to learn how a generator behaves.
const PROBES: u32 = 4;

pub enum Inputs<'a> {
    Generator(Box<StressGenerator<'a>>),
    /// A call's only size is the bound on the counts.
    Format(InputFormat),
}

/// A generator with its command line.
pub struct StressGenerator<'a> {
    pub generator: Generator<'a>,
    pub line: Line,
}

impl Inputs<'_> {
    /// Endless.
    pub fn calls(&self, seed: u64) -> Box<dyn Iterator<Item = Call>> {
        match self {
            Self::Generator(generator) => Box::new(calls(generator.line.sizes(), seed)),
            Self::Format(format) => {
                Box::new(calls_for_a_format(format::largest_count(format) as i64, seed))
            }
        }
    }

    /// The outer error is a fault of the machine, and the inner one the generator's or the format's.
    pub fn make(&self, call: &Call) -> Result<Result<Vec<u8>, Message>> {
        match self {
            Self::Generator(generator) => generator.make(&generator.line, call),
            Self::Format(format) => Ok(format::make(
                format,
                Aim::Size(call.sizes[0].into()),
                &mut Rng::new(call.seed.into(), "format"),
            )),
        }
    }

    /// The command that makes a call's input, if the user could run it.
    pub fn command(&self, call: &Call) -> Option<String> {
        match self {
            Self::Generator(generator) => Some(generator.line.shown(call)),
            Self::Format(_) => None,
        }
    }
}

impl<'a> StressGenerator<'a> {
    pub fn build(judge: &'a Judge, line: Line) -> Result<Self> {
        Ok(Self {
            generator: Generator::for_stress_testing(judge, &line.path, GENERATOR_SECONDS)?,
            line,
        })
    }

    fn make(&self, line: &Line, call: &Call) -> Result<Result<Vec<u8>, Message>> {
        Ok(self.generator.make(&line.arguments(call), call.clock())?.map_err(|how| {
            let line = line.shown(call);
            message!("the generator `{line}` failed: {how}", "生成器 `{line}` 出错：{how}")
        }))
    }

    pub fn has_a_size(&self) -> bool {
        !self.line.sizes().is_empty()
    }

    /// Many generators read a seed from their arguments, and the user forgets to write `{seed}`. If the
    /// inputs vary only with a seed added, this adds one to the line, and returns true.
    pub fn offer_a_seed(&mut self) -> Result<bool> {
        if self.line.has_seed() || self.varies(&self.line)? {
            return Ok(false);
        }
        let seeded = self.line.clone().with_seed();
        if !self.varies(&seeded)? {
            return Ok(false);
        }
        self.line = seeded;
        Ok(true)
    }

    fn varies(&self, line: &Line) -> Result<bool> {
        Ok(HashSet::<Vec<u8>>::from_iter(self.probe(line, 0.5)?).len() > 1)
    }

    /// Whether the line has a size, and the inputs are as large at its least value as at its middle one.
    pub fn ignores_its_size(&self) -> Result<bool> {
        let [small, large] = [self.probe(&self.line, 0.0)?, self.probe(&self.line, 0.5)?];
        let sizes =
            |inputs: Vec<Vec<u8>>| inputs.iter().map(|input| text::size(input)).collect::<Vec<_>>();
        Ok(self.has_a_size() && !small.is_empty() && sizes(small) == sizes(large))
    }

    /// The inputs for a few seeds, with each size at `share` of its range. Failed runs are left out.
    fn probe(&self, line: &Line, share: f64) -> Result<Vec<Vec<u8>>> {
        let sizes: Vec<i64> = line.sizes().iter().map(|size| size.at(share)).collect();
        let mut inputs = Vec::new();
        for seed in 1..=PROBES {
            match self.make(line, &Call { seed: seed * 7919, sizes: sizes.clone() })? {
                Ok(input) => inputs.push(input),
                Err(_) => break,
            }
        }
        Ok(inputs)
    }
}
