//! The contents of a Lemon contest file. The fields have the names of Lemon's own JSON.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::formats::reading::MAX_TASKS;
use crate::message::Message;
use crate::problem::MAX_POINTS;

pub const MAX_CONTESTANTS: usize = 20_000;
pub const MAX_CASES: usize = MAX_POINTS as usize;
/// An empty list takes more room in memory than in the file, so the items of all lists are limited too.
pub const MAX_ITEMS: usize = 16_000_000;

/// Ends an entry of `input_files` that is no file, but the number of a case that this one needs.
pub const DEPENDENCY_MARK: &str = "_lemon_SUbtaskDEPENDENCE_fLAg";

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Contest {
    pub version: Option<String>,
    #[serde(default)]
    pub contest_title: String,
    #[serde(deserialize_with = "at_most::<MAX_TASKS, _, _>")]
    pub tasks: Vec<Task>,
    #[serde(default, deserialize_with = "at_most::<MAX_CONTESTANTS, _, _>")]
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
    #[serde(deserialize_with = "at_most::<MAX_CASES, _, _>")]
    pub test_cases: Vec<TestCase>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub interactor: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub interactor_name: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub grader: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub source_files_path: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub source_files_name: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub grader_files_path: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub grader_files_name: Vec<String>,
}

pub mod task_type {
    pub const ORDINARY: i32 = 0;
    pub const ANSWERS_ONLY: i32 = 1;
    pub const WITH_GRADER: i32 = 2;
    pub const LINKED_PARTS: i32 = 3;
    pub const SEPARATE_PROGRAMS: i32 = 4;
}

/// A value of `compile_state`.
pub const NO_SOURCE: i32 = 1;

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
pub struct TestCase {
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
    /// By task.
    pub compile_state: Vec<i32>,
    /// By task, case and file.
    pub score: Vec<Vec<Vec<i32>>>,
}

/// Reads a list, and stops as soon as it is too long.
fn at_most<'de, const MAX: usize, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    struct Bounded<T>(usize, PhantomData<T>);

    impl<'de, T: Deserialize<'de>> Visitor<'de> for Bounded<T> {
        type Value = Vec<T>;

        fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
            out.write_str("a list")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<T>, A::Error> {
            let mut items = Vec::new();
            while let Some(item) = list.next_element()? {
                if items.len() == self.0 {
                    return Err(A::Error::custom(too_long(self.0)));
                }
                items.push(item);
            }
            Ok(items)
        }
    }
    deserializer.deserialize_seq(Bounded(MAX, PhantomData))
}

pub fn too_long(max: usize) -> Message {
    let what = match max {
        MAX_TASKS => message!("tasks", "题目"),
        MAX_CASES => message!("cases in a task", "一道题的测试点"),
        MAX_CONTESTANTS => message!("contestants", "选手"),
        _ => message!("items", "条目"),
    };
    message!("it has over {max} {what}", "{what}超过了 {max} 个")
}
