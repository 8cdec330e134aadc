//! Packages for online judges. Each target's file words its settings, and says what it cannot.

mod dmoj;
mod hydro;
mod luogu;

use std::io::{Cursor, Write};

use anyhow::Result;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use crate::judging::Marks;
use crate::problem::data::TestSet;
use crate::problem::{Io, Task};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    Hydro,
    Luogu,
    Dmoj,
}

#[derive(Default)]
pub struct Package {
    pub zip: Vec<u8>,
    /// What the target cannot express, or needs set by hand.
    pub remarks: Vec<String>,
    /// What is more than the target holds.
    pub excesses: Vec<String>,
}

impl Package {
    /// Every target keeps marks as whole numbers.
    fn whole_marks(&mut self, marks: f64, of_what: &str) -> u64 {
        let whole = marks.round();
        if Marks::round(marks) != Marks::round(whole) {
            self.remarks.push(format!(
                "marks are whole there: {} for {of_what} became {whole}",
                Marks::round(marks)
            ));
        }
        whole as u64
    }
}

/// How a target wants the data named and described.
struct Layout {
    stem: String,
    answer_extension: &'static str,
    settings_name: &'static str,
    settings: Vec<String>,
}

pub fn export(target: Target, problem: &Task, tests: &TestSet, io: Io) -> Result<Package> {
    let mut package = Package::default();
    let layout = match target {
        Target::Hydro => hydro::layout(problem, io, &mut package),
        Target::Luogu => luogu::layout(problem, io, &mut package),
        Target::Dmoj => dmoj::layout(problem, io, &mut package),
    };
    // Nothing in the zip depends on when, where or by whom it was made.
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default())
        .unix_permissions(0o644);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut unpacked = 0;
    let mut add = |name: &str, contents: &[u8]| -> Result<()> {
        unpacked += contents.len();
        zip.start_file(name, options)?;
        Ok(zip.write_all(contents)?)
    };
    add(layout.settings_name, (layout.settings.join("\n") + "\n").as_bytes())?;
    for point in &tests.points {
        add(&format!("{}{}.in", layout.stem, point.id), &point.input.read()?)?;
        add(
            &format!("{}{}.{}", layout.stem, point.id, layout.answer_extension),
            &point.answer.read()?,
        )?;
    }
    package.zip = zip.finish()?.into_inner();
    if target == Target::Luogu {
        luogu::check_size(unpacked, &mut package);
    }
    if target != Target::Dmoj {
        package.remarks.push(format!(
            "the output limit of {} KiB has no field there",
            problem.limits.output_kib
        ));
    }
    Ok(package)
}
