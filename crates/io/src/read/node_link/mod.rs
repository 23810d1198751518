//! Lists of nodes and of links in JSON, as NetworkX, D3, Cytoscape, graphology, VOSviewer and the
//! JSON Graph Format have them. The lists are streamed, and only one node or link at a time is held
//! as a tree.

mod lists;

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufReader, Read};

use lists::{Lists, fields};
use serde_core::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use super::non_finite::Mended;
use crate::text::{Text, count_lines};
use crate::{Error, Network, Note, Orientation, ReadOptions, Result, limits};

/// The lists are sought so many objects down.
const DEPTH: usize = 3;

/// How far the parser is.
struct Position {
    line: Cell<u64>,
    /// The bytes since the last node or link.
    bytes: Cell<usize>,
}

struct Counted<'a, R>(R, &'a Position);

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let (length, Position { line, bytes }) = (self.0.read(into)?, self.1);
        line.set(line.get() + count_lines(&into[..length]));
        bytes.set(bytes.get() + length);
        if bytes.get() > limits::LINE_BYTES {
            Err(io::Error::other(limits::line_too_long()))
        } else {
            Ok(length)
        }
    }
}

struct Parser<'a> {
    options: &'a ReadOptions,
    position: &'a Position,
    /// The lists of each open object, the outermost first.
    open: Vec<Lists<'a>>,
    /// The first inner object with links, which is the graph unless the outermost has links too.
    inner: Option<Lists<'a>>,
    inner_count: usize,
    /// Our own error, which would lose its kind on the way through the parser's.
    fault: Option<Error>,
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Network> {
    let position = &Position { line: Cell::new(1), bytes: Cell::new(0) };
    let open = vec![Lists::new(options)];
    let mut parser = Parser { options, position, open, inner: None, inner_count: 0, fault: None };
    let bytes = Counted(BufReader::new(Mended::new(text)), position);
    let mut json = serde_json::Deserializer::from_reader(bytes);
    if let Err(error) = Part(&mut parser, Place::Top).deserialize(&mut json) {
        let error = parser.fault.unwrap_or_else(|| match error.to_string() {
            _ if error.is_io() => io::Error::from(error).into(),
            text if text.starts_with("recursion") => {
                Error::limit("values nest deeper than the limit of 128")
            }
            text => Error::invalid(format!("this is no node-link JSON: {text:.200}")),
        });
        return Err(error.at_line(position.line.get()));
    }
    if json.end().is_err() {
        let reason = "more follows the first value; JSON Lines is not read, so save it as CSV";
        return Err(Error::unsupported(reason).at_line(position.line.get()));
    }
    parser.finish()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Top,
    /// Cytoscape's object around the two lists, or its one list of both.
    Elements,
    Nodes,
    Links,
    /// NetworkX's attributes, or the graph of the JSON Graph Format.
    Graph,
    /// The list of those.
    Graphs,
    /// Anything else, which may have the lists in it.
    Other,
}

struct Part<'p, 'a>(&'p mut Parser<'a>, Place);

impl<'de> DeserializeSeed<'de> for Part<'_, '_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        match self.1 {
            Place::Graph | Place::Other if self.0.open.len() > DEPTH => {
                json.deserialize_ignored_any(IgnoredAny).map(drop)
            }
            _ => json.deserialize_any(self),
        }
    }
}

/// Passes over single values, such as `"nodes": 34` among the attributes of a graph.
macro_rules! skip {
    ($($visit:ident($($kind:ty)?);)+) => {$(
        fn $visit<E>(self $(, _: $kind)?) -> Result<(), E> {
            Ok(())
        }
    )+};
}

