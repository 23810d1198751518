//! Formats that number their vertices from 1.

use std::io::Write;

use super::{Edge, Edges, GraphWriter, Out};
use crate::{Error, Labels, Note, Result, Value};
use semigraph_sparse::internal::compress;

/// Writes a general coordinate matrix in the Matrix Market format. Positions count from 0.
///
/// The first value decides the field: [`Value::Empty`] for a pattern, or an integer, or a float.
///
/// ```
/// use semigraph_io::{Value, write_matrix};
///
/// let mut file = Vec::new();
/// write_matrix(&mut file, (2, 3), 1, [(1, 2, Value::Integer(-7))])?;
/// assert_eq!(file, b"%%MatrixMarket matrix coordinate integer general\n2 3 1\n2 3 -7\n");
/// # Ok::<(), semigraph_io::Error>(())
/// ```
///
/// # Errors
/// If writing fails, or the entries are not `count` in number and of one kind within the shape.
pub fn write_matrix<'a>(
    out: &mut (dyn Write + Send),
    shape: (u64, u64),
    count: u64,
    entries: impl IntoIterator<Item = (u64, u64, Value<'a>)>,
) -> Result<()> {
    let mut out = Out::new(out);
    coordinates(&mut out, "general", shape, count, &mut entries.into_iter())?;
    out.flush()
}

fn coordinates(
    out: &mut Out<'_>,
    symmetry: &str,
    shape: (u64, u64),
    count: u64,
    entries: &mut dyn Iterator<Item = (u64, u64, Value<'_>)>,
) -> Result<()> {
    let field_of = |value: &Value<'_>| match value {
        Value::Empty => Ok("pattern"),
        Value::Integer(_) => Ok("integer"),
        Value::Float(_) => Ok("real"),
        Value::Text(_) => Err(Error::unsupported("a matrix cannot hold text")),
    };
    // Not `Peekable`: copying each entry out of it stalls the loop.
    let mut entry = entries.next();
    let field = entry.as_ref().map_or(Ok("real"), |entry| field_of(&entry.2))?;
    out.push(&format!("%%MatrixMarket matrix coordinate {field} {symmetry}")).end_line()?;
    out.push(&format!("{} {} {count}", shape.0, shape.1)).end_line()?;
    let mut written = 0;
    while let Some((row, column, ref value)) = entry {
        if row >= shape.0 || column >= shape.1 || field_of(value)? != field {
            return Err(Error::invalid(format!("entry ({row}, {column}) does not fit the matrix")));
        }
        out.integer(row + 1).push(" ").integer(column + 1);
        if *value != Value::Empty {
            out.push(" ").number(value);
        }
        out.end_line()?;
        written += 1;
        entry = entries.next();
    }
    check_written(count, written)
}

fn check_written(announced: u64, written: u64) -> Result<()> {
    if announced != written {
        return Err(Error::invalid(format!(
            "{announced} entries were announced, but {written} came"
        )));
    }
    Ok(())
}

