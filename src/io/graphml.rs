//! GraphML. Nested graphs are flattened and ports are ignored.

use std::collections::HashMap;
use std::rc::Rc;

use super::draft::Draft;
use super::error::{Result, quote, refuse};
use super::roster::Roster;
use super::xml::{self, Document, Tag};
use super::{Format, Naming, ReadOptions};
use crate::graph::Vertex;

enum Element {
    Root,
    /// A key for nodes, by its name, and that key's default value.
    Key(Rc<str>),
    Default(Rc<str>),
    Graph,
    Node(Vertex),
    Edge,
    Data(Vertex, Rc<str>),
    Other,
}

struct GraphMl {
    draft: Draft,
    roster: Roster,
    /// The name of each key, by its id.
    keys: HashMap<String, Rc<str>>,
    has_graph: bool,
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let (draft, roster) = (Draft::new(Format::GraphMl).with_costs(options), Roster::default());
    let mut file = GraphMl { draft, roster, keys: HashMap::new(), has_graph: false };
    xml::walk(text, &mut file)?;
    if !file.has_graph {
        refuse!("there is no `<graph>` element");
    }
    file.roster.finish(&mut file.draft, options.names.unwrap_or(Naming::Id))?;
    Ok(file.draft)
}

impl Document for GraphMl {
    type Element = Element;

    fn start(&mut self, tag: &Tag<'_>, open: &[Element]) -> Result<Element> {
        use Element::{Edge, Graph, Node, Root};
        match (open.last(), tag.name()) {
            (None, "graphml") => Ok(Root),
            (None, name) => Err(tag.fault(format!(
                "this XML is {}, not GraphML or GEXF: export the graph as one of those",
                quote(name)
            ))),
            (Some(Root), "key") => self.key(tag),
            (Some(Element::Key(name)), "default") => Ok(Element::Default(name.clone())),
            (Some(Root), "graph") if self.has_graph => {
                Err(tag.fault("a second graph; a file holds one"))
            }
            (Some(holder @ (Root | Node(_) | Edge)), "graph") => self.graph(tag, holder),
            (Some(Graph), "node") => self.node(tag),
            (Some(Graph), "edge") => self.edge(tag),
            (Some(Graph | Node(_)), name @ ("hyperedge" | "locator")) => {
                Err(tag.fault(format!("`<{name}>` is not read: it is no plain graph")))
            }
            (Some(Root | Node(_) | Edge), name @ ("node" | "edge")) => {
                Err(tag.fault(format!("`<{name}>` belongs directly in a `<graph>`")))
            }
            (Some(&Node(node)), "data") => Ok(Element::Data(node, self.key_name(tag)?)),
            (Some(Edge), "data") => {
                self.draft.edge_attributes.add(&self.key_name(tag)?);
                Ok(Element::Other)
            }
            (_, "Geometry" | "NodeLabel") => self.yed_detail(tag, open),
            _ => Ok(Element::Other),
        }
    }

    fn end(&mut self, element: Element, text: &str, line: u64) {
        match element {
            Element::Data(node, key) => self.draft.attributes.set(node, &key, text, line),
            Element::Default(key) => self.draft.attributes.set_default(&key, text, line),
            _ => {}
        }
    }
}

impl GraphMl {
    fn key(&mut self, tag: &Tag<'_>) -> Result<Element> {
        let id = tag.required("id")?;
        let name = tag.attribute("attr.name")?.or(tag.attribute("yfiles.type")?);
        let name: Rc<str> = name.as_deref().unwrap_or(&id).into();
        self.keys.insert(id.into_owned(), name.clone());
        let is_for_nodes = matches!(tag.attribute("for")?.as_deref(), None | Some("node" | "all"));
        Ok(if is_for_nodes { Element::Key(name) } else { Element::Other })
    }

    fn key_name(&self, data: &Tag<'_>) -> Result<Rc<str>> {
        let id = data.attribute("key")?.unwrap_or_default();
        Ok(self.keys.get(&*id).cloned().unwrap_or_else(|| id.into()))
    }

    fn graph(&mut self, tag: &Tag<'_>, holder: &Element) -> Result<Element> {
        let is_in_group =
            matches!(holder, Element::Node(node) if self.roster.groups.last() == Some(node));
        if self.has_graph && !is_in_group && self.draft.notes.is_empty() {
            let note = "nested graphs were flattened; a node that holds one is a vertex too";
            self.draft.notes.push(note.into());
        }
        self.has_graph = true;
        self.draft.directed |= tag.says("edgedefault", "directed")?;
        Ok(Element::Graph)
    }

    fn node(&mut self, tag: &Tag<'_>) -> Result<Element> {
        let node = self.roster.declare(&tag.required("id")?, tag.line)?;
        self.draft.attributes.place(node, tag.line);
        if tag.attribute("yfiles.foldertype")?.is_some_and(|kind| kind != "leaf") {
            self.roster.groups.push(node);
        }
        Ok(Element::Node(node))
    }

    fn edge(&mut self, tag: &Tag<'_>) -> Result<Element> {
        let u = self.roster.mention(&tag.required("source")?, tag.line)?;
        let v = self.roster.mention(&tag.required("target")?, tag.line)?;
        self.draft.directed |= tag.says("directed", "true")?;
        self.draft.add_edge(u, v, tag.line)?;
        Ok(Element::Edge)
    }

    /// yEd keeps a node's place and label in elements of its own, deep in the node's data.
    fn yed_detail(&mut self, tag: &Tag<'_>, open: &[Element]) -> Result<Element> {
        let owner = open.iter().rfind(|element| !matches!(element, Element::Other));
        let Some(&Element::Data(node, _)) = owner else { return Ok(Element::Other) };
        if tag.name() == "NodeLabel" {
            return Ok(Element::Data(node, "label".into()));
        }
        for axis in ["x", "y"] {
            let value = tag.attribute(axis)?.unwrap_or_default();
            self.draft.attributes.set(node, axis, &value, tag.line);
        }
        Ok(Element::Other)
    }
}
