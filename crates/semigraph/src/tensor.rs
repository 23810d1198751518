//! From a file to a [`Tensor`]: the rule for direction, and the merging of repeated links.

use semigraph_io::internal::read_documents;
use semigraph_io::{
    Error, ErrorKind, Format, Input, Labels, Links, Note, Orientation, ReadOptions, Remedy, Result,
    read_links,
};

use crate::algorithms::tensor::Tensor;
use crate::documents::{self, DocumentColumn};
use crate::{Direction, algorithms};

/// How to turn a file into a tensor.
#[derive(Debug, Clone, Default)]
pub struct TensorOptions {
    read: ReadOptions,
    link_type: Option<String>,
    direction: Option<Direction>,
    documents: Vec<(String, DocumentColumn)>,
    threshold: Option<f64>,
}

impl TensorOptions {
    /// Guess the format and the columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// How to read the file.
    pub fn read(self, read: ReadOptions) -> Self {
        Self { read, ..self }
    }

    /// The column of an edge table that holds the link types, by name or position from 1.
    pub fn link_type(self, column: impl Into<String>) -> Self {
        Self { link_type: Some(column.into()), ..self }
    }

    /// Whether every link leads both ways. One that the file calls undirected always does.
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction: Some(direction), ..self }
    }

    /// Reads a table with a row for each document, and makes a link type of this column. Call it
    /// once for each. The ids are in the column `id`, or else in the first that has a name.
    pub fn documents(mut self, column: impl Into<String>, content: DocumentColumn) -> Self {
        self.documents.push((column.into(), content));
        self
    }

    /// The cosine above which [words](DocumentColumn::Words) link two documents. The default is 0.2.
    pub fn threshold(self, threshold: f64) -> Self {
        Self { threshold: Some(threshold), ..self }
    }
}

/// A tensor with the labels that its file gave the indices.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LabeledTensor {
    /// The tensor.
    pub tensor: Tensor,
    /// The labels of the sources, the targets and the link types.
    pub labels: [Labels; 3],
    /// The format that the file was read as.
    pub format: Format,
    /// Whether the links were taken as listed, or both ways.
    pub direction: Direction,
    /// How many listed links were added to others.
    pub merged_links: usize,
    /// Whatever else the user should hear of.
    pub notes: Vec<Note>,
}

/// Reads a FROSTT tensor, an edge table with a column of link types, or a table of
/// [documents](TensorOptions::documents).
///
/// A link without a value counts as 1, and repeats add up. Links lead one way unless the file or
/// the options say otherwise.
///
/// ```
/// use semigraph::io::Input;
/// use semigraph::{TensorOptions, load_tensor};
///
/// let file = "from,to,relation\nAnn,Bo,calls\nBo,Cy,pays\nAnn,Bo,calls\n";
/// let loaded = load_tensor(Input::from_bytes("ties.csv", file), &TensorOptions::new())?;
/// assert!(loaded.tensor.entries().eq([([0, 1, 0], 2.0), ([1, 2, 1], 1.0)]));
/// assert_eq!(loaded.labels[2].get(1), "pays");
/// # Ok::<(), semigraph::io::Error>(())
/// ```
///
/// # Errors
/// If the file is unreadable, empty, malformed or ambiguous, or has a value that is not finite.
pub fn load_tensor(input: Input, options: &TensorOptions) -> Result<LabeledTensor> {
    let name = input.name().to_owned();
    let has_words = options.documents.iter().any(|column| column.1 == DocumentColumn::Words);
    if options.threshold.is_some_and(|it| !has_words || !(0.0..1.0).contains(&it)) {
        let reason = "a threshold needs a column of words, and must be at least 0 and below 1";
        return Err(Error::new(ErrorKind::Invalid, reason));
    }
    if !options.documents.is_empty() {
        return of_documents(input, options).map_err(|error| error.in_file(&name));
    }
    let links = read_links(input, options.link_type.as_deref(), &options.read)?;
    build(links, options.direction).map_err(|error| error.in_file(&name))
}

