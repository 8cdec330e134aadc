//! Starting, extending and ending the exam.

use anyhow::{Context, Result};
use axum::response::Response;

use crate::files::{children, own_name};
use crate::message::Message;
use crate::problem::ContestFile;
use crate::serve::state::now;
use crate::serve::visit::{Visit, go_to, not_found};

/// Long enough for a holiday's homework.
const MAX_MINUTES: i64 = 60 * 24 * 90;

pub fn start(visit: &Visit) -> Result<Response> {
    let (exam, seconds) = (&visit.exam, seconds(visit)?);
    require!(
        exam.left_out.is_empty(),
        "these tasks cannot be judged, so correct or remove them first: {}",
        "以下题目无法评测，请先修正或删除：{}",
        Message::list(&exam.left_out, 20)
    );
    require!(!exam.tasks.is_empty(), "upload the tasks first", "请先上传题目");
    require!(!exam.pupils.is_empty(), "upload the roster first", "请先上传名单");
    ensure_no_sources(exam.contest()?)?;
    visit.server.state.change(|state| {
        state.ends_at = Some(now() + seconds);
        state.is_judged = false;
        Ok(())
    })?;
    go_to("/coach")
}

/// Uploads would replace sources that are there already. Model solutions may stay.
fn ensure_no_sources(contest: &ContestFile) -> Result<()> {
    let folder = contest.sources();
    let is_reference = |path: &std::path::PathBuf| {
        contest.keys.reference.contains(&own_name(&path.with_extension("")))
    };
    require!(
        !folder.exists() || folder.is_dir() && children(&folder)?.iter().all(is_reference),
        "{} holds sources already; judge those, or move them away before the exam starts",
        "{} 中已经有选手代码；可以直接评测它们，或者先把它们移走再开始考试",
        folder.display()
    );
    Ok(())
}

pub fn extend(visit: &Visit) -> Result<Response> {
    let (pupil, seconds) = (visit.form.filled("pupil"), seconds(visit)?);
    if pupil.is_some_and(|id| visit.exam.pupil(id).is_none()) {
        return Err(not_found());
    }
    require!(
        !visit.exam.contest()?.sources().is_file(),
        "the sources were uploaded as a zip, so nothing more can be handed in",
        "选手代码是以压缩包上传的，不能再继续提交"
    );
    visit.server.state.change(|state| {
        state.extend(pupil, seconds, now());
        Ok(())
    })?;
    go_to("/coach")
}

pub fn end(visit: &Visit) -> Result<Response> {
    visit.server.state.change(|state| {
        state.end(now());
        Ok(())
    })?;
    go_to("/coach")
}

fn seconds(visit: &Visit) -> Result<i64> {
    let minutes =
        visit.form.number("minutes", &message!("the minutes", "分钟数"), 1..=MAX_MINUTES)?;
    Ok(60 * minutes.context(message!("enter the minutes", "请填写分钟数"))?)
}
