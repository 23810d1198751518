//! A decision tree on a bootstrap sample, grown until its leaves are pure.
//!
//! A node splits where one feature gains the most information (Quinlan 1986). The examples are
//! sorted by each feature once, and a split keeps those orders, so a level takes linear time. The
//! vertices to be classified go down the tree as it grows, so it is never stored, and a branch that
//! none of them takes is not grown.

use rand::Rng;
use semigraph_sparse::internal::sort;

use super::Factor;
use crate::random;

/// The vertices of known class. An example is an index into them.
pub(super) struct Examples<'a> {
    features: &'a Factor,
    /// The class of each example, numbered from 0 without gaps.
    classes: &'a [usize],
    class_count: usize,
    /// For each feature, its value in each example.
    columns: Vec<Vec<f64>>,
    /// For each feature, the examples in ascending order of it.
    orders: Vec<Vec<u32>>,
    /// n log n for each count n.
    n_log_n: Vec<f64>,
}

struct Node {
    /// Its examples, once for each feature, in ascending order of that.
    orders: Vec<u32>,
    /// Indices into the vertices to be classified.
    queries: Vec<usize>,
}

/// Values up to the threshold go one way, and the rest the other.
struct Split {
    feature: usize,
    threshold: f64,
}

impl<'a> Examples<'a> {
    pub(super) fn new(features: &'a Factor, vertices: &[u32], classes: &'a [usize]) -> Self {
        let column = |at| vertices.iter().map(|&vertex| features.row(vertex)[at]).collect();
        let columns: Vec<Vec<f64>> = (0..features.rank()).map(column).collect();
        let order = |column: &Vec<f64>| {
            let order = sort::least(column.len(), usize::MAX, &|at| sort::float_key(column[at]));
            order.into_iter().map(|example| example as u32).collect()
        };
        Self {
            features,
            classes,
            class_count: classes.iter().max().map_or(0, |last| last + 1),
            orders: columns.iter().map(order).collect(),
            columns,
            n_log_n: (0..=vertices.len()).map(|n| n as f64 * libm::log(n.max(1) as f64)).collect(),
        }
    }

    /// The class of each of the `vertices`, by a tree on a sample of the `training` examples.
    pub(super) fn vote(
        &self,
        training: &[u32],
        vertices: &[u32],
        mut rng: random::Generator,
    ) -> Vec<usize> {
        let mut draws = vec![0; self.classes.len()];
        for _ in training {
            draws[training[rng.random_range(0..training.len() as u32) as usize] as usize] += 1;
        }
        let drawn = self.orders.iter().flatten().filter(|&&example| draws[example as usize] > 0);
        let root =
            Node { orders: drawn.copied().collect(), queries: (0..vertices.len()).collect() };
        let (mut open, mut votes) = (vec![root], vec![0; vertices.len()]);
        while let Some(Node { orders, queries }) = open.pop() {
            let mut counts = vec![0; self.class_count];
            for &example in &orders[..orders.len() / self.columns.len()] {
                counts[self.classes[example as usize]] += draws[example as usize];
            }
            let Some(Split { feature, threshold }) = self.best_split(&orders, &counts, &draws)
            else {
                let commonest = sort::least(counts.len(), 1, &|class| !(counts[class] as u64))[0];
                queries.into_iter().for_each(|query| votes[query] = commonest);
                continue;
            };
            let column = &self.columns[feature];
            let (low, high) = orders.iter().partition(|&&it| column[it as usize] <= threshold);
            let (low_queries, high_queries) = (queries.iter())
                .partition(|&&query| self.features.row(vertices[query])[feature] <= threshold);
            let children = [
                Node { orders: low, queries: low_queries },
                Node { orders: high, queries: high_queries },
            ];
            open.extend(children.into_iter().filter(|child| !child.queries.is_empty()));
        }
        votes
    }

    /// The split that leaves the least entropy, unless all have one class or the same features.
    fn best_split(&self, orders: &[u32], counts: &[usize], draws: &[usize]) -> Option<Split> {
        let (total, n_log_n) = (counts.iter().sum::<usize>(), &self.n_log_n);
        if counts.contains(&total) {
            return None;
        }
        let (mut best, mut least_entropy) = (None, f64::INFINITY);
        let mut low_counts = vec![0; counts.len()];
        for (feature, order) in orders.chunks(orders.len() / self.columns.len()).enumerate() {
            low_counts.fill(0);
            // n times the entropy of a side is n log n, less the same for each of its classes.
            // `by_class` is the change in the sum of those since all were on the high side.
            let (column, mut low_total, mut by_class) = (&self.columns[feature], 0, 0.0);
            for pair in order.windows(2) {
                let (class, moved) = (self.classes[pair[0] as usize], draws[pair[0] as usize]);
                let (low, high) = (low_counts[class], counts[class] - low_counts[class]);
                by_class +=
                    n_log_n[low + moved] - n_log_n[low] + n_log_n[high - moved] - n_log_n[high];
                low_counts[class] += moved;
                low_total += moved;
                let entropy = n_log_n[low_total] + n_log_n[total - low_total] - by_class;
                let (below, above) = (column[pair[0] as usize], column[pair[1] as usize]);
                if entropy < least_entropy && below < above {
                    // Between adjacent floats the middle may round up, and would part nothing.
                    let middle = below.midpoint(above);
                    let threshold = if middle < above { middle } else { below };
                    (best, least_entropy) = (Some(Split { feature, threshold }), entropy);
                }
            }
        }
        best
    }
}
