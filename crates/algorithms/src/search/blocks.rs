//! The reduction to blocks, for a measure that solves them by other means than a search.

use std::borrow::Cow;

use super::input::Search;
use super::reduction::Reduced;
use super::weights::{Credit, PairWeights, Pass};
use crate::{Graph, Result};

/// A graph whose components are solved each alone.
pub(crate) struct Blocks<'a> {
    pub(crate) graph: &'a Graph,
    /// By arc.
    pub(crate) lengths: Cow<'a, [f64]>,
    /// By vertex: how many it stands for, and its number in the graph that the user gave.
    pub(crate) weights: Cow<'a, [f64]>,
    pub(crate) given: Vec<u32>,
}

impl<'a> Blocks<'a> {
    /// The graph of a search as it is.
    pub(crate) fn whole(search: &'a Search<'_>) -> Self {
        let (graph, lengths) = (&*search.graph, search.lengths.as_ref());
        let lengths =
            lengths.map_or_else(|| vec![1.0; graph.arcs().nnz()].into(), |it| (&it.values).into());
        let given = search.vertices().map(|vertex| vertex as u32).collect();
        Self { graph, lengths, weights: vec![1.0; graph.vertex_count()].into(), given }
    }
}

impl Search<'_> {
    /// A sum over all ordered pairs, for each vertex or edge, of something that must pass every cut vertex
    /// between them. `solve` gives that of the pairs inside each block, by vertex or by arc.
    pub(crate) fn by_block(
        &self,
        credit: Credit,
        solve: &mut dyn FnMut(&Blocks<'_>) -> Result<Vec<f64>>,
    ) -> Result<Vec<f64>> {
        let whole = Blocks::whole(self);
        let pass = Pass { credit, ..Pass::new(PairWeights::symmetric(whole.weights.to_vec())) };
        let reduced = Reduced::in_blocks(self, &pass, &self.settings.resources.monitor)?;
        let (graph, weights) = (&*reduced.graph, (&reduced.weights.targets).into());
        let given =
            graph.vertices().map(|it| whole.given[reduced.vertex_of(it) as usize]).collect();
        let cells =
            solve(&Blocks { graph, lengths: reduced.select(&whole.lengths), weights, given })?;
        Ok(reduced.unfold(cells, credit, &self.graph).values)
    }
}
