//! Attacks and communities against published figures.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use semigraph::Direction::Undirected;
use semigraph::algorithms::distances::{diameter, efficiency};
use semigraph::algorithms::removal::{Options, dismantle};
use semigraph_tests::families;

use super::{Checks, agree};
use crate::datasets::*;

pub(super) fn check(checks: &mut Checks<'_>) {
    checks.run_on_data("attack/random graphs", random_graphs);
    checks.run_on_data("attack/power", |data| {
        let attack = dismantle(&POWER.load(data)?.graph, &Options::new().reinsert(true))?;
        let needed = attack.removals.len();
        ensure!(needed < 320, "{needed} removals, where BPD needs 320");
        Ok(format!("{} removals, and {needed} after reinsertion", needed + attack.reinserted))
    });
    checks.run_on_data("distances/email-Enron", |data| {
        let (graph, options) = (ENRON.load(data)?.graph, Default::default());
        let mean = efficiency(&graph, &options)?.mean_distance.context("no pair is joined")?;
        agree(&[diameter(&graph, &options)?.diameter, mean], &[13.0, 4.025143], 2e-7)
    });
}

/// The mean curve of Almeira, Billoni and Perotti (2020), on 1,000 vertices of mean degree 5.
fn random_graphs(data: &Path) -> Result<String> {
    const N: usize = 1000;
    const GRAPHS: u64 = 60;
    let published = text(data, "reference/attack-random-1000.csv")?;
    let curve = |seed| {
        let graph = families::random(N as u32, 5 * N / 2 + 8, Undirected, seed);
        let attack = dismantle(&graph, &Options::new().until(0.0))?;
        let sizes = attack.removals.iter().map(|step| step.largest_component);
        Ok([attack.largest_component].into_iter().chain(sizes).collect())
    };
    let curves: Vec<Vec<usize>> = (0..GRAPHS).into_par_iter().map(curve).collect::<Result<_>>()?;

    let (mut worst, mut points) = (0.0f64, 0);
    for line in published.lines().skip(1) {
        let cells: Vec<&str> = line.split(',').collect();
        let (removed, expected): (usize, f64) = (cells[0].parse()?, cells[2].parse()?);
        let shares = || curves.iter().map(|curve| curve[removed] as f64 / N as f64);
        let mean = shares().sum::<f64>() / GRAPHS as f64;
        // The file has the variance times N. Where nearly all graphs agree, one vertex is the unit.
        let variance = (cells[3].parse::<f64>()? / N as f64).max(0.1 / (N * N) as f64);
        worst = worst.max((mean - expected).abs() / (variance / GRAPHS as f64).sqrt());
        points += 1;
    }
    let finding = format!("{points} points within {worst:.1} standard errors of {GRAPHS} graphs");
    ensure!(worst < 4.5, "only {finding}");
    Ok(finding)
}
