//! What NOI and CSP forbid in a source. A breach is only noted: the marks stand.

use serde::{Deserialize, Serialize};

use super::Judge;
use crate::compile::Submission;
use crate::compile::lexer::{Token, tokens};
use crate::problem::Io;
use crate::text::excerpt;

const MAX_BYTES: usize = 100 << 10;
/// The library functions that break each rule.
#[rustfmt::skip]
const CALLS: [(Rule, &[&str]); 4] = [
    (Rule::Processes, &["system", "fork", "vfork", "popen", "execl", "execlp", "execle", "execv", "execvp", "execve"]),
    (Rule::Threads, &["pthread_create", "thrd_create"]),
    (Rule::Network, &["socket"]),
    (Rule::SystemCalls, &["syscall"]),
];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    Size,
    CompilerOptions,
    Assembly,
    MachineInstructions,
    Processes,
    Threads,
    Network,
    SystemCalls,
    OtherFiles,
    MainType,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Breach {
    pub rule: Rule,
    pub line: usize,
    /// What stands there, safe to print.
    pub word: String,
}

/// The first breach of each rule. They are looked for only if the user asked for the real
/// contest's conditions, with `--io file` or `--strict-names`.
pub fn breaches(judge: &Judge, submission: &Submission) -> Vec<Breach> {
    if judge.rules.io != Io::File && !judge.run_options.notes_source_rules {
        return Vec::new();
    }
    let mut found = Vec::new();
    if submission.language.is_c_family() {
        found = in_code(submission.text(), &[&judge.task.input_name, &judge.task.output_name]);
    }
    let saved = submission.saved.get(&submission.file_name).map(Vec::len);
    if saved.unwrap_or(submission.text().len()) > MAX_BYTES {
        found.push(Breach { rule: Rule::Size, line: 1, word: String::new() });
    }
    found
}

fn in_code(source: &str, own_files: &[&String]) -> Vec<Breach> {
    let all = tokens(source);
    let mut found: Vec<Breach> = Vec::new();
    for (at, token) in all.iter().enumerate() {
        if let Some((rule, word)) = breach_at(&all, at, own_files)
            && found.iter().all(|known| known.rule != rule)
        {
            found.push(Breach { rule, line: token.line, word: excerpt(word.as_bytes(), 40) });
        }
    }
    found
}

/// The rule that the token at `at` breaks, and the text to quote. `text(-1)` is the token before
/// it, and `text(1)` the one after.
fn breach_at(all: &[Token<'_>], at: usize, own_files: &[&String]) -> Option<(Rule, String)> {
    let text = |offset: isize| {
        at.checked_add_signed(offset).and_then(|at| all.get(at)).map_or("", |token| token.text)
    };
    let word = text(0);
    let changes_options = |name: &str| ["optimize", "target"].contains(&name.trim_matches('_'));
    Some(match word {
        "pragma" if text(-1) == "#" && (changes_options(text(1)) || changes_options(text(2))) => {
            (Rule::CompilerOptions, "#pragma".to_owned())
        }
        "_Pragma" if text(2).contains("optimize") || text(2).contains("target") => {
            (Rule::CompilerOptions, word.to_owned())
        }
        "__attribute__" if changes_options(text(3)) => (Rule::CompilerOptions, word.to_owned()),
        "asm" | "__asm" | "__asm__" => (Rule::Assembly, word.to_owned()),
        _ if word.ends_with("intrin") && text(-1) == "<" => {
            (Rule::MachineInstructions, format!("<{word}.h>"))
        }
        "thread" | "jthread" | "async"
            if text(-3) == "std" && text(-1) == ":" || text(-2) == "include" =>
        {
            (Rule::Threads, word.to_owned())
        }
        "main" if text(-1) == "void" && text(1) == "(" => (Rule::MainType, "void main".to_owned()),
        "freopen" | "fopen" if text(1) == "(" && text(3) == "," && !all[at].is_conditional => {
            let name = text(2).strip_prefix('"')?.strip_suffix('"')?.trim_start_matches("./");
            let is_own = own_files.iter().any(|own| own.eq_ignore_ascii_case(name));
            (!is_own).then(|| (Rule::OtherFiles, text(2).to_owned()))?
        }
        _ => {
            let (rule, _) = CALLS.iter().find(|(_, names)| names.contains(&word))?;
            let is_member = [".", ">"].contains(&text(-1));
            if text(1) != "(" || is_member || is_declared(all, word) {
                return None;
            }
            (*rule, format!("{word}()"))
        }
    })
}

/// Whether the source has a function of its own under this name.
fn is_declared(all: &[Token<'_>], name: &str) -> bool {
    all.windows(3).any(|run| {
        let is_type = run[0].text.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && !["return", "else", "do"].contains(&run[0].text)
            && run[0].line == run[1].line
            && !run[0].is_in_directive;
        is_type && run[1].text == name && run[2].text == "("
    })
}

#[cfg(test)]
mod tests {
    use super::Rule::*;

    #[test]
    fn only_code_breaks_a_rule() {
        for (source, expected) in [
            (
                "//\n#pragma GCC optimize(3)\n# pragma GCC target(\"avx\")",
                &[(CompilerOptions, 2)][..],
            ),
            (
                "/* a\n b */ int main() { std::system(\"pause\");\n__asm__ volatile(\"nop\"); }",
                &[(Processes, 2), (Assembly, 3)],
            ),
            (
                "#include <immintrin.h>\n#include <thread>",
                &[(MachineInstructions, 1), (Threads, 2)],
            ),
            (
                "#define PAUSE system(\"pause\")\nvoid main() { fopen(\"log\", \"w\"); }",
                &[(Processes, 1), (MainType, 2), (OtherFiles, 2)],
            ),
            (
                "// system(\"x\") \\\n asm\n/* #pragma GCC optimize */ auto s = \"fork() \\\" asm\"; char c = '\"';",
                &[],
            ),
            ("auto s = R\"x(\" system( )\" )x\"; int n = 1'000; // ' asm", &[]),
            (
                "#pragma once\nvoid fork(int); int system; int main() { fork(1); a.socket(); freopen(\"A.in\", \"r\", stdin); }",
                &[],
            ),
            ("#ifdef LOCAL\nfreopen(\"1.txt\", \"r\", stdin);\n#endif", &[]),
        ] {
            let found = super::in_code(source, &[&"a.in".to_owned()]);
            assert_eq!(
                found.iter().map(|breach| (breach.rule, breach.line)).collect::<Vec<_>>(),
                expected,
                "{source}"
            );
        }
    }
}
