//! GraphML. Nested graphs are flattened.

use std::collections::HashMap;

use quick_xml::events::BytesStart;

use super::declared::Declarations;
use super::places::{self, Places};
use super::xml::{self, Handler, attribute, required};
use crate::attributes::{KeptAttributes, Key, Owner};
use crate::error::quoted;
use crate::table::names;
use crate::text::Text;
use crate::{Error, Format, Network, Note, Orientation, ReadOptions, Result};

/// An open element.
enum Element {
    Root,
    Graph {
        undirected: bool,
    },
    Node(usize),
    Edge(usize),
    /// With its id, and the name of its attribute if that can be on an edge.
    Key(String, Option<String>),
    /// `data` or `default`, with the id of its key and the text so far.
    Value(String, String),
    /// An element within the data of a node, where yEd keeps how it is drawn.
    Drawing,
    /// The text that yEd shows on a node.
    Caption(String),
    Skipped,
}

struct Parser<'a> {
    graph: Declarations<'a>,
    /// The node that was opened last.
    vertex: usize,
    /// The attribute names by key id, for nodes and for edges. Gephi has used one id for both.
    keys: [HashMap<String, String>; 2],
    /// The keys under which yEd draws nodes.
    drawings: Vec<String>,
    both_ways: Vec<bool>,
    orientation: Option<Orientation>,
    graphs: usize,
    options: &'a ReadOptions,
    /// The key of the graph's coordinate system.
    crs_key: Option<String>,
    /// If the keys promise coordinates, and those are wanted.
    places: Option<Places>,
    /// If the attributes are wanted.
    kept: Option<KeptAttributes>,
    /// The position among the kept keys by key id, for each [`Owner`].
    kept_keys: [HashMap<String, usize>; 3],
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Network> {
    let mut parser = Parser {
        graph: Declarations::new(options),
        vertex: 0,
        keys: Default::default(),
        drawings: Vec::new(),
        both_ways: Vec::new(),
        orientation: None,
        graphs: 0,
        options,
        crs_key: None,
        places: None,
        kept: options.keeps_attributes.then(KeptAttributes::default),
        kept_keys: Default::default(),
    };
    xml::walk(text, &mut parser)?;
    parser.finish()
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
            (None, "graphml") => Element::Root,
            (None, other) => return Err(xml::wrong_root("GraphML", other)),
            (Some(Element::Root | Element::Graph { .. }), "key") => self.key(tag)?,
            (Some(Element::Key(id, _)), "default") => Element::Value(id.clone(), String::new()),
            (Some(Element::Root), "graph") if self.graphs > 0 => {
                self.graphs += 1;
                Element::Skipped
            }
            (Some(Element::Root | Element::Node(_) | Element::Edge(_)), "graph") => {
                self.graph(tag)?
            }
            (Some(Element::Graph { .. }), "node") => {
                self.vertex = self.graph.node(&required(tag, "id")?, line)?;
                Element::Node(self.vertex)
            }
            (Some(&Element::Node(vertex)), "data")
                if self.drawings.contains(&required(tag, "key")?) =>
            {
                self.vertex = vertex;
                Element::Drawing
            }
            (Some(Element::Drawing), "NodeLabel") => Element::Caption(String::new()),
            (Some(Element::Drawing), _) => Element::Drawing,
            (Some(&Element::Graph { undirected }), "edge") => self.edge(tag, undirected, line)?,
            (Some(Element::Graph { .. }), "hyperedge") => {
                return Err(Error::unsupported("hyperedges are not supported"));
            }
            (Some(Element::Node(_) | Element::Edge(_)), "data") => {
                Element::Value(required(tag, "key")?, String::new())
            }
            (Some(Element::Graph { .. }), "data") => {
                Element::Value(attribute(tag, "key")?.unwrap_or_default(), String::new())
            }
            _ => Element::Skipped,
        })
    }

    fn text(element: &mut Element) -> Option<&mut String> {
        match element {
            Element::Value(_, text) | Element::Caption(text) => Some(text),
            _ => None,
        }
    }

    fn end(&mut self, parent: Option<&Element>, element: Element, line: u64) {
        match (parent, element) {
            (Some(Element::Key(_, name)), Element::Value(id, value)) => {
                for &key in self.kept_keys.iter().filter_map(|keys| keys.get(&id)) {
                    self.kept.iter_mut().for_each(|it| it.keys[key].default = Some(value.clone()));
                }
                name.iter().for_each(|name| self.graph.set_default(name.clone(), value.clone()));
            }
            (Some(&Element::Edge(edge)), Element::Value(id, value)) => {
                let name = self.keys[1].get(&id).unwrap_or(&id);
                self.graph.attribute(edge, name, &value, line);
                self.places.iter_mut().for_each(|it| it.of_edge(edge, name, &value, line));
                self.keep(Owner::Edge, edge, &id, value);
            }
            (Some(&Element::Node(vertex)), Element::Value(id, value)) => {
                let name = self.keys[0].get(&id).unwrap_or(&id);
                self.places.iter_mut().for_each(|it| it.of_vertex(vertex, name, &value));
                let label = self.graph.label(vertex);
                if name.eq_ignore_ascii_case("name")
                    || (label.is_none() && name.eq_ignore_ascii_case("label"))
                {
                    *label = Some(value.clone());
                }
                self.keep(Owner::Node, vertex, &id, value);
            }
            (Some(Element::Graph { .. }), Element::Value(id, value)) => {
                if self.crs_key.as_ref() == Some(&id) {
                    self.places.iter_mut().for_each(|it| it.crs = Some(value.trim().to_owned()));
                }
                self.keep(Owner::Graph, 0, &id, value);
            }
            (_, Element::Caption(text)) if !text.trim().is_empty() => {
                self.graph.label(self.vertex).get_or_insert_with(|| text.trim().to_owned());
            }
            _ => {}
        }
    }
}

