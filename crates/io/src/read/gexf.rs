//! GEXF 1.1 to 1.3. Nested nodes are flattened, and the times of a dynamic graph are set aside.

use std::collections::HashMap;

use quick_xml::events::BytesStart;

use super::declared::Declarations;
use super::xml::{self, Handler, attribute, required};
use crate::error::quoted;
use crate::text::Text;
use crate::{Error, Format, Network, Note, Orientation, ReadOptions, Result};

enum Element {
    Root,
    /// An element that may have nodes and edges in it.
    Structure,
    /// The declarations of the edges' attributes.
    Attributes,
    Attribute(String),
    /// With the name of its attribute and the text so far.
    Default(String, String),
    /// An edge, or its list of values.
    Edge(usize),
    Skipped,
}

struct Parser<'a> {
    graph: Declarations<'a>,
    /// The names of the edges' attributes, by id.
    titles: HashMap<String, String>,
    /// Whether an edge without a type leads both ways. None until the graph starts.
    undirected: Option<bool>,
    both_ways: Vec<bool>,
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Network> {
    let graph = Declarations::new(options);
    let mut parser =
        Parser { graph, titles: HashMap::new(), undirected: None, both_ways: Vec::new() };
    xml::walk(text, &mut parser)?;
    let Parser { mut graph, undirected, both_ways, .. } = parser;
    let undirected = undirected.ok_or_else(|| Error::invalid("the file has no <graph>"))?;
    let orientation = if undirected { Orientation::Undirected } else { Orientation::Directed };
    graph.note_undeclared();
    let use_labels = graph.has_serial_ids();
    graph.finish(Format::Gexf, orientation, both_ways, use_labels)
}

fn leads_both_ways(tag: &BytesStart<'_>, name: &str) -> Result<Option<bool>> {
    match attribute(tag, name)?.map(|value| value.to_lowercase()).as_deref() {
        // Gephi writes `mixed` above edges that state their own types.
        None | Some("mixed") => Ok(None),
        Some("undirected" | "mutual") => Ok(Some(true)),
        Some("directed") => Ok(Some(false)),
        Some(other) => Err(Error::invalid(format!("{name} cannot be {}", quoted(other)))),
    }
}

impl Handler for Parser<'_> {
    type Element = Element;

    fn start(
        &mut self,
        parent: Option<&Element>,
        tag: &BytesStart<'_>,
        line: u64,
    ) -> Result<Element> {
        Ok(match (parent, tag.local_name().as_ref()) {
            (None, "gexf") => Element::Root,
            (None, other) => return Err(xml::wrong_root("GEXF", other)),
            (Some(Element::Root), "graph") if self.undirected.is_some() => {
                return Err(Error::invalid("a second <graph>"));
            }
            (Some(Element::Root), "graph") => {
                self.undirected = leads_both_ways(tag, "defaultedgetype")?.or(Some(true));
                if attribute(tag, "mode")?.is_some_and(|mode| mode == "dynamic") {
                    let text =
                        "the graph is dynamic; the edges of all times were read as one graph";
                    self.graph.notes.push(Note::new(text));
                }
                Element::Structure
            }
            (Some(Element::Structure), "nodes" | "edges") => Element::Structure,
            (Some(Element::Structure), "node") => {
                let vertex = self.graph.node(&required(tag, "id")?, line)?;
                *self.graph.label(vertex) = attribute(tag, "label")?;
                Element::Structure
            }
            (Some(Element::Structure), "edge") => {
                let edge = self.graph.edge_count();
                self.graph.edge(&required(tag, "source")?, &required(tag, "target")?, line);
                self.both_ways
                    .push(leads_both_ways(tag, "type")?.or(self.undirected) == Some(true));
                if let Some(weight) = attribute(tag, "weight")? {
                    self.graph.attribute(edge, "weight", &weight, line);
                }
                Element::Edge(edge)
            }
            (Some(Element::Structure), "attributes") if required(tag, "class")? == "edge" => {
                Element::Attributes
            }
            (Some(Element::Attributes), "attribute") => {
                let id = required(tag, "id")?;
                let title = attribute(tag, "title")?.unwrap_or_else(|| id.clone());
                self.titles.insert(id, title.clone());
                Element::Attribute(title)
            }
            (Some(Element::Attribute(name)), "default") => {
                Element::Default(name.clone(), String::new())
            }
            (Some(&Element::Edge(edge)), "attvalues") => Element::Edge(edge),
            (Some(&Element::Edge(edge)), "attvalue") => {
                // Early versions say `id` for `for`.
                let id = attribute(tag, "for")?.map_or_else(|| required(tag, "id"), Ok)?;
                let name = self.titles.get(&id).unwrap_or(&id);
                self.graph.attribute(edge, name, &required(tag, "value")?, line);
                Element::Skipped
            }
            _ => Element::Skipped,
        })
    }

    fn text(element: &mut Element) -> Option<&mut String> {
        match element {
            Element::Default(_, value) => Some(value),
            _ => None,
        }
    }

    fn end(&mut self, _: Option<&Element>, element: Element, _: u64) {
        if let Element::Default(name, value) = element {
            self.graph.set_default(name, value);
        }
    }
}
