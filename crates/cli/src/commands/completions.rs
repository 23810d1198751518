use super::Command;
use crate::destination::Product;
use crate::job::Job;

/// Print a script that completes commands and options
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  source <(semigraph completions bash)")]
pub(crate) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Command for Completions {
    const PRODUCT: Product = Product::Bytes(&[]);

    fn run(self, job: &Job) -> anyhow::Result<()> {
        job.warn_of_ignored(&["output-format"], "this command has one format");
        // The generator panics on a failed write, so it gets a buffer.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::help::command(), "semigraph", &mut script);
        job.write_with(|out| Ok(out.write_all(&script)?))
    }
}
