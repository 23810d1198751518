//! The first of the items with the highest score, kept as the scores change.

/// Scores that differ by less than this fraction tie, since rounding differs between methods.
const ROUNDING: f64 = 1e-9;
const ABSENT: f64 = -1.0;

/// A tournament tree: each node holds the highest score below it. No score is negative.
pub(crate) struct Tournament {
    nodes: Vec<f64>,
    /// The node of item 0.
    first_leaf: usize,
}

impl Tournament {
    /// None of the items has a score yet.
    pub(crate) fn new(items: usize) -> Self {
        let first_leaf = items.next_power_of_two();
        Self { nodes: vec![ABSENT; 2 * first_leaf], first_leaf }
    }

    pub(crate) fn set(&mut self, item: usize, mut score: f64) {
        let mut node = self.first_leaf + item;
        while node > 0 && self.nodes[node] != score {
            self.nodes[node] = score;
            (score, node) = (score.max(self.nodes[node ^ 1]), node / 2);
        }
    }

    /// Takes out the first item whose score ties with the highest, and gives its score too.
    pub(crate) fn pop(&mut self) -> Option<(usize, f64)> {
        let least = Some(self.nodes[1]).filter(|&top| top != ABSENT)? * (1.0 - ROUNDING);
        let mut node = 1;
        while node < self.first_leaf {
            node = 2 * node + usize::from(self.nodes[2 * node] < least);
        }
        let winner = (node - self.first_leaf, self.nodes[node]);
        self.set(winner.0, ABSENT);
        Some(winner)
    }
}
