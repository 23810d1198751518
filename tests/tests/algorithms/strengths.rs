//! A graph that was given strengths has them for the algorithms that take strengths, and their
//! inverses for those that take lengths.

use semigraph_algorithms::Direction::Undirected;
use semigraph_algorithms::centrality::{self, Incidence, betweenness, degree, pagerank};
use semigraph_algorithms::clustering::{leiden, markov, modularity, peer_pressure};
use semigraph_algorithms::partition::partition;
use semigraph_algorithms::paths::{self, shortest_paths};
use semigraph_algorithms::{Error, Graph, Merge, Partition, Result, contract};
use semigraph_semiring::Named;
use semigraph_tests::families::{parse, planted, reweighted, with_lengths};

#[test]
fn each_algorithm_gets_the_weights_that_it_takes() -> Result<()> {
    let drawn = with_lengths(&planted(3, 12, Undirected, 1), 98, 1);
    let strengths = reweighted(&drawn, |weight| weight / 99.0);
    assert!(strengths.edges().any(|(.., weight)| weight.recip().recip() != weight));
    let kept: Vec<u32> = (2..36).rev().collect();
    let both = strengths.clone().invert_weights()?.subgraph(&kept)?;
    let strengths = strengths.subgraph(&kept)?;
    let lengths = reweighted(&strengths, f64::recip);
    assert!(both.has_strengths() && both.edges().eq(lengths.edges()));

    let halves = Partition::from_labels((0..34).map(|vertex| vertex < 17));
    let of_strengths = |graph: &Graph| -> Result<_> {
        let path = |it| shortest_paths(graph, 0, &paths::Options::new().semiring(it));
        Ok((
            (degree(graph, Incidence::Both), pagerank(graph, &Default::default())?),
            (leiden(graph, &Default::default())?, markov(graph, &Default::default())?),
            (peer_pressure(graph, &Default::default())?, modularity(graph, &halves)?),
            partition(graph, 3, &Default::default())?,
            (path(Named::MaxMin)?, path(Named::MaxTimes)?),
            betweenness(graph, &centrality::Options::new().semiring(Named::MaxTimes))?,
        ))
    };
    assert_eq!(of_strengths(&both)?, of_strengths(&strengths)?);
    let of_lengths = |graph: &Graph| -> Result<_> {
        let least: Vec<_> = contract(graph, &halves, Merge::Min)?.edges().collect();
        let tree = shortest_paths(graph, 0, &paths::Options::new())?;
        Ok((betweenness(graph, &Default::default())?, tree, least))
    };
    assert_eq!(of_lengths(&both)?, of_lengths(&lengths)?);
    let summed = contract(&both, &halves, Merge::Sum)?;
    assert!(summed.by_strength().edges().eq(contract(&strengths, &halves, Merge::Sum)?.edges()));
    assert!(summed.has_strengths() && !both.without_weights().has_strengths());
    Ok(())
}

#[test]
fn a_strength_of_zero_is_no_edge_and_a_negative_one_an_error() -> Result<()> {
    let ties = parse("0-1:4 1-2:0").invert_weights()?.invert_weights()?;
    assert_eq!((ties.edges().collect::<Vec<_>>(), ties.vertex_count()), (vec![(0, 1, 0.25)], 3));
    let refusal = parse("0>1:4 1>2:-1").invert_weights();
    assert!(matches!(refusal, Err(Error::InvalidWeight { from: 1, to: 2, .. })));
    Ok(())
}
