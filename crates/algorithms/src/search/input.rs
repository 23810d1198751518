//! [`Search`]: the graph with checked lengths. Where most vertices are isolated it leaves those out,
//! since each would cost a run a hundred bytes.

use std::borrow::Cow;
use std::sync::Arc;

use super::lengths::Lengths;
use super::metric::Metric;
use super::min_plus::{self, Allowance};
use super::rules::Rules;
use super::settings::Settings;
use super::stages::longest_distance;
use super::tuning::Tuning;
use crate::graph::pattern;
use crate::run::{self, Fingerprint, Job, Resources};
use crate::{Graph, Result};

/// Bounding the distances takes two scalar searches, which narrower lanes repay from four batches on.
const SOURCES_FOR_BOUND: usize = 256;

/// A graph that is ready to be searched from many sources.
pub(crate) struct Search<'a> {
    pub(crate) given: &'a Graph,
    /// The given graph, or that without its isolated vertices.
    pub(crate) graph: Cow<'a, Graph>,
    /// `None` without weights, or under a user's algebra.
    pub(crate) lengths: Option<Lengths>,
    /// The values of the arcs under a user's algebra.
    pub(super) user_metric: Option<Arc<dyn Metric>>,
    pub(crate) rules: Rules,
    pub(crate) settings: &'a Settings,
    /// The given number of each vertex, ascending. `None` if all are kept.
    kept: Option<Vec<u32>>,
}

impl<'a> Search<'a> {
    /// For a measure that adds up distances.
    pub(crate) fn for_distances(given: &'a Graph, settings: &'a Settings) -> Result<Self> {
        let mut search = Self::new(given, None, settings);
        search.rules = Rules::of(settings.resources.version()?);
        match &settings.algebra {
            Some(algebra) => search.user_metric = Some((algebra.metric_of)(given)?),
            None => search.lengths = Lengths::for_distances(given, settings, search.rules)?,
        }
        search.kept = vertices_with_edges(given).filter(|_| search.rules.drops_isolated);
        if let Some(kept) = &search.kept {
            search.graph = Cow::Owned(renumbered(given, kept)?);
        }
        Ok(search)
    }

    /// For a measure that counts the shortest paths within each of `radii`.
    pub(crate) fn for_paths(given: &'a Graph, radii: &[f64], with: &'a Settings) -> Result<Self> {
        let mut search = Self::for_distances(given, with)?;
        if let Some(lengths) = search.lengths.take() {
            search.lengths = Some(lengths.with_ties(&search.graph, radii, with, search.rules)?);
        }
        Ok(search)
    }

    /// For lengths that are checked already, such as those of a part of another search.
    pub(crate) fn new(given: &'a Graph, lengths: Option<Lengths>, settings: &'a Settings) -> Self {
        let (graph, rules) = (Cow::Borrowed(given), Rules::NEWEST);
        Self { given, graph, lengths, user_metric: None, rules, settings, kept: None }
    }

    pub(crate) fn tuning(&self) -> &'a Tuning {
        &self.settings.tuning
    }

    /// Whether arcs have lengths or other values, instead of all counting 1.
    pub(super) fn has_values(&self) -> bool {
        self.lengths.is_some() || self.user_metric.is_some()
    }

    /// Whether a search from the targets, against the arcs, finds the same shortest paths.
    pub(super) fn is_reversible(&self) -> bool {
        self.user_metric.as_ref().is_none_or(|metric| metric.commutes())
            && self.lengths.as_ref().is_none_or(|lengths| lengths.are_reversible(&self.graph))
    }

    /// What the given lengths were multiplied by.
    pub(crate) fn scale(&self) -> f64 {
        self.lengths.as_ref().map_or(1.0, |lengths| lengths.scale)
    }

    /// A cutoff in the unit that is searched.
    pub(super) fn radius(&self, cutoff: f64) -> f64 {
        self.lengths.as_ref().map_or(cutoff, |lengths| lengths.radius(cutoff))
    }

    /// The values of the arcs of `part`, for searches from so many `sources`. `origins` has their
    /// positions here, if those differ.
    pub(super) fn metric(
        &self,
        part: &Graph,
        origins: Option<&[usize]>,
        radius: f64,
        sources: usize,
    ) -> Arc<dyn Metric> {
        if let Some(metric) = &self.user_metric {
            return origins.map_or(metric.clone(), |arcs| metric.select(arcs));
        }
        let selected = self.lengths.as_ref().zip(origins).map(|(all, arcs)| all.select(arcs));
        let ones = vec![1.0; if self.lengths.is_none() { part.arcs().nnz() } else { 0 }];
        let lengths = selected.as_ref().or(self.lengths.as_ref());
        let (values, allowance) =
            lengths.map_or((&ones, Allowance::None), |it| (&it.values, it.allowance()));
        let longest = || {
            // Searches within a radius may each see little of the graph.
            let pays = sources >= SOURCES_FOR_BOUND && radius.is_infinite();
            if pays { longest_distance(part, values) } else { f64::INFINITY }
        };
        min_plus::metric(part.arcs(), values, radius, &longest, allowance, self.tuning())
    }

    /// Runs the jobs of a measure. `options` adds to the fingerprint what else decides its result.
    pub(crate) fn run(
        &self,
        measure: &str,
        options: &dyn Fn(&mut Fingerprint),
        jobs: &[Job<'_>],
        resources: &Resources,
    ) -> Result<Vec<Vec<f64>>> {
        run::run(jobs, resources, self.rules.version, &|| {
            let (mut fingerprint, arcs) = (Fingerprint::new(measure), self.graph.arcs());
            fingerprint.words([self.graph.is_directed().into()]);
            fingerprint.words(arcs.offsets().iter().map(|&offset| offset as u64));
            fingerprint.words(arcs.indices().iter().map(|&head| head.into()));
            options(&mut fingerprint);
            fingerprint
        })
    }

    /// Adds the lengths and their allowances to a fingerprint.
    pub(crate) fn identify_lengths(&self, fingerprint: &mut Fingerprint) {
        fingerprint.numbers(self.lengths.as_ref().map_or(&[], |lengths| &lengths.values));
        self.lengths.iter().flat_map(|it| &it.allowances).for_each(|it| fingerprint.numbers(it));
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
        let mut all = vec![0.0; self.given.vertex_count()];
        kept.iter().zip(scores).for_each(|(&vertex, score)| all[vertex as usize] = score);
        all
    }
}

/// The vertices that have an edge. `None` unless they are fewer than half.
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
