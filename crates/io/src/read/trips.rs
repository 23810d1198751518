//! A table of origins, destinations and trips.

use super::read_network;
use crate::error::quoted;
use crate::labels::Names;
use crate::table::vocabulary::TRIPS;
use crate::table::{find_label, listed, skipped_unknown};
use crate::{Error, Input, Labels, Note, ReadOptions, Remedy, Result};

/// An origin, a destination and the number of trips.
type Trip = (u32, u32, f64);

/// Reads an edge table or a matrix whose vertices are among `labels`. Of the graph's options, only
/// encoding, decimal mark and `skip_unknown` hold.
///
/// # Errors
/// If the file is unreadable or malformed, or names an unknown vertex.
pub fn read_trips(
    input: Input,
    labels: &Labels,
    options: &ReadOptions,
) -> Result<(Vec<Trip>, Vec<Note>)> {
    let file = input.name().to_owned();
    let skips_unknown = options.skip_unknown;
    let options = ReadOptions { weight_names: Some(TRIPS), ..options.for_second_file() };
    let mut table = read_network(input, &options).map_err(|error| match error.choices() {
        [] => error.of_second_file(),
        _ => error.of_second_file().advising("head the columns origin, destination and trips"),
    })?;
    let vertices: Vec<_> = table.labels.iter().map(|label| find_label(labels, &label)).collect();
    let trip = |(at, ends): (usize, &[u32; 2])| {
        let name = |end: u32| quoted(&table.labels.get(end));
        let fault = |reason| Error::invalid(format!("pair {}: {reason}", at + 1)).in_file(&file);
        let [from, to] = ends.map(|end| {
            vertices[end as usize].ok_or_else(|| {
                fault(format!("the graph has no vertex {}", name(end)))
                    .with_remedy(Remedy::SkipUnknown)
            })
        });
        match table.weights.as_ref().map_or(1.0, |weights| weights[at]) {
            trips if (0.0..f64::INFINITY).contains(&trips) => Ok((from?, to?, trips)),
            trips => Err(fault(format!("there cannot be {trips} trips"))),
        }
    };
    let is_wanted = |(_, ends): &(usize, &[u32; 2])| {
        !skips_unknown || ends.iter().all(|&end| vertices[end as usize].is_some())
    };
    let trips =
        table.edges.iter().enumerate().filter(is_wanted).map(trip).collect::<Result<_>>()?;
    let mut unknown = Names::default();
    for (label, _) in
        table.labels.iter().zip(&vertices).filter(|(_, it)| skips_unknown && it.is_none())
    {
        unknown.intern(&label);
    }
    table.notes.extend(skipped_unknown(&unknown));
    if let Some(columns) = table.columns.filter(|it| it.weight.is_none() && !it.numeric.is_empty())
    {
        let unused = listed(&columns.numeric);
        let text = format!("each row is one trip, since none of {unused} is named \"trips\"");
        table.notes.push(Note::new(text));
    }
    Ok((trips, table.notes))
}
