//! Whitespace-separated numbers, read through one small buffer.

use std::io::{ErrorKind, Read};

use super::ReadError;

/// Small enough to stay in the cache, and reused because fresh pages cost more than parsing does.
const BUFFER_BYTES: usize = 64 << 10;
const MAX_INPUT_MIB: usize = 256;
const MAX_TOKEN_BYTES: usize = 24;

pub struct Tokens<'a> {
    source: &'a mut dyn Read,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    total: usize,
    line: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a mut dyn Read) -> Result<Self, ReadError> {
        let buffer = vec![0; BUFFER_BYTES];
        let mut tokens = Self { source, buffer, start: 0, end: 0, total: 0, line: 1 };
        while tokens.end < 3 && tokens.read_more()? {}
        if tokens.buffered().starts_with(b"\xEF\xBB\xBF") {
            tokens.start = 3;
        }
        Ok(tokens)
    }

    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub fn skip_lines(&mut self, lines: usize, bytes: usize) {
        self.line += lines;
        self.start += bytes;
    }

    pub fn error(&self, cause: String) -> ReadError {
        ReadError { line: self.line, cause }
    }

    /// Returns whether anything follows the whitespace.
    pub fn skip_whitespace(&mut self) -> Result<bool, ReadError> {
        while let Some(byte) = self.peek()? {
            if !is_whitespace(byte) {
                return Ok(true);
            }
            self.line += usize::from(byte == b'\n');
            self.start += 1;
        }
        Ok(false)
    }

    pub fn number(&mut self, name: &str, min: u32, max: u32) -> Result<u32, ReadError> {
        if !self.skip_whitespace()? {
            return Err(self.error(format!("the input ends where {name} should be")));
        }
        let mut token = [0; MAX_TOKEN_BYTES];
        let mut length = 0;
        while let Some(byte) = self.peek()?.filter(|&byte| !is_whitespace(byte)) {
            if length == MAX_TOKEN_BYTES {
                let start = String::from_utf8_lossy(&token);
                return Err(self.error(format!("{name} is far too long: it starts {start:?}")));
            }
            token[length] = byte;
            length += 1;
            self.start += 1;
        }
        let text = String::from_utf8_lossy(&token[..length]);
        match text.parse::<i128>().map(u32::try_from) {
            Ok(Ok(value)) if (min..=max).contains(&value) => Ok(value),
            Ok(_) => Err(self.error(format!("{name} = {text} is out of range {min} to {max}"))),
            Err(_) => Err(self.error(format!("{name} should be a whole number, not {text:?}"))),
        }
    }

    fn peek(&mut self) -> Result<Option<u8>, ReadError> {
        if self.start == self.end {
            (self.start, self.end) = (0, 0);
            self.read_more()?;
        }
        Ok(self.buffered().first().copied())
    }

    fn read_more(&mut self) -> Result<bool, ReadError> {
        let count = loop {
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(count) => break count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(self.error(format!("cannot read the input: {error}"))),
            }
        };
        self.end += count;
        self.total += count;
        if self.total > MAX_INPUT_MIB << 20 {
            return Err(self.error(format!("the input is over {MAX_INPUT_MIB} MiB")));
        }
        Ok(count > 0)
    }
}

/// C's `isspace`, which unlike Rust's test includes the vertical tab.
pub fn is_whitespace(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}
