//! Finding why a TOML value does not have the shape of a type.
//!
//! A [`Probe`] hands a value to serde as the TOML parser would. Its error, a [`Mismatch`], is built
//! from what serde reports, such as an unknown key and the list of known ones.

use std::fmt;

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, IntoDeserializer, Visitor};
use toml::Value;

use crate::message::Message;

/// Why `value` is no `T`, if that can be said in both languages.
pub fn mismatch<T: DeserializeOwned>(value: &Value) -> Option<Message> {
    let cause = T::deserialize(Probe { value }).err()?.0;
    if cause.zh == cause.en { None } else { Some(cause) }
}

#[derive(Debug)]
struct Mismatch(Message);

impl de::Error for Mismatch {
    fn custom<T: fmt::Display>(cause: T) -> Self {
        Self(message!("{cause}", "{cause}"))
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        let known = known.join("`, `");
        Self(message!("unknown key", "不认识的键 `{key}`，可用的有 `{known}`"))
    }

    fn unknown_variant(value: &str, known: &'static [&'static str]) -> Self {
        let known = known.join("`, `");
        Self(message!("unknown value", "不认识的取值 `{value}`，可用的有 `{known}`"))
    }

    fn missing_field(key: &'static str) -> Self {
        Self(message!("missing key", "缺少键 `{key}`"))
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for Mismatch {}

struct Probe<'a> {
    value: &'a Value,
}

impl<'de> Probe<'_> {
    /// Visits the value if it `fits`, and otherwise says what was `wanted`.
    fn expect<V: Visitor<'de>>(
        self,
        fits: bool,
        wanted: Message,
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        if !fits {
            return Err(self.wrong_type(&wanted));
        }
        de::Deserializer::deserialize_any(self, visitor)
    }

    fn wrong_type(&self, wanted: &Message) -> Mismatch {
        let found = match self.value {
            Value::Array(_) => message!("a list", "列表"),
            Value::Table(_) => message!("a table", "表"),
            scalar => message!("{scalar}", " {scalar}"),
        };
        Mismatch(message!(
            "expected {wanted}, found {found}",
            "类型不对：应是{wanted}，写的是{found}"
        ))
    }
}

/// Defines the methods by which serde asks for one kind of value.
macro_rules! wanting {
    ($($method:ident)*: $pattern:pat => $wanted:expr) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
            let fits = matches!(self.value, $pattern);
            self.expect(fits, $wanted, visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Probe<'_> {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.value {
            Value::String(text) => visitor.visit_str(text),
            Value::Integer(number) => visitor.visit_i64(*number),
            Value::Float(number) => visitor.visit_f64(*number),
            Value::Boolean(truth) => visitor.visit_bool(*truth),
            Value::Datetime(date) => visitor.visit_string(date.to_string()),
            Value::Array(items) => {
                let items = items.iter().map(|value| Probe { value });
                visitor.visit_seq(SeqDeserializer::new(items))
            }
            Value::Table(table) => {
                let fields = table.iter().map(|(name, value)| (name.as_str(), Probe { value }));
                visitor.visit_map(MapDeserializer::new(fields))
            }
        }
    }

    wanting!(deserialize_bool: Value::Boolean(_) => message!("true or false", " true 或 false"));
    wanting!(deserialize_u32 deserialize_u64: Value::Integer(0..) => message!("a count", "非负整数"));
    wanting!(deserialize_i64: Value::Integer(_) => message!("a whole number", "整数"));
    wanting!(deserialize_f64: Value::Integer(_) | Value::Float(_) => message!("a number", "数"));
    wanting!(deserialize_str deserialize_string: Value::String(_) => message!("text", "加引号的文字"));
    wanting!(deserialize_seq: Value::Array(_) => message!("a list", "列表"));
    wanting!(deserialize_map: Value::Table(_) => message!("a table", "表"));

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_some(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        match self.value {
            Value::String(name) => visitor.visit_enum(name.as_str().into_deserializer()),
            _ => Err(self.wrong_type(&message!("text", "加引号的文字"))),
        }
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i128 u8 u16 u128 f32 char bytes byte_buf unit unit_struct newtype_struct
        tuple tuple_struct identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de, Mismatch> for Probe<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
