//! The lines of a Shapefile, after Esri's Technical Description of 1998.

use foldhash::HashSet;

use super::dbf::Dbf;
use super::layer::Layer;
use super::members::{START, choose_layer, is_hidden};
use super::{Beside, Files, SHAPEFILE};
use crate::geometry::wkb::{Header, LINE_STRING, MULTI_LINE_STRING};
use crate::geometry::{Crs, Geometry};
use crate::table::vocabulary::has;
use crate::{Error, Note, Remedy, Result};

/// Those of the files of a Shapefile, with the indices and styles that programs add.
const EXTENSIONS: &str = "shp shx dbf prj cpg sbn sbx qix fix qpj qmd qml ain aih atx lyr cst";
/// What ArcGIS, the US Census Bureau and Natural Earth add to the name of a Shapefile to describe it.
const METADATA: [&str; 5] = [".xml", ".shp.xml", ".shp.iso.xml", ".shp.ea.iso.xml", ".version.txt"];
const HEADER_BYTES: usize = 100;
const NULL: usize = 0;
const POLYLINE: usize = 3;
const POLYLINE_Z: usize = 13;
const POLYLINE_M: usize = 23;
/// A measure below this means that there is none.
const NO_DATA: f64 = -1e38;

/// The files of an archive or a folder that could be meant. Of all that make up Shapefiles, that is
/// the one `.shp` file with lines.
pub(super) fn candidates(files: &mut Files) -> Result<Vec<usize>> {
    let all = 0..files.names.len();
    let lower: Vec<String> = files.names.iter().map(|name| name.to_ascii_lowercase()).collect();
    let is_shp = |&at: &usize| lower[at].ends_with(".shp") && !is_hidden(&lower[at]);
    let shapes: Vec<usize> = all.clone().filter(is_shp).collect();
    let stems: HashSet<&str> =
        shapes.iter().filter_map(|&at| lower[at].strip_suffix(".shp")).collect();
    let is_other = |&at: &usize| {
        let name = &lower[at];
        let describes = |ending| name.strip_suffix(ending).is_some_and(|it| stems.contains(it));
        let extension = name.rsplit('.').next().unwrap_or("");
        !(has(EXTENSIONS, extension) || METADATA.into_iter().any(describes) || is_hidden(name))
    };
    if shapes.is_empty() {
        return Ok(all.collect());
    }
    let mut others: Vec<usize> = all.filter(is_other).collect();
    let names: Vec<String> = shapes.iter().map(|&at| files.names[at].clone()).collect();
    // One that is damaged must be reported, and so counts.
    let mut may_have_lines = |at: usize| {
        let start = files.read(shapes[at], START)?;
        Ok(has_lines(&start) || start.len() < HEADER_BYTES || !start.starts_with(SHAPEFILE))
    };
    match choose_layer(&names, "", None, &mut may_have_lines) {
        Ok(at) => others.push(shapes[at]),
        Err(error) if others.is_empty() || error.remedy().is_some() => return Err(error),
        Err(_) => {}
    }
    Ok(others)
}

/// Whether the start of a `.shp` file says that it holds lines.
fn has_lines(start: &[u8]) -> bool {
    matches!(little(start, 32), Some(POLYLINE | POLYLINE_Z | POLYLINE_M))
}

pub(super) fn read(shp: &[u8], beside: Beside<'_>, encoding: Option<&str>) -> Result<Layer> {
    let shp = body(shp, "shp")?;
    if !has_lines(shp) {
        return Err(Error::invalid(
            "this Shapefile holds no lines, but points, polygons or nothing",
        ));
    }
    let records = match beside("shx")? {
        Some(shx) => indexed(shp, body(&shx, "shx")?)?,
        None => consecutive(shp)?,
    };
    let mut text = |extension| {
        let text =
            beside(extension)?.map(|it| String::from_utf8_lossy(&it).replace('\u{feff}', ""));
        Ok::<_, Error>(text.map(|it| it.trim().to_owned()).filter(|it| !it.is_empty()))
    };
    let (prj, cpg, dbf) = (text("prj")?, text("cpg")?, beside("dbf")?);
    let bytes = shp.len() + dbf.as_ref().map_or(0, Vec::len);
    let mut layer = Layer::new(bytes, Geometry::default());
    match prj.map(|wkt| Crs::of_wkt(&wkt)) {
        Some(Some(crs)) => layer.geometry.crs = crs,
        Some(None) => {
            let note = Note::new("the .prj file is no Well-Known Text, and was not used");
            layer.notes.push(note.with_remedy(Remedy::Crs));
        }
        None => {}
    }
    let table = dbf.as_ref().map(|dbf| Dbf::open(dbf, encoding, cpg.as_deref(), &mut layer));
    let table = table.transpose()?;
    match &table {
        Some(table) if table.len() != records.len() => {
            let (rows, shapes) = (table.len(), records.len());
            return Err(Error::invalid(format!(
                "the .dbf file has {rows} rows for {shapes} shapes"
            )));
        }
        Some(_) => {}
        None => layer
            .notes
            .push(Note::new("no .dbf file is beside it, so the lines have no attributes")),
    }
    for (at, record) in records.into_iter().enumerate() {
        let row = table.as_ref().map_or(Ok(Some(String::new())), |table| table.row(at));
        if let Some(members) = row.map_err(|error| error.in_feature(at))? {
            let damaged = || Error::invalid("its shape is damaged").in_feature(at);
            let is_null = little(record, 0) == Some(NULL);
            let wkb = (!is_null).then(|| polyline(record).ok_or_else(damaged)).transpose()?;
            layer.push(None, wkb, &members)?;
        }
    }
    Ok(layer)
}

