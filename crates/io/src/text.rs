//! Bytes to lines: the one place that deals with encodings and line ends.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::{memchr, memchr_iter, memrchr};
use semigraph_sparse::internal::threads;

use crate::error::quoted;
use crate::input::Bytes;
use crate::{Error, Note, Remedy, Result, limits};

/// How much is decoded at a time, shown to the guessers, and parsed as one task.
const BLOCK_BYTES: usize = 256 << 10;

/// A stream of UTF-8 in which every line ends with `\n`, the last one too.
pub(crate) struct Text {
    bytes: Bytes,
    raw: Vec<u8>,
    decoder: Decoder,
    /// Nothing has named the encoding, and all so far was ASCII.
    undecided: bool,
    after_return: bool,
    line_is_open: bool,
    exhausted: bool,
    buffer: String,
    start: usize,
    lines_read: u64,
    pub(crate) notes: Vec<Note>,
}

/// Whole lines, to be parsed apart from the others.
pub(crate) struct Block {
    pub(crate) text: String,
    pub(crate) first_line: u64,
}

impl Text {
    /// `start` is a copy of the first of `bytes`.
    pub(crate) fn new(start: &[u8], bytes: Bytes, encoding: Option<&str>) -> Result<Self> {
        let named = encoding.map(encoding_named).transpose()?;
        let encoding = named.or_else(|| marked_encoding(start));
        let marked = Encoding::for_bom(start).map(|(marked, _)| marked);
        // `utf-16` names either order of bytes.
        let is_overruled =
            |(named, marked): &(_, _)| named != marked && (*named, *marked) != (UTF_16LE, UTF_16BE);
        let note = named.zip(marked).filter(is_overruled).map(|(_, marked)| {
            Note::new(format!("read as {}, since its byte-order mark says so", marked.name()))
        });
        let mut text = Self {
            bytes,
            raw: Vec::new(),
            decoder: encoding.unwrap_or(UTF_8).new_decoder(),
            undecided: encoding.is_none(),
            after_return: false,
            line_is_open: false,
            exhausted: false,
            buffer: String::new(),
            start: 0,
            lines_read: 0,
            notes: Vec::from_iter(note),
        };
        // Guessing needs a few lines, and below a header one row, however long it is. XML and JSON
        // need none, and may be one line of any size.
        let mut lines = 0;
        let needs_more = |head: &str, lines| match lines {
            1 if !head.trim_start().starts_with(['<', '{', '[']) => true,
            _ => lines < 4 && head.len() < 16 * BLOCK_BYTES,
        };
        while needs_more(&text.buffer, lines) && !text.exhausted {
            let seen = text.buffer.len();
            text.fill()?;
            lines += count_lines(&text.buffer.as_bytes()[seen..]);
        }
        Ok(text)
    }

    /// What is decoded and not yet read.
    pub(crate) fn pending(&self) -> &str {
        &self.buffer[self.start..]
    }

    /// The whole lines among [`pending`](Self::pending).
    pub(crate) fn head(&self) -> &str {
        &self.pending()[..whole_lines(self.pending())]
    }

