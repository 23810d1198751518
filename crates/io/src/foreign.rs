//! Formats that are known and not read. Named here, they are never mistaken for a table.

use std::collections::HashSet;

use crate::number::is_number;
use crate::{Error, Result};

const CONVERT: &str = "save it as GraphML, or as a table of edges";
const CONVERT_MAP: &str = "save its lines as a GeoPackage, as with ogr2ogr roads.gpkg FILE lines";

fn refusal(name: &str, advice: &str) -> Error {
    Error::unsupported(format!("this is {name}, which is not read; {advice}"))
}

pub(crate) fn of_name(name: &str) -> Error {
    refusal(name, CONVERT)
}

/// Refuses a zip archive whose files show it to be a document.
#[cfg(feature = "archives")]
pub(crate) fn refuse_package(files: &[String]) -> Result<()> {
    let has = |name: &str| files.iter().any(|file| file == name);
    if has("xl/workbook.bin") {
        Err(refusal("a binary Excel workbook (xlsb)", "save it as xlsx"))
    } else if has("mimetype") && has("content.xml") {
        Err(refusal("an OpenDocument file", "save it as xlsx or CSV"))
    } else if has("[Content_Types].xml") {
        Err(refusal("an Office document", "save its table as xlsx or CSV"))
    } else if has("Project_xml") {
        Err(of_name("a Gephi project"))
    } else if files.iter().any(|file| file.ends_with(".npy")) {
        Err(refusal("NumPy's npz", "save it as CSV or Matrix Market"))
    } else {
        Ok(())
    }
}

