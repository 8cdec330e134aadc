//! Building a source that is linked with the setter's grader, without revealing the grader's text.
//!
//! A source could `#include "grader.cpp"`, and read it in the compiler's messages. So the
//! contestant's sources are compiled first, while the grader's are not in the folder.

use std::fs;
use std::path::Path;

use anyhow::Result;

use super::Submission;
use super::cache::Compiled;

/// `command` would build the main source alone. `run` runs a command in `folder`.
pub fn build(
    command: &[String],
    folder: &Path,
    submission: &Submission,
    run: impl Fn(Vec<String>) -> Result<Compiled>,
) -> Result<Compiled> {
    let replacing = |sources: &[String], output: &str| {
        with_files(command, &submission.file_name, sources, output)
    };
    let own: Vec<&String> =
        [&submission.file_name].into_iter().chain(submission.parts.keys()).collect();
    let (mut inputs, mut lines) = (vec!["-w".to_owned()], Vec::new());
    for source in &own {
        let object = format!("{source}.o");
        let compiled = run(replacing(&["-c".to_owned(), source.to_string()], &object))?;
        lines.extend(compiled.message.lines().filter_map(|line| shown(line, &own, submission)));
        if !compiled.succeeded {
            return Ok(Compiled { message: lines.join("\n"), ..compiled });
        }
        inputs.push(object);
    }
    let hidden = submission.grader.iter().flatten();
    for (name, text) in hidden.clone() {
        fs::write(folder.join(name), submission.bytes(name, text.as_bytes()))?;
        inputs.push(format!("./{name}"));
    }
    let linked = run(replacing(&inputs, "program"))?;
    // The program may read the folder of its build, so the setter's files must not stay there.
    for name in hidden.map(|(name, _)| name).chain(submission.headers.keys()) {
        fs::remove_file(folder.join(name))?;
    }
    let complaints = linked.message.lines().filter_map(|line| {
        let at = ["undefined reference", "multiple definition", "relocation truncated"]
            .iter()
            .find_map(|said| line.find(said))?;
        Some(format!("error in linking with the grader: {}", line[at..].split(';').next()?))
    });
    lines.extend(complaints);
    Ok(Compiled { message: lines.join("\n"), ..linked })
}

/// The compile command with other inputs in place of `main_source`, and another output.
fn with_files(
    command: &[String],
    main_source: &str,
    inputs: &[String],
    output: &str,
) -> Vec<String> {
    let mut words = Vec::new();
    for word in command {
        if word == main_source {
            words.extend_from_slice(inputs);
        } else if word == "program" {
            words.push(output.to_owned());
        } else {
            words.push(word.clone());
        }
    }
    words
}

/// What the contestant may see of one line of the compiler's. A line that starts with the name of
/// their own file quotes no source. An error in a header is reported without its text.
fn shown(line: &str, own: &[&String], submission: &Submission) -> Option<String> {
    let file = line.split(':').next()?;
    if own.iter().any(|name| *name == file) {
        Some(line.to_owned())
    } else if submission.headers.contains_key(file) && line.contains(" error: ") {
        Some(format!("{file}: error: the source clashes with this header of the task's"))
    } else {
        None
    }
}
