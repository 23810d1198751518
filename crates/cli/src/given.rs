//! Which options the command line gave, as against those that have their defaults.

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};

/// Their long names, without the dashes.
#[derive(Debug, Clone, Default)]
pub(crate) struct Given(Vec<String>);

impl Given {
    pub(crate) fn of(command: &Command, matches: &ArgMatches) -> Self {
        let mut given = match matches.subcommand() {
            Some((name, inner)) => {
                command.find_subcommand(name).map(|it| Self::of(it, inner)).unwrap_or_default()
            }
            None => Self::default(),
        };
        let is_given = |id: &str| matches.value_source(id) == Some(ValueSource::CommandLine);
        let own = command.get_arguments().filter(|arg| is_given(arg.get_id().as_str()));
        given.0.extend(own.filter_map(|arg| arg.get_long().map(String::from)));
        given
    }

    pub(crate) fn has(&self, option: &str) -> bool {
        self.0.iter().any(|name| name == option)
    }
}
