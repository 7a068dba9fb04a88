//! What stands below a map: the scale bar, the north arrow and the legend.

use super::sheet::{INK, MARGIN, Px, Sheet, text, text_width};
use crate::picture::Point;
use crate::picture::ground::Unit;

/// The size of a map's text, which is still 10 pixels on a phone.
pub(super) const TEXT: f64 = 16.0;
/// The room for a symbol of the legend, which is drawn about `(0, 0)`.
const SYMBOL: f64 = 30.0;

pub(super) fn words(at: Point, words: &str) -> String {
    text(at, &format!(r#" font-size="{TEXT}""#), words)
}

/// A bar of a round length, up to a third of the sheet. One pixel stands for `pixel` units.
pub(super) fn scale_bar(sheet: &mut Sheet, baseline: f64, pixel: f64, unit: Unit) {
    let most = pixel * sheet.width / 3.0;
    if !(1e-6..1e12).contains(&most) {
        return;
    }
    let power = most.log10().floor();
    let round = [5, 2, 1].into_iter().filter_map(|digit| format!("{digit}e{power}").parse().ok());
    let length: f64 = round.into_iter().find(|&length| length <= most).unwrap_or(most);
    let label = match unit {
        Unit::Metres if length >= 1000.0 => format!("{} km", length / 1000.0),
        Unit::Metres => format!("{length} m"),
        Unit::Unnamed => format!("{length} unit{}", if length == 1.0 { "" } else { "s" }),
    };
    let (width, top) = (length / pixel, Px(baseline - 9.0));
    sheet.elements += &format!(
        r#"<rect class="scale" x="{MARGIN}" y="{top}" width="{}" height="6" fill="white" stroke="{INK}"/>
<rect x="{MARGIN}" y="{top}" width="{}" height="6"/>
{}"#,
        Px(width),
        Px(width / 2.0),
        words((MARGIN + width + 8.0, baseline), &label)
    );
}

pub(super) fn north_arrow(sheet: &mut Sheet, baseline: f64) {
    let x = sheet.width - MARGIN - 8.0;
    let arrow =
        format!("<path class=\"north\" d=\"M{x} {}l8 24-8-6-8 6z\"/>\n", Px(baseline - 22.0));
    sheet.elements += &(arrow + &words((x - 24.0, baseline), "N"));
}

/// Symbols with their meanings, in as many rows as they need.
pub(super) fn legend(sheet: &mut Sheet, entries: &[(String, String)]) {
    let (mut left, mut middle) = (f64::INFINITY, 0.0);
    for (symbol, meaning) in entries {
        let width = SYMBOL + text_width(meaning, TEXT);
        if left + width > sheet.width - MARGIN {
            (left, middle) = (MARGIN, sheet.strip(1.6 * TEXT) + 0.8 * TEXT);
        }
        let place = format!("translate({} {})", Px(left + SYMBOL / 2.0 - 3.0), Px(middle));
        sheet.elements += &format!("<g transform=\"{place}\">{symbol}</g>\n");
        sheet.elements += &words((left + SYMBOL, middle + 0.35 * TEXT), meaning);
        left += width + TEXT;
    }
}
