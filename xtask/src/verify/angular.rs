//! Angular analysis against depthmapX, and against a listing of paths in a larger town.

use anyhow::{Context, ensure};
use semigraph::LoadOptions;
use semigraph::algorithms::centrality::{Angular, Options, angular};
use semigraph_tests::angles;
use serde_json::Value;

use super::{Checks, agree};
use crate::datasets::{open, text};

pub(super) fn check(checks: &mut Checks<'_>) {
    checks.run_on_data("angular/barnsbury", |data| {
        const FILE: &str = "graphs/barnsbury.geojson";
        let streets = semigraph::load(open(data, FILE)?, &LoadOptions::new())?;
        let found =
            Vec::from_iter(streets.angular(&Options::new())?.concat().into_iter().flatten());
        let file: Value = serde_json::from_str(&text(data, FILE)?)?;
        let features = file["features"].as_array().context("it has no features")?;
        let stored =
            |name| Vec::from_iter(features.iter().filter_map(|it| it["properties"][name].as_f64()));
        let counts = Vec::from_iter(found.iter().map(|it| it.node_count as f64));
        ensure!(counts == stored("depthmapx_node_count"), "the node counts differ");
        // depthmapX stores 32 bits, of which the file has eight digits. A unit of turning is 1e-5.
        let depths = Vec::from_iter(found.iter().map(|it| it.total_depth));
        agree(&depths, &stored("depthmapx_total_depth"), 1e-7)
    });
    for (side, radius) in [(18, 20.0), (18, 45.0), (9, f64::INFINITY)] {
        checks.run(&format!("angular/town within {radius}"), || {
            let (lines, options) = (
                angles::town(side, 2 * (side * side) as usize, 1),
                Options::new().cutoffs([radius]),
            );
            let found = angular(&angles::streets(&lines, |it| it), &options)?.concat();
            let totals = |it: &Angular| [it.node_count as f64, it.total_depth, it.choice];
            let expected = angles::measures(&lines, radius, false);
            agree(&Vec::from_iter(found.iter().flat_map(totals)), expected.as_flattened(), 1e-12)
        });
    }
}
