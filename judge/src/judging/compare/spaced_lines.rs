//! Comparing as `diff -Bb` does, which is how SYZOJ compares.
//!
//! Blank lines are ignored, and so are blanks at the end of a line. Elsewhere a run of blanks equals any
//! other run, but not no blank at all. So `1  2` is right for `1 2`, and ` 1 2` is wrong.

use super::tokens::is_space;
use super::{Assessment, Cause, Difference, common_lines, contrast};

/// `None` if the output is right.
pub fn compare(output: &[u8], answer: &[u8]) -> Option<Assessment> {
    let shared = common_lines(output, answer);
    let mut given = filled_lines(&output[shared..]);
    let mut wanted = filled_lines(&answer[shared..]);
    loop {
        let (got, expected) = (given.next(), wanted.next());
        let (index, _) = expected.or(got)?;
        let (got, expected) = (got.map(|(_, line)| line), expected.map(|(_, line)| line));
        if got.zip(expected).is_some_and(|(got, expected)| are_alike(got, expected)) {
            continue;
        }
        let line = memchr::memchr_iter(b'\n', &answer[..shared]).count() + index + 1;
        let difference = Difference { line: Some(line), ..contrast(got, expected) };
        return Some(Assessment::wrong(Cause::Difference(difference)));
    }
}

/// The lines that have more than blanks, each with its index among all lines.
fn filled_lines(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    text.split(|byte| *byte == b'\n').enumerate().filter(|(_, line)| words(line).next().is_some())
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|byte| is_space(*byte)).filter(|word| !word.is_empty())
}

fn are_alike(one: &[u8], other: &[u8]) -> bool {
    is_space(one[0]) == is_space(other[0]) && words(one).eq(words(other))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    fn diff_accepts(output: &str, answer: &str) -> bool {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("output"), output).unwrap();
        std::fs::write(folder.path().join("answer"), answer).unwrap();
        let mut diff = std::process::Command::new("diff");
        diff.args(["-Bbq", "output", "answer"])
            .current_dir(&folder)
            .output()
            .unwrap()
            .status
            .success()
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(40),
            failure_persistence: None,
            ..ProptestConfig::with_cases(600)
        })]

        /// The answer has no blank lines. If both texts have some, `diff` may pair those up and then
        /// report the lines between them as moved, which the manual states as a difference.
        #[test]
        #[ignore = "needs GNU diff"]
        fn it_agrees_with_diff(
            answer_gaps in prop::collection::vec("|| |\t", 3),
            gaps in prop::collection::vec("||| |\t |\r", 6),
            breaks in prop::collection::vec("\n|\n|\n|\n\n|\n \n|\r\n||\n2\n", 3),
        ) {
            let answer = format!("{}1 {}2\n3{}\n", answer_gaps[0], answer_gaps[1], answer_gaps[2]);
            let output = format!(
                "{}{}1{}{}2{}{}3{}{}",
                breaks[0], gaps[0], gaps[1], gaps[2], gaps[3], breaks[1], gaps[4], breaks[2]
            );
            let ours = super::compare(output.as_bytes(), answer.as_bytes()).is_none();
            prop_assert_eq!(ours, diff_accepts(&output, &answer), "{:?} for {:?}", output, answer);
        }
    }
}
