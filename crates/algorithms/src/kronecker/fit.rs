//! KronFit: the initiator under which a graph is most likely (section 9.5 of the book).
//!
//! Each iteration samples placements of the vertices and averages the gradient over them. The book
//! then takes a small step along it. We take Newton's step, with the curvature of the leading term
//! (Σ θ)ᵏ, which needs no learning rate and far fewer iterations.

use rand::Rng;
use semigraph_sparse::internal::{sort, threads};

use super::chain::{Chain, Target};
use super::likelihood::{ArcSums, Evaluation, Layout, Place};
use super::{FitOptions, Initiator};
use crate::{Direction, Error, Graph, Result, random};

/// Fixed, so that the result does not depend on the number of threads.
const CHAINS: u64 = 2;
/// How often each chain's placement is scored in an iteration.
const SNAPSHOTS: u64 = 4;
/// The most proposals between two chances to cancel.
const STRIDE: u64 = 20_000;
/// The range of an entry.
const LEAST: f64 = 1e-4;
const MOST: f64 = 0.999;
/// The fit is the mean of this many iterations.
const WINDOW: usize = 10;
/// It has converged once the second half of the run has moved no entry by this much, nor the
/// log-likelihood by this fraction. A shorter baseline mistakes a slow climb for the top.
const SETTLED: f64 = 0.002;
/// The iterations of the trial fit that shows whether a graph could have come from the model.
const TRIAL: usize = 20;
/// It could, if the model's wedges are within this factor of its own.
const WEDGE_FACTOR: f64 = 1.3;

/// A fitted Kronecker model.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The initiator. It is symmetric for an undirected graph.
    pub initiator: Initiator,
    /// Its least power with as many vertices as the graph.
    pub power: u32,
    /// That of the graph, which look-alikes should take too.
    pub direction: Direction,
    /// The mean over sampled placements. An undirected edge counts as two arcs, as in the book.
    pub log_likelihood: f64,
    /// The Bayes information criterion of section 9.5.6. Lower is better.
    pub bic: f64,
    /// The iterations that were run.
    pub iterations: usize,
    /// Whether the second half of the run left the fit as it was.
    pub converged: bool,
    /// Whether [edges counted once](FitOptions::edges_once). Likelihoods are comparable only between
    /// fits that agree in this.
    pub edges_once: bool,
}

/// Fits a Kronecker model to a graph, whose weights are ignored.
///
/// ```
/// use semigraph_algorithms::Direction;
/// use semigraph_algorithms::generate::Generator;
/// use semigraph_algorithms::kronecker::{FitOptions, fit};
///
/// let graph = Generator::kronecker(&"0.9 0.6; 0.6 0.2".parse()?, 9, Direction::Undirected, 1)?;
/// let fit = fit(&graph.graph()?, &FitOptions::new().iterations(20).samples(10_000))?;
/// assert_eq!(fit.power, 9);
/// assert!((fit.initiator.rows().flatten().sum::<f64>() - 2.3).abs() < 0.05);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If the graph has no edges, an option is out of range, or the monitor cancels.
pub fn fit(graph: &Graph, options: &FitOptions) -> Result<Fit> {
    options.check(graph)?;
    let edges_once = counts_edges_once(graph, options)?;
    let mut initiator = options.start.clone().unwrap_or_else(|| first_guess(graph, options));
    initiator.entries.iter_mut().for_each(|entry| *entry = entry.clamp(LEAST, MOST));
    let power = initiator.power_for(graph.vertex_count());
    let layout = Layout::new(options.size, power);
    let edges: Vec<_> =
        graph.edges().map(|(from, to, _)| (from, to)).filter(|(from, to)| from != to).collect();
    let places = by_degree(graph, &initiator, &layout);
    let chain = |number| Chain::new(places.clone(), &layout, random::stream(options.seed, number));
    let mut chains: Vec<_> = (0..CHAINS).map(chain).collect();
    let samples = options.samples.unwrap_or((16 * layout.places() as u64).max(100_000));
    let (most, between_snapshots) =
        (options.iterations.unwrap_or(200), samples.div_ceil(CHAINS * SNAPSHOTS));

    let mut history: Vec<(Initiator, f64)> = Vec::new();
    while history.len() < most && (options.iterations.is_some() || !has_converged(&history)) {
        let target = Target {
            digit_swaps: options.digit_swaps,
            uniform_swaps: options.uniform_swaps,
            arcs_per_observation: if edges_once { 2.0 } else { 1.0 },
            ..Target::new(graph, &edges, &initiator, &layout)
        };
        let sample = |chain: &mut Chain| {
            let mut sums = ArcSums::new(&layout);
            for _ in 0..SNAPSHOTS {
                for done in (0..between_snapshots).step_by(STRIDE as usize) {
                    options.monitor.report(history.len() as u64, most as u64)?;
                    chain.advance(&target, STRIDE.min(between_snapshots - done));
                }
                sums.add(graph, &target.tables, &chain.places);
            }
            Ok::<_, Error>(sums.finish(&layout))
        };
        let mut mean = Evaluation::empty(&initiator, power);
        for arcs in threads::try_map(&mut chains, sample)? {
            mean.add(&arcs, 1.0 / (CHAINS * SNAPSHOTS) as f64);
        }
        history.push((initiator.clone(), mean.value));
        if !options.frozen {
            initiator =
                symmetric_if_undirected(graph, newton_step(&initiator, power, &mean.gradient));
        }
    }

    let (mean, log_likelihood) =
        mean_of(&history[history.len() - WINDOW.min(history.len().div_ceil(2))..]);
    let bic = (options.size.pow(2) as f64) * (graph.vertex_count() as f64).ln() - log_likelihood;
    let initiator = if options.frozen { initiator } else { mean };
    let (iterations, converged) = (history.len(), has_converged(&history));
    let direction = graph.direction();
    Ok(Fit { initiator, power, direction, log_likelihood, bic, iterations, converged, edges_once })
}

