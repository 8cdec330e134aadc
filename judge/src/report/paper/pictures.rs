//! Embedding a statement's pictures.

use std::path::Path;

use anyhow::{Context, Result};
use base64::Engine;

use crate::files::{find_within, read_file, real_paths};
use crate::problem::{Task, TestFiles};

const MAX_MIB: u64 = 16;

/// The picture that a statement in `folder` names, as a `data:` address.
///
/// It must lie within the task, and must really be a picture. Otherwise `![](data/1.ans)` would put an
/// answer into the paper.
pub fn embedded(task: &Task, folder: &Path, address: &str) -> Result<String> {
    if address.starts_with("data:image/") {
        return Ok(address.to_owned());
    }
    let boundary = task.folder().canonicalize()?;
    let name = without_escapes(address.split(['?', '#']).next().unwrap_or_default());
    // Hydro writes `file://a.png` for one of the problem's additional files.
    let relative = match name.strip_prefix("file://") {
        Some(name) => format!("additional_file/{name}"),
        None if name.contains("//") => fail!(
            "it is on the web; save it beside the statement",
            "这是网络上的图片；请把它保存到题面旁边"
        ),
        None => name,
    };
    let path = find_within(&boundary, &folder.canonicalize()?, &relative)?;
    let secret = real_paths(task.test_files().into_iter().flat_map(TestFiles::paths));
    require!(!secret.contains(&path.canonicalize()?), "it is a test", "这是测试数据");
    let bytes = read_file(&path, MAX_MIB)?;
    let kind = kind_of(&path, &bytes).context(message!(
        "it is no picture in PNG, JPEG, GIF, WebP, BMP or SVG",
        "它不是 PNG、JPEG、GIF、WebP、BMP 或 SVG 格式的图片"
    ))?;
    Ok(format!(
        "data:image/{kind};base64,{}",
        base64::engine::general_purpose::STANDARD.encode(bytes)
    ))
}

/// A browser runs no script in an SVG that is shown by `<img>`.
fn kind_of(path: &Path, bytes: &[u8]) -> Option<&'static str> {
    let is_named = |wanted| path.extension().is_some_and(|end| end.eq_ignore_ascii_case(wanted));
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => Some("png"),
        [0xff, 0xd8, 0xff, ..] => Some("jpeg"),
        [b'G', b'I', b'F', b'8', ..] => Some("gif"),
        _ if bytes.get(8..12) == Some(b"WEBP") => Some("webp"),
        [b'B', b'M', ..] if is_named("bmp") => Some("bmp"),
        _ if is_named("svg") && memchr::memmem::find(bytes, b"<svg").is_some() => Some("svg+xml"),
        _ => None,
    }
}

/// Editors write a space in a file's name as `%20`.
fn without_escapes(address: &str) -> String {
    percent_encoding::percent_decode_str(address).decode_utf8_lossy().into_owned()
}
