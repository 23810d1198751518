//! The form in which serde stores a graph. What is read is checked.
//!
//! Version 2 adds three fields at the end. A format that names no fields, such as bincode, must not be
//! asked for them in a graph of version 1, which a derived reader would do.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Direction, Graph, Merge, Side};

const VERSION: u32 = 2;
const FIELDS: &[&str] = &[
    "version",
    "vertices",
    "directed",
    "edges",
    "weights",
    "are_strengths",
    "length_noise",
    "is_target",
];

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    vertices: usize,
    directed: bool,
    edges: Vec<(u32, u32)>,
    weights: Option<Vec<f64>>,
    /// Whether the graph weighs each edge by the inverse of what is stored.
    #[serde(default)]
    are_strengths: bool,
    #[serde(default)]
    length_noise: f64,
    /// By vertex of a graph that has sides.
    #[serde(default)]
    is_target: Option<Vec<bool>>,
}

impl Serialize for Graph {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let weights = || self.by_strength().edges().map(|(.., weight)| weight).collect();
        let stored = Stored {
            version: VERSION,
            vertices: self.vertex_count(),
            directed: self.is_directed(),
            edges: self.edges().map(|(from, to, _)| (from, to)).collect(),
            weights: self.is_weighted().then(weights),
            are_strengths: self.has_strengths(),
            length_noise: self.length_noise(),
            is_target: self.sides().map(|it| it.iter().map(|&it| it == Side::Targets).collect()),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Graph {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = deserializer.deserialize_struct("Stored", FIELDS, AnyVersion)?;
        if !(1..=VERSION).contains(&stored.version) {
            let reason = format!("format version {} needs a newer semigraph", stored.version);
            return Err(Error::custom(reason));
        }
        let edges = stored.edges.len();
        if let Some(weights) = stored.weights.as_ref().filter(|weights| weights.len() != edges) {
            return Err(Error::custom(format!("{} weights for {edges} edges", weights.len())));
        }
        stored.restore().map_err(Error::custom)
    }
}

impl Stored {
    fn restore(mut self) -> crate::Result<Graph> {
        if let Some(is_target) = self.is_target.take() {
            let side = |is_target| if is_target { Side::Targets } else { Side::Sources };
            return self.restore()?.with_sides(is_target.into_iter().map(side));
        }
        let direction = if self.directed { Direction::Directed } else { Direction::Undirected };
        let Some(weights) = self.weights else {
            return Graph::from_edges(self.vertices, direction, self.edges);
        };
        let edges = self.edges.into_iter().zip(weights).map(|((from, to), it)| (from, to, it));
        let graph = Graph::from_weighted_edges(self.vertices, direction, edges, Merge::Min)?;
        if self.are_strengths {
            graph.invert_weights()
        } else {
            graph.with_length_noise(self.length_noise)
        }
    }
}

struct AnyVersion;

impl<'de> Visitor<'de> for AnyVersion {
    type Value = Stored;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a graph")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Stored, A::Error> {
        Stored::deserialize(MapAccessDeserializer::new(map))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Stored, A::Error> {
        let version = next(&mut fields)?;
        Ok(Stored {
            version,
            vertices: next(&mut fields)?,
            directed: next(&mut fields)?,
            edges: next(&mut fields)?,
            weights: next(&mut fields)?,
            are_strengths: if version >= 2 { next(&mut fields)? } else { false },
            length_noise: if version >= 2 { next(&mut fields)? } else { 0.0 },
            is_target: if version >= 2 { next(&mut fields)? } else { None },
        })
    }
}

fn next<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(fields: &mut A) -> Result<T, A::Error> {
    fields.next_element()?.ok_or_else(|| Error::custom("a graph lacks a field"))
}
