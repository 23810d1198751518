//! Pajek networks, and the first network of a project, after Batagelj and Mrvar's manual.

use std::collections::HashMap;

use super::declared::unescape;
use crate::error::quoted;
use crate::geometry::{Geometry, NOWHERE, Point, check_coordinate};
use crate::network::Edges;
use crate::number::{self, natural, position};
use crate::text::Text;
use crate::{Error, Format, Labels, Network, Note, Orientation, ReadOptions, Result, limits};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Section {
    /// Text before the network.
    Preamble,
    Vertices,
    Pairs {
        undirected: bool,
    },
    Lists {
        undirected: bool,
    },
    /// With the number of cells so far.
    Matrix(u64),
    /// A partition, a vector or the like, or another network.
    Foreign,
}

struct Parser {
    section: Section,
    vertices: Option<u32>,
    /// In a two-mode network, the vertices of the first mode.
    first_mode: Option<u32>,
    names: HashMap<u32, String>,
    /// If they are wanted.
    points: Option<HashMap<u32, Point>>,
    edges: Edges,
    has_weights: bool,
    orientation: Orientation,
    /// Whether a section has said which way its edges lead. The `*Links` of Infomap do not.
    states_direction: bool,
    notes: Vec<Note>,
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Network> {
    let mut parser = Parser {
        section: Section::Preamble,
        vertices: None,
        first_mode: None,
        names: HashMap::new(),
        points: options.wants_geometry(true).then(HashMap::new),
        edges: Edges::new(!options.skip_weights),
        has_weights: false,
        orientation: Orientation::Undirected,
        states_direction: false,
        notes: Vec::new(),
    };
    while let Some((number, line)) = text.next_line()? {
        parser.parse_line(line.trim()).map_err(|error| error.at_line(number))?;
    }
    parser.end_section()?;
    if !parser.states_direction && !parser.edges.ends.is_empty() {
        (parser.orientation, parser.edges.both_ways) = (Orientation::Unstated, Vec::new());
    }
    let Parser { vertices, names, points, edges, has_weights, orientation, mut notes, .. } = parser;
    let vertices = vertices.ok_or_else(no_vertices)?;
    let check =
        if names.is_empty() { limits::check_declared } else { limits::check_declared_names };
    check(vertices, edges.ends.len().max(names.len()))?;
    let name = |vertex| names.get(&vertex).cloned().unwrap_or_else(|| (vertex + 1).to_string());
    let numbered = Labels::numbered(1, vertices as usize);
    let labels = if names.is_empty() {
        numbered
    } else {
        Labels::from_names((0..vertices).map(name)).unwrap_or_else(|clash| {
            notes.push(Note::new(format!("{clash}, so the vertices go by their numbers")));
            numbered
        })
    };
    let mut network = Network::new(Format::Pajek, labels, edges, orientation);
    network.notes.extend(notes);
    network.geometry = points.filter(|points| !points.is_empty()).map(|points| {
        let mut geometry = Geometry::default();
        // Pajek's own drawings fill the unit square.
        geometry.crs.is_layout = points.values().flatten().all(|it| (0.0..=1.0).contains(it));
        geometry.points =
            (0..vertices).map(|it| points.get(&it).copied().unwrap_or(NOWHERE)).collect();
        geometry
    });
    Ok(network.having_weights(has_weights))
}

pub(super) fn looks_like(head: &str) -> bool {
    let mut lines = head
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['%', '#']));
    lines
        .by_ref()
        .take(8)
        .any(|line| line.get(..9).is_some_and(|start| start.eq_ignore_ascii_case("*vertices")))
}

fn no_vertices() -> Error {
    Error::invalid("expected a line like \"*Vertices 10\" first")
}

