//! Every address that the server answers, with who may use it and when. There is no other way in.

use anyhow::Result;
use axum::response::Response;

use super::guard::Role::{self, Anybody, Coach, Pupil};
use super::pages::{clock, desk, handing_in, marking, overview, published, setup, signing_in};
use super::state::Phase::{self, Ended, Preparing, Published, Running};
use super::uploads::MAX_UPLOAD_MIB;
use super::visit::Visit;

const ALWAYS: &[Phase] = &[Preparing, Running, Ended, Published];
const FROM_THE_START: &[Phase] = &[Running, Ended, Published];
const NOT_RUNNING: &[Phase] = &[Preparing, Ended, Published];

const SMALL_FORM: u64 = 16 << 10;
const LARGE_FORM: u64 = 1 << 20;
const ROSTER: u64 = 9 << 20;
const SOURCES: u64 = MAX_UPLOAD_MIB << 20;
const ZIP: u64 = 2048 << 20;

type Page = fn(&Visit) -> Result<Response>;

pub struct Route {
    pub path: &'static str,
    /// The most bytes that its form may have. `None` for a route that is read with GET.
    pub max_bytes: Option<u64>,
    pub role: Role,
    pub phases: &'static [Phase],
    pub page: Page,
}

#[rustfmt::skip]
pub static ROUTES: &[Route] = &[
    get("/", Anybody, ALWAYS, desk::home),
    post("/sign-in", Anybody, ALWAYS, SMALL_FORM, signing_in::sign_in),
    post("/sign-out", Anybody, ALWAYS, SMALL_FORM, signing_in::sign_out),
    get("/coach/enter", Anybody, ALWAYS, signing_in::enter_as_coach),

    get("/paper", Pupil, FROM_THE_START, desk::paper),
    get("/down.zip", Pupil, FROM_THE_START, desk::down),
    post("/hand-in/{task}", Pupil, &[Running], SOURCES, handing_in::for_the_exam),
    get("/versions/{purpose}/{task}/{number}", Pupil, FROM_THE_START, desk::version),
    get("/handout", Pupil, &[Published], published::handout),
    get("/tests/{name}", Pupil, &[Published], published::failed_test),
    get("/ranking", Pupil, &[Published], published::ranking),
    post("/correct/{task}", Pupil, &[Published], SOURCES, handing_in::as_a_correction),

    get("/coach", Coach, ALWAYS, overview::overview),
    get("/coach/slips", Coach, ALWAYS, overview::slips),
    get("/coach/paper", Coach, ALWAYS, desk::paper),
    get("/coach/down.zip", Coach, ALWAYS, desk::down),
    get("/coach/versions/{pupil}/{task}/{number}", Coach, ALWAYS, desk::version),
    post("/coach/tasks", Coach, NOT_RUNNING, ZIP, setup::upload_tasks),
    post("/coach/remove-task", Coach, &[Preparing], SMALL_FORM, setup::remove_task),
    post("/coach/roster", Coach, ALWAYS, ROSTER, setup::upload_roster),
    post("/coach/sources", Coach, &[Preparing, Ended], ZIP, setup::upload_sources),
    post("/coach/settings", Coach, ALWAYS, LARGE_FORM, setup::save_settings),
    post("/coach/reload", Coach, ALWAYS, SMALL_FORM, setup::reload),
    post("/coach/new-code", Coach, ALWAYS, SMALL_FORM, signing_in::new_code),
    post("/coach/start", Coach, &[Preparing], SMALL_FORM, clock::start),
    post("/coach/extend", Coach, &[Running, Ended], SMALL_FORM, clock::extend),
    post("/coach/end", Coach, &[Running], SMALL_FORM, clock::end),
    post("/coach/judge", Coach, NOT_RUNNING, SMALL_FORM, marking::judge),
    post("/coach/appeal", Coach, NOT_RUNNING, SMALL_FORM, marking::appeal),
    post("/coach/publish", Coach, &[Preparing, Ended], SMALL_FORM, marking::publish),
    post("/coach/withdraw", Coach, &[Published], SMALL_FORM, marking::withdraw),
    get("/coach/ranking", Coach, ALWAYS, marking::ranking),
    get("/coach/results/{*file}", Coach, ALWAYS, marking::results_file),
    get("/coach/results.zip", Coach, ALWAYS, marking::results_zip),
    get("/coach/similar", Coach, ALWAYS, marking::similar),
];

const fn get(path: &'static str, role: Role, phases: &'static [Phase], page: Page) -> Route {
    Route { path, max_bytes: None, role, phases, page }
}

const fn post(
    path: &'static str,
    role: Role,
    phases: &'static [Phase],
    max_bytes: u64,
    page: Page,
) -> Route {
    Route { path, max_bytes: Some(max_bytes), role, phases, page }
}
