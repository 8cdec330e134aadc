//! The names by which Hydro finds tests that no settings list.
//!
//! Hydro tries four [`Form`]s in order, and takes the first under which the input has an answer. Letter
//! case counts. A name may also put the test in a subtask, so `p1001_3.in` is all or nothing.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

use super::test_names::NamedTest;
use crate::formats::listing::Node;
use crate::text::natural_key;

#[derive(Clone, Copy)]
enum Form {
    /// `sum3.in`, `input3.txt`, or `sum2-3.in` in subtask 2. The name is ASCII without spaces.
    EndsInNumber,
    /// `sum.in3`, whose answer is `sum.ou3` or `sum.out3`.
    NumberedExtension,
    /// `求和2-3.in`, in subtask 2.
    SubtaskAndNumber,
    /// `03-small.in`.
    StartsWithNumber,
}

static FORMS: LazyLock<[(Form, Regex); 4]> = LazyLock::new(|| {
    [
        (
            Form::EndsInNumber,
            r"(?<stem>[\w.-]*?(?:(?<subtask>\d*)[-_])?(?<number>\d+))\.(?:in|IN|txt|TXT|in\.txt|IN\.TXT)",
        ),
        (Form::NumberedExtension, r"(?<stem>\D*)\.(?<in>in|IN)(?<ending>\d+)"),
        (Form::SubtaskAndNumber, r"(?<stem>\D*(?<subtask>\d+)[-_](?<number>\d+))\.(?:in|IN)"),
        (Form::StartsWithNumber, r"(?<stem>(?<number>\d+)[-_].*)\.(?:in|IN)"),
    ]
    .map(|(form, pattern)| (form, Regex::new(&format!("^{pattern}$")).expect("the patterns are valid")))
});

/// In natural order. An input without an answer is left out if the task `needs_answers`.
pub fn find<'a>(files: &[&'a Node], needs_answers: bool) -> Vec<NamedTest<'a>> {
    let by_name: BTreeMap<(&str, &str), &Node> =
        files.iter().map(|&file| ((file.shown_folder(), file.name()), file)).collect();
    let mut tests = Vec::new();
    for &input in files {
        let mut readings = Vec::new();
        for (form, regex) in FORMS.iter() {
            let Some(parts) = regex.captures(input.name()) else { continue };
            let answer = answer_names(*form, &parts)
                .iter()
                .filter(|name| *name != input.name())
                .find_map(|name| by_name.get(&(input.shown_folder(), name.as_str())).copied());
            let number_in = |part: &str| parts.name(part)?.as_str().parse().ok();
            readings.push(NamedTest {
                input,
                answer,
                number: number_in("number"),
                subtask: number_in("subtask"),
            });
        }
        // Unlike `1.in`, a `1.txt` alone may be anything, such as an answer.
        let may_lack_answer = !needs_answers && input.extension() != "txt";
        match readings.iter().position(|test| test.answer.is_some()) {
            Some(index) => tests.push(readings.swap_remove(index)),
            None if may_lack_answer => tests.extend(readings.into_iter().next()),
            None => {}
        }
    }
    tests.sort_by_cached_key(|test| natural_key(&test.input.shown));
    tests
}

/// The names that the answer may have, Hydro's first choice first.
fn answer_names(form: Form, parts: &Captures<'_>) -> Vec<String> {
    let stem = &parts["stem"];
    let renamed = stem.replace("input", "output").replace("INPUT", "OUTPUT");
    let endings: Vec<String> = match form {
        Form::EndsInNumber => {
            let endings = ["out", "OUT", "out.txt", "OUT.TXT", "ans", "ANS", "ans.txt", "ANS.TXT"];
            endings.map(str::to_owned).into()
        }
        Form::NumberedExtension => {
            let starts = if &parts["in"] == "in" { ["ou", "out"] } else { ["OU", "OUT"] };
            starts.map(|start| format!("{start}{}", &parts["ending"])).into()
        }
        Form::SubtaskAndNumber | Form::StartsWithNumber => {
            return ["out", "ans", "OUT", "ANS"].map(|ending| format!("{stem}.{ending}")).into();
        }
    };
    let mut names = Vec::new();
    for ending in endings {
        names.extend([format!("{stem}.{ending}"), format!("{renamed}.{ending}")]);
    }
    if matches!(form, Form::EndsInNumber) && stem.contains("input") {
        names.push(format!("{}.txt", stem.replace("input", "output")));
    }
    names
}
