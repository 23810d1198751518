//! The graph as a measure searches it: with checked lengths, and without a crowd of isolated
//! vertices, each of which would cost the engine a hundred bytes.

use std::borrow::Cow;
use std::sync::Arc;

use super::lengths::{Lengths, Scrutiny, Ties};
use super::metric::Metric;
use super::{Settings, Version};
use crate::graph::pattern;
use crate::{Graph, Result};

pub(crate) struct Input<'a> {
    pub(crate) graph: Cow<'a, Graph>,
    /// `None` without weights, or under a user's algebra.
    pub(crate) lengths: Option<Lengths>,
    /// Under a user's algebra.
    pub(super) metric: Option<Arc<dyn Metric>>,
    pub(crate) version: Version,
    /// The given number of each vertex, ascending. `None` if all are kept.
    kept: Option<Vec<u32>>,
    given_vertices: usize,
}

impl<'a> Input<'a> {
    /// For a measure that adds up distances.
    pub(crate) fn for_distances(given: &'a Graph, settings: &Settings) -> Result<Self> {
        let version = Version::of(settings)?;
        let (lengths, metric) = match &settings.algebra {
            Some(algebra) => (None, Some(algebra.metric(given)?)),
            None => (Lengths::for_distances(given, settings, version)?, None),
        };
        let kept = vertices_with_edges(given).filter(|_| version != Version::First);
        let graph = match &kept {
            None => Cow::Borrowed(given),
            Some(kept) => Cow::Owned(renumbered(given, kept)?),
        };
        Ok(Self { graph, lengths, metric, version, kept, given_vertices: given.vertex_count() })
    }

    /// For a measure that counts the shortest paths within each of `radii`.
    pub(crate) fn for_paths(given: &'a Graph, radii: &[f64], settings: &Settings) -> Result<Self> {
        let mut input = Self::for_distances(given, settings)?;
        input.lengths = input.take_for_paths(radii, settings, Scrutiny::Blocks)?;
        Ok(input)
    }

    /// How such a measure tells ties, and whether that can be trusted.
    pub(crate) fn ties(
        given: &'a Graph,
        radii: &[f64],
        settings: &Settings,
    ) -> Result<Option<Ties>> {
        let mut input = Self::for_distances(given, settings)?;
        Ok(input.take_for_paths(radii, settings, Scrutiny::Searches)?.map(|lengths| lengths.ties))
    }

    fn take_for_paths(
        &mut self,
        radii: &[f64],
        settings: &Settings,
        scrutiny: Scrutiny,
    ) -> Result<Option<Lengths>> {
        let for_paths =
            |it: Lengths| it.for_paths(&self.graph, radii, settings, self.version, scrutiny);
        self.lengths.take().map(for_paths).transpose()
    }

    /// For a part of a graph whose lengths are checked.
    pub(crate) fn with_lengths(graph: &'a Graph, lengths: Option<Lengths>) -> Self {
        let (given_vertices, version) = (graph.vertex_count(), Version::NEWEST);
        Self {
            graph: Cow::Borrowed(graph),
            lengths,
            metric: None,
            version,
            kept: None,
            given_vertices,
        }
    }

    /// The given number of each vertex.
    pub(crate) fn vertices(&self) -> impl Iterator<Item = usize> {
        let given = |vertex: usize| self.kept.as_ref().map_or(vertex, |kept| kept[vertex] as usize);
        (0..self.graph.vertex_count()).map(given)
    }

    /// The number here of a given vertex, if it is kept.
    pub(crate) fn find(&self, given: u32) -> Option<u32> {
        let Some(kept) = &self.kept else { return Some(given) };
        kept.binary_search(&given).ok().map(|vertex| vertex as u32)
    }

    /// From a score for each vertex here, one for each given vertex. Those left out score 0.
    pub(crate) fn expand(&self, scores: Vec<f64>) -> Vec<f64> {
        let Some(kept) = &self.kept else { return scores };
        let mut all = vec![0.0; self.given_vertices];
        kept.iter().zip(scores).for_each(|(&vertex, score)| all[vertex as usize] = score);
        all
    }
}

/// `None` unless most vertices have none.
fn vertices_with_edges(graph: &Graph) -> Option<Vec<u32>> {
    let tails = || graph.vertices().filter(|&vertex| !graph.neighbors(vertex).is_empty());
    let is_few = |count: usize| 2 * count < graph.vertex_count();
    if !is_few(tails().count()) {
        return None;
    }
    let mut has_edge = vec![false; graph.vertex_count()];
    let ends = tails().chain(graph.arcs().indices().iter().copied());
    ends.for_each(|vertex| has_edge[vertex as usize] = true);
    let kept: Vec<u32> = graph.vertices().filter(|&vertex| has_edge[vertex as usize]).collect();
    is_few(kept.len()).then_some(kept)
}

/// The pattern on the vertices `kept`. Every arc keeps its position.
fn renumbered(graph: &Graph, kept: &[u32]) -> Result<Graph> {
    let arcs = graph.arcs();
    let offsets = kept.iter().map(|&vertex| arcs.offsets()[vertex as usize]).chain([arcs.nnz()]);
    let heads = arcs.indices().iter().map(|&head| kept.partition_point(|&v| v < head) as u32);
    let weights = graph.arc_weights().map(<[f64]>::to_vec);
    Ok(Graph::assemble(pattern(offsets.collect(), heads.collect())?, weights, graph.direction()))
}
