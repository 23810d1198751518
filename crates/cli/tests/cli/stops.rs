//! Runs that a signal, a scheduler or a lack of memory ends.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command};
use std::time::Duration;

use super::centrality::{LONG_RUN, after_a_save};
use super::{Folder, finish, signal};

const PROGRAM: &str = env!("CARGO_BIN_EXE_semigraph");

impl Folder {
    /// Starts semigraph in the place of a shell that has run `setup`.
    fn start_after(&self, setup: &str, arguments: &str) -> Child {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{setup}; exec \"$0\" \"$@\""), PROGRAM]);
        self.spawn(shell, arguments)
    }

    fn wait_for_a_write(&self) {
        let is_writing = |entry: std::io::Result<fs::DirEntry>| {
            entry.and_then(|entry| entry.metadata()).is_ok_and(|file| file.len() > 0)
        };
        while !fs::read_dir(&self.0).unwrap().any(is_writing) {
            std::thread::sleep(Duration::from_millis(2));
        }
    }
}

fn with_a_long_run() -> Folder {
    let folder = Folder::with(&[]);
    folder.output("generate random --vertices 9000 --edges 40000 -o g.mtx");
    folder
}

#[test]
fn each_signal_saves_the_work_done() {
    let folder = with_a_long_run();
    let state = || fs::read(folder.0.path().join("state")).ok();
    for (name, code) in [("TERM", 143), ("HUP", 129), ("USR1", 138), ("USR2", 140), ("XCPU", 152)] {
        // Five stretches of work would finish the run.
        let _ = fs::remove_file(folder.0.path().join("state"));
        // Only the signal can cause a save after the first.
        let mut heeding = Command::new("env");
        heeding.args(["--default-signal=HUP", PROGRAM]); // The tests may run under nohup.
        let child = folder.spawn(heeding, "betweenness g.mtx --threads 1 --checkpoint state");
        while state().is_none() {
            std::thread::sleep(Duration::from_millis(2));
        }
        let before = state();
        let_it_work(child.id());
        signal(&child, name);
        signal(&child, name);
        assert_eq!(finish(child).code, Some(code));
        assert!(state() != before && folder.file_count() == 2);
    }
    let resumed = folder.output("betweenness g.mtx --checkpoint state");
    assert!(resumed == folder.output("betweenness g.mtx"));
}

/// Waits until a process has had 0.3 s more of the processor, however busy the machine is.
pub(super) fn let_it_work(process: u32) {
    let ticks = || -> u64 {
        let stat = fs::read_to_string(format!("/proc/{process}/stat")).unwrap();
        assert!(!stat.contains(") Z "), "the run ended too soon");
        stat.split(' ').nth(13).unwrap().parse().unwrap()
    };
    let start = ticks();
    while ticks() < start + 30 {
        std::thread::sleep(Duration::from_millis(2));
    }
}

#[test]
fn a_signal_during_a_write_leaves_no_file() {
    let folder = Folder::with(&[]);
    let child = folder.start("generate rmat --scale 26 -o g.txt");
    folder.wait_for_a_write();
    signal(&child, "TERM");
    assert_eq!((finish(child).code, folder.file_count()), (Some(143), 0));
}

#[test]
fn a_later_run_clears_what_a_killed_one_left_and_nothing_else() {
    let folder = Folder::with(&[(".semigraph-config", ""), (".semigraph-my.unfinished", "")]);
    let child = folder.start("generate rmat --scale 26 -o g.txt");
    folder.wait_for_a_write();
    signal(&child, "STOP");
    folder.output("generate grid --sides 2,2 -o grid.txt");
    let while_it_lives = folder.file_count();
    signal(&child, "KILL");
    assert_eq!((finish(child).code, while_it_lives, folder.file_count()), (None, 4, 4));
    folder.output("generate grid --sides 2,2 -o grid.txt");
    assert_eq!(folder.file_count(), 3);
    assert_eq!(folder.read(".semigraph-config") + &folder.read(".semigraph-my.unfinished"), "");
}

