//! A checked build of a C or C++ program, which stops at its first fault and names the line.

use std::fs;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use super::{Experiment, Explanation, Inquiry, Kind, line_in};
use crate::compile::{Build, Program, telling_warnings};
use crate::console::note;
use crate::files::read_file;
use crate::judging::Verdict;
use crate::judging::case::Case;
use crate::sandbox::Purpose;

/// From the most that can be checked to what needs no library.
const CHECKS: [&str; 3] = [
    "-fsanitize=address,undefined -static-libasan -static-libubsan",
    "-fsanitize=undefined -static-libubsan",
    "",
];
const FLAGS: &str = "-O0 -g -w -no-pie -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS";
/// The report goes to a file, since the program may flood or close standard error.
const OPTIONS: &str = "log_path=sanitizer-report:detect_leaks=0:disable_coredump=0:handle_abort=1:\
    handle_sigill=1:print_stacktrace=1:alloc_dealloc_mismatch=0:allocator_may_return_null=1";
const SLOWDOWN: u64 = 5;

/// What a report may hold, and what that means.
const FAULTS: [(&str, &str); 17] = [
    ("out of bounds for type", "an index is out of bounds"),
    ("insufficient space", "an index is out of bounds"),
    ("signed integer overflow", "signed overflow"),
    ("negation of", "signed overflow"),
    (
        "end of a value-returning function",
        "a missing return: this function ends without returning a value",
    ),
    ("division by zero", "division by zero"),
    ("shift ", "a shift that is too far, or of a negative number"),
    ("null pointer", "a null pointer is used"),
    ("runtime error", "undefined behaviour"),
    ("stack-overflow", "stack exhaustion: the recursion is too deep, or a local array too large"),
    ("-buffer-", "an index is out of bounds"),
    ("use-after-", "memory is used after it was freed or went out of scope"),
    ("double-free", "memory is freed twice"),
    ("FPE", "division by zero"),
    ("SEGV", "an invalid memory access"),
    ("ABRT", "it aborted"),
    ("Sanitizer", "a memory error"),
];

pub(super) fn examine(inquiry: &mut Inquiry<'_>, usual: &Build) -> Result<()> {
    if !inquiry.is_c_family() {
        return Ok(());
    }
    let checks = working_checks(inquiry)?;
    let checked = build(inquiry, inquiry.submission.text(), checks)?.program;
    for failure in inquiry.points_to_try() {
        let Some(checked) = &checked else { break };
        let experiment = run(inquiry, checked, Case::Point(failure.point))?;
        // A checked build has larger frames, and may exhaust a stack that sufficed.
        let may_be_stack = matches!(failure.verdict, Verdict::MLE | Verdict::RE);
        if let Some(found) = fault(inquiry, &experiment, may_be_stack) {
            inquiry.found.push(found.on(failure.point));
            return Ok(());
        }
    }
    // No check covers these two in every case, so the compiler's word stands in.
    let warnings = telling_warnings(&usual.message)
        .filter(|line| line.contains("[-Wreturn-type") || line.contains("[-Wuninitialized"));
    let found = warnings.take(2).filter_map(|warning| {
        let text = format!("the compiler warns: {}", warning.split_once("warning: ")?.1);
        Some(
            Explanation::new(Kind::Fault, &text)
                .at(inquiry.submission, line_in(warning, inquiry.submission)),
        )
    });
    inquiry.found.extend(found.collect::<Vec<Explanation>>());
    Ok(())
}

