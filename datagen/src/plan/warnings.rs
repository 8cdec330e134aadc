//! Signs, in data that has just been made, that it is not what the setter meant.

use std::collections::BTreeMap;

use anyhow::Result;
use route_judge::message::Message;
use route_judge::printable;
use route_judge::toolkit::{Answer, OpenTask};

use crate::folder::TestId;

pub struct Test {
    pub place: TestId,
    pub input: Vec<u8>,
    /// An interactive task has none.
    pub answer: Option<Answer>,
}

/// Only points are compared, because setters often use a sample as a point on purpose.
pub fn equal_inputs(tests: &[Test]) -> impl Iterator<Item = Message> {
    let mut alike: BTreeMap<&[u8], Vec<u32>> = BTreeMap::new();
    for test in tests {
        if let Some(id) = test.place.point() {
            alike.entry(&test.input).or_default().push(id);
        }
    }
    let mut groups: Vec<Vec<u32>> = alike.into_values().filter(|ids| ids.len() > 1).collect();
    groups.sort();
    groups.into_iter().map(|ids| {
        let ids = Message::list(&ids.iter().map(u32::to_string).collect::<Vec<_>>(), 20);
        message!("points {ids} have the same input", "测试点 {ids} 的输入完全相同")
    })
}

/// One answer for all points often means that the solution does not read its input.
pub fn equal_answers(tests: &[Test]) -> Option<Message> {
    let points = tests.iter().filter(|test| test.place.point().is_some());
    let answers: Vec<&[u8]> =
        points.filter_map(|test| Some(test.answer.as_ref()?.text.trim_ascii())).collect();
    let first = *answers.first()?;
    if answers.iter().any(|answer| *answer != first) {
        return None;
    }
    if first.is_empty() {
        return Some(message!(
            "all answers are empty: the solution printed nothing",
            "所有答案都是空的：标程没有任何输出"
        ));
    }
    if answers.len() == 1 {
        return None;
    }
    let start: String = String::from_utf8_lossy(first).chars().take(30).collect();
    Some(message!(
        "all answers are equal (\"{}\"), so a program that prints only this gets full marks",
        "所有答案都相同（“{}”），只输出它就能得满分",
        printable(&start)
    ))
}

pub fn rejected_answers(task: &OpenTask, tests: &[Test]) -> Result<Option<Message>> {
    let (mut places, mut first_words) = (Vec::new(), None);
    for Test { place, input, answer } in tests {
        let Some(answer) = answer else { continue };
        let [input, answer] = [input, &answer.text].map(|bytes| task.as_judged(bytes.clone()));
        if let Some(words) = task.rejection_of_answer(&input, &answer)? {
            places.push(place.name());
            first_words.get_or_insert(words);
        }
    }
    Ok(first_words.map(|words| {
        let rejection = message!(
            "the checker rejects the solution's answer on {}",
            "校验器不接受标程在{} 上的答案",
            Message::list(&places, 5)
        );
        Message::clauses([rejection, words])
    }))
}
