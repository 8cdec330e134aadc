//! Which of the faults that a checked build reports cost the marks.
//!
//! Right programs have faults too: a hash that wraps, a read one past the end. So a fault is a cause
//! only if the run died of it, or if the point passes once it is mended.

use anyhow::Result;

use super::finding::{Diagnosis, Doubt, Fault, Finding};
use super::inquiry::{Inquiry, JudgedPoint};
use super::mends::Mend;
use super::sanitizer::{Report, Reports, Sanitized};
use crate::judging::case::Case;
use crate::judging::cause::Ending;
use crate::judging::{Cause, Verdict};
use crate::sandbox::Exit;

const MAX_PASSES_TRIED: usize = 2;
const MAX_DOUBTFUL: usize = 2;
const QUICK_MS: u64 = 300;

/// How the real run ended.
#[derive(Clone, Copy, PartialEq)]
enum Death {
    Arithmetic,
    BadAccess,
    Abort,
    Stack,
}

pub fn examine(inquiry: &mut Inquiry<'_>) -> Result<()> {
    if !inquiry.submission.language.is_c_family() {
        return Ok(());
    }
    let Some(checked) = Sanitized::checked(inquiry)? else { return Ok(()) };
    let mut sifting = Sifting { inquiry, checked, when_passing: None };
    let tried = sifting.inquiry.points_to_try();
    // Deaths come first, as each takes one run, where another failure takes a build for each mend.
    let mut is_death_known = false;
    for &failure in &tried {
        if let Some(death) = death(failure).filter(|_| !sifting.inquiry.is_explained(failure)) {
            is_death_known |= sifting.explain_death(failure, death)?;
        }
    }
    // Each further death may have another cause, so each is looked at.
    for failure in sifting.inquiry.unexplained() {
        if let Some(death) =
            death(failure).filter(|_| is_death_known && sifting.inquiry.has_time_to_spare())
        {
            sifting.explain_death(failure, death)?;
        }
    }
    for failure in tried {
        if death(failure).is_none() && !sifting.inquiry.is_explained(failure) {
            sifting.explain_failure(failure)?;
        }
    }
    Ok(())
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

struct Sifting<'a, 'b> {
    inquiry: &'b mut Inquiry<'a>,
    checked: Sanitized,
    when_passing: Option<Vec<Report>>,
}

impl Sifting<'_, '_> {
    /// Returns whether the cause was found.
    fn explain_death(&mut self, failure: JudgedPoint<'_>, death: Death) -> Result<bool> {
        let Some(report) = self.cause_of_death(failure, death)? else { return Ok(false) };
        let cause = self.finding(report, None, failure).costing([failure.point.id]);
        let is_same = |it: &&mut Finding| match (&it.diagnosis, &cause.diagnosis) {
            (
                Diagnosis::Fault { fault, doubt: None, .. },
                Diagnosis::Fault { fault: other, .. },
            ) => (fault, it.line) == (other, cause.line),
            _ => false,
        };
        match self.inquiry.found.iter_mut().find(is_same) {
            Some(known) => known.lost_points.push(failure.point.id),
            None => self.inquiry.found.push(cause),
        }
        Ok(true)
    }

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

    fn explain_failure(&mut self, failure: JudgedPoint<'_>) -> Result<()> {
        let (mut suspects, mut habits) = (Vec::new(), Vec::new());
        for report in self.checked.reports(self.inquiry, Case::Point(failure.point))?.all {
            // The real run had none of these, so they come of the checks themselves.
            if ![Fault::StackExhaustion, Fault::Exception, Fault::OwnAssertion]
                .contains(&report.fault)
            {
                if self.occurs_when_passing(&report)? { &mut habits } else { &mut suspects }
                    .push(report);
            }
        }
        for mend in Mend::ALL {
            if let Some(cause) = self.cause_if_mended(mend, failure, &suspects, &habits)
                && let Some(rescued) = self.rescued(mend, failure)?
            {
                self.inquiry.found.push(cause.costing(rescued));
                return Ok(());
            }
        }
        let doubts = [(suspects, Doubt::Unproven), (habits, Doubt::AlsoWhenPassing)];
        for (report, doubt) in
            doubts.into_iter().flat_map(|(all, doubt)| all.into_iter().map(move |it| (it, doubt)))
        {
            let known = self
                .inquiry
                .found
                .iter()
                .filter(|it| matches!(it.diagnosis, Diagnosis::Fault { .. }));
            if known.clone().count() < MAX_DOUBTFUL
                && known.clone().all(|it| it.line != report.line)
            {
                self.inquiry.found.push(self.finding(report, Some(doubt), failure));
            }
        }
        Ok(())
    }

    /// What a mend would prove. `None` if it is not worth trying.
    fn cause_if_mended(
        &self,
        mend: Mend,
        failure: JudgedPoint<'_>,
        suspects: &[Report],
        habits: &[Report],
    ) -> Option<Finding> {
        let mut fitting = suspects.iter().filter(|report| mend.is_for(&report.fault));
        // A program whose output varies could pass by luck.
        let may_try_blindly = failure.outcome.verdict != Verdict::TLE
            && self.inquiry.found.iter().all(|known| known.diagnosis != Diagnosis::Unstable);
        let named = |report: &Report| self.finding(report.clone(), None, failure);
        let unnamed = |diagnosis: Diagnosis| diagnosis.on(failure.point.id);
        match (mend, fitting.next()) {
            _ if failure.outcome.verdict == Verdict::MLE => None,
            // Of several overflows, some may be meant.
            (Mend::WiderIntegers, Some(first)) if fitting.any(|other| other.line != first.line) => {
                Some(unnamed(Diagnosis::PassesWidened))
            }
            (_, Some(first)) => Some(named(first)),
            (Mend::LargerArrays, None) => {
                habits.iter().find(|habit| mend.is_for(&habit.fault)).map(named)
            }
            _ if !may_try_blindly => None,
            (Mend::WiderIntegers, None) => Some(unnamed(Diagnosis::PassesWidened)),
            (Mend::NoOptimisation, None) => Some(unnamed(Diagnosis::PassesUnoptimised)),
        }
    }

    /// The unexplained failures that pass once it is mended, if this one does.
    fn rescued(&self, mend: Mend, failure: JudgedPoint<'_>) -> Result<Option<Vec<u32>>> {
        let inquiry = &*self.inquiry;
        let Some(mended) = mend.build(inquiry)? else { return Ok(None) };
        if !inquiry.is_rescued(&mended, failure)? {
            return Ok(None);
        }
        let mut rescued = vec![failure.point.id];
        for other in
            inquiry.unexplained().into_iter().filter(|other| other.point.id != failure.point.id)
        {
            let is_worth_trying = match other.outcome.verdict {
                Verdict::TLE => failure.outcome.verdict == Verdict::TLE,
                verdict => verdict != Verdict::MLE,
            };
            if is_worth_trying
                && inquiry.has_time_to_spare()
                && inquiry.is_rescued(&mended, other)?
            {
                rescued.push(other.point.id);
            }
        }
        Ok(Some(rescued))
    }

    fn occurs_when_passing(&mut self, report: &Report) -> Result<bool> {
        if self.when_passing.is_none() {
            // The largest show the most of a program's habits.
            let quick =
                self.inquiry.passes.iter().rev().filter(|pass| pass.outcome.cpu_ms <= QUICK_MS);
            let mut seen = Vec::new();
            for pass in quick.chain(self.inquiry.passes.first()).take(MAX_PASSES_TRIED) {
                seen.extend(self.checked.reports(self.inquiry, Case::Point(pass.point))?.all);
            }
            self.when_passing = Some(seen);
        }
        Ok(self
            .when_passing
            .iter()
            .flatten()
            .any(|harmless| harmless.fault == report.fault && harmless.line == report.line))
    }

    fn finding(&self, report: Report, doubt: Option<Doubt>, failure: JudgedPoint<'_>) -> Finding {
        let is_loose = |line: &str| {
            line.split("return")
                .nth(1)
                .is_some_and(|rest| rest.contains("<=") || rest.contains(">="))
        };
        let source = self.inquiry.submission.text();
        // `sort` leaves its range only if that is wrong, or if the comparator says that `a < a`.
        let (fault, evidence) = match report.is_in_sort
            && (source.lines().any(is_loose) || source.contains("_equal<"))
        {
            true => (Fault::LooseComparator, String::new()),
            false => (report.fault, report.evidence),
        };
        Diagnosis::Fault { fault, evidence, doubt }
            .on(failure.point.id)
            .at(self.inquiry.submission, report.line)
    }
}
