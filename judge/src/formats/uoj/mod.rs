//! UOJ's `problem.conf`.

use std::collections::BTreeMap;

use anyhow::Result;

use super::foreign;
use super::listing::Node;
use super::online::{self, CaseTerms, Draft, Rule};
use super::reading::{Reading, SettingsFile};
use crate::files::own_name;
use crate::message::Message;
use crate::notice::{Instead, Subject};
use crate::problem::description::CheckerKeys;
use crate::problem::{CheckerSource, MAX_OUTPUT_KIB, MAX_POINTS, OwnLimits, Protocol, WrittenFor};

const MARKS: u32 = 100;
/// The keys that we apply or that change no mark, without the numbers that may follow them.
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

    /// A key that is not given falls back on the key without its number: `time_limit_3` on `time_limit`.
    fn entry(&self, key: &str) -> Option<&(String, usize)> {
        self.0.get(key).or_else(|| self.0.get(without_numbers(key)))
    }

    fn word(&self, key: &str) -> Option<&str> {
        self.entry(key).map(|(value, _)| value.as_str())
    }

    /// Only numbers fall back. A word such as `subtask_type_3` does not.
    fn own_word(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(|(value, _)| value.as_str())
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

    /// By default, `sharers` tests or subtasks get equal whole shares of 100.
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

    /// `input_pre sum` and `input_suf in` give `sum3.in` for the `side` "input" of test 3.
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
    online::read(settings, WrittenFor::Uoj, |draft| fill(draft, settings.folder))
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
    let last_test = match conf.count(draft, "n_subtasks")?.unwrap_or(0) {
        0 => add_points(draft, &conf)?,
        count => add_subtasks(draft, &conf, count)?,
    };
    settle_the_total(draft, &conf, last_test)?;
    report_unapplied_keys(draft, &conf)?;
    if conf.is_on("submit_answer") {
        let answers = draft.groups.tests.iter().flat_map(|test| &test.answer);
        let names = answers.map(|answer| own_name(&answer.0)).collect();
        draft.take_answers_only(names);
    }
    Ok(())
}

fn add_programs(draft: &mut Draft<'_>, conf: &Conf, folder: &Node) -> Result<()> {
    if conf.is_on("interaction_mode") {
        draft.description.interactor = Some(program(draft, conf, "interactor", "interactor")?);
        draft.states_comparison = true;
    } else if let Some(name) = conf.word("use_builtin_checker") {
        draft.use_stock_checker(name)?;
        draft.states_comparison = true;
    } else {
        let checker = program(draft, conf, "chk", "checker")?;
        draft.description.set_checker(checker);
    }
    if conf.is_on("with_implementer") {
        let path = draft.file(&source_name(draft, "require/implementer"))?;
        draft.description.add_to_grader("implementer.cpp", path);
    }
    // All of `require/` is put beside the contestant's source.
    let Some(required) = folder.at("require") else { return Ok(()) };
    for file in required.children()? {
        // Each language has an implementer and a library of its own, and we link only that of C++.
        let is_for_another_language =
            file.is_source() && !["cpp", "cc"].contains(&&*file.extension());
        let is_implementer = conf.is_on("with_implementer")
            && (file.name().starts_with("implementer") && file.is_source()
                || is_for_another_language);
        if !file.is_folder && !is_implementer {
            let path = draft.file(&format!("require/{}", file.name()))?;
            draft.add_extra_file(file.name(), path);
        }
    }
    Ok(())
}

/// UOJ names a program's language in its file: `chk.cpp`, `chk17.cpp`, `chk.py`. If there is no such
/// file, this gives the usual name, for the error.
fn source_name(draft: &Draft<'_>, stem: &str) -> String {
    const ENDINGS: [&str; 9] =
        [".cpp", "11.cpp", "14.cpp", "17.cpp", "20.cpp", "03.cpp", ".c", ".pas", ".py"];
    let mut names = ENDINGS.iter().map(|ending| format!("{stem}{ending}"));
    names.find(|name| draft.file(name).is_ok()).unwrap_or_else(|| format!("{stem}.cpp"))
}

/// `role` begins the keys of the program's own limits. They count only where they are above ours.
fn program(draft: &Draft<'_>, conf: &Conf, stem: &str, role: &str) -> Result<CheckerKeys> {
    let mut keys = draft.program(&source_name(draft, stem), Protocol::Testlib)?;
    let ours = CheckerSource::LIMITS;
    keys.time_ms = conf
        .value(draft, &format!("{role}_time_limit"), |text| foreign::time_ms(text, 1000.0))?
        .filter(|limit| *limit > ours.time_ms);
    keys.memory_mib = conf
        .value(draft, &format!("{role}_memory_limit"), |text| foreign::memory_mib(text, 1.0))?
        .filter(|limit| *limit > ours.memory_mib);
    Ok(keys)
}