impl Parser<'_> {
    fn key(&mut self, tag: &BytesStart<'_>) -> Result<Element> {
        let id = required(tag, "id")?;
        let name = attribute(tag, "attr.name")?.unwrap_or_else(|| id.clone());
        if attribute(tag, "yfiles.type")?.is_some_and(|it| it == "nodegraphics")
            && self.drawings.len() < 8
        {
            self.drawings.push(id.clone());
        }
        let owner = attribute(tag, "for")?.unwrap_or_else(|| "all".into());
        if owner == "graph" && name == "crs" {
            self.crs_key = Some(id.clone());
        }
        let applies = ["node", "edge"].map(|kind| owner == kind || owner == "all");
        for (keys, _) in self.keys.iter_mut().zip(applies).filter(|&(_, applies)| applies) {
            keys.insert(id.clone(), name.clone());
        }
        // A key without a name holds the markup of some program.
        if let (Some(kept), Some(name)) = (&mut self.kept, attribute(tag, "attr.name")?) {
            let kind = attribute(tag, "attr.type")?.unwrap_or_else(|| "string".into());
            for owner in Owner::ALL.into_iter().filter(|it| [it.name(), "all"].contains(&&*owner)) {
                self.kept_keys[owner as usize].insert(id.clone(), kept.keys.len());
                let (name, kind) = (name.clone(), kind.clone());
                kept.keys.push(Key { owner, name, kind, default: None });
            }
        }
        Ok(Element::Key(id, applies[1].then_some(name)))
    }

    fn keep(&mut self, owner: Owner, at: usize, id: &str, value: String) {
        if let Some(kept) = &mut self.kept
            && let Some(&key) = self.kept_keys[owner as usize].get(id)
        {
            kept.push(key, at, value);
        }
    }

    fn graph(&mut self, tag: &BytesStart<'_>) -> Result<Element> {
        let orientation =
            match attribute(tag, "edgedefault")?.map(|value| value.to_lowercase()).as_deref() {
                Some("undirected") => Orientation::Undirected,
                Some("directed") => Orientation::Directed,
                Some("mixed") => Orientation::Unstated,
                Some(other) => {
                    return Err(Error::invalid(format!("edgedefault cannot be {}", quoted(other))));
                }
                None => self.orientation.unwrap_or(Orientation::Unstated),
            };
        self.orientation.get_or_insert(orientation);
        let [of_nodes, of_edges] = self.keys.each_ref().map(HashMap::values);
        let has_places = of_nodes.into_iter().any(|name| places::axis(name).is_some())
            || of_edges.clone().any(|name| name == "geometry");
        let has_weights = of_edges.into_iter().any(|name| names::is_weight(name));
        if self.graphs == 0 && has_places && self.options.wants_geometry(has_weights) {
            self.places = Some(Places::default());
        }
        self.graphs = 1;
        Ok(Element::Graph { undirected: orientation == Orientation::Undirected })
    }

    fn edge(&mut self, tag: &BytesStart<'_>, undirected: bool, line: u64) -> Result<Element> {
        self.both_ways.push(
            match attribute(tag, "directed")?.map(|value| value.to_lowercase()).as_deref() {
                Some("true" | "1") => false,
                Some("false" | "0") => true,
                Some(other) => {
                    return Err(Error::invalid(format!("directed cannot be {}", quoted(other))));
                }
                None => undirected,
            },
        );
        let edge = self.graph.edge_count();
        self.graph.edge(&required(tag, "source")?, &required(tag, "target")?, line);
        Ok(Element::Edge(edge))
    }

    fn finish(self) -> Result<Network> {
        let Self { mut graph, mut both_ways, orientation, graphs, places, kept, .. } = self;
        let orientation = orientation.ok_or_else(|| Error::invalid("the file has no <graph>"))?;
        if orientation == Orientation::Unstated && !both_ways.contains(&true) {
            both_ways.clear();
        }
        graph.note_undeclared();
        graph
            .notes
            .extend((graphs > 1).then(|| Note::new(format!("read the first of {graphs} graphs"))));
        let are_serial = graph.has_serial_ids();
        let mut network = graph.finish(Format::GraphMl, orientation, both_ways, are_serial)?;
        let geometry = places.map(|places| places.finish(&network.labels, network.listed_edges()));
        network.geometry = geometry.transpose()?;
        network.listing.attributes = kept;
        Ok(network)
    }
}
