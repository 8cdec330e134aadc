//! Writing the input that a [`Source`] gives.

use std::io::Write;

use super::{FieldId, InputFormat, Kind, ListId, Rows, Scope, Source, Step};
use crate::message::Message;
use crate::problem::data::MAX_FILE_MIB;

/// Passes everything on to its source, and notes it down.
struct Writer<'a, S> {
    source: &'a mut S,
    text: Vec<u8>,
}

impl InputFormat {
    /// The source's values as a legal input, or the rule that they break.
    pub fn write(&self, source: &mut impl Source) -> Result<Vec<u8>, Message> {
        let mut writer = Writer { source, text: Vec::new() };
        self.walk(&mut writer)?;
        // A row of `repeat until "0 0"` may have come out as `0 0`, which only a reader can notice.
        if self.lists.iter().any(|list| matches!(list.rows, Rows::Until { .. }))
            && let Some(objection) = self.objection(&writer.text)
        {
            return Err(objection);
        }
        Ok(writer.text)
    }
}

impl<S> Writer<'_, S> {
    fn start_word(&mut self) {
        if self.text.last().is_some_and(|byte| *byte != b'\n') {
            self.text.push(b' ');
        }
    }
}

impl<S: Source> Source for Writer<'_, S> {
    fn value(&mut self, field: FieldId, scope: &Scope<'_>) -> Result<i128, Message> {
        self.source.value(field, scope)
    }

    fn has_row(&mut self, list: ListId, done: i128, scope: &Scope<'_>) -> bool {
        self.source.has_row(list, done, scope)
    }

    fn follow(&mut self, step: Step, scope: &Scope<'_>) -> Result<(), Message> {
        match step {
            Step::LineEnd => self.text.push(b'\n'),
            Step::Value(id, value, _) => match &scope.format.fields[id].kind {
                Kind::Letter(alphabet) => self.text.push(alphabet[value as usize]),
                Kind::Length if value == 0 => {}
                Kind::Length => self.start_word(),
                Kind::Integer => {
                    self.start_word();
                    write!(self.text, "{value}").expect("writing to memory cannot fail");
                }
                _ => {
                    self.start_word();
                    self.text.extend(scope.format.fields[id].shown(value).bytes());
                }
            },
            Step::ListStart(_) | Step::RowStart | Step::ListEnd(_) => {}
        }
        require!(
            self.text.len() as u64 <= MAX_FILE_MIB << 20,
            "the input is over the limit of {MAX_FILE_MIB} MiB",
            "输入超过了 {MAX_FILE_MIB} MiB 的上限"
        );
        self.source.follow(step, scope)
    }
}
