//! The paper: text and a drawing, set one below the other.

use std::fmt::{self, Display};
use std::io::{self, Write};

use crate::picture::{Point, xml};

pub(super) const INK: &str = "#1b1f24";
pub(super) const MARGIN: f64 = 16.0;

/// A length to a tenth of a pixel, in few characters.
pub(super) struct Px(pub(super) f64);

impl Display for Px {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // Adding 0 drops the sign of -0.
        ((self.0 * 10.0).round() / 10.0 + 0.0).fmt(f)
    }
}

/// A generous guess, since the reader's machine chooses the font.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    text.chars().map(|c| if c < '\u{1100}' { 0.53 * size } else { size }).sum()
}

pub(super) fn text((x, y): Point, style: &str, words: &str) -> String {
    format!("<text x=\"{}\" y=\"{}\"{style}>{}</text>\n", Px(x), Px(y), xml(words))
}

/// A circle, which shows its `title`, if it has one, on hover.
pub(super) fn circle((x, y): Point, radius: f64, style: &str, title: &str) -> String {
    let start = format!(r#"<circle cx="{}" cy="{}" r="{}"{style}"#, Px(x), Px(y), Px(radius));
    match title {
        "" => start + "/>\n",
        _ => format!("{start}><title>{}</title></circle>\n", xml(title)),
    }
}

pub(super) struct Sheet {
    pub(super) width: f64,
    height: f64,
    /// All but the drawing, which may be too large to hold.
    pub(super) elements: String,
}

impl Sheet {
    pub(super) fn new(width: f64) -> Self {
        Self { width: width.ceil(), height: MARGIN / 2.0, elements: String::new() }
    }

    /// Adds a strip of this height, and returns its top.
    pub(super) fn strip(&mut self, height: f64) -> f64 {
        self.height += height;
        self.height - height
    }

    /// Adds words, in as many lines as they need.
    pub(super) fn paragraph(&mut self, words: &str, size: f64, style: &str) {
        let mut lines: Vec<String> = Vec::new();
        let fits = |line: &str| text_width(line, size) <= self.width - 2.0 * MARGIN;
        for word in words.split_whitespace() {
            match lines.last_mut() {
                Some(line) if fits(&format!("{line} {word}")) => *line += &format!(" {word}"),
                _ => lines.push(word.into()),
            }
        }
        for line in lines {
            let baseline = self.strip(1.35 * size) + size;
            let style = format!(r#" font-size="{}"{style}"#, Px(size));
            self.elements += &text((MARGIN, baseline), &style, &line);
        }
    }

    /// Writes the whole file, whose `label` is for those who cannot see it.
    pub(super) fn write(
        &self,
        label: impl Display,
        out: &mut dyn Write,
        drawing: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let (width, height, label) = (self.width, (self.height + MARGIN / 2.0).ceil(), xml(label));
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" style="max-width:100%;height:auto" role="img" aria-label="{label}" font-family="Helvetica,Arial,sans-serif" fill="{INK}" stroke-linecap="round">
<rect width="100%" height="100%" fill="white"/>"#
        )?;
        drawing(out)?;
        writeln!(out, "{}</svg>", self.elements)
    }
}
