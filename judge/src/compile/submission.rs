//! Reading a submitted file into a [`Submission`].
//!
//! Its language follows from its extension, its `#!` line or its ELF header. A source is converted
//! to UTF-8. If that changes its string literals, as it does for Chinese in GBK, the original bytes
//! are kept too, because the task's data may be in either encoding.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::{executable, java};
use crate::files::{children, own_name, read_file, read_start, sha256};
use crate::message::Message;
use crate::problem::language::{Language, Languages};
use crate::problem::{Grader, Task, TaskKind, is_plain_name};
use crate::sandbox::Role;
use crate::text::{decode, is_gbk, marked_encoding, printable};

const MAX_SOURCE_MIB: u64 = 1;
const MAX_GRADER_MIB: u64 = 2;
const MAX_EXECUTABLE_MIB: u64 = 512;

/// What any script may read, whichever interpreter it names.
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
#[derive(Clone)]
pub struct Submission {
    pub(crate) language: Language,
    /// Our own name for it. The user's name never reaches a command line.
    pub(crate) file_name: String,
    pub(crate) contents: Vec<u8>,
    /// The original bytes of each of its files that has GBK in its strings, by name.
    pub(crate) saved: BTreeMap<String, Vec<u8>>,
    /// Whether this build uses those bytes.
    pub(crate) is_unconverted: bool,
    /// The class to run, in Java.
    pub(crate) class: String,
    pub(crate) role: Role,
    /// Headers that are copied beside it, by name.
    pub(crate) headers: BTreeMap<String, String>,
    /// The contestant's further sources, by name.
    pub(crate) parts: BTreeMap<String, String>,
    /// The grader's sources, by name. The contestant may not see them.
    pub(crate) grader: Option<BTreeMap<String, String>>,
    /// For a task of answers only: each point's file. `contents` is then a list of their hashes.
    pub(crate) answers: Option<BTreeMap<u32, SubmittedAnswer>>,
    /// What to try if it does not compile: a newer C++ standard for a checker, or C for a `.C` file.
    pub(crate) fallback: Option<Box<Self>>,
}

/// One output of an answers-only task. It is too large to keep, so it is read again.
#[derive(Clone)]
pub struct SubmittedAnswer {
    path: PathBuf,
    hash: String,
    max_bytes: u64,
}

impl SubmittedAnswer {
    pub fn read(&self) -> Result<Vec<u8>> {
        let (bytes, name) = (read_start(&self.path, self.max_bytes)?, own_name(&self.path));
        require!(
            sha256(&bytes) == self.hash,
            "{name} changed while it was judged",
            "{name} 在评测过程中被改动了"
        );
        Ok(bytes)
    }
}

impl Submission {
    /// Reads whatever the task takes. Further files are looked for beside `path`.
    pub(crate) fn for_task(path: &Path, task: &Task) -> Result<Self> {
        let source = || Self::read(path, &task.languages, &task.source_stem);
        match &task.kind {
            TaskKind::Program => source(),
            TaskKind::Graded(grader) => {
                let source = source()?;
                let keys = task.description.grader.as_ref();
                // Only C and C++ have a use for files that are there to be included.
                if keys.is_some_and(|keys| keys.has_only_includes())
                    && !source.language.is_c_family()
                {
                    return Ok(source);
                }
                source.linked_with(grader, &path.with_file_name("."))
            }
            TaskKind::AnswersOnly(names) => {
                Self::of_answers(path, names, (task.limits.output_kib << 10) + 1)
            }
        }
    }

    /// Adds the grader's files, and the contestant's further sources from `folder`.
    pub(crate) fn linked_with(mut self, grader: &Grader, folder: &Path) -> Result<Self> {
        require!(
            !self.language.compile.is_empty(),
            "it must be a source, to be linked with the task's grader",
            "须提交源文件，才能与本题的交互库链接"
        );
        let mut sources = BTreeMap::new();
        for (name, path) in &grader.sources {
            sources.insert(name.clone(), self.read_further(name, path)?);
        }
        for (name, path) in &grader.headers {
            let text = self.read_further(name, path)?;
            self.headers.insert(name.clone(), text);
        }
        for (index, name) in grader.parts.iter().enumerate().skip(1) {
            if let Some(path) = own_file(&children(folder)?, name) {
                let name = format!("part{}.{}", index + 1, self.language.extensions[0]);
                let text = self.read_further(&name, &path)?;
                self.parts.insert(name, text);
            }
        }
        Ok(Self { grader: Some(sources), fallback: None, ..self })
    }

