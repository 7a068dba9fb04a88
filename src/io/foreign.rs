//! Formats that are not read. Each is refused by its name, with a way to convert it.

use super::ReadOptions;
use super::error::{ReadError, Result, refuse};
use super::text::{content_lines, first_word, real_number};

const UNPACK: &str = "unpack it first";
const EXPORT: &str = "write the graph as GraphML from the program that made it";
const GEPHI: &str = "open it in Gephi and export it as GraphML";

/// The bytes that a file begins with, what it is then, and what to do.
const BINARY: &[(&[u8], &str, &str)] = &[
    (b"PK\x03\x04", "a zip archive or a workbook", "unpack it, or save the sheet of edges as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook", "save the sheet of edges as CSV"),
    (b"\xfd7zXZ", "compressed with xz, and not with gzip", UNPACK),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd, and not with gzip", UNPACK),
    (b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (b"Rar!\x1a", "a RAR archive", UNPACK),
    (b"PAR1\x15", "a Parquet table", "save it as CSV"),
    (b"\x93NUMPY", "a NumPy array", "write it with numpy.savetxt"),
    (b"MATLAB 5.0", "a MATLAB data file", "write the matrix with writematrix or scipy.io.mmwrite"),
    (b"\x80\x04\x95", "a Python pickle", EXPORT),
    (b"\x80\x05\x95", "a Python pickle", EXPORT),
    (b"%PDF-", "a PDF document", EXPORT),
];

/// `start` is the start of the input.
pub(super) fn refuse_binary(start: &[u8], has_nul: bool) -> Result<()> {
    let (kind, advice) = match BINARY.iter().find(|(mark, ..)| start.starts_with(mark)) {
        Some(&(_, kind, advice)) => (kind, advice),
        None if start.starts_with(b"BZh") && start.get(4..10) == Some(b"1AY&SY") => {
            ("compressed with bzip2, and not with gzip", UNPACK)
        }
        None if !has_nul => return Ok(()),
        None if start.get(257..262) == Some(b"ustar") => ("a tar archive", UNPACK),
        None => ("not text in UTF-8, UTF-16 or a code page", "it has NUL bytes"),
    };
    refuse!("this is {kind}: {advice}")
}

pub(super) fn refuse_text(text: &str, options: &ReadOptions) -> Result<()> {
    const MARK_LINES: usize = 10;
    let top = content_lines(text, &['#', '%', ';']).take(MARK_LINES).enumerate();
    for (at, (line, content)) in top {
        let start: String = content.chars().take(60).collect::<String>().to_lowercase();
        let found = by_any_line(&start).or_else(|| by_first_line(&start).filter(|_| at == 0));
        if let Some((kind, advice)) = found {
            refuse!(line, "this is {kind}, which is not read: {advice}");
        }
    }
    if is_lgl(text, options) {
        let advice = "read it with igraph's Read_Lgl and write it as GraphML; \
                      if its `#` lines are comments, delete them";
        return Err(ReadError::at(1, format!("this is LGL, which is not read: {advice}")));
    }
    Ok(())
}

/// A format's name and the way to convert it, from a line in lower case near the top.
fn by_any_line(line: &str) -> Option<(&'static str, &'static str)> {
    let words: Vec<_> = line.split([' ', '\t', ':', '=']).filter(|word| !word.is_empty()).collect();
    Some(match words[..] {
        ["function", "mpc" | "[basemva,", ..]
        | ["mpc.version" | "mpc.basemva" | "mpc.bus" | "mpc.branch", ..] => (
            "a MATPOWER case",
            "save the first two columns of `mpc.branch` as an edge list, without the branches \
             that are out of service",
        ),
        ["[title]" | "[junctions]" | "[reservoirs]" | "[pipes]"] => (
            "an EPANET network",
            "save the columns Node1 and Node2 of [PIPES], [PUMPS] and [VALVES] as one edge list",
        ),
        ["dimension" | "edge_data_format" | "edge_weight_type", _] if line.contains(':') => (
            "TSPLIB",
            "if it has an EDGE_DATA_SECTION, save the lines between that and `-1` as an edge list; \
             without one, its graph is complete",
        ),
        ["33d32945", ..] | ["section", "graph" | "comment"] => (
            "SteinLib's STP",
            "write `p edge NODES EDGES` above its `E` lines, and delete the others",
        ),
        ["<number", "of", "nodes>", _] => {
            ("a TNTP network", "save its columns `init_node` and `term_node` as an edge list")
        }
        ["+", "edges", ..] | ["+", _, "edges", "from", ..] => ("igraph's printed summary", EXPORT),
        _ => return None,
    })
}

fn by_first_line(line: &str) -> Option<(&'static str, &'static str)> {
    Some(match first_word(line) {
        ("dl", rest) if rest.is_empty() || rest.contains('=') => ("UCINET DL", GEPHI),
        (word, _) if word.starts_with("nodedef>") => ("GDF", GEPHI),
        ("*node", "data" | "properties") => ("Netdraw's VNA", GEPHI),
        ("(tlp", _) => ("Tulip's TLP", GEPHI),
        ("leda.graph", _) => ("LEDA", EXPORT),
        ("version", rest) if rest.contains("git-lfs") => {
            ("a Git LFS pointer", "fetch the file with `git lfs pull`")
        }
        (word, _) if word.starts_with("\\documentclass") || word.starts_with("\\begin{") => {
            ("LaTeX", EXPORT)
        }
        ("╙──" | "╟──" | "╙", _) => ("a drawing in text", EXPORT),
        _ => return None,
    })
}

/// LGL has `# VERTEX` above each vertex's neighbours, which would pass for a comment above edges.
fn is_lgl(text: &str, options: &ReadOptions) -> bool {
    const SAMPLE_LINES: usize = 200;
    let (mut heads, mut neighbours) = (Vec::new(), Vec::new());
    let mut has_weights = true;
    for (_, line) in content_lines(text, &[]).take(SAMPLE_LINES) {
        let (first, rest) = first_word(line);
        let is_neighbour =
            heads.last().is_some_and(|&head| head != first) && !first.contains([',', ';', '|']);
        if first == "#" && !rest.is_empty() && !rest.contains(char::is_whitespace) {
            heads.push(rest);
        } else if is_neighbour && (rest.is_empty() || real_number(rest).is_some()) {
            has_weights &= !rest.is_empty();
            neighbours.push(first);
        } else {
            return false;
        }
    }
    let is_word = |name: &&str| real_number(name).is_none();
    options.extension().as_deref() == Some("lgl") && !heads.is_empty()
        || heads.iter().any(|head| neighbours.contains(head))
        || !neighbours.is_empty() && heads.iter().all(|head| real_number(head).is_some())
        || heads.len() > 1 && !has_weights
        || has_weights && !neighbours.is_empty() && neighbours.iter().all(is_word)
}
