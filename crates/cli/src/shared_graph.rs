//! Loading a graph of which each rank keeps only its tiles.

use std::sync::Arc;

use anyhow::Result;
use semigraph::io::Labels;
use semigraph::semiring::First;
use semigraph::{Direction, Weights};
use semigraph_distributed::{Communicator, DistributedMatrix};

use crate::console::counted;
use crate::input::GraphArgs;
use crate::job::Job;
use crate::layout::LayoutArgs;
use crate::matrices::own_run;
use crate::ranks::Ranks;

const FOR_OTHER_FORMATS: [&str; 13] = [
    "weighted",
    "invert-weights",
    "member",
    "format",
    "columns",
    "weight-attribute",
    "header",
    "no-header",
    "delimiter",
    "decimal",
    "encoding",
    "snap",
    "crs",
];

impl Job {
    /// The adjacency matrix, which is symmetric if the graph is undirected.
    pub(crate) fn load_shared(
        &self,
        ranks: &Arc<Ranks>,
        args: &GraphArgs,
        layout: &LayoutArgs,
    ) -> Result<(DistributedMatrix<()>, Direction)> {
        let layout = layout.resolve(ranks.size(), false)?;
        let share =
            if args.changes_the_graph() { None } else { self.read_share(ranks, &args.file)? };
        let Some(share) = share else {
            let graph = &self.load(args, Weights::Ignored)?.graph;
            let whole = graph.adjacency();
            let arcs =
                own_run(ranks, whole.nnz(), whole.iter()).map(|(from, to, _)| (from, to, ()));
            let matrix =
                DistributedMatrix::build(ranks.clone(), layout, whole.shape(), arcs, First)?;
            return Ok((matrix, graph.direction()));
        };
        self.warn_of_ignored(&FOR_OTHER_FORMATS, "the ranks share a Matrix Market file");
        let (name, n) = (args.file.display(), share.vertex_count()? as usize);
        let declared = if share.symmetric { Direction::Undirected } else { Direction::Directed };
        let direction = args.direction().unwrap_or(declared);
        let ways = if direction == Direction::Undirected && !share.symmetric { 2 } else { 1 };
        let arcs = share.entries.positions.into_iter().flat_map(|(from, to)| {
            [(from, to), (to, from)]
                .into_iter()
                .take(ways)
                .map(|(from, to)| (from as usize, to as usize, ()))
        });
        let matrix = DistributedMatrix::build(ranks.clone(), layout, (n, n), arcs, First)?;
        let arcs = matrix.nnz()?;
        self.tell(&format!(
            "{name}: {}, {} on {}, {}",
            counted(n, "vertex", "vertices"),
            counted(arcs, "arc", "arcs"),
            counted(ranks.size(), "rank", "ranks"),
            if direction == Direction::Directed { "directed" } else { "undirected" },
        ));
        self.keep_labels(Labels::numbered(1, n));
        Ok((matrix, direction))
    }
}
