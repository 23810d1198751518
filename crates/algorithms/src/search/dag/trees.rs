//! Folding the trees that hang from a DAG into the weights of their roots.
//!
//! Where all lanes that reach a vertex go on to a leaf, and nothing else leads there, each path to
//! the leaf is one to that vertex and one arc more. The leaf then needs no row: the vertex takes on
//! its weight as a target, and may become a leaf itself. With lengths, few paths tie and the sources
//! of a batch share most of theirs, so most vertices go that way.

use super::{Dag, Step};
use crate::graph::NONE;
use crate::search::tuning::{Technique, Tuning};

/// With more links than this for each row, few rows have a single parent.
const MOST_LINKS: usize = 4;
/// Folding takes three passes over a DAG, which it repays from one row in so many on.
const LEAST_SHARE: usize = 5;
/// In place of a parent, for a row that has several.
const SEVERAL: u32 = NONE - 1;

/// An arc that was folded away. In each of its lanes, all paths to targets of this weight take it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Branch {
    pub(crate) lanes: u64,
    pub(crate) weight: f64,
    pub(crate) tail: u32,
    /// Its place among the arcs of its tail.
    pub(crate) rank: u32,
}

#[derive(Debug, Clone, Copy)]
struct Node {
    /// The one row that links lead here from, and the rank of that arc.
    parent: u32,
    rank: u32,
    links_in: u32,
    /// Those to rows that are not folded.
    links_out: u32,
}

/// The workspace, and the result.
#[derive(Debug, Default)]
pub(crate) struct Trees {
    pub(crate) branches: Vec<Branch>,
    nodes: Vec<Node>,
    /// By row: its new number, or `NONE` if it is folded.
    numbers: Vec<u32>,
}

impl Trees {
    /// Whether enough of a `trial` would be folded, with every vertex as a target.
    pub(crate) fn are_common(mut trial: Dag) -> bool {
        let (mut trees, rows, tuning) = (Self::default(), trial.vertices.len(), Tuning::default());
        trial.set_targets(&tuning, |_| 1.0);
        trees.fold(&mut trial, &tuning);
        trees.branches.len() * LEAST_SHARE >= rows
    }

    /// Takes the trees out of a DAG whose targets are set, unless it has too many links for that.
    pub(crate) fn fold(&mut self, dag: &mut Dag, tuning: &Tuning) {
        self.branches.clear();
        let pays = dag.links.as_slice().len() <= MOST_LINKS * dag.vertices.len();
        if !dag.has_sinks() && tuning.wants(Technique::Trees, pays) {
            self.find_parents(dag);
            self.fold_leaves(dag);
            self.drop_folded(dag);
            tuning.record(Technique::Trees, self.branches.len());
        }
    }

    fn find_parents(&mut self, dag: &Dag) {
        self.nodes.clear();
        self.nodes
            .resize(dag.vertices.len(), Node { parent: NONE, rank: 0, links_in: 0, links_out: 0 });
        for (row, links) in dag.whole().visits() {
            self.nodes[row].links_out += links.len() as u32;
            for link in links {
                let head = &mut self.nodes[link.row as usize];
                let is_only = (head.parent == NONE) | (head.parent == row as u32);
                head.parent = std::hint::select_unpredictable(is_only, row as u32, SEVERAL);
                (head.rank, head.links_in) = (link.rank, head.links_in + 1);
            }
        }
    }

    fn fold_leaves(&mut self, dag: &mut Dag) {
        self.numbers.clear();
        self.numbers.resize(dag.vertices.len(), 0);
        for mut row in (dag.lanes..dag.vertices.len()).rev() {
            // A parent with a lower number has its turn later.
            let turn = row;
            while row >= turn {
                let (Node { parent, rank, links_in, links_out }, lanes) =
                    (self.nodes[row], dag.reached[row]);
                if links_out > 0 || dag.reached.get(parent as usize) != Some(&lanes) {
                    break;
                }
                let (parent, weight) = (parent as usize, dag.targets[row]);
                self.branches.push(Branch { lanes, weight, tail: dag.vertices[parent], rank });
                self.nodes[parent].links_out -= links_in;
                dag.targets[parent] += weight;
                (self.numbers[row], row) = (NONE, parent);
            }
        }
    }

    fn drop_folded(&mut self, dag: &mut Dag) {
        let mut kept = 0;
        for (row, number) in self.numbers.iter_mut().enumerate() {
            (dag.vertices[kept], dag.reached[kept], dag.targets[kept]) =
                (dag.vertices[row], dag.reached[row], dag.targets[row]);
            *number |= kept as u32;
            kept += usize::from(*number != NONE);
        }
        dag.truncate_rows(kept);

        let (links, mut start, mut kept) = (dag.links.as_mut_slice(), 0, 0);
        for step in &mut dag.steps {
            let first = kept;
            for at in start..start + step.links as usize {
                links[kept] = links[at];
                links[kept].row = self.numbers[links[at].row as usize];
                kept += usize::from(links[kept].row != NONE);
            }
            start += step.links as usize;
            *step = Step { row: self.numbers[step.row as usize], links: (kept - first) as u32 };
        }
        dag.links.end = dag.links.first + kept;
        dag.drop_empty_steps();
    }
}
