//! Narrowing a format by a `constraints` table, such as `{ n.max = 1000, m = "n-1" }`.

use toml::Value;

use super::{InputFormat, Kind, parser};
use crate::message::Message;

impl InputFormat {
    /// The format with these further bounds.
    ///
    /// A name that the format lacks is an error, unless `has_validator`: that program gets all the
    /// constraints too, and may know the name.
    pub(crate) fn narrowed(
        &self,
        constraints: &Value,
        has_validator: bool,
    ) -> Result<Self, Message> {
        let Value::Table(table) = constraints else {
            fail!(
                "`constraints` is a table, such as {{ n.max = 1000 }}",
                "`constraints` 应是一个表，如 {{ n.max = 1000 }}"
            );
        };
        let mut format = self.clone();
        for (name, limits) in table {
            let narrowing = format.narrow(name, limits);
            if !has_validator || !self.numbers_named(name).is_empty() {
                narrowing.map_err(|cause| {
                    message!("the constraint on {name}: {cause}", "对 {name} 的约束：{cause}")
                })?;
            }
        }
        Ok(format)
    }

    /// Adds the bounds of `other`, which must be another narrowing of the same format. This gives the
    /// format of a point that is in two subtasks.
    pub fn add_bounds_of(&mut self, other: &Self) {
        for (field, theirs) in self.fields.iter_mut().zip(&other.fields) {
            field.lower_bounds.extend_from_slice(&theirs.lower_bounds);
            field.upper_bounds.extend_from_slice(&theirs.upper_bounds);
        }
    }

    /// A name may stand for several fields, such as the `x` of two kinds of query.
    fn numbers_named(&self, name: &str) -> Vec<usize> {
        let is_wanted = |id: &usize| {
            let field = &self.fields[*id];
            field.name == name
                && matches!(field.kind, Kind::Integer | Kind::Real { .. } | Kind::Length)
        };
        (0..self.fields.len()).filter(is_wanted).collect()
    }

    fn narrow(&mut self, name: &str, limits: &Value) -> Result<(), Message> {
        let ids = self.numbers_named(name);
        require!(
            !ids.is_empty(),
            "`input_format` has no number or string of that name",
            "`input_format` 中没有叫这个名字的数或字符串"
        );
        let (min, max) = match limits {
            Value::Table(ends) => {
                require!(
                    ends.keys().all(|key| key == "min" || key == "max"),
                    "give `min`, `max` or both",
                    "只能写 `min` 和 `max`"
                );
                (ends.get("min"), ends.get("max"))
            }
            fixed => (Some(fixed), Some(fixed)),
        };
        for id in ids {
            if let Some(min) = min {
                let bound = parser::extra_bound(self, id, &text_of(min)?)?;
                self.fields[id].lower_bounds.push(bound);
            }
            if let Some(max) = max {
                let bound = parser::extra_bound(self, id, &text_of(max)?)?;
                self.fields[id].upper_bounds.push(bound);
            }
            self.ensure_some_value(id)?;
        }
        Ok(())
    }

    fn ensure_some_value(&self, id: usize) -> Result<(), Message> {
        let field = &self.fields[id];
        for min in &field.lower_bounds {
            for max in &field.upper_bounds {
                require!(
                    !parser::is_empty_range(min, max),
                    "no value is both at least {} and at most {}",
                    "没有既不小于 {} 又不大于 {} 的值",
                    min.text,
                    max.text
                );
            }
        }
        Ok(())
    }
}

fn text_of(limit: &Value) -> Result<String, Message> {
    match limit {
        Value::Integer(number) => Ok(number.to_string()),
        // In TOML `1e5` is a float. Rust prints it as `100000`, which is whole again.
        Value::Float(number) => Ok(number.to_string()),
        Value::String(text) => Ok(text.clone()),
        _ => {
            fail!("expected a number, or text such as \"n-1\"", "应是一个数，或 \"n-1\" 这样的文字")
        }
    }
}