    /// Whether [`head`](Self::head) is all that is left.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.exhausted
    }

    /// The number of the line that comes next.
    pub(crate) fn line(&self) -> u64 {
        self.lines_read + 1
    }

    pub(crate) fn advance(&mut self, bytes: usize) {
        self.lines_read += count_lines(&self.buffer.as_bytes()[self.start..][..bytes]);
        self.start += bytes;
    }

    /// The next line and its number.
    pub(crate) fn next_line(&mut self) -> Result<Option<(u64, &str)>> {
        let mut searched = 0;
        loop {
            if let Some(offset) = memchr(b'\n', &self.pending().as_bytes()[searched..]) {
                let line = self.start..self.start + searched + offset;
                self.start = line.end + 1;
                self.lines_read += 1;
                return Ok(Some((self.lines_read, &self.buffer[line])));
            }
            searched = self.pending().len();
            if !self.fill()? {
                return Ok(None);
            }
        }
    }

    /// The next lines. `cut` gives the length of the part of a text that can stand alone.
    pub(crate) fn next_block(&mut self, cut: impl Fn(&str) -> usize) -> Result<Option<Block>> {
        let mut wanted = BLOCK_BYTES / 2;
        let length = loop {
            while self.pending().len() < wanted && self.fill()? {}
            match if self.exhausted { self.pending().len() } else { cut(self.pending()) } {
                0 if self.exhausted => return Ok(None),
                0 => wanted = 2 * self.pending().len(),
                length => break length,
            }
        };
        let block = Block { text: self.pending()[..length].to_owned(), first_line: self.line() };
        self.advance(length);
        Ok(Some(block))
    }

    /// Parses the remaining blocks side by side while the next are read, and hands the results to
    /// `collect` in the order of the file. Blocks do not depend on the number of threads.
    pub(crate) fn parse_blocks<T: Send>(
        &mut self,
        cut: impl Fn(&str) -> usize + Sync,
        parse: impl Fn(&Block) -> Result<T> + Sync,
        mut collect: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let batch_size = (3 * rayon::current_num_threads()).min(64);
        let (mut blocks, mut parsed) = (Vec::new(), Vec::new());
        loop {
            let (read, results) = threads::join(
                || {
                    parsed.drain(..).try_for_each(|result: Result<T>| collect(result?))?;
                    let batch = std::iter::from_fn(|| self.next_block(&cut).transpose());
                    batch.take(batch_size).collect::<Result<Vec<_>>>()
                },
                || threads::map(&blocks, &parse),
            );
            (blocks, parsed) = (read?, results);
            if blocks.is_empty() && parsed.is_empty() {
                return Ok(());
            }
        }
    }

    /// Decodes more, and tells whether there was any.
    fn fill(&mut self) -> Result<bool> {
        if self.exhausted {
            return Ok(false);
        }
        if self.pending().len() > limits::LINE_BYTES {
            return Err(limits::line_too_long().at_line(self.line()));
        }
        self.buffer.drain(..std::mem::take(&mut self.start));
        self.raw.clear();
        self.bytes.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut self.raw)?;
        self.exhausted = self.raw.len() < BLOCK_BYTES;

        let old = self.buffer.len();
        let guessed = self.undecided && !self.raw.is_ascii() && self.fall_back_on_code_page();
        let room = self.decoder.max_utf8_buffer_length_without_replacement(self.raw.len());
        self.buffer.reserve(room.expect("a block is small"));
        let (outcome, _) = self.decoder.decode_to_string_without_replacement(
            &self.raw,
            &mut self.buffer,
            self.exhausted,
        );
        self.unify_line_ends(old);
        if outcome != DecoderResult::InputEmpty {
            let reason = format!("this is not valid {}", self.decoder.encoding().name());
            let line = self.line_at(self.buffer.len());
            return Err(Error::invalid(reason).at_line(line).with_remedy(Remedy::Encoding));
        }
        if let Some(offset) = memchr(0, &self.buffer.as_bytes()[old..]) {
            let error = Error::invalid("a zero byte: the file is damaged, or is not text");
            return Err(error.at_line(self.line_at(old + offset)));
        }
        if guessed {
            self.note_code_page();
        }
        if self.exhausted {
            // DOS programs end a file with Ctrl-Z.
            self.buffer.truncate(self.buffer.trim_end_matches('\x1a').len());
        }
        if self.buffer.len() > old {
            self.line_is_open = !self.buffer.ends_with('\n');
        }
        if self.exhausted && self.line_is_open {
            self.buffer.push('\n');
        }
        Ok(true)
    }

    /// Decides the encoding at the first byte past ASCII, and tells whether UTF-8 was given up.
    fn fall_back_on_code_page(&mut self) -> bool {
        self.undecided = false;
        let Err(error) = std::str::from_utf8(&self.raw) else { return false };
        let cut_short = error.error_len().is_none() && !self.exhausted;
        let legacy = !cut_short && is_western(&self.raw);
        if legacy {
            self.decoder = WINDOWS_1252.new_decoder_without_bom_handling();
        }
        legacy
    }

    fn note_code_page(&mut self) {
        let at = self.buffer.bytes().position(|byte| !byte.is_ascii()).unwrap_or(0);
        let example = self.buffer[whole_lines(&self.buffer[..at])..].lines().next().unwrap_or("");
        let (line, example) = (self.line_at(at), quoted(example));
        let text = format!("not UTF-8, so read as Windows-1252, where line {line} is {example}");
        self.notes.push(Note::new(text).with_remedy(Remedy::Encoding));
    }

    fn unify_line_ends(&mut self, from: usize) {
        if !self.after_return && memchr(b'\r', &self.buffer.as_bytes()[from..]).is_none() {
            return;
        }
        let fresh = self.buffer.split_off(from);
        // A line feed after any number of returns is one line end: Python's csv writes two.
        let returns_only = !fresh.contains('\n');
        for (index, piece) in fresh.split('\r').enumerate() {
            if index > 0 && (!std::mem::replace(&mut self.after_return, true) || returns_only) {
                self.buffer.push('\n');
            }
            if !piece.is_empty() {
                let skip = std::mem::take(&mut self.after_return) && piece.starts_with('\n');
                self.buffer.push_str(&piece[usize::from(skip)..]);
            }
        }
    }

    fn line_at(&self, offset: usize) -> u64 {
        self.line() + count_lines(&self.buffer.as_bytes()[self.start..offset])
    }
}

