//! What a data file's name says: which test it belongs to, and which side of that test it is.

use std::collections::{BTreeMap, BTreeSet};

use crate::discover::words::{SEPARATORS, is_number, split_last, words};
use crate::formats::Node;

/// A file with one of these extensions is never an answer, even if it has an input's stem.
#[rustfmt::skip]
const NO_ANSWERS: [&str; 14] =
    ["sh", "bat", "exe", "o", "bak", "log", "zip", "md", "pdf", "png", "jpg", "desc", "hint", "yaml"];

/// Of two files on one side of a test, the one that comes first here is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Input,
    /// Polygon's `01`. Beside `1.in`, a file `1` is somebody's program.
    BareNumber,
    Answer,
    /// Beside an `.ans`, an `.out` is what somebody's program printed.
    Output,
    /// Such as `.std`.
    UnusualAnswer,
}

impl Side {
    pub fn is_input(self) -> bool {
        matches!(self, Self::Input | Self::BareNumber)
    }
}

/// An input and its answer have the same `folder` and `stem`, which are in lower case.
#[derive(Clone)]
pub struct DataFile<'a> {
    pub node: &'a Node,
    pub folder: String,
    pub stem: String,
    pub side: Side,
}

/// A folder and a stem.
type TestKey = (String, String);

/// A name may say its side several times, as `input/input1.in` does. Or it may only seem to, as in
/// `answer/answer1.in`. So a file has several possible keys, and its partner shows which is right.
struct Candidate<'a> {
    node: &'a Node,
    side: Side,
    /// As written, and then without the side word in the stem, in the folder, and in both.
    keys: [TestKey; 4],
}

pub fn is_data_name(path: &str) -> bool {
    parse(path).is_some()
}

/// The files that are test data, going by their names.
pub fn data_files<'a>(files: &[&'a Node]) -> Vec<DataFile<'a>> {
    let (mut candidates, mut others) = (Vec::new(), Vec::new());
    for &node in files {
        match parse(&node.shown) {
            Some((side, keys)) => candidates.push(Candidate { node, side, keys }),
            None => others.push(node),
        }
    }
    let mut found = paired(&candidates);
    found.extend(unusual_answers(&found, &others));
    found
}

/// Gives each file the key under which most files of its series have a partner.
fn paired<'a>(candidates: &[Candidate<'a>]) -> Vec<DataFile<'a>> {
    let mut sides: BTreeMap<(usize, &TestKey), Vec<Side>> = BTreeMap::new();
    let mut all_series: BTreeMap<(&str, String), Vec<&Candidate<'a>>> = BTreeMap::new();
    for candidate in candidates {
        for (level, key) in candidate.keys.iter().enumerate() {
            sides.entry((level, key)).or_default().push(candidate.side);
        }
        let (folder, stem) = &candidate.keys[0];
        all_series.entry((folder, pattern_of(stem))).or_default().push(candidate);
    }
    let mut found = Vec::new();
    for series in all_series.values() {
        let scores = [0, 1, 2, 3].map(|level| {
            let tests = series.iter().map(|file| &sides[&(level, &file.keys[level])]);
            tests.map(|sides| pairing_score(sides)).sum::<usize>()
        });
        let best = scores.into_iter().max().filter(|best| *best > 0);
        let level = scores.iter().position(|score| Some(*score) == best).unwrap_or(3);
        for Candidate { node, side, keys } in series {
            let (folder, stem) = keys[level].clone();
            found.push(DataFile { node, folder, stem, side: *side });
        }
    }
    found
}

/// How many files one key joins, if they make a test: one input, and at least one answer.
fn pairing_score(sides: &[Side]) -> usize {
    let inputs = sides.iter().filter(|side| side.is_input()).count();
    let plain_inputs = sides.iter().filter(|side| **side == Side::Input).count();
    if inputs > 0 && plain_inputs <= 1 && sides.len() > inputs { sides.len() } else { 0 }
}

