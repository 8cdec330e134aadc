//! What a command line may change about judging.

use super::Io;

/// The command-line options that decide how programs are built and run.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct JudgeOptions {
    /// Where programs read and write
    #[arg(long, value_enum, default_value_t)]
    pub(crate) io: Io,
    /// The C++ standard, such as c++17 [default: the problem's, or c++14]
    #[arg(long = "std", value_name = "STANDARD")]
    pub(crate) standard: Option<String>,
    /// Run programs unconfined, with all your rights: only for code that you trust
    #[arg(long)]
    pub(crate) no_sandbox: bool,
    /// Neither use nor keep cached builds
    #[arg(long)]
    pub(crate) no_cache: bool,
}

impl JudgeOptions {
    /// The same options, for builds that are not worth keeping.
    pub fn without_cache(self) -> Self {
        Self { no_cache: true, ..self }
    }
}
