//! From a file, an archive, a folder or a workbook to the one text or layer that the readers take.

#[cfg(feature = "archives")]
mod archive;
#[cfg(feature = "shapefile")]
mod dbf;
mod folder;
#[cfg(feature = "geopackage")]
mod geopackage;
#[cfg(all(feature = "parquet", feature = "geo"))]
mod geoparquet;
pub(crate) mod guard;
pub(crate) mod layer;
mod members;
#[cfg(feature = "parquet")]
mod parquet;
#[cfg(feature = "shapefile")]
mod shapefile;
#[cfg(feature = "xlsx")]
mod xlsx;

use std::io::{self, Cursor, Read};

use layer::Layer;
pub(crate) use members::Sought;

use crate::compression::decompress;
use crate::format::extension_to_read;
use crate::input::{Bytes, Content};
use crate::text::Text;
use crate::{Decimal, Error, Format, Input, Note, ReadOptions, Result, foreign, limits};

/// How the `.shp` and `.shx` files start.
const SHAPEFILE: &[u8] = &[0, 0, 0x27, 0x0a];

/// A text or a layer, and where it was found.
pub(crate) struct Opened {
    pub(crate) text: Text,
    /// With a layer, the text is empty.
    pub(crate) layer: Option<Layer>,
    /// The binary format of the layer, or whose table the text spells out.
    pub(crate) format: Option<Format>,
    /// The file, sheet or layer, if there was a choice.
    pub(crate) member: Option<String>,
}

/// The files of an archive or a folder.
struct Files {
    names: Vec<String>,
    /// Opens a file by its index. No more than the given number of bytes will be read.
    open: Box<dyn FnMut(usize, u64) -> Result<Bytes> + Send>,
}

impl Files {
    /// At most so many bytes of a file.
    fn read(&mut self, index: usize, most: u64) -> Result<Vec<u8>> {
        let mut content = Vec::new();
        (self.open)(index, most)?.take(most).read_to_end(&mut content)?;
        Ok(content)
    }

    /// The file that differs from another in its extension alone.
    fn beside(&mut self, name: &str, extension: &str) -> Result<Option<Vec<u8>>> {
        let wanted = format!("{}.{extension}", name.rsplit_once('.').map_or(name, |it| it.0));
        let index = self.names.iter().position(|name| name.eq_ignore_ascii_case(&wanted));
        index.map(|index| self.read(index, u64::MAX)).transpose()
    }
}

/// Gives the content of the file of the same name with another extension, if there is one.
type Beside<'a> = &'a mut dyn FnMut(&str) -> Result<Option<Vec<u8>>>;

/// What the first bytes of a stream show it to be.
enum Stream {
    /// With a copy of its start.
    Text(Vec<u8>, Bytes),
    Parquet(Bytes),
    /// A GeoPackage or a Shapefile.
    Features(Format, Bytes),
    #[cfg(feature = "archives")]
    Workbook(Vec<u8>),
    Files(Files),
}

/// Opens anything as text or as a layer. For a binary table, the options gain its layout.
pub(crate) fn open(input: Input, options: &mut ReadOptions, sought: Sought) -> Result<Opened> {
    let name = input.name().to_owned();
    let (content, path) = input.into_content();
    let stream = match content {
        Content::Folder(path) => Stream::Files(folder::list(&path)?),
        Content::Stream(bytes) => identify(bytes, options.format)?,
    };
    let Stream::Files(mut files) = stream else {
        let beside = &mut |extension: &str| {
            path.as_ref().map_or(Ok(None), |it| folder::beside(it, extension))
        };
        return as_text(stream, &name, None, beside, options, sought);
    };
    if options.member.is_none()
        && let Some(parts) = members::parts(&name, &files.names)?
    {
        return join(files, parts, options, sought);
    }
    // A sheet of a workbook among the files is named as `book.xlsx/sheet`, and a layer likewise.
    let wanted = options.member.take();
    let (wanted, sheet) =
        match wanted.as_deref().map(|it| (it, it.find(".xlsx/").or(it.find(".gpkg/")))) {
            Some((both, Some(at))) => (Some(&both[..at + 5]), Some(both[at + 6..].to_owned())),
            other => (other.map(|it| it.0), None),
        };
    options.member = sheet;
    let candidates = match wanted {
        #[cfg(feature = "shapefile")]
        None if sought == Sought::Edges => shapefile::candidates(&mut files)?,
        _ => Vec::from_iter(0..files.names.len()),
    };
    let names: Vec<String> = candidates.iter().map(|&at| files.names[at].clone()).collect();
    let mut start = |at: usize| files.read(candidates[at], members::START);
    let index = candidates[members::choose(&names, "", wanted, sought, &mut start)?];
    let member = files.names[index].clone();
    let place = format!("{name}/{member}");
    (files.open)(index, u64::MAX)
        .and_then(|bytes| identify(bytes, options.format))
        .and_then(|stream| {
            let beside = &mut |extension: &str| files.beside(&member, extension);
            as_text(stream, &member, Some(member.clone()), beside, options, sought)
        })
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
    // The id of the application, which older versions spell as `GP10` and `GP11`.
    let is_package = start.get(68..70) == Some(b"GP") || stated == Some(Format::GeoPackage);
    if start.starts_with(b"SQLite format 3\0") && is_package {
        return Ok(Stream::Features(Format::GeoPackage, bytes));
    } else if start.starts_with(SHAPEFILE) {
        return Ok(Stream::Features(Format::Shapefile, bytes));
    }
    foreign::refuse_binary(&start)?;
    let is_parquet = start.starts_with(b"PAR1") && start.iter().any(|&byte| byte < b'\t');
    match stated {
        _ if is_parquet => Ok(Stream::Parquet(bytes)),
        Some(Format::Parquet) => Ok(Stream::Parquet(bytes)),
        Some(Format::Xlsx) => Err(Error::invalid("this is no Excel workbook")),
        Some(Format::GeoPackage) => Err(Error::invalid("this is no GeoPackage")),
        Some(Format::Shapefile) => Err(Error::invalid("this is no Shapefile")),
        _ => Ok(Stream::Text(start, bytes)),
    }
}

