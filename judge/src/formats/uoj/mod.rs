//! UOJ's `problem.conf`.

use std::collections::BTreeMap;

use anyhow::Result;

use super::foreign;
use super::listing::Node;
use super::online::{self, CaseTerms, Draft, Rule};
use super::reading::{Reading, SettingsFile};
use crate::files::{own_name, read_start};
use crate::message::Message;
use crate::notice::Instead;
use crate::problem::description::CheckerKeys;
use crate::problem::{
    MAX_OUTPUT_KIB, MAX_POINTS, Mode, OwnLimits, Protocol, WrittenFor, is_header,
};

const MARKS: u32 = 100;
/// Without their numbers.
#[rustfmt::skip]
const KNOWN_KEYS: [&str; 27] = [
    "use_builtin_judger", "use_builtin_checker", "n_tests", "n_ex_tests", "n_sample_tests", "input_pre",
    "input_suf", "output_pre", "output_suf", "time_limit", "memory_limit", "output_limit", "point_score",
    "n_subtasks", "subtask_end", "subtask_score", "subtask_type", "subtask_dependence", "with_implementer",
    "interaction_mode", "submit_answer", "checker_time_limit", "checker_memory_limit", "validator_time_limit",
    "validator_memory_limit", "interactor_time_limit", "interactor_memory_limit",
];

/// Each key's value and line. It is read by line, since real files have keys without a value.
struct Conf(BTreeMap<String, (String, usize)>);

impl Conf {
    fn parse(text: &str) -> Self {
        let entries = text.lines().zip(1..).filter_map(|(line, number)| {
            let mut words = line
                .split_whitespace()
                .take_while(|word| !word.starts_with('#'))
                .map(str::to_owned);
            Some((words.next()?, (words.next().unwrap_or_default(), number)))
        });
        Self(entries.collect())
    }

    /// `KEY_N` falls back on `KEY`.
    fn entry(&self, key: &str) -> Option<&(String, usize)> {
        self.0.get(key).or_else(|| self.0.get(without_numbers(key)))
    }

    fn word(&self, key: &str) -> Option<&str> {
        self.entry(key).map(|(value, _)| value.as_str())
    }

    fn is_on(&self, key: &str) -> bool {
        self.word(key) == Some("on")
    }

    fn value<T>(
        &self,
        draft: &Draft<'_>,
        key: &str,
        parse: impl Fn(&str) -> Result<T, Message>,
    ) -> Result<Option<T>> {
        let read = |(value, line): &(String, usize)| {
            parse(value).map_err(|cause| draft.error_on_line(Some(*line), cause))
        };
        self.entry(key).map(read).transpose()
    }

    fn count(&self, draft: &Draft<'_>, key: &str) -> Result<Option<u32>> {
        self.value(draft, key, |text| {
            text.parse().ok().filter(|count| *count <= MAX_POINTS).ok_or_else(|| {
                message!(
                    "{text:?} is no whole number of up to {MAX_POINTS}",
                    "{text:?} 不是 {MAX_POINTS} 以内的整数"
                )
            })
        })
    }

    fn marks(&self, draft: &Draft<'_>, key: &str, sharers: u32) -> Result<f64> {
        let given = self.value(draft, key, |text| {
            foreign::marks(
                text.parse().map_err(|_| message!("{text:?} is no number", "{text:?} 不是数字"))?,
            )
        })?;
        Ok(given.unwrap_or(f64::from(MARKS / sharers)))
    }

    fn limits(&self, draft: &Draft<'_>, suffix: &str) -> Result<OwnLimits> {
        let time_ms = self
            .value(draft, &format!("time_limit{suffix}"), |text| foreign::time_ms(text, 1000.0))?;
        let memory_mib = self.value(draft, &format!("memory_limit{suffix}"), |text| {
            foreign::memory_mib(text, 1.0)
        })?;
        Ok(OwnLimits { time_ms: time_ms.or(Some(1000)), memory_mib: memory_mib.or(Some(256)) })
    }

    fn file(&self, side: &str, number: u32) -> String {
        let [start, ending] = ["pre", "suf"].map(|part| self.word(&format!("{side}_{part}")));
        format!("{}{number}.{}", start.unwrap_or(side), ending.unwrap_or("txt"))
    }

    fn add_test(&self, draft: &mut Draft<'_>, group: usize, number: u32, marks: f64) -> Result<()> {
        let case = CaseTerms { marks, limits: self.limits(draft, &format!("_{number}"))? };
        draft.add_test(group, &self.file("input", number), Some(&self.file("output", number)), case)
    }
}

fn without_numbers(key: &str) -> &str {
    key.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_')
}

