//! The hidden Markov model of a subgraph that evolves: section 8.2.
//!
//! Each state has a distribution of path types, and each window of time shows some paths. The
//! forward algorithm (Rabiner 1989) weighs the states. It works in logarithms, since a few hundred
//! paths make one state likelier than another by more than a float holds.

use std::collections::HashMap;

use super::PathType;
use crate::error::{is_probability, require};
use crate::{Error, Result};

/// For each window of time, the probability of each hidden state, given the paths seen until then.
///
/// Each of the `states` is the [`path_types`](super::path_types) of its graph of probabilities,
/// [weighted](super::PathOptions::weighted). `start` has their probabilities in the first window,
/// and row s of `transitions` those in the window after one in state s. Each of the `windows` has
/// the paths seen in it, such as those from one vertex, and they count as independent draws from the
/// shares of its state. Types must have the same numbers everywhere.
///
/// ```
/// use semigraph_algorithms::detection::{PathOptions, path_types, state_probabilities};
/// use semigraph_algorithms::tensor::Tensor;
///
/// let paths = |calls, payments| {
///     let links = Tensor::new([2, 2, 2], [([0, 1, 0], calls), ([0, 1, 1], payments)])?;
///     path_types(&links, 1, &PathOptions::new().weighted(true))
/// };
/// let (planning, buying) = (paths(0.9, 0.1)?, paths(0.1, 0.9)?);
/// let transitions = [vec![0.8, 0.2], vec![0.0, 1.0]];
/// let one_call = paths(1.0, 0.0)?;
/// let found = state_probabilities(&[planning, buying], &[0.5, 0.5], &transitions, &[one_call])?;
/// assert!((found[0][0] - 0.9).abs() < 1e-12);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If `start` or a row of `transitions` is no distribution over the states, or if no state that
/// can be reached has all the types of path in a window.
pub fn state_probabilities(
    states: &[Vec<PathType>],
    start: &[f64],
    transitions: &[Vec<f64>],
    windows: &[Vec<PathType>],
) -> Result<Vec<Vec<f64>>> {
    check(states.len(), start, transitions)?;
    let shares: Vec<HashMap<_, f64>> = (states.iter())
        .map(|paths| paths.iter().map(|it| ((&it.vertices, &it.links), it.share)).collect())
        .collect();
    let mut logs: Vec<f64> = start.iter().map(|&chance| libm::log(chance)).collect();
    let mut found = Vec::new();
    for (window, paths) in windows.iter().enumerate() {
        for (log, shares) in logs.iter_mut().zip(&shares) {
            for path in paths {
                let share = shares.get(&(&path.vertices, &path.links)).copied().unwrap_or(0.0);
                *log += path.count * libm::log(share);
            }
        }
        let total = log_of_sum(&logs);
        if !total.is_finite() {
            let reason = format!("no state that window {window} can be in has all of its paths");
            return Err(Error::option("windows", reason));
        }
        found.push(logs.iter().map(|log| libm::exp(log - total)).collect());
        let arriving = |state: usize| {
            let from = |(log, row): (&f64, &Vec<f64>)| log - total + libm::log(row[state]);
            log_of_sum(&logs.iter().zip(transitions).map(from).collect::<Vec<_>>())
        };
        logs = (0..states.len()).map(arriving).collect();
    }
    Ok(found)
}

fn check(states: usize, start: &[f64], transitions: &[Vec<f64>]) -> Result<()> {
    let is_distribution = |row: &[f64]| {
        row.len() == states
            && row.iter().all(|&chance| is_probability(chance))
            && (row.iter().sum::<f64>() - 1.0).abs() < 1e-6
    };
    require!(is_distribution(start), "start", "needs {states} probabilities that add up to 1");
    let rows = transitions.len();
    require!(rows == states, "transitions", "has {rows} rows for {states} states");
    for (state, row) in transitions.iter().enumerate() {
        let fits = is_distribution(row);
        require!(fits, "transitions", "row {state} needs {states} probabilities that add up to 1");
    }
    Ok(())
}

fn log_of_sum(logs: &[f64]) -> f64 {
    let most = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if most == f64::NEG_INFINITY {
        return most;
    }
    most + libm::log(logs.iter().map(|log| libm::exp(log - most)).sum())
}
