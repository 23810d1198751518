//! A division of the vertices into groups.

use semigraph_sparse::{Csr, Matrix};

use crate::error::require;
use crate::{Graph, Result};

/// A group for each vertex. Groups are numbered from 0 in the order of their lowest vertices, so
/// equal divisions compare equal however they were found.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Partition {
    groups: Vec<u32>,
    count: usize,
}

impl Partition {
    /// Puts vertices with equal labels in one group.
    ///
    /// ```
    /// use semigraph_algorithms::Partition;
    ///
    /// assert_eq!(Partition::from_labels(["b", "a", "b"]).groups(), [0, 1, 0]);
    /// ```
    pub fn from_labels<L: Eq + std::hash::Hash>(labels: impl IntoIterator<Item = L>) -> Self {
        let mut numbers = std::collections::HashMap::new();
        let number = |label| {
            let next = numbers.len() as u32;
            *numbers.entry(label).or_insert(next)
        };
        let groups = labels.into_iter().map(number).collect();
        Self { groups, count: numbers.len() }
    }

    /// As [`from_labels`](Self::from_labels), for labels that are below their own count.
    pub(crate) fn from_small_labels(mut groups: Vec<u32>) -> Self {
        let (mut numbers, mut count) = (vec![0u32; groups.len()], 0);
        for group in &mut groups {
            let number = &mut numbers[*group as usize];
            if *number == 0 {
                count += 1;
                *number = count;
            }
            *group = *number - 1;
        }
        Self { groups, count: count as usize }
    }

    /// As [`from_labels`](Self::from_labels), where each label is a lower vertex of its group, or for the lowest itself.
    pub(crate) fn from_lowest(mut groups: Vec<u32>) -> Self {
        let mut count = 0;
        for vertex in 0..groups.len() {
            let lowest = groups[vertex] as usize;
            groups[vertex] = count;
            count += u32::from(lowest == vertex);
            groups[vertex] = groups[lowest];
        }
        Self { groups, count: count as usize }
    }

    /// The group of each vertex.
    pub fn groups(&self) -> &[u32] {
        &self.groups
    }

    /// The number of groups.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The vertices of each group, ascending.
    pub fn members(&self) -> Vec<Vec<u32>> {
        let mut members = vec![Vec::new(); self.count];
        (0..).zip(&self.groups).for_each(|(vertex, &group)| members[group as usize].push(vertex));
        members
    }

    /// A row for each vertex, with `entry` in the column of its group.
    pub(crate) fn matrix(&self, entry: f64) -> Result<Matrix<f64>> {
        let (groups, n) = (self.groups.clone(), self.groups.len());
        Ok(Csr::new((n, self.count), (0..=n).collect(), groups, vec![entry; n])?.into())
    }

    pub(crate) fn check_fits(&self, graph: &Graph) -> Result<()> {
        let (labels, vertices) = (self.groups.len(), graph.vertex_count());
        require!(labels == vertices, "labels", "{labels} labels for {vertices} vertices");
        Ok(())
    }

    /// The number of vertices in each group.
    pub fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.count];
        self.groups.iter().for_each(|&group| sizes[group as usize] += 1);
        sizes
    }
}
