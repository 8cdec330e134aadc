//! What a data file's name says: which test it belongs to, and which side of it.

/// The rank is lower the surer a file is what it seems: beside an `.ans`, an `.out` is what
/// somebody's program printed, and beside `1.in`, a file `1` is that program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Input { rank: u8 },
    Answer { rank: u8 },
}

impl Side {
    pub fn is_input(self) -> bool {
        matches!(self, Self::Input { .. })
    }
}

/// All in lower case, and without the words that gave the side.
#[derive(Clone, Debug, PartialEq)]
pub struct DataName {
    pub folder: String,
    pub stem: String,
    pub side: Side,
}

impl DataName {
    /// `None` for a file that is not test data.
    pub fn parse(relative: &str) -> Option<Self> {
        let relative = relative.to_lowercase().replace(".zip/", "/");
        let (folders, name) = relative.rsplit_once('/').unwrap_or(("", &relative));
        let (sides, folders): (Vec<&str>, Vec<&str>) =
            folders.split('/').partition(|folder| side_of(folder).is_some());
        let bare = name.strip_suffix(".txt").or(name.strip_suffix(".dat")).unwrap_or(name);
        // Where extensions had three letters, `sum.ou1` answered `sum.in1`.
        let bare = &match bare.rsplit_once(".ou") {
            Some((stem, number)) if is_number(number) => format!("{stem}.out{number}"),
            _ => bare.to_owned(),
        };
        let (stem, side) = match bare.rsplit_once('.') {
            Some((stem, "a")) => (stem.to_owned(), Side::Answer { rank: 0 }),
            Some((stem, extension)) if let Some(side) = side_of(extension) => {
                // `input1.in` and `output1.out` say their side twice.
                let is_alike = |(_, said): &(String, Side)| said.is_input() == side.is_input();
                let bare =
                    without_side_word(stem).filter(is_alike).filter(|(rest, _)| is_number(rest));
                (bare.map_or_else(|| stem.to_owned(), |(rest, _)| rest), side)
            }
            Some((stem, extension))
                if let Some((number, side)) =
                    without_side_word(extension).filter(|(rest, _)| is_number(rest)) =>
            {
                (format!("{stem}{number}"), side)
            }
            Some((_, extension)) if !is_number(extension) => return None,

            _ if let Some(named) = without_side_word(bare) => named,
            _ if let Some(folder) = sides.last() => (bare.to_owned(), side_of(folder)?),
            None if is_number(name) => (name.to_owned(), Side::Input { rank: 1 }),
            _ => return None,
        };
        Some(Self { folder: folders.join("/"), stem, side })
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn side_of(word: &str) -> Option<Side> {
    match word {
        "in" | "input" | "inputs" => Some(Side::Input { rank: 0 }),
        "ans" | "answer" | "answers" => Some(Side::Answer { rank: 0 }),
        "out" | "output" | "outputs" => Some(Side::Answer { rank: 1 }),
        _ => None,
    }
}

/// `input3` and `3_out` are both test `3`.
fn without_side_word(name: &str) -> Option<(String, Side)> {
    let mut start = 0;
    for word in name.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty()) {
        start += name[start..].find(word)?;
        if let Some(side) = side_of(word) {
            let rest = format!("{}{}", &name[..start], &name[start + word.len()..]);
            return Some((rest.trim_matches(['_', '-', '.', ' ']).to_owned(), side));
        }
        start += word.len();
    }
    None
}
