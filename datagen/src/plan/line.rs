//! A generator's command line, such as `gen.py {seed} {1..1000}`.
//!
//! A [`Line`] is the parsed text, with placeholders for a seed and for each [`Size`]. A [`Call`] has the
//! values that one run puts in their place.

use std::path::{Path, PathBuf};

use route_judge::message::Message;
use route_judge::printable;
use route_judge::toolkit::shell_word;

use crate::rng::Rng;

const MAX_SIZE: i64 = 1_000_000_000_000_000_000;
/// People write these before a script, out of habit.
const INTERPRETERS: [&str; 6] = ["python", "python3", "pypy3", "java", "sh", "bash"];

#[derive(Clone)]
pub struct Line {
    pub path: PathBuf,
    /// The path, as it was written.
    pub name: String,
    /// Each argument is a row of parts, since a placeholder may stand inside a word: `--seed={seed}`.
    arguments: Vec<Vec<ArgumentPart>>,
}

#[derive(Clone, PartialEq)]
enum ArgumentPart {
    Text(String),
    Seed,
    Size(Size),
}

/// A placeholder such as `{1..1000}`. Both ends are included.
#[derive(Clone, Copy, PartialEq)]
pub struct Size {
    pub min: i64,
    pub max: i64,
}

/// The values of the placeholders in one run.
#[derive(Clone, Hash)]
pub struct Call {
    pub seed: u32,
    pub sizes: Vec<i64>,
}

impl Call {
    /// The seed is at most 2³¹ - 1, so that `atoi` can read it.
    pub fn new(sizes: Vec<i64>, rng: &mut Rng) -> Self {
        Self { seed: rng.between(1, i32::MAX.into()) as u32, sizes }
    }

    /// The time that the generator sees, which is some second from 2001 to 2033. It follows the seed, so
    /// that `srand(time(0))` gives a different input for each seed.
    pub fn clock(&self) -> u32 {
        1_000_000_000 + self.seed % 1_000_000_000
    }
}

impl Size {
    /// The size at `share` of the way from `min` to `max`, on a logarithmic scale: `{10..100000}` gives 10
    /// at 0, 1000 at 0.5, and 100000 at 1.
    pub fn at(self, share: f64) -> i64 {
        let shift = (1 - self.min).max(0);
        let [min, max] = [self.min, self.max].map(|end| (end + shift) as f64);
        let value = (min * (max / min).powf(share)).round() as i64 - shift;
        if share >= 1.0 { self.max } else { value.clamp(self.min, self.max) }
    }
}

impl Line {
    /// As typed after an option. A path may hold spaces, with or without quotes.
    pub fn typed(text: &str) -> Result<Self, Message> {
        let plain = || text.split_whitespace().map(str::to_owned).collect();
        let mut words: Vec<String> = shlex::split(text).unwrap_or_else(plain);
        let path = (2..=words.len()).rev().map(|count| (count, words[..count].join(" ")));
        if let Some((count, path)) = path.into_iter().find(|(_, path)| Path::new(path).is_file()) {
            words.splice(..count, [path]);
        }
        Self::of_words(&words, "".as_ref())
    }

    /// The first word is the program, relative to `folder`.
    pub fn of_words(words: &[String], folder: &Path) -> Result<Self, Message> {
        let path = |name: &str| folder.join(name.replace('\\', "/"));
        let words = match words {
            [first, rest @ ..] if !rest.is_empty() && INTERPRETERS.contains(&first.as_str()) => {
                rest
            }
            _ => words,
        };
        let Some((name, arguments)) = words.split_first() else {
            fail!("it names no file", "没有写文件名");
        };
        if let Some(sign) = arguments
            .iter()
            .find(|word| word.starts_with('>') || ["<", "|"].contains(&word.as_str()))
        {
            fail!(
                "no shell runs this line, so leave out {sign:?}: what the generator prints is the input",
                "这一行不经过 shell，请去掉 {sign:?}：生成器输出的内容就是输入"
            );
        }
        let arguments = arguments.iter().map(|word| parts(word)).collect::<Result<_, _>>()?;
        Ok(Self { path: path(name), name: name.clone(), arguments })
    }

