//! The files of an export, and what the setter must be told about them.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use anyhow::Result;

use crate::files::{mode_for, write_new_folder, zip_of};
use crate::judging::Marks;
use crate::message::Message;
use crate::problem::Tolerance;
use crate::problem::data::TestPoint;

#[derive(Default)]
pub struct Package {
    /// A name that ends in `/` is an empty folder.
    pub files: Vec<(String, Vec<u8>)>,
    /// What the target cannot express, or needs set by hand.
    pub remarks: Vec<Message>,
    /// The target's limits that the package exceeds, such as the size of an upload.
    pub excesses: Vec<Message>,
}

impl Package {
    pub fn add(&mut self, name: impl Into<String>, contents: impl Into<Vec<u8>>) {
        self.files.push((name.into(), contents.into()));
    }

    pub fn add_lines(&mut self, name: impl Into<String>, lines: &[String]) {
        self.add(name, lines.join("\n") + "\n");
    }

    /// As `STEM.in` and `STEM.EXTENSION`.
    pub fn add_point(
        &mut self,
        stem: &str,
        answer_extension: &str,
        point: &TestPoint,
    ) -> Result<()> {
        self.add(format!("{stem}.in"), point.input.read()?);
        self.add(format!("{stem}.{answer_extension}"), point.read_answer()?);
        Ok(())
    }

    /// Each point under `prefix` and its number.
    pub fn add_points<'a>(
        &mut self,
        prefix: &str,
        answer_extension: &str,
        points: impl IntoIterator<Item = &'a TestPoint>,
    ) -> Result<()> {
        points.into_iter().try_for_each(|point| {
            self.add_point(&format!("{prefix}{}", point.id), answer_extension, point)
        })
    }

    /// Adds a remark, unless the package has it already.
    pub fn remark(&mut self, remark: Message) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    /// Rounds marks for a target that has only whole ones, with a remark if that changes them.
    pub fn whole_marks(&mut self, marks: f64, of_what: &Message) -> u64 {
        let whole = marks.round();
        if Marks::round(marks) != Marks::round(whole) {
            self.remark(message!(
                "marks are whole there: {} for {of_what} became {whole}",
                "那里的分数只能是整数：{of_what}的 {} 分变成了 {whole} 分",
                Marks::round(marks)
            ));
        }
        whole as u64
    }

    /// The `6` of `1e-6`, for a target whose tolerance is a power of ten.
    pub fn decimal_places(&mut self, Tolerance { error: tolerance, .. }: Tolerance) -> i32 {
        let exact = -tolerance.max(1e-18).log10();
        if (exact - exact.round()).abs() > 1e-9 || tolerance == 0.0 {
            self.remark(message!(
                "the tolerance is a power of ten there: {tolerance:e} became 1e-{}",
                "那里的误差只能是 10 的幂：{tolerance:e} 变成了 1e-{}",
                exact.round()
            ));
        }
        exact.round() as i32
    }

    /// For a target that has no setting like `exact_integers`.
    pub fn remark_on_integers(&mut self, tolerance: Tolerance) {
        if tolerance.exact_integers {
            self.remark(message!(
                "`exact_integers` has no field there, so whole numbers get the tolerance too",
                "那里没有 `exact_integers` 这项设置，整数也会允许误差"
            ));
        }
    }

    pub fn unpacked_bytes(&self) -> usize {
        self.files.iter().map(|(_, contents)| contents.len()).sum()
    }

    pub fn zip(&self) -> Result<Vec<u8>> {
        zip_of(&self.files)
    }

    pub fn write_folder(&self, folder: &Path) -> Result<()> {
        write_new_folder(folder, |draft| {
            for (name, contents) in &self.files {
                let (folders, file) = name.rsplit_once('/').unwrap_or(("", name));
                fs::create_dir_all(draft.join(folders))?;
                if !file.is_empty() {
                    fs::write(draft.join(name), contents)?;
                    let permissions = fs::Permissions::from_mode(mode_for(contents));
                    fs::set_permissions(draft.join(name), permissions)?;
                }
            }
            Ok(())
        })
    }
}
