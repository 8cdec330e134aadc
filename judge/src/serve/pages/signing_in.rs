//! Codes, the coach's token, and the cookies that they earn.

use anyhow::Result;
use axum::http::StatusCode;
use axum::response::Response;

use crate::serve::guard::{Role, cookie_name, is_same_secret, set_cookie};
use crate::serve::state::{Account, locked, now};
use crate::serve::visit::{Visit, go_to, not_found, refusal};

pub fn sign_in(visit: &Visit) -> Result<Response> {
    let Visit { server, form, address, .. } = visit;
    let typed: String = as_typed(form.text("id")).chars().take(200).collect();
    let state = server.state.get();
    let pupil = visit.exam.pupils.iter().find(|pupil| as_typed(&pupil.id) == typed);
    let account = pupil.and_then(|pupil| state.accounts.get(&pupil.id));

    let mut throttle = locked(&server.throttle);
    if !throttle.allows(*address, &typed, now()) {
        let reason =
            message!("too many wrong codes; wait a minute", "密码错误次数过多，请等一分钟再试");
        return Err(refusal(StatusCode::TOO_MANY_REQUESTS, reason));
    }
    let code = as_typed(form.text("code")).replace([' ', '-'], "");
    let Some((pupil, account)) =
        pupil.zip(account).filter(|(_, account)| is_same_secret(&code, &account.code))
    else {
        throttle.count_wrong(*address, &typed, now());
        let reason = message!("the ID or the code is wrong", "编号或密码不对");
        return Err(refusal(StatusCode::FORBIDDEN, reason));
    };
    drop(throttle);

    if let Err(error) = server.state.note_address(&pupil.id, *address) {
        server.note_fault(&error);
    }
    let mut response = go_to("/")?;
    set_cookie(&mut response, &cookie_name(Role::Pupil, &state), &account.session_key)?;
    Ok(response)
}

/// In capitals, and with the full-width signs of a Chinese input method made plain: `ｓ０１` is `S01`.
fn as_typed(text: &str) -> String {
    let plain = |sign: char| match sign {
        '！'..='～' => char::from_u32(u32::from(sign) - 0xfee0).unwrap_or(sign),
        _ => sign,
    };
    text.chars().map(plain).collect::<String>().to_uppercase()
}

pub fn sign_out(visit: &Visit) -> Result<Response> {
    let mut response = go_to("/")?;
    set_cookie(&mut response, &cookie_name(Role::Pupil, &visit.server.state.get()), "")?;
    Ok(response)
}

/// The token moves into a cookie, so that it is not in the address bar when the screen is on a projector.
pub fn enter_as_coach(visit: &Visit) -> Result<Response> {
    let state = visit.server.state.get();
    if !is_same_secret(visit.parameter("token"), &state.coach_token) {
        let reason = message!("this is not the coach's address", "这不是教练的网址");
        return Err(refusal(StatusCode::FORBIDDEN, reason));
    }
    let mut response = go_to("/coach")?;
    set_cookie(&mut response, &cookie_name(Role::Coach, &state), &state.coach_token)?;
    Ok(response)
}

/// For a slip that somebody else has seen. Whoever used the old code is signed out.
pub fn new_code(visit: &Visit) -> Result<Response> {
    visit.server.state.change(|state| {
        let account = state.accounts.get_mut(visit.form.text("pupil")).ok_or_else(not_found)?;
        let Account { code, session_key, .. } = Account::new()?;
        (account.code, account.session_key) = (code, session_key);
        Ok(())
    })?;
    go_to("/coach/slips")
}
