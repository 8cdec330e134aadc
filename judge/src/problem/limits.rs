//! How much a program and its compiler may use.

use serde::{Deserialize, Serialize};

pub const MAX_POINTS: u32 = 10_000;
pub const MAX_TIME_MS: u64 = 600_000;
pub const MAX_MEMORY_MIB: u64 = 65_536;
pub const MAX_OUTPUT_KIB: u64 = 256 << 10;

use super::TestFiles;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub time_ms: u64,
    pub memory_mib: u64,
    pub output_kib: u64,
    pub compile_time_ms: u64,
    pub compile_memory_mib: u64,
    pub compile_output_mib: u64,
}

impl Limits {
    /// With the default for everything else.
    pub fn new(time_ms: u64, memory_mib: u64) -> Self {
        Self {
            time_ms,
            memory_mib,
            output_kib: 16 << 10,
            compile_time_ms: 15_000,
            compile_memory_mib: 2048,
            compile_output_mib: 512,
        }
    }

    /// Where the data comes with no output limit, ours must leave room for every right output.
    pub fn with_room_for(self, tests: &[TestFiles]) -> Self {
        let sizes =
            tests.iter().filter_map(|test| Some(test.answer.as_ref()?.metadata().ok()?.len()));
        let roomy_kib = sizes.max().unwrap_or(0) / 256;
        Self { output_kib: roomy_kib.clamp(self.output_kib, MAX_OUTPUT_KIB), ..self }
    }
}
