//! Likely causes of a failure that one ordinary run shows.

use super::compare::is_blank;
use super::run_folder::Traces;
use super::{Outcome, Rules, Verdict};
use crate::compile::Clues;
use crate::problem::Io;
use crate::text::excerpt;

const I64D: &str = "%I64d works only on Windows: write %lld";

pub struct Hints<'a> {
    pub rules: &'a Rules,
    pub traces: &'a Traces,
    pub clues: &'a Clues,
}

impl Hints<'_> {
    /// `slip` is what the comparison made of a wrong output.
    pub fn add_to(&self, outcome: &mut Outcome, slip: Option<&str>) {
        let is_wrong = outcome.verdict == Verdict::WA;
        // Here `%I64d` is an `int`, 64 columns wide.
        let is_padded =
            self.traces.output.windows(40).any(|run| run.iter().all(|&byte| byte == b' '));
        let format_cause = (self.clues.uses_i64d && is_wrong && is_padded).then(|| I64D.to_owned());
        let format_hint = (self.clues.uses_i64d && is_wrong).then_some(I64D);
        let input_cause = self.wrong_input_file();
        let slip = slip.filter(|_| format_cause.is_none());
        for remark in [slip, format_hint, input_cause.as_deref()].into_iter().flatten() {
            outcome.remark(remark);
        }
        outcome.cause = input_cause
            .or_else(|| self.wrong_output_file(is_wrong))
            .or(format_cause)
            .unwrap_or_default();
    }

    pub fn why_no_output(&self) -> String {
        let file = self.rules.output_name();
        let cause = match (self.rules.io, self.traces.other_files.first()) {
            (Io::File, _) if self.traces.wrote_elsewhere => {
                format!(": it wrote to standard output, but --io file reads {file}")
            }
            (Io::Stdio, _) if self.traces.wrote_elsewhere => {
                format!(": it wrote to {file}, but --io stdio reads standard output")
            }
            (io, _) if self.traces.wrote_elsewhere && io != Io::Auto => match io.takes_stdout() {
                true => format!(": it wrote to {file}, but this task reads standard output"),
                false => format!(": it wrote to standard output, but this task reads {file}"),
            },
            _ if self.traces.output_is_odd => format!(": {file} is not a plain file"),
            (io, Some(other)) => {
                let wanted = if io.takes_output_file() { &file } else { "standard output" };
                format!(": it opened \"{}\" instead of {wanted}", excerpt(other.as_bytes(), 40))
            }
            (_, None) => String::new(),
        };
        format!("no output{cause}")
    }

    /// A program that was stopped or crashed may not have got as far as opening its output.
    fn wrong_output_file(&self, has_ended_well: bool) -> Option<String> {
        let Traces { output, wrote_elsewhere, has_output_file, other_files, .. } = self.traces;
        let is_lost = is_blank(output) && has_ended_well;
        let never_opened =
            !self.rules.io.takes_stdout() && !has_output_file && other_files.is_empty();
        if never_opened && (is_lost || self.clues.opens_nothing) {
            return Some(format!(
                "it never opens {}: is freopen missing?",
                self.rules.output_name()
            ));
        }
        (is_lost && (*wrote_elsewhere || !other_files.is_empty())).then(|| self.why_no_output())
    }

    /// A misspelt input file leaves no trace but in the source.
    fn wrong_input_file(&self) -> Option<String> {
        let (input, names) = (self.rules.input_name(), &self.clues.named_files);
        let opened_some_file = !self.traces.other_files.is_empty()
            || self.traces.wrote_elsewhere
            || self.traces.has_output_file;
        let looks_lost =
            opened_some_file || !self.rules.io.offers_stdin() || is_blank(&self.traces.output);
        let named = names
            .iter()
            .find(|name| name.to_lowercase().trim_end_matches(".txt").ends_with(".in"))?;
        (looks_lost && !names.contains(&input)).then(|| {
            format!(
                "its source names \"{}\", but the input file is {input}",
                excerpt(named.as_bytes(), 40)
            )
        })
    }
}
