//! From the library's errors to Python's exceptions.

use pyo3::exceptions::{PyMemoryError, PyOverflowError, PyValueError};
use pyo3::prelude::*;
use semigraph::algorithms::Error;
use semigraph::algorithms::centrality::CheckpointError;
use semigraph::io::{self, Remedy};
use semigraph::sparse;

pyo3::create_exception!(
    semigraph,
    NegativeCycleError,
    PyValueError,
    "No path is shortest, since a cycle has negative length. `cycle` lists its vertices."
);

/// An algorithm's error, with vertices named by their `labels`.
pub(crate) fn of_algorithm(error: Error, labels: &Bound<'_, PyAny>) -> PyErr {
    let label = |vertex: u32| labels.get_item(vertex).map_or(vertex.to_string(), |l| l.to_string());
    let edge = |from, to| format!("the edge from {} to {}", label(from), label(to));
    PyValueError::new_err(match error {
        Error::NotSymmetric { from, to } => {
            format!("{} has no equal edge back, so the graph is not undirected", edge(from, to))
        }
        Error::InvalidLength { from, to, length } => {
            let remedy = if length == 0.0 {
                "; raise such lengths, as the option min_length of semigraph's own API does"
            } else {
                ""
            };
            let edge = edge(from, to);
            format!("{edge} has length {length}, but lengths must be positive and finite{remedy}")
        }
        Error::InvalidWeight { from, to, weight, expected } => {
            format!("{} has weight {weight}, but weights must be {expected}", edge(from, to))
        }
        Error::NotBipartite { from, to } => format!("{} has both ends on one side", edge(from, to)),
        Error::IllConditioned { from, to } => format!(
            "{} is too short beside the others to compute currents (min_length= raises it)",
            edge(from, to)
        ),
        Error::FactorTooLarge { .. } => {
            return PyMemoryError::new_err(format!("{error} (samples= estimates without it)"));
        }
        Error::InvalidVertexValue { name, vertex, value, expected } => {
            format!("the {name} of vertex {} is {value}, but must be {expected}", label(vertex))
        }
        Error::NegativeCycle { cycle } => {
            return negative_cycle(&cycle, labels).unwrap_or_else(|failure| failure);
        }
        Error::Checkpoint(CheckpointError::Io(ref cause)) => {
            return std::io::Error::new(cause.kind(), error.to_string()).into();
        }
        Error::OutOfMemory(_) => return PyMemoryError::new_err(error.to_string()),
        Error::Overflow(_) => return PyOverflowError::new_err(error.to_string()),
        Error::Sparse(sparse::Error::OutOfRange { row, column }) => format!(
            "the value of a best path is lost to rounding on {}; the logarithms of the weights, as \
             lengths, stay in range",
            edge(row as u32, column as u32)
        ),
        Error::Sparse(error) => return of_matrix(error),
        other => other.to_string(),
    })
}

fn negative_cycle(cycle: &[u32], labels: &Bound<'_, PyAny>) -> PyResult<PyErr> {
    let cycle = cycle.iter().map(|vertex| labels.get_item(vertex)).collect::<PyResult<Vec<_>>>()?;
    let names = cycle.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    let error = NegativeCycleError::new_err(format!(
        "no path is shortest, since this cycle has negative length: {names}"
    ));
    error.value(labels.py()).setattr("cycle", cycle)?;
    Ok(error)
}

/// The error of an algorithm that has no graph to name vertices by.
pub(crate) fn unlabelled(py: Python<'_>) -> impl Fn(Error) -> PyErr {
    move |error| of_algorithm(error, &py.None().into_bound(py))
}

pub(crate) fn of_matrix(error: sparse::Error) -> PyErr {
    match error {
        sparse::Error::OutOfMemory { .. } => PyMemoryError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

pub(crate) fn of_file(error: io::Error) -> PyErr {
    let message = match error.choices() {
        [] => advised(&error.to_string(), error.remedy()),
        choices => offering(&error.to_string(), choices),
    };
    match error.kind() {
        io::ErrorKind::Io(kind) => std::io::Error::new(kind, message).into(),
        _ => PyValueError::new_err(message),
    }
}

/// A message, followed by the keywords of `read` for each likely reading.
pub(crate) fn offering(message: &str, choices: &[(Remedy, String)]) -> String {
    let literal = |text: &str| {
        format!("'{}'", io::internal::printable(&text.replace('\\', "\\\\").replace('\'', "\\'")))
    };
    let keyword = |(remedy, value): &(Remedy, String)| match remedy {
        Remedy::Columns => {
            format!("columns=({})", value.split(',').map(literal).collect::<Vec<_>>().join(", "))
        }
        Remedy::Weight => format!("weight_attribute={}", literal(value)),
        Remedy::Member => format!("member={}", literal(value)),
        Remedy::Delimiter => format!("delimiter={}", literal(value)),
        Remedy::Snap => format!("snap={value}"),
        Remedy::Bipartite => "bipartite=True".to_owned(),
        _ => format!("format={}", literal(value)),
    };
    match choices {
        [] => message.to_owned(),
        _ => format!(
            "{message} (give {})",
            choices.iter().map(keyword).collect::<Vec<_>>().join(" or ")
        ),
    }
}

/// A message, followed by the keyword of `read` that may help.
pub(crate) fn advised(message: &str, remedy: Option<Remedy>) -> String {
    let advice = match remedy {
        Some(Remedy::Format) => "format= names the format, such as 'edgelist' or 'adjlist'",
        Some(Remedy::Columns) => "columns=(source, target[, weight]) picks the columns",
        Some(Remedy::Weight) => "weight_attribute= picks the weights",
        Some(Remedy::Encoding) => "encoding= names the encoding",
        Some(Remedy::Delimiter) => "delimiter= names the character between cells",
        Some(Remedy::Decimal) => "decimal='.' or ',' names the mark",
        Some(Remedy::Header) => "header=True or False settles it",
        Some(Remedy::Direction) => "directed=True or False settles it",
        Some(Remedy::Member) => "member= picks a file of an archive, or a sheet",
        Some(Remedy::Bipartite) => "bipartite=True makes them two kinds of vertex",
        Some(Remedy::InvertWeights) => "invert_weights=True makes a length 1 / weight",
        Some(Remedy::DropNegative) => "drop_negative=True leaves such edges out",
        Some(Remedy::Snap) => "snap=D makes one vertex of the ends within D of each other",
        Some(Remedy::Split) => {
            "split='points' joins lines where they touch, and 'crossings' also where they cross"
        }
        Some(Remedy::Crs) => "crs= names the system, such as 'EPSG:4326' or 'none'",
        Some(Remedy::Oneway) => "oneway= follows the column that says which edges lead one way",
        Some(Remedy::Threshold) => "threshold=0 leaves them out",
        Some(Remedy::Geometry) => "weight_attribute='geometry' measures the lines",
        _ => return message.to_owned(),
    };
    format!("{message} ({advice})")
}
