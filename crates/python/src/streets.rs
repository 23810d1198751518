//! The measures of lines. Python holds the [`Streets`] as arrays, so that they can be pickled.

use numpy::{Element, IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use semigraph::measures::{Basis, Measure};
use semigraph::streets::{ANGULAR_COLUMNS, Streets};

use crate::centrality::options;
use crate::given::Given;
use crate::graph::{Array, Graph, numbers};

pub(crate) fn arrays(py: Python<'_>, streets: Streets) -> PyResult<Bound<'_, PyDict>> {
    let Streets { junctions, ways, lengths, point_counts, points, of_feature, .. } = streets;
    let arrays = PyDict::new(py);
    arrays.set_item("junctions", junctions.into_flattened().into_pyarray(py))?;
    arrays.set_item("ways", ways.into_flattened().into_pyarray(py))?;
    arrays.set_item("lengths", lengths.into_pyarray(py))?;
    arrays.set_item("point_counts", numbers(py, point_counts.into_iter().map(|it| it as u32)))?;
    arrays.set_item("points", points.into_flattened().into_pyarray(py))?;
    arrays.set_item("of_feature", numbers(py, of_feature))?;
    Ok(arrays)
}

/// From the [`arrays`] among the options.
fn streets(given: &Given<'_>) -> PyResult<Streets> {
    fn array<T: Element + Copy + 'static>(given: &Given<'_>, name: &str) -> PyResult<Vec<T>> {
        Ok(given.require::<PyReadonlyArray1<'_, T>>(name)?.as_array().to_vec())
    }
    let numbers = |name| array::<i64>(given, name).map(Vec::into_iter);
    Ok(Streets {
        junctions: array(given, "junctions")?.as_chunks().0.to_vec(),
        ways: array(given, "ways")?.as_chunks().0.to_vec(),
        lengths: array(given, "lengths")?,
        point_counts: numbers("point_counts")?.map(|it| it as usize).collect(),
        points: array(given, "points")?.as_chunks().0.to_vec(),
        of_feature: numbers("of_feature")?.map(|it| it.try_into().ok()).collect(),
        ..Streets::default()
    })
}

fn column(py: Python<'_>, values: impl IntoIterator<Item = Option<f64>>) -> Array<'_, f64> {
    Vec::from_iter(values.into_iter().map(|it| it.unwrap_or(f64::NAN))).into_pyarray(py)
}

/// For each cutoff, a value for each feature.
type ByCutoff<'py> = Vec<Array<'py, f64>>;

/// Each measure with its name.
#[pyfunction]
pub(crate) fn angular<'py>(
    graph: &Graph,
    given: Given<'py>,
) -> PyResult<Vec<(&'static str, ByCutoff<'py>)>> {
    let (streets, options) = (streets(&given)?, options(&given)?);
    let found = graph.run(&given, |_, watch| streets.angular(&options.monitor(watch.monitor())))?;
    let mut measures = Vec::new();
    for measure in ANGULAR_COLUMNS {
        let values =
            found.iter().map(|lines| lines.iter().map(|it| it.as_ref().map(measure.value)));
        measures.push((measure.name, values.map(|it| column(given.py(), it)).collect()));
    }
    Ok(measures)
}

/// The scores under a `measure` of distances.
#[pyfunction]
pub(crate) fn measure_lines<'py>(graph: &Graph, given: Given<'py>) -> PyResult<ByCutoff<'py>> {
    let of_distances = |(name, row): (&'static str, &Measure)| match row.basis {
        Basis::Distances(measure) => Some((name, measure)),
        _ => None,
    };
    let choices = Vec::from_iter(Measure::choices().into_iter().filter_map(of_distances));
    let (measure, streets) = (given.choice("measure", &choices)?, streets(&given)?);
    let options = options(&given)?;
    let scores = graph.run(&given, |graph, watch| {
        streets.scores(graph, measure, &options.monitor(watch.monitor()))
    })?;
    Ok(scores.columns().iter().map(|it| column(given.py(), streets.by_feature(it))).collect())
}
