//! Deciding which of the faults that a sanitizer reports really cost marks.
//!
//! Right programs have faults too: a hash that overflows, or a read one past the end of an array.
//! So a fault counts as a cause in only two cases:
//!
//! - the run crashed, and the fault fits that [`CrashKind`] and does not occur on passed points;
//! - the point passes once a [`Patch`] for that kind of fault is applied.
//!
//! Any other fault is reported as unproven.

use anyhow::Result;

use super::diagnoser::{Diagnoser, JudgedPoint};
use super::finding::{Diagnosis, Fault, Finding, Uncertainty};
use super::patches::Patch;
use super::sanitizer::{Report, Reports, Sanitized};
use crate::judging::cause::Ending;
use crate::judging::run_input::RunInput;
use crate::judging::{Cause, Verdict};
use crate::sandbox::Exit;

/// How many passed points are run under the sanitizer, to learn which faults are harmless.
const MAX_PASSES_TRIED: usize = 2;
/// How many unproven faults are reported.
const MAX_DOUBTFUL: usize = 2;
/// A passed point that took longer than this is too slow to run under the sanitizer.
const QUICK_MS: u64 = 300;

/// How the judged run crashed.
#[derive(Clone, Copy, PartialEq)]
enum CrashKind {
    Arithmetic,
    BadAccess,
    Abort,
    Stack,
}

pub fn examine(diagnoser: &mut Diagnoser<'_>) -> Result<()> {
    if !diagnoser.submission.language.is_c_family() {
        return Ok(());
    }
    let Some(checked) = Sanitized::checked(diagnoser)? else { return Ok(()) };
    let mut sifting = FaultSearch { diagnoser, checked, when_passing: None };
    let tried = sifting.diagnoser.points_to_try();

    // Crashes come first, because each takes one run, where a wrong answer takes a build per patch.
    let mut has_explained_a_crash = false;
    for &failure in &tried {
        if let Some(crash) = crash(failure)
            && !sifting.diagnoser.is_explained(failure)
        {
            has_explained_a_crash |= sifting.explain_crash(failure, crash)?;
        }
    }
    // The other crashes may have other causes, so each is run too while there is time.
    if has_explained_a_crash {
        for failure in sifting.diagnoser.unexplained() {
            if let Some(crash) = crash(failure)
                && sifting.diagnoser.has_time_to_spare()
            {
                sifting.explain_crash(failure, crash)?;
            }
        }
    }
    for failure in tried {
        if crash(failure).is_none() && !sifting.diagnoser.is_explained(failure) {
            sifting.explain_failure(failure)?;
        }
    }
    Ok(())
}

fn crash(failure: JudgedPoint<'_>) -> Option<CrashKind> {
    failure.outcome.causes.iter().find_map(|cause| match cause {
        Cause::Stack { .. } | Cause::Memory { is_mostly_stack: true, .. } => Some(CrashKind::Stack),
        Cause::Crash { ending: Ending::Exit(Exit::Signal(signal)), .. } => Some(match *signal {
            libc::SIGFPE => CrashKind::Arithmetic,
            libc::SIGABRT => CrashKind::Abort,
            _ => CrashKind::BadAccess,
        }),
        _ => None,
    })
}

impl Fault {
    /// Whether this fault can end a run in that way. An overflow, for one, never crashes a program.
    fn fits(&self, crash: CrashKind) -> bool {
        match (self, crash) {
            // The compiler turns a division by a zero that it can see into an illegal instruction.
            (Self::DivisionByZero, CrashKind::Arithmetic | CrashKind::BadAccess) => true,
            (Self::Exception | Self::OwnAssertion, CrashKind::Abort) => true,
            (Self::StackExhaustion | Self::MissingReturn, CrashKind::Stack) => true,
            (_, CrashKind::BadAccess | CrashKind::Abort) => self.is_wild(),
            _ => false,
        }
    }
}

