//! Current flow, groups and time, against their oracles and a published result.

use anyhow::Context;
use semigraph::Direction::Undirected;
use semigraph::algorithms::centrality::{
    Options, Temporal, betweenness, closeness, edge_betweenness, group_betweenness,
    temporal_betweenness,
};
use semigraph_tests::brute_force::{Geodesics, Pairs};
use semigraph_tests::{circuits, families};

use super::centrality::agree_by_label;
use super::{Checks, agree};
use crate::datasets::{self, ALEPPO, reference_scores};

pub(super) fn check(checks: &mut Checks<'_>) {
    let currents = &Options::new().current_flow(true);
    checks.run("current flow/twelve orders of magnitude", || {
        let (mut actual, mut expected) = (Vec::new(), Vec::new());
        for seed in 0..8 {
            let levels = families::with_lengths(&families::tangle(20, Undirected, seed), 5, seed);
            let graph = families::reweighted(&levels, |level| 1024f64.powi(level as i32 - 1));
            let exact = circuits::solve(&graph);
            actual.extend(betweenness(&graph, currents)?.values().iter().map(|it| it + 1.0));
            expected.extend(exact.through.iter().map(|it| it + 1.0));
            actual.extend(edge_betweenness(&graph, currents)?.values());
            expected.extend(exact.along.iter().map(|it| it / 2.0));
            actual.extend(closeness(&graph, currents)?.values());
            expected
                .extend(exact.resistances.iter().map(|&it| if it > 0.0 { 1.0 / it } else { 0.0 }));
        }
        agree(&actual, &expected, 1e-11)
    });
    checks.run_on_data("current flow/aleppo in another order", |data| {
        // Another numbering has another factor and other grounds, so rounding falls otherwise.
        let graph = ALEPPO.load(data)?.graph;
        let reversed = graph.subgraph(&Vec::from_iter(graph.vertices().rev()))?;
        let [one, other] = [betweenness(&graph, currents)?, betweenness(&reversed, currents)?];
        agree(one.values(), &Vec::from_iter(other.values().iter().rev().copied()), 1e-9)
    });
    checks.run("groups/listed paths", || {
        let graph = families::with_lengths(&families::scale_free(300, 2, Undirected, 1), 2, 1);
        let groups = [1, 7, 40].map(|step| Vec::from_iter((0..300).step_by(step).take(12)));
        let oracle = Geodesics::new(&graph);
        let expected =
            groups.each_ref().map(|members| oracle.group_score(members, &Pairs::default()));
        agree(group_betweenness(&graph, &groups, &Options::new())?.values(), &expected, 1e-12)
    });
    checks.run_on_data("temporal/hypertext", |data| {
        let loaded = datasets::events(data, "hypertext")?;
        let events = loaded.events.as_ref().context("it has no times")?;
        let scores = temporal_betweenness(events, Temporal::Shortest, &Options::new())?;
        agree_by_label(&loaded, &scores, &reference_scores(data, "temporal-hypertext")?)
    });
}
