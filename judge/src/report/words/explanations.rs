//! A finding as the reader gets it: its text, its place in the source, its cost and its exhibits.

use serde::Serialize;

use super::diagnoses::{describe_diagnosis, describe_hack, kind};
use super::fixes::fix_for;
use crate::explain::{Diagnosis, Finding, Weight};
use crate::judging::Marks;
use crate::message::{Message, counted};
use crate::problem::list_points;
use crate::report::side_by_side::side_by_side;
use crate::text::printable;

/// A finding in words, as JSON has it. It is safe to print.
#[derive(Serialize)]
pub struct Explanation {
    kind: String,
    #[serde(serialize_with = "Message::serialize_english")]
    pub text: Message,
    /// What to change, unless the text says that already.
    #[serde(
        serialize_with = "Message::serialize_english",
        skip_serializing_if = "Message::is_empty"
    )]
    pub fix: Message,
    #[serde(skip_serializing_if = "Option::is_none")]
    point: Option<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    lost_points: Vec<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    marks: Option<Marks>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    unproven: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source_line: Option<String>,
    #[serde(flatten)]
    example: Option<Example>,
    #[serde(flatten)]
    last_lines: Option<LastLines>,
}

/// An input that the program answers wrongly.
#[derive(Serialize)]
struct Example {
    input: String,
    expected: String,
    got: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    input_file: Option<String>,
    /// The number of the first line that `expected` and `got` quote.
    #[serde(skip_serializing_if = "starts_at_the_top")]
    first_line: Option<usize>,
}

fn starts_at_the_top(first_line: &Option<usize>) -> bool {
    first_line.is_none_or(|line| line == 1)
}

/// The end of an interaction.
#[derive(Serialize)]
struct LastLines {
    program_said: String,
    interactor_said: String,
}

/// Words the findings about the source called `file`.
pub fn explanations(findings: &[Finding], file: &str) -> Vec<Explanation> {
    findings
        .iter()
        .filter(|finding| !matches!(finding.diagnosis, Diagnosis::StoredNote(_)))
        .map(|finding| Explanation::new(finding, file))
        .collect()
}

/// Sorts explanations under two headings, proven and not, and leaves out an empty heading.
pub fn sections(explanations: &[Explanation]) -> Vec<(Message, Vec<&Explanation>)> {
    let (unproven, proven): (Vec<_>, Vec<_>) =
        explanations.iter().partition(|explanation| explanation.unproven);
    let mut sections = vec![
        (message!("why marks were lost", "失分原因"), proven),
        (
            message!("also seen, and not proven to cost marks", "其他发现（未证实与失分有关）"),
            unproven,
        ),
    ];
    sections.retain(|(_, explanations)| !explanations.is_empty());
    sections
}

impl Explanation {
    fn new(finding: &Finding, file: &str) -> Self {
        let Finding { diagnosis, point, lost_points, marks, line, source_line } = finding;
        let mut explanation = Self {
            kind: kind(diagnosis).to_owned(),
            text: describe_diagnosis(diagnosis).map(printable),
            fix: fix_for(diagnosis).unwrap_or_default().map(printable),
            point: *point,
            lost_points: lost_points.clone(),
            marks: if lost_points.is_empty() { None } else { Some(Marks::round(*marks)) },
            unproven: diagnosis.weight() == Weight::Suspected,
            file: line.map(|_| printable(file)),
            line: *line,
            source_line: source_line.clone(),
            example: None,
            last_lines: None,
        };
        match diagnosis.clone() {
            Diagnosis::Example { input, expected, got, file, first_line } => {
                explanation.example =
                    Some(Example { input, expected, got, input_file: file, first_line });
            }
            Diagnosis::SmallTimeout { input } => {
                let (expected, got) = (String::new(), String::new());
                explanation.example =
                    Some(Example { input, expected, got, input_file: None, first_line: None });
            }
            Diagnosis::Hack { .. } => {
                explanation.text = describe_hack(diagnosis, file).map(printable)
            }
            Diagnosis::LastLines { program, interactor } => {
                explanation.last_lines =
                    Some(LastLines { program_said: program, interactor_said: interactor });
            }
            _ => {}
        }
        explanation
    }

    /// `sum.cpp:8: signed overflow (20 marks, on points 9-10); use long long`, as far as each part is known.
    pub fn headline(&self) -> Message {
        let place = match (&self.file, self.line) {
            (Some(file), Some(line)) => message!("{file}:{line}: ", "{file} 第 {line} 行："),
            _ => Message::default(),
        };
        let points = list_points(&self.lost_points);
        let cost = match (self.marks.map(|marks| counted(marks, "mark")), self.point) {
            (Some(marks), _) if self.lost_points.len() == 1 => {
                message!(" ({marks}, on point {points})", "（失 {marks} 分，测试点 {points}）")
            }
            (Some(marks), _) => {
                message!(" ({marks}, on points {points})", "（失 {marks} 分，测试点 {points}）")
            }
            (None, Some(point)) => message!(" (point {point})", "（测试点 {point}）"),
            (None, None) => Message::default(),
        };
        Message::clauses([
            message!("{place}{}{cost}", "{place}{}{cost}", self.text),
            self.fix.clone(),
        ])
    }

    /// The texts to show below the headline, each with its caption.
    pub fn exhibits(&self) -> Vec<(Message, Message)> {
        let mut exhibits: Vec<(Message, Message)> = Vec::new();
        if let Some(Example { input, expected, got, first_line, .. }) = &self.example {
            let expected: Vec<&str> = expected.lines().collect();
            let got: Vec<&str> = got.lines().collect();
            exhibits.push((message!("input", "输入"), input.as_str().into()));
            if !expected.is_empty() || !got.is_empty() {
                exhibits
                    .push((message!("output", "输出"), side_by_side(*first_line, &expected, &got)));
            }
        }
        if let Some(LastLines { program_said, interactor_said }) = &self.last_lines {
            exhibits.extend([
                (message!("the interactor said", "交互器的输出"), interactor_said.as_str().into()),
                (message!("the program said", "程序的输出"), program_said.as_str().into()),
            ]);
        }
        exhibits.retain(|(_, text)| !text.is_empty());
        exhibits
    }
}
