//! Building a source that is linked with a grader, so that its author learns nothing of that text.
//!
//! The author's sources are compiled while the grader's are not there, and only their objects meet.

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
    let replacing = |sources: &[String], output: &str| -> Vec<String> {
        let words = command.iter().flat_map(|word| match word.as_str() {
            _ if *word == submission.file_name => sources.to_vec(),
            "program" => vec![output.to_owned()],
            _ => vec![word.clone()],
        });
        words.collect()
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
    // The program may read its build's folder.
    hidden
        .map(|(name, _)| name)
        .chain(submission.headers.keys())
        .try_for_each(|name| fs::remove_file(folder.join(name)))?;
    let complaints = linked.message.lines().filter_map(|line| {
        let at = ["undefined reference", "multiple definition", "relocation truncated"]
            .iter()
            .find_map(|said| line.find(said))?;
        Some(format!("error in linking with the grader: {}", line[at..].split(';').next()?))
    });
    lines.extend(complaints);
    Ok(Compiled { message: lines.join("\n"), ..linked })
}

/// Only what the compiler says about the author's own files. It quotes no source in these lines.
fn shown(line: &str, own: &[&String], submission: &Submission) -> Option<String> {
    let file = line.split(':').next()?;
    let is_in_header = submission.headers.contains_key(file) && line.contains(" error: ");
    match own.iter().any(|name| *name == file) {
        true => Some(line.to_owned()),
        false => is_in_header
            .then(|| format!("{file}: error: the source clashes with this header of the task's")),
    }
}
