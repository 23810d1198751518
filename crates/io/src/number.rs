//! Numbers as programs write them and as people type them.

use crate::error::quoted;
use crate::table::profile::{UNCALCULATED, uncalculated};
use crate::{Error, Remedy, Result};

/// The mark between the whole part of a number and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// The integer whose one usual spelling this is: `7`, but not `007`, `+7` or `-0`.
pub(crate) fn canonical_integer(text: &str) -> Option<i64> {
    match text.as_bytes() {
        [b'0'] | [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..] => text.parse().ok(),
        _ => None,
    }
}

/// The canonical integer of up to eight digits that starts at `at`, and where it ends.
#[inline]
pub(crate) fn short_integer(bytes: &[u8], at: usize) -> Option<(u32, usize)> {
    short_digits(bytes, at).filter(|&(_, end)| bytes[at] != b'0' || end == at + 1)
}

/// The number such as `12` or `0.125` that starts at `at`, and where it ends. With at most 15
/// digits, the digits and the power of ten are exact floats, so their quotient is rounded right.
#[inline]
pub(crate) fn short_decimal(bytes: &[u8], at: usize) -> Option<(f64, usize)> {
    const POWERS: [f64; 9] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8];
    let (whole, point) = short_digits(bytes, at)?;
    if bytes.get(point) != Some(&b'.') {
        return Some((whole.into(), point));
    }
    let (fraction, end) = short_digits(bytes, point + 1)?;
    let scale = POWERS[end - point - 1];
    (end - at <= 16).then(|| ((f64::from(whole) * scale + f64::from(fraction)) / scale, end))
}

/// The value of the one to eight digits that start at `at`, and where they end.
///
/// It looks at eight bytes in one word, so the varying lengths cost no mispredicted branch.
#[inline]
fn short_digits(bytes: &[u8], at: usize) -> Option<(u32, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?) ^ (EACH * 0x30);
    let not_digits = (word.wrapping_add(EACH * 0x76) | word) & (EACH * 0x80);
    let length = not_digits.trailing_zeros() as usize / 8;
    if length == 0 {
        return None;
    }
    let digits = word << (64 - 8 * length);
    let pairs = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let quads = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((quads.wrapping_mul(10_000) + (quads >> 32)) as u32, at + length))
}

/// −1, 0 or 1 for a number with either decimal mark, without the cost of parsing it. Other text
/// gives 1.
pub(crate) fn sign(cell: &str) -> f64 {
    let unsigned = cell.trim_start_matches(['-', '+']);
    let rest = unsigned.trim_start_matches(['0', '.', ',']);
    let has_zero = unsigned[..unsigned.len() - rest.len()].contains('0');
    if has_zero && (rest.is_empty() || rest.starts_with(['e', 'E'])) {
        0.0
    } else if cell.starts_with('-') {
        -1.0
    } else {
        1.0
    }
}

/// A count or an index. `what` names it in the error.
pub(crate) fn natural(word: Option<&str>, what: &str) -> Result<u64> {
    let word = word.ok_or_else(|| Error::invalid(format!("{what} is missing")))?;
    word.parse().map_err(|_| {
        Error::invalid(format!("expected {what}, a whole number, but found {}", quoted(word)))
    })
}

/// A position counted from 1 in the file, as one counted from 0.
pub(crate) fn position(word: Option<&str>, what: &str, count: u64) -> Result<u64> {
    match natural(word, what)? {
        position if (1..=count).contains(&position) => Ok(position - 1),
        other => Err(Error::invalid(format!("{what} is {other}, outside 1 to {count}"))),
    }
}

/// A real number in the notation of C or Fortran.
pub(crate) fn real(word: &str) -> Result<f64> {
    match word.parse::<f64>().or_else(|_| word.replace(['d', 'D'], "e").parse()) {
        Ok(value) if value.is_infinite() && word.ends_with(|last: char| last.is_ascii_digit()) => {
            Err(Error::invalid(format!("{} is too large for a 64-bit float", quoted(word))))
        }
        Ok(value) => Ok(value),
        Err(_) => Err(not_a_number(word)),
    }
}

fn not_a_number(text: &str) -> Error {
    Error::invalid(match text {
        "" => "expected a number, but the cell is empty".to_owned(),
        UNCALCULATED => return uncalculated(),
        _ => format!("expected a number, but found {}", quoted(text)),
    })
}

/// A number in a table. If the mark is not known, the cell must show it.
pub(crate) fn typed(cell: &str, decimal: Option<Decimal>) -> Result<f64> {
    let cell = cell.trim();
    if let Some(decimal) = decimal {
        return with_mark(cell, decimal).ok_or_else(|| {
            if is_number(cell) {
                let reason = format!("{} has another decimal mark than expected", quoted(cell));
                Error::ambiguous(reason, Remedy::Decimal)
            } else {
                real(cell).err().unwrap_or_else(|| not_a_number(cell))
            }
        });
    }
    match (with_mark(cell, Decimal::Point), with_mark(cell, Decimal::Comma)) {
        (Some(one), Some(other)) if one.to_bits() != other.to_bits() => {
            let reason = format!("{} could be {one} or {other}", quoted(cell));
            Err(Error::ambiguous(reason, Remedy::Decimal))
        }
        (one, other) => one.or(other).ok_or_else(|| not_a_number(cell)),
    }
}

/// Whether a cell is a number in digits, with either mark. `Nan` and `Inf` may be names.
pub(crate) fn is_number(cell: &str) -> bool {
    loose_value(cell).is_some()
}

/// The value of a number in digits, with whichever mark fits. It serves guesses, not results.
pub(crate) fn loose_value(cell: &str) -> Option<f64> {
    if !cell.bytes().any(|byte| byte.is_ascii_digit()) {
        return None;
    }
    with_mark(cell, Decimal::Point).or_else(|| with_mark(cell, Decimal::Comma))
}

/// The only mark with which a cell makes sense.
pub(crate) fn evident_mark(cell: &str) -> Option<Decimal> {
    match (with_mark(cell, Decimal::Point), with_mark(cell, Decimal::Comma)) {
        (Some(_), None) => Some(Decimal::Point),
        (None, Some(_)) => Some(Decimal::Comma),
        _ => None,
    }
}

fn with_mark(cell: &str, decimal: Decimal) -> Option<f64> {
    let finite_or_named = |text: &str| {
        text.parse()
            .ok()
            .filter(|value: &f64| value.is_finite() || text.ends_with(char::is_alphabetic))
    };
    let (mark, group) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    if (mark == '.' || !cell.contains('.'))
        && let Some(value) = finite_or_named(cell)
    {
        return Some(value);
    }
    let unsigned = cell.trim_start_matches(['-', '+', '−']);
    let sign = cell[..cell.len() - unsigned.len()].replace('−', "-");
    let (whole, fraction) = unsigned.split_once(mark).unwrap_or((unsigned, ""));
    let groups: Vec<&str> = whole.split([group, '\'', '’', ' ', '\u{a0}', '\u{202f}']).collect();
    let grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|digits| digits.len() == 3);
    let valid = (groups.len() == 1 || grouped) && !unsigned.ends_with(mark);
    valid.then(|| finite_or_named(&format!("{sign}{}.{fraction}", groups.concat())))?
}

/// Appends the shortest text that reads back as exactly `value`. Whole numbers have no point.
pub fn push_float(text: &mut String, value: f64) {
    let mut buffer = ryu::Buffer::new();
    let digits = buffer.format(value);
    text.push_str(digits.strip_suffix(".0").unwrap_or(digits));
}
