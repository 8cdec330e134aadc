//! UOJ's `problem.conf`.

use std::collections::BTreeMap;

use anyhow::Result;

use super::foreign;
use super::online::{self, Case, Draft, Rule};
use super::site::Site;
use super::task_list::TaskList;
use crate::files::{own_name, read_start};
use crate::message::Message;
use crate::notice::Instead;
use crate::problem::{
    CheckerSource, Comparison, Grader, MAX_OUTPUT_KIB, MAX_POINTS, Mode, OwnLimits, Protocol,
    TaskKind, WrittenFor, is_header,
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
            let mut words =
                line.split_whitespace().take_while(|it| !it.starts_with('#')).map(str::to_owned);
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
            parse(value).map_err(|it| draft.fault_on(Some(*line), it))
        };
        self.entry(key).map(read).transpose()
    }

    fn count(&self, draft: &Draft<'_>, key: &str) -> Result<Option<u32>> {
        self.value(draft, key, |text| {
            text.parse().ok().filter(|it| *it <= MAX_POINTS).ok_or_else(|| {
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
        let time_ms =
            self.value(draft, &format!("time_limit{suffix}"), |it| foreign::time_ms(it, 1000.0))?;
        let memory_mib =
            self.value(draft, &format!("memory_limit{suffix}"), |it| foreign::memory_mib(it, 1.0))?;
        Ok(OwnLimits { time_ms: time_ms.or(Some(1000)), memory_mib: memory_mib.or(Some(256)) })
    }

    fn file(&self, side: &str, number: u32) -> String {
        let [start, ending] = ["pre", "suf"].map(|part| self.word(&format!("{side}_{part}")));
        format!("{}{number}.{}", start.unwrap_or(side), ending.unwrap_or("txt"))
    }

    fn add_test(&self, draft: &mut Draft<'_>, group: usize, number: u32, marks: f64) -> Result<()> {
        let case = Case { marks, limits: self.limits(draft, &format!("_{number}"))? };
        draft.add_case(group, &self.file("input", number), Some(&self.file("output", number)), case)
    }
}

fn without_numbers(key: &str) -> &str {
    key.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_')
}

pub fn read(site: Site<'_>) -> Result<TaskList> {
    online::read(site, |draft| {
        let conf = Conf::parse(&draft.text);
        // Real packages omit the switch, and still have no judging program.
        let has_judger = draft.files()?.iter().any(|it| it.stem() == "judger");
        if !conf.is_on("use_builtin_judger") && has_judger {
            return Err(draft.unsupported("judger"));
        } else if conf.word("token").is_some() {
            return Err(draft.unsupported("token"));
        }
        let limits = conf.limits(draft, "")?;
        draft.set_limits(limits);
        let output_mib = conf.value(draft, "output_limit", |it| foreign::memory_mib(it, 1.0))?;
        draft.task.limits.output_kib = (output_mib.unwrap_or(64) << 10).min(MAX_OUTPUT_KIB);
        add_code(draft, &conf, site)?;
        match conf.count(draft, "n_subtasks")?.unwrap_or(0) {
            0 => add_points(draft, &conf)?,
            count => add_subtasks(draft, &conf, count)?,
        }
        pass_over_the_rest(draft, &conf)?;
        if conf.is_on("submit_answer") {
            let answers = draft.groups.tests.iter().flat_map(|it| &it.answer);
            draft.task.kind = TaskKind::AnswersOnly(answers.map(|it| vec![own_name(it)]).collect());
        }
        Ok(())
    })
}

fn add_code(draft: &mut Draft<'_>, conf: &Conf, site: Site<'_>) -> Result<()> {
    let source = |path| CheckerSource::new(path, Protocol::Testlib, WrittenFor::Uoj);
    if conf.is_on("interaction_mode") {
        draft.task.interactor = Some(source(draft.file("interactor.cpp")?));
        draft.pass_over_other_checkers()?;
    } else if let Some(name) = conf.word("use_builtin_checker") {
        draft.use_stock_checker(name)?;
        draft.pass_over_other_checkers()?;
    } else {
        draft.task.comparison = Comparison::Checker(source(draft.file("chk.cpp")?));
    }
    if conf.is_on("with_implementer") {
        let mut grader = Grader::default();
        grader.add("implementer.cpp".to_owned(), draft.file("require/implementer.cpp")?);
        let required = site.folder.at("require").map_or(Ok(&[][..]), |it| it.children())?;
        for header in required.iter().map(|it| it.name()).filter(|it| is_header(it)) {
            grader.add(header.to_owned(), draft.file(&format!("require/{header}"))?);
        }
        draft.task.link_with(grader);
    }
    Ok(())
}

fn add_points(draft: &mut Draft<'_>, conf: &Conf) -> Result<()> {
    let (count, mut total) = (conf.count(draft, "n_tests")?.unwrap_or(10), 0.0);
    let group = draft.groups.add("tests", Rule::Sum, Vec::new());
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
        let bonus = draft.groups.add("all", Rule::Worst(rest), vec!["tests".to_owned()]);
        conf.add_test(draft, bonus, count, 0.0)?;
    }
    Ok(())
}

fn add_subtasks(draft: &mut Draft<'_>, conf: &Conf, count: u32) -> Result<()> {
    let (mut last, has_partial_marks) = (0, draft.gives_partial_marks());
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
        let group = draft.groups.add(number, Rule::Worst(marks), needs);
        let of_all = conf.count(draft, "n_tests")?.filter(|_| number == count);
        let end = conf.count(draft, &format!("subtask_end_{number}"))?.or(of_all).unwrap_or(last);
        (last + 1..=end).try_for_each(|test| conf.add_test(draft, group, test, 0.0))?;
        last = end;
    }
    Ok(())
}

fn pass_over_the_rest(draft: &mut Draft<'_>, conf: &Conf) -> Result<()> {
    for key in conf.0.keys().filter(|it| !KNOWN_KEYS.contains(&without_numbers(it))) {
        draft.not_applied(without_numbers(key), Instead::Nothing);
    }
    let [extra, samples] = ["n_ex_tests", "n_sample_tests"].map(|key| conf.count(draft, key));
    if extra? > samples?.or(Some(0)) {
        draft.not_applied("n_ex_tests", Instead::NoExtraTests);
    }
    let extra_tests = draft.files()?.into_iter().filter(|it| it.name().starts_with("ex_"));
    draft.claimed.extend(extra_tests.map(|it| it.path.clone()));

    // An upload trims the answers' lines, so such blanks are not asked of a program.
    let has_padding = |path: &std::path::PathBuf| {
        let start = read_start(path, 1 << 16).unwrap_or_default();
        start.windows(2).any(|it| it == b" \n" || it == b" \r")
    };
    let is_strict =
        matches!(draft.task.comparison, Comparison::BuiltIn(Mode::WholeLines | Mode::Exact));
    if is_strict && draft.groups.tests.iter().flat_map(|it| &it.answer).any(has_padding) {
        draft.task.comparison = Comparison::BuiltIn(Mode::Lines);
        draft.not_applied("use_builtin_checker", Instead::TrimmedLines);
    }
    Ok(())
}
