//! An input as lines of words.

use route_judge::printable;
use route_judge::toolkit::decode_unmarked;

/// Longer digits are a string, or a number that is cut like one.
const MAX_DIGITS: usize = 19;

#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub lines: Vec<Vec<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub word: usize,
}

impl Text {
    /// `None` for what is not text.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let words = |line: &str| line.split_ascii_whitespace().map(str::to_owned).collect();
        Some(Self { lines: str::from_utf8(bytes).ok()?.trim_end().lines().map(words).collect() })
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.lines.iter().map(|words| words.join(" ") + "\n").collect::<String>().into()
    }

    pub fn places(&self, line: usize) -> impl Iterator<Item = Position> + Clone + use<> {
        (0..self.lines[line].len()).map(move |word| Position { line, word })
    }

    /// `None` for a word with leading zeros, such as `0110`, which is a string of digits.
    pub fn number(&self, Position { line, word }: Position) -> Option<i64> {
        let word = self.lines.get(line)?.get(word)?;
        if word != "0" && word.starts_with(['0', '+']) {
            return None;
        }
        word.parse().ok()
    }

    /// The number at `place`, if it could be a count or an index.
    pub fn index(&self, place: Position) -> Option<usize> {
        self.number(place)?.try_into().ok()
    }

    pub fn set(&mut self, Position { line, word }: Position, value: impl ToString) {
        self.lines[line][word] = value.to_string();
    }
}

/// How much there is to read: each number counts 1, and any other word counts its letters.
pub fn size(text: &[u8]) -> usize {
    let is_number = |word: &[u8]| {
        word.len() <= MAX_DIGITS
            && word.iter().all(|byte| b"0123456789-.".contains(byte))
            && word.iter().any(u8::is_ascii_digit)
    };
    text.split(u8::is_ascii_whitespace)
        .map(|word| if is_number(word) { 1 } else { word.len() })
        .sum()
}

/// Lower for the text that is easier to read. Of two equally long texts, the one with the lower digit wins.
pub fn rank(text: &[u8]) -> (usize, usize, &[u8]) {
    (size(text), text.len(), text)
}

/// All of a short text or the start of a long one, safe to print.
pub fn abridged(text: &[u8]) -> String {
    const MAX_LINES: usize = 60;
    const MAX_CHARACTERS: usize = 400;
    let lines = || text.trim_ascii_end().split(|&byte| byte == b'\n');
    let kept = if lines().nth(MAX_LINES).is_some() { 10 } else { MAX_LINES };
    let mut shown: Vec<String> = Vec::new();
    for line in lines().take(kept) {
        let line = decode_unmarked(line.trim_ascii_end());
        let start: String = line.chars().take(MAX_CHARACTERS).collect();
        shown.push(printable(&start) + if start.len() < line.len() { " ..." } else { "" });
    }
    if lines().nth(kept).is_some() {
        shown.push("...".to_owned());
    }
    shown.join("\n")
}
