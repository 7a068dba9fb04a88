//! Telling formats apart: by their marks where they have any, and by their shape where not.

use super::Format::{self, *};
use super::draft::Draft;
use super::error::{ReadError, Result, refuse};
use super::source::Source;
use super::table::{delimiter, edges, header, points};
use super::{
    ReadOptions, dimacs, dot, foreign, geojson, gexf, gml, graph6, graphml, lists, matrix_market,
    metis, node_link, pajek, pasted, preamble, sif, text, tgf, xml,
};

/// A format's mark may stand below a title or comments, but no further down than this.
const MARK_LINES: usize = 20;

/// Whether the input has a graph a line. It waits for the first line alone, as a pipe needs.
pub(super) fn is_batch(source: &mut Source<'_>, options: &ReadOptions) -> Result<bool> {
    let is_nauty = |format| matches!(format, Graph6 | Sparse6);
    let told = options.format.or(options.hint().filter(|&it| it == AdjacencyList));
    if let Some(format) = told {
        return Ok(is_nauty(format));
    }
    source.line_length()?;
    let lines = source.ahead().split(|&b| b == b'\n').map(<[u8]>::trim_ascii);
    let mut lines = lines.filter(|line| !line.is_empty()).take(MARK_LINES);
    let Some(first) = lines.next() else { return Ok(options.hint().is_some_and(is_nauty)) };
    let is_code = |line| graph6::is_code(graph6::code(line));
    let (codes, others): (Vec<_>, Vec<_>) = lines.partition(|line| is_code(line));
    let is_table_row = |line: &&[u8]| line.iter().any(|b| b" \t,;".contains(b));
    // A one-word title may happen to be graph6, and a batch's first line may be damaged.
    let is_title = codes.is_empty() && others.len() > 1 && others.iter().all(is_table_row);
    let is_damaged = !is_table_row(&first) && options.hint().is_some_and(is_nauty);
    // `Dan` and `Emma` are graph6 too, and are names if another line has them as words.
    let rows = others.iter().chain([&first]).filter(|line| is_table_row(line));
    let mut words = rows.flat_map(|line| line.split(|b| b" \t,;:".contains(b)));
    let has_names = words.any(|word| word == first || codes.contains(&word));
    Ok(graph6::code(first) != first
        || is_damaged
        || !has_names && (is_code(first) && !is_title || codes.len() > others.len()))
}

pub(super) fn parse(text: &str, options: &ReadOptions) -> Result<Draft> {
    let is_pasted = || !options.describes_table() && pasted::is_pasted(text);
    let stated = options.format.or_else(|| marked(text));
    if options.points && matches!(stated, None | Some(EdgeList | Csv | Tsv)) {
        return points::read(text, options);
    }
    let format = if stated.is_some() { stated } else { hinted(text, options)? };
    let read = match format {
        Some(Pace | Dimacs) => dimacs::read,
        Some(MatrixMarket) => matrix_market::read,
        Some(Metis) => metis::read,
        Some(GraphMl) => graphml::read,
        Some(Gexf) => gexf::read,
        Some(Gml) => gml::read,
        Some(Pajek) => pajek::read,
        Some(Dot) => dot::read,
        Some(NodeLink) => node_link::read,
        Some(GeoJson) => geojson::read,
        Some(Sif) => sif::read,
        Some(Tgf) => tgf::read,
        Some(EdgeList | AdjacencyList) if stated.is_some() && is_pasted() => pasted::read,
        Some(AdjacencyList) => lists::read,
        Some(_) => edges::read,
        None => read_by_shape,
    };
    read(text, options)
}

fn marked(text: &str) -> Option<Format> {
    let lines = text::content_lines(text, &[]).map(|(_, line)| line);
    let is_comment =
        |line: &&str| line.starts_with(['#', '%']) || line.split_whitespace().next() == Some("c");
    let mut top = lines.clone().filter(|line| !is_comment(line)).take(MARK_LINES);
    let first = lines.clone().next()?;
    let root = first.starts_with('<').then(|| xml::root(text)).flatten().unwrap_or_default();
    let is_xml = ["<?xml", "<!", "<graph", "<html", "<svg"].iter().any(|m| first.starts_with(m));
    match &*root {
        "gexf" => Some(Gexf),
        root if is_xml || root == "graphml" => Some(GraphMl),
        _ if dot::is_dot(text) => Some(Dot),
        _ if geojson::is_geojson(text) => Some(GeoJson),
        _ if node_link::is_node_link(text) => Some(NodeLink),
        _ if lines.take(MARK_LINES).any(matrix_market::is_banner) => Some(MatrixMarket),
        _ if top.clone().any(pajek::is_mark) => Some(Pajek),
        _ if top.any(dimacs::is_problem_line) => Some(Pace),
        _ => gml::is_gml(text).then_some(Gml),
    }
}

