//! The book's algorithms against their checkers, and against LDBC Graphalytics.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use semigraph::Direction::{self, Directed, Undirected};
use semigraph::algorithms::centrality::{PageRankOptions, pagerank};
use semigraph::algorithms::connectivity::{self, StrongMethod};
use semigraph::algorithms::{
    Merge, Partition, clustering, independent_set, partition, paths, spanning, traversal, triangles,
};
use semigraph::io::{Format, ReadOptions};
use semigraph::{Graph, LoadOptions, Weights, algorithms};
use semigraph_tests::{checkers, families};

use super::Checks;
use crate::datasets::{open, text};

type Check = fn(&Graph) -> Result<()>;

pub(super) fn check(checks: &mut Checks<'_>) {
    let large = || {
        [families::rmat(16, Directed, 1), families::rmat(16, Undirected, 2), families::grid(300)]
    };
    let small = || {
        [families::rmat(10, Directed, 1), families::tangle(2000, Undirected, 2), families::grid(40)]
    };
    for (graphs, list) in [(large as fn() -> _, LINEAR), (small, QUADRATIC)] {
        for (name, check) in list {
            checks.run(&format!("algorithms/{name}"), || {
                graphs()
                    .iter()
                    .try_for_each(|graph| check(&families::with_lengths(graph, 255, 3)))?;
                Ok("holds on 3 graphs")
            });
        }
    }
    checks.run("algorithms/clustering", planted_clusters);
    for (direction, short, long) in
        [(Directed, "dir", "directed"), (Undirected, "undir", "undirected")]
    {
        for algorithm in ["bfs", "sssp", "wcc", "pr", "lcc"] {
            let input =
                format!("{algorithm}/{short}-input{}", if algorithm == "sssp" { ".e" } else { "" });
            let iterations = if direction == Directed { 14 } else { 26 };
            let case = Ldbc {
                algorithm,
                direction,
                input,
                output: format!("{algorithm}/{short}-output"),
                source: "1",
                iterations,
            };
            checks.run_on_data(&format!("ldbc/{algorithm} {long}"), |data| case.check(data));

            let (input, output) = (
                format!("example/example-{long}.e"),
                format!("example/example-{long}-{}", algorithm.to_uppercase()),
            );
            let case = Ldbc {
                input,
                output,
                source: if direction == Directed { "1" } else { "2" },
                iterations: 2,
                ..case
            };
            checks
                .run_on_data(&format!("ldbc/{algorithm} {long} example"), |data| case.check(data));
        }
    }
}

const LINEAR: &[(&str, Check)] = &[
    ("bfs", |graph| {
        let tree = traversal::bfs(graph, hub(graph), &traversal::Options::new())?;
        ensure!(
            traversal::reachable(graph, &[hub(graph)])? == checkers::reached(graph, hub(graph))
        );
        checkers::shortest_path_tree(&graph.clone().without_weights(), hub(graph), |v| {
            (tree.level(v).map(f64::from), tree.parent(v))
        })
    }),
    ("shortest paths", |graph| {
        shortest_paths(
            graph,
            &[paths::Method::Dijkstra, paths::Method::DeltaStepping, paths::Method::BellmanFord],
        )
    }),
    ("components", |graph| {
        let methods = [connectivity::Method::UnionFind, connectivity::Method::Hooking];
        methods.into_iter().try_for_each(|method| {
            checkers::components(
                graph,
                &connectivity::components(graph, &connectivity::Options::new().method(method))?,
            )
        })
    }),
    ("strong components", |graph| {
        let methods = [StrongMethod::Hybrid, StrongMethod::Tarjan, StrongMethod::ForwardBackward];
        methods.into_iter().try_for_each(|method| {
            checkers::strong_components(
                graph,
                &connectivity::strong_components(
                    graph,
                    &connectivity::StrongOptions::new().method(method),
                )?,
            )
        })
    }),
    ("independent set", |graph| {
        checkers::maximal_independent_set(
            graph,
            &independent_set::maximal_independent_set(
                graph,
                &independent_set::Options::new().seed(1),
            )?
            .vertices,
        )
    }),
    ("spanning forest", |graph| {
        let methods = [spanning::Method::Boruvka, spanning::Method::Prim];
        methods.into_iter().try_for_each(|method| {
            checkers::minimum_spanning_forest(
                graph,
                &spanning::minimum_spanning_forest(
                    graph,
                    &spanning::Options::new().method(method),
                )?,
            )
        })
    }),
    ("contraction", |graph| {
        let groups = Partition::from_labels((0..graph.vertex_count()).map(|vertex| vertex % 999));
        checkers::contraction(
            graph,
            &groups,
            |a, b| a + b,
            &algorithms::contract(graph, &groups, Merge::Sum)?,
        )
    }),
    ("pagerank", |graph| {
        let landing = vec![1.0 / graph.vertex_count() as f64; graph.vertex_count()];
        checkers::pagerank(graph, 0.85, &landing, &pagerank(graph, &PageRankOptions::new())?)
    }),
];

