//! The files that a program really tries to open.

use anyhow::Result;

use super::{Explanation, Inquiry, Kind};
use crate::compile::Program;
use crate::judging::case::Case;
use crate::judging::compare::is_blank;
use crate::sandbox::{FileEvent, Purpose};

/// Returns whether its input or its output went astray.
pub(super) fn examine(inquiry: &mut Inquiry<'_>, program: &Program) -> Result<bool> {
    let point = inquiry.failures[0].point;
    let watched =
        inquiry.run(program, Case::Point(point), 1, |job| job.purpose = Purpose::WatchingFiles)?;
    let rules = &inquiry.judge.rules;
    let (io, input, output) = (rules.io, rules.input_name(), rules.output_name());
    let right_input = if io.offers_input_file() {
        format!("the input file is {input}")
    } else {
        "the input is on standard input".to_owned()
    };
    let right_output = if io.takes_output_file() {
        format!("the output file is {output}")
    } else {
        "the output belongs on standard output".to_owned()
    };
    let has_no_output = is_blank(&watched.traces.output);

    let (mut findings, mut opened) = (Vec::new(), Vec::new());
    for event in &watched.usage.file_events {
        let FileEvent::Opened { name, to_write, existed } = event else {
            findings.push("it wrote to standard output after closing it, so that output was lost: an unsynchronised cout is flushed after fclose(stdout); remove the fclose".to_owned());
            continue;
        };
        let own = name.trim_start_matches("./");
        opened.push(own);
        findings.push(match (own, to_write) {
            _ if program.belongs_to_runtime(name) => continue,
            (_, true) if own == input => format!("it opened {input} for writing, which empties it; the modes are \"r\" to read and \"w\" to write"),
            (_, false) if own == output && !existed => format!("it opened {output} for reading; the modes are \"r\" to read and \"w\" to write"),
            (_, false) if !existed || name.starts_with('/') => format!("it tried to read \"{name}\", but {right_input}"),
            (_, true) if has_no_output && (own != output || !io.takes_output_file()) => format!("it opened \"{name}\" for writing, but {right_output}"),
            _ => continue,
        });
    }
    if findings.is_empty() && inquiry.judge.sandbox().is_supervised() {
        let lacks_input = !io.offers_stdin() && !opened.contains(&input.as_str());
        findings.extend(lacks_input.then(|| format!("it never opened {input}, so it was left waiting for input on an empty standard input; is freopen missing?")));
        let lacks_output = !io.takes_stdout()
            && !opened.contains(&output.as_str())
            && (watched.run.ended || lacks_input);
        findings.extend(
            (lacks_output && (lacks_input || watched.traces.wrote_elsewhere))
                .then(|| format!("it never opened {output}")),
        );
    }
    // A program may try one name and fall back on another, or on standard input.
    let has_gone_astray = !findings.is_empty()
        && (has_no_output || !io.offers_stdin() && !opened.contains(&input.as_str()));
    inquiry
        .found
        .extend(findings.iter().take(6).map(|text| Explanation::new(Kind::Files, text).on(point)));
    Ok(has_gone_astray)
}