/// Fits an initiator of each of `sizes`, and returns the fit with the least BIC.
///
/// ```
/// use semigraph_algorithms::Direction;
/// use semigraph_algorithms::generate::Generator;
/// use semigraph_algorithms::kronecker::{FitOptions, choose_size};
///
/// let graph = Generator::kronecker(&"0.9 0.6; 0.5 0.2".parse()?, 9, Direction::Directed, 1)?;
/// let quick = FitOptions::new().iterations(20).samples(10_000);
/// assert_eq!(choose_size(&graph.graph()?, 2..=3, &quick)?.initiator.size(), 2);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// As for [`fit`], and if there are no sizes.
pub fn choose_size(
    graph: &Graph,
    sizes: impl IntoIterator<Item = usize>,
    options: &FitOptions,
) -> Result<Fit> {
    let each: Vec<_> = sizes.into_iter().map(|size| options.clone().size(size)).collect();
    let mut edges_once = false;
    for options in &each {
        edges_once = edges_once || counts_edges_once(graph, options)?;
    }
    let fit = |options: FitOptions| fit(graph, &options.edges_once(edges_once));
    let fits: Vec<Fit> = each.into_iter().map(fit).collect::<Result<_>>()?;
    let best = fits.into_iter().min_by(|a, b| a.bic.total_cmp(&b.bic));
    best.ok_or_else(|| Error::option("size", "none was given"))
}

fn counts_edges_once(graph: &Graph, options: &FitOptions) -> Result<bool> {
    if graph.is_directed() || options.edges_once.is_some() {
        return Ok(!graph.is_directed() && options.edges_once == Some(true));
    }
    let trial = FitOptions { samples: None, ..options.clone().edges_once(true).iterations(TRIAL) };
    let Fit { initiator, power, .. } = fit(graph, &trial)?;
    // The ordered pairs of arcs out of one vertex: Σ (row sum)² less Σ entry², digit by digit.
    let squares = |values: &mut dyn Iterator<Item = f64>| {
        values.map(|value| value * value).sum::<f64>().powi(power as i32)
    };
    let expected = squares(&mut initiator.rows().map(|row| row.iter().sum()))
        - squares(&mut initiator.entries.iter().copied());
    let degrees = graph.vertices().map(|vertex| graph.neighbors(vertex).len() as f64);
    let wedges: f64 = degrees.map(|degree| degree * (degree - 1.0)).sum();
    Ok(wedges < expected * WEDGE_FACTOR && expected < wedges * WEDGE_FACTOR)
}