/// Where there is no mark, the extension counts, and so do options that only a table takes.
fn hinted(text: &str, options: &ReadOptions) -> Result<Option<Format>> {
    let is_table = options.columns.is_some() || options.header.is_some();
    match options.hint() {
        hint @ Some(Sif | AdjacencyList) if !is_table => return Ok(hint),
        _ if options.describes_table() => return Ok(Some(EdgeList)),
        _ => foreign::refuse_text(text, options)?,
    }
    Ok(options.hint().filter(|hint| match hint {
        Gml => text.contains('['),
        GraphMl | Gexf => text.contains('<'),
        Dot | GeoJson => text.contains('{'),
        _ => matches!(hint, Metis | Tgf),
    }))
}

/// The shapes that an edge list could not have by chance come first.
fn read_by_shape(text: &str, options: &ReadOptions) -> Result<Draft> {
    let rows = delimiter::rows(text, options)?;
    let top = rows.sample();
    let (has_stamp, is_pasted) = (lists::has_stamp(text), || pasted::is_pasted(text));
    let has_attributes = !top.is_empty() && top.iter().all(|row| row.attributes.ends_with('}'));
    let is_konect = preamble::konect_kind(text).is_some();
    if has_attributes && !is_pasted()
        || is_konect
        || !has_stamp && header::has_header(&top, options)
    {
        edges::read(text, options)
    } else if !has_stamp && is_pasted() {
        pasted::read(text, options)
    } else if tgf::is_tgf(text) {
        guessed(tgf::read(text, options), "read as TGF, with the vertices above the line `#`")
    } else if sif::is_sif(&top) {
        sif::read(text, options)
    } else if let Some(lists) = lists::detect(text, &top, options) {
        lists
    } else if options.two_mode {
        edges::read(text, options)
    } else {
        // Another format is advised only if the file, read in it, is borne out.
        parse_numbers(text, options).map_err(|error| {
            let advice = if sif::may_be(text, &top, options) {
                "--input-format sif if the second field is a type of interaction"
            } else if lists::may_be(text, &top, rows.delimiter, options) {
                "--input-format adjacency-list if each row is a vertex and its neighbours"
            } else if header::has_axes(&top) && points::read(text, options).is_ok() {
                "--points if each row is a point"
            } else {
                return error;
            };
            ReadError { cause: format!("{}; give {advice}", error.cause), ..error }
        })
    }
}

fn guessed(draft: Result<Draft>, guess: &str) -> Result<Draft> {
    let mut draft = draft?;
    draft.assume(guess, "if not, give --input-format");
    Ok(draft)
}

/// METIS, Matrix Market without its banner, or a table.
fn parse_numbers(text: &str, options: &ReadOptions) -> Result<Draft> {
    let is_dot_graph = options.extension().as_deref() == Some("graph");
    // METIS lists each edge from both ends, which an edge list all but never does by chance.
    let strict = ReadOptions { ignore_counts: false, ..options.clone() };
    let as_metis = metis::read(text, &strict).and_then(|draft| match draft.notes.first() {
        Some(mismatch) => refuse!("{mismatch}"),
        None => Ok(draft),
    });
    match (as_metis, edges::read(text, options)) {
        (Ok(metis), Ok(table)) if !is_dot_graph && is_rival(&metis, &table) => refuse!(
            "this is one graph as METIS and another as an edge list; \
             give --input-format metis or --input-format edges"
        ),
        (Ok(metis), _) => Ok(metis),
        (Err(_), _) if matrix_market::lacks_only_banner(text, options) => guessed(
            matrix_market::read(text, options),
            "read as Matrix Market, with its size on the first line",
        ),
        (Err(metis), _) if is_dot_graph && metis::has_shape(text) => {
            let advice = "an edge list under its counts needs --header yes";
            let cause = format!("this has the shape of METIS, but {} ({advice})", metis.cause);
            Err(ReadError { cause, ..metis })
        }
        (Err(metis), Err(table)) if is_dot_graph => {
            Err(ReadError { cause: format!("{} (nor is it METIS: {metis})", table.cause), ..table })
        }
        (Err(_), table) => table,
    }
}

/// Whether a text that is sound METIS is an edge list of another graph just as well: a 2-regular
/// graph has a pair on every line, and `5 0` is five vertices or one edge.
fn is_rival(metis: &Draft, table: &Draft) -> bool {
    let is_plain =
        metis.edges.is_empty() || !metis.weighted && metis.edges.len() == metis.names.len();
    is_plain
        && (metis.names.len() != table.names.len() || metis.sorted_edges() != table.sorted_edges())
}