impl Parser {
    fn parse_line(&mut self, line: &str) -> Result<()> {
        if line.is_empty() || line.starts_with(['%', '#']) {
            return Ok(());
        }
        if let Some(heading) = line.strip_prefix('*') {
            self.end_section()?;
            return self.start_section(heading);
        }
        let vertices = self.vertices.unwrap_or(0).into();
        let vertex = |word: Option<&str>| position(word, "a vertex", vertices).map(|at| at as u32);
        let mut words = line.split_whitespace();
        match self.section {
            Section::Preamble | Section::Foreign => {}
            Section::Vertices => {
                let (number, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
                let (vertex, (name, rest)) =
                    (vertex(Some(number))?, first_word(rest.trim_start())?);
                let mut numbers =
                    rest.split_whitespace().map(|it| check_coordinate(it.parse().ok()?).ok());
                if let Some(points) = &mut self.points
                    && let (Some(Some(x)), Some(Some(y))) = (numbers.next(), numbers.next())
                {
                    points.insert(vertex, [x, y]);
                }
                if !name.is_empty() && self.names.insert(vertex, name).is_some() {
                    return Err(Error::invalid(format!("vertex {number} is listed twice")));
                }
            }
            Section::Pairs { undirected } => {
                // An edge may start with the number of its relation, as in `2: 1 5`.
                let mut words = words.skip_while(|word| word.ends_with(':'));
                let (from, to) = (vertex(words.next())?, vertex(words.next())?);
                let is_value = |word: &&str| {
                    !word.starts_with(|first: char| first.is_alphabetic() || first == '[')
                        || word.parse::<f64>().is_ok()
                };
                let weight = words.next().filter(is_value).map(number::real).transpose()?;
                self.has_weights |= weight.is_some();
                self.push(from, to, weight.unwrap_or(1.0), undirected);
            }
            Section::Lists { undirected } => {
                let from = vertex(words.next())?;
                for word in words {
                    self.push(from, vertex(Some(word))?, 1.0, undirected);
                }
            }
            Section::Matrix(cells) => self.parse_matrix_row(cells, line)?,
        }
        Ok(())
    }

    fn note(&mut self, text: String) {
        if self.notes.iter().all(|note| note.text != text) {
            self.notes.push(Note::new(text));
        }
    }

    fn push(&mut self, from: u32, to: u32, weight: f64, undirected: bool) {
        self.edges.push(from, to, weight);
        self.edges.both_ways.push(undirected);
    }

    /// The rows and columns of a matrix, and the vertex of its first column.
    fn matrix_shape(&self) -> (u64, u64, u64) {
        let all = u64::from(self.vertices.unwrap_or(0));
        self.first_mode.map(u64::from).map_or((all, all, 0), |first| (first, all - first, first))
    }

    fn parse_matrix_row(&mut self, mut cells: u64, line: &str) -> Result<()> {
        let (rows, columns, first) = self.matrix_shape();
        let mut words = line.split_whitespace();
        for word in words.by_ref().take((columns - cells % columns.max(1)) as usize) {
            if cells == rows * columns {
                return Err(Error::invalid(format!(
                    "the matrix has more than {rows} × {columns} cells"
                )));
            }
            let weight = number::real(word)?;
            if weight != 0.0 {
                self.has_weights |= weight != 1.0;
                self.push(
                    (cells / columns) as u32,
                    (first + cells % columns) as u32,
                    weight,
                    self.first_mode.is_some(),
                );
            }
            cells += 1;
        }
        if words.next().is_some() {
            self.note(format!("skipped the cells past the {columns} columns of the matrix"));
        }
        self.section = Section::Matrix(cells);
        Ok(())
    }

    fn end_section(&self) -> Result<()> {
        let Section::Matrix(cells) = self.section else { return Ok(()) };
        let (rows, columns, _) = self.matrix_shape();
        super::check_count("cells in the matrix", rows * columns, cells)
    }

    fn start_section(&mut self, heading: &str) -> Result<()> {
        let mut words = heading.split_whitespace();
        let keyword =
            words.next().and_then(|word| word.split(':').next()).unwrap_or("").to_ascii_lowercase();
        let started = self.vertices.is_some();
        self.section = match keyword.as_str() {
            "network" if !started => Section::Preamble,
            "network" => {
                self.note("read the first of several networks".into());
                Section::Foreign
            }
            "partition" | "vector" | "permutation" | "cluster" | "hierarchy" => Section::Foreign,
            _ if self.section == Section::Foreign => Section::Foreign,
            "vertices" if started => {
                return Err(Error::invalid("a second *Vertices in one network"));
            }
            "vertices" => {
                let all = limits::check_vertices(natural(words.next(), "the number of vertices")?)?;
                let first_mode = words.next().and_then(|word| word.parse().ok());
                if first_mode.is_some_and(|first| first > all) {
                    return Err(Error::invalid(
                        "the first mode has more vertices than the network",
                    ));
                }
                (self.vertices, self.first_mode) = (Some(all), first_mode);
                Section::Vertices
            }
            _ if !started => return Err(no_vertices()),
            "arcs" | "edges" | "links" => Section::Pairs { undirected: keyword == "edges" },
            "arcslist" | "edgeslist" => Section::Lists { undirected: keyword == "edgeslist" },
            "matrix" => Section::Matrix(0),
            other => {
                return Err(Error::unsupported(format!(
                    "the section {} is not supported",
                    quoted(other)
                )));
            }
        };
        self.states_direction |= keyword != "links"
            && matches!(
                self.section,
                Section::Pairs { .. } | Section::Lists { .. } | Section::Matrix(_)
            );
        // This only counts if no edge follows.
        if let Section::Pairs { undirected } | Section::Lists { undirected } = self.section {
            self.orientation =
                if undirected { Orientation::Undirected } else { Orientation::Directed };
        }
        Ok(())
    }
}

/// A label, in quotes or not, and what follows it.
fn first_word(text: &str) -> Result<(String, &str)> {
    let (word, rest) = match text.strip_prefix('"') {
        Some(rest) => rest
            .split_once('"')
            .ok_or_else(|| Error::invalid("the quote of a label never closes"))?,
        None => text.split_once(char::is_whitespace).unwrap_or((text, "")),
    };
    let word = if word.contains("&#") {
        unescape(&word.replace('&', "&amp;").replace("&amp;#", "&#"))
    } else {
        word.to_owned()
    };
    Ok((word, rest))
}
