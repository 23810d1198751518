//! Which file of an archive or a folder, or which sheet of a workbook, is to be read.

use crate::error::quoted;
use crate::evidence::{MARGIN, Reading, undecided, weigh};
use crate::format::extension_to_read;
use crate::table::vocabulary::has;
use crate::table::{listed, names};
use crate::{Error, Remedy, Result};

/// The bytes of a file that show whether it is prose.
pub(super) const START: u64 = 2048;
/// Among more files than this, the names alone count.
const INSPECTED: usize = 32;

const DOCUMENTS: &str = "readme read license licence copying citation changelog manifest about \
    description notes info instructions legend codebook metadata meta gprops checksums";
const DOCUMENT_EXTENSIONS: &str = "md rst html htm pdf doc docx rtf tex bib png jpg jpeg gif svg \
    py r m sh ipynb log yml yaml crc md5 sha256";
/// Words in the names of tables of vertices. `ent` is KONECT's.
const VERTEX_TABLES: &str = "nodes node nodelist vertices vertex ent nodename labels features \
    attributes coord coords coordinates";
const EDGE_TABLES: &str = "edges edge edgelist links arcs ties network graph out";

/// What a file is opened for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sought {
    Edges,
    /// Edges with their types, which only a table has.
    Links,
    Vertices,
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// What macOS, Spark and editors leave beside the data.
pub(super) fn is_hidden(path: &str) -> bool {
    path.split('/').any(|name| name.starts_with(['.', '_']) && name != "..")
}

fn is_document(path: &str) -> bool {
    let words = names::words(file_name(path));
    let mentions_edges = || words.iter().any(|word| has(EDGE_TABLES, word));
    has(DOCUMENT_EXTENSIONS, &extension_to_read(path)) && words.first().is_none_or(|it| it != "out")
        || words
            .first()
            .is_some_and(|word| has(DOCUMENTS, word) && (word == "readme" || !mentions_edges()))
        || words.iter().any(|word| word == "readme")
        || file_name(path).starts_with("meta.")
}

/// Whether the whole name says `Edges`, as that of NodeXL's first sheet does.
fn is_edges(path: &str) -> bool {
    let name = file_name(path);
    has("edges edgelist", &names::plain(name.split('.').next().unwrap_or(name)))
}

/// Whether a text has long lines of common words, as a description under another name has.
fn is_prose(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start).to_lowercase();
    let lines = text.lines().filter(|line| !line.starts_with(['#', '%']) && !line.contains('\t'));
    let lines: Vec<Vec<&str>> = lines.map(|line| line.split_whitespace().collect()).collect();
    let is_sentence = |words: &&Vec<&str>| {
        words.len() > 5 && words.iter().any(|word| has("the of and is this are in from", word))
    };
    3 * lines.iter().filter(is_sentence).count() > lines.iter().filter(|it| !it.is_empty()).count()
}

/// The member that is `wanted`, or else the only one that can hold what is sought. `path` comes
/// before each name in an option, and `start` gives the first bytes of a member.
pub(super) fn choose(
    members: &[String],
    path: &str,
    wanted: Option<&str>,
    sought: Sought,
    start: &mut dyn FnMut(usize) -> Result<Vec<u8>>,
) -> Result<usize> {
    let refusal = |reason: &str, likely: Vec<usize>| {
        let all: Vec<&String> = members.iter().filter(|name| !is_hidden(name)).collect();
        let reason = format!("{reason}; it holds {}", listed(&all));
        undecided(reason, Remedy::Member, likely.iter().map(|&at| format!("{path}{}", members[at])))
    };
    if let Some(wanted) = wanted {
        let is_named = |&at: &usize| file_name(&members[at]).eq_ignore_ascii_case(wanted);
        let named: Vec<usize> = (0..members.len()).filter(is_named).collect();
        return match (members.iter().rposition(|name| name == wanted), &named[..]) {
            (Some(at), _) | (None, &[at]) => Ok(at),
            (None, []) => Err(refusal(&format!("there is no {}", quoted(wanted)), named)),
            (None, _) => Err(refusal(&format!("{} is not unique", quoted(wanted)), named)),
        };
    }
    let mut readings = Vec::new();
    for (at, name) in members.iter().enumerate().filter(|(_, name)| !is_hidden(name)) {
        let words = names::words(file_name(name));
        let mentions = |list| words.iter().any(|word| has(list, word));
        let lists_vertices = mentions(VERTEX_TABLES) && !mentions("edges edgelist links out");
        let may_be_prose = matches!(&*extension_to_read(name), "" | "txt")
            && (2..=INSPECTED).contains(&members.len());
        let evidence = if is_document(name) || (may_be_prose && is_prose(&start(at)?)) {
            -2 * MARGIN
        } else if sought != Sought::Vertices && is_edges(name) {
            MARGIN
        } else if lists_vertices == (sought == Sought::Vertices) {
            0
        } else {
            -MARGIN
        };
        // The name of a lone sheet, or of a lone file of data, says nothing against it.
        if !has(DOCUMENT_EXTENSIONS, &extension_to_read(name)) || !is_document(name) {
            readings.push(Reading { value: at, evidence });
        }
    }
    let is_only_documents = readings.iter().all(|reading| reading.evidence < -MARGIN);
    match weigh(readings) {
        _ if members.is_empty() => Err(Error::invalid("there is nothing in it")),
        Ok(at) if !is_only_documents || !members[at].to_lowercase().contains("readme") => Ok(at),
        Err(likely) if !likely.is_empty() => Err(refusal("several members could be meant", likely)),
        _ => Err(Error::invalid(format!("there is no data among {}", listed(members)))),
    }
}

