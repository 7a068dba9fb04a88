//! GEXF. A hierarchy is flattened, and a graph that changes with time is taken whole.

use std::collections::HashMap;

use super::draft::Draft;
use super::error::{Result, quote, refuse};
use super::roster::Roster;
use super::xml::{self, Document, Tag};
use super::{Format, Naming, ReadOptions};
use crate::graph::Vertex;

#[derive(Clone, Copy)]
enum Element {
    /// The attributes that nodes may have, or those of edges.
    Attributes {
        of_edges: bool,
    },
    /// The default value of the attribute that was declared last.
    Default {
        of_edges: bool,
    },
    Node(Vertex),
    Edge,
    Other,
}

struct Gexf {
    draft: Draft,
    roster: Roster,
    /// The title of each attribute, by whether it is for edges and by its id.
    titles: HashMap<(bool, String), String>,
    last_title: String,
    has_graph: bool,
    has_hierarchy: bool,
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let mut file = Gexf {
        draft: Draft::new(Format::Gexf).with_costs(options),
        roster: Roster::default(),
        titles: HashMap::new(),
        last_title: String::new(),
        has_graph: false,
        has_hierarchy: false,
    };
    xml::walk(text, &mut file)?;
    if !file.has_graph {
        refuse!("there is no `<graph>` element");
    }
    if file.has_hierarchy {
        let note = "the hierarchy was flattened: a parent is a vertex too, and no edge joins it to \
                    its children";
        file.draft.notes.push(note.into());
    }
    file.roster.finish(&mut file.draft, options.names.unwrap_or(Naming::Label))?;
    Ok(file.draft)
}

impl Document for Gexf {
    type Element = Element;

    fn start(&mut self, tag: &Tag<'_>, open: &[Element]) -> Result<Element> {
        let owner = open.iter().copied().rfind(|element| !matches!(element, Element::Other));
        match (owner, tag.name()) {
            (_, name) if open.is_empty() && name != "gexf" => {
                return Err(tag.fault(format!("this XML is {}, not GEXF", quote(name))));
            }
            (_, "graph") => self.graph(tag)?,
            (_, "attributes") => {
                return Ok(Element::Attributes { of_edges: tag.says("class", "edge")? });
            }
            (Some(Element::Attributes { of_edges }), "attribute") => {
                let id = tag.required("id")?;
                self.last_title = tag.attribute("title")?.as_deref().unwrap_or(&id).into();
                self.titles.insert((of_edges, id.into_owned()), self.last_title.clone());
            }
            (Some(Element::Attributes { of_edges }), "default") => {
                return Ok(Element::Default { of_edges });
            }
            (_, "node") => return self.node(tag, owner.is_some()),
            (_, "edge") => return self.edge(tag),
            (Some(Element::Node(node)), "attvalue") => {
                let value = tag.attribute("value")?.unwrap_or_default();
                self.draft.attributes.set(node, &self.title(tag, false)?, &value, tag.line);
            }
            (Some(Element::Edge), "attvalue") => {
                self.draft.edge_attributes.add(&self.title(tag, true)?)
            }
            (Some(Element::Node(node)), "position") => self.copy(tag, node, &["x", "y"])?,
            (Some(Element::Node(_)), "parent") => self.has_hierarchy = true,
            _ => {}
        }
        Ok(Element::Other)
    }

    fn end(&mut self, element: Element, text: &str, line: u64) {
        if let Element::Default { of_edges: false } = element {
            self.draft.attributes.set_default(&self.last_title, text, line);
        }
    }
}

impl Gexf {
    fn graph(&mut self, tag: &Tag<'_>) -> Result<()> {
        if std::mem::replace(&mut self.has_graph, true) {
            return Err(tag.fault("a second graph; a file holds one"));
        }
        if tag.says("mode", "dynamic")? {
            let note = "ignored times: every node and edge that ever exists was read";
            self.draft.notes.push(note.into());
        }
        self.draft.directed |= tag.says("defaultedgetype", "directed")?;
        Ok(())
    }

    fn node(&mut self, tag: &Tag<'_>, is_nested: bool) -> Result<Element> {
        let node = self.roster.declare(&tag.required("id")?, tag.line)?;
        self.draft.attributes.place(node, tag.line);
        self.has_hierarchy |= is_nested || tag.attribute("pid")?.is_some();
        self.copy(tag, node, &["label", "weight"])?;
        Ok(Element::Node(node))
    }

    fn edge(&mut self, tag: &Tag<'_>) -> Result<Element> {
        let mut end = |name| self.roster.mention(&tag.required(name)?, tag.line);
        self.draft.add_edge(end("source")?, end("target")?, tag.line)?;
        self.draft.directed |= tag.says("type", "directed")?;
        self.draft.weighted |= tag.attribute("weight")?.is_some();
        Ok(Element::Edge)
    }

    /// Passes on those of the tag's attributes that it has among `keys`.
    fn copy(&mut self, tag: &Tag<'_>, node: Vertex, keys: &[&str]) -> Result<()> {
        for key in keys {
            if let Some(value) = tag.attribute(key)? {
                self.draft.attributes.set(node, key, &value, tag.line);
            }
        }
        Ok(())
    }

    /// The title of the attribute that an `attvalue` is for. GEXF 1.0 says `id` in place of `for`.
    fn title(&self, tag: &Tag<'_>, of_edges: bool) -> Result<String> {
        let id = tag.attribute("for")?.or(tag.attribute("id")?).unwrap_or_default().into_owned();
        let key = (of_edges, id);
        Ok(self.titles.get(&key).cloned().unwrap_or(key.1))
    }
}
