//! A job's standard error.

use std::io::{PipeReader, Read};

const KEPT_MESSAGE_BYTES: usize = 8 << 10;

/// Standard error, of which only the start and the end are kept.
pub struct Messages {
    pipe: PipeReader,
    start: Vec<u8>,
    end: Vec<u8>,
    pub total: usize,
}

impl Messages {
    pub fn new(pipe: PipeReader) -> Self {
        Self { pipe, start: Vec::new(), end: Vec::new(), total: 0 }
    }

    /// Reads what is waiting, and returns how many bytes that was. It reads at most one pipe's worth,
    /// so that a flood cannot keep the warden from checking the job's use.
    pub fn drain(&mut self) -> usize {
        let before = self.total;
        let mut buffer = [0; 32 << 10];
        while self.total - before < 1 << 20
            && let Ok(count @ 1..) = self.pipe.read(&mut buffer)
        {
            let (first, rest) =
                buffer[..count].split_at(count.min(KEPT_MESSAGE_BYTES - self.start.len()));
            self.start.extend(first);
            self.end.extend(rest);
            self.end.drain(..self.end.len().saturating_sub(KEPT_MESSAGE_BYTES / 8));
            self.total += count;
        }
        self.total - before
    }

    pub fn into_text(mut self) -> String {
        let omitted = self.total - self.start.len() - self.end.len();
        if omitted > 0 {
            self.start.extend(format!("\n[{omitted} bytes left out]\n").bytes());
        }
        self.start.extend(self.end);
        crate::text::decode_unmarked(&self.start).into_owned()
    }
}
