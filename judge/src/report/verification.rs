//! What `judge verify` found about one task, as text and as JSON.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr;

use super::{json, words};
use crate::console::{BAD, BOLD, GOOD};
use crate::judging::{Outcome, Outcomes, Scorecard, Verdict};
use crate::message::{Lang, Message};
use crate::problem::data::TestSet;
use crate::text::pad;
use crate::verify::catches::{self, Catches};
use crate::verify::coverage::Coverage;
use crate::verify::declared::Declared;
use crate::verify::margins::Margins;

/// One program's results, and each way in which they differ from what it declares.
#[derive(Serialize)]
pub struct Row {
    name: String,
    #[serde(flatten)]
    card: Scorecard,
    surprises: Vec<String>,
}

/// All that is found about one task. It is also the JSON.
#[derive(Serialize)]
pub struct Findings {
    pub format: u32,
    pub name: String,
    pub submissions: Vec<Row>,
    pub margins: Margins,
    pub suggested_time_ms: Option<u64>,
    /// `None` if the inputs were not validated.
    #[serde(serialize_with = "in_english")]
    pub invalid_points: Option<Vec<(u32, Message)>>,
    pub coverage: Option<Coverage>,
    pub catches: Catches,
    pub passed_over: Vec<String>,
}

impl Row {
    pub fn new(program: &Declared, tests: &TestSet, outcomes: &Outcomes, lang: Lang) -> Self {
        let surprises = program.declaration.surprises(&tests.subtasks, &in_words(outcomes, lang));
        Self {
            name: program.name.clone(),
            card: json::worded(&Scorecard::new(&tests.subtasks, outcomes), &[]),
            surprises: surprises.iter().map(|surprise| surprise.text(lang).to_owned()).collect(),
        }
    }
}

impl Findings {
    pub fn is_clean(&self) -> bool {
        self.invalid_points.as_ref().is_none_or(Vec::is_empty)
            && self.submissions.iter().all(|row| row.surprises.is_empty())
    }

    pub fn text(&self, tests: &TestSet, limit_ms: u64) -> Message {
        let mut of_data = validation(self.invalid_points.as_deref(), tests);
        of_data.extend(self.coverage.iter().flat_map(Coverage::lines));
        let mut paragraphs = Vec::new();
        if !self.submissions.is_empty() {
            paragraphs.push(matrix(&self.submissions, tests));
        }
        for lines in [catches::lines(&self.catches), self.margins.lines(limit_ms), of_data] {
            if !lines.is_empty() {
                paragraphs.push(Message::lines(&lines));
            }
        }
        Message::joined(&paragraphs, "\n\n", "\n\n")
    }
}

fn in_english<S: Serializer>(
    points: &Option<Vec<(u32, Message)>>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let by_point: Option<BTreeMap<u32, &str>> =
        points.as_ref().map(|points| points.iter().map(|(id, said)| (*id, &*said.en)).collect());
    by_point.serialize(serializer)
}

/// What the validator found. `invalid` is `None` if the task has no validator.
fn validation(invalid: Option<&[(u32, Message)]>, tests: &TestSet) -> Vec<Message> {
    let Some(invalid) = invalid else { return Vec::new() };
    if invalid.is_empty() {
        return vec![match tests.points.len() {
            1 => message!("the validator accepts the only input", "唯一的输入通过了校验"),
            count => message!(
                "the validator accepts all {count} inputs",
                "全部 {count} 个输入都通过了校验"
            ),
        }];
    }
    let mut lines = Vec::new();
    for (id, objection) in invalid {
        lines.push(message!(
            "{BAD}point {id} is invalid:{BAD:#} {objection}",
            "{BAD}测试点 {id} 的输入不合法：{BAD:#}{objection}"
        ));
    }
    lines
}

/// Fills in each outcome's `detail`, which a surprise quotes.
fn in_words(outcomes: &Outcomes, lang: Lang) -> Outcomes {
    let detailed = |outcome: &Outcome| Outcome {
        detail: words::detail(outcome).text(lang).to_owned(),
        ..outcome.clone()
    };
    outcomes.iter().map(|(id, outcome)| (*id, detailed(outcome))).collect()
}

/// A row for each program and a column for each point, with any surprises below their row.
fn matrix(rows: &[Row], tests: &TestSet) -> Message {
    let width = rows.iter().map(|row| row.name.width()).max().unwrap_or(0);
    let ids: String = tests.points.iter().map(|point| format!("{:>4}", point.id)).collect();
    let mut lines = vec![message!(
        "{BOLD}{}{ids}  score{BOLD:#}",
        "{BOLD}{}{ids}   得分{BOLD:#}",
        pad("", width)
    )];
    for Row { name, card, surprises } in rows {
        let cells = card.points.iter().map(|point| {
            let (verdict, style) = (point.outcome.verdict, point.outcome.verdict.style());
            if verdict == Verdict::AC {
                "   .".to_owned()
            } else {
                format!("{style}{verdict:>4}{style:#}")
            }
        });
        lines.push(
            format!("{}{} {:>6}", pad(name, width), cells.collect::<String>(), card.score).into(),
        );
        lines.extend(surprises.iter().map(|surprise| {
            message!("  {BAD}surprise:{BAD:#} {surprise}", "  {BAD}与声明不符：{BAD:#}{surprise}")
        }));
    }
    let surprising = rows.iter().filter(|row| !row.surprises.is_empty()).count();
    let style = if surprising == 0 { GOOD } else { BAD };
    lines.push(message!(
        "\n{style}{} of {} as declared{style:#} (a dot is AC)",
        "\n{style}{} 份与声明相符，共 {} 份{style:#}（圆点表示 AC）",
        rows.len() - surprising,
        rows.len()
    ));
    Message::lines(&lines)
}
