//! What a command prints, and how it ends.
//!
//! Results go to standard output, through [`print()`] and `show`. Notes, doubts, errors and progress
//! go to standard error, so a script can read the results alone. A command returns a [`Finish`] or
//! an error, and [`exit_status`] turns that into 0, 1 or 2.

mod command_line;
mod help;

use std::io::{ErrorKind, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::process::ExitCode;
use std::sync::OnceLock;

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result};
#[doc(hidden)]
pub use command_line::number_in;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::message::{Lang, Message};
use crate::text::printable_lines;

static LANGUAGE: OnceLock<Lang> = OnceLock::new();

pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(crate) const MIDDLING: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();

/// How a command that did its job came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    /// Exit status 0.
    Clean,
    /// Exit status 1: marks were lost, or something was found wanting.
    FellShort,
}

impl Finish {
    /// `Clean` if the condition holds.
    pub fn clean_if(condition: bool) -> Self {
        if condition { Self::Clean } else { Self::FellShort }
    }
}

/// The `--jobs` option.
#[derive(clap::Args, Default)]
pub struct Jobs {
    /// How many programs to build or run at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Jobs {
    /// How many workers to start.
    pub fn count(&self) -> Result<usize> {
        const MAX_JOBS: usize = 256;
        Ok(self.jobs.map_or_else(std::thread::available_parallelism, Ok)?.get().min(MAX_JOBS))
    }

    /// Does the work with that many threads.
    #[doc(hidden)]
    pub fn run<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        rayon::ThreadPoolBuilder::new().num_threads(self.count()?).build()?.install(work)
    }
}

/// Reads the command line. `manual` is the program's `help.toml`. Asking for help ends the process, and so does
/// a mistake, with status 2.
#[doc(hidden)]
pub fn arguments<T: clap::Parser>(manual: &str) -> T {
    let error = match T::try_parse() {
        Ok(arguments) => return arguments,
        Err(error) => error,
    };
    let words: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let lang = command_line::language_in(&words).unwrap_or_else(usual_language);
    speak(lang);
    if error.kind() == clap::error::ErrorKind::DisplayHelp {
        let manual = help::Manual::parse(manual).expect("the built-in text is tested");
        let _ = print(manual.render(T::command(), &words, lang).ansi().to_string().trim_end());
        std::process::exit(0);
    }
    match command_line::describe(&error) {
        Some(mistake) if lang == Lang::Zh => {
            exit_status(Err(mistake.into()));
            std::process::exit(error.exit_code())
        }
        _ => error.exit(),
    }
}

/// The language without `--lang`. A person at a terminal gets the locale's, and a script always gets English.
#[doc(hidden)]
pub fn usual_language() -> Lang {
    if std::io::stdout().is_terminal() { Lang::of_locale() } else { Lang::En }
}

/// The exit status for a command's outcome; an error is printed and gives 2.
pub fn exit_status(outcome: Result<Finish>) -> ExitCode {
    match outcome {
        Ok(Finish::Clean) => ExitCode::SUCCESS,
        Ok(Finish::FellShort) => ExitCode::from(1),
        Err(error) => {
            labelled(BAD, &message!("error: ", "错误："), &Message::of(&error));
            ExitCode::from(2)
        }
    }
}

/// Prints a line of results, coloured only on a terminal. A closed pipe, as under `| head`, is
/// no error.
pub fn print(line: &str) -> Result<()> {
    match writeln!(anstream::stdout(), "{line}") {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}

/// Like [`print()`], in the user's language.
#[doc(hidden)]
pub fn show(message: &Message) -> Result<()> {
    print(worded(message))
}

/// Tells the user something that is not a result.
pub fn note(message: &str) {
    tell(&message.into());
}

/// Sets the language of all that this process says from now on.
#[doc(hidden)]
pub fn speak(lang: Lang) {
    let _ = LANGUAGE.set(lang);
}

/// A message in the user's language.
#[doc(hidden)]
pub fn worded(message: &Message) -> &str {
    message.text(language())
}

pub(crate) fn language() -> Lang {
    LANGUAGE.get().copied().unwrap_or_default()
}

/// Like [`note`], in the user's language.
#[doc(hidden)]
pub fn tell(message: &Message) {
    labelled(BOLD, &message!("note: ", "提示："), message);
}

/// Prints a message to standard error, after a coloured label such as `doubt: `.
pub(crate) fn labelled(style: Style, label: &Message, message: &Message) {
    let (label, text) = (worded(label), printable_lines(worded(message)));
    let _ = writeln!(anstream::stderr(), "{style}{label}{style:#}{text}");
}

/// A bar that shows only on a terminal, and goes when it is dropped.
pub fn progress(what: &str, steps: usize) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{prefix} [{bar:30}] {pos}/{len} {elapsed} {wide_msg}");
    ProgressBar::new(steps as u64)
        .with_style(style.expect("the template is fixed").progress_chars("=> "))
        .with_prefix(what.to_owned())
        .with_finish(ProgressFinish::AndClear)
}

/// Prints a shell's completion script for a command.
pub fn print_completions(
    shell: clap_complete::Shell,
    mut command: clap::Command,
) -> Result<Finish> {
    let mut script = Vec::new();
    let name = command.get_name().to_owned();
    clap_complete::generate(shell, &mut command, name, &mut script);
    print(String::from_utf8_lossy(&script).trim_end())?;
    Ok(Finish::Clean)
}
