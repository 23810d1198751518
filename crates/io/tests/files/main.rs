//! Files as they are specified, saved, typed and damaged.

mod containers;
mod damage;
mod evidence;
mod exports;
mod formats;
#[cfg(all(
    feature = "archives",
    feature = "geopackage",
    feature = "parquet",
    feature = "shapefile"
))]
mod layers;
#[cfg(feature = "geo")]
mod lines;
mod links;
mod meaning;
mod properties;
#[cfg(feature = "geo")]
mod split;
#[cfg(feature = "geo")]
mod split_oracle;
mod streams;
mod tables;
mod vertex_tables;

use semigraph_io::{Error, Input, Network, Orientation, ReadOptions, read_network};

fn try_read(
    name: &str,
    content: impl AsRef<[u8]>,
    options: &ReadOptions,
) -> Result<Network, Error> {
    read_network(Input::from_bytes(name, content.as_ref()), options)
}

#[track_caller]
fn read(name: &str, content: impl AsRef<[u8]>) -> Network {
    try_read(name, content, &ReadOptions::new()).unwrap()
}

#[track_caller]
fn refusal(name: &str, content: impl AsRef<[u8]>) -> Error {
    try_read(name, content, &ReadOptions::new()).unwrap_err()
}

/// The edges as `a>b:2` or `a-b`, by label.
fn edges(network: &Network) -> String {
    let joint = if network.orientation == Orientation::Undirected { "-" } else { ">" };
    let edge = |(at, ends): (usize, &[u32; 2])| {
        let weight = network.weights.as_ref().map(|weights| format!(":{}", weights[at]));
        ends.map(|end| network.labels.get(end)).join(joint) + &weight.unwrap_or_default()
    };
    network.edges.iter().enumerate().map(edge).collect::<Vec<_>>().join(" ")
}

fn labels(network: &Network) -> Vec<String> {
    network.labels.iter().map(String::from).collect()
}

#[track_caller]
fn assert_noted(network: &Network, phrase: &str) {
    assert!(network.notes.iter().any(|note| note.text.contains(phrase)), "{:?}", network.notes);
}

/// Whatever the file was, the edges have vertices and weights, or the error can be printed.
fn assert_sound(outcome: Result<Network, Error>) {
    match outcome {
        Ok(Network { labels, edges, weights, .. }) => {
            assert!(edges.as_flattened().iter().all(|&end| (end as usize) < labels.len()));
            assert!(weights.is_none_or(|weights| weights.len() == edges.len()));
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
}
