//! From a file, an archive, a folder or a workbook to the one text that the readers take.

#[cfg(feature = "archives")]
mod archive;
mod folder;
mod members;
#[cfg(feature = "parquet")]
mod parquet;
#[cfg(feature = "xlsx")]
mod xlsx;

use std::io::{self, Cursor, Read};

pub(crate) use members::Sought;

use crate::compression::decompress;
use crate::input::{Bytes, Content};
use crate::text::Text;
use crate::{Decimal, Error, Format, Input, Note, ReadOptions, Result, foreign, limits};

/// A text, and where it was found.
pub(crate) struct Opened {
    pub(crate) text: Text,
    /// The binary format whose table the text spells out.
    pub(crate) format: Option<Format>,
    /// The file or sheet, if there was a choice.
    pub(crate) member: Option<String>,
}

/// The files of an archive or a folder.
struct Files {
    names: Vec<String>,
    /// Opens a file by its index. No more than the given number of bytes will be read.
    open: Box<dyn FnMut(usize, u64) -> Result<Bytes> + Send>,
}

/// What the first bytes of a stream show it to be.
enum Stream {
    /// With a copy of its start.
    Text(Vec<u8>, Bytes),
    Parquet(Bytes),
    #[cfg(feature = "archives")]
    Workbook(Vec<u8>),
    Files(Files),
}

/// Opens anything as text. For a binary table, the options gain its layout.
pub(crate) fn open(input: Input, options: &mut ReadOptions, sought: Sought) -> Result<Opened> {
    let name = input.name().to_owned();
    let stream = match input.into_content() {
        Content::Folder(path) => Stream::Files(folder::list(&path)?),
        Content::Stream(bytes) => identify(bytes, options.format)?,
    };
    let Stream::Files(mut files) = stream else { return as_text(stream, None, options, sought) };
    if options.member.is_none()
        && let Some(parts) = members::parts(&name, &files.names)?
    {
        return join(files, parts, options);
    }
    // A sheet of a workbook among the files is named as `book.xlsx/sheet`.
    let wanted = options.member.take();
    let (wanted, sheet) = match wanted.as_deref().map(|it| (it, it.find(".xlsx/"))) {
        Some((both, Some(at))) => (Some(&both[..at + 5]), Some(both[at + 6..].to_owned())),
        other => (other.map(|it| it.0), None),
    };
    options.member = sheet;
    let mut start = |index| {
        let mut start = Vec::new();
        (files.open)(index, members::START)?.take(members::START).read_to_end(&mut start)?;
        Ok(start)
    };
    let index = members::choose(&files.names, "", wanted, sought, &mut start)?;
    let member = files.names.swap_remove(index);
    let place = format!("{name}/{member}");
    (files.open)(index, u64::MAX)
        .and_then(|bytes| identify(bytes, options.format))
        .and_then(|stream| as_text(stream, Some(member), options, sought))
        .map_err(|error| error.in_file(&place))
}

fn identify(bytes: Bytes, stated: Option<Format>) -> Result<Stream> {
    let (start, bytes) = decompress(bytes)?;
    let is_zip = matches!(start[..], [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]);
    let is_tar = matches!(start.get(257..265), Some(b"ustar\x0000" | b"ustar  \0"));
    if is_zip || is_tar {
        #[cfg(feature = "archives")]
        return if is_zip { archive::zip(whole(bytes)?) } else { archive::tar(whole(bytes)?) };
        #[cfg(not(feature = "archives"))]
        return Err(needs_feature("a zip or tar archive", "archives"));
    }
    foreign::refuse_binary(&start)?;
    let is_parquet = start.starts_with(b"PAR1") && start.iter().any(|&byte| byte < b'\t');
    match stated {
        _ if is_parquet => Ok(Stream::Parquet(bytes)),
        Some(Format::Parquet) => Ok(Stream::Parquet(bytes)),
        Some(Format::Xlsx) => Err(Error::invalid("this is no Excel workbook")),
        _ => Ok(Stream::Text(start, bytes)),
    }
}

