//! Searches, shortest paths and spanning forests.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use semigraph::algorithms::paths::{self, Method, Options};
use semigraph::algorithms::{Error, Result, spanning, traversal};
use semigraph::semiring::Named;
use semigraph::sparse::internal::threads;

use crate::given::Given;
use crate::graph::{Array, Edges, Graph, edge_arrays, numbers};
use crate::scipy::filled;
use crate::work::Watch;

const METHODS: &[(&str, Method)] = &[
    ("auto", Method::Auto),
    ("dijkstra", Method::Dijkstra),
    ("delta-stepping", Method::DeltaStepping),
    ("bellman-ford", Method::BellmanFord),
    ("floyd-warshall", Method::FloydWarshall),
    ("squaring", Method::Squaring),
];

fn options(given: &Given<'_>) -> PyResult<Options> {
    Ok(Options::new().method(given.choice("method", METHODS)?).semiring(given.semiring()?))
}

/// What stands for the distance of a vertex that no path leads to.
fn unreached(given: &Given<'_>) -> PyResult<f64> {
    Ok(given.get("unreached")?.unwrap_or(f64::INFINITY))
}

/// Distances and parents.
type Tree<'py> = (Array<'py, f64>, Array<'py, i64>);

fn tree<'py>(
    py: Python<'py>,
    graph: &Graph,
    distance: impl Fn(u32) -> f64,
    parent: impl Fn(u32) -> Option<u32>,
) -> Tree<'py> {
    let vertices = 0..graph.vertex_count() as u32;
    let distances = vertices.clone().map(distance);
    (PyArray1::from_iter(py, distances), numbers(py, vertices.map(parent)))
}

#[pyfunction]
pub(crate) fn bfs<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Tree<'py>> {
    let source = given.require("source")?;
    let found =
        graph.run(&given, |graph, _| traversal::bfs(graph, source, &traversal::Options::new()))?;
    Ok(tree(
        given.py(),
        graph,
        |v| found.level(v).map_or(f64::INFINITY, f64::from),
        |v| found.parent(v),
    ))
}

#[pyfunction]
pub(crate) fn shortest_paths<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Tree<'py>> {
    let source = given.require("source")?;
    let (options, unreached) = (options(&given)?, unreached(&given)?);
    let found = graph.run(&given, |graph, watch| {
        paths::shortest_paths(graph, source, &options.monitor(watch.monitor()))
    })?;
    Ok(tree(given.py(), graph, |v| found.distance(v).unwrap_or(unreached), |v| found.parent(v)))
}

/// A row of distances for each source, or for every vertex, one after the other.
#[pyfunction]
pub(crate) fn distances<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Array<'py, f64>> {
    let (sources, n) = (given.get::<Vec<u32>>("sources")?, graph.vertex_count());
    let options = options(&given)?;
    let counts_hops =
        given.semiring()? == Named::MinPlus && given.choice("method", METHODS)? == Method::Auto;
    let mut table = filled(sources.as_ref().map_or(n, Vec::len) * n, unreached(&given)?)?;
    graph.run(&given, |graph, watch| match sources {
        Some(sources) if !graph.is_weighted() && counts_hops && sources.len() > 1 => {
            let options = traversal::MultiSourceOptions::new().monitor(watch.monitor());
            traversal::multi_source_bfs(graph, &sources, &options, in_rows(&mut table, n))
        }
        Some(sources) => from_sources(graph, &sources, options, &mut table, watch),
        None => {
            let options = options.monitor(watch.monitor());
            paths::all_pairs(graph, &options, in_rows(&mut table, n))
        }
    })?;
    Ok(table.into_pyarray(given.py()))
}

/// A row of parents for each vertex, one after the other.
#[pyfunction]
pub(crate) fn parents<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Array<'py, i64>> {
    let (options, n) = (options(&given)?, graph.vertex_count());
    let mut table = filled(n * n, -1)?;
    graph.run(&given, |graph, watch| {
        paths::all_pairs_with_parents(graph, &options.monitor(watch.monitor()), |source, tree| {
            let row = &mut table[source as usize * n..][..n];
            (0..).zip(row).for_each(|(v, cell)| *cell = tree.parent(v).map_or(-1, i64::from));
            Ok(())
        })
    })?;
    Ok(table.into_pyarray(given.py()))
}

/// A visitor that writes each sparse row that it gets into the next row of `table`.
fn in_rows<D: Copy + Into<f64>>(
    table: &mut [f64],
    width: usize,
) -> impl FnMut(u32, &[(u32, D)]) -> Result<()> {
    let mut rows = table.chunks_mut(width.max(1));
    move |_, reached| {
        let row = rows.next().expect("there is a row for each source");
        reached.iter().for_each(|&(vertex, distance)| row[vertex as usize] = distance.into());
        Ok(())
    }
}

fn from_sources(
    graph: &semigraph::Graph,
    sources: &[u32],
    options: Options,
    table: &mut [f64],
    watch: &Watch,
) -> Result<()> {
    let n = graph.vertex_count();
    let (options, done) = (options.monitor(watch.quiet_monitor()), AtomicU64::new(0));
    let search = |(row, &source): (&mut [f64], &u32)| {
        if !watch.report(done.fetch_add(1, Relaxed), sources.len() as u64) {
            return Err(Error::Cancelled);
        }
        let found = paths::shortest_paths(graph, source, &options)?;
        (0..).zip(row).for_each(|(v, cell)| *cell = found.distance(v).unwrap_or(*cell));
        Ok(())
    };
    threads::try_map(table.chunks_mut(n.max(1)).zip(sources), search).map(drop)
}

#[pyfunction]
pub(crate) fn reachable<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Array<'py, i64>> {
    let sources: Vec<u32> = given.require("sources")?;
    Ok(numbers(given.py(), graph.run(&given, |graph, _| traversal::reachable(graph, &sources))?))
}

#[pyfunction]
pub(crate) fn spanning_forest<'py>(graph: &Graph, given: Given<'py>) -> PyResult<Edges<'py>> {
    let methods = [
        ("boruvka", spanning::Method::Boruvka),
        ("prim", spanning::Method::Prim),
        ("algebraic-prim", spanning::Method::AlgebraicPrim),
    ];
    let method = given.choice("method", &methods)?;
    let forest = graph.run(&given, |graph, _| {
        spanning::minimum_spanning_forest(graph, &spanning::Options::new().method(method))
    })?;
    Ok(edge_arrays(given.py(), forest.edges.into_iter()))
}
