//! Decimal numbers, read exactly, with a point or a comma, and with a currency or none.

use crate::io::error::quote;

/// Besides the point or the comma, these may stand between groups of three digits.
const SPACES: [char; 6] = [' ', '\'', '’', '\u{a0}', '\u{2009}', '\u{202f}'];

/// No other letters may stand by a cost: `5k` is not 5.
const CURRENCIES: &str = "US$ CA$ AU$ NZ$ HK$ MX$ R$ A$ C$ $ € £ ¥ ￥ ₹ ₽ ₩ ₪ ₺ ₫ ₴ ₦ ₱ ฿ 元 円 zł Kč \
    kr. kr Fr. Ft Rs. Rs Rp EUR USD GBP CHF JPY CNY INR CAD AUD NZD SEK NOK DKK PLN CZK HUF BRL MXN ZAR";

/// A cost's currency, if it has one, and the rest.
pub(in crate::io) fn currency(text: &str) -> (&str, &str) {
    let is_plain = text.bytes().all(|b| b.is_ascii_digit() || b == b'.');
    let split = |sign| Some((sign, text.strip_prefix(sign).or(text.strip_suffix(sign))?.trim()));
    let found = if is_plain { None } else { CURRENCIES.split(' ').find_map(split) };
    let (sign, rest) = found.unwrap_or(("", text));
    // A dash stands for no cents.
    (sign, [",-", ".-", ",–", ".–"].iter().find_map(|dash| rest.strip_suffix(dash)).unwrap_or(rest))
}

/// Whether `text` is a number in some notation.
pub(in crate::io) fn is_amount(text: &str) -> bool {
    let bare = currency(text).1;
    bare.contains(|c: char| c.is_ascii_digit())
        && bare.trim_start_matches('-').starts_with(|c: char| !c.is_alphabetic())
        && bare.chars().all(|c| "0123456789.,+-eE".contains(c) || SPACES.contains(&c))
}

/// `digits` times ten to the `exponent`, with no zero at the end of the digits.
#[derive(Clone, Copy)]
pub(in crate::io) struct Decimal {
    digits: u64,
    exponent: i64,
}

impl Decimal {
    pub(in crate::io) const ZERO: Self = Self { digits: 0, exponent: 0 };

    pub(in crate::io) fn places(self) -> u32 {
        u32::try_from(-self.exponent.min(0)).unwrap_or(u32::MAX)
    }

    /// The number in units of the last of so many `places`, rounded and saturated.
    pub(in crate::io) fn units(self, places: u32) -> u64 {
        let shift = self.exponent + i64::from(places);
        let power = 10u128.pow(shift.unsigned_abs().min(20) as u32);
        let digits = u128::from(self.digits);
        let units =
            if shift < 0 { (digits + power / 2) / power } else { digits.saturating_mul(power) };
        units.try_into().unwrap_or(u64::MAX)
    }
}

impl From<Decimal> for f64 {
    fn from(Decimal { digits, exponent }: Decimal) -> Self {
        format!("{digits}e{exponent}").parse().unwrap_or(Self::INFINITY)
    }
}

/// How a list of costs is spelt.
#[derive(Clone, Copy)]
pub(in crate::io) struct Notation<'a> {
    /// The decimal mark, if a cost shows it. `1,250` does not, unless it is in dollars or pounds.
    mark: Option<char>,
    currency: &'a str,
    doubts_points: bool,
}

impl<'a> Notation<'a> {
    pub(in crate::io) fn of(
        texts: impl Iterator<Item = &'a str> + Clone,
        doubts_points: bool,
    ) -> Self {
        let mut texts = texts.map(currency);
        let currency = texts.clone().map(|(sign, _)| sign).find(|sign| !sign.is_empty());
        let is_english =
            texts.clone().any(|(sign, bare)| ["$", "£"].contains(&sign) && bare.contains(','));
        let mark = texts.find_map(|(_, bare)| shown_mark(bare)).or(is_english.then_some('.'));
        Self {
            mark,
            currency: currency.unwrap_or(""),
            doubts_points: doubts_points || currency.is_some(),
        }
    }

