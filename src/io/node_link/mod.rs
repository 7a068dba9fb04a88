//! Node-link JSON, as D3, NetworkX, Cytoscape, vis.js and others write it.

mod json;

use super::draft::Draft;
use super::ends::{Counts, Ends};
use super::error::{ReadError, Result, quote, refuse};
use super::limits::within_limits;
use super::names::Texts;
use super::roster::{name_without_groups, no_node};
use super::text::{Cursor, line_of, whole_number};
use super::{Format, Naming, ReadOptions};
use crate::graph::Vertex;
use json::{Fields, File, Json, is_array, is_object};

const NODES: &[&str] = &["nodes", "vertices"];
const LINKS: &[&str] = &["links", "edges"];
/// What links call a node by, the likeliest first.
const IDS: &[&str] = &["id", "key", "name", "label"];
const SOURCES: &[&str] = &["source", "from"];
const TARGETS: &[&str] = &["target", "to"];
/// What states the number of nodes where there is no list of them.
const ORDERS: &[&str] = &["n", "nodes", "vertices", "order", "num_nodes", "num_vertices"];

/// Whether the text opens with a bracket and has one of a graph's keys.
pub(super) fn is_node_link(text: &str) -> bool {
    let has_key = |key: &&str| {
        text.match_indices(key).any(|(at, _)| {
            let after = text[at + key.len()..].strip_prefix(['"', '\'']).unwrap_or_default();
            text[..at].ends_with(['"', '\'']) && after.trim_start().starts_with(':')
        })
    };
    text.trim_start().starts_with(['{', '['])
        && [NODES, LINKS, SOURCES, &["group"]].concat().iter().any(has_key)
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let root: Json<'_> = match serde_json::from_str(text) {
        Ok(root) => root,
        // Python's `json` writes these, and they are no JSON.
        Err(_) if let Some(mended) = json::without_nan(text) => return read(&mended, options),
        Err(error) if text.trim_start().starts_with("{'") => {
            let line = error.line() as u64;
            refuse!(line, "this is a dictionary as Python prints it: write it with json.dump")
        }
        Err(error) => refuse!(error.line() as u64, "the JSON is damaged or cut short: {error}"),
    };
    let file = File { text, is_mixed: false };
    let top = file.fields(root)?;
    // Cytoscape may list nodes and links together, and only the links have ends.
    let elements = if is_array(root) { Some(root) } else { find(&top, &["elements"]) };
    let mixed = elements.filter(|list| is_array(list));
    let links = mixed.or(find(&top, LINKS));
    let adjacency = find(&top, &["adjacency"]);
    let is_links = |key: &str| LINKS.iter().any(|name| key.eq_ignore_ascii_case(name));
    let lists = top.iter().filter(|(key, list)| is_links(key) && is_array(list)).count();
    if lists + usize::from(mixed.is_some() || adjacency.is_some()) != 1 {
        let form = "`nodes` and one list of `links` or `edges`";
        refuse!("this JSON is no node-link graph, which has {form}");
    }
    let mut draft = Draft::new(Format::NodeLink).with_attributes(options);
    let stop_at_node =
        |_, item| if is_node(&file.fields(item)?) { refuse!("a node") } else { Ok(()) };
    let has_nodes = mixed.is_some_and(|all| file.each(all, stop_at_node).is_err());
    let file = File { is_mixed: has_nodes, ..file };
    if let Some(nodes) = find(&top, NODES).or(mixed.filter(|_| has_nodes)) {
        let (ids, groups) = file.nodes(nodes, &mut draft)?;
        if let Some(links) = links {
            file.resolve_links(links, &ids, nodes, &mut draft)?;
        } else if let Some(lists) = adjacency {
            file.adjacency(lists, &ids, &mut draft)?;
        }
        name_without_groups(ids, &groups, &mut draft)?;
    } else {
        let Some(links) = links else { refuse!("there is no list of `nodes`") };
        let (mut ids, mut ends) = (Texts::default(), Ends::new(options.two_mode));
        file.links(links, &mut draft, |end| ids.add(&file.name(end)?, 0))?;
        let line = line_of(text, links.get());
        draft.edges.iter().try_for_each(|&(u, v)| ends.add(ids.get(u), ids.get(v), line))?;
        let vertices = find(&top, ORDERS).and_then(|order| whole_number(order.get()));
        ends.finish(&mut draft, &Counts { line, vertices, ..Counts::default() }, false, options)?;
    }
    draft.directed = find(&top, &["directed"]).is_some_and(|flag| flag.get() == "true");
    draft.attributes.crs =
        find(&top, &["crs"]).and_then(|crs| serde_json::from_str(crs.get()).ok());
    draft.name_by(options.names.unwrap_or(Naming::Id));
    Ok(draft)
}

