//! Which of the faults that a checked build reports cost the marks.
//!
//! Right programs have faults too: a hash that wraps, a read one past the end. So a fault counts
//! as the cause only if it fits how the real run ended, and passing points do not have it.

use anyhow::Result;

use super::finding::{Diagnosis, Doubt, Fault};
use super::inquiry::{Inquiry, JudgedPoint};
use super::sanitizer::{Report, Reports, Sanitized};
use crate::compile::lexer::with_words;
use crate::judging::case::Case;
use crate::judging::cause::Ending;
use crate::judging::{Cause, Verdict};
use crate::sandbox::Exit;

const MOST_PASSES_TRIED: usize = 2;
const MOST_DOUBTFUL: usize = 2;
const QUICK_MS: u64 = 300;

/// How the real run ended.
#[derive(Clone, Copy, PartialEq)]
enum Death {
    Arithmetic,
    BadAccess,
    Abort,
    Stack,
}

/// Returns whether the cause was found.
pub fn examine(inquiry: &mut Inquiry<'_>) -> Result<bool> {
    if !inquiry.is_c_family() {
        return Ok(false);
    }
    let Some(checked) = Sanitized::checked(inquiry)? else { return Ok(false) };
    let mut sifting = Sifting { inquiry, checked, when_passing: None, doubtful: Vec::new() };
    let mut found = Vec::new();
    for failure in inquiry.points_to_try() {
        let cause = match death(failure) {
            Some(death) => sifting.cause_of_death(failure, death)?,
            None => sifting.cause_of_failure(failure)?,
        };
        if let Some(report) = cause {
            found.push((sifting.refined(report), None, failure.point.id));
            break;
        }
    }
    let is_found = !found.is_empty();
    if !is_found {
        sifting.doubtful.sort_by_key(|(_, doubt, _)| *doubt == Some(Doubt::AlsoWhenPassing));
        found.extend(sifting.doubtful.into_iter().take(MOST_DOUBTFUL));
    }
    for (Report { fault, evidence, line, .. }, doubt, point) in found {
        inquiry.found.push(
            Diagnosis::Fault { fault, evidence, doubt }.on(point).at(inquiry.submission, line),
        );
    }
    Ok(is_found)
}

fn death(failure: JudgedPoint<'_>) -> Option<Death> {
    failure.outcome.causes.iter().find_map(|cause| match cause {
        Cause::Stack { .. } | Cause::Memory { is_mostly_stack: true, .. } => Some(Death::Stack),
        Cause::Crash { ending: Ending::Exit(Exit::Signal(signal)), .. } => Some(match *signal {
            libc::SIGFPE => Death::Arithmetic,
            libc::SIGABRT => Death::Abort,
            _ => Death::BadAccess,
        }),
        _ => None,
    })
}

impl Fault {
    /// Whether a program that has it can do anything at all from then on.
    fn is_wild(&self) -> bool {
        matches!(
            self,
            Self::OutOfBounds
                | Self::ContainerIndex(_)
                | Self::EmptyContainer(_)
                | Self::NullPointer
                | Self::UseAfterFree
                | Self::DoubleFree
                | Self::InvalidAccess
                | Self::MissingReturn
        )
    }

    fn fits(&self, death: Death) -> bool {
        match (self, death) {
            // A compiler makes a trap of a division by zero that it can see.
            (Self::DivisionByZero, Death::Arithmetic | Death::BadAccess) => true,
            (Self::Exception | Self::OwnAssertion, Death::Abort) => true,
            (Self::StackExhaustion | Self::MissingReturn, Death::Stack) => true,
            (_, Death::BadAccess | Death::Abort) => self.is_wild(),
            _ => false,
        }
    }
}

struct Sifting<'a> {
    inquiry: &'a Inquiry<'a>,
    checked: Sanitized,
    when_passing: Option<Vec<Report>>,
    /// Each with its point.
    doubtful: Vec<(Report, Option<Doubt>, u32)>,
}

