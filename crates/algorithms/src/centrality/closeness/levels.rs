//! The sums for a graph without lengths, by multi-source BFS.
//!
//! Twins are equally far from every other vertex, so one lane serves a whole class of them.

use crate::traversal::lanes::{LaneSet, MultiSourceBfs};

use super::{Column, add, widest};
use crate::centrality::engine::run::Worker;
use crate::centrality::engine::{Batches, PairWeights, Quotient, is_long};
use crate::dense::Dense;
use crate::{Graph, Result};

/// With many sources, twice the usual lanes cost little more.
type Search = MultiSourceBfs<8>;

/// `weights` says how many sources each vertex stands for.
pub(super) fn worker<'a>(
    graph: &'a Graph,
    weights: &'a [f64],
    columns: &'a [Column],
) -> Worker<'a> {
    let (mut bfs, mut terms) = (Search::default(), Vec::new());
    bfs.depth = Some(widest(columns) as u32);
    Box::new(move |batch, sums| {
        // Lanes are counted by weight, a bit of the weights at a time.
        let weight = |lane: usize| batch.get(lane).map_or(0, |&v| weights[v as usize] as u32);
        let bits = (0..batch.len()).fold(0, |bits, lane| bits | weight(lane));
        let plane =
            |bit: u32| LaneSet::of((0..batch.len()).filter(|&lane| weight(lane) >> bit & 1 == 1));
        let planes: Vec<_> = (0..u32::BITS - bits.leading_zeros()).map(plane).collect();
        let (execution, reverse) = (sums.parallelism.execution, graph.reverse_arcs());
        bfs.run(execution, [graph.arcs(), reverse], batch, &mut |level, found| {
            terms.clear();
            terms.extend(terms_at(columns, level));
            for &(vertex, lanes) in found.iter().filter(|_| level > 0) {
                let counts = planes.iter().rev().map(|&plane| lanes.and(plane).len() as u32);
                let reached = f64::from(counts.fold(0, |sum, count| 2 * sum + count));
                for &(column, term) in &terms {
                    add(sums, vertex, (column, columns.len()), [reached, reached * term]);
                }
            }
        });
        Ok(())
    })
}

/// The columns that count this distance, each with its term.
fn terms_at(columns: &[Column], level: u32) -> impl Iterator<Item = (usize, f64)> {
    let within = columns.iter().enumerate().filter(move |(_, it)| f64::from(level) <= it.radius);
    within.map(move |(column, it)| (column, it.kind.term(level.into())))
}

/// The graph with each class of twins as one vertex, which weighs as much as its sources.
pub(super) fn merge_twins(graph: &Graph, weights: &[f64]) -> Result<Quotient> {
    let pattern = graph.adjacency().select(|from, to, ()| from != to).eval()?.into_csr()?;
    let graph = Graph::assemble(pattern, None, graph.direction());
    let weights =
        PairWeights { sources: Dense::column(weights.to_vec()), targets: weights.to_vec() };
    Quotient::new(&graph, &vec![0; graph.vertex_count()], &weights, false)
}

/// Only in a long graph does it matter that a batch lies close together. Elsewhere those that stand
/// for one source come first, since such batches count quickest.
pub(super) fn batches(graph: &Graph, weights: &[f64]) -> Batches {
    let with = |test: fn(f64) -> bool| -> Vec<u32> {
        graph.vertices().filter(|&vertex| test(weights[vertex as usize])).collect()
    };
    let (single, several) = (with(|it| it == 1.0), with(|it| it > 1.0));
    match is_long(graph) {
        true => Batches::new(512).with_balls(graph, None, &[single, several].concat()),
        false => Batches { sources: [single, several].concat(), lanes: 512 },
    }
}

/// From the cells of the classes, those of their members, whose own `weights` are given.
pub(super) fn unmerge(
    quotient: &Quotient,
    weights: &[f64],
    columns: &[Column],
    cells: &[f64],
) -> Vec<f64> {
    let (inside, width) = (quotient.twins.distances_inside(&quotient.graph), 2 * columns.len());
    let mut unmerged = Vec::with_capacity(width * weights.len());
    for (&class, own) in quotient.twins.class.iter().zip(weights) {
        let (class, first) = (class as usize, unmerged.len());
        unmerged.extend(&cells[width * class..][..width]);
        let others = quotient.weights.targets[class] - own;
        for (column, term) in inside[class].into_iter().flat_map(|it| terms_at(columns, it.into()))
        {
            unmerged[first + 2 * column] += others;
            unmerged[first + 2 * column + 1] += others * term;
        }
    }
    unmerged
}