fn of_documents(input: Input, options: &TensorOptions) -> Result<LabeledTensor> {
    if options.link_type.is_some() {
        return Err(Error::new(ErrorKind::Invalid, "documents have no column of link types"));
    }
    let (columns, contents): (Vec<&str>, Vec<DocumentColumn>) =
        options.documents.iter().map(|(column, content)| (column.as_str(), content)).unzip();
    let mut table = read_documents(input, &columns, &options.read)?;
    let threshold = options.threshold.unwrap_or(documents::THRESHOLD);
    let entries = documents::entries(&mut table, &contents, threshold);
    if entries.is_empty() {
        let notes: Vec<&str> = table.notes.iter().map(|note| &*note.text).collect();
        return Err(Error::new(ErrorKind::Invalid, notes.join("; ")));
    }
    let labels = [table.labels.clone(), table.labels, table.names];
    let (shape, explain) = (labels.each_ref().map(Labels::len), |error| explain(error, &labels));
    let mut tensor = Tensor::new(shape, entries).map_err(explain)?;
    let direction = options.direction.unwrap_or(Direction::Directed);
    if direction == Direction::Undirected {
        tensor = Tensor::new(shape, both_ways(&tensor, false)).map_err(explain)?;
    }
    let (format, notes) = (table.format, table.notes);
    Ok(LabeledTensor { tensor, labels, format, direction, merged_links: 0, notes })
}

fn build(links: Links, requested: Option<Direction>) -> Result<LabeledTensor> {
    let Links { labels, entries, orientation, format, notes, .. } = links;
    let (shape, listed) = (labels.each_ref().map(Labels::len), entries.len());
    let explain = |error| explain(error, &labels);
    let mut tensor = Tensor::new(shape, entries).map_err(explain)?;
    let merged_links = listed - tensor.nnz();

    let declared = matches!(orientation, Orientation::Undirected | Orientation::CalledUndirected);
    let direction =
        if declared { Direction::Undirected } else { requested.unwrap_or(Direction::Directed) };
    if direction == Direction::Undirected {
        if shape[0] != shape[1] {
            let [sources, targets, _] = shape;
            let reason = format!("{sources} sources and {targets} targets cannot be undirected");
            return Err(Error::new(ErrorKind::Invalid, reason).with_remedy(Remedy::Direction));
        }
        let listed_once = orientation == Orientation::Undirected;
        tensor = Tensor::new(shape, both_ways(&tensor, listed_once)).map_err(explain)?;
    }
    Ok(LabeledTensor { tensor, labels, format, direction, merged_links, notes })
}

/// Adds the way back of each link, by the rule for graphs applied to each link type: if all links
/// have an equal way back, they are listed from both ends already.
fn both_ways(tensor: &Tensor, listed_once: bool) -> Vec<([u32; 3], f64)> {
    let mut entries: Vec<_> = tensor.entries().collect();
    let back = |&([from, to, kind], value): &([u32; 3], f64)| ([to, from, kind], value);
    let mut is_one_way = vec![listed_once; tensor.shape()[2]];
    for (position, value) in entries.iter().map(back) {
        let found = entries.binary_search_by_key(&position, |entry| entry.0);
        is_one_way[position[2] as usize] |= !found.is_ok_and(|at| entries[at].1 == value);
    }
    let lacks_way_back =
        |([from, to, kind], _): &([u32; 3], f64)| from != to && is_one_way[*kind as usize];
    entries.extend(tensor.entries().filter(lacks_way_back).map(|entry| back(&entry)));
    entries
}

fn explain(error: algorithms::Error, labels: &[Labels; 3]) -> Error {
    match error {
        algorithms::Error::InvalidEntry { position, value } => {
            let [from, to, kind] = [0, 1, 2].map(|mode| labels[mode].get(position[mode]));
            let reason = format!(
                "the link of type {kind} from {from} to {to} has the value {value}, but values \
                 must be finite"
            );
            Error::new(ErrorKind::Invalid, reason)
        }
        other => Error::new(ErrorKind::Limit, other.to_string()),
    }
}