impl Read for Text {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(into)?;
        self.consume(length);
        Ok(length)
    }
}

impl BufRead for Text {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.start == self.buffer.len() && self.fill().map_err(io::Error::other)? {}
        Ok(&self.buffer.as_bytes()[self.start..])
    }

    fn consume(&mut self, bytes: usize) {
        self.advance(bytes);
    }
}

/// The length of the lines of `text` that are complete.
pub(crate) fn whole_lines(text: &str) -> usize {
    memrchr(b'\n', text.as_bytes()).map_or(0, |end| end + 1)
}

pub(crate) fn count_lines(bytes: &[u8]) -> u64 {
    memchr_iter(b'\n', bytes).count() as u64
}

/// Whether text that is no UTF-8 may be in Windows-1252. Some UTF-8 means a damaged file, and whole
/// words past ASCII mean another script.
pub(crate) fn is_western(bytes: &[u8]) -> bool {
    bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii())
        && bytes.split(u8::is_ascii).all(|run| run.len() < 4)
}

pub(crate) fn encoding_named(name: &str) -> Result<&'static Encoding> {
    let alias = match name.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis".to_owned(),
        "cp936" => "gbk".to_owned(),
        "cp949" => "euc-kr".to_owned(),
        "cp950" => "big5".to_owned(),
        "cp874" => "windows-874".to_owned(),
        other => other.replace("latin-", "latin").replace("mac-roman", "macintosh"),
    };
    Encoding::for_label_no_replacement(alias.as_bytes()).ok_or_else(|| {
        Error::unsupported(format!("{} is no known encoding", quoted(name)))
            .with_remedy(Remedy::Encoding)
    })
}

/// The encoding that a byte-order mark, the zero bytes of UTF-16 or an XML declaration shows.
fn marked_encoding(start: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(start) {
        return Some(encoding);
    }
    let zeros = |parity| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > 4 * even + start.len() / 16 => return Some(UTF_16LE),
        (even, odd) if even > 4 * odd + start.len() / 16 => return Some(UTF_16BE),
        _ => {}
    }
    let start = String::from_utf8_lossy(start);
    let (declaration, _) = start.strip_prefix("<?xml")?.split_once("?>")?;
    let name = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    encoding_named(name).ok().map(Encoding::output_encoding)
}
