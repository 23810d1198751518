//! [`Search`]: the graph with checked lengths, and without the edges whose value is a semiring's zero.
//! Where most vertices are isolated it leaves those out, since each would cost a run a hundred bytes.

use std::borrow::Cow;
use std::sync::Arc;

use super::algebra::UserValues;
use super::lengths::Lengths;
use super::metric::Metric;
use super::min_plus::{self, Allowance};
use super::rules::Rules;
use super::settings::Settings;
use super::stages::longest_distance;
use super::tuning::Tuning;
use crate::error::require;
use crate::graph::pattern;
use crate::run::{self, Fingerprint, Job, Resources};
use crate::{Graph, Result};

/// Bounding the distances takes two scalar searches, which narrower lanes repay from four batches on.
const SOURCES_FOR_BOUND: usize = 256;
/// A cost is within a cutoff if it passes that by at most this fraction, which rounding may cause.
const COST_ROUNDING: f64 = 1e-12;
const AS_DISTANCE: &str = "`cost` is the distance here, so that of";

/// A graph that is ready to be searched from many sources.
pub(crate) struct Search<'a> {
    pub(crate) given: &'a Graph,
    /// The given graph, or what is left of it.
    pub(crate) graph: Cow<'a, Graph>,
    /// `None` without weights, or under a user's algebra.
    pub(crate) lengths: Option<Lengths>,
    /// The values of the arcs under a user's algebra.
    pub(super) user_values: Option<Arc<dyn UserValues>>,
    pub(crate) rules: Rules,
    pub(crate) settings: &'a Settings,
    /// The given number of each vertex, ascending. `None` if all are kept.
    kept: Option<Vec<u32>>,
    /// By given arc: whether it is kept. `None` if all are.
    is_arc_kept: Option<Vec<bool>>,
}

impl<'a> Search<'a> {
    /// For a measure that adds up distances.
    pub(crate) fn for_distances(given: &'a Graph, settings: &'a Settings) -> Result<Self> {
        let search = Self::with_all_vertices(given, settings)?;
        search.check_costs()?;
        search.without_isolated()
    }

    /// For a measure that counts the shortest paths within each of `radii`.
    pub(crate) fn for_paths(given: &'a Graph, radii: &[f64], with: &'a Settings) -> Result<Self> {
        let mut search = Self::with_all_vertices(given, with)?.without_isolated()?;
        if let Some(lengths) = search.lengths.take() {
            search.lengths = Some(lengths.with_ties(&search.graph, radii, with, search.rules)?);
        }
        Ok(search)
    }

    /// For a measure that needs the vertices in their given numbers.
    pub(crate) fn with_all_vertices(given: &'a Graph, settings: &'a Settings) -> Result<Self> {
        let mut search = Self::new(given, None, settings);
        search.rules = Rules::of(settings.resources.version()?);
        if let Some(algebra) = &settings.algebra {
            let (is_there, values) = (algebra.evaluate)(given)?;
            (search.is_arc_kept, search.user_values) = (Some(is_there), Some(values));
        } else if let Some(probabilities) = given.arc_weights().filter(|_| settings.most_reliable) {
            search.is_arc_kept = Some(probabilities.iter().map(|&p| p != 0.0).collect());
        }
        search.is_arc_kept.take_if(|is_kept| !is_kept.contains(&false));
        if let Some(is_kept) = &search.is_arc_kept {
            let (graph, arcs) = given.keeping_arcs(|arc| is_kept[arc])?;
            let weights = arcs.into_iter().map(|arc| given.weight_at(arc));
            search.graph = Cow::Owned(graph.with_arc_weights(weights.collect()));
        }
        if settings.algebra.is_none() {
            search.lengths = Lengths::for_distances(&search.graph, settings, search.rules)?;
        }
        Ok(search)
    }

    fn without_isolated(mut self) -> Result<Self> {
        self.kept = vertices_with_edges(&self.graph).filter(|_| self.rules.drops_isolated);
        if let Some(kept) = &self.kept {
            self.graph = Cow::Owned(renumbered(&self.graph, kept)?);
        }
        Ok(self)
    }