const QUADRATIC: &[(&str, Check)] = &[
    ("closure", |graph| {
        let closure = traversal::transitive_closure(graph, &traversal::ClosureOptions::new())?;
        let mut sources = (0..graph.vertex_count() as u32).step_by(13);
        ensure!(sources.all(
            |source| closure.row_entries(source as usize).0 == checkers::reached(graph, source)
        ));
        Ok(())
    }),
    ("all pairs", |graph| {
        shortest_paths(graph, &[paths::Method::FloydWarshall, paths::Method::Squaring])
    }),
    ("blocks", |graph| checkers::blocks(graph, &connectivity::blocks(graph))),
    ("triangles", |graph| {
        checkers::triangles(graph, false, &triangles::triangles(graph, &triangles::Options::new())?)
    }),
    ("partition", |graph| {
        let parts = partition::partition(
            graph,
            7,
            &partition::Options::new().method(partition::Method::GeometricSpectral),
        )?;
        checkers::balanced_parts(graph, 7, &parts.partition, parts.cut)
    }),
];

fn hub(graph: &Graph) -> u32 {
    (0..graph.vertex_count() as u32)
        .max_by_key(|&vertex| graph.neighbors(vertex).len())
        .unwrap_or(0)
}

fn shortest_paths(graph: &Graph, methods: &[paths::Method]) -> Result<()> {
    methods.iter().try_for_each(|&method| {
        let paths =
            paths::shortest_paths(graph, hub(graph), &paths::Options::new().method(method))?;
        checkers::shortest_path_tree(graph, hub(graph), |vertex| {
            (paths.distance(vertex), paths.parent(vertex))
        })
    })
}

fn planted_clusters() -> Result<&'static str> {
    let (graph, planted) = (
        families::planted(200, 40, Undirected, 1),
        Partition::from_labels((0..8000).map(|vertex| vertex % 200)),
    );
    for clusters in [
        clustering::peer_pressure(&graph, &Default::default())?,
        clustering::markov(&graph, &Default::default())?,
    ] {
        ensure!(clusters.partition == planted, "found {} clusters", clusters.partition.count());
        ensure!(
            (clusters.modularity - checkers::modularity(&graph, &planted)).abs() < 1e-12,
            "the modularity is wrong"
        );
    }
    Ok("both methods recover 200 planted clusters")
}

struct Ldbc {
    algorithm: &'static str,
    direction: Direction,
    input: String,
    output: String,
    source: &'static str,
    iterations: usize,
}

impl Ldbc {
    fn check(&self, data: &Path) -> Result<String> {
        let format =
            if self.input.ends_with(".e") { Format::EdgeList } else { Format::AdjacencyList };
        let weights = if self.algorithm == "sssp" { Weights::Lengths } else { Weights::Ignored };
        let options = LoadOptions::new()
            .read(ReadOptions::new().format(format))
            .direction(self.direction)
            .weights(weights);
        let loaded = semigraph::load(open(data, &format!("ldbc/{}", self.input))?, &options)?;
        let (graph, labels) = (&loaded.graph, &loaded.labels);
        let (source, vertices) =
            (labels.find(self.source).context("no source"), 0..graph.vertex_count() as u32);
        let (found, tolerance): (Vec<f64>, f64) = match self.algorithm {
            "bfs" => {
                let tree = traversal::bfs(graph, source?, &traversal::Options::new())?;
                (
                    vertices
                        .map(|vertex| tree.level(vertex).map_or(i64::MAX as f64, f64::from))
                        .collect(),
                    0.0,
                )
            }
            "sssp" => {
                let paths = paths::shortest_paths(graph, source?, &paths::Options::new())?;
                (
                    vertices
                        .map(|vertex| paths.distance(vertex).unwrap_or(f64::INFINITY))
                        .collect(),
                    1e-4,
                )
            }
            // Graphalytics names a component by its lowest vertex.
            "wcc" => {
                let components = connectivity::components(graph, &connectivity::Options::new())?;
                let names: Vec<_> = components
                    .members()
                    .iter()
                    .filter_map(|members| labels.integer(members[0]))
                    .collect();
                (
                    components.groups().iter().map(|&group| names[group as usize] as f64).collect(),
                    0.0,
                )
            }
            "pr" => (
                pagerank(
                    graph,
                    &PageRankOptions::new().iterations(self.iterations).tolerance(0.0),
                )?
                .scores,
                1e-4,
            ),
            _ => (triangles::triangles(graph, &triangles::Options::new())?.clustering, 1e-6),
        };
        let expected = text(data, &format!("ldbc/{}", self.output))?;
        for (label, expected) in expected.lines().filter_map(|line| line.split_once(' ')) {
            let (found, expected) = (
                found[labels.find(label).context("a vertex is missing")? as usize],
                expected.trim().parse::<f64>()?,
            );
            let is_near = expected.is_finite() && (found - expected).abs() <= tolerance * expected;
            ensure!(found == expected || is_near, "vertex {label} has {found}, not {expected}");
        }
        Ok(format!("{} vertices match", found.len()))
    }
}
