//! Checking the lengths of arcs, and putting them in the form in which they are searched.

use std::fmt;
use std::ops::Range;

use semigraph_sparse::internal::threads;

use super::min_plus::{Allowances, lengthened};
use super::{Fingerprint, Settings, Version};
use crate::paths::dijkstra;
use crate::ties::{NOISE, Rule, Unit};
use crate::{Error, Graph, Result, decimal};

/// In a run of [`Version::First`], the default fraction by which tied distances may differ.
const FIRST_TOLERANCE: f64 = 1e-12;

/// The rule by which paths count as equally short in one run. It displays as a phrase.
#[derive(Debug, Clone, PartialEq)]
pub struct Ties {
    kind: Kind,
    too_wide: Option<(f64, f64)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Exact,
    Noise,
    /// The slack of an arc is at most this fraction of its length.
    Tolerance(f64),
    /// It is at most this fraction of the distance from the source.
    First(f64),
}

impl Ties {
    /// What to tell a user if the lengths span too wide a range for the rule to hold.
    pub fn warning(&self) -> Option<String> {
        let (shortest, longest) = self.too_wide?;
        Some(format!(
            "lengths of {shortest:.1e} and distances of {longest:.1e} meet in one search, so \
             rounding may make or break ties"
        ))
    }
}

impl fmt::Display for Ties {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            Kind::Exact => write!(formatter, "ties are exact"),
            Kind::Noise => write!(formatter, "ties within {NOISE:e} of a typical length"),
            Kind::Tolerance(fraction) => {
                write!(formatter, "ties within {fraction:e} of an edge's length")
            }
            Kind::First(fraction) => write!(
                formatter,
                "ties within {fraction:e} of a distance, the older rule that the checkpoint began with"
            ),
        }
    }
}

/// −ln p, which turns the most reliable paths into the shortest.
fn surprisal(from: u32, to: u32, p: f64, settings: &Settings) -> Result<f64> {
    if p > 0.0 && (p < 1.0 || (p == 1.0 && settings.min_length.is_some())) {
        return Ok(0.0 - p.ln());
    }
    let expected = "probabilities above 0, and below 1 unless a least length is given";
    Err(Error::InvalidWeight { from, to, weight: p, expected })
}

/// The lengths of a graph's arcs, as they are searched.
pub(crate) struct Lengths {
    pub(crate) values: Vec<f64>,
    /// By arc: the slack within which it lies on a shortest path. `None` if there is none.
    pub(crate) allowances: Option<Vec<f64>>,
    /// The values are the given lengths times this, unless each block has a unit of its own.
    pub(crate) scale: f64,
    /// No shortest path is longer than this, in the given unit.
    longest_path: f64,
    pub(crate) ties: Ties,
}

impl Lengths {
    /// Lengths to add up: short decimals as whole numbers, and others as they are. `None` if the
    /// graph has no weights.
    pub(super) fn for_distances(graph: &Graph, settings: &Settings) -> Result<Option<Self>> {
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
                    *length = surprisal(from, to, *length, settings)?;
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
        let exact = decimal::scale(&values, longest_path).filter(|_| settings.tolerance.is_none());
        let kind = match exact {
            Some(_) => Kind::Exact,
            None => Kind::First(settings.tolerance.unwrap_or(FIRST_TOLERANCE)),
        };
        if let Some(scale) = exact {
            values.iter_mut().for_each(|length| *length = (*length * scale).round());
        }
        // No shortest path takes a loop, so any positive length will do.
        loops.into_iter().for_each(|position| values[position] = 1.0);
        let (scale, ties) = (exact.unwrap_or(1.0), Ties { kind, too_wide: None });
        Ok(Some(Self { values, allowances: None, scale, longest_path, ties }))
    }

    /// The same lengths for counting paths, by searches that stop at each of `radii`.
    pub(super) fn for_paths(
        self,
        graph: &Graph,
        radii: &[f64],
        settings: &Settings,
        version: Version,
    ) -> Result<Self> {
        if self.ties.kind == Kind::Exact || version == Version::First {
            return Ok(self);
        }
        let unit = match radii.iter().any(|&radius| radius < self.longest_path) {
            true => Unit::Given { radius: radii.iter().copied().fold(0.0, f64::max) },
            false => Unit::ByBlock,
        };
        let graph = graph.with_arc_weights(self.values);
        let rule = Rule::new(&graph, settings.tolerance);
        let kind = match settings.tolerance {
            Some(tolerance) if tolerance > 0.0 || !rule.is_exact() => Kind::Tolerance(tolerance),
            _ if rule.is_exact() => Kind::Exact,
            _ => Kind::Noise,
        };
        let (ties, (values, allowances)) =
            (Ties { kind, too_wide: rule.too_wide(unit)? }, rule.apply(unit));
        Ok(Self { values, allowances: Some(allowances), ties, ..self })
    }

