//! The checkers that come with testlib, as our comparisons.

use crate::problem::{Mode, Tolerance};

pub fn comparison(name: &str) -> Option<Mode> {
    let absolute = |error| Mode::Reals(Tolerance { absolute_only: true, ..Tolerance::of(error) });
    Some(match name {
        // testlib takes only one spelling of an integer, so equal values are equal tokens.
        "ncmp" | "icmp" | "hcmp" | "wcmp" | "caseicmp" | "casencmp" | "casewcmp" => Mode::Tokens,
        "lcmp" => Mode::TokensByLine,
        "fcmp" => Mode::WholeLines,
        "bcmp" => Mode::Exact,
        "rcmp4" => Mode::Reals(Tolerance::of(1e-4)),
        "rcmp6" | "dcmp" => Mode::Reals(Tolerance::of(1e-6)),
        "rcmp9" => Mode::Reals(Tolerance::of(1e-9)),
        "acmp" | "rcmp" => absolute(1.5e-6),
        "rncmp" => absolute(1.5e-5),
        _ => return None,
    })
}

/// Whether the checker reads only the first word of the answer.
pub fn reads_one_word(name: &str) -> bool {
    ["icmp", "hcmp", "dcmp", "acmp", "rcmp", "yesno"].contains(&name)
}
