//! One trial of a stress test: make an input, validate it, get its answer from the trusted program, and
//! judge the submission on it.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use route_judge::message::Message;
use route_judge::toolkit::{Failure, Generator, Solution, Validator};
use route_judge::{Judge, Verdict};

use super::schedule::calls;
use super::text::{self, Text};
use crate::hack::{Counterexample, Target};
use crate::plan::{Call, Line};

const GENERATOR_SECONDS: u64 = 10;
/// A brute force may take this many times the limit.
const TIME_LIMIT_FACTOR: u64 = 3;

#[derive(Clone, Hash)]
pub struct Input {
    /// Empty until the generator has run.
    pub text: Vec<u8>,
    /// The generator's seed and sizes. `None` for an input that the user gave, or that was edited.
    pub call: Option<Call>,
}

impl From<Vec<u8>> for Input {
    fn from(text: Vec<u8>) -> Self {
        Self { text, call: None }
    }
}

impl From<Call> for Input {
    fn from(call: Call) -> Self {
        Self { text: Vec::new(), call: Some(call) }
    }
}

/// A generator with its command line.
pub struct StressGenerator<'a> {
    generator: Generator<'a>,
    pub line: Line,
}

impl<'a> StressGenerator<'a> {
    pub fn build(judge: &'a Judge, line: Line) -> Result<Self> {
        Ok(Self { generator: Generator::build(judge, &line.path, GENERATOR_SECONDS)?, line })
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

    /// Whether a few runs with different seeds make different inputs.
    fn varies(&self, line: &Line) -> Result<bool> {
        const TRIES: u32 = 4;
        let sizes: Vec<i64> = line.sizes().iter().map(|size| size.at(0.5)).collect();
        let mut inputs = HashSet::new();
        for seed in 1..=TRIES {
            let call = Call { seed: seed * 7919, sizes: sizes.clone() };
            let Ok(input) = self.generator.make(&line.arguments(&call), call.clock())? else {
                return Ok(false);
            };
            inputs.insert(input);
            if inputs.len() > 1 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The programs of a stress test.
pub struct Stress<'a> {
    pub program: Solution<'a>,
    pub trusted: Solution<'a>,
    pub generator: Option<StressGenerator<'a>>,
    pub validator: Option<Validator<'a>>,
    pub jobs: usize,
    pub record: Mutex<Record>,
}

/// What has been tried.
#[derive(Default)]
pub struct Record {
    /// The hashes of the inputs that the submission passed.
    pub passed: HashSet<u64>,
    /// How many times the generator repeated one of those inputs.
    pub repeats: usize,
    pub largest: usize,
    /// The calls on whose inputs the trusted program ran out of time.
    pub too_large: Vec<Call>,
    /// Whether the submission has failed in some way other than a timeout.
    has_found: bool,
}

impl Stress<'_> {
    pub fn generated(&self, seed: u64) -> impl Iterator<Item = Input> {
        self.generator
            .iter()
            .flat_map(move |generator| calls(generator.line.sizes(), seed))
            .map(Input::from)
    }

    pub fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether the trusted program has already timed out on a call whose sizes are all no larger.
    fn is_too_large(&self, call: &Call) -> bool {
        if call.sizes.is_empty() {
            return false;
        }
        self.record().too_large.iter().any(|slow| {
            slow.sizes.iter().zip(&call.sizes).all(|(slow_size, size)| slow_size <= size)
        })
    }

    /// The outer error is a fault of the machine. The inner error is the fault of a helper: the generator,
    /// the validator or the trusted program.
    fn trial(
        &self,
        mut input: Input,
        best: Option<&Input>,
    ) -> Result<Result<Option<Counterexample<Self>>, Message>> {
        if input.text.is_empty()
            && let Some(StressGenerator { generator, line }) = &self.generator
            && let Some(call) = &input.call
        {
            if self.is_too_large(call) {
                return Ok(Ok(None));
            }
            input.text = match generator.make(&line.arguments(call), call.clock())? {
                Ok(text) => text,
                Err(how) => {
                    let line = line.shown(call);
                    return Ok(Err(message!(
                        "the generator `{line}` failed: {how}",
                        "生成器 `{line}` 出错：{how}"
                    )));
                }
            };
        }
        // The size of a generated input is known only now.
        if input.call.is_some()
            && let Some(best) = best
            && (Self::size(&input), input.text.len()) >= (Self::size(best), best.text.len())
        {
            return Ok(Ok(None));
        }
        let fingerprint = hash(&input.text);
        if self.record().passed.contains(&fingerprint) {
            self.record().repeats += 1;
            return Ok(Ok(None));
        }
        if let Some(validator) = &self.validator
            && let Some(said) = objection(validator, &mut input.text)?
        {
            let (name, input) = (validator.name(), self.described(&input));
            return Ok(Err(message!(
                "the validator {name} says: {said}\n{input}",
                "输入校验程序 {name} 判定输入不合法：{said}\n{input}"
            )));
        }
        let answer = match self.trusted.answer(&input.text, TIME_LIMIT_FACTOR)? {
            Ok(answer) => answer.text,
            Err(failure) => return Ok(self.without_an_answer(&input, &failure).map(|()| None)),
        };
        let failure = self.program.failure(&input.text, &answer)?;
        let mut record = self.record();
        match &failure {
            Some(failure) => record.has_found |= failure.verdict != Verdict::TLE,
            None => _ = record.passed.insert(fingerprint),
        }
        record.largest = record.largest.max(Self::size(&input));
        Ok(Ok(failure.map(|failure| Counterexample { input, answer, failure })))
    }

    /// The trusted program failed. If it only timed out, and has answered other inputs, it is just a slow
    /// brute force, and inputs of this size are skipped from now on. Anything else is an error.
    fn without_an_answer(
        &self,
        input: &Input,
        Failure { verdict, detail, .. }: &Failure,
    ) -> Result<(), Message> {
        let mut record = self.record();
        if *verdict == Verdict::TLE
            && !record.passed.is_empty()
            && let Some(call) = &input.call
        {
            record.too_large.push(call.clone());
            return Ok(());
        }
        let (name, input) = (self.trusted.name(), self.described(input));
        fail!(
            "{name}, which gives the answers, fails itself: {verdict}, {detail}\n{input}",
            "用来生成答案的 {name} 自己出错了：{verdict}，{detail}\n{input}"
        )
    }

    fn described(&self, input: &Input) -> Message {
        let text = text::abridged(&input.text);
        match self.command(input) {
            Some(line) => {
                message!("on this input, from `{line}`:\n{text}", "输入由 `{line}` 生成：\n{text}")
            }
            None => message!("on this input:\n{text}", "输入是：\n{text}"),
        }
    }

    /// The generator's line that made an input.
    pub fn command(&self, input: &Input) -> Option<String> {
        Some(self.generator.as_ref()?.line.shown(input.call.as_ref()?))
    }
}

impl Target for Stress<'_> {
    type Input = Input;

    fn size(input: &Input) -> usize {
        text::size(&input.text)
    }

    fn jobs(&self) -> usize {
        self.jobs
    }

    /// A helper's failure ends the search, unless there is a counterexample to show already.
    fn try_input(
        &self,
        input: Input,
        best: Option<&Input>,
    ) -> Result<Option<Counterexample<Self>>> {
        match self.trial(input, best)? {
            Err(_) if best.is_some() || self.record().has_found => Ok(None),
            outcome => Ok(outcome?),
        }
    }
}

/// Generators often leave a space at the end of a line, which a strict validator rejects. So a rejected
/// input has its whitespace tidied, and is validated once more.
fn objection(validator: &Validator<'_>, text: &mut Vec<u8>) -> Result<Option<Message>> {
    let Some(objection) = validator.objection(text, None)? else { return Ok(None) };
    match Text::parse(text).map(|words| words.bytes()) {
        Some(tidy) if tidy != *text => {
            *text = tidy;
            validator.objection(text, None)
        }
        _ => Ok(Some(objection)),
    }
}

pub fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
