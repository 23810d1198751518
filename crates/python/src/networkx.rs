//! Reading the adjacency dicts of a NetworkX graph.

use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyType};
use semigraph::sparse::internal::compress;

use crate::given::Given;
use crate::graph::Graph;

type Object<'py> = Bound<'py, PyAny>;

/// Visits a dict, or the mapping that stands for one in a graph view.
fn for_each_item<'py>(
    mapping: &Object<'py>,
    mut visit: impl FnMut(Object<'py>, Object<'py>) -> PyResult<()>,
) -> PyResult<()> {
    if let Ok(dict) = mapping.cast_exact::<PyDict>() {
        return dict.iter().try_for_each(|(key, value)| visit(key, value));
    }
    mapping.call_method0("items")?.try_iter()?.try_for_each(|item| {
        let (key, value) = item?.extract()?;
        visit(key, value)
    })
}

/// Where the weights of an edge are.
struct Attribute<'py> {
    key: Object<'py>,
    multigraph: bool,
}

impl<'py> Attribute<'py> {
    fn new(given: &Given<'py>) -> PyResult<Self> {
        let py = given.py();
        Ok(Self {
            key: given.get("weight")?.unwrap_or_else(|| py.None().into_bound(py)),
            multigraph: given.require("multigraph")?,
        })
    }

    /// Visits the weight, if any, of each parallel edge in `data`, which is `adjacency[u][v]`.
    fn for_each(
        &self,
        data: &Object<'py>,
        mut visit: impl FnMut(Option<Object<'py>>) -> PyResult<()>,
    ) -> PyResult<()> {
        let mut one_edge = |attributes: &Object<'py>| match attributes.cast_exact::<PyDict>() {
            Ok(dict) => visit(dict.get_item(&self.key)?),
            Err(_) if attributes.contains(&self.key)? => {
                visit(Some(attributes.get_item(&self.key)?))
            }
            Err(_) => visit(None),
        };
        if self.multigraph {
            for_each_item(data, |_, attributes| one_edge(&attributes))
        } else {
            one_edge(data)
        }
    }
}

/// The types of the weights, their least and their greatest magnitude. That is infinite if a weight
/// is no finite number.
#[pyfunction]
pub(crate) fn survey<'py>(
    adjacency: &Object<'py>,
    given: Given<'py>,
) -> PyResult<(Vec<Bound<'py, PyType>>, f64, f64)> {
    let attribute = Attribute::new(&given)?;
    let (mut types, mut least, mut largest) = (Vec::new(), f64::INFINITY, 0.0f64);
    let one = 1u8.into_pyobject(given.py())?.into_any();
    let mut note = |weight: Option<Object<'py>>| {
        let weight = weight.as_ref().unwrap_or(&one);
        let kind = weight.get_type();
        if !types.iter().any(|known| kind.is(known)) {
            types.push(kind);
        }
        let weight = weight.extract::<f64>().ok().filter(|weight| !weight.is_nan());
        let weight = weight.unwrap_or(f64::INFINITY);
        (least, largest) = (least.min(weight), largest.max(weight.abs()));
        Ok(())
    };
    for_each_item(adjacency, |_, neighbors| {
        for_each_item(&neighbors, |_, data| attribute.for_each(&data, &mut note))
    })?;
    Ok((types, least, largest))
}

/// The graph, and how many edges lack the attribute and so weigh 1.
///
/// `index` gives each node its number. The option `to_float` takes a weight that is not a plain
/// number, and the two ends of its edge.
#[pyfunction]
pub(crate) fn from_adjacency<'py>(
    adjacency: &Object<'py>,
    index: &Bound<'py, PyDict>,
    given: Given<'py>,
) -> PyResult<(Graph, usize)> {
    let (attribute, weighted) = (Attribute::new(&given)?, given.require::<bool>("weighted")?);
    let (n, direction, merge) = (index.len(), given.direction()?, given.merge()?);
    let number = |node: &Object<'py>| match index.get_item(node)? {
        Some(number) => number.extract::<u32>(),
        None => Err(PyKeyError::new_err(format!("{node} has edges but is not a node"))),
    };
    let to_float: Object<'py> = given.require("to_float")?;
    let is_directed = direction == semigraph::Direction::Directed;
    let (mut arcs, mut weights, mut missing) = (Vec::new(), Vec::new(), 0);
    for_each_item(adjacency, |source, neighbors| {
        let from = number(&source)?;
        for_each_item(&neighbors, |target, data| {
            let to = number(&target)?;
            if !weighted {
                arcs.push([from, to]);
                return Ok(());
            }
            // An undirected graph lists each edge both ways, and `from_weighted_edges` wants it once.
            if !is_directed && from > to {
                return Ok(());
            }
            attribute.for_each(&data, |weight| {
                arcs.push([from, to]);
                missing += usize::from(weight.is_none());
                weights.push(match weight {
                    None => 1.0,
                    Some(weight) if is_plain(&weight) => weight.extract()?,
                    Some(weight) => to_float.call1((weight, &source, &target))?.extract()?,
                });
                Ok(())
            })
        })
    })?;
    let graph = Graph::build(&given, |_| {
        if !weighted {
            let values = vec![(); arcs.len()];
            let pattern = compress((n, n), arcs, values, &|(), ()| ());
            return semigraph::Graph::from_pattern(pattern, direction);
        }
        let edges = arcs.into_iter().zip(weights).map(|([from, to], weight)| (from, to, weight));
        semigraph::Graph::from_weighted_edges(n, direction, edges, merge)
    })?;
    Ok((graph, missing))
}

fn is_plain(weight: &Object<'_>) -> bool {
    weight.is_instance_of::<PyFloat>() || weight.is_instance_of::<PyInt>()
}
