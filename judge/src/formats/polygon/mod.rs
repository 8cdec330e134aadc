//! Polygon's `problem.xml`.

use std::collections::BTreeMap;

use anyhow::Result;
use roxmltree::{Document, ParsingOptions};

use super::foreign;
use super::listing::Node;
use super::online::{self, Case, Draft, Rule};
use super::site::Site;
use super::task_list::TaskList;
use crate::message::Message;
use crate::notice::{Instead, Subject};
use crate::problem::{
    CheckerSource, Comparison, ListedProgram, Materials, OwnLimits, PointsUnit, Protocol,
    WrittenFor,
};

const MARKS_WITHOUT_POINTS: f64 = 100.0;

type Element<'a> = roxmltree::Node<'a, 'a>;

pub fn read(site: Site<'_>) -> Result<TaskList> {
    online::read(site, |draft| {
        let (text, options) = (draft.text.clone(), ParsingOptions::default());
        let document = Document::parse_with_options(&text, options).map_err(|error| {
            draft.fault_on(Some(error.pos().row as usize), Message::of_parser(&error.to_string()))
        })?;
        // It lists all that counts.
        draft.claimed.push(site.folder.path.clone());
        fill(draft, document.root_element())
    })
}

/// Such a file only names the packages that lie beside it.
pub fn lists_a_contest(file: &Node) -> bool {
    file.name() == "contest.xml"
        && foreign::read_text(&file.path).is_ok_and(|it| it.contains("<problem index="))
}

/// The elements at a path such as `assets/checker`.
fn all<'a>(from: Element<'a>, path: &str) -> Vec<Element<'a>> {
    path.split('/').fold(vec![from], |found, name| {
        found.iter().flat_map(Element::children).filter(|it| it.has_tag_name(name)).collect()
    })
}

fn fault(draft: &Draft<'_>, at: Element<'_>, cause: Message) -> anyhow::Error {
    draft.fault_on(Some(at.document().text_pos_at(at.range().start).row as usize), cause)
}

fn only<'a>(draft: &Draft<'_>, from: Element<'a>, path: &str) -> Result<Element<'a>> {
    let lacking = || fault(draft, from, message!("it has no <{path}>", "缺少 <{path}>"));
    all(from, path).first().copied().ok_or_else(lacking)
}

fn value<T>(
    draft: &Draft<'_>,
    from: Element<'_>,
    name: &str,
    parse: impl Fn(&str) -> Result<T, Message>,
) -> Result<T> {
    let element = only(draft, from, name)?;
    parse(element.text().unwrap_or_default().trim()).map_err(|cause| fault(draft, element, cause))
}

fn fill(draft: &mut Draft<'_>, problem: Element<'_>) -> Result<()> {
    draft.names.extend(problem.attribute("short-name").map(str::to_owned));
    let names = all(problem, "names/name");
    let title = names.iter().min_by_key(|it| it.attribute("language") != Some("chinese"));
    draft.task.title = title.and_then(|it| it.attribute("value")).unwrap_or_default().to_owned();

    let judging = only(draft, problem, "judging")?;
    if judging.attribute("run-count").is_some_and(|it| it != "1") {
        return Err(draft.unsupported("run-count"));
    }
    let file = |side: &str| judging.attribute(side).filter(|it| !["stdin", "stdout"].contains(it));
    draft.use_files(
        file("input-file").unwrap_or_default(),
        file("output-file").unwrap_or_default(),
    )?;
    let testset =
        all(judging, "testset").into_iter().find(|it| it.attribute("name") == Some("tests"));
    let testset = testset.map_or_else(|| only(draft, judging, "testset"), Ok)?;
    let time_ms = Some(value(draft, testset, "time-limit", |it| foreign::time_ms(it, 1.0))?);
    let memory_mib =
        Some(value(draft, testset, "memory-limit", |it| foreign::memory_mib(it, 1.0 / 1048576.0))?);
    draft.set_limits(OwnLimits { time_ms, memory_mib });
    add_code(draft, problem, judging)?;
    let marks = add_tests(draft, testset)?;
    draft.task.materials.programs = solutions(draft, problem, marks);
    Ok(())
}

fn add_code(draft: &mut Draft<'_>, problem: Element<'_>, judging: Element<'_>) -> Result<()> {
    let is_percent = judging.attribute("treat-points-from-checker-as-percent") == Some("true");
    let source = |draft: &Draft<'_>, of: Element<'_>| {
        let path = draft.file(only(draft, of, "source")?.attribute("path").unwrap_or_default())?;
        let points = if is_percent { PointsUnit::Percent } else { PointsUnit::Marks };
        anyhow::Ok(CheckerSource {
            points,
            ..CheckerSource::new(path, Protocol::Testlib, WrittenFor::Us)
        })
    };
    if let Some(&interactor) = all(problem, "assets/interactor").first() {
        draft.task.interactor = Some(source(draft, interactor)?);
    }
    // Judging goes on without it.
    let validator = all(problem, "assets/validators/validator").first().copied();
    draft.task.materials.validator = validator.and_then(|it| source(draft, it).ok());
    // Resources with `assets` are built with each solution.
    if !all(problem, "files/resources/file/assets/asset").is_empty() {
        draft.not_applied("assets", Instead::UsualFlags);
    }
    let Some(&checker) = all(problem, "assets/checker").first() else { return Ok(()) };
    let stock =
        checker.attribute("name").and_then(|it| it.strip_prefix("std::")?.strip_suffix(".cpp"));
    // After an interactor, only a checker's own program sees the output file.
    match stock.filter(|it| Draft::is_stock_checker(it) && draft.task.interactor.is_none()) {
        Some(name) => draft.use_stock_checker(name)?,
        None => draft.task.comparison = Comparison::Checker(source(draft, checker)?),
    }
    Ok(())
}

