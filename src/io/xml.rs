//! Walking through XML. Entities that a DTD defines are never expanded, and nothing that the file
//! points to is opened.

use std::borrow::Cow;
use std::fmt::Display;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::error::{ReadError, Result, quote, refuse};
use super::limits::MAX_NESTING;
use super::text::{line_at, unescape};

/// What a format makes of the elements.
pub(super) trait Document {
    /// What is remembered of an element while it is open.
    type Element;

    /// `open` lists the elements round this one, the outermost first.
    fn start(&mut self, tag: &Tag<'_>, open: &[Self::Element]) -> Result<Self::Element>;

    /// `text` is the element's own, without that of elements in it, and ends on `line`.
    fn end(&mut self, element: Self::Element, text: &str, line: u64);
}

pub(super) struct Tag<'a> {
    start: BytesStart<'a>,
    pub(super) line: u64,
}

/// The name of the outermost element.
pub(super) fn root(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Some(tag.local_name().into_inner().into());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

pub(super) fn walk(text: &str, document: &mut impl Document) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    // The text of each open element begins in `content` at its place in `starts`.
    let (mut open, mut starts, mut content) = (Vec::new(), Vec::new(), String::new());
    let (mut line, mut counted) = (1, 0);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position].iter().filter(|&&b| b == b'\n').count() as u64;
        counted = position;
        match reader.read_event().map_err(|error| malformed(line, error))? {
            Event::Start(_) if open.len() == MAX_NESTING => {
                refuse!(line, "elements nest past the limit of {MAX_NESTING}");
            }
            Event::Start(start) => {
                open.push(document.start(&Tag { start, line }, &open)?);
                starts.push(content.len());
            }
            Event::End(_) => {
                if let Some((element, start)) = open.pop().zip(starts.pop()) {
                    document.end(element, &content[start..], line);
                    content.truncate(start);
                }
            }
            Event::Text(text)
                if text.trim_ascii().is_empty() && starts.last() == Some(&content.len()) => {}
            Event::Text(text) => content += &text.xml10_content(),
            Event::CData(text) => content += &text.xml10_content(),
            Event::GeneralRef(name) => content += &unescape(&format!("&{};", name.xml10_content())),
            Event::Eof if open.is_empty() => return Ok(()),
            Event::Eof => {
                let cause = "an element is not closed; is the file cut short?";
                return Err(ReadError::at(line_at(text, text.len()), cause));
            }
            _ => {}
        }
    }
}

impl Tag<'_> {
    /// The name without its prefix.
    pub(super) fn name(&self) -> &str {
        self.start.local_name().into_inner()
    }

    pub(super) fn attribute(&self, name: &str) -> Result<Option<Cow<'_, str>>> {
        let found =
            self.start.try_get_attribute(name).map_err(|error| malformed(self.line, error))?;
        let value = found.map(|found| found.normalized_value(XmlVersion::Implicit1_0));
        value.transpose().map_err(|error| malformed(self.line, error))
    }

    pub(super) fn says(&self, name: &str, value: &str) -> Result<bool> {
        Ok(self.attribute(name)?.as_deref() == Some(value))
    }

    pub(super) fn required(&self, name: &str) -> Result<Cow<'_, str>> {
        let missing = || self.fault(format!("{} has no `{name}`", quote(self.name())));
        self.attribute(name)?.filter(|value| !value.is_empty()).ok_or_else(missing)
    }

    pub(super) fn fault(&self, cause: impl Display) -> ReadError {
        ReadError::at(self.line, cause)
    }
}

fn malformed(line: u64, error: impl Display) -> ReadError {
    const SHOWN: usize = 200;
    let error: String = error.to_string().chars().filter(|c| !c.is_control()).take(SHOWN).collect();
    ReadError::at(line, format!("the XML is damaged or cut short: {error}"))
}
