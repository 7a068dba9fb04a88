//! graph6 and sparse6, as in `formats.txt` of Brendan McKay's nauty. Each character carries six
//! bits, plus 63. Vertices are named from 0, as nauty, NetworkX and SageMath name them.

use std::io::{self, Write};

use super::Format;
use super::draft::Draft;
use super::error::{ReadError, Result, plural, refuse};
use super::limits::{MAX_LINE_BYTES, within_limits};
use super::names::Names;
use crate::graph::{Graph, Vertex};

const BIAS: u8 = 63;

/// A line without its blanks and its optional header.
pub(super) fn code(line: &[u8]) -> &[u8] {
    let line = line.trim_ascii();
    let headers: [&[u8]; 3] = [b">>graph6<<", b">>sparse6<<", b">>digraph6<<"];
    headers.iter().find_map(|header| line.strip_prefix(*header)).unwrap_or(line)
}

/// Whether `code` has the characters and the length of a graph, or of one of nauty's relatives.
pub(super) fn is_code(code: &[u8]) -> bool {
    match code {
        [b':' | b';' | b'&', rest @ ..] => split_order(rest).is_ok(),
        _ => split_order(code).is_ok_and(|(n, bits)| bits.len() as u64 == triangle_length(n)),
    }
}

/// Fills `draft` with the graph of one line.
pub(super) fn read(code: &[u8], draft: &mut Draft) -> Result<()> {
    let (format, rest) = match code {
        [b':', rest @ ..] => (Format::Sparse6, rest),
        [b';', ..] => refuse!("incremental sparse6 is not read; convert it with `copyg -s`"),
        [b'&', ..] => refuse!("digraph6 is not read; convert it with `underlyingg`"),
        _ => (Format::Graph6, code),
    };
    let (order, bits) = split_order(rest)?;
    within_limits(order, 0, 0)?;
    draft.format = format;
    draft.names = Names::Range { first: 0, count: order as usize };
    draft.title = Some(String::from_utf8_lossy(code).into_owned());
    draft.edges.clear();
    match format {
        Format::Sparse6 => read_sparse(order, bits, draft),
        _ => read_triangle(order, bits, draft),
    }
}

/// The vertex count at the start of `code`, and what follows it.
fn split_order(code: &[u8]) -> Result<(u64, &[u8])> {
    if let Some(byte) = code.iter().find(|byte| !(BIAS..=b'~').contains(byte)) {
        refuse!("`{}` is not a character of graph6 or sparse6", byte.escape_ascii());
    }
    let split = match code {
        [b'~', b'~', rest @ ..] => rest.split_at_checked(6),
        [b'~', rest @ ..] => rest.split_at_checked(3),
        _ => code.split_at_checked(1),
    };
    let (digits, rest) = split.ok_or_else(|| ReadError::new("the vertex count is cut short"))?;
    Ok((digits.iter().fold(0, |order, digit| order << 6 | u64::from(digit - BIAS)), rest))
}

/// The characters that the upper triangle of an adjacency matrix takes.
fn triangle_length(order: u64) -> u64 {
    (order.saturating_mul(order.saturating_sub(1)) / 2).div_ceil(6)
}

fn read_triangle(order: u64, characters: &[u8], draft: &mut Draft) -> Result<()> {
    let (needed, found) = (triangle_length(order), characters.len() as u64);
    if found != needed {
        let needed = plural(needed, "character");
        refuse!("graph6 for {order} vertices takes {needed} after the count, and this has {found}");
    }
    within_limits(0, characters.iter().map(|c| u64::from((c - BIAS).count_ones())).sum(), 0)?;
    // Column `v` of the triangle has `v` bits and begins at bit `column_start`.
    let (mut v, mut column_start) = (1, 0);
    for (at, character) in characters.iter().enumerate() {
        let mut bits = (character - BIAS) << 2;
        while bits != 0 {
            let bit = 6 * at as u64 + u64::from(bits.leading_zeros());
            bits ^= 0x80 >> bits.leading_zeros();
            while bit >= column_start + v {
                column_start += v;
                v += 1;
            }
            if v >= order {
                refuse!("the last character of this graph6 has stray bits");
            }
            draft.edges.push(((bit - column_start) as Vertex, v as Vertex));
        }
    }
    Ok(())
}

