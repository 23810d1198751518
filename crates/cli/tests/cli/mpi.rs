//! Real MPI processes on loopback, against a single process.

use std::fs;
use std::process::{Child, Command};
use std::time::Duration;

use super::{Folder, Outcome, finish, json};

const LOOPBACK: &str =
    "--oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo";
const PROGRAM: &str = env!("CARGO_BIN_EXE_semigraph");

impl Folder {
    /// `SEMIGRAPH` in the arguments stands for the program.
    fn mpirun(&self, arguments: &str) -> Child {
        let mut command = Command::new("mpirun");
        // Open MPI's runs share a folder there, which one may remove just as another enters it.
        command.env("TMPDIR", self.0.path());
        if Command::new("id").arg("-u").output().unwrap().stdout == b"0\n" {
            command.arg("--allow-run-as-root");
        }
        let words = LOOPBACK.split(' ').chain(arguments.split_whitespace());
        command.args(words.map(|word| if word == "SEMIGRAPH" { PROGRAM } else { word }));
        self.spawn(command, "")
    }

    fn shared(&self, ranks: usize, arguments: &str) -> Outcome {
        finish(self.mpirun(&format!("-np {ranks} SEMIGRAPH {arguments} --mpi")))
    }

    #[track_caller]
    fn shared_output(&self, ranks: usize, arguments: &str) -> String {
        let outcome = self.shared(ranks, arguments);
        assert_eq!(outcome.code, Some(0), "{arguments}: {}", outcome.stderr);
        outcome.stdout
    }
}

fn generated(commands: &[&str]) -> Folder {
    let folder = Folder::with(&[]);
    commands.iter().for_each(|command| drop(folder.output(&format!("generate {command}"))));
    folder
}

#[test]
fn centralities_have_the_bits_of_one_process() {
    let folder = generated(&["rmat --scale 11 --edge-factor 4 --undirected -o g.mtx"]);
    let alone = folder.output("betweenness g.mtx");
    for ranks in [1, 2, 3, 4, 9] {
        let outcome = folder.shared(ranks, "betweenness g.mtx");
        assert_eq!((outcome.code, &outcome.stdout), (Some(0), &alone));
        assert_eq!(outcome.stderr.lines().count(), 1, "{}", outcome.stderr);
    }
    let event = |at: u32| format!("{} {} {}\n", at * at % 401, at % 389, at * 7 % 500);
    fs::write(folder.0.path().join("events.txt"), String::from_iter((0..3000).map(event))).unwrap();
    fs::write(folder.0.path().join("group.txt"), "1\n2\n3\n").unwrap();
    for command in [
        "edge-betweenness g.mtx --cutoff 2,3",
        "harmonic g.mtx",
        "stress g.mtx --samples 500",
        "pagerank g.mtx",
        "betweenness g.mtx --current-flow",
        "closeness g.mtx --current-flow --samples 100",
        "betweenness g.mtx --group group.txt",
        "betweenness events.txt --time 3",
    ] {
        assert_eq!(folder.shared_output(3, command), folder.output(command));
    }
}

#[test]
fn products_equal_those_of_one_process() {
    let folder = generated(&[
        "rmat --scale 8 -o a.mtx",
        "rmat --scale 8 --undirected -o s.mtx",
        "rmat --scale 8 -o g.txt",
    ]);
    fs::write(folder.0.path().join("saved.json"), include_str!("../fixtures/layout-1.json"))
        .unwrap();
    folder.output("map a.mtx s.mtx --ranks 3 --generations 20 -o found.json");
    for (ranks, product, placing) in [
        (1, "a.mtx s.mtx", ""),
        (2, "g.txt g.txt", "--grid 1x2"),
        (3, "a.mtx s.mtx --transpose-a --mask a.mtx", "--method ring --distribution block"),
        (3, "a.mtx s.mtx", "--layout found.json"),
        (4, "a.mtx s.mtx --semiring min-plus", "--layout saved.json"),
        (4, "s.mtx a.mtx --mask s.mtx --complement", "--method cannon --distribution cyclic"),
        (9, "a.mtx a.mtx --transpose-b", "--method cannon"),
        (9, "a.mtx s.mtx", "--distribution block-cyclic:7"),
    ] {
        let shared = folder.shared_output(ranks, &format!("mxm {product} {placing}"));
        assert!(shared == folder.output(&format!("mxm {product}")), "{product} {placing}");
    }
}

#[test]
fn a_message_of_many_pieces_arrives_whole() {
    // Cannon's algorithm sends a rank's quarter of the entries, at a dozen bytes each, at once.
    let folder = generated(&["random --vertices 2000000 --edges 1000000 -o a.mtx"]);
    assert!(
        folder.shared_output(4, "mxm a.mtx a.mtx --method cannon")
            == folder.output("mxm a.mtx a.mtx")
    );
}

#[test]
fn the_model_has_the_bytes_that_are_sent() {
    let folder = generated(&["rmat --scale 9 -o a.mtx"]);
    for ranks in [4, 9] {
        folder.output(&format!("map a.mtx --ranks {ranks} --generations 20 -o layout.json"));
        let told =
            folder.shared(ranks, "mxm a.mtx a.mtx --layout layout.json").stderr.replace(',', "");
        let bytes = &json(&folder.read("layout.json"))["cost"]["bytes"];
        assert!(told.contains(&format!("sent {bytes} bytes")), "{bytes}: {told}");
    }
}