fn as_text(
    stream: Stream,
    name: &str,
    member: Option<String>,
    beside: Beside<'_>,
    options: &mut ReadOptions,
    sought: Sought,
) -> Result<Opened> {
    let mut opened = match stream {
        Stream::Text(start, bytes) => {
            let text = Text::new(&start, bytes, options.encoding.as_deref())?;
            Opened { text, layer: None, format: None, member }
        }
        Stream::Parquet(bytes) => match parquet_part(bytes, "", options, sought)? {
            Part::Rows(header, rows) => {
                of_parquet(header.unwrap_or_default(), rows, member, options)?
            }
            Part::Lines(layer) => of_layer(*layer, Format::Parquet, member)?,
        },
        Stream::Features(format, _) if sought != Sought::Edges => {
            let reason =
                format!("{format} files are read only for their lines; save this table as CSV");
            return Err(Error::unsupported(reason));
        }
        Stream::Features(Format::GeoPackage, bytes) => {
            of_geopackage(bytes, member, beside, options)?
        }
        Stream::Features(_, _) if extension_to_read(name) == "shx" => {
            return Err(Error::invalid("this is the index of a Shapefile; name the .shp file"));
        }
        Stream::Features(_, bytes) => of_shapefile(bytes, member, beside, options)?,
        #[cfg(feature = "xlsx")]
        Stream::Workbook(content) => {
            let path = member.map_or(String::new(), |book| book + "/");
            let decimal = *options.decimal.get_or_insert(Decimal::Point);
            let style = xlsx::Style { decimal, has_events: options.time.is_some() };
            let wanted = options.member.take();
            let (sheet, rows) = xlsx::sheet(content, &path, wanted.as_deref(), sought, style)?;
            options.delimiter = Some(b'\t');
            let text = Text::new(&[], Box::new(Cursor::new(rows)), Some("utf-8"))?;
            Opened { text, layer: None, format: Some(Format::Xlsx), member: Some(path + &sheet) }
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

fn of_layer(layer: Layer, format: Format, member: Option<String>) -> Result<Opened> {
    let text = Text::new(&[], Box::new(io::empty()), None)?;
    Ok(Opened { text, layer: Some(layer), format: Some(format), member })
}

#[cfg_attr(not(feature = "geopackage"), allow(unused_variables))]
fn of_geopackage(
    bytes: Bytes,
    member: Option<String>,
    beside: Beside<'_>,
    options: &mut ReadOptions,
) -> Result<Opened> {
    #[cfg(feature = "geopackage")]
    {
        let path = member.map_or(String::new(), |file| file + "/");
        let (name, mut layer) =
            geopackage::read(whole(bytes)?, &path, options.member.take().as_deref())?;
        if beside("gpkg-wal")?.is_some_and(|log| !log.is_empty()) {
            layer.notes.push(Note::new(
                "changes in its .gpkg-wal file were not read; close the program that has it open",
            ));
        }
        of_layer(layer, Format::GeoPackage, Some(path + &name))
    }
    #[cfg(not(feature = "geopackage"))]
    Err(needs_feature("a GeoPackage", "geopackage"))
}

#[cfg_attr(not(feature = "shapefile"), allow(unused_variables))]
fn of_shapefile(
    bytes: Bytes,
    member: Option<String>,
    beside: Beside<'_>,
    options: &ReadOptions,
) -> Result<Opened> {
    #[cfg(feature = "shapefile")]
    return of_layer(
        shapefile::read(&whole(bytes)?, beside, options.encoding.as_deref())?,
        Format::Shapefile,
        member,
    );
    #[cfg(not(feature = "shapefile"))]
    Err(needs_feature("a Shapefile", "shapefile"))
}

/// A file that is a table, or a piece of one.
enum Part {
    /// After their header, if they are from Parquet.
    Rows(Option<String>, Bytes),
    #[cfg_attr(not(all(feature = "parquet", feature = "geo")), expect(dead_code))]
    Lines(Box<Layer>),
}

/// A Parquet file at this path within its data set.
#[cfg_attr(not(all(feature = "parquet", feature = "geo")), allow(unused_variables))]
fn parquet_part(
    bytes: Bytes,
    path: &str,
    options: &mut ReadOptions,
    sought: Sought,
) -> Result<Part> {
    #[cfg(feature = "parquet")]
    {
        let (file, constants) = (parquet::File::open(bytes)?, members::partition_values(path));
        #[cfg(feature = "geo")]
        if sought == Sought::Edges
            && let Some(layer) = guard::guarded(|| geoparquet::read(&file, &constants))?
        {
            geoparquet::name_columns(&file, &mut options.columns);
            return Ok(Part::Lines(Box::new(layer)));
        }
        #[cfg(not(feature = "geo"))]
        if sought == Sought::Edges && file.claims_lines() {
            return Err(needs_feature("GeoParquet", "geo"));
        }
        let (header, rows) = parquet::as_text(file, &constants, options.time.is_some());
        Ok(Part::Rows(Some(header), rows))
    }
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
    Ok(Opened { text, layer: None, format: Some(Format::Parquet), member })
}

/// The parts of one table, each after the other.
fn join(
    files: Files,
    parts: Vec<usize>,
    options: &mut ReadOptions,
    sought: Sought,
) -> Result<Opened> {
    let Files { names, mut open } = files;
    let first = names[parts[0]].clone();
    let member = Some(match parts.len() {
        1 => first.clone(),
        count => format!("{first} and {} more", count - 1),
    });
    let mut part = move |index: usize, options: &mut ReadOptions| {
        let path = &names[index];
        let part = open(index, u64::MAX).and_then(|bytes| match identify(bytes, None)? {
            Stream::Parquet(bytes) => parquet_part(bytes, path, options, sought),
            Stream::Text(_, bytes) => Ok(Part::Rows(None, Box::new(bytes.chain(&b"\n"[..])))),
            _ => Err(Error::unsupported("a part of a table must be text or Parquet")),
        });
        (path.clone(), part.map_err(|error| error.in_file(path)))
    };
    let mut parts = parts.into_iter();
    let first_part = part(parts.next().expect("there is a part"), options).1?;
    let later = parts.map(move |index| part(index, &mut ReadOptions::new()));
    let (header, current) = match first_part {
        Part::Rows(header, rows) => (header, rows),
        Part::Lines(mut layer) => {
            for (path, part) in later {
                let Part::Lines(more) = part? else {
                    return Err(members::unlike_parts(&first, &path));
                };
                layer.append(*more).map_err(|error| error.in_file(&path))?;
            }
            return of_layer(*layer, Format::Parquet, member);
        }
    };
    let expected = header.clone();
    let later = later.map(move |(path, part)| match part? {
        Part::Rows(header, rows) if header == expected => Ok(rows),
        _ => Err(members::unlike_parts(&first, &path)),
    });
    let rows = Box::new(Joined { current, later });
    match header {
        Some(header) => of_parquet(header, rows, member, options),
        None => {
            let text = Text::new(&[], rows, options.encoding.as_deref())?;
            Ok(Opened { text, layer: None, format: None, member })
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
#[cfg(any(feature = "archives", feature = "geopackage", feature = "shapefile"))]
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

#[cfg(not(all(
    feature = "geopackage",
    feature = "parquet",
    feature = "shapefile",
    feature = "xlsx"
)))]
pub(crate) fn needs_feature(what: &str, feature: &str) -> Error {
    Error::unsupported(format!("{what} needs the cargo feature `{feature}`"))
}
