//! The two ways to search a graph itself, each for distances alone or for the DAG of shortest paths.

use std::borrow::BorrowMut;
use std::sync::Arc;

use super::dag::{DagSearch, LevelSearch};
use super::found::{DistanceSearch, Found, WORDS};
use super::input::Search;
use super::metric::Metric;
use super::tuning::Tuning;
use crate::Graph;
use crate::traversal::lanes::MultiSourceBfs;

/// The memory of a search by levels. One may serve graph after graph.
pub(crate) type Workspace = MultiSourceBfs<WORDS>;

pub(super) enum Kernel {
    /// Breadth-first search with a bit for each lane, up to the level `depth`.
    Levels {
        depth: u32,
        /// By vertex: its mean distance to the landmarks of its block. Empty if there are none.
        remoteness: Vec<u8>,
    },
    /// The label-correcting search over a path algebra, with a value for each lane.
    Closure(Arc<dyn Metric>),
}

impl Kernel {
    /// For a graph that is not reduced: levels, unless its arcs have values.
    pub(super) fn plain(search: &Search<'_>, radius: f64) -> Self {
        if search.has_values() {
            return Self::Closure(search.metric(&search.graph, None, radius));
        }
        Self::Levels { depth: radius as u32, remoteness: Vec::new() }
    }

    pub(super) fn distances<'a>(
        &'a self,
        graph: &'a Graph,
        tuning: &Tuning,
        mut bfs: impl BorrowMut<Workspace> + 'a,
    ) -> DistanceSearch<'a> {
        let execution = tuning.execution();
        match self {
            Self::Closure(metric) => return metric.distances(graph.arcs(), execution),
            Self::Levels { depth, .. } => bfs.borrow_mut().depth = Some(*depth),
        }
        Box::new(move |sources, visit| {
            let (arcs, bfs) = ([graph.arcs(), graph.reverse_arcs()], bfs.borrow_mut());
            bfs.run(execution, arcs, sources, &mut |level, it| visit(Found::Level(level, it)));
            Ok(())
        })
    }

    pub(super) fn dags<'a>(&'a self, graph: &'a Graph, tuning: &'a Tuning) -> DagSearch<'a> {
        let (depth, remoteness) = match self {
            Self::Closure(metric) => return metric.dags(graph.arcs(), tuning.execution()),
            Self::Levels { depth, remoteness } => (*depth, remoteness),
        };
        let mut levels = LevelSearch::new(graph.arcs(), tuning);
        Box::new(move |sources, dag| {
            levels.run(sources, remoteness, depth, dag);
            Ok(())
        })
    }
}