struct FaultSearch<'a, 'b> {
    diagnoser: &'b mut Diagnoser<'a>,
    checked: Sanitized,
    /// The faults that the program has on points that it passes. They are found on first use.
    when_passing: Option<Vec<Report>>,
}

impl FaultSearch<'_, '_> {
    /// Returns whether the cause was found.
    fn explain_crash(&mut self, failure: JudgedPoint<'_>, crash: CrashKind) -> Result<bool> {
        let Some(report) = self.cause_of_crash(failure, crash)? else { return Ok(false) };
        let cause = self.finding(report, None, failure).costing([failure.point.id]);
        match self.diagnoser.found.iter_mut().find(|known| is_same_proven_fault(known, &cause)) {
            Some(known) => known.lost_points.push(failure.point.id),
            None => self.diagnoser.found.push(cause),
        }
        Ok(true)
    }

    /// Tries the checked build first. If that does not crash as the judged build did, a build with
    /// no checks but a stack trace at least names the line.
    fn cause_of_crash(
        &mut self,
        failure: JudgedPoint<'_>,
        crash: CrashKind,
    ) -> Result<Option<Report>> {
        let case = RunInput::Point(failure.point);
        if crash != CrashKind::Stack {
            let Reports { all, has_died } = self.checked.reports(self.diagnoser, case)?;
            let mut fitting = Vec::new();
            for report in all.iter().filter(|report| report.fault.fits(crash)) {
                if !self.occurs_when_passing(report)? {
                    fitting.push(report);
                }
            }
            let report = if has_died {
                // The first report on the fatal line says the most: "index 5 out of bounds" comes
                // before the bare SEGV.
                let fatal = all.last().filter(|last| last.fault.fits(crash));
                fatal.and_then(|fatal| fitting.iter().find(|report| report.line == fatal.line))
            } else {
                fitting.first()
            };
            if let Some(&report) = report {
                return Ok(Some(report.clone()));
            }
        }
        let Some(traced) = Sanitized::traced(self.diagnoser)? else { return Ok(None) };
        let Reports { mut all, has_died } = traced.reports(self.diagnoser, case)?;
        Ok(all.pop().filter(|last| has_died && last.fault.fits(crash)))
    }

    /// Looks into a point that was lost without a crash, by trying each patch.
    fn explain_failure(&mut self, failure: JudgedPoint<'_>) -> Result<()> {
        // A habit is a fault that the program also has on points that it passes.
        let (mut suspects, mut habits) = (Vec::new(), Vec::new());
        for report in self.checked.reports(self.diagnoser, RunInput::Point(failure.point))?.all {
            // These would have crashed the judged run too, so the checks themselves caused them.
            if matches!(
                report.fault,
                Fault::StackExhaustion | Fault::Exception | Fault::OwnAssertion
            ) {
                continue;
            }
            if self.occurs_when_passing(&report)? {
                habits.push(report);
            } else {
                suspects.push(report);
            }
        }
        for patch in Patch::ALL {
            if let Some(cause) = self.cause_if_patched(patch, failure, &suspects, &habits)
                && let Some(rescued) = self.rescued(patch, failure)?
            {
                self.diagnoser.found.push(cause.costing(rescued));
                return Ok(());
            }
        }
        for report in suspects {
            self.add_unproven(report, Uncertainty::Unproven, failure);
        }
        for report in habits {
            self.add_unproven(report, Uncertainty::AlsoWhenPassing, failure);
        }
        Ok(())
    }

    /// Keeps only a few unproven faults, each on a line of its own.
    fn add_unproven(&mut self, report: Report, doubt: Uncertainty, failure: JudgedPoint<'_>) {
        let findings = self.diagnoser.found.iter();
        let faults = findings.filter(|known| matches!(known.diagnosis, Diagnosis::Fault { .. }));
        let lines: Vec<Option<usize>> = faults.map(|known| known.line).collect();
        if lines.len() < MAX_DOUBTFUL && !lines.contains(&report.line) {
            self.diagnoser.found.push(self.finding(report, Some(doubt), failure));
        }
    }

