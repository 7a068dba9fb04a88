//! The numbers of vertices and edges that may stand above a table. They are held to what follows.

use crate::io::ReadOptions;
use crate::io::draft::Draft;
use crate::io::ends::{Counts, Ends};
use crate::io::error::{ReadError, Result, refuse};
use crate::io::rows::Row;
use crate::io::text::{is_value, number};

/// The first two of a row of numbers.
pub fn pair(row: &Row<'_>) -> Option<[u64; 2]> {
    let pair = [number(row.field(0))?.into(), number(row.field(1))?.into()];
    (row.attributes.is_empty() && row.fields.iter().all(|field| is_value(field))).then_some(pair)
}

/// Whether the `ends` have just so many vertices, or are numbered up to that.
fn is_exact(vertices: u64, ends: &Ends) -> bool {
    let extent = ends.extent();
    vertices == extent
        || vertices == extent + 1 && ends.degree("0") > 0
        || vertices < extent && vertices == ends.count()
}

/// Whether the first so many edges begin at the vertices in turn.
fn counts_up(ends: &Ends, count: u64) -> bool {
    let firsts = || ends.edges.iter().take(count as usize).map(|edge| u64::from(edge.0));
    ends.is_numbered() && (firsts().eq(0..count) || firsts().eq(1..=count))
}

/// `N`, or `N` and then `M`, on lines of their own right above the edges.
pub fn in_titles(titles: &[Row<'_>], ends: &Ends, options: &ReadOptions) -> Result<Option<Counts>> {
    let is_vertex = |row: &&Row<'_>| ends.degree(row.field(0)) > 0;
    if titles.len() > 2
        && titles.iter().filter(is_vertex).count() > 1
        && let Some(row) = titles.iter().find(|row| !is_vertex(row))
    {
        refuse!(
            row.line,
            "this may be a title or an isolated vertex: below a list of vertices, \
                     add a line `#`"
        );
    }
    let numbers: Option<Vec<_>> =
        titles.iter().map(|row| number(row.field(0)).map(u64::from)).collect();
    let Some(&[vertices, ref edges @ ..]) = numbers.as_deref().filter(|all| all.len() <= 2) else {
        return Ok(None);
    };
    let (line, edges, found) = (titles[0].line, edges.first().copied(), ends.edges.len() as u64);
    if edges.is_none()
        && options.vertices.is_none()
        && found > 0
        && !is_exact(vertices, ends)
        && (vertices == found || vertices > 2 * ends.extent())
    {
        let advice = format!("give --skip-lines {line} if it is not, or --vertices {vertices}");
        refuse!(line, "this may be the number of vertices: {advice}");
    }
    Ok(Some(Counts::new(line, vertices, edges)))
}

/// Whether the `first` row holds counts and is no edge. `ends` has the rows below it, and it
/// `fits` if it is as wide as those.
pub fn in_first_row(
    first: &Row<'_>,
    fits: bool,
    ends: &Ends,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<Option<Counts>> {
    let (line, found, extent) = (first.line, ends.edges.len() as u64, ends.extent());
    let is_new = |count: u64| ends.degree(&count.to_string()) == 0;
    let is_pair = first.fields.len() == 2;
    let [mut vertices, mut edges] = pair(first).unwrap_or_default();
    if vertices == found && vertices > edges && is_exact(edges, ends) && is_new(vertices) {
        (vertices, edges) = (edges, vertices);
    }
    let counts = Some(Counts::new(line, vertices, Some(edges)));
    // A row that could be an edge with a weight must count the vertices exactly.
    let is_roomy = vertices >= extent.max(1) && (is_pair || !fits);
    let is_doubled =
        is_pair && 2 * edges == found && edges >= vertices.max(4) && is_exact(vertices, ends);
    let agrees =
        found > 0 && edges == found && (is_roomy || is_exact(vertices, ends)) || is_doubled;
    let is_told = options.header == Some(true) || options.ignore_counts && !fits;
    if !fits && !is_told && !agrees && (!is_pair || vertices < extent.min(found)) {
        let length = if first.fields.len() > 2 { "of another length" } else { "shorter" };
        let cause = format!("this row is {length} than the others, and does not count them");
        refuse!(line, "{cause}: mend it, or delete it");
    } else if !is_told && vertices > 3 && vertices + edges == found && counts_up(ends, vertices) {
        let cause = "this seems to count a row for each vertex, and then the edges";
        refuse!(line, "{cause}: delete the rows of the vertices");
    } else if !fits {
        return Ok(counts.filter(|_| is_pair || agrees));
    } else if agrees {
        // As counts, they would leave isolated just the vertex that they would join as an edge.
        if edges < vertices && vertices == extent && ends.is_numbered() && is_new(edges) {
            draft.assume(
                format!("line {line} was read as an edge"),
                "for counts, give --header yes",
            );
            return Ok(None);
        } else if is_roomy || found > 2 && is_new(edges) && (vertices >= extent || is_new(vertices))
        {
            return Ok(counts);
        }
        let cause = "this may be an edge or the graph's size: give --header no or --header yes";
        return if found > 5 { Err(ReadError::at(line, cause)) } else { Ok(None) };
    }
    let is_simple = found > 0 && edges <= vertices * vertices.saturating_sub(1) / 2;
    let is_more = edges + 1 >= vertices && (edges > found.min(vertices) || 2 * edges == found);
    let is_near = || is_new(edges) && (ends.count().max(4)..=2 * ends.count()).contains(&vertices);
    let may_be_cut = is_simple
        && match is_pair {
            true if edges == found => edges > extent,
            true => is_more && (vertices >= extent.max(4) || is_new(vertices) && is_near()),
            false => is_more && edges > extent + 1 && is_near() && is_exact(vertices, ends),
        };
    if !may_be_cut || options.ignore_counts {
        return Ok(counts.filter(|_| may_be_cut));
    }
    let cause = format!(
        "this may declare {vertices} vertices and {edges} edges, but {found} edges follow, \
         up to vertex {extent}: is the file cut short? \
         Give --header no if it is an edge, or --ignore-counts if it is not"
    );
    Err(ReadError::at(line, cause))
}