    /// Reads a further file that is built with it, and will be called `name`.
    fn read_further(&mut self, name: &str, path: &Path) -> Result<String> {
        let bytes = read_file(path, MAX_GRADER_MIB)?;
        let text = decode(&bytes);
        if has_foreign_bytes_in_code(&bytes, &text) {
            self.saved.insert(name.to_owned(), bytes);
        }
        Ok(text)
    }

    /// Puts the user's name for the source, in place of ours, into what a compiler or a runtime said.
    pub(crate) fn with_own_name(&self, said: &Message, path: &Path) -> Message {
        said.map(|text| text.replace(&self.file_name, &printable(&own_name(path))))
    }

    /// The bytes to write for the file `name`: its `text`, or its original bytes if this build uses those.
    pub(super) fn bytes<'a>(&'a self, name: &str, text: &'a [u8]) -> &'a [u8] {
        match self.saved.get(name) {
            Some(saved) if self.is_unconverted => saved,
            _ => text,
        }
    }

    fn of_answers(path: &Path, names: &[Vec<String>], max_bytes: u64) -> Result<Self> {
        let folder = if path.is_file() { &path.with_file_name(".") } else { path };
        let files = children(folder)
            .with_context(|| message!("cannot list {}", "无法列出 {} 的内容", folder.display()))?;
        let (mut answers, mut listing) = (BTreeMap::new(), String::new());
        for (id, names) in (1..).zip(names) {
            if let Some(path) = names.iter().find_map(|name| own_file(&files, name)) {
                let hash = sha256(&read_start(&path, max_bytes)?);
                listing += &format!("{hash}  {}\n", own_name(&path));
                answers.insert(id, SubmittedAnswer { path, hash, max_bytes });
            }
        }
        let language = Language { name: "answers".into(), ..Language::default() };
        Ok(Self { answers: Some(answers), ..Self::new(language, "answers".into(), listing.into()) })
    }

    /// Reads a source, a script or an executable. A source will be compiled as `STEM.EXTENSION`.
    pub(crate) fn read(path: &Path, languages: &Languages, stem: &str) -> Result<Self> {
        if is_executable(path) {
            return Self::executable(path);
        }
        let bytes = read_file(path, MAX_SOURCE_MIB)?;
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let Some(language) = languages.for_extension(&extension) else {
            return Self::script(decode(&bytes), languages, stem)
                .with_context(|| message!("cannot judge {}", "无法评测 {}", path.display()));
        };
        let source = Self::from_bytes(language, &bytes, stem);
        // GCC takes `.C` for C++. But on Windows letter case means nothing, so it may be C.
        if extension == "C"
            && let Some(cpp) = languages.for_extension("cpp")
        {
            return Ok(Self {
                fallback: Some(Box::new(source)),
                ..Self::from_bytes(cpp, &bytes, stem)
            });
        }
        Ok(source)
    }

    fn from_bytes(language: &Language, bytes: &[u8], stem: &str) -> Self {
        let text = decode(bytes);
        // Only a native compiler passes a string's bytes through. An interpreter decodes them.
        let keeps_bytes = language.run.is_empty() && has_foreign_bytes_in_code(bytes, &text);
        let mut source = Self::source(language, text, stem);
        if keeps_bytes {
            source.saved.insert(source.file_name.clone(), bytes.to_vec());
        }
        source
    }

    fn executable(path: &Path) -> Result<Self> {
        let contents = read_file(path, MAX_EXECUTABLE_MIB)?;
        executable::check(&contents)
            .with_context(|| message!("cannot run {}", "无法运行 {}", path.display()))?;
        let language = Language { name: "executable".into(), ..Language::default() };
        Ok(Self::new(language, "program".into(), contents))
    }

    fn new(language: Language, file_name: String, contents: Vec<u8>) -> Self {
        Self {
            language,
            file_name,
            contents,
            saved: BTreeMap::new(),
            is_unconverted: false,
            class: String::new(),
            role: Role::Program,
            headers: BTreeMap::new(),
            parts: BTreeMap::new(),
            grader: None,
            answers: None,
            fallback: None,
        }
    }

