//! The binary form of a Lemon contest file.
//!
//! It is what Qt's `QDataStream` writes: big-endian values, strings in UTF-16, and lists that begin with
//! their length. That stream is compressed with zlib, and has a header with a checksum.

use std::io::Read;

use anyhow::{Context, Result, ensure};

use super::model::{
    Contest, Contestant, MAX_CASES, MAX_CONTESTANTS, MAX_ITEMS, Task, TestCase, task_type, too_long,
};
use crate::formats::reading::MAX_TASKS;

pub const MAGIC: [u8; 4] = [0x20, 0x11, 0x11, 0x27];
/// A province of several thousand contestants unpacks to some tens of MiB.
const MAX_UNPACKED_MIB: usize = 128;

pub fn parse(bytes: &[u8]) -> Result<Contest> {
    let unpacked = unpack(bytes)?;
    let mut stream = Stream::new(&unpacked);
    let contest = stream.contest();
    contest.with_context(|| {
        message!(
            "it is damaged at unpacked byte {}",
            "解压后的第 {} 个字节处已损坏",
            unpacked.len() - stream.rest.len()
        )
    })
}

fn unpack(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut header = Stream::new(bytes);
    require!(header.array()? == MAGIC, "it is no Lemon contest file", "这不是 Lemon 的比赛文件");
    let checksum = u16::from_be_bytes(header.array()?);
    let length = header.length()?;
    let payload = header.take(length)?;
    require!(
        crc16(payload) == checksum,
        "it is damaged: its checksum does not match",
        "文件已损坏：校验和不符"
    );

    let mut payload = Stream::new(payload);
    let length = payload.length()?;
    require!(
        length <= MAX_UNPACKED_MIB << 20,
        "it unpacks to over the limit of {MAX_UNPACKED_MIB} MiB",
        "解压后超过了 {MAX_UNPACKED_MIB} MiB 的上限"
    );
    let mut unpacked = Vec::new();
    let mut inflater = flate2::read::ZlibDecoder::new(payload.rest).take(length as u64 + 1);
    inflater.read_to_end(&mut unpacked).context(message!("it is damaged", "文件已损坏"))?;
    require!(
        unpacked.len() == length,
        "it is damaged: it does not unpack to its stated length",
        "文件已损坏：解压后的长度不符"
    );
    Ok(unpacked)
}

/// CRC-16/X.25.
fn crc16(bytes: &[u8]) -> u16 {
    let shift = |crc: u16, _| (crc >> 1) ^ ((crc & 1) * 0x8408);
    !bytes.iter().fold(0xffff, |crc, &byte| (0..8).fold(crc ^ u16::from(byte), shift))
}

/// The bytes that have not been read yet.
struct Stream<'a> {
    rest: &'a [u8],
    /// How many list items have been announced so far.
    items: usize,
}

impl<'a> Stream<'a> {
    fn new(rest: &'a [u8]) -> Self {
        Self { rest, items: 0 }
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).context(message!("it is truncated", "文件不完整"))
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        Ok(self.take(N)?.try_into()?)
    }

    fn int(&mut self) -> Result<i32> {
        self.array().map(i32::from_be_bytes)
    }

    fn length(&mut self) -> Result<usize> {
        Ok(u32::from_be_bytes(self.array()?) as usize)
    }

    fn bool(&mut self) -> Result<bool> {
        Ok(self.array()? != [0])
    }

    fn string(&mut self) -> Result<String> {
        const NULL: usize = u32::MAX as usize;
        let length = self.length()?;
        let bytes = self.take(if length == NULL { 0 } else { length })?;
        Ok(encoding_rs::UTF_16BE.decode_without_bom_handling(bytes).0.into_owned())
    }

    fn string_pair(&mut self) -> Result<(String, String)> {
        Ok((self.string()?, self.string()?))
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.at_most(MAX_ITEMS, item)
    }

    fn at_most<T>(&mut self, max: usize, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let count = self.length()?;
        self.items += count;
        require!(
            count <= self.rest.len() && self.items <= MAX_ITEMS,
            "a list is impossibly long",
            "其中有列表的长度不合理"
        );
        ensure!(count <= max, too_long(max));
        (0..count).map(|_| item(self)).collect()
    }

    /// Three nested lists: by task, by case and by file.
    fn by_file<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<Vec<Vec<T>>>> {
        self.list(|stream| stream.list(|stream| stream.list(&item)))
    }

    fn contest(&mut self) -> Result<Contest> {
        Ok(Contest {
            version: None,
            contest_title: self.string()?,
            tasks: self.at_most(MAX_TASKS, Self::task)?,
            contestants: self.at_most(MAX_CONTESTANTS, Self::contestant)?,
        })
    }

    fn task(&mut self) -> Result<Task> {
        let mut task = Task {
            problem_title: self.string()?,
            source_file_name: self.string()?,
            input_file_name: self.string()?,
            output_file_name: self.string()?,
            standard_input_check: self.bool()?,
            standard_output_check: self.bool()?,
            task_type: self.int()?,
            comparison_mode: self.int()?,
            diff_arguments: self.string()?,
            real_precision: self.int()?,
            special_judge: self.string()?,
            ..Task::default()
        };
        // The second byte of the type holds a flag.
        (task.task_type, task.sub_folder_check) = (task.task_type & 0xff, task.task_type >> 8 != 0);
        if task.task_type == task_type::WITH_GRADER {
            [task.interactor, task.grader, task.interactor_name] =
                [self.string()?, self.string()?, self.string()?];
        } else if [task_type::LINKED_PARTS, task_type::SEPARATE_PROGRAMS].contains(&task.task_type)
        {
            (task.source_files_path, task.source_files_name) =
                self.list(Self::string_pair)?.into_iter().unzip();
            (task.grader_files_path, task.grader_files_name) =
                self.list(Self::string_pair)?.into_iter().unzip();
        }
        task.compiler_configuration = self.list(Self::string_pair)?.into_iter().collect();
        task.answer_file_extension = self.string()?;
        task.test_cases = self.at_most(MAX_CASES, Self::case)?;
        Ok(task)
    }

    fn case(&mut self) -> Result<TestCase> {
        Ok(TestCase {
            full_score: self.int()?,
            time_limit: self.int()?,
            memory_limit: self.int()?,
            input_files: self.list(Self::string)?,
            output_files: self.list(Self::string)?,
        })
    }

    fn contestant(&mut self) -> Result<Contestant> {
        let text = |stream: &mut Self| stream.string().map(drop);
        let (contestant_name, check_judged) = (self.string()?, self.list(Self::bool)?);
        let _sources_and_compiler_messages = [self.list(text)?, self.list(text)?];
        let _inputs_and_messages = [self.by_file(text)?, self.by_file(text)?];
        let score = self.by_file(Self::int)?;
        let _time_and_memory = [self.by_file(Self::int)?, self.by_file(Self::int)?];
        let _judged_at = self.take(9)?;
        let (compile_state, _results) = (self.list(Self::int)?, self.by_file(Self::int)?);
        Ok(Contestant { contestant_name, check_judged, compile_state, score })
    }
}

#[cfg(test)]
mod tests;
