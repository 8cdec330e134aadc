//! Checkers, interactors and graders that lie beside the data, where no settings name them.
//!
//! [`identify()`] says what one file is. [`attach`] gives a task the programs whose text leaves no
//! doubt. Any other stays unclaimed, and so is named in a doubt.

mod identify;
mod source_text;

use std::path::Path;

use anyhow::Result;
pub use identify::{SetterProgram, identify, is_checker_name, protocol_of_checker};
use source_text::SourceText;

use crate::files::{children, own_name};
use crate::formats::Node;
use crate::formats::reading::Described;
use crate::judging::checker::CheckerKind;
use crate::notice::Subject;
use crate::problem::description::CheckerKeys;
use crate::problem::{Description, Protocol, WrittenFor, is_header};

/// The second is Luogu's name, whose data need not have any settings.
const GRADER_NAMES: [&str; 2] = ["grader.cpp", "interactive_lib.cpp"];

pub type Found<'a> = (&'a Node, SetterProgram);

pub fn attach(task: &mut Described<'_>, found: &[Found<'_>]) -> Result<()> {
    let (mut checkers, mut interactors, mut graders) = (Vec::new(), Vec::new(), Vec::new());
    for &(file, program) in found {
        match program {
            SetterProgram::Checker(Some(protocol)) => checkers.push((file, protocol)),
            SetterProgram::Interactor { is_testlib: true } => {
                interactors.push((file, Protocol::Testlib))
            }
            SetterProgram::Grader if GRADER_NAMES.contains(&file.name()) => graders.push(file),
            _ => {}
        }
    }
    if let Some((file, protocol)) = the_only(&checkers, CheckerKind::Checker)? {
        task.description.set_checker(CheckerKeys::new(file.path.clone(), protocol, WrittenFor::Us));
        note_taken(task, file, Subject::CheckerTaken { protocol: protocol.name().to_owned() });
    }
    let arbiter = found.iter().find(|(_, program)| *program == SetterProgram::ArbiterChecker);
    if let (Some((file, _)), None) = (arbiter, &task.description.checker) {
        fail!(
            "{} is a checker for Arbiter, which the judge does not run; give the task one for testlib or Lemon",
            "{} 是 Arbiter 的校验器，评测器不支持；请换用 testlib 或 Lemon 的校验器",
            file.shown
        );
    }
    if task.description.answers_only || task.description.grader.is_some() {
        return Ok(());
    }
    if let Some((file, protocol)) = the_only(&interactors, CheckerKind::Interactor)? {
        task.description.interactor =
            Some(CheckerKeys::new(file.path.clone(), protocol, WrittenFor::Us));
        note_taken(task, file, Subject::InteractorTaken);
    }
    if let Some(file) = graders.into_iter().min_by_key(|file| file.shown.len()) {
        add_grader(&mut task.description, &file.path)?;
        note_taken(task, file, Subject::GraderTaken);
    }
    Ok(())
}

fn note_taken(task: &mut Described<'_>, file: &Node, subject: Subject) {
    task.origin.unpacked.extend(file.unpacked.clone());
    task.notices.push(subject.about([&file.shown]));
}

/// Copies of one program count as one. Two different programs are an error.
fn the_only<'a>(
    all: &[(&'a Node, Protocol)],
    part: CheckerKind,
) -> Result<Option<(&'a Node, Protocol)>> {
    let Some(&(first, protocol)) = all.first() else { return Ok(None) };
    for (other, _) in &all[1..] {
        let (one, another, part) = (&first.shown, &other.shown, part.name());
        require!(
            have_the_same_code(&first.path, &other.path)?,
            "{one} and {another} both look like its {part}; remove one",
            "{one} 和 {another} 都像是它的{part}，请删去一个"
        );
    }
    Ok(Some((first, protocol)))
}

/// Whether two sources differ at most in line ends, spacing and comments.
pub fn have_the_same_code(one: &Path, other: &Path) -> Result<bool> {
    Ok(SourceText::read(one)?.has_the_same_code_as(&SourceText::read(other)?))
}

/// A grader's source comes with the headers beside it.
fn add_grader(description: &mut Description, source: &Path) -> Result<()> {
    for path in children(&source.with_file_name("."))? {
        let name = own_name(&path);
        let is_wanted = name == own_name(source) || is_header(&name) && name != "testlib.h";
        if is_wanted && path.is_file() && !path.is_symlink() {
            description.add_to_grader(&name, path);
        }
    }
    Ok(())
}
