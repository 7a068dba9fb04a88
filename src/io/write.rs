//! Writing graphs.

use std::io::{self, BufWriter, Write};

use super::{Format, graph6};
use crate::graph::Graph;

/// Writes `graph` and flushes `out`, which needs no buffer. Vertices are numbered from 1, except in
/// graph6 and sparse6. An edge list with isolated vertices states its count in a comment.
///
/// # Errors
///
/// When `out` fails; and, with nothing written, [`io::ErrorKind::InvalidInput`] when the format is
/// not among [`Format::WRITABLE`] or the graph is too large for graph6.
pub fn write(graph: &Graph, format: Format, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
    let mut list = |header: &str, mark: &str| {
        out.write_all(header.as_bytes())?;
        graph.edges().try_for_each(|(u, v)| writeln!(out, "{mark}{} {}", u + 1, v + 1))
    };
    let shows_all = || edges > 0 && graph.vertices().all(|v| graph.degree(v) > 0);
    match format {
        Format::Pace => list(&format!("p ds {vertices} {edges}\n"), "")?,
        Format::Dimacs => list(&format!("p edge {vertices} {edges}\n"), "e ")?,
        Format::EdgeList if shows_all() => list("", "")?,
        Format::EdgeList => list(&format!("# Nodes: {vertices} Edges: {edges}\n"), "")?,
        Format::Graph6 => graph6::write_graph6(graph, &mut out)?,
        Format::Sparse6 => graph6::write_sparse6(graph, &mut out)?,
        _ => {
            let cause = format!("{format} is read but not written");
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
    }
    out.flush()
}
