//! The layers of a map, from the lowest: streets, moves, vertices and guards.

use std::io::{self, Write};

use super::lines::{Line, Router, write_arrows, write_lines};
use super::marks::{self, Sizes};
use super::sheet::{Px, circle};
use crate::picture::territories::{COLOURS, GREY, Territories};
use crate::picture::{Picture, Point};
use crate::{Defence, Vertex};

/// Beyond this many vertices, hovering tells only a name, which keeps the file small.
const MOST_DETAILS: usize = 2_000;

pub(super) struct Layers<'a> {
    pub(super) picture: &'a Picture<'a>,
    pub(super) territories: &'a Territories,
    pub(super) points: &'a [Point],
    pub(super) router: Router<'a>,
    pub(super) sizes: Sizes,
    /// The vertices that get a mark.
    pub(super) shown: &'a [Vertex],
    pub(super) moves: &'a [Defence],
}

impl Layers<'_> {
    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_streets(out)?;
        self.write_moves(out)?;
        self.write_vertices(out)?;
        self.write_guards(out)
    }

    fn colour(&self, vertex: Vertex) -> &str {
        self.territories.colours[vertex as usize]
    }

    fn guards(&self, vertex: Vertex) -> usize {
        self.picture.guards[vertex as usize]
    }

    /// A street between two territories changes colour in its middle.
    fn write_streets(&self, out: &mut dyn Write) -> io::Result<()> {
        // Streets fade under moves, and under guards that are mere dots.
        let opacity = match (self.moves, self.sizes.colours_guards()) {
            ([], true) => 1.0,
            ([], false) => 0.7,
            _ => 0.4,
        };
        let width = Px(self.sizes.street);
        writeln!(out, r#"<g class="streets" stroke-width="{width}" opacity="{opacity}">"#)?;
        for colour in COLOURS.into_iter().chain([GREY]) {
            let part = |(u, v)| match [u, v].map(|end| self.colour(end) == colour) {
                [true, true] => Some(self.router.line(u, v)),
                [true, false] => Some(self.router.line(u, v).first_half()),
                [false, true] => Some(self.router.line(v, u).first_half()),
                [false, false] => None,
            };
            let parts = self.picture.network.streets().edges().filter_map(part);
            write_lines(out, &format!(r#"stroke="{colour}""#), parts)?;
        }
        writeln!(out, "</g>")
    }

    fn write_moves(&self, out: &mut dyn Write) -> io::Result<()> {
        let Sizes { street, dot, .. } = self.sizes;
        COLOURS.into_iter().try_for_each(|colour| {
            let moves = self.moves.iter().filter(|it| self.colour(it.guard) == colour);
            let ends = moves.map(|it| [it.guard, it.attacked].map(|v| self.points[v as usize]));
            let lines = ends.map(|[from, to]| Line::straight(from, to).short_of(1.8 * dot));
            write_arrows(out, colour, (0.45 * street).max(0.5), lines)
        })
    }

    fn write_vertices(&self, out: &mut dyn Write) -> io::Result<()> {
        let (sites, dot) = (self.picture.network.sites().unwrap_or_default(), self.sizes.dot);
        for colour in COLOURS.into_iter().chain([GREY]) {
            writeln!(out, r#"<g fill="{colour}">"#)?;
            for &v in
                self.shown.iter().filter(|&&v| self.guards(v) == 0 && self.colour(v) == colour)
            {
                let (point, title) = (self.points[v as usize], self.title(v));
                let mark = match sites.binary_search(&v) {
                    Ok(_) => marks::site(point, 1.25 * dot, colour, &title),
                    Err(_) => circle(point, dot, "", &title),
                };
                write!(out, "{mark}")?;
            }
            writeln!(out, "</g>")?;
        }
        Ok(())
    }

    fn write_guards(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, r#"<g class="guards">"#)?;
        for &v in self.shown.iter().filter(|&&v| self.guards(v) > 0) {
            let (point, title) = (self.points[v as usize], self.title(v));
            let colour = self.sizes.colours_guards().then(|| self.colour(v));
            write!(
                out,
                "{}",
                marks::guard(point, self.sizes.guard, colour, self.guards(v), &title)
            )?;
        }
        writeln!(out, "</g>")
    }

    fn title(&self, vertex: Vertex) -> String {
        let name = |v| self.picture.network.name(v);
        match self.territories.defenders[vertex as usize] {
            Some(guard) if guard != vertex && self.points.len() <= MOST_DETAILS => {
                format!("{}, {} from {}", name(vertex), self.picture.caption.duty(), name(guard))
            }
            _ => name(vertex).to_string(),
        }
    }
}