/// `tests/%02d` for one test.
fn path_of(pattern: &str, number: usize) -> String {
    let parts =
        pattern.split_once('%').and_then(|(start, rest)| Some((start, rest.split_once('d')?)));
    let Some((start, (width, end))) = parts else { return pattern.to_owned() };
    format!("{start}{number:00$}{end}", width.parse::<u8>().unwrap_or(0).into())
}

/// Returns the full marks.
fn add_tests(draft: &mut Draft<'_>, testset: Element<'_>) -> Result<f64> {
    let tests = all(testset, "tests/test");
    let points = |test: &Element<'_>| {
        let given = test.attribute("points").unwrap_or("0");
        let marks =
            given.parse().map_err(|_| message!("{given:?} is no number", "{given:?} 不是数字"));
        marks.and_then(foreign::marks).map_err(|cause| fault(draft, *test, cause))
    };
    let points: Vec<f64> = tests.iter().map(points).collect::<Result<_>>()?;
    let total: f64 = points.iter().sum();
    let group_of =
        |at: usize| tests[at].attribute("group").filter(|_| total > 0.0).unwrap_or("all");
    let mut members: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    (0..tests.len()).for_each(|at| members.entry(group_of(at)).or_default().push(at));

    let (declared, has_partial_marks) = (all(testset, "groups/group"), draft.gives_partial_marks());
    let [inputs, answers] = ["input", "answer"]
        .map(|side| value(draft, testset, &format!("{side}-path-pattern"), |it| Ok(it.to_owned())));
    let (inputs, answers, mut places) = (inputs?, answers?, BTreeMap::new());
    for (at, &marks) in points.iter().enumerate() {
        let name = group_of(at);
        if !places.contains_key(name) {
            let group =
                declared.iter().find(|it| it.attribute("name") == Some(name) && total > 0.0);
            let rule = match group.and_then(|it| it.attribute("points-policy")) {
                _ if total == 0.0 => Rule::Worst(MARKS_WITHOUT_POINTS),
                Some("complete-group") => {
                    Rule::Worst(members[name].iter().map(|&at| points[at]).sum())
                }
                _ => Rule::Sum,
            };
            if rule != Rule::Sum && has_partial_marks {
                draft.not_applied("complete-group", Instead::WorstPoint);
            }
            let needs = group.iter().flat_map(|it| all(**it, "dependencies/dependency"));
            let needs = needs.filter_map(|it| it.attribute("group").map(str::to_owned)).collect();
            places.insert(name, draft.groups.add(name, rule, needs));
            if tests[at].attribute("group") == Some(name) {
                let arguments = Materials::group_arguments(name).into();
                draft.task.materials.subtask_constraints.insert(name.to_owned(), arguments);
            }
        }
        let [input, answer] = [&inputs, &answers].map(|it| path_of(it, at + 1));
        draft
            .add_case(places[name], &input, Some(&answer), Case { marks, ..Case::default() })
            .map_err(|error| not_generated(&error))?;
    }
    if total == 0.0 {
        draft.notice(Subject::WithoutPoints);
    }
    Ok(if total == 0.0 { MARKS_WITHOUT_POINTS } else { total })
}

fn not_generated(error: &anyhow::Error) -> anyhow::Error {
    let cause = Message::of(error);
    anyhow::anyhow!(message!(
        "{cause}. Polygon's standard package has no generated tests and no answers: create a full package there, and download the one for Linux",
        "{cause}。Polygon 的 Standard 题目包不含生成的数据和答案：请在那里创建 Full 题目包，并下载 Linux 版"
    ))
}

fn solutions(draft: &Draft<'_>, problem: Element<'_>, full_marks: f64) -> Vec<ListedProgram> {
    let authored = |solution: Element<'_>| {
        let expected = match solution.attribute("tag")? {
            "failed" | "do-not-run" => return None,
            "main" | "accepted" => vec![format!("== {full_marks}")],
            tag if tag.ends_with("or-accepted") => Vec::new(),
            _ => vec![format!("< {full_marks}")],
        };
        let name = all(solution, "source").first()?.attribute("path")?.to_owned();
        let ending = name.rsplit('.').next().unwrap_or_default();
        let path = match draft.task.languages.for_extension(ending) {
            Some(_) => draft.file(&name).map_err(|error| Message::of(&error)),
            None => Err(message!(
                "the judge has no language for .{ending}",
                "评测器不支持 .{ending} 的语言"
            )),
        };
        Some(ListedProgram { name, path, expected })
    };
    all(problem, "assets/solutions/solution").into_iter().filter_map(authored).collect()
}
