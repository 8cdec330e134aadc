//! tuack's rules.

use super::{JudgeRules, OUR_RULES};

pub const RULES: JudgeRules =
    JudgeRules { name: "tuack", full_score_is_always_100: true, ..OUR_RULES };
