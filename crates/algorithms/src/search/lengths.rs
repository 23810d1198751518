//! Checking the lengths of arcs, and putting them in the form in which they are searched.

use std::borrow::Cow;
use std::ops::Range;

use super::dijkstra;
use super::min_plus::{Allowance, lengthened};
use super::rules::{Rules, TieRule};
use super::settings::Settings;
use super::ties::{self, Doubt, Kind, NOISE, Rule, Ties, Unit};
use crate::{Error, Graph, Result, decimal};

/// Under [`TieRule::DistanceFromSource`], the default fraction by which tied distances may differ.
const DISTANCE_TOLERANCE: f64 = 1e-12;

/// Decimals with fewer units of their last place than this have no slack that could be noise.
const FINE_DECIMALS: f64 = 1e6;

/// −ln p, which turns the most reliable paths into the shortest.
fn surprisal(from: u32, to: u32, p: f64, settings: &Settings, rules: Rules) -> Result<f64> {
    if p > 0.0 && (p < 1.0 || (p == 1.0 && settings.min_length.is_some())) {
        return Ok(0.0 - (rules.ln)(p));
    }
    let expected = "probabilities from 0, and below 1 unless a least length is given";
    Err(Error::InvalidWeight { from, to, weight: p, expected })
}

/// The lengths of a graph's arcs, as they are searched.
pub(crate) struct Lengths {
    pub(crate) values: Vec<f64>,
    /// By arc: the slack within which it lies on a shortest path. `None` if there is none.
    pub(crate) allowances: Option<Vec<f64>>,
    /// The values are the given lengths times this, unless each block has a unit of its own.
    pub(crate) scale: f64,
    /// Whether that is a common denominator, and no power of ten.
    are_fractions: bool,
    /// No shortest path is longer than this, in the given unit.
    longest_path: f64,
    /// The slack that the noise of coordinates can cause, in the given unit.
    noise: f64,
    pub(crate) ties: Ties,
}

impl Lengths {
    /// Lengths that are finite and not negative, to be added up as they are.
    pub(crate) fn as_given(values: Vec<f64>) -> Self {
        let ties = Ties::plain(values.iter().all(|it| it.fract() == 0.0));
        Self {
            values,
            allowances: None,
            scale: 1.0,
            are_fractions: false,
            longest_path: f64::MAX,
            noise: 0.0,
            ties,
        }
    }

    /// Lengths to add up: short decimals and simple fractions as whole numbers, and others as they
    /// are. `None` if the graph has no weights.
    pub(super) fn for_distances(
        graph: &Graph,
        settings: &Settings,
        rules: Rules,
    ) -> Result<Option<Self>> {
        let graph = if settings.most_reliable { graph.by_strength() } else { Cow::Borrowed(graph) };
        let Some(weights) = graph.arc_weights() else { return Ok(None) };
        let (arcs, mut values, mut loops) = (graph.arcs(), weights.to_vec(), Vec::new());
        let mut longest_path = 0.0;
        for from in graph.vertices() {
            let mut longest = 0.0f64;
            for position in arcs.row_range(from as usize) {
                let (to, length) = (arcs.indices()[position], &mut values[position]);
                if from == to {
                    loops.push(position);
                    *length = 0.0;
                    continue;
                }
                if settings.most_reliable {
                    *length = surprisal(from, to, *length, settings, rules)?;
                }
                if *length >= 0.0 {
                    *length = length.max(settings.min_length.unwrap_or(0.0));
                }
                if !(*length > 0.0 && length.is_finite()) {
                    return Err(Error::InvalidLength { from, to, length: *length });
                }
                longest = longest.max(*length);
            }
            longest_path += longest;
        }
        if !(4.0 * longest_path).is_finite() {
            return Err(Error::Overflow("the length of a path"));
        }
        let heeds_noise = rules.ties == TieRule::TypicalLengthOrNoise && !settings.most_reliable;
        let noise = if heeds_noise { ties::detour_noise(graph.length_noise()) } else { 0.0 };
        let of_decimals = decimal::scale(&values, longest_path);
        let fractions =
            || decimal::denominator(&values, FINE_DECIMALS).filter(|_| rules.sees_fractions);
        let exact = (of_decimals.or_else(fractions))
            .filter(|&scale| settings.tolerance.is_none() && ties::outweighs(scale, noise));
        if let Some(scale) = exact.filter(|&scale| scale != 1.0) {
            values.iter_mut().for_each(|length| *length = (*length * scale).round());
        }
        // No shortest path takes a loop, so any positive length will do.
        loops.into_iter().for_each(|position| values[position] = 1.0);
        let (scale, ties) = (exact.unwrap_or(1.0), Ties::plain(exact.is_some()));
        let are_fractions = exact.is_some() && of_decimals.is_none();
        Ok(Some(Self { values, allowances: None, scale, are_fractions, longest_path, noise, ties }))
    }

