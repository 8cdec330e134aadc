//! Test data: which files make up each point, and reading them intact.

mod pairs;
mod sums;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use sha2::{Digest, Sha256};

use crate::files::{hexadecimal, read_file};
use crate::problem::{Problem, Scoring, Subtask};
use crate::text::{decode, marked_encoding, shell_word};
pub use sums::Sums;

const MOST_FILE_MIB: u64 = 256;

/// The points to judge, and how they are scored.
pub struct TestSet {
    pub folder: PathBuf,
    pub points: Vec<TestPoint>,
    pub subtasks: Vec<Subtask>,
    /// What the user should know about the scoring.
    pub remark: Option<String>,
}

pub struct TestPoint {
    pub id: u32,
    pub input: DataFile,
    pub answer: DataFile,
}

impl TestSet {
    /// The problem's own points.
    pub fn of(problem: &Problem) -> Result<Self> {
        let folder = problem.data_folder();
        let listing = Listing::of_problem(problem)?;
        let points = (1..=problem.point_count() as u32).map(|id| {
            let file = |end: &str| listing.file(folder.join(format!("{}{id}.{end}", problem.name)));
            Ok(TestPoint { id, input: file("in")?, answer: file("ans")? })
        });
        let points = points.collect::<Result<_>>()?;
        Ok(Self { folder, points, subtasks: problem.subtasks.clone(), remark: None })
    }

    /// The problem's samples, which weigh equally.
    pub fn samples(problem: &Problem) -> Result<Self> {
        let (listing, folder) =
            (Listing::of_problem(problem)?, problem.data_folder().join("samples"));
        // A sample that has lost both its files must not pass unnoticed.
        for name in
            listing.sums.iter().flat_map(Sums::names).filter(|name| name.starts_with("samples/"))
        {
            listing.file(listing.folder.join(name))?;
        }
        Ok(Self::paired(problem, &folder, &listing)?.weighed_equally("samples"))
    }

    /// Any folder of inputs and answers.
    pub fn in_folder(problem: &Problem, folder: &Path) -> Result<Self> {
        let mend =
            "restore it, or delete SHA256SUMS to judge with the files as they are".to_owned();
        let listing = Listing {
            folder: folder.to_owned(),
            sums: Sums::load(folder)?,
            mend,
            is_complete: false,
        };
        let mut set = Self::paired(problem, folder, &listing)?;
        let (found, wanted) = (set.points.len(), problem.point_count());
        if found != wanted {
            set = set.weighed_equally("all");
            let counts =
                format!("{} has {found} points and the problem has {wanted}", folder.display());
            set.remark =
                Some(format!("{counts}, so subtasks do not apply and the points weigh equally"));
        }
        Ok(set)
    }

    fn paired(problem: &Problem, folder: &Path, listing: &Listing) -> Result<Self> {
        let points = (1..).zip(pairs::find(folder)?).map(|(id, [input, answer])| {
            Ok(TestPoint { id, input: listing.file(input)?, answer: listing.file(answer)? })
        });
        let points = points.collect::<Result<_>>()?;
        Ok(Self {
            folder: folder.to_owned(),
            points,
            subtasks: problem.subtasks.clone(),
            remark: None,
        })
    }

    fn weighed_equally(mut self, name: &str) -> Self {
        let marks = self.subtasks.iter().map(|subtask| subtask.marks).sum();
        let points = self.points.iter().map(|point| point.id).collect();
        self.subtasks = vec![Subtask { name: name.to_owned(), points, marks, rule: Scoring::Sum }];
        self
    }

    /// Keeps the points of a list such as `1-4,9`, and their share of the marks.
    pub fn select(&mut self, list: &str) -> Result<()> {
        let count = self.points.len() as u32;
        let mut wanted = Vec::new();
        for part in list.split(',') {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            let range = first.trim().parse::<u32>().ok().zip(last.trim().parse::<u32>().ok());
            let (first, last) = range
                .filter(|&(first, last)| 1 <= first && first <= last && last <= count)
                .with_context(|| {
                    format!("--points: {part:?} is not a point or a range within 1-{count}")
                })?;
            wanted.extend(first..=last);
        }
        self.points.retain(|point| wanted.contains(&point.id));
        for subtask in &mut self.subtasks {
            let share = subtask.marks_a_point();
            subtask.points.retain(|id| wanted.contains(id));
            subtask.marks = share * subtask.points.len() as f64;
        }
        self.subtasks.retain(|subtask| !subtask.points.is_empty());
        Ok(())
    }