/// The layer that is `wanted`, or else the only one of lines. `path` comes before each name in an
/// option. Unlike that of a file, the name of a layer says nothing: rivers are lines as roads are.
#[cfg(any(feature = "geopackage", feature = "shapefile"))]
pub(super) fn choose_layer(
    layers: &[String],
    path: &str,
    wanted: Option<&str>,
    has_lines: &mut dyn FnMut(usize) -> Result<bool>,
) -> Result<usize> {
    let named = wanted.and_then(|it| layers.iter().position(|name| name.eq_ignore_ascii_case(it)));
    if let Some(at) = named {
        return Ok(at);
    }
    let mut linear = Vec::new();
    for at in 0..layers.len() {
        linear.extend(has_lines(at)?.then_some(at));
    }
    let names: Vec<&String> = linear.iter().map(|&at| &layers[at]).collect();
    let reason = match (wanted, &linear[..]) {
        _ if layers.is_empty() => {
            return Err(Error::invalid("there is no layer of features in it"));
        }
        (_, []) => {
            return Err(Error::invalid(format!(
                "there is no layer of lines among {}",
                listed(layers)
            )));
        }
        (None, &[at]) => return Ok(at),
        (None, _) => format!("several layers hold lines: {}", listed(&names)),
        (Some(it), _) => {
            format!("there is no layer {}; lines are in {}", quoted(it), listed(&names))
        }
    };
    Err(undecided(
        reason,
        Remedy::Member,
        names.iter().take(12).map(|name| format!("{path}{name}")),
    ))
}

/// The files that make up one table, if they are named as Spark, DuckDB, polars or Arrow name them.
pub(super) fn parts(whole: &str, members: &[String]) -> Result<Option<Vec<usize>>> {
    if members.iter().any(|name| name.contains("_delta_log/") || name.ends_with(".metadata.json")) {
        // Its files include rows that were deleted.
        let reason = "this is a Delta or Iceberg table, which is not read; export it as Parquet";
        return Err(Error::unsupported(reason));
    }
    let is_part = |path: &String| {
        let name = file_name(path);
        let Some(stem) = name.strip_suffix(".parquet") else {
            let number = name.strip_prefix("part-").and_then(|rest| rest.get(..5));
            return number.is_some_and(|it| it.parse::<u32>().is_ok()) && !path.contains('=');
        };
        let number =
            ["part-", "part.", "part_", "data_"].iter().find_map(|it| stem.strip_prefix(it));
        number.is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_hexdigit()))
            || (stem.contains(|it: char| it.is_ascii_digit())
                && stem.chars().all(|it| it.is_ascii_hexdigit() || it == '-'))
            || whole.trim_end_matches(['/', '\\']).ends_with(".parquet")
    };
    // Folders such as `year=2024` divide one table, and any others hold different tables.
    let table = |at: usize| {
        let folders = members[at].rsplit('/').skip(1);
        folders.filter(|folder| !folder.contains('=')).collect::<Vec<_>>()
    };
    let is_data = |&at: &usize| !is_hidden(&members[at]) && !is_document(&members[at]);
    let mut data: Vec<usize> = (0..members.len()).filter(is_data).collect();
    data.sort_by_key(|&at| &members[at]);
    let are_parts = data.iter().all(|&at| is_part(&members[at]) && table(at) == table(data[0]));
    Ok((are_parts && !data.is_empty()).then_some(data))
}

pub(super) fn unlike_parts(first: &str, other: &str) -> Error {
    let reason = format!("{} has other columns than {}", quoted(other), quoted(first));
    undecided(reason, Remedy::Member, [first, other].map(str::to_owned))
}

/// The columns that Hive's partitioning moves from the files into folders such as `year=2024`.
#[cfg(feature = "parquet")]
pub(super) fn partition_values(path: &str) -> Vec<(String, String)> {
    let decoded = |text: &str| {
        let mut pieces = text.split('%');
        let mut bytes = pieces.next().unwrap_or("").as_bytes().to_vec();
        for piece in pieces {
            match piece.get(..2).and_then(|code| u8::from_str_radix(code, 16).ok()) {
                Some(byte) => bytes.extend([&[byte], &piece.as_bytes()[2..]].concat()),
                None => bytes.extend(format!("%{piece}").bytes()),
            }
        }
        String::from_utf8_lossy(&bytes).replace("__HIVE_DEFAULT_PARTITION__", "")
    };
    let folders = path.rsplit_once('/').map_or("", |(folders, _)| folders).split('/');
    let pairs = folders.filter_map(|folder| folder.split_once('='));
    pairs.map(|(name, value)| (decoded(name), decoded(value))).collect()
}
