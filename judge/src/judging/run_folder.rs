//! The fresh folder that one run works in, and what the run left there.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::Rules;
use super::cause::Whereabouts;
use super::compare::is_blank;
use crate::files::{children, own_name, read_start};
use crate::problem::Io;
use crate::sandbox::Sandbox;
use crate::text::excerpt;

/// A working folder with its own copy of the input. Dropping it removes everything.
pub struct RunFolder {
    pub folder: PathBuf,
    pub input: PathBuf,
    pub stdout: PathBuf,
}

/// What a program printed and left behind.
pub struct Traces {
    /// The output that counts, cut one byte past the limit.
    pub output: Vec<u8>,
    /// What is known, should that be blank.
    pub whereabouts: Whereabouts,
    /// The output file's name as it was spelt, if there is one.
    pub output_file: Option<String>,
    /// The end of what an interactor said to it, if that was watched.
    pub heard: Vec<u8>,
}

impl Traces {
    pub fn of(output: Vec<u8>) -> Self {
        Self { output, whereabouts: Whereabouts::Nowhere, output_file: None, heard: Vec::new() }
    }
}

impl RunFolder {
    pub fn new(
        sandbox: &Sandbox,
        rules: &Rules,
        write_input: impl FnOnce(&mut File) -> Result<()>,
    ) -> Result<Self> {
        let folder = sandbox.fresh_path();
        let input = match rules.io.offers_input_file() {
            true => folder.join(rules.input_name()),
            false => folder.with_extension("stdin"),
        };
        let made = Self { stdout: folder.with_extension("stdout"), input, folder };
        fs::create_dir(&made.folder).context("cannot make a working folder")?;
        write_input(&mut File::create(&made.input).context("cannot copy the input")?)?;
        Ok(made)
    }

    /// Call only once the program is gone, so that nothing changes between a look and a read.
    pub fn traces(&self, rules: &Rules, forgives_case: bool, answer: &[u8]) -> Result<Traces> {
        let (name, most_bytes) = (rules.output_name(), (rules.limits.output_kib << 10) + 1);
        let read = |path: &Path| read_output(path, most_bytes);
        // An unconfined program may have removed its folder.
        let mut files = children(&self.folder).unwrap_or_default();
        files.retain(|path| {
            !own_name(path).eq_ignore_ascii_case(&rules.input_name()) || own_name(path) == name
        });
        let is_output = |path: &&PathBuf| {
            own_name(path) == name || forgives_case && own_name(path).eq_ignore_ascii_case(&name)
        };
        let named = files.iter().filter(is_output).max_by_key(|path| own_name(path) == name);
        let file = named.filter(|path| is_plain(path));
        let in_file = file.map(|path| read(path)).transpose()?.unwrap_or_default();
        let on_stdout = if is_plain(&self.stdout) { read(&self.stdout)? } else { Vec::new() };
        let file_counts = !rules.io.takes_stdout() || rules.io == Io::Auto && !in_file.is_empty();
        let (output, elsewhere) =
            if file_counts { (in_file, on_stdout) } else { (on_stdout, in_file) };

        // A log is no misplaced output.
        let is_stray_output = |path: &&PathBuf| {
            let name = own_name(path).to_lowercase();
            let is_named_so = [".out", ".ans", ".ou"].iter().any(|end| name.contains(end));
            is_plain(path)
                && (is_named_so
                    || read(path).is_ok_and(|text| text.trim_ascii() == answer.trim_ascii()))
        };
        let is_by_flag = matches!(rules.io, Io::File | Io::Stdio);
        let whereabouts = match () {
            _ if !is_blank(&output) => Whereabouts::Nowhere,
            _ if !elsewhere.is_empty() && rules.io != Io::Auto && file_counts => {
                Whereabouts::OnStdout { wanted: name, is_by_flag }
            }
            _ if !elsewhere.is_empty() && rules.io != Io::Auto => {
                Whereabouts::InFile { file: name, is_by_flag }
            }
            _ if file.is_some() => Whereabouts::EmptyFile(name),
            _ if named.is_some() => Whereabouts::NotAPlainFile(name),
            _ if let Some(other) = files.iter().find(is_stray_output) => Whereabouts::InOtherFile {
                file: excerpt(own_name(other).as_bytes(), 40),
                wanted: rules.io.takes_output_file().then_some(name),
            },
            _ => Whereabouts::Nowhere,
        };
        Ok(Traces {
            whereabouts,
            output_file: file.map(|path| own_name(path)),
            ..Traces::of(output)
        })
    }
}

fn is_plain(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|about| about.is_file())
}

/// A file made without read permission must be judged alike by root and by anyone else.
fn read_output(path: &Path, most_bytes: u64) -> Result<Vec<u8>> {
    read_start(path, most_bytes).or_else(|_| {
        fs::set_permissions(path, fs::Permissions::from_mode(0o600))?;
        read_start(path, most_bytes)
    })
}

impl Drop for RunFolder {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.stdout);
        let _ = fs::remove_file(&self.input);
        let _ = fs::remove_dir(&self.folder).or_else(|_| fs::remove_dir_all(&self.folder));
    }
}
