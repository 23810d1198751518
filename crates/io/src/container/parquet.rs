//! Parquet, presented as tab-separated text so that the one table reader serves it too.

use std::fmt::Write;
use std::io::{self, Cursor, Read};

use chrono::DateTime;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::ColumnDescPtr;
use semigraph_sparse::internal::threads;

use super::guard::guarded;
use crate::input::Bytes;
use crate::number::push_float;
use crate::table::names;
use crate::time::push_clock;
use crate::write::push_cell;
use crate::{Error, Result};

const BATCH_ROWS: usize = 8192;
/// Binary cells up to this length are ids or hashes. Longer ones, such as a geometry, are left out.
const ID_BYTES: usize = 32;

/// A file in memory, since its index is at its end.
pub(super) struct File {
    pub(super) reader: SerializedFileReader<bytes::Bytes>,
    #[cfg_attr(not(feature = "geo"), expect(dead_code))]
    pub(super) bytes: usize,
}

impl File {
    pub(super) fn open(mut bytes: Bytes) -> Result<Self> {
        let mut content = Vec::new();
        let bytes = bytes.read_to_end(&mut content)?;
        let reader = guarded(|| SerializedFileReader::new(content.into()).map_err(invalid))?;
        Ok(Self { reader, bytes })
    }

    pub(super) fn metadata(&self, key: &str) -> Option<&str> {
        let pairs = self.reader.metadata().file_metadata().key_value_metadata()?;
        pairs.iter().find(|pair| pair.key == key)?.value.as_deref()
    }

    /// Whether the metadata of GeoParquet lists lines among the kinds of geometry.
    pub(super) fn claims_lines(&self) -> bool {
        self.metadata("geo").is_some_and(|json| json.contains("LineString"))
    }
}

struct Transcoder {
    file: SerializedFileReader<bytes::Bytes>,
    columns: Vec<ColumnDescPtr>,
    /// The cells that every row ends with.
    ending: String,
    next_group: usize,
    /// None for a nested column, whose cells stay empty.
    readers: Vec<Option<ColumnReader>>,
    has_values: bool,
    has_events: bool,
    text: Cursor<String>,
}

/// The header and the rows. `constants` are further columns, each with its name and its one value.
/// If the rows are events, times of day are written as on a clock, and not as counts of their unit.
pub(super) fn as_text(
    file: File,
    constants: &[(String, String)],
    has_events: bool,
) -> (String, Bytes) {
    let file = file.reader;
    let columns = file.metadata().file_metadata().schema_descr().columns().to_vec();
    let (mut header, mut ending) = (String::new(), String::new());
    for column in &columns {
        push_cell(&mut header, &column.path().parts().join("."), false);
        header.push('\t');
    }
    header.pop();
    for (name, value) in constants.iter().filter(|it| columns.iter().all(|own| own.name() != it.0))
    {
        for (line, cell) in [(&mut header, name), (&mut ending, value)] {
            line.push('\t');
            push_cell(line, cell, false);
        }
    }
    let rows = Transcoder {
        file,
        columns,
        ending: ending + "\n",
        next_group: 0,
        readers: Vec::new(),
        has_values: false,
        has_events,
        text: Cursor::default(),
    };
    (header + "\n", Box::new(rows))
}

pub(super) fn invalid(error: ParquetError) -> Error {
    Error::invalid(error.to_string())
}

fn damaged() -> Error {
    Error::invalid("the file is damaged")
}

impl Read for Transcoder {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.text.position() == self.text.get_ref().len() as u64 {
            self.text = Cursor::new(guarded(|| self.next_rows()).map_err(io::Error::other)?);
        }
        self.text.read(into)
    }
}

