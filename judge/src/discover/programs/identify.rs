//! What kind of setter's program a file is: by its text first, and then by its name.

use std::path::Path;

use anyhow::Result;

use super::source_text::SourceText;
use crate::discover::roles::ProgramKind;
use crate::discover::words::{split_last, words};
use crate::formats::Node;
use crate::problem::Protocol;

/// Programs that we would not build: compiled ones, and scripts in other languages.
const OTHER_PROGRAM_EXTENSIONS: [&str; 11] =
    ["", "exe", "bin", "sh", "bat", "cmd", "js", "pl", "rb", "jar", "class"];
const CHECKER_NAMES: [&str; 6] = ["chk", "check", "spj", "specialjudge", "校验", "比较器"];
/// These name a checker only if the program also opens its arguments.
const VAGUE_NAMES: [&str; 6] = ["judge", "judger", "cmp", "compare", "comparator", "scorer"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SetterProgram {
    /// With its protocol, if its text shows that.
    Checker(Option<Protocol>),
    /// It writes its score to a fixed place outside its folder, which no confined program can do.
    ArbiterChecker,
    Interactor {
        is_testlib: bool,
    },
    Grader,
}

impl SetterProgram {
    pub fn kind(self) -> ProgramKind {
        match self {
            Self::Checker(_) | Self::ArbiterChecker => ProgramKind::Checker,
            Self::Interactor { .. } => ProgramKind::Interactor,
            Self::Grader => ProgramKind::Grader,
        }
    }
}

/// What a file's path suggests that it is.
#[derive(Clone, Copy, PartialEq)]
enum NamedAs {
    Checker,
    PerhapsChecker,
    Interactor,
    Grader,
    Validator,
    Nothing,
}

/// `tasks` are the names of the tasks, in lower case.
pub fn identify(file: &Node, tasks: &[String]) -> Result<Option<SetterProgram>> {
    let is_source = file.is_source();
    if !is_source && !OTHER_PROGRAM_EXTENSIONS.contains(&file.extension().as_str()) {
        return Ok(None);
    }
    let stem = without_task_names(file.stem(), tasks);
    let folder = without_task_names(split_last(file.shown_folder()).1, tasks);
    let named_as = named_as(&stem, if is_source { &folder } else { "" });
    if !is_source && !matches!(named_as, NamedAs::Checker | NamedAs::Interactor) {
        return Ok(None);
    }
    Ok(by_text(&SourceText::read(&file.path)?, named_as, is_source))
}

/// The task `checkin` has a solution `checkin.cpp`, which is no checker.
fn without_task_names(name: &str, tasks: &[String]) -> String {
    let long_names = tasks.iter().filter(|task| task.len() > 3);
    long_names.fold(name.to_lowercase(), |name, task| name.replacen(task, "", 1))
}

fn named_as(stem: &str, folder: &str) -> NamedAs {
    if stem.contains("interactor") || ["interact", "交互器"].contains(&stem) {
        NamedAs::Interactor
    } else if words(stem).any(|word| ["grader", "implementer"].contains(&word))
        || stem == "interactive_lib"
    {
        NamedAs::Grader
    } else if words(stem).chain(words(folder)).any(|word| word.starts_with("val")) {
        NamedAs::Validator
    } else if is_checker_name(stem) || is_checker_name(folder) {
        NamedAs::Checker
    } else if words(stem).any(|word| VAGUE_NAMES.contains(&word)) {
        NamedAs::PerhapsChecker
    } else {
        NamedAs::Nothing
    }
}

pub fn is_checker_name(name: &str) -> bool {
    let name = name.to_lowercase().replace(['_', '-', ' '], "").replace("checksum", "");
    CHECKER_NAMES.iter().any(|known| name.contains(known))
}

fn by_text(text: &SourceText, named_as: NamedAs, is_source: bool) -> Option<SetterProgram> {
    if text.calls("registerInteraction") {
        return Some(SetterProgram::Interactor { is_testlib: true });
    }
    if named_as == NamedAs::Interactor {
        // It may speak as testlib does, without using the header.
        let is_testlib =
            is_source && text.opens_argument(1) && text.has_in_a_string("wrong answer");
        return Some(SetterProgram::Interactor { is_testlib });
    }
    if is_source && let Some(protocol) = checker_protocol(text, named_as == NamedAs::Checker) {
        return Some(SetterProgram::Checker(Some(protocol)));
    }
    if text.has_in_a_string("_eval.score") {
        return Some(SetterProgram::ArbiterChecker);
    }
    let is_checker = match named_as {
        // Luogu wants a library even where an interactor does everything, so it may be empty.
        NamedAs::Grader if text.is_empty() => return None,
        NamedAs::Grader => return Some(SetterProgram::Grader),
        NamedAs::Validator | NamedAs::Interactor => false,
        NamedAs::Checker => true,
        NamedAs::PerhapsChecker => text.opens_argument(2),
        NamedAs::Nothing => text.opens_argument(2) && text.opens_argument(3),
    };
    (is_checker && !is_another_tool(text, is_source)).then_some(SetterProgram::Checker(None))
}

/// The protocol of a file that the user says is a checker. testlib's is the usual one.
pub fn protocol_of_checker(path: &Path) -> Result<Protocol> {
    Ok(checker_protocol(&SourceText::read(path)?, true).unwrap_or(Protocol::Testlib))
}

fn checker_protocol(text: &SourceText, has_checker_name: bool) -> Option<Protocol> {
    // Only Lemon gives a checker six arguments. The fifth is the file for the score.
    let takes_six_arguments = text.opens_argument(5) && text.opens_argument(2)
        || has_checker_name && text.uses_argument(5);
    let is_kattis = text.has_in_a_string("judgemessage.txt")
        || has_checker_name
            && (text.calls("init_io") || text.has_token("42") && text.has_token("43"));
    if text.calls("registerLemonChecker") {
        Some(Protocol::Lemon)
    } else if text.calls("registerTestlibCmd") && !takes_six_arguments {
        Some(Protocol::Testlib)
    } else if text.has_string("user_out") {
        Some(Protocol::Syzoj)
    } else if text.has_in_a_string("translate:success") {
        Some(Protocol::Cms)
    } else if takes_six_arguments && !text.calls("registerGen") {
        Some(Protocol::Lemon)
    } else if is_kattis {
        Some(Protocol::Kattis)
    } else {
        None
    }
}

/// A generator, a validator, or a stress test. People call the last `check.cpp` or `check.bat`.
fn is_another_tool(text: &SourceText, is_source: bool) -> bool {
    let runs_diff = ["fc", "diff"].iter().any(|tool| {
        text.has_in_a_string(&format!("{tool} ")) || !is_source && text.has_token(tool)
    });
    let takes_files = text.uses_argument(2)
        || text.has_token("$2")
        || text.has_in_a_string("$2")
        || text.has_pair("%", "2");
    text.calls("registerGen") || text.calls("registerValidation") || runs_diff && !takes_files
}

#[cfg(test)]
mod tests {
    use super::SetterProgram::*;
    use super::*;
    use crate::compile::lexer::Syntax;

    #[test]
    fn only_code_decides_what_a_program_is() {
        let testlib = Some(Checker(Some(Protocol::Testlib)));
        let lemon = Some(Checker(Some(Protocol::Lemon)));
        for (name, text, expected) in [
            ("chk.cpp", "/*\nregisterInteraction(c, v);\n*/ registerTestlibCmd(c, v);", testlib),
            ("chk.cpp", "// fopen(argv[2]); fopen(argv[5]);\nregisterTestlibCmd(c, v);", testlib),
            (
                "chk.cpp",
                "#if 0\nregisterInteraction(c, v);\n#else\nregisterTestlibCmd(c, v);\n#endif",
                testlib,
            ),
            ("a.cpp", "int main(int n, char *w[]) { fopen(w[2], r); fopen(w[5], r); }", lemon),
            ("a.cpp", "puts(\"registerTestlibCmd(c, v)\"); // user_out", None),
            ("a.pas", "assign(f, ParamStr(2)); assign(g, ParamStr(5));", lemon),
            ("a.pas", "{ assign(f, ParamStr(2)); } (* assign(g, ParamStr(5)); *)", None),
            ("a.py", "'''open(argv[2])\nopen(argv[5])'''\n# open('user_out')", None),
            ("chk.py", "open('user_out')", Some(Checker(Some(Protocol::Syzoj)))),
            ("chk.cpp", "int diff = 0; // diff a b", Some(Checker(None))),
            ("chk.cpp", "system(\"diff a b\");", None),
            (
                "a.cpp",
                "void registerTestlibCmd() { registerGen(); } int main() { registerValidation(); }",
                None,
            ),
        ] {
            let named_as = named_as(name.split('.').next().unwrap(), "");
            let source = SourceText::parse(text, Syntax::of_file(name));
            assert_eq!(by_text(&source, named_as, true), expected, "{name}: {text}");
        }
    }
}