#[cfg_attr(not(feature = "xlsx"), allow(unused_variables))]
fn as_text(
    stream: Stream,
    member: Option<String>,
    options: &mut ReadOptions,
    sought: Sought,
) -> Result<Opened> {
    let mut opened = match stream {
        Stream::Text(start, bytes) => {
            let text = Text::new(&start, bytes, options.encoding.as_deref())?;
            Opened { text, format: None, member }
        }
        Stream::Parquet(bytes) => {
            let (header, rows) = parquet_rows(bytes, "")?;
            of_parquet(header, rows, member, options)?
        }
        #[cfg(feature = "xlsx")]
        Stream::Workbook(content) => {
            let path = member.map_or(String::new(), |book| book + "/");
            let decimal = *options.decimal.get_or_insert(Decimal::Point);
            let wanted = options.member.take();
            let (sheet, rows) = xlsx::sheet(content, &path, wanted.as_deref(), sought, decimal)?;
            options.delimiter = Some(b'\t');
            let text = Text::new(&[], Box::new(Cursor::new(rows)), Some("utf-8"))?;
            Opened { text, format: Some(Format::Xlsx), member: Some(path + &sheet) }
        }
        #[cfg(all(feature = "archives", not(feature = "xlsx")))]
        Stream::Workbook(_content) => return Err(needs_feature("an Excel workbook", "xlsx")),
        Stream::Files(_) => {
            return Err(Error::unsupported("this is an archive within another; unpack that first"));
        }
    };
    if options.member.is_some() {
        opened.text.notes.push(Note::new("this file has no members to choose from"));
    }
    Ok(opened)
}

/// The header and the rows of a Parquet file at this path within its data set.
#[cfg_attr(not(feature = "parquet"), allow(unused_variables))]
fn parquet_rows(bytes: Bytes, path: &str) -> Result<(String, Bytes)> {
    #[cfg(feature = "parquet")]
    return parquet::as_text(bytes, &members::partition_values(path));
    #[cfg(not(feature = "parquet"))]
    Err(needs_feature("Parquet", "parquet"))
}

fn of_parquet(
    header: String,
    rows: Bytes,
    member: Option<String>,
    options: &mut ReadOptions,
) -> Result<Opened> {
    *options = options.clone().delimiter(b'\t').header(true).decimal(Decimal::Point);
    let text = Text::new(&[], Box::new(Cursor::new(header).chain(rows)), Some("utf-8"))?;
    Ok(Opened { text, format: Some(Format::Parquet), member })
}

/// The parts of one table, each after the other.
fn join(files: Files, parts: Vec<usize>, options: &mut ReadOptions) -> Result<Opened> {
    let Files { names, mut open } = files;
    let first = names[parts[0]].clone();
    let member = Some(match parts.len() {
        1 => first.clone(),
        count => format!("{first} and {} more", count - 1),
    });
    let mut streams = parts.into_iter().map(move |index| {
        let path = &names[index];
        let part = open(index, u64::MAX).and_then(|bytes| match identify(bytes, None)? {
            Stream::Parquet(bytes) => parquet_rows(bytes, path).map(|it| (Some(it.0), it.1)),
            Stream::Text(_, bytes) => Ok((None, Box::new(bytes.chain(&b"\n"[..])) as Bytes)),
            _ => Err(Error::unsupported("a part of a table must be text or Parquet")),
        });
        (path.clone(), part.map_err(|error| error.in_file(path)))
    });
    let (header, current) = streams.next().expect("there is a part").1?;
    let expected = header.clone();
    let later = streams.map(move |(path, part)| match part? {
        (header, rows) if header == expected => Ok(rows),
        _ => Err(members::unlike_parts(&first, &path)),
    });
    let rows = Box::new(Joined { current, later });
    match header {
        Some(header) => of_parquet(header, rows, member, options),
        None => {
            let text = Text::new(&[], rows, options.encoding.as_deref())?;
            Ok(Opened { text, format: None, member })
        }
    }
}

struct Joined<I> {
    current: Bytes,
    later: I,
}

impl<I: Iterator<Item = Result<Bytes>>> Read for Joined<I> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.current.read(into)?;
            if length > 0 || into.is_empty() {
                return Ok(length);
            }
            let Some(next) = self.later.next() else { return Ok(0) };
            self.current = next.map_err(io::Error::other)?;
        }
    }
}

/// All of a stream, for a format that keeps its index at the end.
#[cfg(feature = "archives")]
fn whole(bytes: impl Read) -> Result<Vec<u8>> {
    let mut content = Vec::new();
    bytes.take(limits::ARCHIVE_BYTES + 1).read_to_end(&mut content)?;
    limits::check_unpacked(content.len() as u64).map(|()| content)
}

fn check_members(count: usize) -> Result<()> {
    if count > limits::MEMBERS {
        return Err(Error::limit(format!("the files pass the limit of {}", limits::MEMBERS)));
    }
    Ok(())
}

/// The libraries for binary formats panic on some damaged files.
#[cfg(any(feature = "parquet", feature = "xlsx"))]
fn guarded<T>(step: impl FnOnce() -> Result<T>) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(step))
        .unwrap_or_else(|_| Err(Error::invalid("the file is damaged")))
}

#[cfg(not(all(feature = "parquet", feature = "xlsx")))]
fn needs_feature(what: &str, feature: &str) -> Error {
    Error::unsupported(format!("{what} needs the cargo feature `{feature}`"))
}
