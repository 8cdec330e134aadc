//! UOJ's rules, from `uoj_judger.h`, `compile.cpp` and `formatter.cpp` in vfleaking/uoj.

use super::{JudgeRules, OUR_RULES, Rounding, TestlibReading};

pub const RULES: JudgeRules = JudgeRules {
    name: "UOJ",
    supplies_testlib: true,
    defines_online_judge: true,
    interactor_reads_second_argument: true,
    testlib_reading: TestlibReading::Uoj,
    rounding: Rounding::DownFromPercent,
    trims_data: true,
    // Only the implementer is linked.
    only_includes_extra_sources: true,
    total_for_passing_all: Some(100.0),
    ..OUR_RULES
};
