use super::Command;
use crate::destination::Product;
use crate::failure::usage;
use crate::job::Job;

/// Print the manual page of semigraph, or of one command
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  semigraph man info | man -l -")]
pub(crate) struct Man {
    /// The command to describe
    command: Option<String>,
}

impl Command for Man {
    const PRODUCT: Product = Product::Bytes(&[]);

    fn run(self, job: &Job) -> anyhow::Result<()> {
        job.warn_of_ignored(&["output-format"], "this command has one format");
        let mut page = crate::help::command();
        page.build();
        if let Some(name) = &self.command {
            let unknown = || usage(format!("there is no command {name:?}; see semigraph --help"));
            page = page.find_subcommand(name).ok_or_else(unknown)?.clone();
        }
        job.write_with(|out| Ok(clap_mangen::Man::new(page).render(out)?))
    }
}