/// A core and a periphery with the right number of arcs, jittered so that no symmetry traps the fit.
fn first_guess(graph: &Graph, options: &FitOptions) -> Initiator {
    let (size, mut rng) = (options.size, random::stream(options.seed, CHAINS));
    let shape = |row: usize, column: usize| {
        (1.0 - 0.35 * (row + column) as f64 / (size - 1) as f64) * rng.random_range(0.95..1.05)
    };
    let mut guess = symmetric_if_undirected(graph, Initiator::from_fn(size, shape));
    let wanted =
        (graph.arcs().nnz() as f64).powf(1.0 / f64::from(guess.power_for(graph.vertex_count())));
    let scale = wanted / guess.entries.iter().sum::<f64>();
    guess.entries.iter_mut().for_each(|entry| *entry *= scale);
    guess
}

fn symmetric_if_undirected(graph: &Graph, initiator: Initiator) -> Initiator {
    let mean = |row, column| initiator.at(row, column).midpoint(initiator.at(column, row));
    if graph.is_directed() { initiator } else { Initiator::from_fn(initiator.size, mean) }
}

/// Puts the busiest vertices in the places with the highest expected degree.
fn by_degree(graph: &Graph, initiator: &Initiator, layout: &Layout) -> Vec<Place> {
    let digits = || 0..initiator.size;
    let degree = |u| digits().map(|v| initiator.at(u, v) + initiator.at(v, u)).sum::<f64>();
    let mut expected = vec![1.0];
    while expected.len() < layout.places() {
        let extended = |high| digits().map(move |digit| high * degree(digit));
        expected = expected.into_iter().flat_map(extended).collect::<Vec<f64>>();
    }
    let mut numbers: Vec<usize> = (0..layout.places()).collect();
    sort::by_key(&mut numbers, |&number| !sort::float_key(expected[number]));
    let vertices = graph.busiest_first().into_iter().map(|vertex| vertex as usize);
    let vertices = vertices.chain(graph.vertex_count()..layout.places());
    let mut places = vec![layout.place(0); layout.places()];
    vertices.zip(numbers).for_each(|(vertex, number)| places[vertex] = layout.place(number));
    places
}

/// In the logarithms of the entries, the curvature of (Σ θ)ᵏ is a diagonal matrix plus one of rank
/// one, so Sherman and Morrison's formula inverts it. Entries pressed against a bound stay there.
fn newton_step(initiator: &Initiator, power: u32, gradient: &[f64]) -> Initiator {
    let (k, sum) = (f64::from(power), initiator.entries.iter().sum::<f64>());
    let (diagonal, coupling) = (k * sum.powf(k - 1.0), (k - 1.0) / sum);
    let is_free =
        |&(&entry, &slope): &(&f64, &f64)| if slope > 0.0 { entry < MOST } else { entry > LEAST };
    let free = initiator.entries.iter().zip(gradient).filter(is_free);
    let (mass, push) =
        free.fold((0.0, 0.0), |(mass, push), (entry, slope)| (mass + entry, push + slope));
    let shared = coupling * push / (1.0 + coupling * mass);
    let step = |pair @ (&entry, &slope): (&f64, &f64)| {
        let change = if is_free(&pair) { (slope / entry - shared) / diagonal } else { 0.0 };
        // Near 1 the other terms of the series curve sharply, so go at most halfway there.
        (entry * change.clamp(-0.3, 0.3).exp()).min(f64::midpoint(entry, 1.0)).clamp(LEAST, MOST)
    };
    let entries = initiator.entries.iter().zip(gradient).map(step).collect();
    Initiator { entries, ..*initiator }
}

fn mean_of(iterations: &[(Initiator, f64)]) -> (Initiator, f64) {
    let mean = |of: &dyn Fn(&(Initiator, f64)) -> f64| {
        iterations.iter().map(of).sum::<f64>() / iterations.len() as f64
    };
    let entry = |row, column| mean(&|(initiator, _)| initiator.at(row, column));
    (Initiator::from_fn(iterations[0].0.size, entry), mean(&|(_, value)| *value))
}

fn has_converged(history: &[(Initiator, f64)]) -> bool {
    let ends =
        history[..history.len() / 2].last_chunk::<WINDOW>().zip(history.last_chunk::<WINDOW>());
    ends.is_some_and(|(halfway, last)| {
        let ((before, earlier_value), (after, value)) = (mean_of(halfway), mean_of(last));
        let still = before.entries.iter().zip(&after.entries).all(|(a, b)| (a - b).abs() < SETTLED);
        still && (value / earlier_value - 1.0).abs() < SETTLED
    })
}
