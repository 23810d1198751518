//! Options that choose a variant of a library's enum by name.

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// A parser for the names in `choices`, which `--help` and the shell completions list.
pub(crate) fn among<T: Copy + Send + Sync + 'static>(
    choices: &[(&'static str, T)],
) -> impl TypedValueParser<Value = T> + use<T> {
    let choices = choices.to_vec();
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(move |name| {
        choices
            .iter()
            .find(|choice| choice.0 == name)
            .map(|choice| choice.1)
            .ok_or("no such choice")
    })
}
