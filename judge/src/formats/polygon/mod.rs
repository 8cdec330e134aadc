//! Polygon's `problem.xml`.

use std::collections::BTreeMap;

use anyhow::Result;
use roxmltree::{Document, ParsingOptions};

use super::foreign;
use super::listing::Node;
use super::online::{self, CaseTerms, Draft, Rule};
use super::reading::{Reading, SettingsFile};
use crate::message::Message;
use crate::notice::{Instead, Subject};
use crate::problem::description::{CheckerKeys, FilePath, ProgramKeys, ValidatorKeys};
use crate::problem::{OwnLimits, PointsUnit, Protocol, WrittenFor};

const MARKS_WITHOUT_POINTS: f64 = 100.0;

type Element<'a> = roxmltree::Node<'a, 'a>;

pub fn read(settings: SettingsFile<'_>) -> Result<Reading<'_>> {
    online::read(settings, WrittenFor::Polygon, |draft| {
        let (text, options) = (draft.text.clone(), ParsingOptions::default());
        let document = Document::parse_with_options(&text, options).map_err(|error| {
            draft.error_on_line(Some(error.pos().row as usize), Message::of_parser(&error))
        })?;
        // The file lists everything that bears on marks, so nothing else here is reported.
        draft.claimed.push(settings.folder.path.clone());
        fill(draft, document.root_element())
    })
}

/// Such a file only names the packages that lie beside it.
pub fn lists_a_contest(file: &Node) -> bool {
    file.name() == "contest.xml"
        && foreign::read_text(&file.path).is_ok_and(|text| text.contains("<problem index="))
}

/// The elements at a path such as `assets/checker`.
fn all<'a>(from: Element<'a>, path: &str) -> Vec<Element<'a>> {
    path.split('/').fold(vec![from], |found, name| {
        found.iter().flat_map(Element::children).filter(|child| child.has_tag_name(name)).collect()
    })
}

fn error_at(draft: &Draft<'_>, at: Element<'_>, cause: Message) -> anyhow::Error {
    draft.error_on_line(Some(at.document().text_pos_at(at.range().start).row as usize), cause)
}

fn only<'a>(draft: &Draft<'_>, from: Element<'a>, path: &str) -> Result<Element<'a>> {
    let lacking = || error_at(draft, from, message!("it has no <{path}>", "缺少 <{path}>"));
    all(from, path).first().copied().ok_or_else(lacking)
}

fn value<T>(
    draft: &Draft<'_>,
    from: Element<'_>,
    name: &str,
    parse: impl Fn(&str) -> Result<T, Message>,
) -> Result<T> {
    let element = only(draft, from, name)?;
    parse(element.text().unwrap_or_default().trim())
        .map_err(|cause| error_at(draft, element, cause))
}

fn fill(draft: &mut Draft<'_>, problem: Element<'_>) -> Result<()> {
    draft.names.extend(problem.attribute("short-name").map(str::to_owned));
    let names = all(problem, "names/name");
    let title = names.iter().min_by_key(|name| name.attribute("language") != Some("chinese"));
    draft.description.title = title.and_then(|name| name.attribute("value")).map(str::to_owned);

    let judging = only(draft, problem, "judging")?;
    if judging.attribute("run-count").is_some_and(|count| count != "1") {
        return Err(draft.unsupported("run-count"));
    }
    draft.use_files(stream_file(judging, "input-file"), stream_file(judging, "output-file"))?;
    let testsets = all(judging, "testset");
    let testset = match testsets.into_iter().find(|set| set.attribute("name") == Some("tests")) {
        Some(testset) => testset,
        None => only(draft, judging, "testset")?,
    };
    let time_ms = value(draft, testset, "time-limit", |text| foreign::time_ms(text, 1.0))?;
    let memory_mib =
        value(draft, testset, "memory-limit", |bytes| foreign::memory_mib(bytes, 1.0 / 1048576.0))?;
    draft.set_limits(OwnLimits { time_ms: Some(time_ms), memory_mib: Some(memory_mib) });
    add_programs(draft, problem, judging)?;
    if draft.programs_mention(&["_pc", "partially correct"])? {
        draft.notice(Subject::UnconfirmedScale);
    }
    let full_marks = add_tests(draft, testset)?;
    let solutions = all(problem, "assets/solutions/solution").into_iter();
    draft.description.program =
        solutions.filter_map(|element| solution(draft, element, full_marks)).collect();
    Ok(())
}

