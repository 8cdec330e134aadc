//! UTF-16 input, which is what a PowerShell redirect writes.

use std::io::{self, BufReader, Bytes, ErrorKind, Read};

type Unit = fn([u8; 2]) -> u16;

/// How to read each pair of bytes, if the input starts as UTF-16 does.
pub fn byte_order(start: &[u8]) -> Option<Unit> {
    match start {
        [0xFF, 0xFE] | [1..=127, 0] => Some(u16::from_le_bytes),
        [0xFE, 0xFF] | [0, 1..=127] => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// One byte for each character. No legal input has any beyond ASCII, so those become `?`.
pub struct Narrowed<R> {
    bytes: Bytes<BufReader<R>>,
    unit: Unit,
}

impl<R: Read> Narrowed<R> {
    pub fn new(source: R, unit: Unit) -> Self {
        Self { bytes: BufReader::new(source).bytes(), unit }
    }
}

impl<R: Read> Read for Narrowed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        for (count, place) in buffer.iter_mut().enumerate() {
            let Some(first) = self.bytes.next().transpose()? else { return Ok(count) };
            let halved =
                || io::Error::new(ErrorKind::InvalidData, "it ends in half a UTF-16 character");
            *place = match (self.unit)([first, self.bytes.next().ok_or_else(halved)??]) {
                0xFEFF => b' ',
                ascii @ ..128 => ascii as u8,
                _ => b'?',
            };
        }
        Ok(buffer.len())
    }
}
