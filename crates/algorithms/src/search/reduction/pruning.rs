//! Dropping the arcs that no best path uses.
//!
//! In a weighted social or biological network most arcs are worse than some detour, and most such
//! detours pass one of a few hubs. So an arc (u, v) goes if d(u, L) ⊗ d(L, v) beats it for some
//! landmark L, and does not tie with it. Inside a community a common neighbour takes the place of L.
//! That changes no distance and no best path.

use semigraph_sparse::internal::GROUP;

use crate::search::components::Components;
use crate::search::detours::Detours;
use crate::search::input::Search;
use crate::search::landmarks::{hubs, landmarks};
use crate::search::tuning::Technique;
use crate::{Graph, Result};

/// Pruning takes about as long as searching from a hundred sources.
const LEAST_SOURCES: usize = 256;
/// With no more arcs than this for each vertex, few have a better detour. Streets have under 3.5.
const FEW_ARCS: usize = 4;
/// The searches of a round of landmarks, which run side by side.
const SEARCHES: usize = 2;
/// From so many sources on, a second round repays the little that it finds.
const MANY_SOURCES: usize = 1024;
/// Triangles may take a step for each arc and so many sources, a few percent of the run.
const SOURCES_PER_STEP: usize = 64;

/// A graph without some arcs that lie on no best path.
pub(crate) struct Pruned {
    pub(crate) graph: Graph,
    /// By arc: its position in the graph of the search.
    pub(super) origins: Vec<usize>,
}

impl Pruned {
    /// For searches from so many `sources`, up to a cutoff. `None` if it would not pay.
    pub(crate) fn new(search: &Search<'_>, sources: usize, cutoff: f64) -> Result<Option<Self>> {
        let (tuning, given) = (search.tuning(), &*search.graph);
        let pays = || {
            sources >= LEAST_SOURCES
                && given.arcs().nnz() > FEW_ARCS * given.vertex_count()
                && Components::are_mostly_short(given)
        };
        // A detour may be better than an arc, and yet exceed a budget that the arc keeps.
        let applies = search.has_values() && search.rules.prunes && !search.has_resource();
        if !(applies && tuning.wants(Technique::Pruning, pays())) {
            return Ok(None);
        }
        let radius = search.radius(cutoff);
        let by_landmarks = |earlier: Option<&Self>, landmarks: &[u32], width: usize| {
            let groups: Vec<_> = landmarks.chunks(width).collect();
            Self::round(search, earlier, radius, Detours::Landmarks(&groups))
        };
        // A search from one hub takes each arc once. Those from many then have few arcs left.
        let mut pruned = by_landmarks(None, &hubs(given, SEARCHES), 1)?;
        if sources >= MANY_SOURCES || tuning.forces(Technique::Pruning) {
            let landmarks = landmarks(&pruned.graph, given.vertices(), SEARCHES * GROUP);
            pruned = by_landmarks(Some(&pruned), &landmarks, GROUP)?;
        }
        if tuning.takes(Technique::Triangles, sources >= MANY_SOURCES) {
            let is_forced = tuning.forces(Technique::Triangles);
            let most = if is_forced { usize::MAX } else { sources / SOURCES_PER_STEP };
            pruned = Self::round(search, Some(&pruned), radius, Detours::Triangles(most))?;
        }
        tuning.record(Technique::Pruning, given.arcs().nnz() - pruned.origins.len());
        Ok(Some(pruned))
    }

    /// What some `detours` leave of an `earlier` round, or of the whole graph.
    fn round(
        search: &Search,
        earlier: Option<&Self>,
        radius: f64,
        detours: Detours,
    ) -> Result<Self> {
        search.settings.resources.monitor.poll()?;
        let graph = earlier.map_or(&*search.graph, |it| &it.graph);
        let origins = earlier.map(|it| &it.origins[..]);
        let metric = search.metric(graph, origins, radius, 0);
        let mut is_beaten = metric.beaten_arcs(graph, detours, search.tuning().execution())?;
        if !graph.is_directed() {
            // Rounding, or a product that does not commute, may favour one way along an edge.
            let opposite = graph.reversed_values(&is_beaten);
            is_beaten.iter_mut().zip(opposite).for_each(|(own, opposite)| *own &= opposite);
        }

        let (graph, mut kept) = graph.keeping_arcs(|arc| !is_beaten[arc])?;
        if let Some(origins) = origins {
            kept.iter_mut().for_each(|arc| *arc = origins[*arc]);
        }
        Ok(Self { graph, origins: kept })
    }
}
