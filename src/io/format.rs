//! The formats and their names.

use std::fmt;
use std::str::FromStr;

use super::error::{ReadError, quote, refuse};

/// Declares each format once, with its name and then its aliases.
macro_rules! formats {
    ($($(#[$doc:meta])+ $format:ident = $spellings:expr,)+) => {
        /// A format of graph files. All can be read; [`Format::WRITABLE`] can be written.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format { $($(#[$doc])+ $format,)+ }

        impl Format {
            /// Every format.
            pub const ALL: &'static [Self] = &[$(Self::$format),+];
            const SPELLINGS: &[&[&str]] = &[$(&$spellings),+];
        }
    };
}

formats! {
    /// The PACE challenge's `.gr`: `p ds N M`, then an edge a line.
    Pace = ["pace", "gr"],
    /// DIMACS: `p edge N M`, then `e U V` lines.
    Dimacs = ["dimacs", "col", "clq"],
    /// Two vertices a line, numbered or named; or edges as Python or Mathematica print them.
    EdgeList = ["edges", "edgelist", "edge-list", "snap"],
    /// An edge list with commas or semicolons.
    Csv = ["csv"],
    /// An edge list with tabs.
    Tsv = ["tsv"],
    /// A square table in which every entry but 0 is an edge.
    AdjacencyMatrix = ["adjacency-matrix"],
    /// Matrix Market.
    MatrixMarket = ["matrix-market", "mtx"],
    /// METIS: `N M`, then a line of neighbours for each vertex.
    Metis = ["metis"],
    /// GraphML.
    GraphMl = ["graphml"],
    /// GML, the Graph Modelling Language.
    Gml = ["gml"],
    /// Pajek's `.net`.
    Pajek = ["pajek", "net", "paj"],
    /// nauty's graph6, a graph a line.
    Graph6 = ["graph6", "g6"],
    /// nauty's sparse6, a graph a line.
    Sparse6 = ["sparse6", "s6"],
    /// A vertex and its neighbours on each line, with or without a colon between.
    AdjacencyList = ["adjacency-list", "adjlist"],
    /// Cytoscape's Simple Interaction Format.
    Sif = ["sif"],
    /// The Trivial Graph Format: vertices, a line `#`, then edges.
    Tgf = ["tgf"],
    /// Gephi's GEXF.
    Gexf = ["gexf"],
    /// Graphviz's DOT.
    Dot = ["dot", "gv"],
    /// JSON with a list of nodes and a list of links, as of D3 and NetworkX.
    NodeLink = ["node-link", "json"],
    /// GeoJSON, with lines or points.
    GeoJson = ["geojson"],
}

impl Format {
    /// The formats that [`write`](super::write()) takes.
    pub const WRITABLE: &'static [Self] =
        &[Self::Pace, Self::Dimacs, Self::EdgeList, Self::Graph6, Self::Sparse6];

    /// The format's name on the command line.
    pub fn name(self) -> &'static str {
        Self::SPELLINGS[self as usize][0]
    }

    /// Other names that parse as this format, its usual extensions among them.
    pub fn aliases(self) -> &'static [&'static str] {
        &Self::SPELLINGS[self as usize][1..]
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = ReadError;

    fn from_str(name: &str) -> Result<Self, ReadError> {
        let is_name = |spelling: &&str| spelling.eq_ignore_ascii_case(name);
        let at = Self::SPELLINGS.iter().position(|spellings| spellings.iter().any(is_name));
        at.map_or_else(|| refuse!("{} is not a format", quote(name)), |at| Ok(Self::ALL[at]))
    }
}
