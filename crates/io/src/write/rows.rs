//! Formats that name the ends of each edge by label.

use std::io::Write;

use super::table::push_cell;
use super::{Edges, GraphWriter, Out};
use crate::{Format, Labels, Note, Result, TableWriter, Value};
use semigraph_sparse::internal::compress;

pub(super) fn edge_list(
    graph: &GraphWriter<'_>,
    out: &mut Out<'_>,
    edges: Edges<'_>,
    notes: &mut Vec<Note>,
) -> Result<()> {
    if !graph.directed {
        out.push("# Undirected graph").end_line()?;
    }
    bare_edges(graph, out, edges, notes)
}

pub(super) fn ncol(
    graph: &GraphWriter<'_>,
    out: &mut Out<'_>,
    edges: Edges<'_>,
    notes: &mut Vec<Note>,
) -> Result<()> {
    notes.extend(
        (!graph.directed).then(|| Note::new("an ncol file cannot say that it is undirected")),
    );
    bare_edges(graph, out, edges, notes)
}

fn bare_edges(
    graph: &GraphWriter<'_>,
    out: &mut Out<'_>,
    edges: Edges<'_>,
    notes: &mut Vec<Note>,
) -> Result<()> {
    let mut losses = Losses::new(graph.labels);
    for (from, to, weight) in edges {
        losses.see(from, to);
        label(out, graph.labels, from).push(" ");
        label(out, graph.labels, to).end_edge(graph.weighted.then_some(weight))?;
    }
    losses.report(graph.directed, notes);
    note_quotes(graph.labels, notes);
    Ok(())
}

pub(super) fn edge_table(
    graph: &GraphWriter<'_>,
    out: &mut (dyn Write + Send),
    format: Format,
    edges: Edges<'_>,
    notes: &mut Vec<Note>,
) -> Result<()> {
    // Gephi's `type` column is the only way in use for a table to say that it is undirected.
    let mut names = vec!["source", "target"];
    names.extend(graph.weighted.then_some("weight"));
    names.extend((!graph.directed).then_some("type"));
    let mut table = TableWriter::new(out, format, &names).guard_formulas(graph.guard_formulas);
    let (mut losses, mut row) = (Losses::new(graph.labels), Vec::new());
    let numbered =
        (0..graph.labels.len() as u32).all(|vertex| graph.labels.integer(vertex).is_some());
    let label = |vertex| match graph.labels.integer(vertex) {
        Some(label) if numbered => Value::Integer(label),
        _ => Value::Text(graph.labels.get(vertex)),
    };
    for (from, to, weight) in edges {
        losses.see(from, to);
        row.clear();
        row.extend([label(from), label(to)]);
        row.extend(graph.weighted.then_some(Value::Float(weight)));
        row.extend((!graph.directed).then_some(Value::Text("undirected".into())));
        table.row(&row)?;
    }
    notes.extend(table.finish()?);
    losses.report(graph.directed, notes);
    Ok(())
}

pub(super) fn adjacency_list(
    graph: &GraphWriter<'_>,
    out: &mut Out<'_>,
    edges: Edges<'_>,
    notes: &mut Vec<Note>,
) -> Result<()> {
    let both = |(from, to, _)| {
        [[from, to], [to, from]].into_iter().take(if graph.directed { 1 } else { 2 })
    };
    let arcs: Vec<[u32; 2]> = edges.flat_map(both).collect();
    let units = vec![(); arcs.len()];
    let rows = compress((graph.labels.len(), graph.labels.len()), arcs, units, &|(), ()| ());
    for vertex in 0..rows.nrows() {
        label(out, graph.labels, vertex as u32);
        for &neighbor in rows.row_indices(vertex) {
            label(out.push(" "), graph.labels, neighbor);
        }
        out.end_line()?;
    }
    notes.extend(graph.weighted.then(|| Note::new("an adjacency list holds no weights")));
    note_quotes(graph.labels, notes);
    Ok(())
}

fn label<'o, 'w>(out: &'o mut Out<'w>, labels: &Labels, vertex: u32) -> &'o mut Out<'w> {
    if let Some(integer) = labels.integer(vertex) {
        return out.integer(integer);
    }
    push_cell(&mut out.text, &labels.get(vertex), true);
    out
}

fn note_quotes(labels: &Labels, notes: &mut Vec<Note>) {
    let is_quoted = |vertex| {
        let mut cell = String::new();
        labels.integer(vertex).is_none() && {
            push_cell(&mut cell, &labels.get(vertex), true);
            cell.starts_with('"')
        }
    };
    if (0..labels.len() as u32).any(is_quoted) {
        notes.push(Note::new(
            "some labels are in quotes, which few programs expect in this format; CSV is safer",
        ));
    }
}

/// What a bare list of edges loses: vertices without edges, and perhaps its direction.
struct Losses {
    mentioned: Vec<bool>,
    /// A sum over the arcs in which an arc cancels its way back.
    imbalance: u64,
    has_arcs: bool,
}

impl Losses {
    fn new(labels: &Labels) -> Self {
        Self { mentioned: vec![false; labels.len()], imbalance: 0, has_arcs: false }
    }

    fn see(&mut self, from: u32, to: u32) {
        use std::hash::BuildHasher;
        let hash = |arc: (u32, u32)| foldhash::quality::FixedState::default().hash_one(arc);
        (self.mentioned[from as usize], self.mentioned[to as usize]) = (true, true);
        self.imbalance =
            self.imbalance.wrapping_add(hash((from, to))).wrapping_sub(hash((to, from)));
        self.has_arcs = true;
    }

    fn report(&self, directed: bool, notes: &mut Vec<Note>) {
        if let lost @ 1.. = self.mentioned.iter().filter(|&&mentioned| !mentioned).count() {
            notes.push(Note::new(format!(
                "a list of edges leaves out the vertices that have none ({lost})"
            )));
        }
        if directed && self.has_arcs && self.imbalance == 0 {
            notes.push(Note::new("every arc has a way back, so the list will read as undirected"));
        }
    }
}
