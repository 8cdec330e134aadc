//! One trial of a stress test: make an input, validate it, get its answer from the trusted program, and
//! judge the submission on it.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use route_judge::Verdict;
use route_judge::input_format::InputFormat;
use route_judge::message::{Message, counted};
use route_judge::toolkit::{Failure, Solution, Validator, is_checker_failure};

use super::inputs::Inputs;
use super::text::{self, Text};
use crate::hack::{Counterexample, Target};
use crate::plan::Call;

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

/// The programs of a stress test.
pub struct Stress<'a> {
    pub program: Solution<'a>,
    pub trusted: Solution<'a>,
    pub inputs: Option<Inputs<'a>>,
    pub format: Option<InputFormat>,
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
    /// How many inputs from the format the validator has rejected, and its last reason.
    pub filtered: (usize, Message),
    /// The calls on whose inputs the trusted program ran out of time.
    pub too_large: Vec<Call>,
    /// An input on which the checker itself failed, when it was given the submission's output.
    pub breaks_the_checker: Option<Vec<u8>>,
    /// Whether the submission has failed in some way other than a timeout.
    has_found: bool,
}

impl Stress<'_> {
    pub fn generated(&self, seed: u64) -> impl Iterator<Item = Input> {
        self.inputs.iter().flat_map(move |inputs| inputs.calls(seed)).map(Input::from)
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
    /// the validator, the trusted program or the checker.
    fn trial(
        &self,
        mut input: Input,
        best: Option<&Input>,
    ) -> Result<Result<Option<Counterexample<Self>>, Message>> {
        if input.call.as_ref().is_some_and(|call| self.is_too_large(call)) {
            return Ok(Ok(None));
        }
        if let Err(failure) = self.fill(&mut input)? {
            // A dead end of the format's generator is no fault, while other seeds succeed.
            return Ok(if self.is_from_format(&input) { Ok(None) } else { Err(failure) });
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
        if let Some(objection) = self.objection(&mut input)? {
            if self.is_from_format(&input) {
                let mut record = self.record();
                record.filtered = (record.filtered.0 + 1, objection);
                return Ok(Ok(None));
            }
            let input = self.described(&input);
            return Ok(Err(message!("{objection}\n{input}", "{objection}\n{input}")));
        }
        let answer = match self.trusted.answer(&input.text, TIME_LIMIT_FACTOR)? {
            Ok(answer) => answer.text,
            Err(failure) => return Ok(self.without_an_answer(&input, &failure).map(|()| None)),
        };
        let failure = match self.program.failure(&input.text, &answer) {
            Err(error) if is_checker_failure(&error) => {
                let lines = [Message::of(&error), self.described(&input)];
                self.record().breaks_the_checker = Some(input.text);
                return Ok(Err(Message::lines(&lines)));
            }
            outcome => outcome?,
        };
        let mut record = self.record();
        match &failure {
            Some(failure) => record.has_found |= failure.verdict != Verdict::TLE,
            None => _ = record.passed.insert(fingerprint),
        }
        record.largest = record.largest.max(Self::size(&input));
        Ok(Ok(failure.map(|failure| Counterexample { input, answer, failure })))
    }

    /// Makes the text of a generated input.
    fn fill(&self, input: &mut Input) -> Result<Result<(), Message>> {
        match (&self.inputs, &input.call) {
            (Some(inputs), Some(call)) if input.text.is_empty() => {
                Ok(inputs.make(call)?.map(|text| input.text = text))
            }
            _ => Ok(Ok(())),
        }
    }

    fn is_from_format(&self, input: &Input) -> bool {
        input.call.is_some() && matches!(self.inputs, Some(Inputs::Format(_)))
    }

    fn objection(&self, input: &mut Input) -> Result<Option<Message>> {
        if !self.is_from_format(input)
            && let Some(objection) =
                self.format.as_ref().and_then(|format| format.objection(&input.text))
        {
            return Ok(Some(message!(
                "the input does not fit the format: {objection}",
                "输入不符合格式：{objection}"
            )));
        }
        let Some(validator) = &self.validator else { return Ok(None) };
        Ok(objection_once_tidied(validator, &mut input.text)?.map(|said| {
            let name = validator.name();
            message!(
                "the validator {name} says: {said}",
                "输入校验程序 {name} 判定输入不合法：{said}"
            )
        }))
    }

    /// Two programs that both print nothing always agree. So the trusted one must print something on one
    /// of these inputs. Its other failures are left to the search, which reports them with their input.
    pub fn ensure_an_answer(&self, inputs: impl Iterator<Item = Input>) -> Result<()> {
        let (mut blank_answers, mut last_failure) = (0, None);
        for mut input in inputs {
            if let Err(failure) = self.fill(&mut input)? {
                last_failure = Some(failure);
            } else if self.objection(&mut input)?.is_some() {
                last_failure = None;
            } else {
                match self.trusted.answer(&input.text, TIME_LIMIT_FACTOR)? {
                    Ok(answer) if answer.text.trim_ascii().is_empty() => blank_answers += 1,
                    Err(_) if blank_answers > 0 => break,
                    _ => return Ok(()),
                }
            }
        }
        require!(
            blank_answers == 0,
            "{}, which gives the answers, printed nothing on {}; nothing can be compared with it",
            "用来生成答案的 {} 在 {} 组输入上都没有任何输出，无法对拍",
            self.trusted.name(),
            counted(blank_answers, "input")
        );
        match (last_failure, &self.inputs) {
            (Some(failure), Some(Inputs::Format(_))) => Err(failure.into()),
            _ => Ok(()),
        }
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
        self.inputs.as_ref()?.command(input.call.as_ref()?)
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
fn objection_once_tidied(validator: &Validator<'_>, text: &mut Vec<u8>) -> Result<Option<Message>> {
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
