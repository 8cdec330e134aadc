//! How each target's own comparisons treat outputs that are right but for their white space.

use super::Package;
use crate::judging::compare::compare;
use crate::problem::Mode;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Native {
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

/// What is odd, the output, the answer, and for each [`Native`] in order whether it accepts that.
/// The results come from running each target's own code.
#[rustfmt::skip]
const EDGES: [(&str, &str, &str, &[u8; 9]); 14] = [
    ("no final line break",                      "1 2\n3",       ANSWER,   b"AA-AAAA-A"),
    ("a final line break that the answer lacks", ANSWER,         "1 2\n3", b"AAAAAAA-A"),
    ("CRLF line ends",                           "1 2\r\n3\r\n", ANSWER,   b"AAAAAAA-A"),
    ("a space at a line's end",                  "1 2 \n3\n",    ANSWER,   b"A--AAAA-A"),
    ("a tab at a line's end",                    "1 2\t\n3\n",   ANSWER,   b"A--AAAA-A"),
    ("a blank line at the end",                  "1 2\n3\n\n",   ANSWER,   b"A-AAAAA-A"),
    ("a last line of spaces",                    "1 2\n3\n \n",  ANSWER,   b"---A-A--A"),
    ("a blank line at the start",                "\n1 2\n3\n",   ANSWER,   b"--A-AAA-A"),
    ("a blank line between lines",               "1 2\n\n3\n",   ANSWER,   b"----AAA-A"),
    ("a leading space",                          " 1 2\n3\n",    ANSWER,   b"---A-AA-A"),
    ("two spaces for one",                       "1  2\n3\n",    ANSWER,   b"---A-AA-A"),
    ("a tab for a space",                        "1\t2\n3\n",    ANSWER,   b"---A-AA-A"),
    ("a space for a line break",                 "1 2 3\n",      ANSWER,   b"--------A"),
    ("a line break for a space",                 "1\n2\n3\n",    ANSWER,   b"--------A"),
];

impl Native {
    /// The edges on which its verdict `is_accepted` is not that of `mode`.
    fn departures(self, mode: Mode, is_accepted: bool) -> Vec<&'static str> {
        let departing = EDGES.iter().filter(|(_, output, answer, results)| {
            let ours = compare(mode, output.as_bytes(), answer.as_bytes()).share == 1.0;
            (results[self as usize] == b'A') == is_accepted && ours != is_accepted
        });
        departing.map(|(oddity, ..)| *oddity).collect()
    }

    /// Says how it differs from the mode that it stands for.
    pub fn stand_for(self, mode: Mode, target: &str, package: &mut Package) {
        let ways = [(true, "forgives"), (false, "rejects")].into_iter().filter_map(
            |(is_accepted, verb)| {
                let oddities = self.departures(mode, is_accepted);
                (!oddities.is_empty()).then(|| format!("{verb} {}", oddities.join(", ")))
            },
        );
        let ways: Vec<String> = ways.collect();
        if !ways.is_empty() {
            package.remark(format!(
                "unlike `{}`, {target}'s comparison {}",
                mode.key(),
                ways.join("; and ")
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_modes_that_lemon_files_are_read_into_agree_with_lemonlime_on_every_edge() {
        for (native, mode) in
            [(Native::LemonLines, Mode::LemonLines), (Native::LemonTokens, Mode::TokensByLine)]
        {
            assert_eq!(
                [native.departures(mode, true), native.departures(mode, false)],
                [[""; 0]; 2],
                "{native:?}"
            );
        }
    }
}
