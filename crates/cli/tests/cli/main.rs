//! The real binary, as a script or a person would run it.

mod algorithms;
mod angular;
mod behaviour;
mod centrality;
mod decompose;
mod detect;
mod documents;
mod files;
mod growth;
mod hints;
mod ignored;
mod kinds;
#[cfg(unix)]
mod manual;
mod meaning;
#[cfg(feature = "mpi")]
mod mpi;
mod mxm;
mod pictures;
mod split;
#[cfg(target_os = "linux")]
mod stops;
mod streets;
mod study;
mod ties;

use std::fs;
use std::io::Write;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

/// A folder to run in.
struct Folder(TempDir);

#[derive(Debug)]
struct Outcome {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, content) in files {
            fs::write(folder.path().join(name), content).unwrap();
        }
        Self(folder)
    }

    /// Starts semigraph with arguments that are split at spaces.
    fn start(&self, arguments: &str) -> Child {
        self.spawn(Command::new(env!("CARGO_BIN_EXE_semigraph")), arguments)
    }

    fn spawn(&self, mut command: Command, arguments: &str) -> Child {
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn pipe(&self, input: &str, arguments: &str) -> Outcome {
        let mut child = self.start(arguments);
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        finish(child)
    }

    fn run(&self, arguments: &str) -> Outcome {
        finish(self.start(arguments))
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    fn output(&self, arguments: &str) -> String {
        let outcome = self.run(arguments);
        assert_eq!(outcome.code, Some(0), "{arguments}: {}", outcome.stderr);
        outcome.stdout
    }

    /// Checks the exit code and a phrase of standard error.
    #[track_caller]
    fn expect(&self, arguments: &str, code: i32, phrase: &str) {
        let outcome = self.run(arguments);
        assert!(
            outcome.code == Some(code) && outcome.stderr.contains(phrase),
            "{arguments}: {outcome:?}"
        );
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }
}

/// Sends Ctrl-C.
#[cfg(unix)]
fn interrupt(child: &Child) {
    signal(child, "INT");
}

#[cfg(unix)]
fn signal(child: &Child, name: &str) {
    let signal = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
}

fn finish(child: Child) -> Outcome {
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { code: output.status.code(), stdout, stderr }
}

fn json(text: &str) -> serde_json::Value {
    serde_json::from_str(text).unwrap()
}
