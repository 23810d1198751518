//! From the nodes and links of one JSON object to a network.

use std::collections::{HashMap, HashSet};

use serde_json::{Map, Value};

use crate::error::quoted;
use crate::read::declared::Declarations;
use crate::table::names::{self, WELL_NAMED};
use crate::{Error, Format, Network, Note, Orientation, ReadOptions, Result};

/// What may name a node, the likeliest first. NetworkX's Cytoscape files link tuples by `value`.
const KEYS: [&str; 5] = ["id", "key", "name", "label", "value"];

pub(super) type Fields = Map<String, Value>;

pub(super) struct Lists<'a> {
    graph: Declarations<'a>,
    /// The value of each of the [`KEYS`], and the line.
    nodes: Vec<([Option<String>; KEYS.len()], u64)>,
    /// The keys that gave the last link its ends.
    ends: [String; 2],
    pub(super) has_links: bool,
    pub(super) orientation: Option<Orientation>,
    pub(super) signs: Signs,
    /// The first link without ends.
    pub(super) fault: Option<Error>,
}

/// What shows which program wrote a file.
#[derive(Default)]
pub(super) struct Signs {
    /// D3 and NetworkX 1, which both linked nodes by position, call the list `links`.
    pub(super) says_links: bool,
    /// NetworkX has a `graph` or a `multigraph`.
    pub(super) is_from_networkx: bool,
    /// Only NetworkX 1 made a list of `graph`.
    pub(super) is_from_networkx_1: bool,
    /// VOSviewer, whose links are undirected, calls the nodes `items`.
    pub(super) says_items: bool,
}

/// The fields of a node or a link, with those that some programs keep one level down.
pub(super) fn fields(item: Value) -> Fields {
    let Value::Object(mut fields) = item else { return Map::from_iter([("id".into(), item)]) };
    for inner in ["data", "attributes", "metadata"] {
        if let Some(Value::Object(inner)) = fields.remove(inner) {
            inner.into_iter().for_each(|(key, value)| _ = fields.entry(key).or_insert(value));
        }
    }
    fields
}

fn label(value: &Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(text.clone()),
        // After a simulation, D3's links hold the nodes themselves.
        Value::Object(node) => KEYS.iter().find_map(|&key| node.get(key)).and_then(label),
        other => Some(other.to_string()),
    }
}

impl<'a> Lists<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Self {
        Self {
            graph: Declarations::new(options),
            nodes: Vec::new(),
            ends: ["source", "target"].map(String::from),
            has_links: false,
            orientation: None,
            signs: Signs::default(),
            fault: None,
        }
    }

    pub(super) fn node(&mut self, fields: &Fields, line: u64) {
        self.nodes.push((KEYS.map(|key| fields.get(key).and_then(label)), line));
    }

    pub(super) fn link(&mut self, fields: &Fields, line: u64) -> Result<()> {
        let edge = self.graph.edge_count();
        let ends = |[from, to]: [&str; 2]| label(fields.get(from)?).zip(label(fields.get(to)?));
        // Beside `source` and `target`, `from` and `to` are attributes, such as those of OSMnx.
        let usual = [["source", "target"], [&*self.ends[0], &*self.ends[1]], ["from", "to"]];
        let keys = usual.into_iter().find(|&keys| ends(keys).is_some());
        let keys = keys.map(|keys| keys.map(String::from)).or_else(|| {
            let keys: Vec<String> = fields.keys().cloned().collect();
            let (pair, _) = names::best_named(&keys).filter(|named| named.1 >= WELL_NAMED)?;
            Some(pair.map(|at| keys[at].clone()))
        });
        let found = keys.and_then(|keys| Some((ends([&keys[0], &keys[1]])?, keys)));
        let fault = || Error::invalid(format!("link {} has no source and target", edge + 1));
        let ((from, to), keys) = found.ok_or_else(|| fault().at_line(line))?;
        self.graph.edge(&from, &to, line);
        for (name, value) in fields.iter().filter(|(name, _)| !keys.contains(name)) {
            if let Some(value) = label(value) {
                self.graph.attribute(edge, name, &value, line);
            }
        }
        self.ends = keys;
        Ok(())
    }

    pub(super) fn finish(mut self, notes: Vec<Note>) -> Result<Network> {
        self.fault.take().map_or(Ok(()), Err)?;
        self.graph.notes.extend(notes);
        // Links name their nodes by one of the keys, or else by position.
        let positions: Vec<String> = (0..self.nodes.len()).map(|at| at.to_string()).collect();
        let by_key = |key: usize| {
            Some((key, self.nodes.iter().map(|node| node.0[key].clone()).collect::<Option<_>>()?))
        };
        let mut namings: Vec<(usize, Vec<String>)> = (0..KEYS.len()).filter_map(by_key).collect();
        let covers = |ids: &[String]| {
            let distinct: HashSet<&str> = ids.iter().map(String::as_str).collect();
            self.graph.ids().all(|id| distinct.contains(id))
        };
        // A `value` is mostly a size, which may happen to equal a position.
        namings.retain(|(key, _)| KEYS[*key] != "value" || !covers(&positions));
        let keyed = match namings.iter().position(|(_, ids)| covers(ids)) {
            None if covers(&positions) || namings.is_empty() => None,
            at => Some(namings.swap_remove(at.unwrap_or(0))),
        };
        let is_open = covers(&positions);
        let keyed = keyed.filter(|(_, ids)| !(is_open && self.are_positions(ids, &positions)));
        let use_names = keyed.as_ref().is_some_and(|(key, _)| KEYS[*key] == "value");
        let ids = keyed.as_ref().map_or(&positions, |(_, ids)| ids);
        let Self { mut graph, nodes, orientation, signs, .. } = self;
        let has_nodes = !nodes.is_empty();
        for (id, ([own, key, name, label, _], line)) in ids.iter().zip(nodes) {
            let vertex = graph.node(id, line)?;
            let own = own.or(key).filter(|_| keyed.is_none());
            *graph.label(vertex) = name.or(label).or(own);
        }
        if let Some((id, line)) = graph.undeclared().filter(|_| has_nodes) {
            return Err(Error::invalid(format!("no node has the id {}", quoted(id))).at_line(line));
        }
        let orientation = orientation.or(signs.says_items.then_some(Orientation::CalledUndirected));
        let use_labels = use_names || graph.has_serial_ids();
        let orientation = orientation.unwrap_or(Orientation::Unstated);
        graph.finish(Format::NodeLink, orientation, Vec::new(), use_labels)
    }

    /// Whether links that fit both the ids and the positions of the nodes mean the positions.
    fn are_positions(&mut self, ids: &[String], positions: &[String]) -> bool {
        if ids == positions || !self.signs.says_links {
            return false;
        }
        // NetworkX lists the links in the order of their sources among the nodes.
        let is_in_order = |names: &[String]| {
            let places: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
            self.graph.sources().map(|id| places[id]).is_sorted()
        };
        let by_order = self.signs.is_from_networkx.then(|| [ids, positions].map(is_in_order));
        if self.signs.is_from_networkx_1 || by_order == Some([false, true]) {
            let text =
                "the links were read by the positions of their nodes, as NetworkX 1 wrote them";
            self.graph.notes.push(Note::new(text));
            return true;
        }
        let known: HashSet<&String> = ids.iter().collect();
        if by_order != Some([true, false]) && positions.iter().all(|at| known.contains(at)) {
            let text = "the links were read by the ids of their nodes, but may be positions, as in \
                        NetworkX 1 and D3 3";
            self.graph.notes.push(Note::new(text));
        }
        false
    }
}
