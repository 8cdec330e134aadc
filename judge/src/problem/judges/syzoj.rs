//! SYZOJ's rules, from `runner/judge.ts`, `runner/run.ts` and `languages/` in judge-v3.

use super::{JudgeRules, OUR_RULES};
use crate::problem::Mode;

pub const RULES: JudgeRules = JudgeRules {
    name: "SYZOJ",
    defines_online_judge: true,
    stops_program_with_interactor: true,
    comparison: Mode::SpacedLines,
    only_includes_extra_sources: true,
    ..OUR_RULES
};
