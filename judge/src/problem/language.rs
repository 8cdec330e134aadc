//! Languages, which are data: see `languages.toml`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::toml_errors;
use crate::message::Message;

const PLACEHOLDERS: [&str; 9] = [
    "source",
    "build",
    "class",
    "standard",
    "online_judge",
    "memory_mib",
    "stack_mib",
    "heap_mib",
    "young_mib",
];

static BUILT_IN: LazyLock<Languages> = LazyLock::new(|| {
    Languages(toml::from_str(include_str!("languages.toml")).expect("the built-in table is tested"))
});

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Language {
    pub name: String,
    pub extensions: Vec<String>,
    /// Runs in the build folder; empty if there is nothing to compile.
    pub compile: Vec<String>,
    /// Empty to run the file `program` that the compiler wrote.
    pub run: Vec<String>,
    pub standard: String,
    /// The argument that defines `ONLINE_JUDGE`.
    pub online_judge: String,
    /// Prints the folder whose `bin` holds the real tools, where a shim may stand on `PATH`.
    pub home: Vec<String>,
    /// Further paths that the tools read; a final `*` matches any ending.
    pub reads: Vec<String>,
    /// What the runtime says when it dies of its own memory limit.
    pub out_of_memory: Vec<String>,
    /// What the runtime says when a thread dies and the program goes on.
    pub thread_failure: String,
    /// The argument with which a program of over 2 GiB of static data links.
    pub large_data: String,
    /// A header worth precompiling.
    pub precompile: String,
    /// A right program that prints 1. If it does not compile, the fault is the toolchain's.
    pub probe: String,
}

impl Language {
    /// Rust's bare `-O` has a longer form.
    pub fn set_optimisation(&mut self, key: &str, level: &str) {
        for word in self.compile.iter_mut().filter(|word| word.starts_with("-O") && word.len() <= 3)
        {
            *word = match (key, level) {
                ("rust", _) => format!("-Copt-level={level}"),
                ("pascal", "0") => "-O-".to_owned(),
                ("python", _) => continue,
                _ => format!("-O{level}"),
            };
        }
    }

    /// The compiler's options as a paper or a ranking states them, without file names and warnings.
    pub fn shown_options(&self, is_online: bool) -> String {
        let mut options = Vec::new();
        for word in self.compile.iter().skip(1) {
            let is_about_files =
                word.starts_with("-o") || ["program", "{source}"].contains(&&**word);
            let is_warning = word.starts_with("-W") && !word.starts_with("-Wl");
            if !is_about_files && !is_warning && (is_online || word != "{online_judge}") {
                let filled = word.replace("{standard}", &self.standard);
                options.push(filled.replace("{online_judge}", &self.online_judge));
            }
        }
        // A language that runs on a virtual machine has no options that a contestant must know.
        if self.run.is_empty() { options.join(" ") } else { String::new() }
    }

