//! Who is asking, and whether they may.

use anyhow::Result;
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header};
use axum::response::Response;

use super::exam::Exam;
use super::state::{Phase, State};
use super::visit::{Visitor, refusal};
use crate::files::sha256;

/// Who may use a route.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Anybody,
    Pupil,
    Coach,
}

/// A coach who tries a pupil's slip has both cookies, so the route decides which one counts.
pub fn identify(role: Role, headers: &HeaderMap, state: &State, exam: &Exam) -> Result<Visitor> {
    let sent = cookie(headers, &cookie_name(role, state)).unwrap_or_default();
    if role == Role::Coach {
        if is_same_secret(sent, &state.coach_token) {
            return Ok(Visitor::Coach);
        }
        return Err(refusal(
            StatusCode::FORBIDDEN,
            message!(
                "this page is the coach's; open the address that `judge serve` printed",
                "这是教练的页面；请打开 `judge serve` 输出的网址"
            ),
        ));
    }
    let sent = sha256(sent.as_bytes());
    let mut accounts = state.accounts.iter();
    let own = accounts.find(|(_, account)| sha256(account.session_key.as_bytes()) == sent);
    match own.filter(|(id, _)| exam.pupil(id).is_some()) {
        Some((id, _)) => Ok(Visitor::Pupil(id.clone())),
        None if role == Role::Anybody => Ok(Visitor::Stranger),
        None => Err(refusal(StatusCode::FORBIDDEN, message!("sign in first", "请先登录"))),
    }
}

/// Hashes are compared, so that the time of the answer says nothing of how much was right.
pub fn is_same_secret(sent: &str, secret: &str) -> bool {
    sha256(sent.as_bytes()) == sha256(secret.as_bytes())
}

pub fn ensure_phase(phase: Phase, allowed: &[Phase]) -> Result<()> {
    let reason = match phase {
        _ if allowed.contains(&phase) => return Ok(()),
        Phase::Preparing => message!("the exam has not started", "考试还没有开始"),
        Phase::Running => message!("not while the exam is running", "考试进行中不能这样做"),
        Phase::Ended => message!(
            "the time is up, and the results are not published yet",
            "考试已经结束，成绩尚未公布"
        ),
        Phase::Published => message!("the results are published already", "成绩已经公布"),
    };
    Err(refusal(StatusCode::CONFLICT, reason))
}

/// A page of another site can make a browser send a form here. The browser then says where it came from.
pub fn ensure_own_form(headers: &HeaderMap) -> Result<()> {
    let Some(from) = text(headers, &header::ORIGIN).or(text(headers, &header::REFERER)) else {
        return Ok(());
    };
    // The third part of `http://host:port/path`.
    let host = from.split('/').nth(2);
    if host.is_some() && host == text(headers, &header::HOST) {
        return Ok(());
    }
    let reason = message!("this form came from another site", "这个表单来自其他网站");
    Err(refusal(StatusCode::FORBIDDEN, reason))
}

/// Browsers share cookies among the ports of a machine, so each exam has names of its own.
pub fn cookie_name(role: Role, state: &State) -> String {
    let who = if role == Role::Coach { "coach" } else { "pupil" };
    format!("{who}-{}", &sha256(state.coach_token.as_bytes())[..8])
}

pub fn cookie<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    let lines = headers.get_all(header::COOKIE).iter().filter_map(|line| line.to_str().ok());
    let mut pairs = lines.flat_map(|line| line.split(';')).filter_map(|pair| pair.split_once('='));
    pairs.find(|(own, _)| own.trim() == name).map(|(_, value)| value)
}

/// It lasts until the browser is closed, because the next class will sit at the same desk.
pub fn set_cookie(response: &mut Response, name: &str, value: &str) -> Result<()> {
    let line = HeaderValue::try_from(format!("{name}={value}; Path=/; HttpOnly; SameSite=Lax"))?;
    response.headers_mut().append(header::SET_COOKIE, line);
    Ok(())
}

pub fn text<'a>(headers: &'a HeaderMap, name: &HeaderName) -> Option<&'a str> {
    headers.get(name).map(|value| value.to_str().unwrap_or_default())
}
