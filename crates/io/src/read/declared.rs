//! What GML, GraphML, GEXF and JSON share: nodes with ids and labels, and edges with attributes.

use foldhash::HashMap;

use super::weights::{OFFERED, choose_weight, clear_weight, missing_weights, no_attribute};
use crate::direction::DirectionColumn;
use crate::error::quoted;
use crate::labels::Names;
use crate::network::{Edges, Zeros};
use crate::table::names;
use crate::{
    EdgeColumns, Error, Format, Labels, Network, Note, Orientation, ReadOptions, Result, number,
};

/// Collects nodes and edges in any order.
pub(super) struct Declarations<'a> {
    options: &'a ReadOptions,
    ids: Names,
    /// For each id, its vertex once it is declared, and the line that first mentions it.
    mentions: Vec<(Option<u32>, u64)>,
    /// The id and the label of each vertex.
    nodes: Vec<(u32, Option<String>)>,
    edges: Edges,
    candidates: Vec<Candidate>,
    /// The values that an edge has unless it says otherwise.
    defaults: Vec<(String, String)>,
    /// The other attributes that hold numbers.
    numeric: Vec<String>,
    /// The names of the attributes seen, each with its column if it may state directions.
    directions: HashMap<String, Option<DirectionColumn>>,
    pub(super) notes: Vec<Note>,
}

/// An edge attribute that may be the weight. Its faults count only if it is chosen.
struct Candidate {
    name: String,
    values: Result<Vec<(usize, f64)>>,
    zeros: Zeros,
}