    /// The finding to report if the point passes with this patch. `None` if it is not worth trying.
    fn cause_if_patched(
        &self,
        patch: Patch,
        failure: JudgedPoint<'_>,
        suspects: &[Report],
        habits: &[Report],
    ) -> Option<Finding> {
        let mut fitting = suspects.iter().filter(|report| patch.is_for(&report.fault));
        // A program whose output varies could pass by luck.
        let may_try_blindly = failure.outcome.verdict != Verdict::TLE
            && self.diagnoser.found.iter().all(|known| known.diagnosis != Diagnosis::Unstable);
        let named = |report: &Report| self.finding(report.clone(), None, failure);
        let unnamed = |diagnosis: Diagnosis| diagnosis.on(failure.point.id);
        match (patch, fitting.next()) {
            _ if failure.outcome.verdict == Verdict::MLE => None,
            // Some of several overflows may be meant, as in a hash, so no one line is blamed.
            (Patch::WiderIntegers, Some(first))
                if fitting.any(|other| other.line != first.line) =>
            {
                Some(unnamed(Diagnosis::PassesWidened))
            }
            (_, Some(first)) => Some(named(first)),
            (Patch::LargerArrays, None) => {
                habits.iter().find(|habit| patch.is_for(&habit.fault)).map(named)
            }
            _ if !may_try_blindly => None,
            (Patch::WiderIntegers, None) => Some(unnamed(Diagnosis::PassesWidened)),
            (Patch::NoOptimisation, None) => Some(unnamed(Diagnosis::PassesUnoptimised)),
        }
    }

    /// If this failure passes with the patch, returns it and all other unexplained ones that do.
    fn rescued(&self, patch: Patch, failure: JudgedPoint<'_>) -> Result<Option<Vec<u32>>> {
        let diagnoser = &*self.diagnoser;
        let Some(patched) = patch.build(diagnoser)? else { return Ok(None) };
        diagnoser.rescued_by(&patched, failure)
    }

    fn occurs_when_passing(&mut self, report: &Report) -> Result<bool> {
        if self.when_passing.is_none() {
            // The largest inputs reach the most code.
            let quick =
                self.diagnoser.passes.iter().rev().filter(|pass| pass.outcome.cpu_ms <= QUICK_MS);
            let mut seen = Vec::new();
            for pass in quick.chain(self.diagnoser.passes.first()).take(MAX_PASSES_TRIED) {
                seen.extend(self.checked.reports(self.diagnoser, RunInput::Point(pass.point))?.all);
            }
            self.when_passing = Some(seen);
        }
        Ok(self
            .when_passing
            .iter()
            .flatten()
            .any(|harmless| harmless.fault == report.fault && harmless.line == report.line))
    }

    fn finding(
        &self,
        report: Report,
        doubt: Option<Uncertainty>,
        failure: JudgedPoint<'_>,
    ) -> Finding {
        // `sort` runs out of its range if the comparator says that `a < a`.
        let (fault, evidence) =
            if report.is_in_sort && has_loose_comparison(self.diagnoser.submission.text()) {
                (Fault::LooseComparator, String::new())
            } else {
                (report.fault, report.evidence)
            };
        Diagnosis::Fault { fault, evidence, doubt }
            .on(failure.point.id)
            .at(self.diagnoser.submission, report.line)
    }
}

fn is_same_proven_fault(known: &Finding, new: &Finding) -> bool {
    match (&known.diagnosis, &new.diagnosis) {
        (Diagnosis::Fault { fault, doubt: None, .. }, Diagnosis::Fault { fault: other, .. }) => {
            fault == other && known.line == new.line
        }
        _ => false,
    }
}

/// Whether the source has something like `return a <= b` or `less_equal<int>`.
fn has_loose_comparison(source: &str) -> bool {
    let mut returned = source.lines().filter_map(|line| line.split("return").nth(1));
    returned.any(|value| value.contains("<=") || value.contains(">=")) || source.contains("_equal<")
}
