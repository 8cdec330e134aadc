//! Building a C or C++ program with GCC's sanitizers, and reading what they report.
//!
//! A [`Sanitized`] program is either *checked*, with every check that works on this machine, or
//! *traced*, which only adds a stack trace to a crash. A run of it gives [`Reports`].

use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use super::diagnoser::Diagnoser;
use super::finding::{Fault, line_in};
use crate::compile::{Program, Submission};
use crate::console::tell;
use crate::files::{children, own_name, read_start};
use crate::judging::run_input::RunInput;
use crate::sandbox::{Exit, Purpose};
use crate::text::excerpt;

/// Sets of checks, from the fullest to the one that needs no library. The first that works is used.
/// With each, the program goes on after a fault, so one run can report several.
const CHECKS: [&str; 3] = [
    "-fsanitize=address,undefined -fsanitize-recover=address -static-libasan -static-libubsan",
    "-fsanitize=undefined -static-libubsan",
    "",
];
const CHECKED_FLAGS: &str = "-O0 -g -w -no-pie -D_GLIBCXX_ASSERTIONS";
/// Keeps the code and the stack frames of the judged build, and links the address sanitizer only
/// because it prints the line of a crash.
const TRACED_FLAGS: &str = "-g -w -no-pie -fsanitize=address -static-libasan --param asan-stack=0 \
    --param asan-globals=0 --param asan-instrument-reads=0 --param asan-instrument-writes=0";
/// The report goes to a file, since the program may flood or close standard error.
const OPTIONS: &str = "log_path=sanitizer-report:detect_leaks=0:disable_coredump=0:handle_abort=1:\
    handle_sigill=1:print_stacktrace=1:alloc_dealloc_mismatch=0:allocator_may_return_null=1:halt_on_error=0";
/// How many times the time limit a sanitized run may take.
const SLOWDOWN: u64 = 5;
/// A checked build's frames are several times as large.
const STACK_GROWTH: u64 = 8;
const MAX_STACK_BYTES: u64 = 2 << 30;

/// Words in a report's first line, and the fault that they mean. The first match counts.
const SIGNS: [(&str, Fault); 16] = [
    ("out of bounds for type", Fault::OutOfBounds),
    ("insufficient space", Fault::OutOfBounds),
    ("signed integer overflow", Fault::SignedOverflow),
    ("negation of", Fault::SignedOverflow),
    ("end of a value-returning function", Fault::MissingReturn),
    ("division by zero", Fault::DivisionByZero),
    ("shift ", Fault::Shift),
    ("null pointer", Fault::NullPointer),
    ("runtime error", Fault::Undefined),
    ("stack-overflow", Fault::StackExhaustion),
    ("-buffer-", Fault::OutOfBounds),
    ("use-after-", Fault::UseAfterFree),
    ("double-free", Fault::DoubleFree),
    ("FPE", Fault::DivisionByZero),
    ("SEGV", Fault::InvalidAccess),
    ("BUS", Fault::InvalidAccess),
];

#[derive(Clone)]
pub struct Report {
    pub fault: Fault,
    pub evidence: String,
    /// The first frame in the program's own source, since the fault may lie inside the library.
    pub line: Option<usize>,
    /// Whether it lies in those loops of `sort` that rely on the comparator to end them.
    pub is_in_sort: bool,
}

pub struct Reports {
    /// In the order in which they happened.
    pub all: Vec<Report>,
    /// Whether the last of them ended the run.
    pub has_died: bool,
}

pub struct Sanitized {
    program: Program,
    stack_growth: u64,
}

impl Sanitized {
    /// With every check that works here.
    pub fn checked(diagnoser: &Diagnoser<'_>) -> Result<Option<Self>> {
        Self::with_checks(diagnoser, diagnoser.submission, working_checks(diagnoser)?)
    }

