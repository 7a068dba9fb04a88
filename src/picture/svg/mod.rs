//! A self-contained SVG. Its units are pixels as shown, so no stroke or text shrinks with the data.
//!
//! It has no style sheet, which would leak into a notebook or a page that holds it inline.

mod diagram;
mod frame;
mod key;
mod labels;
mod layers;
mod lines;
mod map;
mod marks;
mod sheet;

use std::io::{self, Write};

use super::{Picture, ground};

pub(super) fn write(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    let network = picture.network;
    let has_distances = network.radius().is_some() || network.lengths().is_some();
    match has_distances || network.needs_radius() || ground::has_north(network) {
        true => map::write(picture, out),
        false => diagram::write(picture, out),
    }
}
