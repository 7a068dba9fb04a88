//! Reading and writing graph files.
//!
//! ```
//! use secdom::io::{ReadOptions, read};
//!
//! let file = "Source,Target\nAnn,Bo\nBo,Cy\n";
//! for network in read(file.as_bytes(), &ReadOptions::default()) {
//!     let network = network?;
//!     assert_eq!(network.graph().edge_count(), 2);
//!     assert_eq!(network.name(1).to_string(), "Bo");
//! }
//! # Ok::<(), secdom::io::ReadError>(())
//! ```

mod attributes;
mod brackets;
mod coordinates;
mod costs;
mod decode;
mod detect;
mod dimacs;
mod dot;
mod draft;
mod ends;
mod error;
mod foreign;
mod format;
mod geojson;
mod gexf;
mod gml;
mod graph6;
mod graphml;
mod lengths;
mod limits;
mod lists;
mod matrix_market;
mod metis;
mod names;
mod network;
mod node_link;
mod options;
mod pajek;
mod pasted;
mod preamble;
mod reader;
mod roster;
mod rows;
mod sif;
mod source;
mod table;
mod text;
mod tgf;
mod write;
mod xml;

pub use coordinates::Coordinates;
pub(crate) use coordinates::epsg_code;
pub use decode::read_text;
pub use error::ReadError;
pub use format::Format;
pub use limits::{MAX_LINE_BYTES, MAX_NESTING, MAX_TEXT_BYTES};
pub use names::Name;
pub(crate) use network::Measure;
pub use network::Network;
pub use options::{Naming, ReadOptions};
pub use reader::{Networks, read};
pub use write::write;
