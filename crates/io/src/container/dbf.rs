//! The attributes of a Shapefile: a table of dBASE, in which each value is text of a fixed width.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};
use foldhash::HashSet;

use super::layer::Layer;
use crate::error::quoted;
use crate::geometry::fields::{Field, FieldType};
use crate::geometry::properties::{is_json_number, push_name, push_real, push_string};
use crate::text::{encoding_named, is_western};
use crate::{Error, Note, Remedy, Result};

/// The bytes of the header's start, and of each field's descriptor after it.
const BLOCK: usize = 32;
/// The language byte for the code page of whichever Windows wrote the file.
const ANSI: u8 = 0x57;

pub(super) struct Dbf<'a> {
    rows: Vec<&'a [u8]>,
    /// Each with its place in a row.
    fields: Vec<(Field, Range<usize>)>,
    encoding: &'static Encoding,
}

impl<'a> Dbf<'a> {
    /// Reads the header, and tells the layer of the fields and the encoding. The caller may have
    /// `named` that, or else the `.cpg` file may.
    pub(super) fn open(
        file: &'a [u8],
        named: Option<&str>,
        cpg: Option<&str>,
        layer: &mut Layer,
    ) -> Result<Self> {
        let [descriptors, rows] = split(file)?;
        let mut end = 1;
        let places = descriptors.iter().map(|descriptor| {
            end += usize::from(descriptor[16]);
            end - usize::from(descriptor[16])..end
        });
        let places: Vec<Range<usize>> = places.collect();
        let is_row = |row: &&[u8]| row.len() >= end && matches!(row[0], b' ' | b'*' | 0);
        if let Some(at) = rows.iter().position(|row| !is_row(row)) {
            return Err(Error::invalid("its row in the .dbf file is damaged").in_feature(at));
        }
        let texts = descriptors.iter().zip(&places).filter(|it| it.0[11] == b'C');
        let texts = texts.flat_map(|(_, place)| rows.iter().map(|row| &row[place.clone()]));
        let texts = descriptors.iter().map(|descriptor| name_of(descriptor)).chain(texts);
        let foreign: Vec<&[u8]> = texts.filter(|cell| !trimmed(cell).is_ascii()).collect();
        let (encoding, why) = choose_encoding(named, cpg, file[29], &foreign, &mut layer.notes)?;
        layer.geometry.encoding = Some(format!("{} ({why})", encoding.name()));

        let (mut fields, mut taken) = (Vec::new(), HashSet::default());
        for (at, (descriptor, place)) in descriptors.iter().zip(places).enumerate() {
            let mut name = decode(name_of(descriptor), encoding)?.into_owned();
            // Names are cut to ten bytes, and so may repeat.
            while !taken.insert(name.clone()) {
                name += &format!("_{}", at + 1);
            }
            let kind = match (descriptor[11], place.len(), descriptor[17]) {
                (b'C', ..) => FieldType::Text,
                (b'N' | b'F', ..10, 0) => FieldType::MediumInt,
                (b'N' | b'F', _, 0) => FieldType::Integer,
                (b'N' | b'F', ..) => FieldType::Real,
                (b'L', ..) => FieldType::Boolean,
                (b'D', ..) => FieldType::Date,
                (other, ..) => {
                    let (name, other) = (quoted(&name), char::from(other));
                    layer
                        .notes
                        .push(Note::new(format!("the field {name} of type {other} is not read")));
                    continue;
                }
            };
            fields.push((Field { name, kind }, place));
        }
        layer.geometry.fields = fields.iter().map(|it| it.0.clone()).collect();
        Ok(Self { rows, fields, encoding })
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    /// The properties of a row, unless it is marked as deleted.
    pub(super) fn row(&self, at: usize) -> Result<Option<String>> {
        let (row, mut members) = (self.rows[at], String::new());
        if row[0] == b'*' {
            return Ok(None);
        }
        for (Field { name, kind }, place) in &self.fields {
            push_name(&mut members, name);
            let text = decode(&row[place.clone()], self.encoding);
            push_value(&mut members, &text.map_err(|error| error.within(&quoted(name)))?, *kind);
        }
        Ok(Some(members))
    }
}

/// The descriptors of the fields, and the rows.
fn split(file: &[u8]) -> Result<[Vec<&[u8]>; 2]> {
    let fault = |what: &str| Error::invalid(format!("the .dbf file {what}"));
    let start = file.first_chunk::<BLOCK>().ok_or_else(|| fault("is truncated"))?;
    let count = u32::from_le_bytes([start[4], start[5], start[6], start[7]]) as usize;
    let [header, width] =
        [8, 10].map(|at| usize::from(u16::from_le_bytes([start[at], start[at + 1]])));
    if header < BLOCK || width == 0 {
        return Err(fault("has a damaged header"));
    }
    let (header, rows) = file.split_at_checked(header).ok_or_else(|| fault("is truncated"))?;
    if rows.len() / width < count {
        return Err(fault(&format!("is truncated: it has {} of {count} rows", rows.len() / width)));
    }
    let descriptors = header[BLOCK..].chunks_exact(BLOCK).take_while(|it| it[0] != b'\r');
    Ok([descriptors.collect(), rows.chunks_exact(width).take(count).collect()])
}

/// The cell of a field's name, which has ten bytes and mostly a zero after them.
fn name_of(descriptor: &[u8]) -> &[u8] {
    &descriptor[..10 + usize::from(descriptor[10] != 0)]
}

fn trimmed(cell: &[u8]) -> &[u8] {
    cell[..memchr::memchr(0, cell).unwrap_or(cell.len())].trim_ascii()
}

/// Programs cut a value off at the width of its field, even within a character. That half is dropped.
fn decode<'a>(cell: &'a [u8], encoding: &'static Encoding) -> Result<Cow<'a, str>> {
    let bytes = trimmed(cell);
    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        return Ok(text);
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(4 * bytes.len());
    match decoder.decode_to_string_without_replacement(bytes, &mut text, false).0 {
        DecoderResult::InputEmpty if bytes.len() == cell.len() => Ok(text.into()),
        _ => Err(Error::invalid(format!("this is not valid {}", encoding.name()))
            .with_remedy(Remedy::Encoding)),
    }
}

/// A value that is not of its field's type stays text.
fn push_value(json: &mut String, text: &str, kind: FieldType) {
    use FieldType::{Boolean, Date, Integer, MediumInt, Real, Text};

    match (kind, text) {
        (_, "") | (Boolean, "?") | (Date, "00000000" | "0") => *json += "null",
        (Text, _) => push_string(json, text),
        (Boolean, "T" | "t" | "Y" | "y") => *json += "true",
        (Boolean, "F" | "f" | "N" | "n") => *json += "false",
        (Date, _) if text.len() == 8 && text.bytes().all(|it| it.is_ascii_digit()) => {
            push_string(json, &[&text[..4], &text[4..6], &text[6..]].join("-"));
        }
        _ if text.bytes().all(|it| it == b'*') => *json += "null",
        // A long id must keep its digits.
        (MediumInt | Integer, _) if is_json_number(text) => *json += text,
        (MediumInt | Integer, _) if let Ok(value) = text.parse::<i64>() => {
            *json += &value.to_string()
        }
        (MediumInt | Integer | Real, _) if let Ok(value) = text.parse::<f64>() => {
            push_real(json, value)
        }
        _ => push_string(json, text),
    }
}

/// The encoding, and what speaks for it. `foreign` are the cells with bytes past ASCII.
fn choose_encoding(
    named: Option<&str>,
    cpg: Option<&str>,
    language: u8,
    foreign: &[&[u8]],
    notes: &mut Vec<Note>,
) -> Result<(&'static Encoding, &'static str)> {
    if let Some(name) = named {
        return Ok((encoding_named(name)?, "as requested"));
    }
    if let Some(encoding) = cpg.and_then(of_cpg) {
        return Ok((encoding, "as the .cpg file says"));
    }
    let Some(example) = foreign.first() else { return Ok((UTF_8, "all of it is ASCII")) };
    // Other text is hardly ever valid UTF-8, and programs write that under any language byte.
    if foreign.iter().any(|text| str::from_utf8(trimmed(text)).is_ok())
        && foreign.iter().all(|text| decode(text, UTF_8).is_ok())
    {
        return Ok((UTF_8, "all of it is valid as that"));
    }
    let reason = match (cpg, code_page(language).and_then(codepage::to_encoding)) {
        (Some(cpg), _) => {
            format!("the .cpg file names {}, an encoding that is not read", quoted(cpg))
        }
        (None, Some(encoding)) => return Ok((encoding, "as the .dbf file says")),
        _ if !matches!(language, 0 | ANSI) => {
            format!("the .dbf file has the language byte {language}, whose code page is not read")
        }
        _ if foreign.iter().all(|text| is_western(trimmed(text))) => {
            let example = quoted(&decode(example, WINDOWS_1252)?);
            let text = format!("not UTF-8, so read as Windows-1252, where one value is {example}");
            notes.push(Note::new(text).with_remedy(Remedy::Encoding));
            return Ok((WINDOWS_1252, "a guess"));
        }
        _ => "the .dbf file is not in UTF-8, and no .cpg file names its encoding".into(),
    };
    Err(Error::ambiguous(reason, Remedy::Encoding))
}

/// ArcGIS writes numbers, as in `1252`, `ANSI 1251` and `88591`.
fn of_cpg(name: &str) -> Option<&'static Encoding> {
    let number = name.trim_start_matches(|it: char| !it.is_ascii_digit());
    let known = encoding_named(name).ok().or_else(|| match number.strip_prefix("8859") {
        Some(part) => {
            encoding_named(&format!("iso-8859-{}", part.trim_start_matches(['-', '_']))).ok()
        }
        None => codepage::to_encoding(number.parse().ok()?),
    });
    // Numbers and padding are ASCII, which rules out UTF-16.
    known.filter(|encoding| encoding.is_ascii_compatible())
}

/// The code page of a language byte. Those of DOS have no decoder, but for the Russian one.
fn code_page(language: u8) -> Option<u16> {
    Some(match language {
        0x03 | 0x58 | 0x59 => 1252,
        0x04 => 10000,
        0x13 | 0x7b => 932,
        0x26 | 0x65 => 866,
        0x4d | 0x7a => 936,
        0x4e | 0x79 => 949,
        0x4f | 0x78 => 950,
        0x50 | 0x7c => 874,
        0x7d => 1255,
        0x7e => 1256,
        0xc8 => 1250,
        0xc9 => 1251,
        0xca => 1254,
        0xcb => 1253,
        0xcc => 1257,
        _ => return None,
    })
}
