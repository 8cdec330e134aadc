//! Hydro's rules, from `checkers.ts` and `testlib.ts` in hydrojudge, and `subtask.ts` in its common code.

use super::{JudgeRules, OUR_RULES, Rounding, TestNames, TestlibReading};
use crate::problem::Mode;

pub const RULES: JudgeRules = JudgeRules {
    name: "Hydro",
    supplies_testlib: true,
    testlib_reading: TestlibReading::Hydro,
    empty_score_is_zero: true,
    kattis_score_is_for_rejection: true,
    rounding: Rounding::Down,
    comparison: Mode::HydroLines,
    test_names: TestNames::Hydro,
    // A package's own `compile.sh` may link them.
    only_includes_extra_sources: true,
    ..OUR_RULES
};
