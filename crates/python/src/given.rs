//! The options of a call, which the Python half passes by name.

use pyo3::conversion::FromPyObjectOwned;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use semigraph::Direction;
use semigraph::algorithms::distances::Variant;
use semigraph::algorithms::{Merge, Side};
use semigraph::semiring::Named;

/// An option that is absent or `None` keeps its default.
#[derive(FromPyObject)]
pub(crate) struct Given<'py>(Bound<'py, PyDict>);

impl<'py> Given<'py> {
    pub(crate) fn py(&self) -> Python<'py> {
        self.0.py()
    }

    pub(crate) fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        let Some(value) = self.0.get_item(name)? else { return Ok(None) };
        value.extract::<Option<T>>().map_err(|error| {
            let error: PyErr = error.into();
            let message = format!("{name}: {}", error.value(self.py()));
            if error.is_instance_of::<PyTypeError>(self.py()) {
                PyTypeError::new_err(message)
            } else {
                PyValueError::new_err(message)
            }
        })
    }

    pub(crate) fn require<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<T> {
        self.get(name)?.ok_or_else(|| PyTypeError::new_err(format!("{name}: must not be None")))
    }

    /// The value that the option names among `choices`.
    pub(crate) fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
        let wanted: String = self.require(name)?;
        let found = choices.iter().find(|(known, _)| *known == wanted);
        found.map(|&(_, value)| value).ok_or_else(|| {
            let known: Vec<_> = choices.iter().map(|(known, _)| format!("'{known}'")).collect();
            let known = known.join(", ");
            PyValueError::new_err(format!("{name}: must be one of {known}, not '{wanted}'"))
        })
    }

    pub(crate) fn choice_if_given<T: Copy>(
        &self,
        name: &str,
        choices: &[(&str, T)],
    ) -> PyResult<Option<T>> {
        self.get::<String>(name)?.map(|_| self.choice(name, choices)).transpose()
    }

    pub(crate) fn variant(&self) -> PyResult<Option<Variant>> {
        self.choice_if_given("variant", &[("latora", Variant::Latora), ("wang", Variant::Wang)])
    }

    pub(crate) fn project(&self) -> PyResult<Option<Side>> {
        self.choice_if_given("project", &[("sources", Side::Sources), ("targets", Side::Targets)])
    }

    /// Min-plus if none is given.
    pub(crate) fn semiring(&self) -> PyResult<Named> {
        let Some(name) = self.get::<String>("semiring")? else { return Ok(Named::MinPlus) };
        Named::from_name(&name)
            .ok_or_else(|| PyValueError::new_err(format!("semiring: there is none named '{name}'")))
    }

    pub(crate) fn direction(&self) -> PyResult<Direction> {
        self.require("directed").map(direction)
    }

    pub(crate) fn merge(&self) -> PyResult<Merge> {
        self.choice("merge", &[("min", Merge::Min), ("max", Merge::Max), ("sum", Merge::Sum)])
    }
}

pub(crate) fn direction(directed: bool) -> Direction {
    if directed { Direction::Directed } else { Direction::Undirected }
}

/// Calls the builder method of each option that is given, which has the option's name.
macro_rules! configure {
    ($builder:expr, $given:expr; $($name:ident: $kind:ty),+ $(,)?) => {{
        let mut builder = $builder;
        $(if let Some(value) = $given.get::<$kind>(stringify!($name))? {
            builder = builder.$name(value);
        })+
        builder
    }};
}
pub(crate) use configure;