/// For a task without subtasks. Returns the number of the last test.
fn add_points(draft: &mut Draft<'_>, conf: &Conf) -> Result<u32> {
    let count = conf.count(draft, "n_tests")?.unwrap_or(10);
    let group = draft.groups.add("tests", Rule::Sum, &[]);
    for number in 1..=count {
        let marks = conf.marks(draft, &format!("point_score_{number}"), count)?;
        conf.add_test(draft, group, number, marks)?;
    }
    Ok(count)
}

/// Each subtask is a run of tests, which ends at `subtask_end_N`. Returns the number of the last test.
fn add_subtasks(draft: &mut Draft<'_>, conf: &Conf, count: u32) -> Result<u32> {
    let has_partial_marks = draft.gives_partial_marks()?;
    let mut last = 0;
    for number in 1..=count {
        let key = format!("subtask_dependence_{number}");
        let needs = dependencies(conf, &key);
        let is_packed = conf.own_word(&format!("subtask_type_{number}")) != Some("min");
        if has_partial_marks && is_packed {
            draft.not_applied("subtask_type packed", Instead::WorstPoint);
        } else if has_partial_marks && !needs.is_empty() {
            draft.not_applied(&key, Instead::AllOrNothing);
        }
        let marks = if count == 1 && is_packed {
            f64::from(MARKS)
        } else {
            conf.marks(draft, &format!("subtask_score_{number}"), count)?
        };
        let group = draft.groups.add(number, Rule::Worst(marks), &needs);
        let end = match conf.count(draft, &format!("subtask_end_{number}"))? {
            Some(end) => end,
            None if number == count => conf.count(draft, "n_tests")?.unwrap_or(10),
            None => last,
        };
        for test in last + 1..=end {
            conf.add_test(draft, group, test, 0.0)?;
        }
        last = end;
    }
    Ok(last)
}

/// `KEY 2` names one subtask. `KEY many` is followed by `KEY_1 2`, `KEY_2 3`, and so on.
fn dependencies(conf: &Conf, key: &str) -> Vec<String> {
    if conf.own_word(key) == Some("many") {
        let listed = (1..).map_while(|place| conf.own_word(&format!("{key}_{place}")));
        return listed.take_while(|name| *name != "0").map(str::to_owned).collect();
    }
    match conf.word(key) {
        None | Some("0" | "none" | "many") => Vec::new(),
        Some(one) => vec![one.to_owned()],
    }
}

/// Passing everything is worth 100, whatever the marks add up to. Three tests of 33 therefore get a
/// subtask `all`, which is worth the missing mark and needs the others.
fn settle_the_total(draft: &mut Draft<'_>, conf: &Conf, last_test: u32) -> Result<()> {
    let Some(at_home) = draft.rules().total_for_passing_all else { return Ok(()) };
    let here = draft.groups.total();
    if here > at_home + 1e-6 {
        draft.notice(Subject::TotalDiffers { here, at_home, judge: draft.rules().name.to_owned() });
    } else if here < at_home - 1e-6 && last_test > 0 {
        let others = draft.groups.names();
        let bonus = draft.groups.add("all", Rule::Worst(at_home - here), &others);
        conf.add_test(draft, bonus, last_test, 0.0)?;
    }
    Ok(())
}

fn report_unapplied_keys(draft: &mut Draft<'_>, conf: &Conf) -> Result<()> {
    for key in conf.0.keys() {
        let plain = without_numbers(key);
        if !KNOWN_KEYS.contains(&plain) {
            draft.not_applied(plain, Instead::Nothing);
        } else if plain == "output_limit" && key != plain {
            draft.not_applied(key, Instead::Nothing);
        }
    }
    // The first extra tests are the samples. Failing any extra test costs 3 marks on UOJ.
    let extra_count = conf.count(draft, "n_ex_tests")?.unwrap_or(0);
    if extra_count > conf.count(draft, "n_sample_tests")?.unwrap_or(0) {
        draft.not_applied("n_ex_tests", Instead::NoExtraTests);
    } else if extra_count > 0 {
        draft.notice(Subject::SamplesNotRun);
    }
    let extra_tests = draft.files()?.into_iter().filter(|file| file.name().starts_with("ex_"));
    draft.claimed.extend(extra_tests.map(|file| file.path.clone()));
    Ok(())
}
