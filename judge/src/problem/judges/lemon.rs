//! The rules of Lemon and LemonLime. Each task in a contest file states its own comparison.

use super::{JudgeRules, OUR_RULES, Rounding};

pub const RULES: JudgeRules = JudgeRules {
    name: "LemonLime",
    // The coach compiles the checker, so it may need the newest standard that we try.
    checker_standards: &["c++14", "c++17", "c++20"],
    empty_score_is_zero: true,
    rounding: Rounding::DownBeforeVerdict,
    ..OUR_RULES
};
