//! Polygon's rules. Polygon is closed, so the scale of `_pc` is from Codeforces' guide to checkers.

use super::{JudgeRules, OUR_RULES, TestlibReading};

pub const RULES: JudgeRules = JudgeRules {
    name: "Polygon",
    testlib_reading: TestlibReading::Lenient { partly_out_of: 200.0 },
    ..OUR_RULES
};