    /// The same lengths for counting paths, by searches that stop at each of `radii`.
    pub(super) fn with_ties(
        mut self,
        graph: &Graph,
        radii: &[f64],
        &Settings { tolerance, probes_ties, .. }: &Settings,
        rules: Rules,
    ) -> Result<Self> {
        if self.ties.kind == Kind::Exact {
            if probes_ties {
                self.ties.doubt = self.doubt_of_decimals(graph)?;
            }
            return Ok(self);
        }
        if rules.ties == TieRule::DistanceFromSource {
            self.ties.kind = Kind::OfDistance(tolerance.unwrap_or(DISTANCE_TOLERANCE));
            return Ok(self);
        }
        let (unit, graph) = (self.unit(radii), graph.with_arc_weights(self.values));
        let rule = match rules.ties {
            TieRule::ShortestEdges => Rule::by_shortest_edges(&graph, tolerance),
            _ => Rule::new(&graph, tolerance, self.noise)?,
        };
        let kind = match tolerance {
            Some(tolerance) if tolerance > 0.0 || !rule.is_exact() => Kind::Tolerance(tolerance),
            _ if rule.is_exact() => Kind::Exact,
            _ => Kind::Noise,
        };
        let mut doubt = rule.doubt_from_blocks(unit)?;
        if doubt.is_none() && probes_ties {
            doubt = rule.doubt_from_searches(unit);
        }
        let coordinates = rule.follows_coordinates().then_some(self.noise);
        let (ties, (values, allowances)) = (Ties { kind, coordinates, doubt }, rule.apply(unit));
        Ok(Self { values, allowances: Some(allowances), ties, ..self })
    }

    /// Short decimals compare exactly, but the last of many places may hold only noise.
    fn doubt_of_decimals(&self, graph: &Graph) -> Result<Option<Doubt>> {
        // A few long edges among short ones are no sign of that.
        let fine = self.values.iter().filter(|&&units| units >= FINE_DECIMALS).count();
        if self.scale == 1.0 || 8 * fine <= self.values.len() {
            return Ok(None);
        }
        let graph = graph.with_arc_weights(self.values.iter().map(|it| it / self.scale).collect());
        Ok(Rule::new(&graph, None, 0.0)?.doubt_from_searches(Unit::ByBlock))
    }

    fn unit(&self, radii: &[f64]) -> Unit {
        if radii.iter().any(|&radius| radius < self.longest_path) {
            Unit::Given { radius: radii.iter().copied().fold(0.0, f64::max) }
        } else {
            Unit::ByBlock
        }
    }

    /// The lengths of some arcs, which are given by position.
    pub(crate) fn select(&self, arcs: &[usize]) -> Self {
        let select = |values: &Vec<f64>| arcs.iter().map(|&arc| values[arc]).collect();
        let (values, allowances) = (select(&self.values), self.allowances.as_ref().map(select));
        Self { values, allowances, ties: self.ties.clone(), ..*self }
    }

    /// A cutoff in the unit of the values. A path that ties with it is within it.
    pub(crate) fn radius(&self, cutoff: f64) -> f64 {
        let Some(allowances) = &self.allowances else {
            if self.ties.kind == Kind::Noise {
                return (cutoff * (1.0 + NOISE)).max(cutoff + self.noise);
            }
            if self.are_fractions {
                // Nobody can write a third exactly.
                return cutoff * self.scale * (1.0 + NOISE);
            }
            let whole = (cutoff * self.scale).round();
            return if whole / self.scale == cutoff { whole } else { cutoff * self.scale };
        };
        let near = allowances.iter().zip(&self.values).filter(|&(_, &it)| it <= 2.0 * cutoff);
        match self.ties.kind {
            _ if cutoff >= self.longest_path => f64::INFINITY,
            Kind::Tolerance(fraction) => (cutoff * (1.0 + fraction)).next_up(),
            _ => {
                let most = near.fold(0.0, |most, (allowance, _)| allowance.max(most));
                cutoff + most.min(self.noise.max(NOISE * cutoff))
            }
        }
    }

