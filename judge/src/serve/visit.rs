//! One request that has passed the guard, and the ways to answer it.
//!
//! An error may name a secret file, so only the coach is shown one. What a pupil may be told is a [`Refusal`].

use std::collections::BTreeMap;
use std::fmt;
use std::net::IpAddr;
use std::sync::Arc;

use anyhow::Result;
use askama::Template;
use axum::body::Bytes;
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Redirect, Response};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::exam::Exam;
use super::form::Form;
use super::server::Server;
use super::state::Phase;
use crate::message::{Lang, Message};

#[derive(Clone, PartialEq)]
pub enum Visitor {
    Stranger,
    /// With their ID. A pupil's pages take the ID from here alone, so no address leads to another's files.
    Pupil(String),
    Coach,
}

pub struct Visit {
    pub server: Arc<Server>,
    pub exam: Arc<Exam>,
    pub visitor: Visitor,
    pub address: IpAddr,
    pub lang: Lang,
    /// The phase for this visitor, once the whole request had arrived.
    pub phase: Phase,
    /// The named parts of the route's path, and the query.
    pub parameters: BTreeMap<String, String>,
    pub form: Form,
}

#[derive(Debug)]
pub struct Refusal {
    pub status: StatusCode,
    pub reason: Message,
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.reason.fmt(out)
    }
}

impl std::error::Error for Refusal {}

pub fn refusal(status: StatusCode, reason: Message) -> anyhow::Error {
    Refusal { status, reason }.into()
}

pub fn not_found() -> anyhow::Error {
    refusal(StatusCode::NOT_FOUND, message!("there is no such page", "没有这个页面"))
}

impl Visitor {
    pub fn pupil(&self) -> Option<&str> {
        match self {
            Self::Pupil(id) => Some(id),
            Self::Stranger | Self::Coach => None,
        }
    }
}

impl Visit {
    pub fn parameter(&self, name: &str) -> &str {
        self.parameters.get(name).map_or("", String::as_str)
    }

    pub fn page(&self, page: &impl Template) -> Result<Response> {
        Ok(Html(self.lang.applied(|| page.render())?).into_response())
    }
}

pub fn go_to(path: &str) -> Result<Response> {
    Ok(Redirect::to(path).into_response())
}

/// A file that the browser saves and never shows.
pub fn download(name: &str, bytes: impl Into<Bytes>) -> Result<Response> {
    let name = utf8_percent_encode(name, NON_ALPHANUMERIC);
    let headers = [
        (header::CONTENT_TYPE, "application/octet-stream".to_owned()),
        (header::CONTENT_DISPOSITION, format!("attachment; filename*=UTF-8''{name}")),
    ];
    Ok((headers, bytes.into()).into_response())
}

/// Text that is shown as text, whatever it holds.
pub fn plain_text(text: String) -> Result<Response> {
    Ok(([(header::CONTENT_TYPE, "text/plain; charset=utf-8")], text).into_response())
}