#[test]
fn searches_of_tiles_agree_with_one_process() {
    let folder = generated(&[
        "random --vertices 500 --edges 1200 -o g.mtx",
        "grid --sides 9,12 -o grid.txt",
    ]);
    fs::write(folder.0.path().join("sources.txt"), "1\n5\n17\n40\n").unwrap();
    let scores = |table: String| -> std::collections::BTreeMap<String, f64> {
        let rows = table.lines().skip(1).filter_map(|row| row.split_once(','));
        rows.map(|(vertex, score)| (vertex.into(), score.parse().unwrap())).collect()
    };
    for (ranks, graph, sources) in [
        (2, "g.mtx", "--samples 100"),
        (4, "g.mtx --undirected", "--sources sources.txt --normalize"),
        (9, "grid.txt", ""),
    ] {
        let search = format!("bfs {graph} --source 5");
        assert_eq!(folder.shared_output(ranks, &search), folder.output(&search));
        let command = format!("betweenness {graph} {sources}");
        let alone = scores(folder.output(&command));
        let shared = scores(folder.shared_output(ranks, &format!("{command} --method batch")));
        assert!(alone.keys().eq(shared.keys()));
        assert!(alone.values().zip(shared.values()).all(|(a, b)| (a - b).abs() <= 1e-12 * a));
    }
}

#[test]
fn a_failure_anywhere_ends_all_with_one_message() {
    let folder = generated(&["rmat --scale 8 -o a.mtx", "rmat --scale 8 --seed 1 -o other.mtx"]);
    let whole = folder.read("a.mtx");
    let (start, _) = whole.trim_end().rsplit_once('\n').unwrap();
    fs::write(folder.0.path().join("short.mtx"), start).unwrap();
    fs::write(folder.0.path().join("bad.mtx"), format!("{start}\n7 x\n")).unwrap();
    let last_line = format!("rank 3: bad.mtx, line {}:", whole.lines().count());
    let mixed = |file| {
        format!("-np 2 SEMIGRAPH betweenness a.mtx --mpi : -np 1 SEMIGRAPH betweenness {file}")
    };
    for (arguments, code, phrase) in [
        ("-np 4 SEMIGRAPH betweenness missing.txt", 1, "missing.txt"),
        ("-np 4 SEMIGRAPH betweenness a.mtx --nromalize", 2, "--normalize"),
        ("-np 2 SEMIGRAPH betweenness -", 2, "only rank 0 has standard input"),
        ("-np 3 SEMIGRAPH betweenness a.mtx -o nowhere/scores.csv", 1, "nowhere"),
        ("-np 4 SEMIGRAPH mxm bad.mtx a.mtx", 1, &last_line),
        ("-np 4 SEMIGRAPH mxm short.mtx a.mtx", 1, "wrong number of entries"),
        ("-np 3 SEMIGRAPH mxm a.mtx a.mtx --grid 2x2", 2, "is for 4 ranks, but there are 3"),
        (&mixed("missing.txt"), 1, "rank 2: missing.txt"),
        (&mixed("other.mtx"), 1, "the ranks differ in their graph"),
    ] {
        let outcome = finish(folder.mpirun(&format!("{arguments} --mpi")));
        let errors = outcome.stderr.lines().filter(|line| line.starts_with("error: ")).count();
        assert!(
            outcome.code == Some(code) && errors == 1 && outcome.stderr.contains(phrase),
            "{arguments}: {outcome:?}"
        );
    }
}

#[test]
fn a_run_resumes_after_a_rank_is_killed() {
    let folder = generated(&["random --vertices 12000 --edges 40000 --undirected -o g.mtx"]);
    let command = "betweenness g.mtx --checkpoint state --checkpoint-interval 0 --threads 1";
    fs::write(folder.0.path().join("rank.sh"), "echo $$ > pid; exec \"$@\"").unwrap();
    let run = folder.mpirun(&format!(
        "-np 2 SEMIGRAPH {command} --mpi : -np 1 sh rank.sh SEMIGRAPH {command} --mpi"
    ));
    let mut states = std::collections::HashSet::new();
    for _ in 0..60_000 {
        states.extend(fs::read(folder.0.path().join("state")));
        if states.len() > 3 {
            break;
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    let kill = format!("kill -KILL {}", folder.read("pid"));
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let killed = finish(run);
    assert!(killed.code != Some(0) && killed.stdout.is_empty());

    let resumed = folder.shared(2, "betweenness g.mtx --checkpoint state");
    assert!(resumed.stderr.contains("resuming"), "{}", resumed.stderr);
    assert!(resumed.stdout == folder.output("betweenness g.mtx"));
}

/// As Slurm does, and as `mpirun` does on Ctrl-C.
#[test]
#[cfg(target_os = "linux")]
fn a_signal_to_every_rank_saves_the_run() {
    let folder = generated(&["random --vertices 16000 --edges 60000 --undirected -o g.mtx"]);
    fs::write(folder.0.path().join("rank.sh"), "echo $$ >> pids; exec \"$@\"").unwrap();
    let command = "betweenness g.mtx --checkpoint state --threads 1";
    let run = folder.mpirun(&format!("-np 2 sh rank.sh SEMIGRAPH {command} --mpi"));
    let state = || fs::read(folder.0.path().join("state")).ok();
    while state().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    let (before, pids) = (state(), folder.read("pids").replace('\n', " "));
    super::stops::let_it_work(pids.split(' ').next().unwrap().parse().unwrap());
    assert!(Command::new("sh").args(["-c", &format!("kill {pids}")]).status().unwrap().success());
    let stopped = finish(run);
    assert!(stopped.code == Some(143) && state() != before, "{stopped:?}");
    assert!(folder.output(command) == folder.output("betweenness g.mtx"));
}
