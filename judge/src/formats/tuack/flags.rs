//! A package's compiler flags. It may choose what a program means, and may name no file or tool.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::formats::foreign::text;
use crate::problem::language::Languages;

/// tuack's keys, and ours.
const LANGUAGES: [(&str, &str); 3] = [("cpp", "cpp"), ("c", "c"), ("pas", "pascal")];
/// These change no verdict here.
const HARMLESS_FLAGS: [&str; 7] = ["-lm", "-static", "-g", "-w", "-Wall", "-Wextra", "-Wshadow"];

/// Returns the flags that are not applied, each with its language.
pub fn apply(compile: &BTreeMap<String, Value>, languages: &mut Languages) -> Vec<String> {
    let mut dropped = Vec::new();
    for (theirs, flags) in compile {
        let (flags, key) =
            (text(flags), LANGUAGES.iter().find(|(it, _)| it == theirs).map_or("", |it| it.1));
        let mut language = languages.get_mut(key);
        // tuack adds no level of its own.
        language.iter_mut().for_each(|language| language.set_optimisation(key, "0"));
        for flag in flags.split_whitespace().filter(|flag| !HARMLESS_FLAGS.contains(flag)) {
            let is_plain = flag.chars().all(|c| c.is_ascii_alphanumeric() || "-+=_".contains(c));
            match (language.as_mut().filter(|_| is_plain), flag.split_at_checked(2)) {
                (Some(language), Some(("-O", level @ ("0" | "1" | "2" | "3" | "s")))) => {
                    language.set_optimisation(key, level)
                }
                (Some(language), Some(("-D" | "-U", name)))
                    if !name.is_empty() && language.is_c_family() =>
                {
                    language.compile.push(flag.to_owned())
                }
                (Some(language), _) if let Some(standard) = flag.strip_prefix("-std=") => {
                    standard.clone_into(&mut language.standard)
                }
                // The stack may take the whole memory limit anyway.
                _ if flag.starts_with("-Wl,--stack") => {}
                _ => dropped.push(format!("compile.{theirs}: {flag}")),
            }
        }
    }
    dropped
}
