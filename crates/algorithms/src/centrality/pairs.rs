//! The pairs that the options ask for, as weights for the search, and the scale of their scores.

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{compress, sort};

use super::options::{Method, Options, membership};
use super::{Scores, algebraic};
use crate::dense::Dense;
use crate::run::Resources;
use crate::search::{Credit, Lengths, PairFactors, PairWeights, Pass, Search};
use crate::{Direction, Error, Result};

pub(super) struct Pairs<'a> {
    pub(super) search: &'a Search<'a>,
    pub(super) credit: Credit,
    pub(super) options: &'a Options,
    /// The weights of the pairs, in one or two parts whose scores add up.
    parts: Vec<PairWeights>,
    /// At most one of these two, as in [`PairFactors`].
    decay: Option<Vec<f64>>,
    rate: Option<f64>,
    trips: Option<Csr<f64>>,
    /// If there are any, the scores are theirs. They are in the numbers of the search.
    pub(super) groups: Vec<Vec<u32>>,
}

impl<'a> Pairs<'a> {
    pub(super) fn new(search: &'a Search<'a>, credit: Credit, options: &'a Options) -> Self {
        let trips = options.trips.as_ref().map(|trips| trip_matrix(search, trips));
        let parts = pair_weights(search, options, trips.as_ref());
        let (decay, rate) = match options.decay.filter(|&rate| rate > 0.0) {
            Some(rate) if options.settings.algebra.is_none() => {
                (Some(arc_decay(search, rate)), None)
            }
            rate => (None, rate),
        };
        Self { search, credit, options, parts, decay, rate, trips, groups: Vec::new() }
    }

    /// The vertices that a sample of sources is drawn from.
    pub(super) fn population(&self) -> Vec<u32> {
        let is_source = membership(self.search.given, self.options.sources.as_deref());
        let weighs =
            |v: usize| self.options.source_weights.as_ref().is_none_or(|given| given[v] > 0.0);
        let travels = |v: u32| {
            self.trips.is_none() || self.search.find(v).is_some_and(|v| self.parts[0].is_source(v))
        };
        let sources = self.search.given.vertices().filter(|&v| is_source[v as usize]);
        sources.filter(|&v| weighs(v as usize) && travels(v)).collect()
    }

    /// The scores, exact or from a sample of the population.
    pub(super) fn scores(&self, sample: Option<&[u32]>, resources: &Resources) -> Result<Scores> {
        let Self { search, credit, options, .. } = *self;
        let (mut parts, mut divisor) = (self.parts.clone(), self.divisor(options.normalize));
        if let Some(sample) = sample {
            let drawn = membership(search.given, Some(sample));
            for part in &mut parts {
                let weights = part.sources.values.iter_mut().zip(search.vertices());
                weights.for_each(|(weight, vertex)| *weight *= f64::from(drawn[vertex]));
            }
            divisor *= sample.len() as f64 / self.population().len() as f64;
        }

        let results = if options.method == Method::Lanes {
            self.by_radius(&parts, resources)?
        } else {
            // These count both ways of an undirected pair in full. Without `targets`, there is one part.
            divisor *= self.ways();
            parts[0].targets.iter_mut().for_each(|weight| *weight *= self.ways());
            vec![vec![algebraic::dependencies(search, credit, &parts[0], options.method)?]]
        };
        let column = |parts: Vec<Dense>| {
            let score = |item| parts.iter().map(|part| part.values[item]).sum::<f64>() / divisor;
            self.expand((0..parts[0].values.len()).map(score).collect())
        };
        let columns: Vec<Vec<f64>> = results.into_iter().map(column).collect();
        if columns.iter().flatten().any(|score| !score.is_finite()) {
            let what = if credit.per_path { "the number of shortest paths" } else { "a score" };
            return Err(Error::Overflow(what));
        }
        Ok(Scores::new(columns, sample.map(<[u32]>::len)))
    }

    /// For each radius, the sums of each part.
    fn by_radius(&self, parts: &[PairWeights], resources: &Resources) -> Result<Vec<Vec<Dense>>> {
        // With lengths, the search is most of the work, and the widest serves the others. Without a
        // radius, the reductions gain more.
        let (radii, search) = (self.options.radii(), self.search);
        let shares = search.has_values() && search.rules.shares_searches && !search.has_resource();
        let (mut shared, alone): (Vec<usize>, Vec<usize>) =
            (0..radii.len()).partition(|&at| shares && radii[at].is_finite());
        sort::by_key(&mut shared, |&at| !sort::float_key(radii[at]));
        let searches = alone.chunks(1).chain(shared.chunks(radii.len()));

        let (decay, trips) = (self.decay.as_deref(), self.trips.as_ref());
        let factors = PairFactors { decay, rate: self.rate, trips };
        let (mut passes, mut columns) = (Vec::new(), Vec::new());
        for (own, part) in searches.flat_map(|own| parts.iter().map(move |part| (own, part))) {
            let inner = own[1..].iter().map(|&at| radii[at]).collect();
            let (weights, radius) = (part.clone(), radii[own[0]]);
            let (credit, groups) = (self.credit, &self.groups[..]);
            passes.push(Pass { weights, credit, radius, inner, factors, groups });
            columns.extend_from_slice(own);
        }
        let mut results = vec![Vec::new(); radii.len()];
        let sums = search.dependencies(&passes, resources)?;
        columns.into_iter().zip(sums).for_each(|(column, sums)| results[column].push(sums));
        Ok(results)
    }

