//! The layout of egraph-serialize's JSON, and errors in any JSON.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use smallvec::SmallVec;
use tree_core::internal::{Excerpt, Name};
use tree_core::{Diagnostic, Span};

/// Names are borrowed as raw JSON, so that their places in the text are known.
#[derive(Deserialize)]
pub(super) struct Egraph<'a> {
    #[serde(borrow)]
    pub(super) nodes: Entries<'a, Node<'a>>,
    #[serde(borrow, default)]
    pub(super) root_eclasses: Vec<&'a RawValue>,
    /// Read apart, so that data of another shape does not keep the graph from being read.
    #[serde(borrow)]
    pub(super) class_data: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(expecting = "a node, with `op`, `children` and `eclass`")]
pub(super) struct Node<'a> {
    #[serde(borrow)]
    pub(super) op: &'a RawValue,
    #[serde(borrow, default, deserialize_with = "children")]
    pub(super) children: Children<'a>,
    #[serde(borrow)]
    pub(super) eclass: &'a RawValue,
    #[serde(default = "unit_cost", deserialize_with = "cost")]
    pub(super) cost: f64,
    #[serde(default)]
    pub(super) subsumed: bool,
}

/// Most nodes have at most two children, which then need no allocation.
type Children<'a> = SmallVec<[&'a RawValue; 2]>;

/// What egglog says about a class.
#[derive(Deserialize)]
pub(super) struct ClassData<'a> {
    #[serde(borrow, rename = "type")]
    pub(super) sort: Option<&'a RawValue>,
    /// The names that `let` gave it, with commas between them.
    #[serde(borrow, rename = "let")]
    pub(super) names: Option<&'a RawValue>,
}

/// The members of an object, in the order of the text.
pub(super) struct Entries<'a, T>(pub(super) Vec<(&'a RawValue, T)>);

impl<'de: 'a, 'a, T: Deserialize<'de>> Deserialize<'de> for Entries<'a, T> {
    fn deserialize<D: Deserializer<'de>>(object: D) -> Result<Self, D::Error> {
        struct Members<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for Members<T> {
            type Value = Vec<(&'de RawValue, T)>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object with a node for each id")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect()
            }
        }
        object.deserialize_map(Members(PhantomData)).map(Self)
    }
}

fn children<'de: 'a, 'a, D: Deserializer<'de>>(list: D) -> Result<Children<'a>, D::Error> {
    struct Items<'a>(PhantomData<&'a RawValue>);
    impl<'de: 'a, 'a> Visitor<'de> for Items<'a> {
        type Value = Children<'a>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a sequence")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
            let mut children = Children::new();
            while let Some(child) = list.next_element()? {
                children.push(child);
            }
            Ok(children)
        }
    }
    list.deserialize_seq(Items(PhantomData))
}

fn unit_cost() -> f64 {
    1.0
}

/// JSON has no infinity, so egraph-serialize writes `null` for it. A cost that is no number is an
/// error only for those who ask for costs.
fn cost<'de, D: Deserializer<'de>>(value: D) -> Result<f64, D::Error> {
    Ok(match <&RawValue>::deserialize(value)?.get() {
        "null" => f64::INFINITY,
        number => number.trim_matches('"').parse().unwrap_or(f64::NAN),
    })
}

/// The place of `value`, a part of `text`.
#[inline]
pub(super) fn span(text: &str, value: &RawValue) -> Span {
    let start = value.get().as_ptr().addr() - text.as_ptr().addr();
    Span::new(start, start + value.get().len())
}

/// The name that `value`, a part of `text`, spells.
#[inline]
pub(super) fn name<'a>(text: &str, value: &'a RawValue) -> Result<Name<'a>, Diagnostic> {
    let (raw, span) = (value.get(), span(text, value));
    let invalid = || Diagnostic::new(format!("expected a string, found {}", Excerpt(raw)));
    let text = match raw.as_bytes()[0] {
        b'"' if !raw.as_bytes().contains(&b'\\') => Cow::Borrowed(&raw[1..raw.len() - 1]),
        b'0'..=b'9' | b'-' => Cow::Borrowed(raw),
        _ => Cow::Owned(serde_json::from_str(raw).map_err(|_| invalid().at(span, ""))?),
    };
    Ok(Name { text, span, is_quoted: true })
}

/// Reads JSON. An error has the place of the fault.
#[doc(hidden)]
pub fn parse_json<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Diagnostic> {
    const LONGEST_MESSAGE: usize = 300;
    let json = text.trim_start_matches('\u{feff}');
    serde_json::from_str(json).map_err(|error| {
        let message = error.to_string();
        let suffix = format!(" at line {} column {}", error.line(), error.column());
        let cause = message.strip_suffix(&suffix).unwrap_or(&message);
        let diagnostic = Diagnostic::new(format!(
            "invalid JSON: {}",
            &cause[..cause.floor_char_boundary(LONGEST_MESSAGE)]
        ));
        // A fault that is found after reading has no line; its message names the field.
        let Some(lines) = error.line().checked_sub(1) else { return diagnostic };
        let line_start: usize = json.split_inclusive('\n').take(lines).map(str::len).sum();
        let at = text.floor_char_boundary(
            text.len() - json.len() + line_start + error.column().saturating_sub(1),
        );
        diagnostic.at(Span::new(at, at), "")
    })
}
