//! `semigraph._native`, the compiled half of the Python package.
//!
//! Vertices are numbers here. The Python half, under `python/`, translates labels, names the
//! results and holds the documentation.

mod centrality;
mod command;
mod discovery;
mod distances;
mod error;
mod features;
mod given;
mod graph;
mod groups;
mod labels;
mod models;
mod networkx;
mod paths;
mod power;
mod product;
mod read;
mod removal;
mod scipy;
mod streets;
mod study;
mod weights;
mod work;
mod write;

// Arrays and NetworkX's dicts are read in place, and only the GIL keeps other threads off them.
#[pyo3::pymodule(name = "_native", gil_used = true)]
mod native {
    #[pymodule_export]
    use crate::centrality::{
        degree, group_betweenness, measure, measures, pagerank, percolation, temporal_betweenness,
        tie_warning,
    };
    #[pymodule_export]
    use crate::command::run_command;
    #[pymodule_export]
    use crate::discovery::{decompose, detect};
    #[pymodule_export]
    use crate::distances::{diameter, eccentricity, efficiency, local_efficiency};
    #[pymodule_export]
    use crate::error::NegativeCycleError;
    #[pymodule_export]
    use crate::graph::{Graph, from_edges, project};
    #[pymodule_export]
    use crate::groups::{
        blocks, components, contract, independent_set, leiden, markov, modularity, partition,
        peer_pressure, strong_components, triangles,
    };
    #[pymodule_export]
    use crate::labels::{check_edges, check_labels};
    #[pymodule_export]
    use crate::models::{fit, kronecker, lattice, rmat, spectrum, statistics, uniform};
    #[pymodule_export]
    use crate::networkx::{from_adjacency, survey};
    #[pymodule_export]
    use crate::paths::{bfs, distances, parents, reachable, shortest_paths, spanning_forest};
    #[pymodule_export]
    use crate::power::power_steps;
    #[pymodule_export]
    use crate::product::{mxm, semirings};
    #[pymodule_export]
    use crate::read::read;
    #[pymodule_export]
    use crate::removal::{dismantle, girvan_newman};
    #[pymodule_export]
    use crate::scipy::from_sparse;
    #[pymodule_export]
    use crate::streets::{angular, measure_lines};
    #[pymodule_export]
    use crate::study::{assortativity, centralities, plan_table, rewire, small_world};
    #[pymodule_export]
    use crate::weights::widen;
    #[pymodule_export]
    use crate::work::{set_threads, threads};
    #[pymodule_export]
    use crate::write::write;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