/// The value of the first of `keys` that is there. A count such as `"nodes": 5` is no list of them.
fn find<'a>(fields: &Fields<'a>, keys: &[&str]) -> Option<Json<'a>> {
    let fits =
        |value: Json<'_>| keys != NODES && keys != LINKS || is_array(value) || is_object(value);
    let exact = |key| fields.iter().find(|(name, value)| name == key && fits(value));
    let any_case =
        |key| fields.iter().find(|(name, value)| name.eq_ignore_ascii_case(key) && fits(value));
    keys.iter().find_map(|key| exact(key).or_else(|| any_case(key))).map(|&(_, value)| value)
}

fn is_node(fields: &Fields<'_>) -> bool {
    find(fields, &["id"]).is_some() && find(fields, &[SOURCES, TARGETS].concat()).is_none()
}

impl<'a> File<'a> {
    /// The nodes' ids. Their places in the list serve if they have none, or only repeated names.
    /// Then Cytoscape's compound nodes, which others name as the `parent` in their `data`.
    fn nodes(self, nodes: Json<'a>, draft: &mut Draft) -> Result<(Texts, Vec<Vertex>)> {
        let (mut ids, mut count, mut is_by_place) = (Texts::default(), 0, false);
        let mut at = Cursor { rest: self.text, line: 1 };
        let mut parents = Texts::default();
        self.each(nodes, |key, node| {
            let line = at.go_to(node.get());
            let fields = self.fields(node)?;
            if self.is_mixed && !is_node(&fields) {
                return Ok(());
            }
            draft.attributes.place(count, line);
            let parent = find(&fields, &["parent"]).filter(|_| node.get().contains("\"data\""));
            if let Some(parent) = parent {
                parents.add(&self.name(parent)?, 0)?;
            }
            let id = match (key, find(&fields, IDS)) {
                (Some(key), _) => Some(key.into()),
                (None, None) if is_object(node) => None,
                (None, id) => Some(self.name(id.unwrap_or(node))?),
            };
            let is_new = id.as_ref().map(|id| ids.add(id, 0)).transpose()? == Some(count);
            if !is_new && (!is_object(node) || find(&fields, &IDS[..2]).is_some()) && !is_by_place {
                let id = quote(&id.unwrap_or_default());
                return Err(ReadError::at(0, format!("two nodes have the id {id}")));
            }
            is_by_place |= !is_new;
            for (key, value) in fields.iter().filter(|(_, it)| !is_object(it) && !is_array(it)) {
                draft.attributes.set(count, key, &self.name(value)?, line);
            }
            count += 1;
            within_limits(count.into(), 0, 0)
        })?;
        if is_by_place {
            draft.note("not every node has a name of its own, so they are numbered from 0");
            ids = Texts::of((0..count).map(|place| place.to_string()), 0)?;
        }
        let groups = parents.iter().filter_map(|parent| ids.find(parent)).collect();
        Ok((ids, groups))
    }

