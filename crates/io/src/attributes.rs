//! The attributes of a GraphML file, kept as text so that results can be written beside them.

use foldhash::HashMap;

use crate::table::names;

/// The values of a graph, a vertex or an edge, each with the position of its key.
pub(crate) type Row = Vec<(usize, String)>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Owner {
    Graph,
    Node,
    Edge,
}

impl Owner {
    pub(crate) const ALL: [Self; 3] = [Self::Graph, Self::Node, Self::Edge];

    /// What GraphML calls it.
    pub(crate) fn name(self) -> &'static str {
        ["graph", "node", "edge"][self as usize]
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Key {
    pub(crate) owner: Owner,
    pub(crate) name: String,
    /// The declared type, such as `double`.
    pub(crate) kind: String,
    pub(crate) default: Option<String>,
}

/// All that a file said of its graph beside the edges.
#[derive(Debug, Clone, Default)]
pub struct KeptAttributes {
    pub(crate) keys: Vec<Key>,
    pub(crate) graph: Row,
    /// Those at the end may be missing.
    pub(crate) vertices: Vec<Row>,
    /// In the order of the file. Those at the end may be missing.
    pub(crate) edges: Vec<Row>,
    /// The ends of each edge.
    pub(crate) ends: Vec<[u32; 2]>,
    /// The attribute that the weights are read from.
    pub(crate) weight: Option<String>,
}

impl KeptAttributes {
    pub(crate) fn push(&mut self, key: usize, at: usize, value: String) {
        // NetworkX reads no blanks around a truth value.
        let value = if self.keys[key].kind == "boolean" { value.trim().to_owned() } else { value };
        let rows = match self.keys[key].owner {
            Owner::Graph => return self.graph.push((key, value)),
            Owner::Node => &mut self.vertices,
            Owner::Edge => &mut self.edges,
        };
        rows.resize(rows.len().max(at + 1), Row::new());
        rows[at].push((key, value));
    }

    /// Gives vertex v the number `places[v]` among `count`.
    pub(crate) fn renumber(&mut self, places: &[Option<u32>], count: usize) {
        let mut rows = vec![Row::new(); count];
        for (row, place) in std::mem::take(&mut self.vertices).into_iter().zip(places) {
            place.iter().for_each(|&place| rows[place as usize].clone_from(&row));
        }
        self.vertices = rows;
    }

    pub(crate) fn reverse(&mut self) {
        self.ends.iter_mut().for_each(|ends| ends.reverse());
    }

    pub(crate) fn forget_edges(&mut self) {
        (self.edges, self.ends, self.weight) = Default::default();
        self.keys
            .iter_mut()
            .filter(|key| key.owner == Owner::Edge)
            .for_each(|it| it.default = None);
    }

    /// The same without what a reader would take for weights.
    pub(crate) fn without_weights(&self) -> Self {
        let mut kept = self.clone();
        let is_weight = |key: &Key| key.owner == Owner::Edge && names::is_weight(&key.name);
        kept.edges.iter_mut().for_each(|row| row.retain(|it| !is_weight(&self.keys[it.0])));
        kept.keys.iter_mut().filter(|key| is_weight(key)).for_each(|key| key.default = None);
        kept
    }

    /// The values on which the parallel edges between two vertices agree, and whether any differ.
    /// Without `is_directed`, the lower end comes first.
    pub(crate) fn by_ends(&self, is_directed: bool) -> (HashMap<[u32; 2], Row>, bool) {
        let (mut merged, mut differ) = (HashMap::<[u32; 2], Row>::default(), false);
        for (&[from, to], row) in self.ends.iter().zip(&self.edges) {
            let ends = if is_directed { [from, to] } else { [from.min(to), from.max(to)] };
            let common = merged.entry(ends).or_insert_with(|| row.clone());
            differ |= common != row;
            common.retain(|value| row.contains(value));
        }
        (merged, differ)
    }
}
