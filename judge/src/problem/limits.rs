//! How much a program and its compiler may use.

use serde::{Deserialize, Serialize};

pub const MAX_POINTS: u32 = 10_000;
pub const MAX_TIME_MS: u64 = 600_000;
pub const MAX_MEMORY_MIB: u64 = 65_536;
pub const MAX_OUTPUT_KIB: u64 = 256 << 10;

/// The limits of one run, and of one compilation.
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
    /// For a task whose files give no limits.
    pub const ASSUMED_TIME_MS: u64 = 1000;
    pub const ASSUMED_MEMORY_MIB: u64 = 512;
    pub const DEFAULT_OUTPUT_KIB: u64 = 16 << 10;

    /// With the default for everything else.
    pub const fn new(time_ms: u64, memory_mib: u64) -> Self {
        Self {
            time_ms,
            memory_mib,
            output_kib: Self::DEFAULT_OUTPUT_KIB,
            compile_time_ms: 15_000,
            compile_memory_mib: 2048,
            compile_output_mib: 512,
        }
    }
}
