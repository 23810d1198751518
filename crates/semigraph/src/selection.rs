//! Which of the listed edges become edges of the graph, by their values.

use semigraph_io::internal::{has_lengths, is_measured, with_choice};
use semigraph_io::{Error, ErrorKind, Network, Note, Remedy, Result};
use semigraph_sparse::internal::sort;

use crate::algorithms::Merge;
use crate::{Direction, Graph, build, zeros};

/// What the caller asks of the values.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Rules {
    pub(crate) threshold: Option<f64>,
    pub(crate) density: Option<f64>,
    pub(crate) drop_negative: bool,
}

/// Why an edge is left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reason {
    /// A table of all pairs says that there is no tie.
    NoTie,
    /// It is below the threshold, or not among the strongest.
    Weak,
    Negative,
    /// Its strength is 0, which has no inverse.
    NoStrength,
}

/// The fate of each listed edge.
#[derive(Debug, Default)]
pub(crate) struct Selection {
    /// By position. It is empty while all edges stay.
    reasons: Vec<Option<Reason>>,
    left_out: Vec<(Reason, [u32; 2])>,
}

impl Rules {
    pub(crate) fn select_by_value(self) -> bool {
        self.threshold.is_some() || self.density.is_some()
    }

    pub(crate) fn check(self) -> Result<()> {
        if self.threshold.is_some_and(f64::is_nan) {
            return Err(invalid("the threshold must be a number".into()));
        }
        self.density.map_or(Ok(()), check_density)
    }
}

impl Selection {
    /// Takes edges out of a network. With `invert`, its values are to be inverted afterwards.
    pub(crate) fn apply(
        network: &mut Network,
        rules: Rules,
        invert: bool,
        direction: Option<Direction>,
    ) -> Result<Self> {
        let mut selection = Self::default();
        if rules.select_by_value() && network.weights.is_none() && !network.edges.is_empty() {
            return Err(no_values(network));
        }
        match rules.threshold {
            Some(least) => {
                selection.mark_values(network, Reason::Weak, &|it| it <= least || it.is_nan())
            }
            None if zeros::mean_no_tie(network) => {
                zeros::positions(network).for_each(|at| selection.mark(network, at, Reason::NoTie));
            }
            None if invert || rules.density.is_some() => {}
            None => network.notes.extend(zeros::doubt(network)),
        }
        if rules.drop_negative {
            selection.mark_values(network, Reason::Negative, &|value| value < 0.0);
        }
        if let Some(density) = rules.density {
            selection.keep_strongest(network, density, direction)?;
        }
        if invert {
            selection.mark_values(network, Reason::NoStrength, &|value| value == 0.0);
            selection.check_strengths(network)?;
        }
        selection.remove(network);
        Ok(selection)
    }

    pub(crate) fn keeps(&self, edge: usize) -> bool {
        self.reasons.get(edge).is_none_or(Option::is_none)
    }

    /// How many edges a graph of this direction would have had more, but for this reason.
    pub(crate) fn count(&self, wanted: Reason, direction: Direction) -> usize {
        let edges = self.left_out.iter().filter(|(reason, _)| *reason == wanted);
        count_pairs(edges.map(|&(_, ends)| ends), direction)
    }

    fn mark(&mut self, network: &Network, edge: usize, reason: Reason) {
        self.reasons.resize(network.edges.len(), None);
        self.reasons[edge].get_or_insert(reason);
    }

    fn mark_values(&mut self, network: &Network, reason: Reason, test: &dyn Fn(f64) -> bool) {
        let values = network.weights.iter().flatten().enumerate();
        values
            .filter(|&(_, &value)| test(value))
            .for_each(|(at, _)| self.mark(network, at, reason));
    }

    /// The edges that have stayed so far, with their positions and values.
    fn remaining(&self, network: &Network) -> impl Iterator<Item = (usize, [u32; 2], f64)> {
        let edges = network.edges.iter().zip(network.weights.iter().flatten()).enumerate();
        edges.filter(|&(at, _)| self.keeps(at)).map(|(at, (&ends, &value))| (at, ends, value))
    }

    /// Parallel edges count as one, with the sum of their values, and stay or go together.
    fn keep_strongest(
        &mut self,
        network: &mut Network,
        density: f64,
        direction: Option<Direction>,
    ) -> Result<()> {
        let (edges, values) = self.remaining(network).map(|(_, ends, value)| (ends, value)).unzip();
        // This graph only ranks the edges, so its notes are not wanted.
        let (listed, notes) = (std::mem::replace(&mut network.edges, edges), network.notes.len());
        let merged = build::weighted(network, values, direction, Merge::Sum, false)?.graph;
        network.edges = listed;
        network.notes.truncate(notes);

        let (strongest, note) = strongest_edges(&merged, density)?;
        network.notes.extend(note);
        if network.columns.as_ref().is_some_and(has_lengths)
            || network.geometry.as_ref().is_some_and(is_measured)
        {
            network.notes.push(Note::new("the values are lengths, so the longest edges were kept"));
        }
        for (at, &ends) in network.edges.iter().enumerate() {
            if strongest.binary_search(&ordered(ends, merged.direction())).is_err() {
                self.mark(network, at, Reason::Weak);
            }
        }
        Ok(())
    }