    /// The error completes "the cost `text`, ...".
    pub(in crate::io) fn parse(self, text: &str) -> Result<Decimal, &'static str> {
        const UNREADABLE: &str = "which is not a number";
        let (sign, text) = currency(text);
        if !sign.is_empty() && sign != self.currency {
            return Err("which is in another currency than an earlier cost");
        }
        let unsigned = text.strip_prefix(['+', '-', '\u{2212}']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let exponent: i32 = exponent.parse().map_err(|_| UNREADABLE)?;
        let mark = self.mark.unwrap_or('.');
        let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
        let is_separator = |c: char| c == other(mark) || SPACES.contains(&c);
        let all: String =
            whole.chars().filter(|&c| !is_separator(c)).collect::<String>() + fraction;
        if all.is_empty() || !all.bytes().all(|b| b.is_ascii_digit()) {
            return Err(UNREADABLE);
        } else if whole.contains(is_separator) && !is_grouped(whole, is_separator) {
            return Err("whose point, comma or blank does not fit those of the others");
        } else if self.mark.is_none() && whole.contains(',') {
            return Err("whose comma may mark decimals or thousands: write a point, or no mark");
        } else if self.mark.is_none() && self.doubts_points && mantissa.contains('.') {
            return Err("whose point may mark decimals or thousands: add a 0, or write no mark");
        }
        let digits = all.trim_end_matches('0');
        if digits.is_empty() {
            return Ok(Decimal::ZERO);
        } else if !text.starts_with('+') && unsigned != text {
            return Err("which is negative");
        }
        // What 19 digits cannot hold is past the limit, and only its size matters.
        let kept = digits.trim_start_matches('0');
        let kept = &kept[..kept.len().min(19)];
        let dropped = all.trim_start_matches('0').len() - kept.len();
        let exponent = i64::from(exponent) + dropped as i64 - fraction.len() as i64;
        Ok(Decimal { digits: kept.parse().map_err(|_| UNREADABLE)?, exponent })
    }

    /// Says how `text` was read, if it can be two numbers and not all others agree with it.
    pub(in crate::io) fn note(self, text: &str) -> Option<String> {
        let bare = currency(text).1;
        let mark =
            bare.chars().find(|c| ".,".contains(*c)).filter(|_| shown_mark(bare).is_none())?;
        let role = match self.mark {
            None => "a decimal point",
            Some(decimal) if decimal != mark => "a mark of thousands",
            Some(_) => return None,
        };
        Some(format!("the `{mark}` in the cost {} was read as {role}", quote(text)))
    }
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// Whether separators divide the digits into thousands, or as in India into lakhs and crores.
fn is_grouped(whole: &str, is_separator: impl Fn(char) -> bool + Clone) -> bool {
    let is_group =
        |group: &str, length| group.len() == length && group.bytes().all(|b| b.is_ascii_digit());
    let mut groups = whole.split(is_separator);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
        && groups.next_back().is_none_or(|last| is_group(last, 3))
        && [3, 2].iter().any(|&length| groups.clone().all(|group| is_group(group, length)))
}

/// The decimal mark that `text` must have been written with.
fn shown_mark(text: &str) -> Option<char> {
    let unsigned = text.trim_start_matches(['+', '-']);
    if unsigned.contains(|c: char| c.is_alphabetic() && !"eE".contains(c)) {
        return None;
    }
    let last = unsigned.chars().rfind(|c| ".,".contains(*c))?;
    match unsigned.matches(last).count() {
        1 => {
            (unsigned.contains(other(last)) || !is_grouped(unsigned, |c| c == last)).then_some(last)
        }
        _ => Some(other(last)),
    }
}