/// The bits that sparse6 spends on a vertex.
fn vertex_width(order: u64) -> u32 {
    u64::BITS - order.saturating_sub(1).leading_zeros()
}

fn read_sparse(order: u64, characters: &[u8], draft: &mut Draft) -> Result<()> {
    let width = vertex_width(order);
    let (mut v, mut held, mut held_bits) = (0, 0u64, 0);
    for (at, character) in characters.iter().enumerate() {
        held = held << 6 | u64::from(character - BIAS);
        held_bits += 6;
        while held_bits > width {
            held_bits -= width + 1;
            v += held >> (held_bits + width) & 1;
            let x = held >> held_bits & ((1 << width) - 1);
            if x.max(v) >= order {
                // Only padding leads past the last vertex, and padding is ones.
                return match characters[at + 1..].iter().all(|&c| c == b'~') {
                    true => Ok(()),
                    false => Err(ReadError::new("this sparse6 names a vertex past its count")),
                };
            } else if x > v {
                v = x;
            } else {
                draft.add_edge(x as Vertex, v as Vertex, 0)?;
            }
        }
    }
    Ok(())
}

fn order_code(order: u64) -> Vec<u8> {
    let (marks, digits) = match order {
        0..63 => (0, 1),
        63..258_048 => (1, 3),
        _ => (2, 6),
    };
    let digits = (0..digits).rev().map(|place| BIAS + (order >> (6 * place) & 63) as u8);
    std::iter::repeat_n(b'~', marks).chain(digits).collect()
}

pub(super) fn write_graph6(graph: &Graph, out: &mut impl Write) -> io::Result<()> {
    let order = graph.vertex_count() as u64;
    let mut line = order_code(order);
    let start = line.len();
    if start as u64 + triangle_length(order) > MAX_LINE_BYTES as u64 {
        let cause = format!("graph6 for {order} vertices is past the limit on a line; use sparse6");
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    line.resize(start + triangle_length(order) as usize, BIAS);
    for (u, v) in graph.edges() {
        let bit = v as usize * (v as usize - 1) / 2 + u as usize;
        line[start + bit / 6] += 32 >> (bit % 6);
    }
    line.push(b'\n');
    out.write_all(&line)
}

pub(super) fn write_sparse6(graph: &Graph, out: &mut impl Write) -> io::Result<()> {
    let order = graph.vertex_count() as u64;
    let width = vertex_width(order);
    let mut line = Packer { characters: vec![b':'], held: 0, held_bits: 0 };
    line.characters.extend(order_code(order));
    let mut current = 0;
    for v in graph.vertices() {
        for &u in graph.neighbours(v).iter().take_while(|&&u| u < v) {
            if v > current + 1 {
                line.push(1 << width | v, width + 1);
            }
            line.push(u32::from(v == current + 1) << width | u, width + 1);
            current = v;
        }
    }
    let padding = (6 - line.held_bits) % 6;
    // Here a padding of ones alone would read as a loop at the last vertex.
    let leading_zero = padding > width && order == 1 << width && u64::from(current) + 2 == order;
    line.push((1 << (padding - u32::from(leading_zero))) - 1, padding);
    line.characters.push(b'\n');
    out.write_all(&line.characters)
}

/// Packs bits into characters, the highest first.
struct Packer {
    characters: Vec<u8>,
    held: u64,
    held_bits: u32,
}

impl Packer {
    fn push(&mut self, value: u32, bits: u32) {
        self.held = self.held << bits | u64::from(value);
        self.held_bits += bits;
        while self.held_bits >= 6 {
            self.held_bits -= 6;
            self.characters.push(BIAS + (self.held >> self.held_bits & 63) as u8);
        }
    }
}
