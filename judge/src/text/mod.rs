//! Text as people save it, and text that is safe to show.
//!
//! Everything that a user wrote comes in through [`decode`]. Everything that a user or a program wrote
//! goes to a terminal through [`printable`], so that it cannot act as a control sequence.

mod encoding;

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

pub use encoding::{decode_unmarked, is_gbk};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use unicode_width::UnicodeWidthStr;

use crate::message::Message;

/// Decodes UTF-8, UTF-16 or GBK, drops a byte-order mark, and ends every line with `\n` alone.
pub fn decode(bytes: &[u8]) -> String {
    let text = match marked_encoding(bytes) {
        Some(encoding) => encoding.decode_with_bom_removal(bytes).0,
        None => decode_unmarked(bytes),
    };
    // DOS editors end a file with Ctrl-Z.
    let unified = unify_line_ends(text.trim_end_matches('\x1a').as_bytes());
    String::from_utf8_lossy(&unified).into_owned()
}

/// Makes `\n` of a lone CR, of CR LF, and of the CR CR LF that converting twice leaves.
pub fn unify_line_ends(bytes: &[u8]) -> Vec<u8> {
    let mut unified = Vec::with_capacity(bytes.len());
    let mut returns = 0;
    for &byte in bytes {
        if byte == b'\r' {
            returns += 1;
            continue;
        }
        if returns > 0 && byte != b'\n' {
            unified.resize(unified.len() + returns, b'\n');
        }
        unified.push(byte);
        returns = 0;
    }
    unified.resize(unified.len() + returns, b'\n');
    unified
}

/// The encoding, if a byte-order mark shows it, or the zero bytes of ASCII in UTF-16.
pub fn marked_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        _ if let Some((encoding, _)) = Encoding::for_bom(bytes) => Some(encoding),
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// A file name, which a Windows zip may have left in GBK.
pub fn decode_name(name: &OsStr) -> String {
    decode_unmarked(name.as_bytes()).into_owned()
}

/// Escapes whatever could move the cursor, change the colour or reorder the text that follows.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let is_invisible = matches!(character,
            '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}');
        if character.is_control() || is_invisible {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Like [`printable`], keeping the lines and their indentation.
pub fn printable_lines(text: &str) -> String {
    let lines: Vec<String> =
        text.lines().map(|line| printable(&line.replace('\t', "    "))).collect();
    lines.join("\n")
}

/// The printable start of a line that may be long, or not text at all.
pub fn excerpt(bytes: &[u8], max_characters: usize) -> String {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4 * max_characters + 4)]);
    let kept: String = start.chars().take(max_characters).collect();
    printable(&kept) + if kept.len() < start.len() { "..." } else { "" }
}

/// Like [`excerpt`], for bytes that may be GBK.
pub fn decoded_excerpt(bytes: &[u8], max_characters: usize) -> String {
    excerpt(decode_unmarked(start_of(bytes, 8 * max_characters)).as_bytes(), max_characters)
}

/// The first `length` bytes, or a few less so as not to cut a character of UTF-8 in half.
pub fn start_of(bytes: &[u8], length: usize) -> &[u8] {
    let start = &bytes[..bytes.len().min(length)];
    match str::from_utf8(start) {
        Err(error) if error.error_len().is_none() && start.len() < bytes.len() => {
            &start[..error.valid_up_to()]
        }
        _ => start,
    }
}

/// Groups names by their cause, so that fifty pupils with one trouble make one line.
pub fn by_cause(
    named: impl Iterator<Item = (Message, String)>,
) -> impl Iterator<Item = (Message, Message)> {
    let mut names: BTreeMap<Message, Vec<String>> = BTreeMap::new();
    for (cause, name) in named {
        names.entry(cause).or_default().push(name);
    }
    names.into_iter().map(|(cause, names)| (cause, Message::list(&names, 5)))
}

/// Pads to a width on screen, where a Chinese character fills two columns.
pub fn pad(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// A path as one word of a shell command.
pub fn shell_word(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c));
    if is_plain { text.into_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

/// A key under which `a2` sorts before `a10`, whatever the padding and letter case.
pub fn natural_key(name: &str) -> Vec<(usize, String)> {
    let characters: Vec<char> = name.to_lowercase().chars().collect();
    let runs = characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| {
        let text: String = run.iter().collect();
        let digits = text.trim_start_matches('0');
        if run[0].is_ascii_digit() { (digits.len(), digits.to_owned()) } else { (usize::MAX, text) }
    })
    .collect()
}

/// The start of what a setter's program said, on one line and safe to print.
pub fn one_line(message: &str) -> String {
    const SHOWN_CHARACTERS: usize = 200;
    let words: Vec<&str> = message.split_whitespace().take(SHOWN_CHARACTERS).collect();
    excerpt(words.join(" ").as_bytes(), SHOWN_CHARACTERS)
}

/// The time on this machine's clock, as `2026-10-17 14:05`.
pub fn local_time_now() -> String {
    jiff::ZonedDateTime::now().strftime("%Y-%m-%d %H:%M").to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_saved_form_decodes_to_the_same_text() {
        let text = "ab 回家\nc\n";
        let windows = text.replace('\n', "\r\n");
        let little: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = windows.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            [b"\xef\xbb\xbf", windows.as_bytes()].concat(),
            [b"\xff\xfe", &little[..]].concat(),
            [b"\xfe\xff", &big[..]].concat(),
            little,
            big,
            b"ab \xbb\xd8\xbc\xd2\rc\r\x1a".to_vec(),
        ] {
            assert_eq!(decode(&bytes), text);
        }
    }

    #[test]
    fn controls_are_shown_and_not_obeyed() {
        assert_eq!(printable("a\x1b[2J\u{9b}\u{202e}好\n"), r"a\u{1b}[2J\u{9b}\u{202e}好\n");
    }

    #[test]
    fn numbers_sort_by_value() {
        let mut names = ["t10", "T2", "t001", "t3b", "t3a"];
        names.sort_by_key(|name| natural_key(name));
        assert_eq!(names, ["t001", "T2", "t3a", "t3b", "t10"]);
    }

    #[test]
    fn a_path_stays_one_word() {
        assert_eq!(shell_word(Path::new("/a b/it's;$x")), r"'/a b/it'\''s;$x'");
    }
}