    /// Brings each subtask's points together, for a table that is printed as it goes.
    pub fn order_by_subtask(&mut self) {
        let place = |point: &TestPoint| {
            self.subtasks.iter().position(|subtask| subtask.points.contains(&point.id))
        };
        self.points.sort_by_cached_key(place);
    }

    /// Reads and checks everything, and returns one hash of it all.
    pub fn digest(&self) -> Result<String> {
        let mut all = Sha256::new();
        for point in &self.points {
            all.update(point.input.copy_to(&mut io::sink())?);
            all.update(point.answer.copy_to(&mut io::sink())?);
        }
        Ok(hexadecimal(&all.finalize()))
    }
}

/// A data folder's hashes, and what to do about a file that does not match them.
struct Listing {
    folder: PathBuf,
    sums: Option<Sums>,
    mend: String,
    /// Whether every file must have a hash.
    is_complete: bool,
}

impl Listing {
    fn of_problem(problem: &Problem) -> Result<Self> {
        let folder = problem.data_folder();
        let mend = match problem.is_generated {
            true => format!(
                "mend it with: datagen generate --problem {}",
                shell_word(problem.file.folder())
            ),
            false => {
                "restore it, or run `sha256sum *.in *.ans > SHA256SUMS` there if you changed it"
                    .to_owned()
            }
        };
        let sums = Sums::load(&folder).map_err(|error| anyhow!("{error:#}; {mend}"))?;
        Ok(Self { folder, sums, mend, is_complete: problem.is_generated })
    }

    fn file(&self, path: PathBuf) -> Result<DataFile> {
        ensure!(path.is_file(), "{} is missing; {}", path.display(), self.mend);
        let name = path.strip_prefix(&self.folder)?.to_string_lossy();
        let hash = self.sums.as_ref().and_then(|sums| sums.of(&name)).cloned();
        let is_vouched_for = hash.is_some() || !self.is_complete;
        ensure!(
            is_vouched_for,
            "{} has no hash in {}; {}",
            path.display(),
            Sums::FILE_NAME,
            self.mend
        );
        Ok(DataFile { path, hash, mend: self.mend.clone() })
    }
}

pub struct DataFile {
    path: PathBuf,
    hash: Option<String>,
    mend: String,
}

impl DataFile {
    pub fn read(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.copy_to(&mut bytes)?;
        Ok(bytes)
    }

    /// Copies the file and returns the copy's hash, so what is checked is what is used.
    pub fn copy_to(&self, copy: &mut dyn Write) -> Result<String> {
        let mut source: Box<dyn Read> = match self.hash {
            Some(_) => {
                let file = File::open(&self.path)
                    .with_context(|| format!("cannot read {}", self.path.display()))?;
                Box::new(file.take(MOST_FILE_MIB << 20))
            }
            None => Box::new(io::Cursor::new(with_plain_line_ends(read_file(
                &self.path,
                MOST_FILE_MIB,
            )?))),
        };
        let mut hasher = Sha256::new();
        let mut buffer = [0; 64 << 10];
        while let count @ 1.. = source.read(&mut buffer)? {
            hasher.update(&buffer[..count]);
            copy.write_all(&buffer[..count]).context("cannot copy the data")?;
        }
        let found = hexadecimal(&hasher.finalize());
        let is_intact = self.hash.as_ref().is_none_or(|listed| *listed == found);
        ensure!(
            is_intact,
            "{} was altered: it does not match {}; {}",
            self.path.display(),
            Sums::FILE_NAME,
            self.mend
        );
        Ok(found)
    }
}

/// Data saved on Windows must not cost marks to a program that reads what the statement promises.
fn with_plain_line_ends(bytes: Vec<u8>) -> Vec<u8> {
    if marked_encoding(&bytes).is_some() {
        return decode(&bytes).into_bytes();
    }
    if !bytes.contains(&b'\r') {
        return bytes;
    }
    let is_kept = |at: &usize| !bytes[*at..].starts_with(b"\r\n");
    (0..bytes.len()).filter(is_kept).map(|at| bytes[at]).collect()
}
