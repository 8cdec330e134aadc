//! A tuack package's compiler flags.
//!
//! Only flags that choose what a program means are applied: `-O2`, `-std=c++17`, `-DNAME`. A package is
//! not trusted, so a flag that could name a file or a tool is dropped, with a notice.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::formats::foreign::text;
use crate::problem::language::{Language, Languages};

/// tuack's keys, and ours.
const LANGUAGES: [(&str, &str); 3] = [("cpp", "cpp"), ("c", "c"), ("pas", "pascal")];
/// These change no verdict here.
const HARMLESS_FLAGS: [&str; 7] = ["-lm", "-static", "-g", "-w", "-Wall", "-Wextra", "-Wshadow"];

/// Returns the flags that are not applied, each with its language.
pub fn apply(compile: &BTreeMap<String, Value>, languages: &mut Languages) -> Vec<String> {
    let mut dropped = Vec::new();
    for (their_key, flags) in compile {
        let key =
            LANGUAGES.iter().find(|(theirs, _)| theirs == their_key).map_or("", |(_, ours)| ours);
        let mut language = languages.get_mut(key);
        if let Some(language) = &mut language {
            // tuack adds no level of its own.
            language.set_optimisation(key, "0");
        }
        for flag in text(flags).split_whitespace() {
            // The stack may take the whole memory limit anyway.
            if HARMLESS_FLAGS.contains(&flag) || flag.starts_with("-Wl,--stack") {
                continue;
            }
            if !language.as_mut().is_some_and(|language| apply_flag(flag, key, language)) {
                dropped.push(format!("compile.{their_key}: {flag}"));
            }
        }
    }
    dropped
}

/// Returns whether the flag is one that we apply.
fn apply_flag(flag: &str, key: &str, language: &mut Language) -> bool {
    if !flag.chars().all(|sign| sign.is_ascii_alphanumeric() || "-+=_".contains(sign)) {
        return false;
    }
    if let Some(standard) = flag.strip_prefix("-std=") {
        standard.clone_into(&mut language.standard);
        return true;
    }
    match flag.split_at_checked(2) {
        Some(("-O", level @ ("0" | "1" | "2" | "3" | "s"))) => {
            language.set_optimisation(key, level)
        }
        Some(("-D" | "-U", name)) if !name.is_empty() && language.is_c_family() => {
            language.compile.push(flag.to_owned());
        }
        _ => return false,
    }
    true
}
