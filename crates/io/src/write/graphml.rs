//! GraphML, with results as attributes beside those that the graph was read with.

use foldhash::HashMap;

use super::{Attribute, Edges, GraphWriter, Out};
use crate::attributes::{KeptAttributes, Owner, Row};
use crate::error::quoted;
use crate::{Note, Result, Value};

pub(super) fn write(
    graph: &GraphWriter<'_>,
    out: &mut Out<'_>,
    edges: Edges<'_>,
    notes: &mut Vec<Note>,
) -> Result<()> {
    out.push("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    out.push("<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    // Gephi shows `label` and Cytoscape `name`; NetworkX and igraph go by the id.
    key(out, "label", "node", "label", "string");
    key(out, "name", "node", "name", "string");
    if graph.weighted {
        key(out, "weight", "edge", "weight", "double");
    }
    for (owner, attributes) in
        [("node", &graph.vertex_attributes), ("edge", &graph.edge_attributes)]
    {
        for (index, attribute) in attributes.iter().enumerate() {
            key(out, &format!("{owner}{index}"), owner, &attribute.name, xml_type(attribute));
        }
    }
    let kept = Kept::declare(graph, out, notes);
    let direction = if graph.directed { "directed" } else { "undirected" };
    out.push("  <graph edgedefault=\"").push(direction).push("\">");
    kept.data(out, graph.kept.map(|it| &it.graph));
    out.end_line()?;
    for (vertex, label) in graph.labels.iter().enumerate() {
        let label = escaped(&label);
        out.push("    <node id=\"").push(&label).push("\">");
        for key in ["label", "name"] {
            out.push("<data key=\"").push(key).push("\">").push(&label).push("</data>");
        }
        kept.data(out, graph.kept.and_then(|it| it.vertices.get(vertex)));
        data(out, "node", &graph.vertex_attributes, vertex);
        out.push("</node>").end_line()?;
    }
    for (edge, (from, to, weight)) in edges.enumerate() {
        // An edge that leads both ways may have been listed from its other end.
        let row = kept.edges.get(&[from, to]).or_else(|| kept.edges.get(&[to, from]));
        let [from, to] = [from, to].map(|vertex| escaped(&graph.labels.get(vertex)));
        out.push("    <edge source=\"").push(&from).push("\" target=\"").push(&to).push("\">");
        if graph.weighted {
            double(out.push("<data key=\"weight\">"), weight).push("</data>");
        }
        kept.data(out, row);
        data(out, "edge", &graph.edge_attributes, edge);
        out.push("</edge>").end_line()?;
    }
    if graph.labels.iter().any(|label| label.contains(is_forbidden)) {
        notes.push(Note::new("XML holds no control codes, so those in labels are spelled out"));
    }
    out.push("  </graph>\n</graphml>").end_line()
}

/// The attributes that the graph was read with, as they are written again.
#[derive(Default)]
struct Kept {
    /// For each key, whether it is written.
    is_written: Vec<bool>,
    edges: HashMap<[u32; 2], Row>,
}

impl Kept {
    /// Writes the keys. One whose name is taken gets another, unless it only repeats the labels or
    /// the weights.
    fn declare(graph: &GraphWriter<'_>, out: &mut Out<'_>, notes: &mut Vec<Note>) -> Self {
        let Some(kept) = graph.kept else { return Self::default() };
        let is_written = says_more(graph, kept);
        let of_vertices = graph.vertex_attributes.iter().map(Attribute::name);
        let of_edges = graph.edge_attributes.iter().map(Attribute::name);
        let mut taken: [Vec<String>; 3] = [
            Vec::new(),
            of_vertices.chain(["label", "name"]).map(String::from).collect(),
            of_edges.chain(graph.weighted.then_some("weight")).map(String::from).collect(),
        ];
        for (at, key) in kept.keys.iter().enumerate().filter(|&(at, _)| is_written[at]) {
            let (taken, mut name) = (&mut taken[key.owner as usize], key.name.clone());
            let is_kept =
                |name: &str| kept.keys.iter().any(|it| it.owner == key.owner && it.name == name);
            while taken.contains(&name) || (name != key.name && is_kept(&name)) {
                name += "_old";
            }
            if name != key.name {
                let [old, new] = [&key.name, &name].map(|it| quoted(it));
                notes.push(Note::new(format!("the attribute {old} is now {new}")));
                taken.push(name.clone());
            }
            let (owner, name, kind) = (key.owner.name(), escaped(&name), escaped(&key.kind));
            let default = key.default.as_deref().map(escaped);
            let default = default.map_or(String::new(), |it| format!("<default>{it}</default>"));
            out.push(&format!(
                "  <key id=\"kept{at}\" for=\"{owner}\" attr.name=\"{name}\" attr.type=\"{kind}\">\
                 {default}</key>\n"
            ));
        }
        let (edges, differ) = kept.by_ends(graph.directed);
        if differ {
            notes.push(Note::new("merged edges keep only the attributes on which they agree"));
        }
        Self { is_written, edges }
    }

    fn data(&self, out: &mut Out<'_>, row: Option<&Row>) {
        for (key, value) in row.into_iter().flatten().filter(|it| self.is_written[it.0]) {
            out.push("<data key=\"kept").integer(*key).push("\">");
            out.push(&escaped(value)).push("</data>");
        }
    }
}

/// For each kept key, whether it has a value that would not be written anyway.
fn says_more(graph: &GraphWriter<'_>, kept: &KeptAttributes) -> Vec<bool> {
    let mut says_more: Vec<bool> = kept.keys.iter().map(|key| key.default.is_some()).collect();
    kept.edges.iter().chain([&kept.graph]).flatten().for_each(|&(key, _)| says_more[key] = true);
    for (row, label) in kept.vertices.iter().zip(graph.labels.iter()) {
        for (key, value) in row {
            says_more[*key] |=
                !matches!(&*kept.keys[*key].name, "label" | "name") || *value != label;
        }
    }
    if graph.weighted && kept.weight.as_deref() == Some("weight") {
        let keys = kept.keys.iter().zip(&mut says_more);
        keys.filter(|(key, _)| key.owner == Owner::Edge && key.name == "weight")
            .for_each(|(_, says_more)| *says_more = false);
    }
    says_more
}

fn key(out: &mut Out<'_>, id: &str, owner: &str, name: &str, kind: &str) {
    let name = escaped(name);
    out.push(&format!(
        "  <key id=\"{id}\" for=\"{owner}\" attr.name=\"{name}\" attr.type=\"{kind}\"/>\n"
    ));
}

fn xml_type(attribute: &Attribute<'_>) -> &'static str {
    attribute.values.iter().fold("long", |kind, value| match (kind, value) {
        (_, Value::Text(_)) => "string",
        ("long", Value::Float(_)) => "double",
        _ => kind,
    })
}

fn data(out: &mut Out<'_>, owner: &str, attributes: &[Attribute<'_>], at: usize) {
    for (index, attribute) in attributes.iter().enumerate() {
        let Some(value) = attribute.values.get(at).filter(|value| **value != Value::Empty) else {
            continue;
        };
        out.push("<data key=\"").push(owner).integer(index).push("\">");
        match value {
            Value::Text(text) => out.push(&escaped(text)),
            Value::Float(value) => double(out, *value),
            Value::Integer(value) => out.integer(*value),
            Value::Empty => out,
        }
        .push("</data>");
    }
}

/// The types of GraphML are Java's, and so is the spelling of infinity.
fn double<'o, 'w>(out: &'o mut Out<'w>, value: f64) -> &'o mut Out<'w> {
    match value {
        f64::INFINITY => out.push("Infinity"),
        f64::NEG_INFINITY => out.push("-Infinity"),
        _ => out.float(value),
    }
}

fn is_forbidden(character: char) -> bool {
    matches!(character, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            '&' => safe += "&amp;",
            '"' => safe += "&quot;",
            // A parser would turn these into spaces in an attribute.
            '\t' | '\n' | '\r' => safe += &format!("&#{};", character as u32),
            _ if is_forbidden(character) => safe.extend(character.escape_unicode()),
            _ => safe.push(character),
        }
    }
    safe
}