/// Empty for a standard stream.
fn stream_file<'a>(judging: Element<'a>, attribute: &str) -> &'a str {
    judging.attribute(attribute).filter(|name| !["stdin", "stdout"].contains(name)).unwrap_or("")
}

fn add_programs(draft: &mut Draft<'_>, problem: Element<'_>, judging: Element<'_>) -> Result<()> {
    let is_percent = judging.attribute("treat-points-from-checker-as-percent") == Some("true");
    let points = if is_percent { PointsUnit::Percent } else { PointsUnit::Marks };
    if let Some(&interactor) = all(problem, "assets/interactor").first() {
        draft.description.interactor = Some(program(draft, interactor, points)?);
    }
    // A missing validator is no error, because judging does not need it.
    if let Some(&validator) = all(problem, "assets/validators/validator").first()
        && let Ok(CheckerKeys { source, protocol, .. }) = program(draft, validator, points)
    {
        draft.description.validator = Some(ValidatorKeys::Table { source, protocol });
    }
    // Resources with `assets` are built with each solution.
    if !all(problem, "files/resources/file/assets/asset").is_empty() {
        draft.not_applied("assets", Instead::UsualFlags);
    }
    let Some(&checker) = all(problem, "assets/checker").first() else { return Ok(()) };
    let name = checker.attribute("name").unwrap_or("");
    let stock = name.strip_prefix("std::").and_then(|name| name.strip_suffix(".cpp")).unwrap_or("");
    // Our built-in comparisons do not see an interactor's output file, so the real checker is needed.
    if Draft::is_stock_checker(stock) && draft.description.interactor.is_none() {
        return draft.use_stock_checker(stock);
    }
    let checker = program(draft, checker, points)?;
    draft.description.set_checker(checker);
    Ok(())
}

fn program(draft: &Draft<'_>, element: Element<'_>, points: PointsUnit) -> Result<CheckerKeys> {
    let name = only(draft, element, "source")?.attribute("path").unwrap_or("");
    let keys = draft.program(name, Protocol::Testlib)?;
    Ok(CheckerKeys { points: Some(points), ..keys })
}

/// `tests/%02d` is `tests/07` for test 7.
fn path_of(pattern: &str, number: usize) -> String {
    let parts =
        pattern.split_once('%').and_then(|(start, rest)| Some((start, rest.split_once('d')?)));
    let Some((start, (width, end))) = parts else { return pattern.to_owned() };
    format!("{start}{number:00$}{end}", width.parse::<u8>().unwrap_or(0).into())
}

struct Test<'a> {
    marks: f64,
    group: Option<&'a str>,
}

fn test<'a>(draft: &Draft<'_>, element: Element<'a>) -> Result<Test<'a>> {
    let given = element.attribute("points").unwrap_or("0");
    let marks = given.parse().map_err(|_| message!("{given:?} is no number", "{given:?} 不是数字"));
    let marks = marks.and_then(foreign::marks).map_err(|cause| error_at(draft, element, cause))?;
    Ok(Test { marks, group: element.attribute("group") })
}

