//! The measures of the table against other programs' numbers for real graphs.

use semigraph::algorithms::Partition;
use semigraph::algorithms::distances::Variant;
use semigraph::algorithms::statistics::assortativity;
use semigraph::study::{Column, Options, centralities};

use super::{Checks, agree};
use crate::datasets::*;

pub(super) fn check(checks: &mut Checks<'_>) {
    // The highest scores, then the mean clustering and the assortativity, by NetworkX 3.6.
    checks.run_on_data("study/wiki-Vote", |data| {
        let measures = ["eigenvector", "katz", "hub", "authority", "core", "clustering"];
        let graph = WIKI_VOTE.load(data)?.graph;
        let columns = centralities(&graph, &measures, &Options::new().alpha(0.02))?.columns;
        let highest = |column: &Column| column.scores.iter().copied().fold(0.0, f64::max);
        let mut found: Vec<f64> = columns[..5].iter().map(highest).collect();
        found.extend([mean(&columns[5])].into_iter().chain(assortativity(&graph)));
        let walks = [0.1171969461905, 0.1121665698412, 0.007940492708143, 0.002580147178009];
        agree(&found, &[&walks[..], &[56.0, 0.08156344522821, -0.08324455771687]].concat(), 1e-9)
    });
    // The means by bctpy 0.6.1, with each 50 regions in a row as a community.
    checks.run_on_data("study/hcp-struc", |data| {
        let graph = structural_connectome(data)?;
        let labels = Partition::from_labels(graph.vertices().map(|region| region / 50));
        let options = Options::new().variant(Variant::Wang).labels(labels);
        let measures = ["local-efficiency", "clustering", "participation"];
        let means =
            Vec::from_iter(centralities(&graph, &measures, &options)?.columns.iter().map(mean));
        agree(&means, &[4.333831314208146, 0.2581596479428024, 0.6265968732212532], 1e-12)
    });
}

fn mean(column: &Column) -> f64 {
    column.scores.iter().sum::<f64>() / column.scores.len() as f64
}