    /// Those of some arcs, by position.
    pub(crate) fn select(&self, arcs: &[usize]) -> Self {
        let select = |values: &Vec<f64>| arcs.iter().map(|&arc| values[arc]).collect();
        let (values, allowances) = (select(&self.values), self.allowances.as_ref().map(select));
        Self { values, allowances, ties: self.ties.clone(), ..*self }
    }

    /// A cutoff in the unit of the values. A path that ties with it is within it.
    pub(crate) fn radius(&self, cutoff: f64) -> f64 {
        let Some(allowances) = &self.allowances else {
            let whole = (cutoff * self.scale).round();
            return if whole / self.scale == cutoff { whole } else { cutoff * self.scale };
        };
        let near =
            allowances.iter().zip(&self.values).filter(|&(_, &length)| length <= 2.0 * cutoff);
        match self.ties.kind {
            _ if cutoff >= self.longest_path => f64::INFINITY,
            Kind::Tolerance(fraction) => (cutoff * (1.0 + fraction)).next_up(),
            _ => {
                cutoff
                    + near.fold(0.0, |most, (allowance, _)| allowance.max(most)).min(NOISE * cutoff)
            }
        }
    }

    /// The fraction by which distances may differ and tie, in a run of [`Version::First`].
    pub(crate) fn stretch(&self) -> f64 {
        if let Kind::First(fraction) = self.ties.kind { fraction } else { 0.0 }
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
        dijkstra::search(graph, source, |distance, _, _, length| lengthened(distance, length))
            .into_distances()
    }

    /// Whether a pair has the same shortest paths from either end, in an undirected graph.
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

    /// One allowance that decides the ties of a block as those of its arcs do, wherever on a detour
    /// the slack falls. `arcs` are their positions here.
    pub(super) fn common_allowance(
        &self,
        block: &Graph,
        arcs: &[usize],
    ) -> Option<Allowances<'static>> {
        let Some(allowances) = &self.allowances else { return Some(Allowances::None) };
        let own = || arcs.iter().map(|&arc| allowances[arc]);
        let (least, most) = (own().fold(f64::INFINITY, f64::min), own().fold(0.0, f64::max));
        let is_clear = match self.ties.kind {
            Kind::Noise => ties_are_clear(block, |_| least..most),
            kind => kind == Kind::Exact,
        };
        is_clear.then_some(Allowances::Equal(most))
    }

    /// Whether the only slack that counts as none is that of rounding.
    pub(crate) fn are_strict(&self) -> bool {
        matches!(self.ties.kind, Kind::Exact | Kind::Noise) && self.ties.too_wide.is_none()
    }

    /// Adds the values and the allowances of `lengths`.
    pub(crate) fn identify(lengths: Option<&Self>, fingerprint: &mut Fingerprint) {
        fingerprint.numbers(lengths.map_or(&[], |lengths| &lengths.values));
        if let Some(allowances) = lengths.and_then(|lengths| lengths.allowances.as_ref()) {
            fingerprint.numbers(allowances);
        }
    }
}

/// Whether a few searches find no arc whose slack comes near its range of allowances.
fn ties_are_clear(graph: &Graph, allowances: impl Fn(usize) -> Range<f64> + Sync) -> bool {
    const SEARCHES: usize = 4;
    let heads = graph.arcs().indices();
    let is_clear = |search: usize| {
        let d = Lengths::distances(graph, heads[(2 * search + 1) * heads.len() / (2 * SEARCHES)]);
        graph.vertices().all(|from| {
            graph.arcs().row_range(from as usize).all(|at| {
                let slack = d[from as usize] + graph.weight_at(at) - d[heads[at] as usize];
                !(slack > allowances(at).start / 4.0 && slack < 4.0 * allowances(at).end)
            })
        })
    };
    threads::all(0..SEARCHES, is_clear)
}
