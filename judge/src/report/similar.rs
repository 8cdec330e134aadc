//! `similar.html` and `similar.json`. They state what two sources have in common, and never why.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use askama::Template;
use serde::Serialize;

use crate::files::write_whole_with;
use crate::message::{Lang, Message, counted};
use crate::problem::list_points;
use crate::similar::matches::{self, Match};
use crate::similar::{Comparison, Evidence, Kind, Pair, Submitted};
use crate::text::{decoded_excerpt, printable, printable_lines};

/// A page with more sources on it would be slow to open. `similar.json` has every pair.
const MAX_PAIRS_SHOWN: usize = 300;
const MAX_PAIRS_A_GROUP: usize = 10;
const MAX_LINES_SHOWN: usize = 1500;
const COLOURS: usize = 6;

#[derive(Template)]
#[template(path = "similar.html")]
pub struct Page<'a> {
    comparison: &'a Comparison,
    groups: Vec<Group<'a>>,
}

struct Group<'a> {
    task: &'a str,
    members: Message,
    score: u32,
    pairs: Vec<ShownPair<'a>>,
    further_pairs: usize,
}

struct ShownPair<'a> {
    /// Its place among all pairs of the page, for its links.
    number: usize,
    score: u32,
    evidence: Vec<Message>,
    sides: [Side<'a>; 2],
}

struct Side<'a> {
    source: &'a Submitted,
    lines: Vec<Line>,
}

struct Line {
    text: String,
    /// The number of the matching part that it is in, and whether that part starts here.
    part: Option<(usize, bool)>,
}

#[derive(Serialize)]
struct PairJson<'a> {
    task: &'a str,
    a: String,
    b: String,
    score: f64,
    flagged: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    files: Option<[&'a str; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    evidence: Vec<String>,
}

#[derive(Serialize)]
struct Json<'a> {
    format: u32,
    sources: usize,
    left_out: Vec<LeftOutJson<'a>>,
    pairs: Vec<PairJson<'a>>,
}

#[derive(Serialize)]
struct LeftOutJson<'a> {
    file: &'a str,
    cause: &'a str,
}

pub fn write(comparison: &Comparison, folder: &Path, lang: Lang) -> Result<()> {
    let left_out =
        comparison.left_out.iter().map(|(file, cause)| LeftOutJson { file, cause: &cause.en });
    let json = Json {
        format: 1,
        sources: comparison.sources.len(),
        left_out: left_out.collect(),
        pairs: comparison.pairs.iter().map(|pair| PairJson::of(pair, comparison)).collect(),
    };
    write_whole_with(&folder.join("similar.json"), |file| {
        Ok(serde_json::to_writer_pretty(file, &json)?)
    })?;
    let page = Page::new(comparison)?;
    write_whole_with(&folder.join("similar.html"), |file| {
        Ok(lang.applied(|| page.write_into(file))?)
    })
}

/// One line for a group: `sum: S01, S07 (96%)`.
pub fn describe_group(pairs: &[&Pair], comparison: &Comparison) -> Message {
    let (task, score) = (&comparison.sources[pairs[0].sources.0].task, percent(pairs[0].score));
    let members = members(pairs, comparison);
    message!("{task}: {members} ({score}%)", "{task}：{members}（{score}%）").map(printable)
}

fn members(pairs: &[&Pair], comparison: &Comparison) -> Message {
    let places = pairs.iter().flat_map(|pair| [pair.sources.0, pair.sources.1]);
    let ids: BTreeSet<_> = places.map(|place| &comparison.sources[place].contestant_id).collect();
    Message::list(&Vec::from_iter(ids), 20)
}

fn percent(share: f32) -> u32 {
    (100.0 * share).round() as u32
}

