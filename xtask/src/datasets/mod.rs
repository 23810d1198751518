//! The real graphs under `--data DIR`, and how each is meant to be read.

mod files;

use std::path::Path;

use anyhow::Result;
use semigraph::Direction::{self, Directed, Undirected};
use semigraph::io::{Input, ReadOptions};
use semigraph::{Graph, LabeledGraph, LoadOptions, Weights};

pub(crate) use files::{Missing, check, reference_scores, text};

pub(crate) struct Dataset {
    /// Also the name of its reference scores, if there are any.
    pub(crate) name: &'static str,
    file: &'static str,
    direction: Direction,
    weights: Weights,
    columns: &'static [&'static str],
}

const fn plain(name: &'static str, file: &'static str, direction: Direction) -> Dataset {
    Dataset { name, file, direction, weights: Weights::Ignored, columns: &[] }
}

pub(crate) const ENRON: Dataset = plain("email-Enron", "email-Enron.txt", Undirected);
pub(crate) const CAIDA: Dataset = plain("as-caida20071105", "as-caida20071105.txt", Undirected);
pub(crate) const AS20: Dataset = plain("as20graph", "as20graph.txt", Undirected);
pub(crate) const PGP: Dataset = plain("PGPgiantcompo", "PGPgiantcompo.graph", Undirected);
pub(crate) const FACEBOOK: Dataset =
    plain("facebook_combined", "facebook_combined.txt", Undirected);
pub(crate) const GRQC: Dataset = plain("ca-GrQc", "ca-GrQc.txt", Undirected);
pub(crate) const WIKI_VOTE: Dataset = plain("wiki-Vote", "wiki-Vote.txt", Directed);
pub(crate) const POWER: Dataset = plain("power", "power.graph", Undirected);
pub(crate) const EPINIONS: Dataset = plain("soc-Epinions1", "soc-Epinions1.txt", Directed);
pub(crate) const NOTRE_DAME: Dataset = plain("web-NotreDame", "web-NotreDame.txt", Directed);
pub(crate) const ROME: Dataset =
    Dataset { weights: Weights::Lengths, ..plain("rome99-weighted", "rome99.gr", Directed) };
pub(crate) const CALIFORNIA: Dataset = Dataset {
    weights: Weights::Lengths,
    columns: &["2", "3", "4"],
    ..plain("cal-weighted", "cal.cedge", Undirected)
};

pub(crate) const CONDMAT: Dataset = plain("ca-CondMat", "ca-CondMat.txt", Undirected);
pub(crate) const HEPPH: Dataset = plain("cit-HepPh", "cit-HepPh.txt", Undirected);
pub(crate) const BIOGRID: Dataset = plain("biogrid-human", "biogrid-human.txt", Undirected);
pub(crate) const GNUTELLA: Dataset = plain("p2p-Gnutella31", "p2p-Gnutella31.txt", Directed);
pub(crate) const ROUTERS: Dataset = plain("tech-RL-caida", "tech-RL-caida.txt", Undirected);
pub(crate) const GOWALLA: Dataset = plain("loc-gowalla", "loc-gowalla.txt", Undirected);
pub(crate) const ALEPPO: Dataset =
    Dataset { weights: Weights::Lengths, ..plain("aleppo", "aleppo-streets.csv", Undirected) };
pub(crate) const WUHAN: Dataset =
    Dataset { weights: Weights::Lengths, ..plain("wuhan", "wuhan-streets.csv", Undirected) };

pub(crate) fn open(data: &Path, file: &str) -> Result<Input> {
    Ok(Input::open(files::find(data, file)?)?)
}

/// The events of `graphs/temporal-NAME.csv`.
pub(crate) fn events(data: &Path, name: &str) -> Result<LabeledGraph> {
    let options = LoadOptions::new().direction(Directed).time("time");
    Ok(semigraph::load(open(data, &format!("graphs/temporal-{name}.csv"))?, &options)?)
}

/// The functional connectome, with the inverse of each strength as its length.
pub(crate) fn connectome(data: &Path) -> Result<Graph> {
    let file = open(data, "graphs/hcp-func-schaefer400.csv")?;
    Ok(semigraph::load(file, &LoadOptions::new().invert_weights(true))?.graph)
}

/// The same for the structural connectome, without its few negative edges.
pub(crate) fn structural_connectome(data: &Path) -> Result<Graph> {
    let file = open(data, "graphs/hcp-struc-schaefer400.csv")?;
    Ok(semigraph::load(file, &LoadOptions::new().threshold(0.0).invert_weights(true))?.graph)
}

impl Dataset {
    pub(crate) fn load(&self, data: &Path) -> Result<LabeledGraph> {
        self.load_with(data, ReadOptions::new())
    }

    pub(crate) fn load_with(&self, data: &Path, read: ReadOptions) -> Result<LabeledGraph> {
        let read = read.columns(self.columns.iter().copied());
        let options = LoadOptions::new().read(read).direction(self.direction).weights(self.weights);
        Ok(semigraph::load(open(data, &format!("graphs/{}", self.file))?, &options)?)
    }
}