/// Runs `write` with the number of edges, which must be counted first if it is not known.
fn counted(
    count: Option<u64>,
    edges: Edges<'_>,
    write: impl FnOnce(u64, Edges<'_>) -> Result<()>,
) -> Result<()> {
    if let Some(count) = count {
        return write(count, edges);
    }
    let held: Vec<Edge> = edges.collect();
    write(held.len() as u64, &mut held.into_iter())
}

fn note_lost_labels(labels: &Labels, notes: &mut Vec<Note>) {
    if (0..labels.len() as u32).any(|vertex| labels.integer(vertex) != Some(i64::from(vertex) + 1))
    {
        notes.push(Note::new("the format holds no labels, so the vertices are numbered from 1"));
    }
}

fn note_fractions(weights_are_whole: bool, program: &str, notes: &mut Vec<Note>) {
    if !weights_are_whole {
        notes.push(Note::new(format!(
            "some weights are not whole numbers, which {program} requires"
        )));
    }
}

pub(super) fn matrix_market(
    graph: &GraphWriter<'_>,
    out: &mut Out<'_>,
    edges: Edges<'_>,
    notes: &mut Vec<Note>,
) -> Result<()> {
    note_lost_labels(graph.labels, notes);
    let size = graph.labels.len() as u64;
    let entry = |(from, to, weight): Edge| {
        // A symmetric matrix is stored by its lower triangle.
        let (row, column) = if graph.directed || from > to { (from, to) } else { (to, from) };
        (
            row.into(),
            column.into(),
            if graph.weighted { Value::Float(weight) } else { Value::Empty },
        )
    };
    let symmetry = if graph.directed { "general" } else { "symmetric" };
    counted(graph.edge_count, edges, |count, edges| {
        coordinates(out, symmetry, (size, size), count, &mut edges.map(entry))
    })
}

pub(super) fn metis(
    graph: &GraphWriter<'_>,
    out: &mut Out<'_>,
    edges: Edges<'_>,
    notes: &mut Vec<Note>,
) -> Result<()> {
    let (mut arcs, mut weights, mut loops) = (Vec::new(), Vec::new(), 0);
    for (from, to, weight) in edges {
        if from == to {
            loops += 1;
        } else {
            arcs.extend([[from, to], [to, from]]);
            weights.extend([weight; 2]);
        }
    }
    let rows = compress((graph.labels.len(), graph.labels.len()), arcs, weights, &|a, b| a.min(*b));
    out.integer(rows.nrows()).push(" ").integer(rows.nnz() / 2);
    out.push(if graph.weighted { " 1" } else { "" }).end_line()?;
    for vertex in 0..rows.nrows() {
        let neighbors = rows.row_indices(vertex).iter().zip(rows.row_values(vertex));
        for (at, (neighbor, &weight)) in neighbors.enumerate() {
            out.push(if at == 0 { "" } else { " " }).integer(neighbor + 1);
            if graph.weighted {
                out.push(" ").float(weight);
            }
        }
        out.end_line()?;
    }
    note_lost_labels(graph.labels, notes);
    note_fractions(
        !graph.weighted || rows.values().iter().all(|weight| weight.fract() == 0.0),
        "METIS",
        notes,
    );
    notes
        .extend((loops > 0).then(|| Note::new(format!("METIS holds no loops ({loops} left out)"))));
    let undirected =
        "METIS holds no directions; opposite arcs became one edge with the lesser weight";
    notes.extend(graph.directed.then(|| Note::new(undirected)));
    Ok(())
}

/// The shortest-path format, which has only weighted arcs.
pub(super) fn dimacs(
    graph: &GraphWriter<'_>,
    out: &mut Out<'_>,
    edges: Edges<'_>,
    notes: &mut Vec<Note>,
) -> Result<()> {
    let mut arcs = edges.flat_map(|(from, to, weight)| {
        let ways = if graph.directed || from == to { 1 } else { 2 };
        [(from, to, weight), (to, from, weight)].into_iter().take(ways)
    });
    let mut whole = true;
    counted(graph.edge_count.filter(|_| graph.directed), &mut arcs, |count, arcs| {
        out.push(&format!("p sp {} {count}", graph.labels.len())).end_line()?;
        let mut written = 0;
        for (from, to, weight) in arcs {
            let weight = if graph.weighted { weight } else { 1.0 };
            (whole, written) = (whole && weight.fract() == 0.0, written + 1);
            out.push("a ").integer(from + 1).push(" ").integer(to + 1).end_edge(Some(weight))?;
        }
        check_written(count, written)
    })?;
    note_lost_labels(graph.labels, notes);
    note_fractions(whole, "DIMACS", notes);
    notes.extend(
        (!graph.directed).then(|| Note::new("DIMACS holds only arcs, so each edge became two")),
    );
    Ok(())
}

pub(super) fn pajek(
    graph: &GraphWriter<'_>,
    out: &mut Out<'_>,
    edges: Edges<'_>,
    _: &mut Vec<Note>,
) -> Result<()> {
    out.push("*Vertices ").integer(graph.labels.len()).end_line()?;
    for (vertex, label) in graph.labels.iter().enumerate() {
        // Pajek has no escapes of its own, but shows character references.
        let mut escaped = String::new();
        for character in label.replace("&#", "&#38;#").chars() {
            match character {
                '"' | '\\' | '\n' | '\r' => escaped += &format!("&#{};", character as u32),
                _ => escaped.push(character),
            }
        }
        out.integer(vertex + 1).push(" \"").push(&escaped).push("\"").end_line()?;
    }
    out.push(if graph.directed { "*Arcs" } else { "*Edges" }).end_line()?;
    for (from, to, weight) in edges {
        out.integer(from + 1)
            .push(" ")
            .integer(to + 1)
            .end_edge(graph.weighted.then_some(weight))?;
    }
    Ok(())
}