    /// A build that crashes where the judged one does, and nowhere else.
    pub fn traced(diagnoser: &Diagnoser<'_>) -> Result<Option<Self>> {
        let program = build(diagnoser, diagnoser.submission.text(), TRACED_FLAGS)?;
        Ok(program.map(|program| Self { program, stack_growth: 1 }))
    }

    fn with_checks(
        diagnoser: &Diagnoser<'_>,
        source: &Submission,
        checks: &str,
    ) -> Result<Option<Self>> {
        let program = build(diagnoser, source.text(), &format!("{CHECKED_FLAGS} {checks}"))?;
        Ok(program.map(|program| Self { program, stack_growth: STACK_GROWTH }))
    }

    pub fn reports(&self, diagnoser: &Diagnoser<'_>, case: RunInput<'_>) -> Result<Reports> {
        self.run(diagnoser, case).map(|(reports, _)| reports)
    }

    fn run(&self, diagnoser: &Diagnoser<'_>, case: RunInput<'_>) -> Result<(Reports, Exit)> {
        let experiment = diagnoser.run(&self.program, case, SLOWDOWN, |job, _| {
            let limit = job.quota.memory_bytes;
            let stack_bytes = (self.stack_growth * limit).min(MAX_STACK_BYTES).max(limit);
            job.purpose = Purpose::Sanitizing { stack_bytes };
            job.quota.memory_bytes = 2 * limit + stack_bytes + (512 << 20);
            job.environment.extend(
                ["ASAN_OPTIONS", "UBSAN_OPTIONS"].map(|name| (name.to_owned(), OPTIONS.to_owned())),
            );
        })?;
        let files = children(&experiment.prepared.folder.folder)?;
        let log = files
            .iter()
            .find(|path| own_name(path).starts_with("sanitizer-report") && path.is_file());
        let log = log.map(|path| read_start(path, 4 << 20)).transpose()?.unwrap_or_default();
        let usage = experiment.usage;
        let all = parse(&String::from_utf8_lossy(&log), &usage.messages, diagnoser.submission);
        Ok((
            Reports { all, has_died: usage.stop.is_none() && usage.exit != Exit::Code(0) },
            usage.exit,
        ))
    }
}

fn build(diagnoser: &Diagnoser<'_>, text: &str, flags: &str) -> Result<Option<Program>> {
    let build = diagnoser.rebuild(text, |language| {
        language.compile.retain(|word| word != "-static");
        language.compile.extend(flags.split_whitespace().map(str::to_owned));
    });
    Ok(build?.program)
}

