//! The fresh folder that one run works in, and what the run left there.

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::Rules;
use crate::problem::Io;
use crate::sandbox::Sandbox;
use crate::text::decode_name;

/// A working folder with its own copy of the input. Dropping it removes everything.
pub struct RunFolder {
    pub folder: PathBuf,
    pub input: PathBuf,
    pub stdout: PathBuf,
}

/// What a program printed and left behind.
#[derive(Default)]
pub struct Traces {
    /// The output that counts, cut one byte past the limit.
    pub output: Vec<u8>,
    /// Whether something was written to the stream that does not count.
    pub wrote_elsewhere: bool,
    pub has_output_file: bool,
    /// Whether the output file is a link, a pipe or a folder.
    pub output_is_odd: bool,
    pub other_files: Vec<String>,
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
    pub fn traces(&self, rules: &Rules) -> Result<Traces> {
        let most_bytes = (rules.limits.output_kib << 10) + 1;
        let mut traces = Traces::default();
        let mut in_file = Vec::new();
        // An unconfined program may have removed its folder.
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let name = decode_name(&entry.file_name());
            if name == rules.output_name() && entry.file_type()?.is_file() {
                traces.has_output_file = true;
                in_file = read_start(&entry.path(), most_bytes)?;
            } else if name == rules.output_name() {
                traces.output_is_odd = true;
            } else if name != rules.input_name() {
                traces.other_files.push(name);
            }
        }
        traces.other_files.sort();
        let is_plain = self.stdout.symlink_metadata().is_ok_and(|about| about.is_file());
        let on_stdout = if is_plain { read_start(&self.stdout, most_bytes)? } else { Vec::new() };
        let file_counts = !rules.io.takes_stdout() || rules.io == Io::Auto && !in_file.is_empty();
        let (counted, other) =
            if file_counts { (in_file, on_stdout) } else { (on_stdout, in_file) };
        Ok(Traces { output: counted, wrote_elsewhere: !other.is_empty(), ..traces })
    }
}

fn read_start(path: &Path, most_bytes: u64) -> Result<Vec<u8>> {
    // A file made without read permission must be judged alike by root and by anyone else.
    let file = File::open(path).or_else(|_| {
        fs::set_permissions(path, fs::Permissions::from_mode(0o600))?;
        File::open(path)
    });
    let mut bytes = Vec::new();
    file.and_then(|file| file.take(most_bytes).read_to_end(&mut bytes))
        .context("cannot read the output")?;
    Ok(bytes)
}

impl Drop for RunFolder {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.stdout);
        let _ = fs::remove_file(&self.input);
        let _ = fs::remove_dir(&self.folder).or_else(|_| fs::remove_dir_all(&self.folder));
    }
}
