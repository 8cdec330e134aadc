//! `datagen init` and `datagen new`: a whole problem folder, from the files built into this program.

use std::path::{Path, PathBuf};

use anyhow::Result;
use route_judge::console::{Finish, tell};
use route_judge::toolkit::{is_plain_name, shell_word};
use route_judge::{Problem, read_file, write_whole};

use super::data::DataOptions;
use crate::route::edition::Edition;

const TEMPLATE: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/template.rs"));

const TEMPLATE_NAME_LINE: &str = "name = \"segment\"";
const FALLBACK_NAME: &str = "task";

const EXAMPLES: &str = "\
Examples:
  datagen init route && judge run --problem route route.cpp
  datagen init route-hard --edition p6302

`judge init` converts data that you have, `datagen new` starts a new problem, and `datagen init` writes route.";

const EXAMPLE_OF_NEW: &str = "\
Example:
  datagen new mine && judge verify --problem mine

`judge init` converts data that you have, `datagen new` starts a new problem, and `datagen init` writes route.";

/// Write a folder for route: data, statements, editorial, validator and submissions
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Init {
    /// The folder to make, which must hold no problem.toml or data yet
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Which bounds to use
    #[arg(long, value_enum, default_value = "p5468")]
    edition: Edition,
}

/// Write a small problem to edit into your own: statement, input format, solution and data
#[derive(clap::Args)]
#[command(after_help = EXAMPLE_OF_NEW)]
pub struct New {
    /// The folder to make, which names the task; it must hold no problem.toml or data yet
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    data_options: DataOptions,
}

impl Init {
    pub fn execute(self) -> Result<Finish> {
        write_problem(&self.folder, &self.edition.files(), &DataOptions::default())
    }
}

impl New {
    pub fn execute(self) -> Result<Finish> {
        let name_line = format!("name = \"{}\"", task_name(&self.folder)?);
        let mut files = Vec::new();
        for (name, contents) in TEMPLATE {
            let text = String::from_utf8_lossy(contents).replace(TEMPLATE_NAME_LINE, &name_line);
            files.push((*name, text.into_bytes()));
        }
        let finish = write_problem(&self.folder, &files, &self.data_options)?;
        tell(&message!(
            "edit the files in {}, and there run `datagen generate` and `judge verify`",
            "请修改 {} 中的文件，然后在那里运行 `datagen generate` 和 `judge verify`",
            shell_word(&self.folder)
        ));
        Ok(finish)
    }
}

/// The folder's own name, if a task may have that name. It is used in file names on any system.
fn task_name(folder: &Path) -> Result<String> {
    let folder = folder.canonicalize().or_else(|_| std::path::absolute(folder))?;
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    if is_plain_name(&name) {
        return Ok(name.into_owned());
    }
    tell(&message!(
        "the task is called `{FALLBACK_NAME}`, because its name must be of ASCII letters, digits, `_` or `-`; change `name` in problem.toml",
        "题目的英文名只能包含英文字母、数字、`_` 和 `-`，所以暂定为 `{FALLBACK_NAME}`；请修改 problem.toml 中的 `name`"
    ));
    Ok(FALLBACK_NAME.to_owned())
}

fn write_problem(
    folder: &Path,
    files: &[(&str, Vec<u8>)],
    data_options: &DataOptions,
) -> Result<Finish> {
    if let Some(path) = first_path_in_the_way(folder, files) {
        fail!(
            "{} already exists, and this command overwrites nothing; choose another folder",
            "{} 已经存在，而这条命令不会覆盖任何文件；请换一个文件夹",
            path.display()
        );
    }
    for (name, contents) in files {
        write_whole(&folder.join(name), contents)?;
    }
    let problem = Problem::find(Some(folder))?;
    data_options.data(&problem, None)?.write(&folder.join("data"))?;
    Ok(Finish::Clean)
}

/// Something that writing the problem would overwrite. A file that already has our contents does not
/// count, so the command can be run again after it was interrupted.
fn first_path_in_the_way(folder: &Path, files: &[(&str, Vec<u8>)]) -> Option<PathBuf> {
    for (name, contents) in files {
        let path = folder.join(name);
        let exists = path.symlink_metadata().is_ok();
        if exists && !read_file(&path, 1).is_ok_and(|found| found == *contents) {
            return Some(path);
        }
    }
    let data = folder.join("data");
    let has_data = match data.read_dir() {
        Ok(mut entries) => entries.next().is_some(),
        Err(_) => data.symlink_metadata().is_ok(),
    };
    has_data.then_some(data)
}