    /// The fraction by which distances may differ and tie, under [`TieRule::DistanceFromSource`].
    pub(crate) fn stretch(&self) -> f64 {
        if let Kind::OfDistance(fraction) = self.ties.kind { fraction } else { 0.0 }
    }

    pub(super) fn allowance(&self) -> Allowance<'_> {
        match &self.allowances {
            Some(allowances) => Allowance::ByArc(allowances),
            None if self.stretch() > 0.0 => Allowance::OfDistance(self.stretch()),
            None => Allowance::None,
        }
    }

    /// Whether sums are exact and tie only if equal.
    pub(crate) fn are_whole(&self) -> bool {
        self.ties.kind == Kind::Exact && self.allowances.is_none()
    }

    /// Whether the slack of the arc at `position`, between these distances, counts as none. This is
    /// the test of the lanes, an arc at a time.
    pub(crate) fn is_tight(&self, tail: f64, position: usize, head: f64) -> bool {
        let allowance = self.allowances.as_ref().map_or(0.0, |allowances| allowances[position]);
        tail < head
            && lengthened(tail, self.values[position] - allowance) <= head * (1.0 + self.stretch())
    }

    /// The distance to each vertex, where `graph` has the values for its weights.
    pub(crate) fn distances(graph: &Graph, source: u32) -> Vec<f64> {
        dijkstra::tree(graph, source, 0.0, |distance, _, _, length| lengthened(distance, length)).0
    }

    /// Whether a pair has the same shortest paths from either end.
    ///
    /// The slack of a detour falls on other arcs from the other end. That matters only where slacks
    /// are about as large as allowances, which a few searches show.
    pub(super) fn are_reversible(&self, graph: &Graph) -> bool {
        match (self.ties.kind, &self.allowances) {
            (Kind::Exact, _) => true,
            (Kind::Noise, Some(allowances)) => {
                let graph = graph.with_arc_weights(self.values.clone());
                ties_are_clear(&graph, |arc| allowances[arc]..allowances[arc])
            }
            _ => false,
        }
    }

    /// For the lengths of one block: a single allowance that decides its ties as those of its arcs
    /// do, wherever on a detour the slack falls. `block` has the values for its weights.
    pub(super) fn common_allowance(&self, block: &Graph) -> Option<Allowance<'static>> {
        let Some(allowances) = &self.allowances else { return Some(Allowance::None) };
        let least = allowances.iter().copied().fold(f64::INFINITY, f64::min);
        let most = allowances.iter().copied().fold(0.0, f64::max);
        let is_clear = match self.ties.kind {
            Kind::Noise => ties_are_clear(block, |_| least..most),
            kind => kind == Kind::Exact,
        };
        is_clear.then_some(Allowance::Equal(most))
    }

    /// Whether the only slack that counts as none is that of rounding.
    pub(crate) fn are_strict(&self) -> bool {
        matches!(self.ties.kind, Kind::Exact | Kind::Noise) && self.ties.doubt.is_none()
    }
}

/// Whether a few searches find no arc whose slack comes near its range of allowances.
fn ties_are_clear(graph: &Graph, allowances: impl Fn(usize) -> Range<f64> + Sync) -> bool {
    let heads = graph.arcs().indices();
    let is_clear = |d: &[f64]| {
        graph.vertices().all(|from| {
            graph.arcs().row_range(from as usize).all(|at| {
                let slack = d[from as usize] + graph.weight_at(at) - d[heads[at] as usize];
                !(slack > allowances(at).start / 4.0 && slack < 4.0 * allowances(at).end)
            })
        })
    };
    ties::search_from_a_few(graph, is_clear).into_iter().all(|is_clear| is_clear)
}