impl<'de> Visitor<'de> for Part<'_, '_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list of nodes or links")
    }

    skip! {
        visit_unit();
        visit_bool(bool);
        visit_i64(i64);
        visit_u64(u64);
        visit_f64(f64);
        visit_str(&str);
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Self(parser, place) = self;
        match place {
            Place::Top | Place::Elements => parser.members(map),
            // The key of each item is its id.
            Place::Nodes | Place::Links => {
                parser.lists().has_links |= place == Place::Links;
                while let Some((id, item)) = map.next_entry::<String, Value>()? {
                    let mut fields = fields(item);
                    fields.insert("id".into(), id.into());
                    parser.item(&fields, place)?;
                }
                Ok(())
            }
            Place::Graph | Place::Graphs | Place::Other => {
                parser.open.push(Lists::new(parser.options));
                parser.members(map)?;
                parser.close();
                Ok(())
            }
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let Self(parser, place) = self;
        match place {
            Place::Graphs => {
                while items.next_element_seed(Part(parser, Place::Other))?.is_some() {}
            }
            Place::Graph | Place::Other => {
                parser.lists().signs.is_from_networkx_1 |= place == Place::Graph;
                IgnoredAny.visit_seq(items)?;
            }
            Place::Top | Place::Elements | Place::Nodes | Place::Links => {
                parser.lists().has_links |= place != Place::Nodes;
                while let Some(item) = items.next_element::<Value>()? {
                    // Cytoscape wraps each item in `data`, also in a bare list.
                    let is_element = place == Place::Top && item.get("data").is_some();
                    parser.item(&fields(item), if is_element { Place::Elements } else { place })?;
                }
            }
        }
        Ok(())
    }
}

impl<'a> Parser<'a> {
    fn lists(&mut self) -> &mut Lists<'a> {
        self.open.last_mut().expect("the outermost object stays")
    }

    fn fail<E: de::Error>(&mut self, error: Error) -> E {
        self.fault = Some(error);
        E::custom("")
    }

    fn members<'de, A: MapAccess<'de>>(&mut self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            let signs = &mut self.lists().signs;
            signs.says_links |= key == "links";
            signs.says_items |= key == "items";
            signs.is_from_networkx |= key == "graph" || key == "multigraph";
            let place = match &*key {
                "nodes" | "vertices" | "items" => Place::Nodes,
                "links" | "edges" => Place::Links,
                "elements" => Place::Elements,
                "graph" => Place::Graph,
                "graphs" => Place::Graphs,
                "directed" | "type" | "options" => {
                    let stated = orientation(&key, &map.next_value()?);
                    self.lists().orientation = stated.or(self.lists().orientation);
                    continue;
                }
                "adjacency" if self.open.len() == 1 => {
                    return Err(self.fail(crate::foreign::of_name("NetworkX's adjacency JSON")));
                }
                _ => Place::Other,
            };
            map.next_value_seed(Part(self, place))?;
        }
        Ok(())
    }

    fn item<E: de::Error>(&mut self, fields: &lists::Fields, place: Place) -> Result<(), E> {
        self.position.bytes.set(0);
        let (line, is_outermost) = (self.position.line.get(), self.open.len() == 1);
        let is_node = match fields.get("group").and_then(Value::as_str) {
            _ if place != Place::Elements => place == Place::Nodes,
            Some(group @ ("nodes" | "edges")) => group == "nodes",
            _ => !(fields.contains_key("source") && fields.contains_key("target")),
        };
        let lists = self.lists();
        if is_node {
            lists.node(fields, line);
        } else if let Err(error) = lists.link(fields, line) {
            if is_outermost {
                return Err(self.fail(error));
            }
            // The `links` of an inner object may be addresses, so this counts only if it is read.
            lists.fault.get_or_insert(error);
        }
        Ok(())
    }

    /// Ends an inner object.
    fn close(&mut self) {
        let Some(lists) = self.open.pop().filter(|lists| lists.has_links) else { return };
        self.inner_count += usize::from(lists.fault.is_none());
        if self.inner.as_ref().is_none_or(|first| first.fault.is_some() && lists.fault.is_none()) {
            self.inner = Some(lists);
        }
    }

    fn finish(mut self) -> Result<Network> {
        let outermost = self.open.swap_remove(0);
        if outermost.has_links {
            return outermost.finish(Vec::new());
        }
        let absent = || Error::unsupported("this JSON has no list named \"links\" or \"edges\"");
        let mut lists = self.inner.ok_or_else(absent)?;
        lists.orientation = lists.orientation.or(outermost.orientation);
        let count = self.inner_count;
        lists.finish(Vec::from_iter(
            (count > 1).then(|| Note::new(format!("read the first of {count} graphs"))),
        ))
    }
}

/// What `"directed": false`, `"type": "undirected"` or graphology's `options` say.
fn orientation(key: &str, value: &Value) -> Option<Orientation> {
    let word = value.as_str().map_or_else(|| value.to_string(), str::to_lowercase);
    match (key, &*word) {
        ("options", _) => orientation("type", value.get("type")?),
        ("directed", "true" | "1") | ("type", "directed") => Some(Orientation::Directed),
        ("directed", "false" | "0") | ("type", "undirected") => Some(Orientation::Undirected),
        _ => None,
    }
}