    /// For lengths that are checked already.
    pub(crate) fn new(given: &'a Graph, lengths: Option<Lengths>, settings: &'a Settings) -> Self {
        let (graph, rules) = (Cow::Borrowed(given), Rules::NEWEST);
        let (user_values, kept, is_arc_kept) = Default::default();
        Self { given, graph, lengths, user_values, rules, settings, kept, is_arc_kept }
    }

    /// For a `part` of the graph, whose `arcs` have these positions here.
    pub(crate) fn of_part<'b>(&'b self, part: &'b Graph, arcs: &[usize]) -> Search<'b> {
        let lengths = self.lengths.as_ref().map(|lengths| lengths.select(arcs));
        let user_values = self.user_values.as_ref().map(|values| values.select(arcs));
        Search { user_values, ..Search::new(part, lengths, self.settings) }
    }

    /// Fails unless the cost of a user's algebra can serve as a distance.
    pub(crate) fn check_origin(&self) -> Result<()> {
        let origin = self.user_values.as_ref().map_or(0.0, |values| values.origin());
        require!(origin == 0.0, "algebra", "{AS_DISTANCE} the empty path must be 0, not {origin}");
        Ok(())
    }

    /// The same for a distance that is divided by.
    fn check_costs(&self) -> Result<()> {
        let Some(values) = &self.user_values else { return Ok(()) };
        self.check_origin()?;
        let costs = values.costs();
        for (from, to, arc) in self.graph.edge_positions().filter(|(from, to, _)| from != to) {
            let cost = costs[arc];
            require!(
                cost > 0.0 && cost.is_finite(),
                "algebra",
                "{AS_DISTANCE} the edge from {from} to {to} must be positive and finite, not {cost}"
            );
        }
        Ok(())
    }

    pub(crate) fn tuning(&self) -> &'a Tuning {
        &self.settings.tuning
    }

    /// Whether arcs have lengths or other values, instead of all counting 1.
    pub(crate) fn has_values(&self) -> bool {
        self.lengths.is_some() || self.user_values.is_some()
    }

    /// Whether a radius bounds a resource of the user's algebra, so that each is a search of its own.
    pub(crate) fn has_resource(&self) -> bool {
        self.user_values.as_ref().is_some_and(|values| values.has_resource())
    }

    /// Whether a search from the targets, against the arcs, finds the same shortest paths.
    pub(super) fn is_reversible(&self) -> bool {
        self.user_values.as_ref().is_none_or(|values| values.commutes())
            && self.lengths.as_ref().is_none_or(|lengths| lengths.are_reversible(&self.graph))
    }

    /// What the given lengths were multiplied by.
    pub(crate) fn scale(&self) -> f64 {
        self.lengths.as_ref().map_or(1.0, |lengths| lengths.scale)
    }

    /// A cutoff in the unit that is searched.
    pub(super) fn radius(&self, cutoff: f64) -> f64 {
        match &self.lengths {
            Some(lengths) => lengths.radius(cutoff),
            None if self.user_values.is_some() => cutoff * (1.0 + COST_ROUNDING),
            None => cutoff,
        }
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
        if let Some(all) = &self.user_values {
            let values = origins.map_or(all.clone(), |arcs| all.select(arcs));
            return values.metric(part, radius, sources >= SOURCES_FOR_BOUND);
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

    /// Adds the lengths and their allowances, or the costs, to a fingerprint.
    pub(crate) fn identify_lengths(&self, fingerprint: &mut Fingerprint) {
        fingerprint.numbers(self.lengths.as_ref().map_or(&[], |lengths| &lengths.values));
        self.lengths.iter().flat_map(|it| &it.allowances).for_each(|it| fingerprint.numbers(it));
        self.user_values.iter().for_each(|values| fingerprint.numbers(&values.costs()));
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

    /// The same for edges.
    pub(crate) fn expand_edges(&self, scores: Vec<f64>) -> Vec<f64> {
        let Some(is_kept) = &self.is_arc_kept else { return scores };
        let mut scores = scores.into_iter();
        let score = |(.., arc): (u32, u32, usize)| if is_kept[arc] { scores.next() } else { None };
        self.given.edge_positions().map(score).map(Option::unwrap_or_default).collect()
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