    /// A link gives its ends by their ids or, as in older D3 and NetworkX, by their places.
    fn resolve_links(
        self,
        links: Json<'a>,
        ids: &Texts,
        nodes: Json<'a>,
        draft: &mut Draft,
    ) -> Result<()> {
        let edge_attributes = draft.edge_attributes.clone();
        let mut placed = Draft::new(Format::NodeLink);
        placed.edge_attributes = edge_attributes;
        let by_place = self.links(links, &mut placed, |end| {
            let place = whole_number(end.get()).filter(|&place| place < ids.len() as u64);
            place.map(|place| place as Vertex).ok_or_else(|| ReadError::new("no place"))
        });
        match (self.links(links, draft, |end| self.node(end, ids)), by_place) {
            (Ok(()), Ok(())) if draft.edges != placed.edges => {
                if !self.has_numeric_ids(nodes)? {
                    let cause = "the links' numbers may be the nodes' names or their places in the \
                                 list: give each node an `id`, written as the links write it";
                    return Err(ReadError::at(line_of(self.text, links.get()), cause));
                }
                draft.assume("the links' numbers were read as ids, not as places in `nodes`", "");
            }
            (Err(_), Ok(())) => {
                (draft.edges, draft.edge_attributes) = (placed.edges, placed.edge_attributes);
                draft.assume("the links' numbers were read as places in `nodes`, from 0", "");
            }
            (by_id, _) => by_id?,
        }
        Ok(())
    }

    fn has_numeric_ids(self, nodes: Json<'a>) -> Result<bool> {
        let mut all = true;
        self.each(nodes, |_, node| {
            let id = find(&self.fields(node)?, &IDS[..2]).unwrap_or(node);
            all &= whole_number(id.get()).is_some();
            Ok(())
        })?;
        Ok(all)
    }

    /// Each link is an object with two ends, or an array that begins with them.
    fn links(
        self,
        links: Json<'a>,
        draft: &mut Draft,
        mut vertex: impl FnMut(Json<'a>) -> Result<Vertex>,
    ) -> Result<()> {
        self.each(links, |_, link| {
            let (mut fields, mut ends) = (self.fields(link)?, Vec::new());
            if self.is_mixed && is_node(&fields) {
                return Ok(());
            } else if is_array(link) {
                self.each(link, |_, item| {
                    let cause = "a link has two ends and at most a weight";
                    match ends.len() {
                        0 | 1 => ends.push(item),
                        _ if fields.is_empty() => fields.push(("weight".into(), item)),
                        _ => return Err(ReadError::at(0, cause)),
                    }
                    Ok(())
                })?;
            }
            // Beside `from` and `to`, a `source` tells where the link was learnt.
            let pair = |at| find(&fields, &SOURCES[at..=at]).zip(find(&fields, &TARGETS[at..=at]));
            let pair = (0..2).find_map(pair).or(ends.first_chunk().map(|&[u, v]| (u, v)));
            let (u, v) =
                pair.ok_or_else(|| ReadError::at(0, "a link needs a `source` and a `target`"))?;
            let is_end = |value: Json<'a>| std::ptr::eq(value, u) || std::ptr::eq(value, v);
            draft.add_edge(vertex(u)?, vertex(v)?, 0)?;
            self.describe_edge(fields.iter().filter(|(_, value)| !is_end(value)), draft)
        })
    }

    fn describe_edge<'f>(
        self,
        fields: impl Iterator<Item = &'f (String, Json<'a>)>,
        draft: &mut Draft,
    ) -> Result<()>
    where
        'a: 'f,
    {
        for (key, value) in fields {
            let is_wanted = draft.edge_attributes.is_length(key);
            draft.describe_edge(key, &if is_wanted { self.name(value)? } else { "".into() }, 0);
        }
        Ok(())
    }

    /// NetworkX's `adjacency`: a list of neighbours for each node.
    fn adjacency(self, lists: Json<'a>, ids: &Texts, draft: &mut Draft) -> Result<()> {
        let mut u = 0;
        self.each(lists, |_, list| {
            self.each(list, |_, end| {
                draft.add_edge(u, self.node(end, ids)?, 0)?;
                self.describe_edge(self.fields(end)?.iter().filter(|(key, _)| key != "id"), draft)
            })?;
            u += 1;
            Ok(())
        })?;
        if u as usize != ids.len() || !is_array(lists) {
            let cause = format!("`adjacency` must have a list for each of the {} nodes", ids.len());
            return Err(ReadError::at(line_of(self.text, lists.get()), cause));
        }
        Ok(())
    }

    /// The node that `end` names. D3 replaces an id by the whole node.
    fn node(self, end: Json<'a>, ids: &Texts) -> Result<Vertex> {
        let name = self.name(find(&self.fields(end)?, IDS).unwrap_or(end))?;
        ids.find(&name).ok_or_else(|| no_node(&name, 0))
    }
}