impl Transcoder {
    /// Some more rows, or nothing at the end.
    fn next_rows(&mut self) -> Result<String> {
        loop {
            let writer = self.file.metadata().file_metadata().created_by().unwrap_or("");
            let read = |(reader, column): (&mut Option<ColumnReader>, _)| {
                let clock = Meaning::clock(column).filter(|_| self.has_events);
                let meaning = clock.unwrap_or_else(|| Meaning::of(column, writer));
                reader.as_mut().map(|reader| read_cells(reader, column, meaning)).transpose()
            };
            let cells = threads::try_map(self.readers.iter_mut().zip(&self.columns), read)?;
            let rows =
                cells.iter().flatten().map(|column| column.ends.len() - 1).max().unwrap_or(0);
            if rows > 0 {
                self.has_values |= cells.iter().flatten().any(|column| !column.text.is_empty());
                return join(&cells, rows, &self.ending).ok_or_else(damaged);
            }
            if self.next_group == self.file.num_row_groups() {
                if !self.has_values && self.file.metadata().file_metadata().num_rows() > 0 {
                    return Err(Error::unsupported("every cell is null, a list or a long blob"));
                }
                return Ok(String::new());
            }
            let group = self.file.get_row_group(self.next_group).map_err(invalid)?;
            let open = |(at, column): (usize, &ColumnDescPtr)| {
                let is_flat = column.max_rep_level() == 0 && column.path().parts().len() == 1;
                is_flat.then(|| group.get_column_reader(at).map_err(invalid)).transpose()
            };
            self.readers = self.columns.iter().enumerate().map(open).collect::<Result<_>>()?;
            self.next_group += 1;
        }
    }
}

/// Some cells of one column, as text.
struct Cells {
    text: String,
    ends: Vec<usize>,
}

fn join(columns: &[Option<Cells>], rows: usize, ending: &str) -> Option<String> {
    let mut text = String::new();
    for row in 0..rows {
        for column in columns {
            if let Some(cells) = column {
                text.push_str(&cells.text[*cells.ends.get(row)?..*cells.ends.get(row + 1)?]);
            }
            text.push('\t');
        }
        text.pop();
        text.push_str(ending);
    }
    Some(text)
}

/// What the integers or the bytes of a column stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    Plain,
    Unsigned,
    /// With the digits after the point.
    Decimal(i32),
    /// With the nanoseconds in a unit.
    Time(i128),
    Clock(i128),
    Uuid,
    HalfFloat,
    /// The 128-bit integers of polars, with the low byte first.
    WideInteger,
    /// Bytes under a name such as `weight`, whose hexadecimal digits must not pass for a number.
    NoNumber,
}

impl Meaning {
    fn of(column: &ColumnDescPtr, writer: &str) -> Self {
        match (column.converted_type(), column.logical_type_ref()) {
            (ConvertedType::UINT_32 | ConvertedType::UINT_64, _) => Self::Unsigned,
            (ConvertedType::DECIMAL, _) => Self::Decimal(column.type_scale()),
            (ConvertedType::DATE, _) => Self::Time(86_400_000_000_000),
            (ConvertedType::TIMESTAMP_MILLIS, _) => Self::Time(1_000_000),
            (ConvertedType::TIMESTAMP_MICROS, _) => Self::Time(1_000),
            (_, Some(LogicalType::Timestamp(time))) => Self::Time(nanoseconds(&time.unit)),
            (_, Some(LogicalType::Uuid)) => Self::Uuid,
            (_, Some(LogicalType::Float16)) => Self::HalfFloat,
            // Parquet has no such type, and polars has no other use for a fixed length.
            _ if column.type_length() == 16 && writer.starts_with("Polars") => Self::WideInteger,
            _ if column.type_length() > 0 && names::is_weight(column.name()) => Self::NoNumber,
            _ => Self::Plain,
        }
    }

    fn clock(column: &ColumnDescPtr) -> Option<Self> {
        let Some(LogicalType::Time(time)) = column.logical_type_ref() else { return None };
        Some(Self::Clock(nanoseconds(&time.unit)))
    }

    fn push_integer(self, text: &mut String, value: i128) {
        if let Self::Clock(unit) = self {
            return push_clock(text, value * unit);
        }
        if let Self::Time(unit) = self {
            let (nanoseconds, second) = (value * unit, 1_000_000_000);
            let (whole, rest) = (nanoseconds.div_euclid(second), nanoseconds.rem_euclid(second));
            if let Some(time) = DateTime::from_timestamp(whole as i64, rest as u32) {
                let time = format!("{:?}", time.naive_utc());
                return text.push_str(time.trim_end_matches("T00:00:00"));
            }
        }
        if let Self::Decimal(scale @ 1..=38) = self {
            // 2.00 must be the same label as the integer 2 in another column.
            let (unit, size) = (10u128.pow(scale as u32), value.unsigned_abs());
            let (sign, places) = (if value < 0 { "-" } else { "" }, scale as usize);
            let number = format!("{sign}{}.{:0places$}", size / unit, size % unit);
            return text.push_str(number.trim_end_matches('0').trim_end_matches('.'));
        }
        let mut digits = itoa::Buffer::new();
        text.push_str(match i64::try_from(value) {
            Ok(value) => digits.format(value),
            Err(_) => digits.format(value),
        });
        if let Self::Decimal(scale @ 39..) = self {
            write!(text, "e-{scale}").expect("a string grows");
        }
    }