/// Refuses a file whose first bytes show a binary format.
pub(crate) fn refuse_binary(start: &[u8]) -> Result<()> {
    let (unpack, export) = ("unpack it first", "save it as CSV or Parquet");
    let (name, advice) = match start {
        [0xd0, 0xcf, 0x11, 0xe0, ..] => ("an old or encrypted Excel workbook", "save it as xlsx"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => ("UTF-32", "save it as UTF-8"),
        [b'7', b'z', 0xbc, 0xaf, ..] => ("a 7z archive", unpack),
        [b'R', b'a', b'r', b'!', 0x1a, ..] => ("a RAR archive", unpack),
        [0x04, 0x22, 0x4d, 0x18, ..] => ("an LZ4 stream", unpack),
        [0x1f, 0x9d, ..] => ("the format of Unix compress", unpack),
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => ("a NumPy array", export),
        [0x80, 2..=5, ..] => ("a Python pickle", CONVERT),
        [0x89, b'H', b'D', b'F', ..] => ("HDF5", export),
        [b'X', b'\n', 0, 0, ..] | [b'R', b'D', b'X', b'2' | b'3', b'\n', ..] => ("R data", export),
        [b'O', b'b', b'j', 1, ..] => ("Avro", export),
        [0, 0, _, _, rest @ ..] if rest.starts_with(b"\n\tOSMHeader") => {
            ("OpenStreetMap PBF", CONVERT_MAP)
        }
        _ if start.starts_with(b"ARROW1\0") => ("Arrow or Feather", export),
        _ if start.starts_with(b"MATLAB ") && start.contains(&0) => ("a MATLAB file", export),
        _ if start.starts_with(b"SQLite format 3\0") => ("an SQLite database", export),
        _ if start.starts_with(b"<stata_dta>") => ("Stata data", export),
        _ if start.starts_with("⛾ gt".as_bytes()) => ("graph-tool's gt", CONVERT),
        _ if start.starts_with(b"%PDF-") => ("a PDF document", export),
        _ => return Ok(()),
    };
    Err(refusal(name, advice))
}

/// The refusal of XML by its root element.
pub(crate) fn of_xml(root: &str) -> Option<Error> {
    Some(match root.to_ascii_lowercase().as_str() {
        "html" => refusal("a web page", "download the file that it offers"),
        "table" => refusal("an HTML table", "save it as CSV"),
        "graph" => refusal("XGMML", CONVERT),
        "gxl" => refusal("GXL", CONVERT),
        "sbml" => refusal("SBML", CONVERT),
        "rdf" => refusal("RDF or BioPAX", CONVERT),
        "pathway" => refusal("KGML or GPML", CONVERT),
        "osm" => refusal("OpenStreetMap XML", CONVERT_MAP),
        _ => return None,
    })
}

/// Refuses a text whose first lines, or else whose extension, show another format.
pub(crate) fn refuse_text(head: &str, extension: &str) -> Result<()> {
    let lines = head.lines().map(str::trim).filter(|line| !line.is_empty());
    let lines: Vec<&str> = lines.take(1000).collect();
    let is_comment =
        |line: &&str| ["#", "%", "//", "/*", "*"].iter().any(|it| line.starts_with(it));
    let mut statements = lines.iter().copied().filter(|line| !is_comment(line));
    let first = statements.next().unwrap_or("").to_lowercase();
    let second = statements.next().unwrap_or("").to_lowercase();
    let words: Vec<&str> = first.split([' ', '\t', ',', '{']).filter(|it| !it.is_empty()).collect();
    let opens_block = first.contains('{') && !first.contains("{'") && !first.ends_with("{}")
        || second.starts_with('{');
    let has_size = |line: &str| line.replace(' ', "").starts_with("n=") || line.starts_with("nr");
    let name = match (&words[..], extension) {
        (["version", address], _) if address.contains("git-lfs") => {
            return Err(refusal("a Git LFS pointer", "fetch the file with git lfs pull"));
        }
        (["strict" | "graph" | "digraph", ..], _) if opens_block => "Graphviz DOT",
        (["graph" | "flowchart", "td" | "tb" | "lr" | "rl" | "bt"], _) => "Mermaid",
        (["dl"], _) if has_size(&second) => "UCINET DL",
        (["dl", rest @ ..], _) if first.contains('=') || has_size(&rest.concat()) => "UCINET DL",
        _ if first.starts_with("<number of ") || extension == "tntp" => {
            return Err(refusal("TNTP", "save its table of links as CSV, without \"~\" and \";\""));
        }
        (["leda.graph"], _) => "LEDA",
        (["(tlp", ..], _) => "Tulip TLP",
        (["@prefix" | "@base", ..], _) => "RDF Turtle",
        ([subject, _, .., "."], _) if subject.starts_with('<') => "RDF N-Triples",
        _ if first.starts_with("nodedef>") => "GUESS GDF",
        _ if lines.iter().any(|line| line.eq_ignore_ascii_case("*tie data")) => "NetDraw VNA",
        (_, "g6" | "s6" | "d6") => "graph6 or sparse6",
        _ if first.starts_with(">>graph6<<") || first.starts_with(">>sparse6<<") => {
            "graph6 or sparse6"
        }
        (_, "rb" | "rua" | "rsa" | "psa" | "hb") => "Harwell-Boeing",
        _ if extension == "lgl" && head.starts_with('#') || is_lgl(&lines) => "LGL",
        _ if extension == "tgf" && lines.contains(&"#") || is_tgf(&lines) => {
            "the Trivial Graph Format (TGF)"
        }
        _ if is_multiline_list(&first, &second) => "NetworkX's multiline adjacency list",
        _ => return Ok(()),
    };
    Err(of_name(name))
}

/// Whether lines such as `# a` head groups of neighbours, some of which head groups of their own.
fn is_lgl(lines: &[&str]) -> bool {
    let (mut heads, mut neighbors, mut head) = (HashSet::new(), HashSet::new(), None);
    for line in lines {
        match line.split_whitespace().take(3).collect::<Vec<_>>()[..] {
            ["#", name] => {
                head = Some(name);
                heads.insert(name);
            }
            [name, ref weight @ ..]
                if head.is_some_and(|head| head != name)
                    && weight.len() < 2
                    && weight.iter().all(|weight| is_number(weight)) =>
            {
                neighbors.insert(name);
            }
            _ => return false,
        }
    }
    heads.len() > 1 && !heads.is_disjoint(&neighbors)
}

/// Whether a lone `#` parts a list of vertices from edges between them.
fn is_tgf(lines: &[&str]) -> bool {
    let Some(at) = lines.iter().position(|&line| line == "#") else { return false };
    let (vertices, edges) = (&lines[..at], &lines[at + 1..]);
    let ids: HashSet<&str> =
        vertices.iter().filter_map(|it| it.split_whitespace().next()).collect();
    let is_edge =
        |line: &&str| line.split_whitespace().take(2).filter(|id| ids.contains(id)).count() == 2;
    !edges.is_empty()
        && ids.len() == vertices.len()
        && edges.iter().all(is_edge)
        && !vertices.iter().any(is_edge)
}

/// Whether a vertex and its degree are followed by a neighbour and a dictionary.
fn is_multiline_list(first: &str, second: &str) -> bool {
    let [degree, data] = [first, second].map(|line| line.split_once(' ').unwrap_or_default().1);
    degree.parse::<u64>().is_ok() && data.starts_with('{')
}