fn describe(evidence: &Evidence) -> Vec<Message> {
    let mut lines = vec![if evidence.is_identical {
        message!("The two files have the same text.", "两个文件的内容完全相同。")
    } else {
        message!(
            "Apart from names, layout and code that many have, {}% of the two programs is the same.",
            "不计变量名、排版和许多人都有的写法，两份程序有 {}% 相同。",
            percent(evidence.structure)
        )
    }];
    for (kind, what) in [
        (Kind::Name, message!("names", "名字")),
        (Kind::Comment, message!("comments", "注释")),
        (Kind::Text, message!("texts", "字符串")),
    ] {
        let own = evidence.quotes.iter().filter(|(own, _)| *own == kind && !evidence.is_identical);
        let quotes: Vec<String> =
            own.map(|(_, text)| format!("“{}”", decoded_excerpt(text.as_bytes(), 60))).collect();
        if !quotes.is_empty() {
            lines.push(message!(
                "Both have {what} that hardly anybody else has: {}.",
                "两份程序有别人很少用到的相同{what}：{}。",
                Message::list(&quotes, quotes.len())
            ));
        }
    }
    if !evidence.other_tasks.is_empty() {
        lines.push(message!(
            "Their sources for {} are alike too.",
            "两人的 {} 也很相似。",
            Message::list(&evidence.other_tasks, 10)
        ));
    }
    if !evidence.same_wrong_points.is_empty() {
        lines.push(message!(
            "They print the same unusual wrong output on {} ({}).",
            "两份程序在 {} 个测试点（{}）上输出了相同而少见的错误答案。",
            counted(evidence.same_wrong_points.len(), "point"),
            list_points(&evidence.same_wrong_points)
        ));
    }
    lines
}

impl<'a> PairJson<'a> {
    fn of(pair: &Pair, comparison: &'a Comparison) -> Self {
        let [one, other] = [pair.sources.0, pair.sources.1].map(|place| &comparison.sources[place]);
        let evidence = if pair.is_flagged { describe(&pair.evidence) } else { Vec::new() };
        Self {
            task: &one.task,
            a: one.contestant_id.to_string(),
            b: other.contestant_id.to_string(),
            score: (f64::from(pair.score) * 1e4).round() / 1e4,
            flagged: pair.is_flagged,
            files: pair.is_flagged.then_some([&one.shown, &other.shown]),
            evidence: evidence.into_iter().map(|line| line.en).collect(),
        }
    }
}

impl<'a> Page<'a> {
    pub fn new(comparison: &'a Comparison) -> Result<Self> {
        let all = comparison.groups();
        let (mut groups, mut count) = (Vec::new(), 0);
        for pairs in &all {
            let mut shown = Vec::new();
            for pair in pairs.iter().take(MAX_PAIRS_A_GROUP.min(MAX_PAIRS_SHOWN - count)) {
                count += 1;
                shown.push(ShownPair::of(pair, count, comparison)?);
            }
            groups.push(Group {
                task: &comparison.sources[pairs[0].sources.0].task,
                members: members(pairs, comparison),
                score: percent(pairs[0].score),
                further_pairs: pairs.len() - shown.len(),
                pairs: shown,
            });
        }
        Ok(Self { comparison, groups })
    }
}

impl<'a> ShownPair<'a> {
    fn of(pair: &Pair, number: usize, comparison: &'a Comparison) -> Result<Self> {
        let [one, other] = [pair.sources.0, pair.sources.1].map(|place| &comparison.sources[place]);
        let parts = matches::between(one, other)?;
        let sides = [Side::of(one, &parts, 0)?, Side::of(other, &parts, 1)?];
        Ok(Self { number, score: percent(pair.score), evidence: describe(&pair.evidence), sides })
    }
}

impl<'a> Side<'a> {
    fn of(source: &'a Submitted, parts: &[Match], side: usize) -> Result<Self> {
        let text = printable_lines(&source.text()?.replace('\t', "    "));
        let shown = text.lines().take(MAX_LINES_SHOWN);
        let mut lines: Vec<Line> =
            shown.map(|text| Line { text: text.to_owned(), part: None }).collect();
        for (number, part) in parts.iter().enumerate() {
            let (first, last) = (part[side].0 as usize, part[side].1 as usize);
            for (offset, line) in
                lines.iter_mut().take(last).skip(first.saturating_sub(1)).enumerate()
            {
                line.part = Some((number, offset == 0));
            }
        }
        Ok(Self { source, lines })
    }
}
