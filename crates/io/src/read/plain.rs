//! The fast lane for what nearly all large files consist of: two integers and perhaps a value.
//!
//! It only ever accepts a line. Whatever it declines goes to the format's own parser, which
//! decides what is an error.

use crate::number::{short_decimal, short_integer, sign};
use crate::table::dialect::BLANKS;

#[derive(Debug, Clone, Copy)]
pub(super) struct PlainLines {
    delimiters: [u8; 2],
    has_value: bool,
    parse_value: bool,
}

impl PlainLines {
    pub(super) fn new(delimiter: u8, has_value: bool, parse_value: bool) -> Self {
        let delimiters = [delimiter, if delimiter == BLANKS { b'\t' } else { delimiter }];
        Self { delimiters, has_value, parse_value }
    }

    /// The ends and value on the line that starts at `at`, and where the next line starts.
    #[inline]
    pub(super) fn edge(self, text: &str, at: usize) -> Option<([u32; 2], f64, usize)> {
        let bytes = text.as_bytes();
        let past_delimiter = |at: usize| self.delimiters.contains(bytes.get(at)?).then_some(at + 1);
        let (from, at) = short_integer(bytes, at)?;
        let (to, mut at) = short_integer(bytes, past_delimiter(at)?)?;
        let mut value = 1.0;
        if self.has_value {
            let start = past_delimiter(at)?;
            (value, at) = match short_decimal(bytes, start) {
                Some((value, end)) if bytes.get(end) == Some(&b'\n') => (value, end),
                _ => self.value(text, start)?,
            };
        }
        (*bytes.get(at)? == b'\n').then_some(([from, to], value, at + 1))
    }

    fn value(self, text: &str, start: usize) -> Option<(f64, usize)> {
        let in_number = |byte| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'e' | b'E');
        let length = text.as_bytes()[start..].iter().position(|&byte| !in_number(byte))?;
        let digits = &text[start..][..length];
        let value = if self.parse_value { digits.parse().ok()? } else { sign(digits) };
        (length > 0 && value.is_finite()).then_some((value, start + length))
    }
}