/// The fullest set of checks under which a trivial program builds and runs. It is found once for
/// each compiler. An offline machine often lacks the sanitizers' libraries.
fn working_checks(diagnoser: &Diagnoser<'_>) -> Result<&'static str> {
    static KNOWN: Mutex<Vec<(Vec<String>, &str)>> = Mutex::new(Vec::new());
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let language = &diagnoser.submission.language;
    if let Some((_, checks)) = known.iter().find(|(other, _)| *other == language.compile) {
        return Ok(checks);
    }
    let probe = Submission::source(language, "int main(void) { return 7; }".to_owned(), "probe");
    let trial = diagnoser.of(&probe);
    let mut working = "";
    for checks in CHECKS {
        if let Some(built) = Sanitized::with_checks(&trial, &probe, checks)?
            && built.run(&trial, RunInput::Alone)?.1 == Exit::Code(7)
        {
            working = checks;
            break;
        }
    }
    if working != CHECKS[0] && known.iter().all(|(_, checks)| *checks == CHECKS[0]) {
        let missing = if working.is_empty() {
            message!("sanitizers' libraries (libasan, libubsan) are", "libasan 和 libubsan")
        } else {
            message!("address sanitizer's library (libasan) is", "libasan")
        };
        tell(&message!(
            "the {missing} missing or cannot run here, so --explain names fewer faults",
            "{missing} 缺失或无法运行，--explain 能指出的错误会少一些"
        ));
    }
    known.push((language.compile.clone(), working));
    Ok(working)
}

/// Reads the sanitizers' log. `messages` is the program's standard error, where the standard
/// library explains an abort.
fn parse(log: &str, messages: &str, submission: &Submission) -> Vec<Report> {
    let lines: Vec<&str> = log.lines().collect();
    let mut complaint = library_complaint(messages);
    let mut reports = Vec::new();
    for block in lines.chunk_by(|_, next| !is_headline(next)) {
        let headline = block[0];
        if !is_headline(headline) {
            continue;
        }
        let mut fault = fault_in(headline);
        if fault.is_none() && headline.contains("ABRT") {
            fault = complaint.take().or_else(|| aborter(block));
        }
        let Some((fault, evidence)) = fault else { continue };
        // A second stack may follow, which only says where the memory was allocated.
        let mut frames = block.iter().take_while(|line| !line.contains(" is located "));
        reports.push(Report {
            fault,
            evidence: excerpt(evidence.as_bytes(), 200),
            line: frames.clone().find_map(|frame| line_in(frame, submission)),
            is_in_sort: frames.any(|frame| frame.contains("__unguarded_")),
        });
    }
    if let Some((fault, evidence)) = complaint {
        let evidence = excerpt(evidence.as_bytes(), 200);
        reports.push(Report { fault, evidence, line: None, is_in_sort: false });
    }
    // A report with no line in the submission may be about the grader, which is secret.
    reports.retain(|report| report.line.is_some() || submission.grader.is_none());
    reports
}

/// Whether a line begins a report. The lines after it are that report's stack.
fn is_headline(line: &str) -> bool {
    line.contains("runtime error: ") || line.contains("ERROR: ")
}

/// The fault that a headline names, with the sanitizer's own words where they add anything.
fn fault_in(headline: &str) -> Option<(Fault, String)> {
    let (_, fault) = SIGNS.iter().find(|(sign, _)| headline.contains(sign))?;
    let evidence = match fault {
        Fault::MissingReturn | Fault::DivisionByZero => "",
        _ => headline.split_once("runtime error: ").map_or("", |(_, words)| words),
    };
    Some((fault.clone(), evidence.to_owned()))
}

/// Why the program aborted, going by the stack alone. It may have sent standard error elsewhere.
fn aborter(frames: &[&str]) -> Option<(Fault, String)> {
    let has = |function: &str| frames.iter().any(|frame| frame.contains(function));
    let is_librarys = has("__glibcxx_assert_fail") || has("__replacement_assert");
    let fault = if has("__cxa_throw") {
        Fault::Exception
    } else if is_librarys && has("operator[]") {
        Fault::ContainerIndex("container".to_owned())
    } else if is_librarys {
        Fault::EmptyContainer("container".to_owned())
    } else if has("__assert_fail") {
        Fault::OwnAssertion
    } else {
        return None;
    };
    Some((fault, String::new()))
}

/// What the standard library said as it aborted, such as `what():  vector::_M_range_check` or
/// `…/c++/12/bits/stl_queue.h:231: …: Assertion '!this->empty()' failed.`
fn library_complaint(messages: &str) -> Option<(Fault, String)> {
    let last =
        messages.lines().rfind(|line| line.contains("Assertion") || line.contains("what():"))?;
    if let Some((_, reason)) = last.split_once("what():") {
        return Some((Fault::Exception, reason.trim().to_owned()));
    }
    let (place, condition) = last.rsplit_once("Assertion ")?;
    if !place.contains("/c++/") {
        return Some((Fault::OwnAssertion, condition.trim_end_matches(" failed.").to_owned()));
    }
    let containers =
        ["priority_queue", "queue", "stack", "vector", "deque", "basic_string", "array"];
    let container = containers.into_iter().find(|name| place.contains(&format!("::{name}<")));
    let container = container.unwrap_or("container").trim_start_matches("basic_").to_owned();
    let fault =
        if condition.contains("empty") { Fault::EmptyContainer } else { Fault::ContainerIndex };
    Some((fault(container), String::new()))
}
