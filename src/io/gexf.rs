//! GEXF. A hierarchy is flattened, and a graph that changes with time is taken whole.

use std::collections::HashMap;
use std::rc::Rc;

use super::draft::Draft;
use super::error::{Result, quote, refuse};
use super::roster::Roster;
use super::xml::Element::{self, Attributes, Edge, Graph, Node, Other};
use super::xml::{self, Tag};
use super::{Format, Naming, ReadOptions};
use crate::graph::Vertex;

#[derive(Default)]
struct Gexf {
    /// The title of each attribute, by whether it is for edges and by its id.
    titles: HashMap<(bool, String), String>,
    /// That of the attribute that was declared last, to which a default belongs.
    last_title: Rc<str>,
    has_hierarchy: bool,
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let (mut roster, mut file) = (Roster::new(Format::Gexf, options), Gexf::default());
    xml::walk(text, &mut roster, |tag, roster| file.start(tag, roster))?;
    if file.has_hierarchy {
        let effect = "a parent is a vertex too, and no edge joins it to its children";
        roster.draft.note(format!("the hierarchy was flattened: {effect}"));
    }
    roster.finish(options.names.unwrap_or(Naming::Label))
}

impl Gexf {
    fn start(&mut self, tag: &Tag<'_>, roster: &mut Roster) -> Result<Element> {
        let owner = tag.open.iter().rfind(|element| !matches!(element, Graph | Other));
        let (draft, line) = (&mut roster.draft, tag.line);
        match (owner, tag.name()) {
            (_, name) if tag.open.is_empty() && name != "gexf" => {
                refuse!(line, "this XML is {}, not GEXF", quote(name))
            }
            (_, "graph") if tag.has_graph => refuse!(line, "a second graph; a file holds one"),
            (_, "graph") => {
                if tag.says("mode", "dynamic")? {
                    draft.note("ignored times: every node and edge that ever exists was read");
                }
                draft.directed |= tag.says("defaultedgetype", "directed")?;
                return Ok(Graph);
            }
            (_, "attributes") => return Ok(Attributes(tag.says("class", "edge")?)),
            (Some(&Attributes(of_edges)), "attribute") => {
                let id = tag.required("id")?;
                self.last_title = tag.attribute("title")?.as_deref().unwrap_or(&id).into();
                self.titles.insert((of_edges, id.into_owned()), self.last_title.to_string());
            }
            (Some(Attributes(of_edges)), "default") => {
                return Ok(Element::Default(self.last_title.clone(), [!of_edges, *of_edges]));
            }
            (_, "node") => {
                let node = roster.declare(&tag.required("id")?, line)?;
                self.has_hierarchy |= owner.is_some() || tag.attribute("pid")?.is_some();
                copy(tag, node, ["label", "weight"], &mut roster.draft)?;
                return Ok(Node(node));
            }
            (_, "edge") => {
                roster.link(&tag.required("source")?, &tag.required("target")?, line)?;
                roster.draft.directed |= tag.says("type", "directed")?;
                let weight = tag.attribute("weight")?;
                roster.draft.weighted |= weight.is_some();
                weight.iter().for_each(|weight| roster.draft.weigh_edge(weight, line));
                return Ok(Edge(roster.draft.edges.len() - 1));
            }
            (Some(&Node(node)), "attvalue") => {
                let value = tag.attribute("value")?.unwrap_or_default();
                draft.attributes.set(node, &self.title(tag, false)?, &value, line);
            }
            (Some(&Edge(edge)), "attvalue") => {
                let value = tag.attribute("value")?.unwrap_or_default();
                draft.edge_attributes.set(edge, &self.title(tag, true)?, &value, line);
            }
            (Some(&Node(node)), "position") => copy(tag, node, ["x", "y"], draft)?,
            (Some(Node(_)), "parent") => self.has_hierarchy = true,
            _ => {}
        }
        Ok(Other)
    }

    /// The title of the attribute that an `attvalue` is for. GEXF 1.0 says `id` in place of `for`.
    fn title(&self, tag: &Tag<'_>, of_edges: bool) -> Result<String> {
        let id = tag.attribute("for")?.or(tag.attribute("id")?).unwrap_or_default().into_owned();
        let key = (of_edges, id);
        Ok(self.titles.get(&key).cloned().unwrap_or(key.1))
    }
}

/// Passes on those of the tag's attributes that it has among `keys`.
fn copy(tag: &Tag<'_>, node: Vertex, keys: [&str; 2], draft: &mut Draft) -> Result<()> {
    for key in keys {
        if let Some(value) = tag.attribute(key)? {
            draft.attributes.set(node, key, &value, tag.line);
        }
    }
    Ok(())
}
