//! From a connection to a page: limits, the guard, the form, and the wording of errors.
//!
//! Only this file and `form` are asynchronous. A page is a plain function, which runs on a thread of its own.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::Result;
use askama::Template;
use axum::Router;
use axum::body::Body;
use axum::extract::{DefaultBodyLimit, Extension, FromRequestParts, Query, RawPathParams, Request};
use axum::http::request::Parts;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use http_body_util::{BodyExt, Limited};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use tokio::time::timeout;

use super::checks;
use super::form::{Form, Malformed};
use super::guard::{self, Role};
use super::routes::{ROUTES, Route};
use super::server::Server;
use super::state::{locked, now};
use super::visit::{Refusal, Visit, Visitor, not_found, refusal};
use crate::message::{Lang, Message};

/// A whole room may be behind one address.
const MAX_CONNECTIONS_OF_AN_ADDRESS: usize = 400;
const TIME_FOR_HEADERS: Duration = Duration::from_secs(10);
const TIME_FOR_A_FORM: Duration = Duration::from_secs(60);
/// Also the time for the coach's zip of tasks.
const TIME_FOR_A_CONNECTION: Duration = Duration::from_secs(30 * 60);
const MAX_BUFFER_BYTES: usize = 64 << 10;
/// A large exam's uploads wait for the disk together, but not all at once.
const MAX_PAGE_THREADS: usize = 64;
const LANGUAGE_COOKIE: &str = "lang";

#[derive(Template)]
#[template(path = "serve/refused.html")]
struct Refused {
    title: Message,
    reason: Message,
    home: &'static str,
}

/// Returns only if the server cannot start.
pub fn serve_for_ever(server: Server, listener: std::net::TcpListener) -> Result<()> {
    // Each connection is an open file, and the usual limit is 1024.
    let maximum = getrlimit(Resource::Nofile).maximum;
    let _ = setrlimit(Resource::Nofile, Rlimit { current: maximum, maximum });
    // The standard library's queue of 128 is too short for a class that signs in at once.
    rustix::net::listen(&listener, 4096)?;
    listener.set_nonblocking(true)?;

    let server = Arc::new(server);
    checks::start_workers(&server)?;
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(2)
        .max_blocking_threads(MAX_PAGE_THREADS)
        .enable_all()
        .build()?;
    runtime.block_on(accept(router(&server), listener))
}

async fn accept(router: Router, listener: std::net::TcpListener) -> Result<()> {
    let listener = tokio::net::TcpListener::from_std(listener)?;
    let open: Arc<Mutex<BTreeMap<IpAddr, usize>>> = Arc::default();
    loop {
        let Ok((stream, peer)) = listener.accept().await else {
            // Out of files, most likely. Some connection will end soon.
            tokio::time::sleep(Duration::from_millis(100)).await;
            continue;
        };
        let address = peer.ip().to_canonical();
        match locked(&open).entry(address).or_default() {
            count if *count >= MAX_CONNECTIONS_OF_AN_ADDRESS => continue,
            count => *count += 1,
        }
        let (router, open) = (router.clone(), open.clone());
        let service = hyper::service::service_fn(move |mut request: Request<_>| {
            request.extensions_mut().insert(address);
            hyper::service::Service::call(&TowerToHyperService::new(router.clone()), request)
        });
        tokio::spawn(async move {
            let connection = hyper::server::conn::http1::Builder::new()
                .timer(TokioTimer::new())
                .header_read_timeout(TIME_FOR_HEADERS)
                .max_buf_size(MAX_BUFFER_BYTES)
                .keep_alive(false)
                .serve_connection(TokioIo::new(stream), service);
            // A connection that breaks or stalls concerns nobody else.
            let _ = timeout(TIME_FOR_A_CONNECTION, connection).await;
            locked(&open).entry(address).and_modify(|count| *count -= 1);
        });
    }
}

fn router(server: &Arc<Server>) -> Router {
    let mut router = Router::new();
    for route in ROUTES {
        let server = server.clone();
        let handler = move |Extension(address): Extension<IpAddr>, request: Request| {
            answer(server, route, address, request)
        };
        let method = if route.max_bytes.is_some() { post(handler) } else { get(handler) };
        router = router.route(route.path, method);
    }
    let server = server.clone();
    let missing = move |request: Request| async move {
        let (lang, _) = language(&request.into_parts().0);
        with_headers(error_page(&server, &not_found(), Role::Anybody, lang))
    };
    // Each route has its own limit.
    router.fallback(missing).layer(DefaultBodyLimit::disable())
}

async fn answer(
    server: Arc<Server>,
    route: &'static Route,
    address: IpAddr,
    request: Request,
) -> Response {
    let (head, body) = request.into_parts();
    let (lang, chosen) = language(&head);
    let page = match admit(&server, route, &head) {
        Ok(visitor) => visit(server.clone(), route, visitor, address, lang, head, body).await,
        Err(error) => {
            discard(body).await;
            Err(error)
        }
    };
    let mut response = page.unwrap_or_else(|error| error_page(&server, &error, route.role, lang));
    if let Some(code) = chosen {
        // The name and the value are our own, so this cannot fail.
        let _ = guard::set_cookie(&mut response, LANGUAGE_COOKIE, code);
    }
    with_headers(response)
}

