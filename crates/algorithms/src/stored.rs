//! The forms in which serde stores the results of algorithms.
//!
//! Each is a struct with a `version`, and the fields that are listed here. They do not follow the
//! private layout, and what is read is checked. A missing value is `None`, since JSON has no infinity.

use semigraph_sparse::stored;

use crate::Partition;
use crate::centrality::{PageRank, Scores};
use crate::clustering::Clusters;
use crate::connectivity::Blocks;
use crate::graph::NONE;
use crate::independent_set::IndependentSet;
use crate::paths::ShortestPaths;
use crate::spanning::SpanningForest;
use crate::statistics::{PowerLaw, Statistics};
use crate::traversal::Tree;
use crate::triangles::Triangles;

/// Stores a result whose fields are public as they are.
macro_rules! plain {
    ($($name:ty { $($field:ident: $kind:ty),+ $(,)? })+) => {$(
        stored! {
            [] $name { $($field: $kind),+ },
            |result| ($(result.$field.clone(),)+),
            Ok(Self { $($field),+ })
        }
    )+};
}

plain! {
    Blocks { of_edges: Vec<Option<u32>>, count: usize, articulation_points: Vec<u32> }
    Clusters { partition: Partition, modularity: f64, iterations: usize, converged: bool }
    IndependentSet { vertices: Vec<u32> }
    PageRank { scores: Vec<f64>, iterations: usize, converged: bool }
    PowerLaw { exponent: f64, least_degree: u64 }
    SpanningForest { edges: Vec<(u32, u32, f64)>, weight: f64 }
    Statistics {
        degrees: Vec<(u64, u64)>,
        power_law: Option<PowerLaw>,
        hop_plot: Vec<f64>,
        hop_samples: Option<usize>,
        effective_diameter: f64,
        triangle_participation: Vec<(u64, u64)>,
        triangles: u64,
        mean_clustering: f64,
    }
    Triangles { counts: Vec<u64>, clustering: Vec<f64>, total: u64 }
    crate::partition::Parts { partition: Partition, cut: f64 }
    crate::statistics::Spectrum { singular_values: Vec<f64>, network_values: Vec<f64>, converged: bool }
}

stored! {
    [] Partition { groups: Vec<u32> },
    |partition| (partition.groups().to_vec(),),
    Ok(Self::from_labels(groups))
}

stored! {
    [] Scores { columns: Vec<Vec<f64>>, samples: Option<usize>, of_paths: bool },
    |scores| (scores.columns().to_vec(), scores.samples(), scores.of_paths),
    if columns.first().is_some_and(|first| columns.iter().all(|it| it.len() == first.len())) {
        Ok(Self { columns, samples, of_paths })
    } else {
        Err("scores need at least one column, and all of one length".into())
    }
}

stored! {
    [] Tree { levels: Vec<Option<u32>>, parents: Vec<Option<u32>> },
    |tree| (0..tree.labels.len() as u32).map(|v| (tree.level(v), tree.parent(v))).unzip(),
    check_tree(levels.len(), &parents).map(|()| Self::from_levels(&levels, &parents))
}

stored! {
    [] ShortestPaths { distances: Vec<Option<Number>>, parents: Vec<Option<u32>>, unreached: Number },
    |paths| {
        let vertices = || 0..paths.parents.len() as u32;
        let distances = vertices().map(|v| paths.distance(v).map(Number::from)).collect();
        (distances, vertices().map(|v| paths.parent(v)).collect(), paths.unreached.into())
    },
    check_tree(distances.len(), &parents).map(|()| Self {
        distances: distances.into_iter().map(|it| it.unwrap_or(unreached).into()).collect(),
        parents: parents.into_iter().map(|parent| parent.unwrap_or(NONE)).collect(),
        unreached: unreached.into(),
    })
}

/// The value of a path, which may be infinite.
#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
enum Number {
    Finite(f64),
    Infinity,
    MinusInfinity,
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        match value {
            f64::INFINITY => Self::Infinity,
            f64::NEG_INFINITY => Self::MinusInfinity,
            _ => Self::Finite(value),
        }
    }
}

impl From<Number> for f64 {
    fn from(number: Number) -> Self {
        match number {
            Number::Finite(value) => value,
            Number::Infinity => Self::INFINITY,
            Number::MinusInfinity => Self::NEG_INFINITY,
        }
    }
}

/// Following parents must end, or `path_to` would not.
fn check_tree(vertices: usize, parents: &[Option<u32>]) -> Result<(), String> {
    if parents.len() != vertices || parents.iter().flatten().any(|&it| it as usize >= vertices) {
        return Err(format!("the parents are not those of {vertices} vertices"));
    }
    let cycle = crate::paths::cycle_of_parents(vertices, |vertex| parents[vertex as usize]);
    cycle.map_or(Ok(()), |cycle| Err(format!("the parents of {cycle:?} form a cycle")))
}
