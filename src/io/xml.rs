//! Walking through XML. Entities that a DTD defines are never expanded, and nothing that the file
//! points to is opened.

use std::borrow::Cow;
use std::fmt::Display;
use std::rc::Rc;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::draft::Draft;
use super::error::{ReadError, Result, quote, refuse};
use super::limits::MAX_NESTING;
use super::roster::Roster;
use super::text::{line_at, unescape};
use crate::graph::Vertex;

/// What is remembered of an element of GraphML or GEXF while it is open.
pub(super) enum Element {
    Root,
    /// GraphML's key, by its name, and whether it is for nodes and for edges.
    Key(Rc<str>, [bool; 2]),
    /// GEXF's list of attributes, and whether they are those of edges.
    Attributes(bool),
    /// Its text is the default of the attribute that is named, for nodes or for edges.
    Default(Rc<str>, [bool; 2]),
    Graph,
    Node(Vertex),
    /// An edge, by its place.
    Edge(usize),
    /// Its own text, without that of elements in it, is the value of a node's attribute.
    Data(Vertex, Rc<str>),
    /// And so for an edge's attribute, and for the graph's coordinate reference system.
    EdgeData(usize, Rc<str>),
    Crs,
    Other,
}

pub(super) struct Tag<'a> {
    start: BytesStart<'a>,
    pub(super) line: u64,
    /// The elements round this one, the outermost first.
    pub(super) open: &'a [Element],
    /// Whether a graph was opened before it.
    pub(super) has_graph: bool,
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

/// Fills `roster`, with `start` telling what each tag opens.
pub(super) fn walk(
    text: &str,
    roster: &mut Roster,
    mut start: impl FnMut(&Tag<'_>, &mut Roster) -> Result<Element>,
) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    // The text of each open element begins in `content` at its place in `starts`.
    let (mut open, mut starts, mut content) = (Vec::new(), Vec::new(), String::new());
    let (mut line, mut counted, mut has_graph) = (1, 0, false);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position].iter().filter(|&&b| b == b'\n').count() as u64;
        counted = position;
        match reader.read_event().map_err(|error| malformed(line, error))? {
            Event::Start(_) if open.len() == MAX_NESTING => {
                refuse!(line, "elements nest past the limit of {MAX_NESTING}");
            }
            Event::Start(tag) => {
                let element = start(&Tag { start: tag, line, open: &open, has_graph }, roster)?;
                has_graph |= matches!(element, Element::Graph);
                open.push(element);
                starts.push(content.len());
            }
            Event::End(_) => {
                let Draft { attributes, edge_attributes, .. } = &mut roster.draft;
                let from = starts.pop().unwrap_or(0);
                let own = &content[from..];
                match open.pop() {
                    Some(Element::Data(node, key)) => attributes.set(node, &key, own, line),
                    Some(Element::EdgeData(at, key)) => edge_attributes.set(at, &key, own, line),
                    Some(Element::Crs) => attributes.crs = Some(own.trim().into()),
                    Some(Element::Default(key, [for_nodes, for_edges])) => {
                        for_nodes.then(|| attributes.set_default(&key, own, line));
                        for_edges.then(|| edge_attributes.set_default(&key, own));
                    }
                    _ => {}
                }
                content.truncate(from);
            }
            Event::Text(text)
                if text.trim_ascii().is_empty() && starts.last() == Some(&content.len()) => {}
            Event::Text(text) => content += &text.xml10_content(),
            Event::CData(text) => content += &text.xml10_content(),
            Event::GeneralRef(name) => content += &unescape(&format!("&{};", name.xml10_content())),
            Event::Eof if open.is_empty() && has_graph => return Ok(()),
            Event::Eof if open.is_empty() => refuse!("there is no `<graph>` element"),
            Event::Eof => {
                let line = line_at(text, text.len());
                refuse!(line, "an element is not closed; is the file cut short?")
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
        match self.attribute(name)? {
            Some(value) if !value.is_empty() => Ok(value),
            _ => refuse!(self.line, "{} has no `{name}`", quote(self.name())),
        }
    }
}

fn malformed(line: u64, error: impl Display) -> ReadError {
    const SHOWN: usize = 200;
    let error: String = error.to_string().chars().filter(|c| !c.is_control()).take(SHOWN).collect();
    ReadError::at(line, format!("the XML is damaged or cut short: {error}"))
}
