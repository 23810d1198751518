//! The `semigraph` command. It is a library only so that the Python package can ship it too.

#![forbid(unsafe_code)]

mod choice;
mod commands;
mod console;
mod destination;
mod failure;
mod figures;
mod given;
mod help;
mod input;
mod interrupt;
mod job;
mod kinds;
mod layout;
mod long_run;
mod matrices;
mod measure;
mod nulls;
mod output;
mod ranks;
mod saved;
mod saved_model;
mod shared_graph;
mod suggest;
mod summary;

use std::ffi::OsString;

use clap::{FromArgMatches, Parser};
use semigraph_distributed::Communicator;

/// Fast exact betweenness centrality, and other graph analytics.
#[derive(Debug, Parser)]
#[command(
    name = "semigraph",
    version,
    after_help = "\
Examples:
  semigraph info network.csv
  semigraph betweenness network.csv --top 10"
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Any,
    #[command(flatten)]
    common: job::CommonArgs,
}

/// Runs a command line, whose first word is the program's name, and returns the exit code.
///
/// It takes over the signals and the global thread pool, so a process calls it once.
#[doc(hidden)]
pub fn run(words: Vec<OsString>) -> u8 {
    semigraph::io::internal::hush_damaged_files();
    let has_ranks = words.iter().any(|word| word == "--mpi");
    let mut parser = help::command();
    let parsed = parser.try_get_matches_from_mut(words).and_then(|mut matches| {
        let given = given::Given::of(&parser, &matches);
        let cli = Cli::from_arg_matches_mut(&mut matches)
            .map_err(|refusal| refusal.format(&mut parser))?;
        Ok((cli, given))
    });
    match parsed {
        Ok((cli, given)) => cli.command.run(cli.common.with_given(given)),
        Err(refusal) => {
            let refusal = suggest::mend(refusal, &parser);
            // Every rank has the same arguments, and one complaint is enough.
            let ranks = has_ranks.then(ranks::Ranks::join).and_then(Result::ok);
            if ranks.as_ref().is_none_or(|ranks| ranks.rank() == 0) {
                let _ = refusal.print();
            }
            refusal.exit_code() as u8
        }
    }
}