fn little(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

fn big(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

/// A length or an offset, which the file counts in words of two bytes.
fn size(bytes: &[u8], at: usize) -> Option<usize> {
    big(bytes, at)?.checked_mul(2)
}

/// As much of a `.shp` or `.shx` file as its header claims.
fn body<'a>(file: &'a [u8], extension: &str) -> Result<&'a [u8]> {
    let stated = size(file, 24).filter(|&it| it >= HEADER_BYTES && file.starts_with(SHAPEFILE));
    let fault = |what: String| Error::invalid(format!("the .{extension} file {what}"));
    let stated = stated.ok_or_else(|| fault("has a damaged header".into()))?;
    file.get(..stated)
        .ok_or_else(|| fault(format!("is truncated: it has {} of {stated} bytes", file.len())))
}

/// The content of the record that starts at an offset.
fn record(shp: &[u8], offset: usize) -> Option<&[u8]> {
    let record = shp.get(offset..)?;
    record.get(8..)?.get(..size(record, 4)?)
}

/// An editor may move a record and leave its old bytes behind, so the index has the say.
fn indexed<'a>(shp: &'a [u8], shx: &[u8]) -> Result<Vec<&'a [u8]>> {
    let listed = |(at, entry)| {
        let found = size(entry, 0).filter(|&it| it >= HEADER_BYTES).and_then(|it| record(shp, it));
        found.filter(|record| Some(record.len()) == size(entry, 4)).ok_or_else(|| {
            Error::invalid("the .shp and .shx files disagree on where it is").in_feature(at)
        })
    };
    shx[HEADER_BYTES..].chunks(8).enumerate().map(listed).collect()
}

fn consecutive(shp: &[u8]) -> Result<Vec<&[u8]>> {
    let (mut records, mut offset) = (Vec::new(), HEADER_BYTES);
    while offset < shp.len() {
        let is_next = big(shp, offset) == Some(records.len() + 1);
        let Some(record) = record(shp, offset).filter(|_| is_next) else {
            let reason = format!("it is not at byte {offset}, and no .shx file says where it is");
            return Err(Error::invalid(reason).in_feature(records.len()));
        };
        offset += 8 + record.len();
        records.push(record);
    }
    Ok(records)
}

/// The WKB of a record. After its type and its box, that has the counts of parts and points, where
/// each part starts, the points, and then any heights and any measures, each after their range.
fn polyline(record: &[u8]) -> Option<Vec<u8>> {
    let (kind, parts, points) = (little(record, 0)?, little(record, 36)?, little(record, 40)?);
    let (starts, rest) = record[44..].split_at_checked(parts.checked_mul(4)?)?;
    let (places, rest) = rest.split_at_checked(points.checked_mul(16)?)?;
    let values = |bytes| <[u8]>::get(bytes, 16..16 + 8 * points).map(|it| it.as_chunks::<8>().0);
    let (heights, measures) = match kind {
        POLYLINE => (None, None),
        POLYLINE_Z => (Some(values(rest)?), values(&rest[16 + 8 * points..])),
        POLYLINE_M => (None, values(rest)),
        _ => return None,
    };
    let measure = |bytes: &[u8; 8]| Some(f64::from_le_bytes(*bytes)).filter(|&it| it >= NO_DATA);
    let measures = measures.filter(|all| all.iter().any(|it| measure(it).is_some()));
    let header = Header { kind: LINE_STRING, has_z: heights.is_some(), has_m: measures.is_some() };
    let start = |part: usize| little(starts, 4 * part).unwrap_or(points);
    let mut wkb = Vec::with_capacity(record.len());
    if parts != 1 {
        Header { kind: MULTI_LINE_STRING, ..header }.push_list(&mut wkb, parts);
    }
    for part in (0..parts).map(|part| start(part)..start(part + 1)) {
        header
            .push_list(&mut wkb, part.end.checked_sub(part.start).filter(|_| part.end <= points)?);
        for point in part {
            wkb.extend(&places[16 * point..][..16]);
            wkb.extend(heights.iter().flat_map(|all| all[point]));
            wkb.extend(
                measures
                    .iter()
                    .flat_map(|all| measure(&all[point]).unwrap_or(f64::NAN).to_le_bytes()),
            );
        }
    }
    (start(0) == 0).then_some(wkb)
}