/// Found once for each compiler, by building and running a right program.
fn working_checks(inquiry: &Inquiry<'_>) -> Result<&'static str> {
    static KNOWN: Mutex<Vec<(Vec<String>, &str)>> = Mutex::new(Vec::new());
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let command = &inquiry.submission.language.compile;
    if let Some((_, checks)) = known.iter().find(|(other, _)| other == command) {
        return Ok(checks);
    }
    let mut working = "";
    for checks in CHECKS {
        if let Some(probe) = build(inquiry, "int main(void) { return 7; }", checks)?.program
            && run(inquiry, &probe, Case::Given { input: b"", answer: b"" })?.usage.exit
                == crate::sandbox::Exit::Code(7)
        {
            working = checks;
            break;
        }
    }
    if working != CHECKS[0] && known.iter().all(|(_, checks)| *checks == CHECKS[0]) {
        let missing = if working.is_empty() {
            "sanitizers' libraries (libasan, libubsan) are"
        } else {
            "address sanitizer's library (libasan) is"
        };
        note(&format!("the {missing} missing or cannot run here, so --explain names fewer faults"));
    }
    known.push((command.clone(), working));
    Ok(working)
}

fn build(inquiry: &Inquiry<'_>, text: &str, checks: &str) -> Result<Build> {
    inquiry.rebuild(text, |language| {
        language.compile.retain(|word| word != "-static" && !word.starts_with("-O"));
        let flags =
            FLAGS.split(' ').filter(|flag| !checks.is_empty() || !flag.contains("sanitize"));
        language.compile.extend(flags.chain(checks.split_whitespace()).map(str::to_owned));
        // A failure here is an answer, and no sign of a broken toolchain.
        language.probe.clear();
    })
}

fn run(inquiry: &Inquiry<'_>, program: &Program, case: Case<'_>) -> Result<Experiment> {
    inquiry.run(program, case, SLOWDOWN, |job| {
        job.purpose = Purpose::Sanitizing { stack_bytes: job.quota.memory_bytes };
        job.quota.memory_bytes = 2 * job.quota.memory_bytes + (512 << 20);
        job.environment.extend(
            ["ASAN_OPTIONS", "UBSAN_OPTIONS"].map(|name| (name.to_owned(), OPTIONS.to_owned())),
        );
    })
}

fn fault(
    inquiry: &Inquiry<'_>,
    experiment: &Experiment,
    may_be_stack: bool,
) -> Option<Explanation> {
    let files = fs::read_dir(&experiment.prepared.folder.folder).ok()?.flatten();
    let mut reports =
        files.filter(|file| file.file_name().to_string_lossy().starts_with("sanitizer-report"));
    let report = reports.find_map(|file| read_file(&file.path(), 4).ok()).unwrap_or_default();
    let report = String::from_utf8_lossy(&report);
    let messages = &experiment.usage.messages;
    let headline =
        report.lines().find(|line| line.contains("runtime error: ") || line.contains("ERROR: "));

    let text = match library_complaint(messages)
        .filter(|_| headline.is_none_or(|line| line.contains("ABRT")))
    {
        Some(complaint) => complaint,
        None => {
            let headline =
                headline.filter(|line| may_be_stack || !line.contains("stack-overflow"))?;
            let (sign, meaning) = FAULTS.iter().find(|(sign, _)| headline.contains(sign))?;
            let words = headline
                .split_once("runtime error: ")
                .map(|(_, words)| words)
                .filter(|words| words != meaning && !sign.contains("end of"));
            words.map_or_else(|| meaning.to_string(), |words| format!("{meaning}: {words}"))
        }
    };
    // The first frame in the program's own source, since the fault may lie inside the library.
    let line = report.lines().find_map(|line| line_in(line, inquiry.submission));
    Some(Explanation::new(Kind::Fault, &text).at(inquiry.submission, line))
}

/// What the standard library said as it aborted.
fn library_complaint(messages: &str) -> Option<String> {
    let last =
        messages.lines().rfind(|line| line.contains("Assertion") || line.contains("what():"))?;
    if let Some((_, reason)) = last.split_once("what():") {
        return Some(format!("an uncaught exception: {}", reason.trim()));
    }
    let (place, condition) = last.rsplit_once("Assertion ")?;
    if !place.contains("/c++/") {
        return Some(format!("its own assertion {condition}"));
    }
    let containers =
        ["priority_queue", "queue", "stack", "vector", "deque", "basic_string", "array"];
    let container = containers.into_iter().find(|name| {
        place.contains(&format!("std::{name}<")) || place.contains(&format!("::{name}<"))
    });
    let fault =
        if condition.contains("empty") { "it is empty" } else { "the index is out of bounds" };
    Some(format!(
        "a bad {} access: {fault}",
        container.unwrap_or("container").trim_start_matches("basic_")
    ))
}