#[test]
fn the_unfinished_file_of_another_machine_stays_until_it_is_old() {
    let name = ".semigraph-00000000Ab3dEf7h.unfinished";
    let folder = Folder::with(&[(name, "")]);
    folder.output("generate grid --sides 2,2 -o grid.txt");
    let file = fs::File::open(folder.0.path().join(name)).unwrap();
    file.set_modified(std::time::SystemTime::now() - Duration::from_secs(8 * 24 * 3600)).unwrap();
    folder.output("generate grid --sides 2,2 -o grid.txt");
    assert_eq!(folder.file_count(), 1);
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = with_a_long_run();
    let child = after_a_save(&folder, folder.start_after("trap '' HUP USR1", LONG_RUN));
    signal(&child, "HUP");
    signal(&child, "USR1");
    assert_eq!(finish(child).code, Some(0));
}

/// Slurm's commands are stood in for, and `--mpi` is left to the tests of MPI.
#[test]
fn the_slurm_script_saves_and_requeues_itself() {
    let (folder, page) = (with_a_long_run(), include_str!("../../../../docs/clusters.md"));
    let script = page.split("```").find_map(|block| block.strip_prefix("bash\n")).unwrap();
    assert!(script.contains("--signal=B:USR1@"));
    let script = (script.replace("web.txt.gz --mpi", "g.mtx --threads 1 --checkpoint-interval 0"))
        .replace("web.state", "state");
    let programs = [
        ("job", script),
        ("srun", format!("#!/bin/sh\nshift 3; echo $$ > step; exec {PROGRAM} \"$@\"")),
        ("scancel", "#!/bin/sh\nkill -s \"${1#--signal=}\" $(cat step)".into()),
        ("scontrol", "#!/bin/sh\necho \"$@\" >> requests".into()),
    ];
    for (name, text) in programs {
        fs::write(folder.0.path().join(name), text).unwrap();
        fs::set_permissions(folder.0.path().join(name), fs::Permissions::from_mode(0o755)).unwrap();
    }
    let start = || {
        let mut job = Command::new("bash");
        job.env("PATH", format!(".:{}", std::env::var("PATH").unwrap())).env("SLURM_JOB_ID", "7");
        folder.spawn(job, "job")
    };
    let job = after_a_save(&folder, start());
    signal(&job, "USR1");
    assert!(finish(job).stderr.contains("interrupted"));

    let outcome = finish(start());
    assert!(outcome.code == Some(0) && outcome.stderr.contains("resuming"), "{outcome:?}");
    assert_eq!(folder.read("requests"), "requeue 7\n");
    assert!(folder.read("scores.csv") == folder.output("betweenness g.mtx"));
}

#[test]
fn under_a_cap_on_memory_nothing_aborts() {
    let banner = "%%MatrixMarket matrix coordinate pattern symmetric";
    let folder = Folder::with(&[("g.mtx", &format!("{banner}\n6000000 6000000 2\n2 1\n3 2\n"))]);
    let capped = |megabytes: u32, command: &str| {
        let setup = format!("ulimit -v {}; export MALLOC_ARENA_MAX=1", 1000 * megabytes);
        finish(
            folder.start_after(&setup, &format!("{command} g.mtx --threads 2 --top 1 -o top.csv")),
        )
    };
    for command in ["closeness", "stress", "betweenness"] {
        let outcome = capped(400, command);
        assert_eq!(outcome.code, Some(0), "{}", outcome.stderr);
    }
    assert_eq!(folder.read("top.csv"), "vertex,betweenness\n2,1\n");
    for command in ["betweenness", "pagerank", "cluster", "triangles"] {
        let outcome = capped(150, command);
        assert!(outcome.code == Some(1) && outcome.stderr.contains("memory"), "{outcome:?}");
        assert_eq!(folder.file_count(), 2);
    }
}

#[test]
fn ctrl_c_stops_the_nulls_and_leaves_no_file() {
    let folder = with_a_long_run();
    let child = folder.start("centralities g.mtx --measures core --nulls 1000000000 -o table.csv");
    let_it_work(child.id());
    signal(&child, "INT");
    assert_eq!((finish(child).code, folder.file_count()), (Some(130), 1));
}
