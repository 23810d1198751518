//! Every operation against a dense model, in every format and with every kernel.

mod builder;
mod dense;
mod lanes;
mod large;
mod limits;
mod matrices;
mod products;
mod ranking;
mod tiles;
mod triples;
mod vectors;
