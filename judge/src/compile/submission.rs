//! What a submitted file is, and its contents as a clean copy would have them.

use crate::problem::is_plain_name;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::{executable, java};
use crate::files::read_file;
use crate::problem::language::{Language, Languages};
use crate::sandbox::Role;
use crate::text::decode;

const MOST_SOURCE_MIB: u64 = 1;
const MOST_EXECUTABLE_MIB: u64 = 512;

/// The same for every script, whichever interpreter it names.
const SCRIPT_LIBRARIES: [&str; 8] = [
    "/usr/share/perl*",
    "/usr/local/share/perl*",
    "/etc/perl",
    "/usr/share/node*",
    "/usr/share/javascript",
    "/etc/ssl/openssl.cnf",
    "/usr/share/ruby*",
    "/usr/share/lua",
];

/// A program as handed in: source, script or executable.
pub struct Submission {
    pub(crate) language: Language,
    /// Our own name for it, so that no command line ever holds the user's.
    pub(crate) file_name: String,
    pub(crate) contents: Vec<u8>,
    /// The class to run, in Java.
    pub(crate) class: String,
    pub(crate) role: Role,
    /// Headers that are copied beside it, by name.
    pub(crate) headers: BTreeMap<String, String>,
    /// What it is taken for if it does not compile as this.
    pub(crate) fallback: Option<Box<Self>>,
}

impl Submission {
    pub(crate) fn read(path: &Path, languages: &Languages, stem: &str) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        if !is_executable(path) {
            let text = decode(&read_file(path, MOST_SOURCE_MIB)?);
            return match languages.for_extension(&extension) {
                // `.C` is C++ to GCC, and may be C from Windows.
                Some(c)
                    if extension == "C"
                        && let Some(cpp) = languages.for_extension("cpp") =>
                {
                    let fallback = Some(Box::new(Self::source(c, text.clone(), stem)));
                    Ok(Self { fallback, ..Self::source(cpp, text, stem) })
                }
                Some(language) => Ok(Self::source(language, text, stem)),
                None => Self::script(text, languages, stem)
                    .with_context(|| format!("cannot judge {}", path.display())),
            };
        }
        let contents = read_file(path, MOST_EXECUTABLE_MIB)?;
        executable::check(&contents).with_context(|| format!("cannot run {}", path.display()))?;
        let language = Language { name: "executable".into(), ..Language::default() };
        Ok(Self::new(language, "program".into(), contents))
    }

    fn new(language: Language, file_name: String, contents: Vec<u8>) -> Self {
        let (class, headers) = Default::default();
        Self { language, file_name, contents, class, role: Role::Program, headers, fallback: None }
    }

    pub(crate) fn source(language: &Language, text: String, stem: &str) -> Self {
        let extension = &language.extensions[0];
        let (stem, class) = match extension.as_str() {
            "java" => java::names(&text),
            _ if is_plain_name(stem) => (stem.to_owned(), String::new()),
            _ => ("source".to_owned(), String::new()),
        };
        let text = if extension == "py" { without_coding_line(&text) } else { text };
        Self { class, ..Self::new(language.clone(), format!("{stem}.{extension}"), text.into()) }
    }

    fn script(text: String, languages: &Languages, stem: &str) -> Result<Self> {
        let Some(first_line) = text.lines().next().and_then(|line| line.strip_prefix("#!")) else {
            ensure!(!text.starts_with("MZ"), "it is a Windows program; give its source instead");
            let known: Vec<&str> =
                languages.iter().flat_map(|l| &l.extensions).map(String::as_str).collect();
            bail!(
                "it is no executable or #! script, and its extension is none of {}",
                known.join(", ")
            );
        };
        // The interpreter is looked up here, because `env` could not reach a shim once confined.
        let words = first_line
            .split_whitespace()
            .skip_while(|word| word.ends_with("/env") || *word == "-S");
        let mut run: Vec<String> = words.map(str::to_owned).collect();
        let interpreter = run.first().context("its #! line names no interpreter")?;
        if let Some(python) =
            languages.for_extension("py").filter(|_| interpreter.contains("python"))
        {
            return Ok(Self::source(python, text, stem));
        }
        ensure!(
            !interpreter.contains('/') || is_installed_tool(Path::new(interpreter)),
            "its interpreter {interpreter} is not in a folder on PATH"
        );
        run.push("{build}/{source}".into());
        let reads = SCRIPT_LIBRARIES.map(str::to_owned).into();
        let language = Language { name: "script".into(), run, reads, ..Language::default() };
        Ok(Self { role: Role::Script, ..Self::new(language, "script".into(), text.into()) })
    }

    /// Its source, or nothing for an executable.
    pub(crate) fn text(&self) -> &str {
        str::from_utf8(&self.contents)
            .ok()
            .filter(|text| !text.starts_with("\x7fELF"))
            .unwrap_or_default()
    }
}

fn is_executable(path: &Path) -> bool {
    let mut start = [0; 4];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && &start == b"\x7fELF"
}

/// An interpreter becomes readable, so a script must not be able to name just any file as one.
fn is_installed_tool(tool: &Path) -> bool {
    let path = std::env::var("PATH").unwrap_or_default() + ":" + super::toolchain::SYSTEM_PATH;
    std::env::split_paths(&path)
        .any(|folder| folder.is_absolute() && tool.parent() == Some(&folder))
}

/// The text is UTF-8 by now, whatever encoding a comment on its first two lines declares.
fn without_coding_line(text: &str) -> String {
    let lines = text.split_inclusive('\n').enumerate().map(|(index, line)| {
        let declares = line.trim_start().starts_with('#')
            && (line.contains("coding:") || line.contains("coding="));
        if index < 2 && declares { "#\n" } else { line }
    });
    lines.collect()
}
