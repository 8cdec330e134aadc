//! A Lemon contest file, as either of its forms holds it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Ends an entry of `input_files` that is no file, but the number of a case that this one needs.
pub const DEPENDENCY_MARK: &str = "_lemon_SUbtaskDEPENDENCE_fLAg";

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Contest {
    pub version: Option<String>,
    #[serde(default)]
    pub contest_title: String,
    pub tasks: Vec<Task>,
    #[serde(default)]
    pub contestants: Vec<Contestant>,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Task {
    pub problem_title: String,
    pub source_file_name: String,
    pub input_file_name: String,
    pub output_file_name: String,
    pub standard_input_check: bool,
    pub standard_output_check: bool,
    pub task_type: i32,
    pub sub_folder_check: bool,
    pub comparison_mode: i32,
    pub diff_arguments: String,
    pub real_precision: i32,
    pub special_judge: String,
    pub compiler_configuration: BTreeMap<String, String>,
    pub answer_file_extension: String,
    pub test_cases: Vec<Case>,
}

pub mod task_type {
    pub const ORDINARY: i32 = 0;
    pub const ANSWERS_ONLY: i32 = 1;
    pub const WITH_GRADER: i32 = 2;
    pub const COMMUNICATION: [i32; 2] = [3, 4];
}

pub mod comparison_mode {
    pub const LINES: i32 = 0;
    pub const TOKENS: i32 = 1;
    pub const EXTERNAL_DIFF: i32 = 2;
    pub const REALS: i32 = 3;
    pub const LEMON_CHECKER: i32 = 4;
    pub const TESTLIB_CHECKER: i32 = 5;
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Case {
    pub full_score: i32,
    pub time_limit: i32,
    pub memory_limit: i32,
    pub input_files: Vec<String>,
    pub output_files: Vec<String>,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Contestant {
    pub contestant_name: String,
    /// By task.
    pub check_judged: Vec<bool>,
    /// By task, case and file.
    pub score: Vec<Vec<Vec<i32>>>,
}