impl Sifting<'_> {
    fn cause_of_death(&mut self, failure: JudgedPoint<'_>, death: Death) -> Result<Option<Report>> {
        let case = Case::Point(failure.point);
        if death != Death::Stack {
            let Reports { all, has_died } = self.checked.reports(self.inquiry, case)?;
            let mut fitting = Vec::new();
            for report in all.iter().filter(|report| report.fault.fits(death)) {
                fitting.extend((!self.occurs_when_passing(report)?).then_some(report));
            }
            // What ended the run is told best by the first report on its line.
            let fatal = all.last().filter(|last| has_died && last.fault.fits(death));
            let on_its_line =
                fitting.iter().find(|it| fatal.is_some_and(|fatal| fatal.line == it.line));
            if let Some(report) = on_its_line.or(fitting.first().filter(|_| !has_died)) {
                return Ok(Some((*report).clone()));
            }
        }
        let Some(traced) = Sanitized::traced(self.inquiry)? else { return Ok(None) };
        let Reports { mut all, has_died } = traced.reports(self.inquiry, case)?;
        Ok(all.pop().filter(|last| has_died && last.fault.fits(death)))
    }

    fn cause_of_failure(&mut self, failure: JudgedPoint<'_>) -> Result<Option<Report>> {
        let mut reports = self.checked.reports(self.inquiry, Case::Point(failure.point))?.all;
        // The real run had none of these, so they come of the checks themselves.
        reports.retain(|it| {
            ![Fault::StackExhaustion, Fault::Exception, Fault::OwnAssertion].contains(&it.fault)
        });
        let mut suspects = Vec::new();
        for report in reports {
            let is_innocent = self.occurs_when_passing(&report)?;
            if !is_innocent && report.fault.is_wild() {
                return Ok(Some(report));
            }
            if self.doubtful.iter().all(|(known, ..)| known.line != report.line) {
                let doubt = if is_innocent { Doubt::AlsoWhenPassing } else { Doubt::Unproven };
                self.doubtful.push((report.clone(), Some(doubt), failure.point.id));
            }
            suspects.extend((!is_innocent).then_some(report));
        }
        let Some(first) =
            suspects.first().filter(|first| suspects.iter().all(|it| it.line == first.line))
        else {
            return Ok(None);
        };
        let is_proven = failure.outcome.verdict != Verdict::MLE
            && self.inquiry.passes_if(
                failure.point,
                &widened(self.inquiry.submission.text()),
                |_| {},
            )?;
        Ok(is_proven.then(|| first.clone()))
    }

    fn occurs_when_passing(&mut self, report: &Report) -> Result<bool> {
        if self.when_passing.is_none() {
            // The largest show the most of a program's habits.
            let quick = self.inquiry.passes.iter().rev().filter(|it| it.outcome.cpu_ms <= QUICK_MS);
            let mut seen = Vec::new();
            for pass in quick.chain(self.inquiry.passes.first()).take(MOST_PASSES_TRIED) {
                seen.extend(self.checked.reports(self.inquiry, Case::Point(pass.point))?.all);
            }
            self.when_passing = Some(seen);
        }
        Ok(self
            .when_passing
            .iter()
            .flatten()
            .any(|it| it.fault == report.fault && it.line == report.line))
    }

    /// `sort` leaves its range only if that is wrong, or if the comparator says that `a < a`.
    fn refined(&self, report: Report) -> Report {
        let is_loose = |line: &str| {
            line.split("return")
                .nth(1)
                .is_some_and(|rest| rest.contains("<=") || rest.contains(">="))
        };
        let source = self.inquiry.submission.text();
        let has_loose_comparator = source.lines().any(is_loose) || source.contains("_equal<");
        match report.is_in_sort && has_loose_comparator {
            true => Report { fault: Fault::LooseComparator, evidence: String::new(), ..report },
            false => report,
        }
    }
}

/// The source with 64 bits for each `int`.
fn widened(source: &str) -> String {
    let source = source.replace("int main", "signed main").replace("%d", "%lld");
    with_words(&source, |before, signs, word| {
        let is_qualified = ["long", "short"].contains(&before) && signs.trim().is_empty();
        (word == "int" && !is_qualified).then(|| "long long".to_owned())
    })
}
