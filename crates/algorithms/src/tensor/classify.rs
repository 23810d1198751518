//! Predicting classes from features by bagged decision trees (Breiman 1996): section 7.4.5.

use semigraph_sparse::internal::{sort, threads};

use super::Factor;
use super::tree::Examples;
use crate::builder::options;
use crate::error::require;
use crate::{Error, Monitor, Result, random};

/// The book's numbers. It found that more trees gain nothing.
const TREES: usize = 100;
const FOLDS: usize = 10;

options! {
    /// Options for [`classify`].
    pub struct ClassifyOptions {
        /// Seeds the folds and the samples of the trees. The default is 0.
        seed: u64 = 0,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

/// The result of [`classify`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Classification {
    /// The predicted class of each vertex. For a known vertex it comes from trees that never saw it.
    pub classes: Vec<u32>,
    /// For each vertex, the share of the trees that voted for that class.
    pub votes: Vec<f64>,
    /// The share of the known vertices whose class was predicted.
    pub accuracy: f64,
}

/// Predicts the class of every vertex from its [features](super::Model::features), by the vote of
/// 100 decision trees. `known` pairs some vertices with their classes.
///
/// The known vertices are dealt into ten folds, class by class, and each fold is predicted from the
/// other nine. The other vertices are predicted from all ten. A tie goes to the lowest class.
///
/// ```
/// use semigraph_algorithms::tensor::{ClassifyOptions, Factor, classify};
///
/// let features = Factor::new(1, vec![0.1, 0.2, 0.3, 0.7, 0.8, 0.9, 0.85])?;
/// let known = [(0, 5), (1, 5), (2, 5), (3, 8), (4, 8), (5, 8)];
/// let found = classify(&features, &known, &ClassifyOptions::new())?;
/// assert_eq!((found.classes[6], found.accuracy), (8, 1.0));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a known vertex has no features or comes twice, there are fewer than two classes, or the
/// monitor cancels.
pub fn classify(
    features: &Factor,
    known: &[(u32, u32)],
    options: &ClassifyOptions,
) -> Result<Classification> {
    let n = features.rows().len();
    let unknown = unknown_vertices(n, known)?;
    // By class and then at random, so that dealing them in turn gives each fold its share of each.
    let mut known = known.to_vec();
    sort::by_key(&mut known, |&(vertex, _)| random::hash(options.seed, vertex.into()));
    sort::by_key(&mut known, |&(_, class)| class.into());
    let mut names: Vec<u32> = known.iter().map(|&(_, class)| class).collect();
    names.dedup();
    require!(names.len() >= 2, "labels", "needs two classes or more, not {}", names.len());
    let (vertices, classes): (Vec<u32>, Vec<usize>) = (known.iter())
        .map(|&(vertex, class)| (vertex, names.partition_point(|&name| name < class)))
        .unzip();
    let examples = Examples::new(features, &vertices, &classes);

    let mut found = Classification { classes: vec![0; n], votes: vec![0.0; n], accuracy: 0.0 };
    // The last round holds no example back, and predicts the unknown vertices.
    for fold in 0..=FOLDS {
        let (held, training): (Vec<u32>, Vec<u32>) =
            (0..known.len() as u32).partition(|&example| example as usize % FOLDS == fold);
        let held: Vec<u32> = held.iter().map(|&example| vertices[example as usize]).collect();
        let asked = if fold == FOLDS { &unknown } else { &held };
        if asked.is_empty() {
            continue;
        }
        let ballots = threads::try_map(fold * TREES..(fold + 1) * TREES, |tree| {
            options.monitor.report(tree as u64, ((FOLDS + 1) * TREES) as u64)?;
            let rng = random::stream(options.seed, tree as u64);
            Ok::<_, Error>(examples.vote(&training, asked, rng))
        })?;
        for (at, &vertex) in asked.iter().enumerate() {
            let mut tally = vec![0u64; names.len()];
            ballots.iter().for_each(|ballot| tally[ballot[at]] += 1);
            let winner = sort::least(tally.len(), 1, &|class| !tally[class])[0];
            found.classes[vertex as usize] = names[winner];
            found.votes[vertex as usize] = tally[winner] as f64 / TREES as f64;
        }
    }
    let right = known.iter().filter(|&&(vertex, class)| found.classes[vertex as usize] == class);
    found.accuracy = right.count() as f64 / known.len() as f64;
    Ok(found)
}

fn unknown_vertices(vertices: usize, known: &[(u32, u32)]) -> Result<Vec<u32>> {
    let mut is_known = vec![false; vertices];
    for &(vertex, _) in known {
        let seen = is_known.get_mut(vertex as usize);
        let seen = seen.ok_or(Error::UnknownVertex { vertex, vertices })?;
        require!(!*seen, "labels", "has vertex {vertex} twice");
        *seen = true;
    }
    Ok((0..vertices as u32).filter(|&vertex| !is_known[vertex as usize]).collect())
}