    /// Whether all pairs count alike, along paths that a bidirectional search would find too.
    pub(super) fn are_plain(&self) -> bool {
        let Options { cutoffs, sources, targets, source_weights, target_weights, .. } =
            self.options;
        cutoffs.is_empty()
            && self.decay.is_none()
            && [sources, targets].into_iter().all(Option::is_none)
            && [source_weights, target_weights].into_iter().all(Option::is_none)
            && self.options.settings.algebra.is_none()
            && self.search.lengths.as_ref().is_none_or(Lengths::are_strict)
    }

    /// The scores from the shares of so many random paths between the vertices of the search.
    pub(super) fn scores_of_paths(&self, shares: Vec<f64>, paths: usize) -> Scores {
        let scale = self.path_range() / self.to_normalised();
        let scores = self.expand(shares.into_iter().map(|share| share * scale).collect());
        Scores { columns: vec![scores], samples: Some(paths), of_paths: true }
    }

    /// The normalised score of what lies on every such path.
    pub(super) fn path_range(&self) -> f64 {
        let kept = self.search.graph.vertex_count() as f64;
        kept * (kept - 1.0) / self.ways() / self.divisor(true)
    }

    /// The most that one source can add to a normalised score.
    pub(super) fn largest_share(&self) -> f64 {
        let largest = |weights: &[f64]| weights.iter().copied().fold(0.0, f64::max);
        let pair = |part: &PairWeights| largest(&part.sources.values) * largest(&part.targets);
        let pair = self.parts.iter().map(pair).fold(0.0, f64::max);
        pair * self.ways() / (self.search.given.vertex_count().max(2) - 1) as f64
    }

    /// The factor that turns the scores into normalised ones.
    pub(super) fn to_normalised(&self) -> f64 {
        self.divisor(self.options.normalize) / self.divisor(true)
    }

    pub(super) fn score_count(&self) -> usize {
        let graph = self.search.given;
        let items = if self.credit.on_arcs { graph.edge_count() } else { graph.vertex_count() };
        items * self.options.radii().len()
    }

    fn expand(&self, scores: Vec<f64>) -> Vec<f64> {
        if !self.groups.is_empty() {
            scores
        } else if self.credit.on_arcs {
            self.search.expand_edges(scores)
        } else {
            self.search.expand(scores)
        }
    }

    /// How many ordered pairs make one pair.
    fn ways(&self) -> f64 {
        if self.search.given.is_directed() { 1.0 } else { 2.0 }
    }

    /// What raw scores are divided by.
    fn divisor(&self, normalize: bool) -> f64 {
        let Credit { endpoints, on_arcs, .. } = self.credit;
        let ends = self.search.given.vertex_count() as f64 - f64::from(!(endpoints || on_arcs));
        if normalize { pairs_among(ends, self.search.given.direction()) } else { 1.0 }
    }
}

/// The number of pairs among so many vertices, or 1 if there is none.
pub(super) fn pairs_among(vertices: f64, direction: Direction) -> f64 {
    let ways = if direction == Direction::Directed { 1.0 } else { 2.0 };
    if vertices >= 2.0 { vertices * (vertices - 1.0) / ways } else { 1.0 }
}

/// By arc: exp(−rate × length).
fn arc_decay(search: &Search<'_>, rate: f64) -> Vec<f64> {
    let (graph, exp) = (search.given, search.rules.exp);
    let least = search.settings.min_length.filter(|_| graph.is_weighted()).unwrap_or(0.0);
    (0..graph.arcs().nnz()).map(|at| exp(-rate * graph.weight_at(at).max(least))).collect()
}

fn trip_matrix(search: &Search<'_>, trips: &[(u32, u32, f64)]) -> Csr<f64> {
    let kept = |&(from, to, trips): &(u32, u32, f64)| {
        Some(([search.find(from)?, search.find(to)?], trips))
    };
    let (ends, values) = trips.iter().filter_map(kept).filter(|trip| trip.1 > 0.0).unzip();
    let n = search.graph.vertex_count();
    compress((n, n), ends, values, &|a, b| a + b)
}

/// The weights of ordered pairs that count each wanted pair once, in one or two parts.
fn pair_weights(
    search: &Search<'_>,
    options: &Options,
    trips: Option<&Csr<f64>>,
) -> Vec<PairWeights> {
    let graph = search.given;
    let [is_source, is_target] =
        [&options.sources, &options.targets].map(|it| membership(graph, it.as_deref()));
    let weights = |given: &Option<Vec<f64>>, factor: &dyn Fn(bool, bool) -> f64| {
        let weight = |v: usize| {
            given.as_ref().map_or(1.0, |given| given[v]) * factor(is_source[v], is_target[v])
        };
        search.vertices().map(weight).collect()
    };
    let part = |as_source: &dyn Fn(bool, bool) -> f64, as_target: &dyn Fn(bool, bool) -> f64| {
        PairWeights {
            sources: Dense::column(weights(&options.source_weights, as_source)),
            targets: weights(&options.target_weights, as_target),
        }
    };
    if graph.is_directed() || trips.is_some() {
        let mut ordered = part(&|source, _| source.into(), &|_, target| target.into());
        for (origin, weight) in ordered.sources.values.iter_mut().enumerate() {
            *weight *= f64::from(trips.is_none_or(|trips| !trips.row_range(origin).is_empty()));
        }
        return vec![ordered];
    }
    // Two vertices that are each a source and a target meet from both ends, for half each time.
    let both_ways = part(&|source, target| (source && target).into(), &|source, target| {
        f64::from(target) * if source { 0.5 } else { 1.0 }
    });
    let one_way = part(&|source, target| (source && !target).into(), &|_, target| target.into());
    let mut parts = vec![both_ways, one_way];
    let is_empty = |part: &PairWeights| !search.graph.vertices().any(|it| part.is_source(it));
    sort::by_key(&mut parts, |part| is_empty(part).into());
    parts.pop_if(|part| is_empty(part));
    parts
}
