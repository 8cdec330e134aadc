//! The fresh folder that one run works in, and what the run left there.

use std::fs::{self, File};
use std::io::ErrorKind::{NotADirectory, NotFound, PermissionDenied};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::Rules;
use super::cause::OutputPlace;
use super::compare::is_blank;
use crate::files::{children, own_name, read_start};
use crate::problem::Io;
use crate::sandbox::Sandbox;
use crate::text::excerpt;

/// A working folder with its own copy of the input. Dropping it removes everything.
pub struct RunFolder {
    pub folder: PathBuf,
    /// Inside `folder` if the task offers an input file, and otherwise beside it.
    pub input: PathBuf,
    /// The file that takes standard output. It lies beside `folder`, out of the program's reach.
    pub stdout: PathBuf,
}

/// What a program printed and left behind.
pub struct RunOutput {
    /// The output that counts, cut one byte past the limit.
    pub output: Vec<u8>,
    /// Where the output went instead, if `output` is blank.
    pub place: OutputPlace,
    /// The output file's name as the program spelt it, if there is such a file.
    pub output_file: Option<String>,
    /// The end of what an interactor said to the program, if the run was watched.
    pub heard: Vec<u8>,
}

impl RunOutput {
    pub fn of(output: Vec<u8>) -> Self {
        Self { output, place: OutputPlace::Nowhere, output_file: None, heard: Vec::new() }
    }
}

impl RunFolder {
    pub fn new(
        sandbox: &Sandbox,
        rules: &Rules,
        write_input: impl FnOnce(&mut File) -> Result<()>,
    ) -> Result<Self> {
        let folder = sandbox.fresh_path();
        let input = if rules.io.offers_input_file() {
            folder.join(rules.input_name())
        } else {
            folder.with_extension("stdin")
        };
        let made = Self { stdout: folder.with_extension("stdout"), input, folder };
        fs::create_dir(&made.folder).context("cannot make a working folder")?;
        write_input(&mut File::create(&made.input).context("cannot copy the input")?)?;
        Ok(made)
    }

    /// What is in the folder now.
    pub fn files(&self) -> Result<Vec<PathBuf>> {
        match children(&self.folder) {
            Ok(files) => Ok(files),
            // An unconfined program may have removed or locked its own folder.
            Err(error) if matches!(error.kind(), NotFound | NotADirectory | PermissionDenied) => {
                Ok(Vec::new())
            }
            Err(error) => Err(error)
                .context(message!("cannot list a working folder", "无法列出工作文件夹的内容")),
        }
    }

    /// Collects the program's output. Call it only once the program is gone, so that no file can be
    /// swapped for a link between a look and a read.
    pub fn run_output(
        &self,
        rules: &Rules,
        forgives_case: bool,
        answer: &[u8],
    ) -> Result<RunOutput> {
        let name = rules.output_name();
        let max_bytes = (rules.limits.output_kib << 10) + 1;
        let mut files = self.files()?;
        files.retain(|path| {
            !own_name(path).eq_ignore_ascii_case(&rules.input_name()) || own_name(path) == name
        });
        let named = file_named(&files, &name, forgives_case);
        let file = named.filter(|path| is_plain(path));
        let in_file = match file {
            Some(path) => read_output(path, max_bytes)?,
            None => Vec::new(),
        };
        let on_stdout =
            if is_plain(&self.stdout) { read_output(&self.stdout, max_bytes)? } else { Vec::new() };
        let file_counts = !rules.io.takes_stdout() || rules.io == Io::Auto && !in_file.is_empty();
        let (output, elsewhere) =
            if file_counts { (in_file, on_stdout) } else { (on_stdout, in_file) };

        let is_misplaced = !elsewhere.is_empty() && rules.io != Io::Auto;
        let is_by_flag = matches!(rules.io, Io::File | Io::Stdio);
        let place = if !is_blank(&output) {
            OutputPlace::Nowhere
        } else if is_misplaced && file_counts {
            OutputPlace::OnStdout { wanted: name, is_by_flag }
        } else if is_misplaced {
            OutputPlace::InFile { file: name, is_by_flag }
        } else if file.is_some() {
            OutputPlace::EmptyFile(name)
        } else if named.is_some() {
            OutputPlace::NotAPlainFile(name)
        } else if let Some(other) =
            files.iter().find(|path| is_stray_output(path, answer, max_bytes))
        {
            OutputPlace::InOtherFile {
                file: excerpt(own_name(other).as_bytes(), 40),
                wanted: rules.io.takes_output_file().then_some(name),
            }
        } else {
            OutputPlace::Nowhere
        };
        Ok(RunOutput {
            place,
            output_file: file.map(|path| own_name(path)),
            ..RunOutput::of(output)
        })
    }
}

/// The file with exactly this name, or else, if case is forgiven, one that differs only in case.
fn file_named<'a>(files: &'a [PathBuf], name: &str, forgives_case: bool) -> Option<&'a PathBuf> {
    let exact = files.iter().find(|path| own_name(path) == name);
    if exact.is_some() || !forgives_case {
        return exact;
    }
    files.iter().rfind(|path| own_name(path).eq_ignore_ascii_case(name))
}

/// Whether a file is the output under a wrong name, such as `sum.ou`, and not a log.
fn is_stray_output(path: &Path, answer: &[u8], max_bytes: u64) -> bool {
    if !is_plain(path) {
        return false;
    }
    let name = own_name(path).to_lowercase();
    [".out", ".ans", ".ou"].iter().any(|ending| name.contains(ending))
        || read_output(path, max_bytes).is_ok_and(|text| text.trim_ascii() == answer.trim_ascii())
}

fn is_plain(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|about| about.is_file())
}

/// A program may create its output without read permission. Root could read it anyway, so the
/// permission is added for anyone else, and the verdict does not depend on who judges.
fn read_output(path: &Path, max_bytes: u64) -> Result<Vec<u8>> {
    read_start(path, max_bytes).or_else(|_| {
        fs::set_permissions(path, fs::Permissions::from_mode(0o600))?;
        read_start(path, max_bytes)
    })
}

impl Drop for RunFolder {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.stdout);
        let _ = fs::remove_file(&self.input);
        let _ = fs::remove_dir(&self.folder).or_else(|_| fs::remove_dir_all(&self.folder));
    }
}