/// All that can be refused before the form is read.
fn admit(server: &Server, route: &Route, head: &Parts) -> Result<Visitor> {
    let state = server.state.get();
    let visitor = guard::identify(route.role, &head.headers, &state, &server.exam())?;
    guard::ensure_phase(state.phase(visitor.pupil(), now()), route.phases)?;
    if let Some(max_bytes) = route.max_bytes {
        guard::ensure_own_form(&head.headers)?;
        let length = guard::text(&head.headers, &header::CONTENT_LENGTH);
        if length.and_then(|length| length.parse::<u64>().ok()) > Some(max_bytes) {
            let kib = max_bytes >> 10;
            let reason = message!("it is over the limit of {kib} KiB", "超过了 {kib} KiB 的上限");
            return Err(refusal(StatusCode::PAYLOAD_TOO_LARGE, reason));
        }
    }
    Ok(visitor)
}

async fn visit(
    server: Arc<Server>,
    route: &'static Route,
    visitor: Visitor,
    address: IpAddr,
    lang: Lang,
    mut head: Parts,
    body: Body,
) -> Result<Response> {
    let mut parameters = query(&head);
    let in_path = RawPathParams::from_request_parts(&mut head, &()).await;
    for (name, value) in &in_path.map_err(|_| not_found())? {
        parameters.insert(name.to_owned(), value.to_owned());
    }
    let mut form = Form::default();
    if let Some(max_bytes) = route.max_bytes {
        let time = if route.role == Role::Coach { TIME_FOR_A_CONNECTION } else { TIME_FOR_A_FORM };
        let request = Request::from_parts(head, Body::new(Limited::new(body, max_bytes as usize)));
        let read = timeout(time, Form::read(request, &server.incoming())).await;
        form = read.map_err(|_| anyhow::anyhow!(Malformed))??;
    }
    tokio::task::spawn_blocking(move || {
        let is_a_change = route.role == Role::Coach && route.max_bytes.is_some();
        let _changing = is_a_change.then(|| locked(&server.changing));
        require!(
            !(is_a_change && locked(&server.progress).is_running),
            "wait until the judging has ended",
            "请等待评测结束"
        );
        // A form may be started in time, and finished too late.
        let phase = server.state.get().phase(visitor.pupil(), now());
        guard::ensure_phase(phase, route.phases)?;
        if let Some(pupil) = visitor.pupil()
            && let Err(error) = server.state.note_address(pupil, address)
        {
            server.note_fault(&error);
        }
        let (server, exam) = (server.clone(), server.exam());
        (route.page)(&Visit { server, exam, visitor, address, lang, phase, parameters, form })
    })
    .await?
}

/// A browser that is still sending when the connection closes shows no answer at all.
async fn discard(mut body: Body) {
    let read_all = async { while let Some(Ok(_)) = body.frame().await {} };
    let _ = timeout(TIME_FOR_HEADERS, read_all).await;
}

fn query(head: &Parts) -> BTreeMap<String, String> {
    Query::try_from_uri(&head.uri).map_or_else(|_| BTreeMap::new(), |Query(pairs)| pairs)
}

/// The language for this request, and its code if the visitor has just chosen it.
fn language(head: &Parts) -> (Lang, Option<&'static str>) {
    match query(head).get("lang").map(String::as_str) {
        Some("zh") => return (Lang::Zh, Some("zh")),
        Some("en") => return (Lang::En, Some("en")),
        _ => {}
    }
    let wanted = guard::cookie(&head.headers, LANGUAGE_COOKIE)
        .or(guard::text(&head.headers, &header::ACCEPT_LANGUAGE));
    let is_chinese = wanted.is_some_and(|code| code.starts_with("zh"));
    (if is_chinese { Lang::Zh } else { Lang::En }, None)
}

fn error_page(server: &Server, error: &anyhow::Error, role: Role, lang: Lang) -> Response {
    let (status, reason) = if let Some(Refusal { status, reason }) = error.downcast_ref() {
        (*status, reason.clone())
    } else if error.is::<Malformed>() {
        (StatusCode::BAD_REQUEST, message!("{Malformed}", "{Malformed}"))
    } else if role == Role::Coach {
        (StatusCode::BAD_REQUEST, Message::of(error).map(|text| without_incoming(server, text)))
    } else {
        server.note_fault(error);
        let reason = message!(
            "the server could not do this, so tell the coach; an upload counts only if your page lists it",
            "服务器未能完成这个操作，请告诉教练；只有页面上列出的提交才算数"
        );
        (StatusCode::INTERNAL_SERVER_ERROR, reason)
    };
    let is_coach = role == Role::Coach && status != StatusCode::FORBIDDEN;
    let home = if is_coach { "/coach" } else { "/" };
    let page = Refused { title: message!("Not done", "操作未完成"), reason, home };
    match lang.applied(|| page.render()) {
        Ok(html) => (status, Html(html)).into_response(),
        Err(_) => status.into_response(),
    }
}

/// The coach knows an uploaded file as `data.zip`, and not as `exam/server/incoming/.tmp123/data.zip`.
fn without_incoming(server: &Server, text: &str) -> String {
    let incoming = format!("{}/", server.incoming().display());
    let mut parts = text.split(&incoming);
    let mut shown = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        shown += part.split_once('/').map_or(part, |(_, name)| name);
    }
    shown
}

/// No other site may frame a page, and no page stays in the browser for the next pupil at that desk.
fn with_headers(mut response: Response) -> Response {
    for (name, value) in [
        (header::CACHE_CONTROL, "no-store"),
        (header::CONTENT_SECURITY_POLICY, "frame-ancestors 'none'; form-action 'self'"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
