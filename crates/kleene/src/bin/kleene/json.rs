//! The JSON that `--to json` prints for answers.
//!
//! `serde_json::Value` would sort the keys, and cannot hold a count of more than 64 bits.

use std::fmt::{self, Display};

/// A JSON value, as text on one line.
#[derive(Clone)]
pub(crate) struct Json(String);

/// The keys and values of an object, in order.
pub(crate) type Fields = Vec<(&'static str, Json)>;

impl Json {
    pub(crate) fn null() -> Self {
        Self("null".to_owned())
    }

    /// A number of any size, or a `bool`.
    pub(crate) fn literal(value: impl Display) -> Self {
        Self(value.to_string())
    }

    pub(crate) fn string(value: impl Display) -> Self {
        Self(serde_json::Value::from(value.to_string()).to_string())
    }

    pub(crate) fn array(items: impl IntoIterator<Item = Self>) -> Self {
        let items: Vec<_> = items.into_iter().map(|item| item.0).collect();
        Self(format!("[{}]", items.join(", ")))
    }

    pub(crate) fn object(fields: impl IntoIterator<Item = (&'static str, Self)>) -> Self {
        let field = |(key, value)| format!("{}: {value}", Self::string(key));
        Self(format!("{{{}}}", fields.into_iter().map(field).collect::<Vec<_>>().join(", ")))
    }
}

impl Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