impl<'a> Declarations<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            ids: Names::default(),
            mentions: Vec::new(),
            nodes: Vec::new(),
            edges: Edges::new(false),
            candidates: Vec::new(),
            defaults: Vec::new(),
            numeric: Vec::new(),
            directions: HashMap::default(),
            notes: Vec::new(),
        }
    }

    fn mention(&mut self, id: &str, line: u64) -> u32 {
        let id = self.ids.intern(id);
        self.mentions.resize(self.ids.len(), (None, line));
        id
    }

    pub(super) fn node(&mut self, id: &str, line: u64) -> Result<usize> {
        let (index, vertex) = (self.mention(id, line), self.nodes.len());
        if self.mentions[index as usize].0.replace(vertex as u32).is_some() {
            return Err(
                Error::invalid(format!("two nodes have the id {}", quoted(id))).at_line(line)
            );
        }
        self.nodes.push((index, None));
        Ok(vertex)
    }

    pub(super) fn label(&mut self, vertex: usize) -> &mut Option<String> {
        &mut self.nodes[vertex].1
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn edge_count(&self) -> usize {
        self.edges.ends.len()
    }

    pub(super) fn edge(&mut self, from: &str, to: &str, line: u64) {
        let (from, to) = (self.mention(from, line), self.mention(to, line));
        let (edge, defaults) = (self.edge_count(), std::mem::take(&mut self.defaults));
        self.edges.push(from, to, 1.0);
        defaults.iter().for_each(|(name, value)| self.attribute(edge, name, value, line));
        self.defaults = defaults;
    }

    /// Sets the value of an attribute for the edges to come.
    pub(super) fn set_default(&mut self, name: String, value: String) {
        self.defaults.retain(|known| known.0 != name);
        let is_direction = DirectionColumn::named(&name, self.options).is_some();
        if (self.may_be_weight(&name) || is_direction) && self.defaults.len() < OFFERED {
            self.defaults.push((name, value));
        }
    }

    fn may_be_weight(&self, name: &str) -> bool {
        self.options
            .weight_attribute
            .as_ref()
            .map_or_else(|| names::is_weight(name), |wanted| wanted == name)
    }

    /// Offers an attribute of an edge. A later value replaces an earlier one.
    pub(super) fn attribute(&mut self, edge: usize, name: &str, value: &str, line: u64) {
        if value.trim().is_empty() {
            return;
        }
        if !self.may_be_weight(name) {
            if !self.directions.contains_key(name) {
                self.directions.insert(name.into(), DirectionColumn::named(name, self.options));
            }
            if let Some(Some(column)) = self.directions.get_mut(name) {
                column.set(edge, value, &|error| error.at_line(line));
            }
            let is_new = self.numeric.len() < OFFERED && self.numeric.iter().all(|it| it != name);
            if is_new && name != "id" && value.trim().parse::<f64>().is_ok() {
                self.numeric.push(name.to_owned());
            }
            return;
        }
        let is_same = |known: &Candidate| known.name.eq_ignore_ascii_case(name);
        if self.candidates.len() == OFFERED && !self.candidates.iter().any(is_same) {
            return;
        }
        let at = self.candidates.iter().position(is_same).unwrap_or_else(|| {
            let (name, zeros) = (name.to_owned(), Zeros::default());
            self.candidates.push(Candidate { name, values: Ok(Vec::new()), zeros });
            self.candidates.len() - 1
        });
        let Candidate { values, zeros, .. } = &mut self.candidates[at];
        // A value that replaces a default replaces its 0 too.
        zeros.zero.pop_if(|last| *last == edge);
        zeros.observe(edge, number::sign(value.trim()));
        if let (Ok(known), false) = (&mut *values, self.options.skip_weights) {
            match number::real(value.trim()) {
                Ok(value) => known.push((edge, value)),
                Err(error) => *values = Err(error.at_line(line)),
            }
        }
    }

    /// The first id that an edge uses and no node has, and its line.
    pub(super) fn undeclared(&self) -> Option<(&str, u64)> {
        let mut mentions = self.ids.iter().zip(&self.mentions);
        mentions.find(|(_, mention)| mention.0.is_none()).map(|(id, mention)| (id, mention.1))
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = &str> {
        self.ids.iter()
    }

    /// The id of the source of each edge.
    #[cfg(feature = "json")]
    pub(super) fn sources(&self) -> impl Iterator<Item = &str> {
        self.edges.ends.iter().map(|ends| self.ids.get(ends[0]))
    }

    /// Whether the ids are serial numbers, as from igraph, Gephi, yEd and Cytoscape, and not names,
    /// as from NetworkX.
    pub(super) fn has_serial_ids(&self) -> bool {
        let is_serial = |id: &str| id.strip_prefix('n').unwrap_or(id).parse::<u64>().is_ok();
        self.ids().all(|id| id.split("::").all(is_serial))
    }

    pub(super) fn note_undeclared(&mut self) {
        let note = self.undeclared().map(|(id, line)| {
            let id = quoted(id);
            Note::new(format!(
                "added the nodes that only edges mention, such as {id} on line {line}"
            ))
        });
        self.notes.extend(note);
    }

    /// `both_ways` is as in [`Edges`]. Labels name the vertices if `use_labels` and they can.
    pub(super) fn finish(
        mut self,
        format: Format,
        stated: Orientation,
        both_ways: Vec<bool>,
        use_labels: bool,
    ) -> Result<Network> {
        for (id, mention) in
            (0..).zip(&mut self.mentions).filter(|(_, mention)| mention.0.is_none())
        {
            mention.0 = Some(self.nodes.len() as u32);
            self.nodes.push((id, None));
        }
        for end in self.edges.ends.as_flattened_mut() {
            *end = self.mentions[*end as usize].0.expect("every id is a vertex by now");
        }
        let named = |use_labels: bool| {
            Labels::from_names(self.nodes.iter().map(|(id, label)| match label {
                Some(label) if use_labels && !label.is_empty() => label,
                _ => self.ids.get(*id),
            }))
        };
        let labels = named(use_labels).or_else(|clash| {
            self.notes.push(Note::new(format!("{clash}, so the vertices go by their ids")));
            named(false)
        })?;
        let likely: Vec<&str> = self.candidates.iter().map(|candidate| &*candidate.name).collect();
        let weight = clear_weight(&likely).map(|at| likely[at].to_owned());
        let has_weights = self.choose_weights()?;
        let directions = self.directions.into_values().flatten().collect();
        let column = DirectionColumn::best(directions, self.options)?;
        let edges = Edges { both_ways, ..self.edges };
        let mut network =
            Network::with_directions(format, labels, edges, stated, column, self.options)?;
        network.notes.extend(self.notes);
        let (source, target) = ("source".into(), "target".into());
        network.columns = Some(EdgeColumns { source, target, weight, numeric: self.numeric });
        Ok(network.having_weights(has_weights))
    }

    fn choose_weights(&mut self) -> Result<bool> {
        if self.options.weighs_by_geometry() {
            return Ok(false);
        }
        let likely: Vec<&str> = self.candidates.iter().map(|candidate| &*candidate.name).collect();
        let Some(chosen) = choose_weight(&likely, self.options, &mut self.notes)? else {
            let wanted = self.options.weight_attribute.as_ref();
            return wanted.map_or(Ok(false), |name| Err(no_attribute(name, &self.numeric)));
        };
        let is_clear = clear_weight(&likely).is_some();
        let Candidate { name, values, zeros } = self.candidates.swap_remove(chosen);
        if is_clear {
            self.edges.zeros = zeros;
        }
        if !self.options.skip_weights {
            let mut weights = vec![None; self.edge_count()];
            values?.into_iter().for_each(|(edge, value)| weights[edge] = Some(value));
            let missing = weights.iter().filter(|weight| weight.is_none()).count();
            self.notes.extend(missing_weights(&name, missing));
            self.edges.weights =
                Some(weights.into_iter().map(|weight| weight.unwrap_or(1.0)).collect());
        }
        Ok(true)
    }
}

/// Resolves character references and the entities of HTML, with which GML spells accents. Any other
/// `&` stands for itself.
pub(super) fn unescape(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_once(';').unwrap_or(("", piece));
        match reference(name) {
            Some(character) => plain.extend([character.encode_utf8(&mut [0; 4]), rest]),
            None if name.starts_with('#') => plain.extend(["&", piece]),
            None => plain += &html_escape::decode_html_entities(&format!("&{piece}")),
        }
    }
    plain
}

pub(super) fn reference(name: &str) -> Option<char> {
    let code = match name.strip_prefix('#') {
        Some(code) => match code.strip_prefix(['x', 'X']) {
            Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16).ok()?,
            None => code.parse().ok()?,
        },
        None => return quick_xml::escape::resolve_xml_entity(name)?.chars().next(),
    };
    char::from_u32(code).filter(|&character| character != '\0')
}
