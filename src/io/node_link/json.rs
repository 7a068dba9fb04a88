//! Walking through JSON. Values stay slices of the text until they are needed, so no tree is built
//! and nothing recurses.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::io::brackets::{as_tuple, marked};
use crate::io::error::{ReadError, Result};
use crate::io::limits::MAX_COLUMNS;
use crate::io::text::line_of;

/// Objects that hold the graph's two lists, or the fields of one item.
const WRAPPERS: &[&str] = &["elements", "graph", "data", "attributes", "position"];

pub(super) type Json<'a> = &'a RawValue;
pub(super) type Fields<'a> = Vec<(String, Json<'a>)>;

pub(super) fn is_array(value: Json<'_>) -> bool {
    value.get().starts_with('[')
}

pub(super) fn is_object(value: Json<'_>) -> bool {
    value.get().starts_with('{')
}

/// Python writes `NaN` and `Infinity`, which are no JSON. This has `null` for them, if any.
pub(super) fn without_nan(text: &str) -> Option<String> {
    let (mut mended, mut done) = (String::new(), 0);
    for (at, ..) in marked(text).filter(|&(_, c, is_quoted)| !is_quoted && "NI-".contains(c)) {
        let word = ["NaN", "Infinity", "-Infinity"].into_iter().find(|w| text[at..].starts_with(w));
        if let Some(word) = word.filter(|_| at >= done) {
            mended.extend([&text[done..at], "null"]);
            done = at + word.len();
        }
    }
    (done > 0).then(|| mended + &text[done..])
}

/// The text of which all values are slices.
#[derive(Clone, Copy)]
pub(super) struct File<'a> {
    pub(super) text: &'a str,
    /// One list holds both nodes and links.
    pub(super) is_mixed: bool,
}

impl<'a> File<'a> {
    /// A value as a name. An array was a tuple in Python, and is spelt as one.
    pub(super) fn name(self, value: Json<'a>) -> Result<Cow<'a, str>> {
        let json = value.get();
        match json.as_bytes().first() {
            Some(b'"') if !json.contains('\\') => Ok(json[1..json.len() - 1].into()),
            Some(b'"') => {
                serde_json::from_str(json).map(Cow::Owned).map_err(|error| ReadError::at(0, error))
            }
            Some(b'[') => Ok(as_tuple(json).into()),
            _ => Ok(json.strip_suffix(".0").unwrap_or(json).into()),
        }
    }

    /// An object's fields, then those of the wrappers in it. Any other value has none.
    pub(super) fn fields(self, object: Json<'a>) -> Result<Fields<'a>> {
        let (mut own, mut wrapped) = (Vec::new(), Vec::new());
        let keep = |fields: &mut Fields<'a>, key: Option<String>, value| {
            fields.push((key.unwrap_or_default(), value));
            let cause = "an object is past the limit on fields";
            if fields.len() > MAX_COLUMNS { Err(ReadError::at(0, cause)) } else { Ok(()) }
        };
        if is_object(object) {
            self.each(object, |key, value| match key.as_deref() {
                Some(key) if WRAPPERS.contains(&key) && is_object(value) => {
                    self.each(value, |key, value| keep(&mut wrapped, key, value))
                }
                _ => keep(&mut own, key, value),
            })?;
        }
        own.append(&mut wrapped);
        Ok(own)
    }

    /// Visits the items of an array, or the keys and values of an object. An error on line 0 gets
    /// the line of its item, which is too slow to count for each.
    pub(super) fn each(
        self,
        list: Json<'a>,
        mut visit: impl FnMut(Option<String>, Json<'a>) -> Result<()>,
    ) -> Result<()> {
        let mut failure = None;
        let items = Items(|key, item: Json<'a>| {
            failure = visit(key, item).err().map(|error| match error.line {
                Some(0) => ReadError::at(line_of(self.text, item.get()), error.cause),
                _ => error,
            });
            failure.is_none()
        });
        let outcome = serde_json::Deserializer::from_str(list.get()).deserialize_any(items);
        let unlisted = |_| ReadError::at(line_of(self.text, list.get()), "expected a list here");
        outcome.map_err(|error| failure.unwrap_or_else(|| unlisted(error)))
    }
}

/// Hands each item to a function, which says whether to go on.
struct Items<F>(F);

impl<'a, F: FnMut(Option<String>, Json<'a>) -> bool> Visitor<'a> for Items<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut items: A) -> std::result::Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            (self.0)(None, item).then_some(()).ok_or_else(|| Error::custom("stopped"))?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut items: A) -> std::result::Result<(), A::Error> {
        while let Some((key, item)) = items.next_entry()? {
            (self.0)(Some(key), item).then_some(()).ok_or_else(|| Error::custom("stopped"))?;
        }
        Ok(())
    }
}