/// If no input of a series has an answer, but each has one other file with its stem, and those all
/// have one extension, then they are the answers: `1.std`, `2.std` and so on.
fn unusual_answers<'a>(known: &[DataFile<'a>], others: &[&'a Node]) -> Vec<DataFile<'a>> {
    let mut namesakes: BTreeMap<(&str, String), Vec<&Node>> = BTreeMap::new();
    for &file in others {
        let extension = file.extension();
        if !extension.is_empty() && !file.is_source() && !NO_ANSWERS.contains(&extension.as_str()) {
            namesakes
                .entry((file.shown_folder(), file.stem().to_lowercase()))
                .or_default()
                .push(file);
        }
    }
    let mut all_series: BTreeMap<(&str, String), Vec<&DataFile<'a>>> = BTreeMap::new();
    for file in known {
        all_series.entry((&file.folder, pattern_of(&file.stem))).or_default().push(file);
    }
    let mut found = Vec::new();
    for series in all_series.values() {
        let mut answers = Vec::new();
        for input in series.iter().filter(|file| file.side.is_input()) {
            let key = (input.node.shown_folder(), input.node.stem().to_lowercase());
            if let Some(&[node]) = namesakes.get(&key).map(Vec::as_slice) {
                answers.push(DataFile { node, side: Side::UnusualAnswer, ..(*input).clone() });
            }
        }
        let extensions: BTreeSet<String> =
            answers.iter().map(|file| file.node.extension()).collect();
        if answers.len() == series.len() && extensions.len() == 1 {
            found.extend(answers);
        }
    }
    found
}

/// A stem with `#` for each number: `sum#-#` for `sum2-10`.
pub fn pattern_of(stem: &str) -> String {
    let mut pattern = String::new();
    let mut is_in_number = false;
    for sign in stem.chars() {
        if !sign.is_ascii_digit() {
            pattern.push(sign);
        } else if !is_in_number {
            pattern.push('#');
        }
        is_in_number = sign.is_ascii_digit();
    }
    pattern
}

/// `None` for a file that is not test data.
fn parse(path: &str) -> Option<(Side, [TestKey; 4])> {
    let path = path.to_lowercase().replace(".zip/", "/");
    let (folder, name) = split_last(&path);
    let mut parts: Vec<&str> = folder.split('/').collect();
    let side_folder = parts.iter().rposition(|part| side_of(part).is_some());
    let folder_side = side_folder.and_then(|index| side_of(parts.remove(index)));

    let (stem, side) = stem_and_side(name, folder_side)?;
    // For an input, a folder `answer` can only be the task's name.
    let is_side_folder = folder_side.is_some_and(|said| said.is_input() == side.is_input());
    let bare_folder = if is_side_folder { parts.join("/") } else { folder.to_owned() };
    let bare_stem = match without_side_word(&stem) {
        Some((rest, said)) if said.is_input() == side.is_input() && !rest.is_empty() => rest,
        _ => stem.clone(),
    };
    let keys =
        [(folder, &stem), (folder, &bare_stem), (&bare_folder, &stem), (&bare_folder, &bare_stem)];
    Some((side, keys.map(|(folder, stem)| (folder.to_owned(), stem.clone()))))
}

fn stem_and_side(name: &str, folder_side: Option<Side>) -> Option<(String, Side)> {
    let bare = name.strip_suffix(".txt").or(name.strip_suffix(".dat")).unwrap_or(name);
    if let Some((stem, extension)) = bare.rsplit_once('.')
        && !is_number(extension)
    {
        // `sum.in3` is answered by `sum.out3`, or by `sum.ou3` where extensions had three letters.
        let word = extension.trim_end_matches(|sign: char| sign.is_ascii_digit());
        let side = match extension {
            "a" => Side::Answer,
            _ if word == "ou" && word != extension => Side::Output,
            _ => side_of(word)?,
        };
        return Some((format!("{stem}{}", &extension[word.len()..]), side));
    }
    match (without_side_word(bare), folder_side) {
        (Some(named), _) => Some(named),
        (None, Some(side)) => Some((bare.to_owned(), side)),
        (None, None) if is_number(name) => Some((name.to_owned(), Side::BareNumber)),
        (None, None) => None,
    }
}

fn side_of(word: &str) -> Option<Side> {
    match word {
        "in" | "input" | "inputs" | "输入" => Some(Side::Input),
        "ans" | "answer" | "answers" | "答案" => Some(Side::Answer),
        "out" | "output" | "outputs" | "输出" => Some(Side::Output),
        _ => None,
    }
}

/// `input3` and `3_out` are both test `3`. In `answer_in3`, the last such word gives the side.
fn without_side_word(stem: &str) -> Option<(String, Side)> {
    let (word, side) = words(stem).filter_map(|word| Some((word, side_of(word)?))).last()?;
    let start = word.as_ptr().addr() - stem.as_ptr().addr();
    let rest = format!("{}{}", &stem[..start], &stem[start + word.len()..]);
    Some((rest.trim_matches(SEPARATORS).to_owned(), side))
}
