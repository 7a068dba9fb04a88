//! Limits on input. All are well above real use.

use super::error::{ReadError, Result};
use crate::graph::check_size;

/// The longest line that is read, other than in JSON and XML. It holds graph6 of 28,000 vertices.
pub const MAX_LINE_BYTES: usize = 64 << 20;

/// The most text that is read for one graph, after unpacking. A batch may be of any length.
pub const MAX_TEXT_BYTES: usize = 1 << 30;

/// How deep GML lists, XML elements and DOT subgraphs may nest.
pub const MAX_NESTING: usize = 256;

/// Graph files shrink some tens of times under gzip, and a decompression bomb a thousand times.
pub(super) const MAX_GZIP_RATIO: u64 = 200;

/// So little is harmless to unpack, whatever the ratio.
pub(super) const HARMLESS_GZIP_BYTES: u64 = 128 << 20;

/// The most fields in a row of a table: a wider adjacency matrix would be past the size limit.
pub(super) const MAX_COLUMNS: usize = 100_000;

#[inline]
pub(super) fn within_limits(vertices: u64, edges: u64, line: u64) -> Result<()> {
    check_size(vertices, edges).map_err(|error| ReadError::at(line, error))
}
