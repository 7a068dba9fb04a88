//! DOT for Graphviz and GraphML for Gephi, each with a `guard` attribute on the vertices and, with
//! a plan, a `defence` attribute on the edges that guards move along. Where a vertex may hold two
//! guards, `guards` counts them.
//!
//! The edges are the input's own, whatever the radius. A move that no single street makes is one
//! more edge, whose `street` is false.

use std::collections::HashMap;
use std::io::{self, Write};

use super::{Picture, xml};
use crate::Vertex;
use crate::io::Network;

struct Edge {
    ends: (Vertex, Vertex),
    length: Option<f64>,
    /// The plan moves a guard from its first end to its second.
    is_move: bool,
    is_street: bool,
}

fn edges(picture: &Picture) -> impl Iterator<Item = Edge> {
    let (streets, mut lengths) = (picture.network.streets(), HashMap::new());
    for &(u, v, length) in picture.network.lengths().unwrap_or_default() {
        let shortest = lengths.entry((u.min(v), u.max(v))).or_insert(length);
        *shortest = length.min(*shortest);
    }
    let defenders: HashMap<_, _> =
        picture.arrows().iter().map(|line| (line.attacked, line.guard)).collect();
    let street = move |(u, v)| {
        let moves = |from, to| defenders.get(&to) == Some(&from);
        let (ends, is_move) = if moves(v, u) { ((v, u), true) } else { ((u, v), moves(u, v)) };
        Edge { ends, length: lengths.get(&(u, v)).copied(), is_move, is_street: true }
    };
    let moves = picture.arrows().iter().map(|line| (line.guard, line.attacked));
    let longer = moves.filter(|&(u, v)| !streets.has_edge(u, v));
    let longer = longer.map(|ends| Edge { ends, length: None, is_move: true, is_street: false });
    streets.edges().map(street).chain(longer)
}

/// A file may have told degrees by its headings, which are not written again.
fn crs(network: &Network) -> Option<&str> {
    let all = network.coordinates()?;
    all.crs.as_deref().or(all.is_geographic.then_some("EPSG:4326"))
}

/// Graphviz expands backslash escapes and HTML entities in a label.
fn quoted(text: impl ToString) -> String {
    let escape = |c: char| match c {
        '\\' | '"' => format!("\\{c}"),
        '&' => "&amp;".into(),
        _ if c.is_control() => format!("\\{}", c.escape_default()),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.to_string().chars().map(escape).collect::<String>())
}

pub(super) fn write_dot(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    let network = picture.network;
    writeln!(out, "graph secdom {{\n  label={};", quoted(&picture.caption))?;
    crs(network).iter().try_for_each(|crs| writeln!(out, "  crs={};", quoted(crs)))?;
    network.radius().iter().try_for_each(|radius| writeln!(out, "  radius={radius};"))?;
    for (v, &guards) in network.graph().vertices().zip(&picture.guards) {
        let (is_guard, mut style) = (guards > 0, String::new());
        if picture.capacity > 1 {
            style += &format!(", guards={guards}, peripheries={}", guards.max(1));
        }
        if is_guard {
            style += ", style=filled, fillcolor=\"#1d4e89\", fontcolor=white";
        }
        if let Some((x, y)) = network.coordinates().map(|all| all.points[v as usize]) {
            style += &format!(", pos=\"{x},{y}\"");
        }
        writeln!(out, "  {} [label={}, guard={is_guard}{style}];", v + 1, quoted(network.name(v)))?;
    }
    for Edge { ends: (u, v), length, is_move, is_street } in edges(picture) {
        let mut style = Vec::from_iter(length.map(|length| format!("length={length}")));
        style.extend(is_move.then(|| "defence=true, dir=forward, color=\"#d1495b\"".into()));
        style.extend((!is_street).then(|| "street=false, style=dashed".into()));
        let style = if style.is_empty() { "".into() } else { format!(" [{}]", style.join(", ")) };
        writeln!(out, "  {} -- {}{style};", u + 1, v + 1)?;
    }
    writeln!(out, "}}")
}

pub(super) fn write_graphml(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    let network = picture.network;
    let points = network.coordinates().map(|all| &all.points[..]).or(network.positions());
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    let keys = [
        ("crs", "graph", "string", crs(network).is_some()),
        ("radius", "graph", "double", network.radius().is_some()),
        ("guard", "node", "boolean", true),
        ("guards", "node", "int", picture.capacity > 1),
        ("x", "node", "double", true),
        ("y", "node", "double", true),
        ("length", "edge", "double", network.lengths().is_some()),
        ("defence", "edge", "boolean", true),
        ("street", "edge", "boolean", network.radius().is_some() && picture.shows_plan),
    ];
    for (name, owner, kind, _) in keys.into_iter().filter(|&(.., is_used)| is_used) {
        writeln!(
            out,
            r#"  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#
        )?;
    }
    let about = data("crs", crs(network)) + &data("radius", network.radius());
    writeln!(out, r#"  <graph edgedefault="undirected">{about}"#)?;
    let id = |v| xml(network.name(v));
    for (v, &guards) in network.graph().vertices().zip(&picture.guards) {
        let (x, y) = points.map(|points| points[v as usize]).unzip();
        let count = data("guards", (picture.capacity > 1).then_some(guards));
        let about = [data("guard", Some(guards > 0)), count, data("x", x), data("y", y)];
        writeln!(out, r#"    <node id="{}">{}</node>"#, id(v), about.concat())?;
    }
    for Edge { ends: (u, v), length, is_move, is_street } in edges(picture) {
        let about = data("length", length)
            + &data("defence", is_move.then_some(true))
            + &data("street", (!is_street).then_some(false));
        writeln!(out, r#"    <edge source="{}" target="{}">{about}</edge>"#, id(u), id(v))?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}

fn data(key: &str, value: Option<impl ToString>) -> String {
    value.map(|value| format!(r#"<data key="{key}">{}</data>"#, xml(value))).unwrap_or_default()
}
