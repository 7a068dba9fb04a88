//! Graphviz's DOT. Subgraphs nest on a stack of our own, since the crates that parse DOT recurse.

mod tokens;

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::draft::Draft;
use super::error::{Result, refuse};
use super::limits::{MAX_NESTING, MAX_TEXT_BYTES, within_limits};
use super::names::{Names, Texts};
use super::{Format, Naming, ReadOptions};
use crate::graph::Vertex;
use tokens::Token::{self, Keyword, Mark};
use tokens::Tokens;

/// One side of an edge statement: nodes, or a subgraph.
struct Operand {
    /// Its part of `Parser::mentions`.
    mentions: Range<usize>,
    /// A subgraph of the same name came before, and its nodes belong to this one too.
    is_reopened: bool,
    /// The places of the edges that its statement has made so far, if lengths are wanted.
    edges: Vec<usize>,
}

#[derive(Default)]
struct Parser<'a> {
    tokens: Tokens<'a>,
    draft: Draft,
    ids: Texts,
    /// Every node in the outermost statement so far, so that those of a subgraph stand together.
    mentions: Vec<Vertex>,
    /// Each open subgraph, the operand from which edges will lead to it, and its scope.
    open: Vec<(Operand, Option<Operand>, usize)>,
    /// For the graph and each subgraph, what `node [...]` makes the cost of new nodes, and where.
    default_costs: HashMap<usize, (Cow<'a, str>, u64)>,
    /// The same for `edge [...]` and the length of new edges.
    default_lengths: HashMap<usize, Arc<str>>,
    /// The scope of each named subgraph, by that of its parent and its name.
    scopes: HashMap<(usize, Cow<'a, str>), usize>,
    subgraphs: usize,
    has_invisible_edges: bool,
    /// The bytes of attributes that nodes were given.
    described: usize,
}

pub(super) fn is_dot(text: &str) -> bool {
    Tokens::new(text).and_then(|tokens| Parser { tokens, ..Parser::default() }.header()).is_ok()
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let draft = Draft::new(Format::Dot).with_attributes(options);
    let mut parser = Parser { tokens: Tokens::new(text)?, draft, ..Parser::default() };
    parser.header()?;
    parser.statements()?;
    let Parser { mut tokens, mut draft, ids, has_invisible_edges, .. } = parser;
    tokens.accept(Mark(';'))?;
    if tokens.ahead != Token::End {
        return Err(tokens.expected("the end, since a file holds one graph"));
    }
    if has_invisible_edges {
        draft.note("invisible edges were read as edges");
    }
    draft.names = Names::Texts(ids);
    draft.name_by(options.names.unwrap_or(Naming::Id));
    Ok(draft)
}

impl Parser<'_> {
    /// Reads up to the first `{`.
    fn header(&mut self) -> Result<()> {
        let Self { tokens, draft, .. } = self;
        tokens.accept(Keyword("strict"))?;
        draft.directed = tokens.accept(Keyword("digraph"))?;
        if !draft.directed && !tokens.accept(Keyword("graph"))? {
            return Err(tokens.expected("`graph` or `digraph`"));
        }
        draft.title = tokens.optional_id()?.filter(|title| !title.is_empty()).map(Cow::into_owned);
        if tokens.ahead == Mark('{') { Ok(()) } else { Err(tokens.expected("`{`")) }
    }

    /// Reads from the graph's `{` to its `}`.
    fn statements(&mut self) -> Result<()> {
        self.tokens.next()?;
        // The operand before an edge mark that awaits the one after it.
        let mut tail: Option<Operand> = None;
        loop {
            if self.open.is_empty() && tail.is_none() {
                self.mentions.clear();
            }
            let is_subgraph = self.tokens.ahead == Mark('}');
            let mut operand = match self.tokens.ahead {
                Token::Id(_) => self.nodes()?,
                Keyword("subgraph") | Mark('{') => {
                    self.open_subgraph(tail.take())?;
                    continue;
                }
                _ if tail.is_some() => return Err(self.tokens.expected("the end of an edge")),
                Mark('}') => {
                    self.tokens.next()?;
                    let Some((mut subgraph, before, _)) = self.open.pop() else { return Ok(()) };
                    subgraph.mentions.end = self.mentions.len();
                    tail = before;
                    subgraph
                }
                Mark(';') => {
                    self.tokens.next()?;
                    continue;
                }
                Keyword(owner @ ("graph" | "node" | "edge")) => {
                    self.tokens.next()?;
                    self.attributes(owner, &[], None)?;
                    continue;
                }
                _ => return Err(self.tokens.expected("a statement or `}`")),
            };
            let is_edge = tail.is_some();
            if let Some(tail) = tail.take() {
                operand.edges = self.join(tail, &operand)?;
            }
            if self.tokens.accept(Token::Edge)? {
                tail = Some(operand);
            } else if self.tokens.ahead != Mark('[') {
                continue;
            } else if is_edge {
                self.attributes("edge", &[], Some(&operand.edges))?;
            } else if is_subgraph {
                // Graphviz gives the list after a subgraph to none of its nodes.
                self.attributes("graph", &[], None)?;
            } else {
                self.attributes("node", &self.distinct(&operand), None)?;
            }
        }
    }

    /// Nodes with commas between them, each perhaps with a port; none if this is `key = value`.
    fn nodes(&mut self) -> Result<Operand> {
        let start = self.mentions.len();
        while let (line, Some(id)) = (self.tokens.at.line, self.tokens.optional_id()?) {
            if self.tokens.accept(Mark('='))? {
                self.tokens.id()?;
                self.tokens.accept(Mark(','))?;
                break;
            }
            self.mention(&id, line)?;
            while self.tokens.accept(Mark(':'))? {
                self.tokens.id()?;
            }
            if !self.tokens.accept(Mark(','))? {
                break;
            }
        }
        Ok(Operand { mentions: start..self.mentions.len(), is_reopened: false, edges: Vec::new() })
    }

    fn mention(&mut self, id: &str, line: u64) -> Result<()> {
        let (next, node) = (self.ids.len() as Vertex, self.ids.add(id, line)?);
        self.draft.attributes.place(node, line);
        let default = self.scopes().find_map(|at| self.default_costs.get(&at));
        if let Some((cost, line)) = default.filter(|_| node == next) {
            self.described += cost.len();
            self.draft.attributes.costs.replace(Some(node), cost.trim(), *line);
        }
        self.mentions.push(node);
        self.check_described()?;
        within_limits(0, self.mentions.len() as u64 / 2, line)
    }

    /// One value for many nodes must not multiply the file's size past its limit.
    fn check_described(&self) -> Result<()> {
        let cause = "the attributes of all nodes are past the limit on text";
        if self.described > MAX_TEXT_BYTES { Err(self.tokens.at.fault(cause)) } else { Ok(()) }
    }

    fn open_subgraph(&mut self, tail: Option<Operand>) -> Result<()> {
        self.tokens.accept(Keyword("subgraph"))?;
        self.subgraphs += 1;
        let (parent, new) = (self.scope(), self.subgraphs);
        let name = self.tokens.optional_id()?;
        let scope = name.map_or(new, |name| *self.scopes.entry((parent, name)).or_insert(new));
        if !self.tokens.accept(Mark('{'))? {
            return Err(self.tokens.expected("`{`"));
        }
        if self.open.len() == MAX_NESTING {
            refuse!(self.tokens.at.line, "subgraphs nest past the limit of {MAX_NESTING}");
        }
        let start = self.mentions.len();
        self.open.push((
            Operand { mentions: start..start, is_reopened: scope < new, edges: Vec::new() },
            tail,
            scope,
        ));
        Ok(())
    }

    fn scope(&self) -> usize {
        self.open.last().map_or(0, |open| open.2)
    }

    /// The scopes round this place, the innermost first.
    fn scopes(&self) -> impl Iterator<Item = usize> {
        self.open.iter().rev().map(|open| open.2).chain([0])
    }

    fn distinct(&self, operand: &Operand) -> Vec<Vertex> {
        let mut nodes = self.mentions[operand.mentions.clone()].to_vec();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// Returns the statement's edges so far.
    fn join(&mut self, mut tail: Operand, head: &Operand) -> Result<Vec<usize>> {
        if tail.is_reopened || head.is_reopened {
            let cause = "is defined in two places: list its nodes here";
            refuse!(self.tokens.at.line, "an edge ends at a subgraph that {cause}");
        }
        let (tails, heads, line) = (self.distinct(&tail), self.distinct(head), self.tokens.at.line);
        within_limits(0, tails.len() as u64 * heads.len() as u64, line)?;
        let default = self.scopes().find_map(|at| self.default_lengths.get(&at)).cloned();
        for (u, v) in tails.iter().flat_map(|&u| heads.iter().map(move |&v| (u, v))) {
            let edge = self.draft.edges.len();
            self.draft.add_edge(u, v, line)?;
            if self.draft.edge_attributes.length_key.is_some() {
                self.draft.edge_attributes.set_length(edge, default.clone(), line);
                tail.edges.push(edge);
            }
        }
        Ok(tail.edges)
    }

    /// Any lists such as `[a=1, b=2]`. Without `nodes` or `edges`, they are the `owner`'s defaults.
    fn attributes(&mut self, owner: &str, nodes: &[Vertex], edges: Option<&[usize]>) -> Result<()> {
        let (is_default, edges) = (edges.is_none(), edges.unwrap_or_default());
        while self.tokens.accept(Mark('['))? {
            while !self.tokens.accept(Mark(']'))? {
                let (line, key) = (self.tokens.at.line, self.tokens.id()?);
                let value =
                    if self.tokens.accept(Mark('='))? { self.tokens.id()? } else { "".into() };
                if !self.tokens.accept(Mark(','))? {
                    self.tokens.accept(Mark(';'))?;
                }
                let bytes = nodes.len().saturating_mul(key.len() + value.len() + 1);
                self.described = self.described.saturating_add(bytes);
                self.check_described()?;
                if owner == "edge" && self.draft.edge_attributes.is_length(&key) {
                    let (length, all) =
                        (Arc::<str>::from(value.trim()), &mut self.draft.edge_attributes);
                    edges.iter().for_each(|&edge| all.set_length(edge, Some(length.clone()), line));
                    if is_default {
                        self.default_lengths.insert(self.scope(), length);
                    }
                } else if owner == "edge" {
                    self.draft.edge_attributes.ignored.add(&key);
                    self.has_invisible_edges |= key == "style" && value.contains("invis");
                } else if !nodes.is_empty() {
                    nodes.iter().for_each(|&node| self.describe(node, &key, &value, line));
                } else if owner == "node" && self.draft.attributes.is_cost(&key) {
                    self.default_costs.insert(self.scope(), (value, line));
                } else if owner == "node" {
                    self.draft.attributes.set_default(&key, &value, line);
                }
            }
        }
        Ok(())
    }

    fn describe(&mut self, node: Vertex, key: &str, value: &str, line: u64) {
        let attributes = &mut self.draft.attributes;
        if attributes.is_cost(key) {
            // A later value overrules an earlier one.
            attributes.costs.replace(Some(node), value.trim(), line);
        } else if let ("pos", Some((x, y))) = (key, value.trim_end_matches('!').split_once(',')) {
            // Graphviz's second coordinate grows upwards.
            attributes.set(node, "x", x, line);
            attributes.set(node, "y", y, line);
            attributes.is_y_up = true;
        } else {
            attributes.set(node, key, value, line);
        }
    }
}
