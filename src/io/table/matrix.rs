//! Adjacency matrices and two-mode tables, with or without names above and beside them.

use std::borrow::Cow;
use std::collections::HashSet;

use super::columns::{Column, filled};
use crate::graph::Vertex;
use crate::io::draft::Draft;
use crate::io::error::{ReadError, Result, quote, refuse};
use crate::io::names::{Names, Texts};
use crate::io::rows::{Row, Rows};
use crate::io::text::{is_missing, is_value, real_number, whole_number};
use crate::io::{Format, ReadOptions};

const IF_TWO_MODE: &str = "if rows and columns are different kinds of vertex, give --two-mode";

/// Whether names stand above the entries, and beside them.
type Frame = (bool, bool);

/// The matrix, if the table that begins with `top` is one; an error if it may be one, or is a
/// damaged one.
pub(super) fn read(
    rows: &Rows<'_>,
    titles: &[Row<'_>],
    top: &[Row<'_>],
    options: &ReadOptions,
) -> Result<Option<Draft>> {
    let is_certain = options.format.is_some();
    let width = top.iter().map(|row| row.fields.len()).max().unwrap_or(0);
    let Some(first) = top.first().filter(|_| width > 2 || is_certain) else { return Ok(None) };
    let is_framed = has_same_names_twice(top);
    if options.two_mode {
        let is_matrix = is_certain || is_framed || looks_like_matrix(top, width);
        return is_matrix.then(|| Ok(two_mode(rows, top, width, options)?.0)).transpose();
    }
    let counts_down = (0..).zip(top).all(|(at, row)| whole_number(row.field(0)) == Some(at));
    if !is_certain && width.min(top.len()) > 3 && first.counts_columns() && counts_down {
        refuse!(
            first.line,
            "the first row and column may be names or weights: empty the corner if they \
                     are names, and give --input-format adjacency-matrix if not"
        );
    }
    let advise = |error: ReadError| match two_mode(rows, top, width, options) {
        Ok((_, true)) => ReadError { cause: format!("{}; {IF_TWO_MODE}", error.cause), ..error },
        _ => error,
    };
    let checked = |draft: Draft| {
        let cell = stand_in(top, draft.names.len(), width).filter(|_| !is_certain).map(quote);
        let cause = "may stand for no edge, as no entry off the diagonal is 0: if so, write 0";
        cell.map_or(Ok(Some(draft)), |cell| {
            Err(ReadError::at(first.line, format!("{cell} {cause}")))
        })
    };
    if is_framed {
        return square(rows, (true, true), width, options).map_err(advise).and_then(checked);
    } else if let Some(draft) = below_weights(rows, titles, first, options) {
        return checked(draft);
    }
    let frames = [(false, false), (true, false), (false, true), (true, true)];
    let frames = frames
        .into_iter()
        .filter(|frame| options.header.is_none_or(|it| it == frame.0 || !is_certain));
    let mut parsed: Vec<_> = frames.map(|frame| square(rows, frame, width, options)).collect();
    // A square of weights could be edges with extra columns, unless it is symmetric.
    let is_convincing = |draft: &Draft| {
        is_certain || draft.names.len() >= 3 && (!draft.weighted || is_symmetric(draft))
    };
    let best = parsed.iter().position(|draft| draft.as_ref().is_ok_and(is_convincing));
    if best.is_some() || is_certain {
        return parsed.swap_remove(best.unwrap_or(0)).map_err(advise).and_then(checked);
    }
    let refusal = |fault: &str| {
        ReadError::at(first.line, format!("this looks like an adjacency matrix that {fault}"))
    };
    match parsed.into_iter().flatten().next() {
        _ if !looks_like_matrix(top, width) => Ok(None),
        Some(draft) => checked(draft)
            .and(Err(refusal("has weights: if so, give --input-format adjacency-matrix"))),
        None if let Some(cell) = inner(top, width).find(|cell| is_missing(cell)) => {
            Err(refusal(&format!("has {}: write 0 for no edge", quote(cell))))
        }
        None => Err(advise(refusal("is cut short or damaged, or whose rows are not its columns"))),
    }
}

/// The matrix below a `first` row of vertex weights, which do not count up as names would, and
/// repeat or stand below the number of vertices.
fn below_weights(
    rows: &Rows<'_>,
    titles: &[Row<'_>],
    first: &Row<'_>,
    options: &ReadOptions,
) -> Option<Draft> {
    let (cells, mut below) = (&first.fields, rows.clone());
    let numbers: Vec<_> = cells.iter().map(|cell| real_number(cell)).collect::<Option<_>>()?;
    let is_counted =
        titles.last().is_some_and(|row| whole_number(row.field(0)) == Some(cells.len() as u64));
    let repeats = cells.iter().collect::<HashSet<_>>().len() < cells.len();
    let counts_up = numbers[0] < 2.0 && numbers.windows(2).all(|pair| pair[0] + 1.0 == pair[1]);
    below.next_into(&mut Row::default()).ok().filter(|_| repeats || is_counted && !counts_up)?;
    let draft = square(&below, (false, false), cells.len(), options).ok()?;
    let is_sound = !draft.weighted
        && is_symmetric(&draft)
        && (is_counted || !cells.iter().all(|cell| is_bit(cell)));
    let mut draft = is_sound.then_some(draft)?;
    (0..).zip(cells).for_each(|(v, cell)| draft.attributes.set(v, "weight", cell, first.line));
    draft.assume(format!("line {} was read as the vertices' weights", first.line), "");
    Some(draft)
}

/// In a matrix of `size` rows with no 0 off the diagonal, an entry such as -1 or 9999 that is far
/// from all others and comes again and again.
fn stand_in<'a>(top: &'a [Row<'_>], size: usize, width: usize) -> Option<&'a str> {
    let rows =
        &top[top.len().saturating_sub(size).max(usize::from(width > size && top.len() > 199))..];
    let cells = rows.iter().zip(width - size..).flat_map(|(row, diagonal)| {
        (width - size..width).filter(move |&at| at != diagonal).map(|at| row.field(at))
    });
    let mut cells: Vec<_> = cells.filter_map(|cell| Some((entry(cell)?, cell))).collect();
    cells.sort_by(|a, b| a.0.total_cmp(&b.0));
    let groups: Vec<_> = cells.chunk_by(|a, b| a.0 == b.0).collect();
    let found = match groups[..] {
        _ if cells.iter().any(|cell| cell.0 == 0.0) => return None,
        [low, next, ..] if low[0].0 < 0.0 && next[0].0 > 0.0 => low,
        [.., next, high] if high[0].0 >= 99.0 && high[0].0 >= 2.0 * next[0].0 => high,
        _ => return None,
    };
    (found.len() > 2 || found[0].0 == -1.0).then_some(found[0].1)
}

fn entry(cell: &str) -> Option<f64> {
    match cell {
        "" | "-" | "0" | "FALSE" | "False" | "false" => Some(0.0),
        "x" | "X" | "1" | "TRUE" | "True" | "true" => Some(1.0),
        _ => real_number(cell),
    }
}

fn has_words(rows: &[Row<'_>], at: usize) -> bool {
    !filled(rows, at).any(is_value)
}

fn is_bit(cell: &str) -> bool {
    matches!(entry(cell), Some(0.0 | 1.0))
}

/// The cells that are entries whatever the frame.
fn inner<'a>(top: &'a [Row<'_>], width: usize) -> impl Iterator<Item = &'a str> {
    top.iter().skip(1).flat_map(move |row| (1..width).map(|at| row.field(at)))
}

/// The one value all along the diagonal, with names round the matrix or without.
fn even_diagonal(top: &[Row<'_>]) -> Option<f64> {
    (0..2).find_map(|from| {
        let rows = top.get(from..)?;
        let cells =
            (from..rows.first()?.fields.len()).zip(rows).map(|(at, row)| row.fields.get(at));
        let diagonal: Vec<_> = cells.map(|cell| entry(cell?)).collect::<Option<_>>()?;
        let value = *diagonal.first()?;
        let is_long = diagonal.len() > if value == 0.0 { 2 } else { 3 };
        (is_long && diagonal.iter().all(|&other| other == value)).then_some(value)
    })
}

fn looks_like_matrix(top: &[Row<'_>], width: usize) -> bool {
    let zeros = inner(top, width).filter(|cell| entry(cell) == Some(0.0)).count();
    let is_sparse = 4 * zeros >= top.len() * width
        && (has_words(top, 0) && !has_words(&top[1..], 1) || top.len() == width);
    let has_bits = inner(top, width).all(is_bit)
        && (width > 3
            || filled(top, 0).all(is_bit)
            || top[0].field(0).is_empty() && has_words(top, 0));
    let has_zero_loop = top.iter().any(|row| row.field(0) == "0" && row.field(1) == "0")
        && !Column::of(top, 0).is_counter();
    let is_wide = width > 3 || top.len() == width;
    top.len() > 1
        && inner(top, width).all(|cell| entry(cell).is_some() || is_missing(cell))
        && (has_bits
            || is_wide && even_diagonal(top).is_some()
            || width > 3 && (is_sparse || has_zero_loop))
}

/// Whether the first row repeats the first column, with or without a cell in the corner.
fn has_same_names_twice(top: &[Row<'_>]) -> bool {
    let [header, body @ ..] = top else { return false };
    let repeats = |corner: usize| {
        body.iter()
            .zip(&header.fields[corner..])
            .all(|(row, name)| row.field(0).eq_ignore_ascii_case(name))
    };
    let is_distinct = header.fields.iter().collect::<HashSet<_>>().len() == header.fields.len();
    // With a number in the corner, every symmetric matrix would pass.
    let has_corner = real_number(header.field(0)).is_none();
    let lacks_corner = body.iter().all(|row| row.fields.len() == header.fields.len() + 1);
    let cells = || body.iter().flat_map(|row| &row.fields[1..]);
    let has_entries = 2 * cells().filter(|cell| entry(cell).is_some()).count() > cells().count();
    // pandas heads an edge list `,0,1` and numbers its rows from 0.
    let is_pandas =
        ["0", "1", "2"].map(Cow::from).starts_with(&header.fields[usize::from(has_corner)..]);
    let is_edges = is_pandas
        && body
            .iter()
            .zip(1..)
            .any(|(row, at)| row.fields.get(at).is_none_or(|cell| entry(cell) != Some(0.0)));
    let is_framed = has_corner && repeats(1) || lacks_corner && repeats(0);
    body.len() > 1 && is_distinct && has_entries && is_framed && !is_edges
}

fn is_symmetric(draft: &Draft) -> bool {
    let edges = draft.sorted_edges();
    edges.chunks(2).all(|pair| pair.len() == 2 && pair[0] == pair[1])
}

/// Rows and columns are the same vertices. R may respell their names above, as `X1` for `1`.
fn square(rows: &Rows<'_>, frame: Frame, width: usize, options: &ReadOptions) -> Result<Draft> {
    let size = width - usize::from(frame.1);
    let (mut draft, [beside, above], line) = parse(rows, frame, width, size + 1, options)?;
    let is_alike =
        beside.iter().zip(above.iter()).all(|(row, column)| row.eq_ignore_ascii_case(column));
    let (is_symmetric, fault) =
        (is_symmetric(&draft), |cause: &str| Err(ReadError::at(line, cause)));
    if beside.len() != size {
        return fault(&format!("a matrix of {size} columns must have {size} full rows"));
    } else if frame == (true, true) && !is_alike && !(is_symmetric && size > 2) {
        return fault("the rows are not named as the columns are");
    }
    if !is_symmetric || frame == (true, true) && !is_alike {
        draft.assume("rows and columns were read as the same vertices", IF_TWO_MODE);
    }
    draft.names = match frame {
        (false, false) => Names::Range { first: 1, count: size },
        (_, true) => Names::Texts(beside),
        (true, false) => Names::Texts(above),
    };
    Ok(draft)
}

/// The network of rows and columns, and whether that reading is borne out: it is not if the two
/// share words as names, or if a corner is the symmetric rest of a square.
fn two_mode(
    rows: &Rows<'_>,
    top: &[Row<'_>],
    width: usize,
    options: &ReadOptions,
) -> Result<(Draft, bool)> {
    // Numbers are names where the entries are all 0 and 1.
    let has_bits = inner(top, width).all(is_bit);
    let is_name = |cell: &str| entry(cell).is_none() || has_bits && !is_bit(cell);
    let has_corner = top[0].fields.len() < width
        || top[0].field(0).is_empty() && top[0].fields[1..].iter().all(|cell| !cell.is_empty());
    let above = top[0].fields[1..].iter().any(|cell| is_name(cell));
    let beside = filled(&top[1..], 0).any(is_name);
    let frame = (
        above || has_corner && (beside || !has_bits),
        beside || has_corner && (above || !has_bits),
    );
    let (mut draft, [beside, above], line) = parse(rows, frame, width, usize::MAX, options)?;
    let size = beside.len().min(above.len()) as Vertex;
    let is_square = |(row, column): (Vertex, Vertex)| {
        let moved = draft.edges.iter().map(|&(u, v)| (u.wrapping_sub(row), v.wrapping_sub(column)));
        let arcs: HashSet<_> = moved.filter(|&(u, v)| u != v && u.max(v) < size).collect();
        size > 2 && !arcs.is_empty() && arcs.iter().all(|&(u, v)| arcs.contains(&(v, u)))
    };
    let is_damaged = [(0, 0), (beside.len() as Vertex - size, above.len() as Vertex - size)]
        .into_iter()
        .any(is_square)
        || even_diagonal(top) == Some(0.0)
        || beside.iter().any(|name| !is_value(name) && above.find(name).is_some());
    draft.join_sides([("row", beside), ("column", above)], line)?;
    Ok((draft, !is_damaged))
}

/// Up to `most` rows of entries, the names or numbers of the rows and columns, and the last line.
fn parse(
    rows: &Rows<'_>,
    (above, beside): Frame,
    width: usize,
    most: usize,
    options: &ReadOptions,
) -> Result<(Draft, [Texts; 2], u64)> {
    let (mut rows, mut row) = (rows.clone(), Row::default());
    let (mut draft, mut names) = (
        Draft::new(Format::AdjacencyMatrix).with_attributes(options),
        [Texts::default(), Texts::default()],
    );
    let (first_column, size) = (usize::from(beside), width - usize::from(beside));
    let mut name = |side: usize, given: Option<&str>, line| {
        let next = names[side].len() as Vertex;
        let is_new = given != Some("")
            && names[side].add(given.unwrap_or(&(next + 1).to_string()), line)? == next;
        is_new.then_some(next).ok_or_else(|| {
            ReadError::at(line, "each row and column of a matrix needs a name of its own")
        })
    };
    let corner =
        if above && rows.next_into(&mut row)? { row.fields.len().saturating_sub(size) } else { 0 };
    (0..size)
        .try_for_each(|at| name(1, above.then(|| row.field(corner + at)), row.line).map(drop))?;
    for _ in 0..most {
        if !rows.next_into(&mut row)? {
            break;
        }
        // Only a matrix with names all round can leave cells empty.
        if row.fields.len() > width || row.fields.len() < width && !(above && beside) {
            refuse!(row.line, "each row of this matrix must have {size} entries");
        }
        let u = name(0, beside.then(|| row.field(0)), row.line)?;
        for (v, cell) in (0..).zip(&row.fields[first_column..]) {
            let value = entry(cell).ok_or_else(|| {
                ReadError::at(row.line, format!("{} is not a number", quote(cell)))
            })?;
            if value != 0.0 {
                draft.weighted |= value != 1.0;
                draft.add_edge(u, v, row.line)?;
                draft.weigh_edge(cell, row.line);
            }
        }
    }
    Ok((draft, names, row.line))
}
