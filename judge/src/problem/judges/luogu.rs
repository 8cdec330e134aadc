//! Luogu's rules, from its manual. Its judge is closed, so none of them is confirmed by code.

use super::{JudgeRules, OUR_RULES};

pub const RULES: JudgeRules = JudgeRules { name: "Luogu", supplies_testlib: true, ..OUR_RULES };
