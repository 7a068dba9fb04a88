//! Tables of edges, costs and sites, and matrices, with any delimiter.

mod choice;
mod columns;
pub(super) mod costs;
mod counts;
pub(super) mod delimiter;
pub(super) mod edges;
pub(super) mod header;
mod headings;
mod keyed;
mod layout;
mod matrix;
pub(super) mod points;
mod pool;
mod sample;
pub(super) mod sites;
