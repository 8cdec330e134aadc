//! What a browser sent with a request. Files go straight to the disk, so memory does not grow with them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::header::CONTENT_TYPE;
use tempfile::TempDir;
use tokio::io::AsyncWriteExt;

use crate::message::Message;
use crate::problem::file_name;

const MAX_PARTS: usize = 1000;
/// All of a form's texts together. A pasted source may be 1 MiB.
const MAX_TEXT_BYTES: usize = 2 << 20;

#[derive(Default)]
pub struct Form {
    pub texts: BTreeMap<String, String>,
    /// Each has the name that it had on the sender's machine.
    pub files: Vec<PathBuf>,
    folder: Option<TempDir>,
}

/// The sender's fault, as opposed to the disk's.
#[derive(Debug)]
pub struct Malformed;

impl std::fmt::Display for Malformed {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let text = message!(
            "the form is too large, or did not arrive whole; nothing was stored",
            "提交的内容过大，或者没有完整送达；什么都没有保存"
        );
        text.fmt(out)
    }
}

impl Form {
    pub async fn read(request: Request, incoming: &Path) -> Result<Self> {
        let kind = request.headers().get(CONTENT_TYPE).and_then(|kind| kind.to_str().ok());
        match kind {
            None => Ok(Self::default()),
            Some(kind) if kind.starts_with("multipart/") => {
                let parts = Multipart::from_request(request, &()).await.context(Malformed)?;
                Self::of_parts(parts, incoming).await
            }
            Some(_) => {
                let (head, body) = request.into_parts();
                let bytes = axum::body::to_bytes(body, MAX_TEXT_BYTES).await.context(Malformed)?;
                let request = Request::from_parts(head, bytes.into());
                let axum::Form(texts) =
                    axum::Form::from_request(request, &()).await.context(Malformed)?;
                Ok(Self { texts, ..Self::default() })
            }
        }
    }

    async fn of_parts(mut parts: Multipart, incoming: &Path) -> Result<Self> {
        let mut form = Self::default();
        let mut text_bytes = 0;
        for _ in 0..MAX_PARTS {
            let Some(mut part) = parts.next_field().await.context(Malformed)? else {
                return Ok(form);
            };
            match part.file_name() {
                // A file field that was left empty.
                Some("") => {}
                Some(sent) => {
                    let path = form.place_for(sent, incoming)?;
                    let mut file = tokio::fs::File::create(&path).await?;
                    while let Some(chunk) = part.chunk().await.context(Malformed)? {
                        file.write_all(&chunk).await?;
                    }
                    file.flush().await?;
                    form.files.retain(|earlier| *earlier != path);
                    form.files.push(path);
                }
                None => {
                    let mut text = Vec::new();
                    while let Some(chunk) = part.chunk().await.context(Malformed)? {
                        text_bytes += chunk.len();
                        anyhow::ensure!(text_bytes <= MAX_TEXT_BYTES, Malformed);
                        text.extend_from_slice(&chunk);
                    }
                    let name = part.name().unwrap_or_default().to_owned();
                    form.texts.insert(name, String::from_utf8_lossy(&text).into_owned());
                }
            }
        }
        Err(anyhow::anyhow!(Malformed))
    }

    /// Old browsers send a file's whole path.
    fn place_for(&mut self, sent: &str, incoming: &Path) -> Result<PathBuf> {
        let name = file_name(sent.rsplit(['/', '\\']).next().unwrap_or(sent)).context(Malformed)?;
        let folder = self.folder.take().map_or_else(|| tempfile::tempdir_in(incoming), Ok)?;
        Ok(self.folder.insert(folder).path().join(name))
    }

    /// Empty if the field is missing.
    pub fn text(&self, name: &str) -> &str {
        self.texts.get(name).map_or("", |text| text.trim())
    }

    pub fn filled(&self, name: &str) -> Option<&str> {
        Some(self.text(name)).filter(|text| !text.is_empty())
    }

    /// `None` if the field is empty. `label` is what the page calls it.
    pub fn number(
        &self,
        name: &str,
        label: &Message,
        range: RangeInclusive<i64>,
    ) -> Result<Option<i64>> {
        let Some(text) = self.filled(name) else { return Ok(None) };
        let number = text.parse().ok().filter(|number| range.contains(number));
        require!(
            number.is_some(),
            "{label} must be a whole number from {} to {}",
            "{label}须是 {} 到 {} 之间的整数",
            range.start(),
            range.end()
        );
        Ok(number)
    }

    pub fn file(&self) -> Result<&Path> {
        self.files.first().map(PathBuf::as_path).context(message!("choose a file", "请选择文件"))
    }
}
