//! The two ways to search a graph itself, each for distances alone or for the DAG of shortest paths.

use std::borrow::BorrowMut;
use std::sync::Arc;

use semigraph_sparse::Csr;

use super::dag::{DagSearch, LevelSearch, Sinks};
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
        /// Those that a search for paths takes apart.
        sinks: Option<Sinks>,
    },
    /// The label-correcting search over a path algebra, with a value for each lane.
    Closure {
        metric: Arc<dyn Metric>,
        /// By vertex. Empty unless the search takes the strong components in order.
        stages: Vec<u32>,
    },
}

impl Kernel {
    /// For a graph that is searched once: levels, unless its arcs have values.
    pub(super) fn plain(search: &Search<'_>) -> Self {
        if !search.has_values() {
            return Self::levels(f64::INFINITY);
        }
        Self::Closure {
            metric: search.metric(&search.graph, None, f64::INFINITY, 0),
            stages: Vec::new(),
        }
    }

    pub(super) fn levels(radius: f64) -> Self {
        Self::Levels { depth: radius as u32, sinks: None }
    }

    pub(super) fn is_by_levels(&self) -> bool {
        matches!(self, Self::Levels { .. })
    }

    /// A search along `arcs`, whose transpose is `reverse`.
    pub(super) fn distances<'a>(
        &'a self,
        [arcs, reverse]: [&'a Csr<()>; 2],
        tuning: &Tuning,
        mut bfs: impl BorrowMut<Workspace> + 'a,
    ) -> DistanceSearch<'a> {
        let execution = tuning.execution();
        match self {
            Self::Closure { metric, stages } => return metric.distances(arcs, stages, execution),
            Self::Levels { depth, .. } => bfs.borrow_mut().depth = Some(*depth),
        }
        Box::new(move |sources, _, visit| {
            let visit = &mut |level, frontier: &_| visit(Found::Level(level, frontier));
            bfs.borrow_mut().run(execution, [arcs, reverse], sources, visit);
            Ok(())
        })
    }

    pub(super) fn dags<'a>(&'a self, graph: &'a Graph, tuning: &'a Tuning) -> DagSearch<'a> {
        let (depth, sinks) = match self {
            Self::Closure { metric, stages } => {
                return metric.dags(graph.arcs(), stages, tuning.execution());
            }
            Self::Levels { depth, sinks } => (*depth, sinks.as_ref()),
        };
        let mut levels = LevelSearch::new(graph, sinks, tuning);
        Box::new(move |sources, delays, dag| {
            levels.run(sources, delays, depth, dag);
            Ok(())
        })
    }
}
