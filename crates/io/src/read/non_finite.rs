//! Python writes `NaN` and `Infinity` into JSON, which has neither. Here `NaN` becomes `null`, and
//! infinities become strings, which still read as numbers.

use std::io::{self, BufRead, Read};

/// Rewrites a stream of JSON, and changes no line.
pub(super) struct Mended<R> {
    json: R,
    mended: io::Cursor<Vec<u8>>,
    /// The number or the word, outside strings, that the last bytes began.
    word: Vec<u8>,
    is_in_string: bool,
    is_escaped: bool,
}

impl<R: BufRead> Mended<R> {
    pub(super) fn new(json: R) -> Self {
        let (mended, word) = Default::default();
        Self { json, mended, word, is_in_string: false, is_escaped: false }
    }

    /// Rewrites the next bytes, and tells whether there were any.
    fn fill(&mut self) -> io::Result<bool> {
        self.mended.set_position(0);
        let (out, bytes) = (self.mended.get_mut(), self.json.fill_buf()?);
        out.clear();
        for &byte in bytes {
            if self.is_in_string {
                self.is_in_string = self.is_escaped || byte != b'"';
                self.is_escaped = !self.is_escaped && byte == b'\\';
            } else if (byte.is_ascii_alphabetic() || byte == b'-') && self.word.len() < 16 {
                self.word.push(byte);
                continue;
            } else {
                end_word(&mut self.word, out);
                self.is_in_string = byte == b'"';
            }
            out.push(byte);
        }
        let length = bytes.len();
        if length == 0 {
            end_word(&mut self.word, out);
        }
        self.json.consume(length);
        Ok(length > 0)
    }
}

fn end_word(word: &mut Vec<u8>, out: &mut Vec<u8>) {
    out.extend_from_slice(match &word[..] {
        b"NaN" => b"null",
        b"Infinity" => b"\"Infinity\"",
        b"-Infinity" => b"\"-Infinity\"",
        other => other,
    });
    word.clear();
}

impl<R: BufRead> Read for Mended<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while self.mended.fill_buf()?.is_empty() && self.fill()? {}
        self.mended.read(into)
    }
}

/// The same for JSON in memory.
#[cfg(feature = "geo")]
pub(super) fn mended(json: String) -> String {
    if !json.contains("NaN") && !json.contains("Infinity") {
        return json;
    }
    io::read_to_string(Mended::new(json.as_bytes())).expect("only ASCII words change")
}