pub fn read(settings: SettingsFile<'_>) -> Result<Reading<'_>> {
    online::read(settings, |draft| fill(draft, settings.folder))
}

fn fill(draft: &mut Draft<'_>, folder: &Node) -> Result<()> {
    let conf = Conf::parse(&draft.text);
    // Real packages omit the switch, and still have no judging program.
    let has_judger = draft.files()?.iter().any(|file| file.stem() == "judger");
    if !conf.is_on("use_builtin_judger") && has_judger {
        return Err(draft.unsupported("judger"));
    }
    if conf.word("token").is_some() {
        return Err(draft.unsupported("token"));
    }
    let limits = conf.limits(draft, "")?;
    draft.set_limits(limits);
    let output_mib = conf.value(draft, "output_limit", |text| foreign::memory_mib(text, 1.0))?;
    draft.description.limits.output_kib =
        Some((output_mib.unwrap_or(64) << 10).min(MAX_OUTPUT_KIB));
    add_programs(draft, &conf, folder)?;
    match conf.count(draft, "n_subtasks")?.unwrap_or(0) {
        0 => add_points(draft, &conf)?,
        count => add_subtasks(draft, &conf, count)?,
    }
    report_unapplied_keys(draft, &conf)?;
    forgive_trimmed_blanks(draft)?;
    if conf.is_on("submit_answer") {
        let answers = draft.groups.tests.iter().flat_map(|test| &test.answer);
        let names = answers.map(|answer| own_name(&answer.0)).collect();
        draft.take_answers_only(names);
    }
    Ok(())
}

fn add_programs(draft: &mut Draft<'_>, conf: &Conf, folder: &Node) -> Result<()> {
    if conf.is_on("interaction_mode") {
        draft.description.interactor = Some(program(draft, "interactor.cpp")?);
        draft.states_comparison = true;
    } else if let Some(name) = conf.word("use_builtin_checker") {
        draft.use_stock_checker(name)?;
        draft.states_comparison = true;
    } else {
        let checker = program(draft, "chk.cpp")?;
        draft.description.set_checker(checker);
    }
    if conf.is_on("with_implementer") {
        let mut names = vec!["implementer.cpp"];
        if let Some(required) = folder.at("require") {
            names
                .extend(required.children()?.iter().map(Node::name).filter(|name| is_header(name)));
        }
        for name in names {
            let path = draft.file(&format!("require/{name}"))?;
            draft.description.add_to_grader(name, path);
        }
    }
    Ok(())
}

fn program(draft: &Draft<'_>, name: &str) -> Result<CheckerKeys> {
    Ok(CheckerKeys::new(draft.file(name)?, Protocol::Testlib, WrittenFor::Uoj))
}

fn add_points(draft: &mut Draft<'_>, conf: &Conf) -> Result<()> {
    let (count, mut total) = (conf.count(draft, "n_tests")?.unwrap_or(10), 0.0);
    let group = draft.groups.add("tests", Rule::Sum, &[]);
    for number in 1..=count {
        let marks = conf.marks(draft, &format!("point_score_{number}"), count)?;
        conf.add_test(draft, group, number, marks)?;
        total += marks;
    }
    // Passing everything is worth 100, whatever the sum.
    let rest = f64::from(MARKS) - total;
    if rest < -1e-6 {
        draft.not_applied("point_score", Instead::EachPoint);
    } else if rest > 1e-6 && count > 0 {
        let bonus = draft.groups.add("all", Rule::Worst(rest), &["tests".to_owned()]);
        conf.add_test(draft, bonus, count, 0.0)?;
    }
    Ok(())
}

fn add_subtasks(draft: &mut Draft<'_>, conf: &Conf, count: u32) -> Result<()> {
    let (mut last, has_partial_marks) = (0, draft.gives_partial_marks()?);
    for number in 1..=count {
        let key = format!("subtask_dependence_{number}");
        let needs: Vec<String> = match conf.word(&key) {
            Some("many") => {
                (1..).map_while(|at| Some(conf.0.get(&format!("{key}_{at}"))?.0.clone())).collect()
            }
            None | Some("0" | "none") => Vec::new(),
            Some(one) => vec![one.to_owned()],
        };
        let is_packed = conf.word(&format!("subtask_type_{number}")) != Some("min");
        if has_partial_marks && is_packed {
            draft.not_applied("subtask_type packed", Instead::WorstPoint);
        } else if has_partial_marks && !needs.is_empty() {
            draft.not_applied(&key, Instead::AllOrNothing);
        }
        let marks = conf.marks(draft, &format!("subtask_score_{number}"), count)?;
        let marks = if count == 1 && is_packed { f64::from(MARKS) } else { marks };
        let group = draft.groups.add(number, Rule::Worst(marks), &needs);
        let of_all = conf.count(draft, "n_tests")?.filter(|_| number == count);
        let end = conf.count(draft, &format!("subtask_end_{number}"))?.or(of_all).unwrap_or(last);
        (last + 1..=end).try_for_each(|test| conf.add_test(draft, group, test, 0.0))?;
        last = end;
    }
    Ok(())
}

fn report_unapplied_keys(draft: &mut Draft<'_>, conf: &Conf) -> Result<()> {
    for key in conf.0.keys().map(|key| without_numbers(key)) {
        if !KNOWN_KEYS.contains(&key) {
            draft.not_applied(key, Instead::Nothing);
        }
    }
    // The first extra tests are the samples. Failing one of the others costs 3 marks on UOJ.
    let extra_count = conf.count(draft, "n_ex_tests")?.unwrap_or(0);
    if extra_count > conf.count(draft, "n_sample_tests")?.unwrap_or(0) {
        draft.not_applied("n_ex_tests", Instead::NoExtraTests);
    }
    let extra_tests = draft.files()?.into_iter().filter(|file| file.name().starts_with("ex_"));
    draft.claimed.extend(extra_tests.map(|file| file.path.clone()));
    Ok(())
}

/// UOJ trims each line of an answer on upload, so a program is not asked to print those blanks.
fn forgive_trimmed_blanks(draft: &mut Draft<'_>) -> Result<()> {
    if !matches!(draft.description.compare, Some(Mode::WholeLines | Mode::Exact)) {
        return Ok(());
    }
    let mut has_blanks = false;
    for answer in draft.groups.tests.iter().flat_map(|test| &test.answer) {
        let start = read_start(&answer.0, 1 << 16)?;
        has_blanks |= start.windows(2).any(|pair| pair == b" \n" || pair == b" \r");
    }
    if has_blanks {
        draft.description.set_comparison(Mode::Lines);
        draft.not_applied("use_builtin_checker", Instead::TrimmedLines);
    }
    Ok(())
}
