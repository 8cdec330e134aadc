//! The files of a whole problem folder, in each edition.

/// The statements, the editorial, the validator and the submissions, as the checkout has them.
const PACKAGE: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/package.rs"));

/// The programs whose arrays and declared results hold in the strengthened edition too.
const STRENGTHENED_SUBMISSIONS: [&str; 1] = ["accepted/hull.cpp"];

/// What the strengthened edition's statements say instead.
const STRENGTHENED_WORDING: [(&str, &str); 6] = [
    ("m <= 200000", "m <= 1000000"),
    ("| <= 200000 |", "| <= 1000000 |"),
    ("B, C <= 1000000`", "B, C <= 10000000`"),
    ("q <= 1000`", "q <= 40000`"),
    (
        "Also known as Luogu P5468",
        "This is the strengthened edition, with our own limits and subtasks, of Luogu P5468",
    ),
    ("即洛谷 P5468", "本题为加强版，时空限制与子任务由本项目设定。原题即洛谷 P5468"),
];

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Edition {
    /// The contest's
    P5468,
    /// The strengthened edition's
    P6302,
}

impl Edition {
    pub fn problem_file(self) -> &'static str {
        match self {
            Self::P5468 => include_str!("../../editions/p5468.toml"),
            Self::P6302 => include_str!("../../editions/p6302.toml"),
        }
    }

    /// Everything but the data, by relative path.
    pub fn files(self) -> Vec<(&'static str, Vec<u8>)> {
        let mut files = vec![("problem.toml", self.problem_file().into())];
        for &(name, contents) in PACKAGE {
            match self {
                Self::P5468 => files.push((name, contents.to_vec())),
                Self::P6302 => files.extend(strengthened(name, contents).map(|text| (name, text))),
            }
        }
        files
    }
}

/// A file of the package as the strengthened edition has it, or `None` if that edition leaves it out.
fn strengthened(name: &str, contents: &[u8]) -> Option<Vec<u8>> {
    if let Some(program) = name.strip_prefix("submissions/") {
        return STRENGTHENED_SUBMISSIONS.contains(&program).then(|| contents.to_vec());
    }
    if !name.contains("statement") {
        return Some(contents.to_vec());
    }
    let mut text = String::from_utf8_lossy(contents).into_owned();
    for (old, new) in STRENGTHENED_WORDING {
        text = text.replace(old, new);
    }
    Some(text.into())
}
