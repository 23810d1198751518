//! The plain iterations of NetworkX's eigenvector and Katz centrality. Its tolerance is loose, so
//! only the same steps give its values.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use semigraph::semiring::PlusTimes;
use semigraph::sparse::Vector;

use crate::given::Given;
use crate::graph::{Array, Graph};

/// From `start`, x ← αAᵀx + β or, without `beta`, x + Aᵀx scaled to length 1. `None` unless one of so
/// many `steps` changes x by less than `tolerance` in all.
#[pyfunction]
pub(crate) fn power_steps<'py>(
    graph: &Graph,
    given: Given<'py>,
) -> PyResult<Option<Array<'py, f64>>> {
    let (mut x, beta) = (given.require::<Vec<f64>>("start")?, given.get::<Vec<f64>>("beta")?);
    let (alpha, tolerance): (f64, f64) = (given.require("alpha")?, given.require("tolerance")?);
    let steps: u64 = given.require("steps")?;
    let found = graph.run(&given, |graph, watch| {
        let (incoming, monitor) = (graph.weight_matrix().t(), watch.monitor());
        for step in 0..steps {
            monitor.report(step, steps)?;
            let last = Vector::from_dense(x.clone())?;
            let mut next = incoming.mxv(&last, PlusTimes).eval()?.into_dense(0.0)?;
            let added = beta.as_ref().unwrap_or(&x);
            next.iter_mut().zip(added).for_each(|(entry, added)| *entry = alpha * *entry + added);
            let length = next.iter().map(|entry| entry * entry).sum::<f64>().sqrt();
            if beta.is_none() && length > 0.0 {
                next.iter_mut().for_each(|entry| *entry /= length);
            }
            if next.iter().zip(&x).map(|(a, b)| (a - b).abs()).sum::<f64>() < tolerance {
                return Ok(Some(next));
            }
            x = next;
        }
        Ok(None)
    })?;
    Ok(found.map(|x| x.into_pyarray(given.py())))
}