    /// Whether it has C's syntax, and its compiler takes GCC's options.
    pub fn is_c_family(&self) -> bool {
        self.extensions.iter().any(|extension| ["c", "cpp"].contains(&extension.as_str()))
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Languages(BTreeMap<String, Language>);

impl Languages {
    pub fn built_in() -> Self {
        BUILT_IN.clone()
    }

    /// Whether a built-in language has this extension, in any letter case.
    pub fn is_source_extension(extension: &str) -> bool {
        BUILT_IN.for_extension(extension).is_some()
    }

    /// Replaces some keys of a language, or adds one.
    pub fn amend(&mut self, key: &str, changes: toml::Table) -> Result<()> {
        let mut table = self.0.get(key).map(toml::Table::try_from).transpose()?.unwrap_or_default();
        table.extend(changes);
        let table = toml::Value::Table(table);
        let mut language: Language = table
            .clone()
            .try_into()
            .map_err(|error| toml_errors::of_shape::<Language>(&error, &table))?;
        if language.name.is_empty() {
            language.name = key.to_owned();
        }
        for extension in &mut language.extensions {
            *extension = extension.trim_start_matches('.').to_lowercase();
            require!(
                !extension.is_empty() && !extension.contains(['/', '.']),
                "{extension:?} is no extension",
                "{extension:?} 不是扩展名"
            );
        }
        require!(!language.extensions.is_empty(), "it needs `extensions`", "缺少 `extensions`");
        require!(
            !(language.compile.is_empty() && language.run.is_empty()),
            "it needs `compile` or `run`",
            "缺少 `compile` 或 `run`"
        );
        for word in language.compile.iter().chain(&language.run) {
            let names = word.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
            for name in
                names.filter(|name| name.bytes().all(|b| b.is_ascii_lowercase() || b == b'_'))
            {
                require!(
                    PLACEHOLDERS.contains(&name),
                    "{{{name}}} is none of {PLACEHOLDERS:?}",
                    "{{{name}}} 不属于 {PLACEHOLDERS:?}"
                );
            }
        }
        // The problem's own language takes an extension over from a built-in one.
        for other in self.0.values_mut() {
            other.extensions.retain(|extension| !language.extensions.contains(extension));
        }
        self.0.retain(|_, other| !other.extensions.is_empty());
        self.0.insert(key.to_owned(), language);
        Ok(())
    }

    /// The tables of a problem file that turn the built-in languages into these.
    pub fn amendments(&self) -> Result<BTreeMap<String, toml::Table>> {
        let built_in = toml::Table::try_from(Self::built_in())?;
        let mut tables = BTreeMap::new();
        for (key, language) in &self.0 {
            let mut changes = toml::Table::try_from(language)?;
            if let Some(original) = built_in.get(key) {
                changes.retain(|name, value| original.get(name) != Some(value));
            }
            if !changes.is_empty() {
                tables.insert(key.clone(), changes);
            }
        }
        Ok(tables)
    }

    /// Takes `17` for `c++17`.
    pub fn set_cpp_standard(&mut self, standard: &str) {
        let prefix = if standard.starts_with(|c: char| c.is_ascii_digit()) { "c++" } else { "" };
        if let Some(cpp) = self.0.get_mut("cpp") {
            cpp.standard = format!("{prefix}{standard}");
        }
    }

    /// Replaces the level in each compiler's `-O` option.
    pub fn set_optimisation(&mut self, level: &str) {
        self.0.iter_mut().for_each(|(key, language)| language.set_optimisation(key, level));
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Language> {
        self.0.get_mut(key)
    }

    /// Whether it was there.
    pub fn remove(&mut self, key: &str) -> bool {
        self.0.remove(key).is_some()
    }

    pub fn keep_only(&mut self, key: &str) {
        self.0.retain(|other, _| other == key);
    }

    pub fn for_extension(&self, extension: &str) -> Option<&Language> {
        let extension = extension.to_lowercase();
        self.iter().find(|language| language.extensions.contains(&extension))
    }

    pub fn iter(&self) -> impl Iterator<Item = &Language> {
        self.0.values()
    }
}

/// Fills in `{name}` placeholders, and drops a word that comes out empty.
pub fn expand(words: &[String], values: &[(&str, &str)]) -> Vec<String> {
    let fill = |word: &String| {
        values
            .iter()
            .fold(word.clone(), |word, (name, value)| word.replace(&format!("{{{name}}}"), value))
    };
    words.iter().map(fill).filter(|word| !word.is_empty()).collect()
}

/// Fills in the placeholders that depend on the memory limit.
pub fn with_memory(words: &[String], memory_mib: u64) -> Vec<String> {
    const LARGEST_JAVA_STACK_MIB: u64 = 1024;
    // Garbage is collected only when the heap is full, so the heap must end where the runtime's
    // own needs begin.
    let runtime_mib = (40 + memory_mib / 64).min(memory_mib / 2);
    let sizes = [
        ("memory_mib", memory_mib),
        ("stack_mib", memory_mib.min(LARGEST_JAVA_STACK_MIB)),
        ("heap_mib", (memory_mib - runtime_mib).max(8)),
        ("young_mib", (memory_mib / 32).clamp(2, 32)),
    ];
    sizes
        .iter()
        .fold(words.to_vec(), |words, (name, size)| expand(&words, &[(name, &size.to_string())]))
}

/// Takes `-O0` and `O0` for `0`.
pub fn optimisation_level(text: &str) -> Result<String, Message> {
    match text.trim_start_matches('-').trim_start_matches(['O', 'o']) {
        level @ ("0" | "1" | "2" | "3" | "s") => Ok(level.to_owned()),
        _ => Err(message!("expected 0, 1, 2, 3 or s", "须是 0、1、2、3 或 s")),
    }
}
