//! Where a program reads and writes.

use serde::{Deserialize, Serialize};

/// Where a program finds its input and leaves its output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Io {
    /// Offer both; take the output file if the program wrote to it
    #[default]
    Auto,
    /// Standard input and output, as online judges do
    Stdio,
    /// NAME.in and NAME.out, as at the contest
    File,
    /// Only a task's settings can ask for this and the next, as Lemon's may.
    #[value(skip)]
    StdinToFile,
    #[value(skip)]
    FileToStdout,
}

impl Io {
    /// For a judge that says of each side whether it is a file or the standard stream.
    pub fn with_files(input_is_file: bool, output_is_file: bool) -> Self {
        match (input_is_file, output_is_file) {
            (true, true) => Self::File,
            (true, false) => Self::FileToStdout,
            (false, true) => Self::StdinToFile,
            (false, false) => Self::Stdio,
        }
    }

    /// Whether `ONLINE_JUDGE` is defined.
    pub fn is_online(self) -> bool {
        matches!(self, Self::Auto | Self::Stdio)
    }

    pub fn offers_stdin(self) -> bool {
        matches!(self, Self::Auto | Self::Stdio | Self::StdinToFile)
    }

    pub fn offers_input_file(self) -> bool {
        matches!(self, Self::Auto | Self::File | Self::FileToStdout)
    }

    pub fn takes_stdout(self) -> bool {
        matches!(self, Self::Auto | Self::Stdio | Self::FileToStdout)
    }

    pub fn takes_output_file(self) -> bool {
        matches!(self, Self::Auto | Self::File | Self::StdinToFile)
    }
}
