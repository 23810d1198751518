//! Eccentricities of many vertices of a long graph, by sweeping its hierarchy.

use semigraph_sparse::internal::{Execution, threads};
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use crate::centrality::engine::{Allowances, Batch, Elimination, Factored, MinPlus, Sweep};
use crate::{Graph, Monitor, Result};

/// Each source with its eccentricity, in another order. `None` if searching would be quicker.
pub(super) fn eccentricities(
    graph: &Graph,
    sources: &[u32],
    monitor: &Monitor,
) -> Result<Option<Vec<(u32, f64)>>> {
    let arcs = graph.arcs();
    let lengths: Vec<f64> = (0..arcs.nnz()).map(|at| graph.weight_at(at)).collect();
    let tree = (!lengths.contains(&0.0)).then(|| Elimination::if_repaid(graph, sources.len()));
    let Some(tree) = tree.flatten() else { return Ok(None) };
    match MinPlus::new(arcs, &lengths, f64::INFINITY, Allowances::None, 0.0) {
        MinPlus::Whole(it) => sweep(&it.factored(tree, arcs, &|_| 1.0), sources, monitor),
        MinPlus::Real(it) => sweep(&it.factored(tree, arcs, &|_| 1.0), sources, monitor),
    }
    .map(Some)
}

fn sweep<T: PathValue + PartialOrd + Into<f64>, A: StrictlyMonotone<T> + Send>(
    Factored { algebra, hierarchy, values }: &Factored<T, A>,
    sources: &[u32],
    monitor: &Monitor,
) -> Result<Vec<(u32, f64)>> {
    let tree = &hierarchy.tree;
    let mut sources: Vec<u32> = sources.iter().map(|&v| tree.numbers[v as usize]).collect();
    sources.sort_unstable();
    let workspace = || (Sweep::new(hierarchy, values, &**algebra), Batch::default());
    let farthest = |(sweep, batch): &mut (Sweep<'_, T, A>, Batch), sources: &[u32]| {
        let (unreached, mut farthest) = (algebra.zero(), [algebra.empty_path(); LANES]);
        batch.set(hierarchy, sources, true);
        Execution::new().vectorize(
            #[inline(always)]
            || {
                sweep.for_each_row(
                    batch,
                    #[inline(always)]
                    |_, row| {
                        for (most, &distance) in farthest.iter_mut().zip(&row.0) {
                            let is_farther = (distance != unreached) & (distance > *most);
                            *most = if is_farther { distance } else { *most };
                        }
                    },
                )
            },
        );
        farthest
    };
    let mut found = Vec::with_capacity(sources.len());
    for round in sources.chunks(8 * LANES * rayon::current_num_threads()) {
        monitor.report(found.len() as u64, sources.len() as u64)?;
        let rows = threads::map_with(round.chunks(LANES), workspace, farthest);
        let pairs = round.iter().zip(rows.as_flattened());
        found.extend(pairs.map(|(&number, &most)| (tree.vertices[number as usize], most.into())));
    }
    Ok(found)
}