    fn check_strengths(&self, network: &Network) -> Result<()> {
        let describe = |(_, ends, strength): (usize, [u32; 2], f64)| {
            let [from, to] = ends.map(|end| network.labels.get(end));
            format!("the edge from {from} to {to} has strength {strength}")
        };
        let negative = || self.remaining(network).filter(|&(.., strength)| strength < 0.0);
        if let Some(edge) = negative().next().map(describe) {
            let count = count_pairs(negative().map(|(_, ends, _)| ends), Direction::Undirected);
            let reason = format!("{edge}, and a negative one gives no length ({count} in all)");
            return Err(invalid(reason).with_remedy(Remedy::DropNegative));
        }
        match self.remaining(network).find(|(.., strength)| !strength.is_finite()).map(describe) {
            Some(edge) => Err(invalid(format!("{edge}, but strengths must be finite"))),
            None => Ok(()),
        }
    }

    fn remove(&mut self, network: &mut Network) {
        if self.reasons.is_empty() {
            return;
        }
        let edges = self.reasons.iter().zip(&network.edges);
        self.left_out = edges.filter_map(|(&reason, &ends)| Some((reason?, ends))).collect();
        let stays = || self.reasons.iter().map(Option::is_none);
        let (mut of_edges, mut of_weights) = (stays(), stays());
        network.edges.retain(|_| of_edges.next() == Some(true));
        if let Some(weights) = &mut network.weights {
            weights.retain(|_| of_weights.next() == Some(true));
        }
    }
}

/// The ends of the edges of highest weight, ascending, as many as the share `density` of all pairs.
/// The note tells if the weights do not decide which those are.
///
/// # Errors
/// Unless `density` is above 0 and at most 1.
#[doc(hidden)]
pub fn strongest_edges(graph: &Graph, density: f64) -> Result<(Vec<[u32; 2]>, Option<Note>)> {
    check_density(density)?;
    let n = graph.vertex_count() as f64;
    let pairs = n * (n - 1.0) / if graph.is_directed() { 1.0 } else { 2.0 };
    let wanted = (density * pairs).round() as usize;
    let mut edges: Vec<_> =
        graph.edges().filter(|&(from, to, weight)| from != to && !weight.is_nan()).collect();
    sort::by_key(&mut edges, |&(.., weight)| !sort::float_key(weight + 0.0));
    let (kept, rest) = edges.split_at(wanted.min(edges.len()));
    let note = match (kept.last(), rest.first()) {
        _ if kept.len() < wanted => {
            Some(format!("this density is {wanted} edges, but there are only {}", kept.len()))
        }
        (Some(&(.., last)), Some(&(.., next))) if last == next => {
            let [inside, outside] =
                [kept, rest].map(|it| it.iter().filter(|it| it.2 == last).count());
            let all = inside + outside;
            Some(format!(
                "{all} edges have the value {last}, and the density keeps the first {inside}"
            ))
        }
        _ => None,
    };
    let mut ends: Vec<[u32; 2]> = kept.iter().map(|&(from, to, _)| [from, to]).collect();
    sort::by_key(&mut ends, key);
    Ok((ends, note.map(Note::new)))
}

fn check_density(density: f64) -> Result<()> {
    if density > 0.0 && density <= 1.0 {
        return Ok(());
    }
    Err(invalid(format!("the density must be above 0 and at most 1, not {density}")))
}

/// The number of distinct edges among these.
pub(crate) fn count_pairs(edges: impl Iterator<Item = [u32; 2]>, direction: Direction) -> usize {
    let mut pairs: Vec<[u32; 2]> = edges.map(|ends| ordered(ends, direction)).collect();
    sort::by_key(&mut pairs, key);
    pairs.chunk_by(PartialEq::eq).count()
}

/// The ends of an edge as [`Graph::edges`] gives them.
pub(crate) fn ordered([from, to]: [u32; 2], direction: Direction) -> [u32; 2] {
    if direction == Direction::Directed || from <= to { [from, to] } else { [to, from] }
}

fn key(&[from, to]: &[u32; 2]) -> u64 {
    u64::from(from) << 32 | u64::from(to)
}

fn no_values(network: &Network) -> Error {
    let numeric = network.columns.iter().flat_map(|columns| &columns.numeric);
    let error = invalid("the edges have no values to choose them by".into());
    numeric.fold(error, |error, name| with_choice(error, Remedy::Weight, name))
}

fn invalid(reason: String) -> Error {
    Error::new(ErrorKind::Invalid, reason)
}
