//! GML: nested lists of keys and values, as in `graph [ node [ id 1 ] edge [ source 1 ... ] ]`.

use std::borrow::Cow;

use super::draft::Draft;
use super::error::{ReadError, Result, quote, refuse};
use super::limits::MAX_NESTING;
use super::roster::Roster;
use super::text::{Cursor, unescape};
use super::{Format, Naming, ReadOptions};

/// Whether the text opens with keys and values that lead to `graph [`.
pub(super) fn is_gml(text: &str) -> bool {
    const PREAMBLE_ENTRIES: usize = 100;
    let mut parser = Parser { at: Cursor { rest: text, line: 1 }, depth: 0 };
    let entries = std::iter::from_fn(|| parser.entry().ok()).take(PREAMBLE_ENTRIES);
    let is_found = entries.flatten().any(|(key, value)| is(key, "graph") && value.is_none());
    // Mathematica has `Graph[{...}]`.
    is_found && !parser.at.rest.trim_start().starts_with('{')
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let mut parser = Parser { at: Cursor { rest: text, line: 1 }, depth: 0 };
    let mut draft = None;
    while let Some((key, value)) = parser.entry()? {
        if !is(key, "graph") || value.is_some() {
            parser.skip(value)?;
        } else if draft.is_some() {
            refuse!(parser.at.line, "a second graph; a file holds one");
        } else {
            draft = Some(read_graph(&mut parser, options)?);
        }
    }
    draft.ok_or_else(|| ReadError::new("there is no `graph [`"))
}

/// Some programs write the standard keys with capitals.
fn is(key: &str, standard: &str) -> bool {
    key.eq_ignore_ascii_case(standard)
}

fn read_graph(parser: &mut Parser<'_>, options: &ReadOptions) -> Result<Draft> {
    let mut roster = Roster::new(Format::Gml, options);
    while let Some((key, value)) = parser.entry()? {
        match value.map(plain) {
            None if is(key, "node") => read_node(parser, &mut roster)?,
            None if is(key, "edge") => read_edge(parser, &mut roster)?,
            Some(value) if is(key, "directed") => roster.draft.directed = value != "0",
            Some(crs) if key == "crs" => roster.draft.attributes.crs = Some(crs.into_owned()),
            Some(title) if (is(key, "label") || is(key, "name")) && !title.is_empty() => {
                roster.draft.title = Some(title.into_owned());
            }
            _ => parser.skip(value)?,
        }
    }
    roster.finish(options.names.unwrap_or(Naming::Label))
}

fn read_node(parser: &mut Parser<'_>, roster: &mut Roster) -> Result<()> {
    let [id] = parser.clone().ids(["id"], |_, _| ())?;
    // The specification lets an isolated node go without an id.
    let id = id.unwrap_or_else(|| format!("node-{}", roster.ids.len() + 1).into());
    let node = roster.declare(&id, parser.at.line)?;
    let depth = parser.depth;
    while parser.depth >= depth {
        let is_own = parser.depth == depth;
        let Some((key, value)) = parser.entry()? else { continue };
        match value.map(plain) {
            Some(flag) if is(key, "isGroup") => roster.groups.extend((flag == "1").then_some(node)),
            Some(value) if is_own || is(key, "x") || is(key, "y") => {
                roster.draft.attributes.set(node, key, &value, parser.at.line);
            }
            None if is(key, "graphics") || is(key, "center") || key == "graph" => {}
            None if key == "node" && !is_own => {
                refuse!(parser.at.line, "a graph within a node is not read")
            }
            _ => parser.skip(value)?,
        }
    }
    Ok(())
}

fn read_edge(parser: &mut Parser<'_>, roster: &mut Roster) -> Result<()> {
    let line = parser.at.line;
    let mut others = Vec::new();
    let ends = parser.ids(["source", "target"], |key, value| others.push((key, value)))?;
    let [Some(source), Some(target)] = ends else {
        refuse!(line, "an edge needs a `source` and a `target`")
    };
    roster.link(&source, &target, line)?;
    others.iter().for_each(|(key, value)| roster.draft.describe_edge(key, &plain(value), line));
    Ok(())
}

