//! GraphML. Nested graphs are flattened and ports are ignored.

use std::collections::HashMap;
use std::rc::Rc;

use super::draft::Draft;
use super::error::{Result, quote, refuse};
use super::roster::Roster;
use super::xml::Element::{self, Data, Edge, Graph, Key, Node, Other, Root};
use super::xml::{self, Tag};
use super::{Format, Naming, ReadOptions};

/// The name of each key, by its id.
type Keys = HashMap<String, Rc<str>>;

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let (mut roster, mut keys) = (Roster::new(Format::GraphMl, options), Keys::new());
    xml::walk(text, &mut roster, |tag, roster| start(tag, roster, &mut keys))?;
    roster.finish(options.names.unwrap_or(Naming::Id))
}

fn start(tag: &Tag<'_>, roster: &mut Roster, keys: &mut Keys) -> Result<Element> {
    let line = tag.line;
    Ok(match (tag.open.last(), tag.name()) {
        (None, "graphml") => Root,
        (None, name) => {
            let advice = "export the graph as one of those";
            refuse!(line, "this XML is {}, not GraphML or GEXF: {advice}", quote(name))
        }
        (Some(Root), "key") => key(tag, keys)?,
        (Some(Key(name, owners)), "default") => Element::Default(name.clone(), *owners),
        (Some(Root), "graph") if tag.has_graph => refuse!(line, "a second graph; a file holds one"),
        (Some(holder @ (Root | Node(_) | Edge(_))), "graph") => {
            let is_in_group = matches!(holder, Node(node) if roster.groups.last() == Some(node));
            if tag.has_graph && !is_in_group && roster.draft.notes.is_empty() {
                let note = "nested graphs were flattened; a node that holds one is a vertex too";
                roster.draft.note(note);
            }
            roster.draft.directed |= tag.says("edgedefault", "directed")?;
            Graph
        }
        (Some(Graph), "node") => {
            let node = roster.declare(&tag.required("id")?, line)?;
            if tag.attribute("yfiles.foldertype")?.is_some_and(|kind| kind != "leaf") {
                roster.groups.push(node);
            }
            Node(node)
        }
        (Some(Graph), "edge") => {
            roster.link(&tag.required("source")?, &tag.required("target")?, line)?;
            roster.draft.directed |= tag.says("directed", "true")?;
            Edge(roster.draft.edges.len() - 1)
        }
        (Some(Graph | Node(_)), name @ ("hyperedge" | "locator")) => {
            refuse!(line, "`<{name}>` is not read: it is no plain graph")
        }
        (Some(Root | Node(_) | Edge(_)), name @ ("node" | "edge")) => {
            refuse!(line, "`<{name}>` belongs directly in a `<graph>`")
        }
        (Some(&Node(node)), "data") => Data(node, key_name(tag, keys)?),
        (Some(&Edge(edge)), "data") => Element::EdgeData(edge, key_name(tag, keys)?),
        (Some(Graph), "data") if &*key_name(tag, keys)? == "crs" => Element::Crs,
        (_, "Geometry" | "NodeLabel") => yed_detail(tag, &mut roster.draft)?,
        _ => Other,
    })
}

fn key(tag: &Tag<'_>, keys: &mut Keys) -> Result<Element> {
    let id = tag.required("id")?;
    let name = tag.attribute("attr.name")?.or(tag.attribute("yfiles.type")?);
    let name: Rc<str> = name.as_deref().unwrap_or(&id).into();
    keys.insert(id.into_owned(), name.clone());
    let owner = tag.attribute("for")?.unwrap_or("all".into());
    Ok(Key(name, ["node", "edge"].map(|kind| owner == kind || owner == "all")))
}

fn key_name(data: &Tag<'_>, keys: &Keys) -> Result<Rc<str>> {
    let id = data.attribute("key")?.unwrap_or_default();
    Ok(keys.get(&*id).cloned().unwrap_or_else(|| id.into()))
}

/// yEd keeps a node's place and label in elements of its own, deep in the node's data.
fn yed_detail(tag: &Tag<'_>, draft: &mut Draft) -> Result<Element> {
    let owner = tag.open.iter().rfind(|element| !matches!(element, Other));
    let Some(&Data(node, _)) = owner else { return Ok(Other) };
    if tag.name() == "NodeLabel" {
        return Ok(Data(node, "label".into()));
    }
    for axis in ["x", "y"] {
        draft.attributes.set(node, axis, &tag.attribute(axis)?.unwrap_or_default(), tag.line);
    }
    Ok(Other)
}