    pub(super) fn push_bytes(self, text: &mut String, bytes: &[u8]) {
        match (self, bytes, std::str::from_utf8(bytes)) {
            // Two's complement, with the high byte first. One past 128 bits counts as missing.
            (Self::Decimal(_), [first, rest @ ..], _) => {
                let append = |high: i128, &low: &u8| Some(high.checked_mul(256)? + i128::from(low));
                if let Some(value) = rest.iter().try_fold(i128::from(*first as i8), append) {
                    self.push_integer(text, value);
                }
            }
            (Self::HalfFloat, &[low, high], _) => push_float(text, half_float(low, high)),
            (Self::WideInteger, ..) if let Ok(bytes) = bytes.try_into() => {
                self.push_integer(text, i128::from_le_bytes(bytes));
            }
            (Self::Plain | Self::NoNumber, _, Ok(cell)) if !cell.contains('\0') => {
                push_cell(text, cell, false)
            }
            _ if bytes.len() > ID_BYTES => {}
            _ => {
                text.push_str(if self == Self::NoNumber { "0x" } else { "" });
                for (at, byte) in bytes.iter().enumerate() {
                    let starts_group = self == Self::Uuid && [4, 6, 8, 10].contains(&at);
                    let dash = if starts_group { "-" } else { "" };
                    write!(text, "{dash}{byte:02x}").expect("a string grows");
                }
            }
        }
    }
}

/// IEEE 754 binary16: a sign, five bits of exponent and ten of fraction.
fn half_float(low: u8, high: u8) -> f64 {
    let (exponent, fraction) = (high >> 2 & 31, f64::from(u16::from_le_bytes([low, high & 3])));
    let size = match exponent {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2f64.powi(i32::from(exponent) - 25),
    };
    if high < 128 { size } else { -size }
}

fn nanoseconds(unit: &TimeUnit) -> i128 {
    match unit {
        TimeUnit::MILLIS => 1_000_000,
        TimeUnit::MICROS => 1_000,
        TimeUnit::NANOS => 1,
    }
}

fn read_cells(
    reader: &mut ColumnReader,
    column: &ColumnDescPtr,
    meaning: Meaning,
) -> Result<Cells> {
    let unsigned = meaning == Meaning::Unsigned;
    match reader {
        ColumnReader::BoolColumnReader(reader) => batch(reader, column, |text, &value| {
            text.push_str(if value { "true" } else { "false" });
        }),
        ColumnReader::Int32ColumnReader(reader) => batch(reader, column, |text, &value| {
            meaning.push_integer(text, if unsigned { (value as u32).into() } else { value.into() });
        }),
        ColumnReader::Int64ColumnReader(reader) => batch(reader, column, |text, &value| {
            meaning.push_integer(text, if unsigned { (value as u64).into() } else { value.into() });
        }),
        ColumnReader::Int96ColumnReader(reader) => batch(reader, column, |text, value| {
            Meaning::Time(1_000).push_integer(text, value.to_micros().into());
        }),
        ColumnReader::FloatColumnReader(reader) => batch(reader, column, |text, &value| {
            text.push_str(ryu::Buffer::new().format(value).trim_end_matches(".0"));
        }),
        ColumnReader::DoubleColumnReader(reader) => batch(reader, column, |text, &value| {
            push_float(text, value);
        }),
        ColumnReader::ByteArrayColumnReader(reader) => batch(reader, column, |text, value| {
            meaning.push_bytes(text, value.data());
        }),
        ColumnReader::FixedLenByteArrayColumnReader(reader) => {
            batch(reader, column, |text, value| meaning.push_bytes(text, value.data()))
        }
    }
}

fn batch<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    column: &ColumnDescPtr,
    mut push: impl FnMut(&mut String, &T::T),
) -> Result<Cells> {
    let (mut levels, mut values) = (Vec::new(), Vec::new());
    let (rows, ..) =
        reader.read_records(BATCH_ROWS, Some(&mut levels), None, &mut values).map_err(invalid)?;
    let (mut cells, mut values) = (Cells { text: String::new(), ends: vec![0] }, values.iter());
    for row in 0..rows {
        if levels.get(row).is_none_or(|&level| level == column.max_def_level()) {
            push(&mut cells.text, values.next().ok_or_else(damaged)?);
        }
        cells.ends.push(cells.text.len());
    }
    Ok(cells)
}
