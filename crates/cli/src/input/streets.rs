//! Loading a graph whose lines are what is measured.

use anyhow::{Result, ensure};
use semigraph::Weights;
use semigraph::streets::Streets;

use super::GraphArgs;
use crate::console::counted;
use crate::failure::usage;
use crate::job::Job;
use crate::summary::Subject;

impl Job {
    /// For a result with a row for each line. It comes before the graph is loaded.
    pub(crate) fn expect_lines(&self) -> Result<()> {
        if self.destination.is_graphml() {
            return Err(usage(
                "GraphML has no place for lines; write CSV, GeoJSON or a GeoPackage",
            ));
        }
        self.keeps_geometry.set(true);
        Ok(())
    }

    /// The lines of the graph, which has been loaded.
    pub(crate) fn streets(&self) -> Result<Streets> {
        self.geometry()?;
        let streets = Streets::of(self.graph())?;
        ensure!(!streets.lengths.is_empty(), "no edge of the graph has coordinates");
        if streets.doubles > 0 {
            let doubles = counted(streets.doubles, "street is", "streets are");
            self.tell(&format!("{doubles} listed from both ends, and counted once"));
        }
        if streets.doubtful_doubles > 0 {
            let doubles = counted(streets.doubtful_doubles, "line is", "lines are");
            self.warn(&format!(
                "{doubles} the reverse of another, and counted beside it; if such a pair is one \
                 street, add --directed"
            ));
        }
        Ok(streets)
    }

    /// Loads the lines for angular analysis. They are measured, unless `--weighted` asks for the
    /// lengths that the file states.
    pub(crate) fn load_for_angles(&self, args: &GraphArgs, radii: &[f64]) -> Result<Streets> {
        self.keeps_geometry.set(true);
        self.subject.set(Subject::Angles);
        self.load(args, Weights::Lengths)?;
        self.warn_of_ignored(&["oneway", "reverse"], "angular analysis ignores the way of traffic");
        self.tell_radii(radii);
        self.streets()
    }
}