/// Returns the full marks.
fn add_tests(draft: &mut Draft<'_>, testset: Element<'_>) -> Result<f64> {
    let elements = all(testset, "tests/test").into_iter();
    let tests: Vec<Test<'_>> =
        elements.map(|element| test(draft, element)).collect::<Result<_>>()?;
    let total: f64 = tests.iter().map(|test| test.marks).sum();
    let inputs = value(draft, testset, "input-path-pattern", |text| Ok(text.to_owned()))?;
    let answers = value(draft, testset, "answer-path-pattern", |text| Ok(text.to_owned()))?;

    let declared: BTreeMap<Option<&str>, Element<'_>> = all(testset, "groups/group")
        .into_iter()
        .map(|group| (group.attribute("name"), group))
        .collect();
    let mut group_marks: BTreeMap<Option<&str>, f64> = BTreeMap::new();
    for test in &tests {
        *group_marks.entry(test.group).or_default() += test.marks;
    }
    let is_complete =
        |group: &Element<'_>| group.attribute("points-policy") == Some("complete-group");
    if (total == 0.0 || declared.values().any(is_complete)) && draft.gives_partial_marks()? {
        draft.not_applied("complete-group", Instead::WorstPoint);
    }

    let mut groups: BTreeMap<Option<&str>, usize> = BTreeMap::new();
    if total == 0.0 {
        let all = add_group(draft, None, Rule::Worst(MARKS_WITHOUT_POINTS), &[]);
        groups.extend(tests.iter().map(|test| (test.group, all)));
        draft.notice(Subject::WithoutPoints);
    }
    for (number, test) in (1..).zip(&tests) {
        let group = match groups.get(&test.group) {
            Some(&group) => group,
            None => match declared.get(&test.group) {
                Some(group) => {
                    let marks = group_marks[&test.group];
                    let rule = if is_complete(group) { Rule::Worst(marks) } else { Rule::Sum };
                    add_group(draft, test.group, rule, &dependencies(*group))
                }
                None => add_group(draft, test.group, Rule::Sum, &[]),
            },
        };
        groups.insert(test.group, group);
        let (input, answer) = (path_of(&inputs, number), path_of(&answers, number));
        let terms = CaseTerms { marks: test.marks, ..CaseTerms::default() };
        draft
            .add_test(group, &input, Some(&answer), terms)
            .map_err(|error| not_generated(&error))?;
    }
    Ok(if total == 0.0 { MARKS_WITHOUT_POINTS } else { total })
}

fn dependencies(group: Element<'_>) -> Vec<String> {
    let listed = all(group, "dependencies/dependency").into_iter();
    listed.filter_map(|needed| needed.attribute("group").map(str::to_owned)).collect()
}

fn add_group(draft: &mut Draft<'_>, name: Option<&str>, rule: Rule, needs: &[String]) -> usize {
    let group = draft.groups.add(name.unwrap_or("all"), rule, needs);
    draft.groups.set_validator_group(group, name.unwrap_or(""));
    group
}

fn not_generated(error: &anyhow::Error) -> anyhow::Error {
    let cause = Message::of(error);
    anyhow::anyhow!(message!(
        "{cause}. Polygon's standard package has no generated tests and no answers: create a full package there, and download the one for Linux",
        "{cause}。Polygon 的 Standard 题目包不含生成的数据和答案：请在那里创建 Full 题目包，并下载 Linux 版"
    ))
}

/// `None` for a solution that Polygon itself does not run.
fn solution(draft: &Draft<'_>, element: Element<'_>, full_marks: f64) -> Option<ProgramKeys> {
    let expect = match element.attribute("tag")? {
        "failed" | "do-not-run" => return None,
        "main" | "accepted" => vec![format!("== {full_marks}")],
        tag if tag.ends_with("or-accepted") => Vec::new(),
        _ => vec![format!("< {full_marks}")],
    };
    let source = *all(element, "source").first()?;
    let name = source.attribute("path")?.to_owned();
    let standard = source.attribute("type").and_then(newer_standard).map(str::to_owned);
    Some(ProgramKeys { source: draft.file(&name).ok().map(FilePath), name, standard, expect })
}

/// The standard in a type such as `cpp.g++17` or `cpp.gcc13-64-winlibs-g++20`, if it is newer than ours.
/// The drafts' names are those that NOI Linux's g++ knows too.
fn newer_standard(kind: &str) -> Option<&'static str> {
    match kind.strip_prefix("cpp.")?.rsplit_once("++")?.1 {
        "17" => Some("c++17"),
        "20" => Some("c++2a"),
        "23" => Some("c++2b"),
        _ => None,
    }
}
