//! GML.

use super::{Edges, GraphWriter, Out};
use crate::{Note, Result};

pub(super) fn write(
    graph: &GraphWriter<'_>,
    out: &mut Out<'_>,
    edges: Edges<'_>,
    _: &mut Vec<Note>,
) -> Result<()> {
    out.push("graph [\n  directed ").integer(u8::from(graph.directed)).end_line()?;
    for (vertex, label) in graph.labels.iter().enumerate() {
        out.push("  node [\n    id ").integer(vertex).push("\n    label \"");
        // GML is seven-bit text.
        for character in label.chars() {
            match character {
                '"' => out.push("&quot;"),
                '&' => out.push("&amp;"),
                ' '..='~' => out.push(character.encode_utf8(&mut [0; 4])),
                _ => out.push("&#").integer(character as u32).push(";"),
            };
        }
        out.push("\"\n  ]").end_line()?;
    }
    for (from, to, weight) in edges {
        out.push("  edge [\n    source ").integer(from).push("\n    target ").integer(to);
        if graph.weighted {
            out.push("\n    weight ").push(&gml_real(weight));
        }
        out.push("\n  ]").end_line()?;
    }
    out.push("]").end_line()
}

/// A real must have a point, also before an exponent, or it is read as a 32-bit integer.
fn gml_real(value: f64) -> String {
    match ryu::Buffer::new().format(value) {
        "inf" => "+INF".to_owned(),
        text if !value.is_finite() => text.to_uppercase(),
        text if text.contains('.') => text.to_owned(),
        text => text.replace('e', ".0e"),
    }
}
