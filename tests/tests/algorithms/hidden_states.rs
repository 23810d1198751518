//! The hidden Markov model of section 8.2 of the book.

use std::collections::BTreeMap;

use semigraph_algorithms::Error;
use semigraph_algorithms::detection::{PathOptions, PathType, path_types, state_probabilities};
use semigraph_algorithms::tensor::Tensor;

use crate::assert_close;

fn weighted() -> PathOptions {
    PathOptions::new().weighted(true)
}

fn counts(paths: Vec<PathType>) -> BTreeMap<(Vec<u32>, Vec<u32>), f64> {
    paths.into_iter().map(|path| ((path.vertices, path.links), path.count)).collect()
}

/// Single links, with so much of each type.
fn single_links(amounts: [f64; 3]) -> Vec<PathType> {
    let links = (0..).zip(amounts).map(|(kind, amount)| ([0, 1, kind], amount));
    path_types(&Tensor::new([2, 2, 3], links).unwrap(), 1, &weighted()).unwrap()
}

#[test]
fn expected_paths_are_the_mean_over_all_graphs_of_a_state() {
    let links = [[0, 1, 0], [0, 1, 1], [0, 2, 0], [1, 2, 1], [1, 3, 0], [2, 3, 0], [2, 3, 1]];
    let chances = [0.9, 0.2, 0.5, 0.7, 1.0, 0.0, 0.4];
    let options = weighted().vertex_types([0, 1, 1, 0]);
    let mut mean = BTreeMap::new();
    for present in 0..1 << links.len() {
        let has = |link: &usize| present >> link & 1 == 1;
        let chance = |link| if has(&link) { chances[link] } else { 1.0 - chances[link] };
        let chance: f64 = (0..links.len()).map(chance).product();
        let graph = Tensor::new([4, 4, 2], (0..links.len()).filter(has).map(|at| (links[at], 1.0)));
        let paths = path_types(&graph.unwrap(), 2, &options.clone().weighted(false)).unwrap();
        for (types, count) in counts(paths).into_iter().filter(|_| chance > 0.0) {
            *mean.entry(types).or_insert(0.0) += chance * count;
        }
    }
    let state = Tensor::new([4, 4, 2], links.into_iter().zip(chances)).unwrap();
    let expected = counts(path_types(&state, 2, &options).unwrap());
    assert!(expected.keys().eq(mean.keys()));
    assert_close(&Vec::from_iter(expected.into_values()), &Vec::from_iter(mean.into_values()));
}

#[test]
fn a_type_for_each_vertex_and_link_gives_the_graph_back() {
    let links = [([0, 1, 0], 2.0), ([1, 2, 1], 1.0), ([2, 0, 2], 3.0), ([0, 2, 3], 1.0)];
    let tensor = Tensor::new([3, 3, 4], links).unwrap();
    let found = path_types(&tensor, 1, &weighted().vertex_types(0..3)).unwrap();
    let graph = links.map(|([from, to, kind], value)| ((vec![from, to], vec![kind]), value));
    assert_eq!(counts(found), BTreeMap::from(graph));
}

#[test]
fn states_are_as_likely_as_all_the_histories_that_end_in_them() {
    let shares: [[f64; 3]; 3] = [[0.7, 0.3, 0.0], [0.2, 0.5, 0.3], [0.1, 0.1, 0.8]];
    let seen = [[2.0, 1.0, 0.0], [0.0, 0.0, 0.0], [1.0, 3.0, 1.0], [0.0, 1.0, 2.0]];
    let (start, transitions) =
        ([0.6, 0.4, 0.0], [[0.5, 0.4, 0.1], [0.1, 0.6, 0.3], [0.0, 0.0, 1.0]]);
    let (states, windows) = (shares.map(single_links), seen.map(single_links));
    let found =
        state_probabilities(&states, &start, &transitions.map(Vec::from), &windows).unwrap();
    assert_eq!(found.len(), seen.len());
    let mut histories = vec![(None, 1.0)];
    for (found, seen) in found.iter().zip(seen) {
        let extend = |&(last, chance): &(Option<usize>, f64)| {
            (0..3).map(move |state| {
                let paths: f64 = (0..3).map(|kind| shares[state][kind].powf(seen[kind])).product();
                (Some(state), chance * last.map_or(start, |last| transitions[last])[state] * paths)
            })
        };
        histories = histories.iter().flat_map(extend).collect();
        let total: f64 = histories.iter().map(|it| it.1).sum();
        let ending = |state| histories.iter().filter(move |it| it.0 == Some(state)).map(|it| it.1);
        assert_close(found, &[0, 1, 2].map(|state| ending(state).sum::<f64>() / total));
    }
}

#[test]
fn a_state_comes_back_from_odds_that_no_float_holds() {
    let states = [[0.9, 0.1, 0.0], [0.1, 0.8, 0.1]].map(single_links);
    let windows = [[5000.0, 0.0, 0.0], [0.0, 0.0, 1.0]].map(single_links);
    let stay = [vec![1.0, 0.0], vec![0.0, 1.0]];
    let found = state_probabilities(&states, &[0.5, 0.5], &stay, &windows).unwrap();
    assert_eq!(found, stay);

    let fault = |start: &[f64], transitions: &[Vec<f64>]| {
        state_probabilities(&states, start, transitions, &windows).unwrap_err().to_string()
    };
    assert!(fault(&[1.0, 0.0], &stay).contains("window 1"));
    assert!(fault(&[0.5, 0.6], &stay).starts_with("start"));
    assert!(fault(&[0.5, 0.5], &stay[..1]).contains("1 rows for 2 states"));
    assert!(fault(&[0.5, 0.5], &[vec![1.0, 0.0], vec![1.0]]).contains("row 1"));
}

#[test]
fn weights_that_are_no_amounts_are_refused() {
    let paths = |value| path_types(&Tensor::new([1, 1, 1], [([0; 3], value)])?, 2, &weighted());
    assert!(matches!(paths(-0.5), Err(Error::InvalidWeight { .. })));
    assert!(matches!(paths(1e200), Err(Error::Overflow(_))));
    assert_eq!(paths(1e-200).unwrap(), []);
}
