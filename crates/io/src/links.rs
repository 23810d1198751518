//! A multi-link graph or a three-way tensor as its file lists it.

use crate::read::LinkTypes;
use crate::{Format, Labels, Network, Note, Orientation};

/// The entries of a three-way tensor, with nothing merged or mirrored.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Links {
    /// The labels of the sources, the targets and the link types. In an edge table the first two
    /// are the same.
    pub labels: [Labels; 3],
    /// The source, target and type of each link, and its value, which is 1 if it has none.
    pub entries: Vec<([u32; 3], f64)>,
    /// What the file says of direction.
    pub orientation: Orientation,
    /// The format it was read as.
    pub format: Format,
    /// What was assumed or skipped.
    pub notes: Vec<Note>,
}

impl Links {
    pub(crate) fn of_table(network: Network, types: LinkTypes) -> Self {
        let Network { labels, edges, weights, orientation, format, notes, .. } = network;
        let positions = edges.iter().zip(types.of_edge).map(|(&[from, to], kind)| [from, to, kind]);
        let values = weights.into_iter().flatten().chain(std::iter::repeat(1.0));
        let entries = positions.zip(values).collect();
        Self { labels: [labels.clone(), labels, types.labels], entries, orientation, format, notes }
    }
}
