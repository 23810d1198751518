//! The rows of the benchmark, a file for each subject.

mod algebras;
mod algorithms;
mod angular;
mod bandwidth;
mod centrality;
mod clusters;
mod groups;
mod ideas;
mod kinds;
mod kronecker;
mod other_paths;
mod products;
mod python;
mod reading;
mod removal;
mod splitting;
mod streets;
mod study;
mod tensors;

use super::case::Case;

pub(super) fn all() -> Vec<Case> {
    let subjects: &[fn() -> Vec<Case>] = &[
        kinds::cases,
        centrality::cases,
        ideas::cases,
        bandwidth::cases,
        algebras::cases,
        other_paths::cases,
        streets::cases,
        angular::cases,
        splitting::cases,
        removal::cases,
        study::cases,
        products::cases,
        algorithms::cases,
        groups::cases,
        reading::cases,
        kronecker::cases,
        tensors::cases,
        clusters::cases,
        python::cases,
    ];
    subjects.iter().flat_map(|cases| cases()).collect()
}