    pub fn has_arguments(&self) -> bool {
        !self.arguments.is_empty()
    }

    pub fn has_seed(&self) -> bool {
        self.arguments.iter().flatten().any(|part| *part == ArgumentPart::Seed)
    }

    /// The same line, with the seed as one more argument.
    pub fn with_seed(mut self) -> Self {
        self.arguments.push(vec![ArgumentPart::Seed]);
        self
    }

    pub fn sizes(&self) -> Vec<Size> {
        let size = |part: &ArgumentPart| {
            if let ArgumentPart::Size(size) = part { Some(*size) } else { None }
        };
        self.arguments.iter().flatten().filter_map(size).collect()
    }

    pub fn arguments(&self, call: &Call) -> Vec<String> {
        let mut sizes = call.sizes.iter();
        let mut filled = |part: &ArgumentPart| match part {
            ArgumentPart::Text(text) => text.clone(),
            ArgumentPart::Seed => call.seed.to_string(),
            ArgumentPart::Size(Size { max, .. }) => sizes.next().unwrap_or(max).to_string(),
        };
        self.arguments.iter().map(|word| word.iter().map(&mut filled).collect()).collect()
    }

    /// As one would type it, and safe to print.
    pub fn shown(&self, call: &Call) -> String {
        let words = [self.name.clone()].into_iter().chain(self.arguments(call));
        printable(&words.map(|word| shell_word(word.as_ref())).collect::<Vec<_>>().join(" "))
    }
}

/// Splits one argument into text and placeholders. Braces that cannot be meant as a placeholder, as in
/// `{a: b}`, are plain text. A likely mistake, such as `{n}`, is an error.
fn parts(mut word: &str) -> Result<Vec<ArgumentPart>, Message> {
    let mut parts = Vec::new();
    while let Some((before, (inside, after))) =
        word.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
    {
        let is_place = inside.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
        let ends = inside.split_once("..").and_then(|(min, max)| number(min).zip(number(max)));
        let part = match ends {
            _ if inside == "seed" => ArgumentPart::Seed,
            Some((min, max)) if min <= max => ArgumentPart::Size(Size { min, max }),
            _ if is_place => fail!(
                "{{{inside}}} is neither {{seed}} nor a rising range such as {{1..1000}}",
                "{{{inside}}} 既不是 {{seed}}，也不是 {{1..1000}} 这样从小到大的范围"
            ),
            _ => ArgumentPart::Text(format!("{{{inside}}}")),
        };
        parts.extend([ArgumentPart::Text(before.to_owned()), part]);
        word = after;
    }
    parts.push(ArgumentPart::Text(word.to_owned()));
    Ok(parts)
}

/// Reads `200000`, `200_000` or `2e5`.
fn number(text: &str) -> Option<i64> {
    let text = text.replace('_', "");
    let (digits, zeros) = text.split_once('e').unwrap_or((&text, "0"));
    let value =
        digits.parse::<i64>().ok()?.checked_mul(10_i64.checked_pow(zeros.parse().ok()?)?)?;
    (-MAX_SIZE..=MAX_SIZE).contains(&value).then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_are_filled_wherever_they_stand_in_a_word() {
        let line = Line::typed("python3 g.py --seed={seed} n={1..2e5},{-5..1_0} '{a: b}'").unwrap();
        let sizes = line.sizes().iter().map(|size| size.at(1.0)).collect();
        assert_eq!(line.path, Path::new("g.py"));
        assert_eq!(line.arguments(&Call { seed: 7, sizes }), ["--seed=7", "n=200000,10", "{a: b}"]);
        for bad in ["", "g {n}", "g {9..1}", "g {1..1e19}", "g {1.5..2}", "g > 1.in"] {
            assert!(Line::typed(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn a_size_grows_by_a_steady_factor_from_end_to_end() {
        let steps = |min, max| [0.0, 0.25, 0.5, 1.0].map(|share| Size { min, max }.at(share));
        assert_eq!(steps(10, 100_000), [10, 100, 1000, 100_000]);
        assert_eq!(steps(0, 15), [0, 1, 3, 15]);
        assert_eq!(steps(-MAX_SIZE, MAX_SIZE)[0], -MAX_SIZE);
    }
}
