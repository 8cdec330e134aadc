//! How other judges' own comparisons treat an output that is right except for its whitespace.
//!
//! An export uses the target's comparison that is nearest to ours. [`SPACING_CASES`] lets it tell the
//! setter exactly where the two differ, such as "forgives a leading space".

use super::Package;
use crate::judging::compare::compare;
use crate::message::Message;
use crate::problem::Mode;

/// A comparison that is built into another judge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TheirComparison {
    HydroDefault,
    HydroStrict,
    LemonLines,
    LemonTokens,
    DmojRstripped,
    DmojStandard,
    DmojFloats,
    /// DMOJ's `identical`, and Kattis's `space_change_sensitive`.
    Identical,
    /// Kattis's default, and LemonLime's comparison of reals.
    AnySpace,
}

const ANSWER: &str = "1 2\n3\n";

/// Each row has: what is odd, the output, the answer, and a letter for each [`TheirComparison`] in order,
/// which is `A` if it accepts the output. The letters come from running each judge's own code.
#[rustfmt::skip]
const SPACING_CASES: [([&str; 2], &str, &str, &[u8; 9]); 14] = [
    (["no final line break", "末尾缺少换行"],
        "1 2\n3",       ANSWER,   b"AA-AAAA-A"),
    (["a final line break that the answer lacks", "末尾多出换行"],
        ANSWER,         "1 2\n3", b"AAAAAAA-A"),
    (["CRLF line ends", "CRLF换行"],
        "1 2\r\n3\r\n", ANSWER,   b"AAAAAAA-A"),
    (["a space at a line's end", "行末空格"],
        "1 2 \n3\n",    ANSWER,   b"A--AAAA-A"),
    (["a tab at a line's end", "行末制表符"],
        "1 2\t\n3\n",   ANSWER,   b"A--AAAA-A"),
    (["a blank line at the end", "末尾的空行"],
        "1 2\n3\n\n",   ANSWER,   b"A-AAAAA-A"),
    (["a last line of spaces", "末尾只有空格的一行"],
        "1 2\n3\n \n",  ANSWER,   b"---A-A--A"),
    (["a blank line at the start", "开头的空行"],
        "\n1 2\n3\n",   ANSWER,   b"--A-AAA-A"),
    (["a blank line between lines", "中间的空行"],
        "1 2\n\n3\n",   ANSWER,   b"----AAA-A"),
    (["a leading space", "行首空格"],
        " 1 2\n3\n",    ANSWER,   b"---A-AA-A"),
    (["two spaces for one", "连续两个空格"],
        "1  2\n3\n",    ANSWER,   b"---A-AA-A"),
    (["a tab for a space", "用制表符代替空格"],
        "1\t2\n3\n",    ANSWER,   b"---A-AA-A"),
    (["a space for a line break", "用空格代替换行"],
        "1 2 3\n",      ANSWER,   b"--------A"),
    (["a line break for a space", "用换行代替空格"],
        "1\n2\n3\n",    ANSWER,   b"--------A"),
];

impl TheirComparison {
    /// The odd outputs that this comparison accepts and `mode` rejects, or with `they_accept` false, the
    /// other way round.
    fn differences(self, mode: Mode, they_accept: bool) -> Vec<Message> {
        let mut differences = Vec::new();
        for ([en, zh], output, answer, results) in SPACING_CASES {
            let theirs = results[self as usize] == b'A';
            let ours = compare(mode, output.as_bytes(), answer.as_bytes()).share == 1.0;
            if theirs == they_accept && ours != they_accept {
                differences.push(Message { en: en.into(), zh: zh.into() });
            }
        }
        differences
    }

    /// Tells the setter how this comparison differs from the `mode` that it replaces.
    pub fn remark_on_differences(self, mode: Mode, target: &str, package: &mut Package) {
        let (forgiven, rejected) = (self.differences(mode, true), self.differences(mode, false));
        let mut ways = Vec::new();
        if !forgiven.is_empty() {
            ways.push(message!("forgives {}", "会容许{}", Message::joined(&forgiven, ", ", "、")));
        }
        if !rejected.is_empty() {
            ways.push(message!("rejects {}", "不容许{}", Message::joined(&rejected, ", ", "、")));
        }
        if !ways.is_empty() {
            package.remark(message!(
                "unlike `{}`, {target}'s comparison {}",
                "与 `{}` 不同，{target} 的比较方式{}",
                mode.key(),
                Message::joined(&ways, "; and ", "；")
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Prints a letter for each of DMOJ's checkers, and then for Kattis's, without and with spaces.
    const ASK_PEERS: &str = r#"
import glob, subprocess, sys
from dmoj.checkers import floats, identical, rstripped, standard
peers, output, answer = sys.argv[1], sys.argv[2].encode(), sys.argv[3].encode()
results = [checker.check(output, answer, filter_new_line=True) for checker in (rstripped, standard, floats, identical)]
open("answer", "wb").write(answer)
[validator] = glob.glob(peers + "/kattis/lib/*/site-packages/problemtools/support/default_validator")
for flags in [], ["space_change_sensitive"]:
    results.append(subprocess.run([validator, "answer", "answer", ".", *flags], input=output).returncode == 42)
print("".join("A" if getattr(result, "passed", result) else "-" for result in results), end="")
"#;

    #[test]
    #[ignore = "needs the DMOJ and problemtools that .ci/install-peers puts in target/peers"]
    fn dmoj_and_kattis_give_the_results_in_the_table() {
        use TheirComparison::*;
        let peers = concat!(env!("CARGO_MANIFEST_DIR"), "/../target/peers");
        let folder = tempfile::tempdir().unwrap();
        for (oddity, output, answer, results) in SPACING_CASES {
            let mut python = std::process::Command::new(format!("{peers}/python/bin/python"));
            python.args(["-c", ASK_PEERS, peers, output, answer]).current_dir(&folder);
            let asked = [DmojRstripped, DmojStandard, DmojFloats, Identical, AnySpace, Identical];
            let expected = asked.map(|theirs| results[theirs as usize]);
            assert_eq!(python.output().unwrap().stdout, expected, "{oddity:?}");
        }
    }

    #[test]
    fn the_modes_that_packages_are_read_into_agree_with_their_judges_on_every_case() {
        for (theirs, mode) in [
            (TheirComparison::HydroDefault, Mode::HydroLines),
            (TheirComparison::HydroStrict, Mode::ExactLines),
            (TheirComparison::LemonLines, Mode::LemonLines),
            (TheirComparison::LemonTokens, Mode::TokensByLine),
        ] {
            assert_eq!(
                [theirs.differences(mode, true), theirs.differences(mode, false)],
                [[], []],
                "{theirs:?}"
            );
        }
    }
}