    pub(crate) fn source(language: &Language, text: String, stem: &str) -> Self {
        let extension = language.extensions.first().map_or("", String::as_str);
        let (stem, class) = match extension {
            "java" => java::names(&text),
            _ if is_plain_name(stem) => (stem.to_owned(), String::new()),
            _ => ("source".to_owned(), String::new()),
        };
        let text = if extension == "py" { without_coding_line(&text) } else { text };
        Self { class, ..Self::new(language.clone(), format!("{stem}.{extension}"), text.into()) }
    }

    fn script(text: String, languages: &Languages, stem: &str) -> Result<Self> {
        let Some(first_line) = text.lines().next().and_then(|line| line.strip_prefix("#!")) else {
            require!(
                !text.starts_with("MZ"),
                "it is a Windows program; give its source instead",
                "这是 Windows 程序；请提供它的源文件"
            );
            let known: Vec<&str> =
                languages.iter().flat_map(|l| &l.extensions).map(String::as_str).collect();
            fail!(
                "it is no executable or #! script, and its extension is none of {}",
                "它既不是可执行文件，也不是 #! 脚本，扩展名也不属于 {}",
                known.join(", ")
            );
        };
        // The interpreter is looked up here, because `env` could not reach a shim once confined.
        let words = first_line
            .split_whitespace()
            .skip_while(|word| word.ends_with("/env") || *word == "-S");
        let mut run: Vec<String> = words.map(str::to_owned).collect();
        let interpreter = run
            .first()
            .context(message!("its #! line names no interpreter", "它的 #! 行没有指定解释器"))?;
        if interpreter.contains("python")
            && let Some(python) = languages.for_extension("py")
        {
            return Ok(Self::source(python, text, stem));
        }
        require!(
            !interpreter.contains('/') || is_installed_tool(Path::new(interpreter)),
            "its interpreter {interpreter} is not in a folder on PATH",
            "它的解释器 {interpreter} 不在 PATH 中"
        );
        run.push("{build}/{source}".into());
        let reads = SCRIPT_LIBRARIES.map(str::to_owned).into();
        let language = Language { name: "script".into(), run, reads, ..Language::default() };
        Ok(Self { role: Role::Script, ..Self::new(language, "script".into(), text.into()) })
    }

    /// Writes all its files but the grader's sources.
    pub(crate) fn write_to(&self, folder: &Path) -> Result<()> {
        let others =
            self.headers.iter().chain(&self.parts).map(|(name, text)| (name, text.as_bytes()));
        let mut files = others.chain([(&self.file_name, self.contents.as_slice())]);
        files
            .try_for_each(|(name, contents)| {
                std::fs::write(folder.join(name), self.bytes(name, contents))
            })
            .context("cannot copy the submission")
    }

    pub(crate) fn is_executable(&self) -> bool {
        self.contents.starts_with(b"\x7fELF")
    }

    /// Its source, or nothing for an executable.
    pub(crate) fn text(&self) -> &str {
        if self.is_executable() { "" } else { str::from_utf8(&self.contents).unwrap_or("") }
    }
}

/// The plain file of this name, in this letter case or else in another. A link is never taken,
/// since it could lead to the answers.
fn own_file(files: &[PathBuf], name: &str) -> Option<PathBuf> {
    let alike = files.iter().filter(|path| own_name(path).eq_ignore_ascii_case(name));
    alike
        .filter(|path| path.is_file() && !path.is_symlink())
        .max_by_key(|path| own_name(path) == name)
        .cloned()
}

/// Whether converting the file to UTF-8 may have changed a string, and not only comments. This
/// looks at single lines, so a raw string or a joined line counts as a change.
pub(super) fn has_foreign_bytes_in_code(bytes: &[u8], text: &str) -> bool {
    let is_quoted = |line: &str| {
        let before = line.split(|c: char| !c.is_ascii()).next().unwrap_or_default();
        before.len() < line.len() && before.contains(['"', '\''])
    };
    let is_converted =
        marked_encoding(bytes).is_none() && (is_gbk(bytes) || str::from_utf8(bytes).is_err());
    let runs_on = text.contains("R\"") || text.contains("\\\n");
    is_converted
        && (runs_on
            || text
                .lines()
                .any(|line| is_quoted(line) || line.contains("*/") && line.contains('"')))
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