/// The length of the string that opens `text`. GML has no escapes, but some programs write `\"`,
/// which shows in a first quote that something follows at once.
fn string_length(text: &str) -> Option<usize> {
    let mut ends = text.match_indices('"').skip(1).map(|(at, _)| at + 1);
    let is_escaped = |&end: &usize| text[..end].ends_with("\\\"");
    let first = ends.next()?;
    let goes_on = is_escaped(&first) && text[first..].starts_with(char::is_alphanumeric);
    if goes_on { ends.find(|end| !is_escaped(end)) } else { Some(first) }
}

/// A value without its quotes and entities.
fn plain(value: &str) -> Cow<'_, str> {
    match value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(value) {
        text if text.contains('"') => unescape(&text.replace("\\\"", "\"")).into_owned().into(),
        text => unescape(text),
    }
}

/// An integer is the same id however it is spelt.
fn id(value: &str) -> Cow<'_, str> {
    let respelt = value.starts_with(['0', '+', '-']).then(|| value.parse::<i64>().ok()).flatten();
    respelt.map_or_else(|| plain(value), |number| number.to_string().into())
}

#[derive(Clone)]
struct Parser<'a> {
    at: Cursor<'a>,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// The next key with its value, or with none if it opens a list.
    /// `None` at the end of a list or of the text.
    fn entry(&mut self) -> Result<Option<(&'a str, Option<&'a str>)>> {
        const CUT_SHORT: &str = "a list is not closed; is the file cut short?";
        let key = match self.token()? {
            None if self.depth == 0 => return Ok(None),
            None => refuse!(self.at.line, "{CUT_SHORT}"),
            Some("]") if self.depth > 0 => {
                self.depth -= 1;
                return Ok(None);
            }
            Some(key) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
            Some(other) => refuse!(self.at.line, "{} is not a key", quote(other)),
        };
        let value = match self.token()? {
            None => refuse!(self.at.line, "{CUT_SHORT}"),
            Some("]") => refuse!(self.at.line, "{} has no value", quote(key)),
            Some("[") if self.depth == MAX_NESTING => {
                refuse!(self.at.line, "lists nest past the limit of {MAX_NESTING}");
            }
            Some("[") => None,
            value => value,
        };
        self.depth += usize::from(value.is_none());
        Ok(Some((key, value)))
    }

    /// Reads to the end of a list, for the ids under the `standard` keys. Keys are case-sensitive,
    /// so `ID` stands in for `id` only where that is absent. Other keys with values go to `other`.
    fn ids<const N: usize>(
        &mut self,
        standard: [&str; N],
        mut other: impl FnMut(&'a str, &'a str),
    ) -> Result<[Option<Cow<'a, str>>; N]> {
        let mut found: [Option<(&str, &str)>; N] = [None; N];
        while let Some((key, value)) = self.entry()? {
            match (standard.iter().position(|name| is(key, name)), value) {
                (_, None) => self.skip(value)?,
                (None, Some(value)) => other(key, value),
                (Some(at), _) if found[at].is_some_and(|(earlier, _)| earlier == key) => {
                    refuse!(self.at.line, "a second `{key}` in one list");
                }
                (Some(at), Some(value)) if found[at].is_none() || key == standard[at] => {
                    found[at] = Some((key, value));
                }
                (_, Some(value)) => other(key, value),
            }
        }
        Ok(found.map(|entry| entry.map(|(_, value)| id(value))))
    }

    /// Passes over the list that the last entry opened, if it opened one.
    fn skip(&mut self, value: Option<&str>) -> Result<()> {
        let depth = self.depth;
        while value.is_none() && self.depth >= depth {
            self.entry()?;
        }
        Ok(())
    }

    /// A bracket, a word, or a string with its quotes.
    fn token(&mut self) -> Result<Option<&'a str>> {
        self.at.skip(str::trim_start, |rest| rest.starts_with('#'));
        let (rest, line) = (self.at.rest, self.at.line);
        let ends_word = |c: char| c.is_whitespace() || "[]\"".contains(c);
        let length = match rest.as_bytes().first() {
            None => return Ok(None),
            Some(b'[' | b']') => 1,
            Some(b'"') if let Some(length) = string_length(rest) => length,
            Some(b'"') => refuse!(line, "a quote is not closed"),
            _ => rest.find(ends_word).unwrap_or(rest.len()),
        };
        Ok(Some(self.at.take(length)))
    }
}
