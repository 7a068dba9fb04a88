//! Telling formats apart: by their marks where they have any, and by their shape where not.

use super::draft::Draft;
use super::error::{ReadError, Result};
use super::source::Source;
use super::table::{delimiter, edges, header};
use super::{
    Format, ReadOptions, dimacs, dot, foreign, gexf, gml, graph6, graphml, lists, matrix_market,
    metis, node_link, pajek, pasted, preamble, sif, text, tgf, xml,
};

/// A format's mark may stand below a title or comments, but no further down than this.
const MARK_LINES: usize = 20;

/// Whether the input has a graph a line. It waits for the first line alone, as a pipe needs.
pub(super) fn is_batch(source: &mut Source<'_>, options: &ReadOptions) -> Result<bool> {
    let is_nauty = |format| matches!(format, Format::Graph6 | Format::Sparse6);
    if let Some(format) =
        options.format.or(options.hint().filter(|&it| it == Format::AdjacencyList))
    {
        return Ok(is_nauty(format));
    }
    let mut searched = 0;
    while memchr::memchr(b'\n', &source.ahead()[searched..]).is_none() {
        searched = source.ahead().len();
        if !source.read_more()? {
            break;
        }
    }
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
    let mut words = others
        .iter()
        .chain([&first])
        .filter(|line| is_table_row(line))
        .flat_map(|line| line.split(|b| b" \t,;:".contains(b)));
    let has_names = words.any(|word| word == first || codes.contains(&word));
    Ok(graph6::code(first) != first
        || is_damaged
        || !has_names && (is_code(first) && !is_title || codes.len() > others.len()))
}

pub(super) fn parse(text: &str, options: &ReadOptions) -> Result<Draft> {
    let is_pasted = || !options.describes_table() && pasted::is_pasted(text);
    match options.format.or_else(|| marked(text)) {
        Some(Format::Pace | Format::Dimacs) => dimacs::read(text, options),
        Some(Format::MatrixMarket) => matrix_market::read(text, options),
        Some(Format::Metis) => metis::read(text, options),
        Some(Format::GraphMl) => graphml::read(text, options),
        Some(Format::Gexf) => gexf::read(text, options),
        Some(Format::Gml) => gml::read(text, options),
        Some(Format::Pajek) => pajek::read(text, options),
        Some(Format::Dot) => dot::read(text, options),
        Some(Format::NodeLink) => node_link::read(text, options),
        Some(Format::Sif) => sif::read(text, options),
        Some(Format::Tgf) => tgf::read(text, options),
        Some(Format::EdgeList | Format::AdjacencyList) if is_pasted() => {
            pasted::read(text, options)
        }
        Some(Format::AdjacencyList) => lists::read(text, options),
        Some(_) => edges::read(text, options),
        None => parse_unmarked(text, options),
    }
}

fn marked(text: &str) -> Option<Format> {
    let lines = text::lines(text).map(|(_, line)| line).filter(|line| !line.is_empty());
    let is_comment =
        |line: &&str| line.starts_with(['#', '%']) || line.split_whitespace().next() == Some("c");
    let mut top = lines.clone().filter(|line| !is_comment(line)).take(MARK_LINES);
    let first = lines.clone().next()?;
    let root = first.starts_with('<').then(|| xml::root(text)).flatten().unwrap_or_default();
    let is_xml = ["<?xml", "<!", "<graph", "<html", "<svg"].iter().any(|m| first.starts_with(m));
    if root == "gexf" {
        Some(Format::Gexf)
    } else if is_xml || root == "graphml" {
        Some(Format::GraphMl)
    } else if dot::is_dot(text) {
        Some(Format::Dot)
    } else if node_link::is_node_link(text) {
        Some(Format::NodeLink)
    } else if lines.take(MARK_LINES).any(matrix_market::is_banner) {
        Some(Format::MatrixMarket)
    } else if top.clone().any(pajek::is_mark) {
        Some(Format::Pajek)
    } else if top.any(dimacs::is_problem_line) {
        Some(Format::Pace)
    } else {
        gml::is_gml(text).then_some(Format::Gml)
    }
}

/// The extension counts here, and then the shapes that an edge list could not have by chance.
fn parse_unmarked(text: &str, options: &ReadOptions) -> Result<Draft> {
    let is_table = options.columns.is_some() || options.header.is_some();
    match options.hint() {
        Some(Format::Sif) if !is_table => return sif::read(text, options),
        Some(Format::AdjacencyList) if !is_table => return lists::read(text, options),
        _ if options.describes_table() => return edges::read(text, options),
        _ => foreign::refuse_text(text, options)?,
    }
    match options.hint() {
        Some(Format::Gml) if text.contains('[') => return gml::read(text, options),
        Some(Format::GraphMl) if text.contains('<') => return graphml::read(text, options),
        Some(Format::Gexf) if text.contains('<') => return gexf::read(text, options),
        Some(Format::Dot) if text.contains('{') => return dot::read(text, options),
        Some(Format::Metis) => return metis::read(text, options),
        Some(Format::Tgf) => return tgf::read(text, options),
        _ => {}
    }
    let rows = delimiter::rows(text, options)?;
    let top = rows.sample();
    let has_attributes = !top.is_empty()
        && top.iter().all(|row| !row.attributes.is_empty() && row.attributes.ends_with('}'))
        && !pasted::is_pasted(text);
    if has_attributes
        || preamble::konect_kind(text).is_some()
        || header::has_header(&top, options) && !lists::has_stamp(text)
    {
        edges::read(text, options)
    } else if !lists::has_stamp(text) && pasted::is_pasted(text) {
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
        Some(mismatch) => Err(ReadError::new(mismatch)),
        None => Ok(draft),
    });
    match (as_metis, edges::read(text, options)) {
        (Ok(metis), _) if is_dot_graph => Ok(metis),
        (Ok(metis), Ok(table)) if is_rival(&metis, &table) => Err(ReadError::new(
            "this is one graph as METIS and another as an edge list; \
             give --input-format metis or --input-format edges",
        )),
        (Ok(metis), _) => Ok(metis),
        (Err(_), _) if matrix_market::lacks_only_banner(text, options) => guessed(
            matrix_market::read(text, options),
            "read as Matrix Market, with its size on the first line",
        ),
        (Err(metis), _) if is_dot_graph && metis::has_shape(text) => {
            let cause = format!("this has the shape of METIS, but {}", metis.cause);
            Err(ReadError {
                cause: format!("{cause} (an edge list under its counts needs --header yes)"),
                ..metis
            })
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
