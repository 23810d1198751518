//! Ranks as threads, against one process. The tests of the command line use real MPI processes.

use std::io;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rand::{Rng, SeedableRng};
use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::centrality::{self, Checkpoint, Options};
use semigraph_algorithms::generate::Generator;
use semigraph_algorithms::{Direction, Graph, Monitor, traversal};
use semigraph_distributed::model::{self, Machine, MapOptions};
use semigraph_distributed::traversal::{BetweennessOptions, BfsOptions, betweenness, bfs};
use semigraph_distributed::{
    Communicator, DistributedMatrix, Distribution, Error, Layout, Method, Portable, Result, Threads,
};
use semigraph_sparse::Matrix;
use semigraph_sparse::semiring::{First, GeodesicsVia, Geodetic, Plus, PlusTimes};

fn random_matrix(shape: (usize, usize), entries: usize, seed: u64) -> Matrix<i64, u64> {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(seed);
    let mut index = |len: usize| rng.random_range(0..len).min(rng.random_range(0..len));
    let entry = |_| (index(shape.0), index(shape.1), index(5) as i64 - 1);
    Matrix::build(shape, (0..entries).map(entry).collect::<Vec<_>>(), Plus).unwrap()
}

fn random_graph(direction: Direction) -> Graph {
    Generator::uniform(700, 1300, direction, 3).unwrap().graph().unwrap()
}

fn layouts(ranks: usize) -> Vec<Layout> {
    let runs = Distribution::BlockCyclic(NonZeroUsize::new(3).unwrap());
    let owners: Vec<Vec<_>> =
        (0..5).map(|row| (0..3).map(|column| (row * row + 2 * column) % ranks).collect()).collect();
    let of = |distribution| {
        [
            Layout::grid((ranks, 1), distribution),
            Layout::grid((1, ranks), distribution),
            Layout::squarest(ranks, distribution),
            Layout::mapped(ranks, &owners, distribution),
        ]
    };
    [Distribution::Block, Distribution::Cyclic, runs]
        .into_iter()
        .flat_map(of)
        .map(Result::unwrap)
        .collect()
}

/// Each method, and whether it suits one of the [`layouts`].
fn methods(layout: &Layout) -> [(Method, bool); 3] {
    let (rows, columns) = layout.parts();
    [(Method::Summa, true), (Method::Cannon, rows == columns), (Method::Ring, columns == 1)]
}

/// Each rank brings every P-th entry.
fn scatter<T: Portable>(
    ranks: &Arc<dyn Communicator>,
    layout: &Layout,
    shape: (usize, usize),
    entries: impl Iterator<Item = (usize, usize, T)>,
) -> DistributedMatrix<T> {
    let own = entries.skip(ranks.rank()).step_by(ranks.size());
    DistributedMatrix::build(ranks.clone(), layout.clone(), shape, own, First).unwrap()
}

fn entries<T: Portable>(matrix: &Matrix<T, u64>) -> impl Iterator<Item = (usize, usize, T)> {
    matrix.iter().map(|(row, column, value)| (row, column, value.clone()))
}

fn gathered<T: Portable>(matrix: Result<DistributedMatrix<T>>) -> Vec<(usize, usize, T)> {
    matrix.unwrap().gather(|entries| entries.collect()).unwrap()
}

#[test]
fn every_method_and_layout_gives_the_dense_product() {
    let operands = [(23, 17), (17, 29), (23, 29)].map(|shape| random_matrix(shape, 120, 1));
    let [a, b, mask] = &operands;
    let dense = |allows: &dyn Fn(Option<&i64>) -> bool| -> Vec<_> {
        let entry = |(row, column)| {
            let terms = (0..17).filter_map(|k| Some(a.get(row, k)? * b.get(k, column)?));
            Some((row, column, terms.reduce(|x, y| x + y)?))
                .filter(|_| allows(mask.get(row, column)))
        };
        (0..23 * 29).map(|cell| (cell / 29, cell % 29)).filter_map(entry).collect()
    };
    let expected = [
        dense(&|_| true),
        dense(&|mask| mask.is_some()),
        dense(&|mask| mask.is_none_or(|&value| value == 0)),
    ];
    for layout in [1, 2, 3, 4, 6, 9].into_iter().flat_map(layouts) {
        for (method, suits) in methods(&layout) {
            let found = Threads::run(layout.ranks(), |ranks| {
                let [a, b, mask] =
                    operands.each_ref().map(|m| scatter(&ranks, &layout, m.shape(), entries(m)));
                let product = || a.mxm(&b, PlusTimes).method(method);
                if !suits {
                    assert!(matches!(
                        product().eval(),
                        Err(Error::InvalidOption { name: "method", .. })
                    ));
                    return None;
                }
                let products =
                    [product(), product().mask(mask.structure()), product().mask(!mask.values())];
                Some(products.map(|product| gathered(product.eval())))
            });
            assert_eq!(found[0].as_ref(), suits.then_some(&expected), "{layout:?} {method:?}");
        }
    }
}

#[test]
fn sets_travel_and_a_vast_shape_costs_nothing() {
    const SIDE: usize = 1 << 40;
    let arcs = (1..20).flat_map(|middle| [(0, middle), (middle, SIDE - 1)]);
    let arcs = arcs.map(|(from, to)| (from, to, GeodesicsVia::edge(from as u32, 1.0)));
    let found = Threads::run(4, |ranks| {
        let layout = Layout::squarest(4, Distribution::Cyclic).unwrap();
        let a = scatter(&ranks, &layout, (SIDE, SIDE), arcs.clone());
        gathered(a.mxm(&a, Geodetic).method(Method::Cannon).eval())
    });
    let [(0, end, paths)] = &found[0][..] else { panic!("{found:?}") };
    assert_eq!((*end, paths.length, paths.count.to_f64()), (SIDE - 1, 2.0, Some(19.0)));
    assert!(paths.parents.iter().copied().eq(1..20));
}

#[derive(Debug)]
struct Counting(Arc<dyn Communicator>, AtomicU64);

impl Communicator for Counting {
    fn rank(&self) -> usize {
        self.0.rank()
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn send(&self, to: usize, message: &[u8]) -> Result<()> {
        self.1.fetch_add(if to == self.rank() { 0 } else { message.len() as u64 }, SeqCst);
        self.0.send(to, message)
    }

    fn poll(&self, from: Option<usize>) -> Result<Option<(usize, Vec<u8>)>> {
        self.0.poll(from)
    }
}

#[test]
fn the_model_counts_the_bytes_that_are_sent() {
    let a = random_matrix((300, 300), 2000, 2);
    let flops = a.iter().map(|(_, inner, _)| a.row_entries(inner).0.len() as u64).sum::<u64>();
    for layout in [4, 6, 9].into_iter().flat_map(layouts) {
        for (method, suits) in methods(&layout) {
            let cost = model::cost_by_method(&a, &a, &layout, method, &Machine::new());
            assert_eq!(cost.is_ok(), suits);
            let Ok(cost) = cost else { continue };
            let sent = Threads::run(layout.ranks(), |ranks| {
                let counting = Arc::new(Counting(ranks, AtomicU64::new(0)));
                let a = scatter(&(counting.clone() as _), &layout, a.shape(), entries(&a));
                counting.1.store(0, SeqCst);
                a.mxm(&a, PlusTimes).method(method).eval().unwrap();
                counting.1.load(SeqCst)
            });
            assert_eq!(
                (cost.bytes, cost.flops),
                (sent.iter().sum(), flops),
                "{layout:?} {method:?}"
            );
        }
    }
}

/// Equations 14.5 and 14.6 of Kepner and Gilbert's book, for a matrix whose tiles are all alike.
#[test]
fn communication_follows_the_books_formulas() {
    // Each entry takes a byte for its row, one for its column and one for its value.
    let a: Matrix<u8, u64> = Matrix::full((48, 48), 1).eval().unwrap();
    let (alpha, beta, bytes) = (2.3e-6, 1e-9, 3.0 * 48.0 * 48.0);
    let machine = Machine::new().latency(alpha).bandwidth(1.0 / beta);
    for side in [2, 4] {
        let (ranks, p) = (side * side, (side * side) as f64);
        let one_d = (p - 1.0) * (alpha + beta * bytes / p);
        let cannon = p.sqrt() * (2.0 * alpha + beta * 2.0 * bytes / p);
        for (method, grid, expected) in
            [(Method::Ring, (ranks, 1), one_d), (Method::Cannon, (side, side), cannon)]
        {
            let layout = Layout::grid(grid, Distribution::Block).unwrap();
            let cost = model::cost_by_method(&a, &a, &layout, method, &machine).unwrap();
            assert!((cost.communication_seconds / expected - 1.0).abs() < 1e-12, "{method:?}");
            assert_eq!(cost.imbalance, 1.0);
        }
    }
}

#[test]
fn a_standard_layout_stays_where_none_is_clearly_faster() {
    let graph = Generator::rmat(10, 16 << 10, [0.57, 0.19, 0.19, 0.05], Directed, 1).unwrap();
    let graph = graph.shuffled(1).graph().unwrap();
    let arcs = graph.edges().map(|(from, to, weight)| (from as usize, to as usize, weight));
    let a = Matrix::build((1024, 1024), arcs, First).unwrap();
    let found = model::map(&a, &a, 2, &MapOptions::new().generations(50)).unwrap();
    assert!(found.standard.contains(&(found.layout, found.cost)));
    assert!(found.standard.iter().all(|(_, cost)| found.cost.seconds <= cost.seconds));
}

#[test]
fn fine_tiles_cost_more_only_where_they_form_more_rectangles() {
    let a: Matrix<u8, u64> = Matrix::full((48, 48), 1).eval().unwrap();
    let cost = |owners: &[[usize; 2]]| {
        let layout = Layout::mapped(2, owners, Distribution::Cyclic).unwrap();
        model::cost(&a, &a, &layout, &Machine::new()).unwrap()
    };
    let (coarse, chequered) = (cost(&[[0, 1]]), cost(&[[0, 1], [1, 0]]));
    assert_eq!(cost(&[[0, 1]; 4]), coarse);
    let computing = |cost: model::Cost| cost.seconds - cost.communication_seconds;
    assert!(chequered.imbalance == 1.0 && computing(chequered) > 1.01 * computing(coarse));
}

#[test]
fn the_search_evens_out_a_skewed_matrix() {
    let graph = Generator::rmat(10, 16 << 10, [0.57, 0.19, 0.19, 0.05], Directed, 1).unwrap();
    let graph = graph.graph().unwrap();
    let arcs = graph.edges().map(|(from, to, weight)| (from as usize, to as usize, weight));
    let a = Matrix::build((1024, 1024), arcs, First).unwrap();
    let found = model::map(&a, &a, 4, &MapOptions::new().generations(100)).unwrap();
    assert_eq!(found.cost, model::cost(&a, &a, &found.layout, &Machine::new()).unwrap());
    assert!(found.standard.iter().all(|(_, cost)| found.cost.seconds < 0.8 * cost.seconds));
    assert!(found.cost.imbalance < 1.1, "{:?}", found.cost);
}

#[test]
fn searches_agree_with_one_process() {
    for (direction, size) in [(Directed, 3), (Undirected, 4), (Directed, 9), (Undirected, 1)] {
        let graph = random_graph(direction);
        let (sources, layout) =
            (|| (0..700).step_by(5), &layouts(size)[if size == 3 { 3 } else { 6 }]);
        let (visits, scores) = Threads::run(size, |ranks| {
            let arcs = graph.adjacency().iter().map(|(from, to, _)| (from, to, ()));
            let a = scatter(&ranks, layout, (700, 700), arcs);
            let options = BetweennessOptions::new().sources(sources()).samples(70).normalize(true);
            (
                bfs(&a, 2, &BfsOptions::new()).unwrap(),
                betweenness(&a, direction, &options.seed(5)).unwrap(),
            )
        })
        .remove(0);
        let tree = traversal::bfs(&graph, 2, &Default::default()).unwrap();
        assert!(visits.iter().flatten().count() > 100);
        for (vertex, visit) in (0..).zip(visits) {
            assert_eq!(visit.map(|visit| visit.level), tree.level(vertex));
            assert_eq!(visit.and_then(|visit| visit.parent), tree.parent(vertex));
        }
        let options = Options::new().sources(sources()).samples(70).normalize(true).seed(5);
        let expected = centrality::betweenness(&graph, &options).unwrap();
        assert_eq!((scores.values().len(), scores.samples()), (700, Some(70)));
        assert!(
            scores.values().iter().zip(expected.values()).all(|(a, b)| (a - b).abs() <= 1e-12 * b)
        );
    }
}

#[test]
fn centralities_have_the_bits_of_one_process() {
    let graph = random_graph(Undirected);
    for measure in [centrality::betweenness, centrality::edge_betweenness, centrality::closeness] {
        let expected = measure(&graph, &Options::new()).unwrap();
        for size in [1, 2, 3, 4, 9] {
            for scores in Threads::run(size, |ranks| measure(&graph, &Options::new().ranks(ranks)))
            {
                assert_eq!(scores.unwrap(), expected);
            }
        }
    }
}

#[derive(Debug, Clone, Default)]
struct Memory(Arc<Mutex<Option<Vec<u8>>>>);

impl Checkpoint for Memory {
    fn load(&self) -> io::Result<Option<Vec<u8>>> {
        Ok(self.0.lock().unwrap().clone())
    }

    fn save(&self, state: &[u8]) -> io::Result<()> {
        *self.0.lock().unwrap() = Some(state.to_vec());
        Ok(())
    }

    fn interval(&self) -> Duration {
        Duration::ZERO
    }
}

#[test]
fn a_checkpoint_resumes_with_any_number_of_ranks() {
    let graph = Generator::uniform(3000, 9000, Undirected, 1).unwrap().graph().unwrap();
    let store = Memory::default();
    let run = |size, until: f64| {
        let monitor = Monitor::new(move |progress| {
            if progress.done as f64 > until * progress.total as f64 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let options = Options::new().checkpoint(store.clone()).monitor(monitor);
        Threads::run(size, |ranks| centrality::betweenness(&graph, &options.clone().ranks(ranks)))
            .remove(0)
    };
    let mut states = Vec::new();
    for (size, until) in [(3, 0.3), (2, 0.7)] {
        assert!(run(size, until).is_err());
        states.push(store.load().unwrap().unwrap());
    }
    assert_ne!(states[0], states[1]);
    assert_eq!(run(4, 2.0).unwrap(), centrality::betweenness(&graph, &Options::new()).unwrap());
}

#[test]
fn a_cancelled_rank_leaves_its_sums_to_be_saved() {
    /// Saves only at the start and on cancelling.
    #[derive(Debug)]
    struct Seldom(Memory);
    impl Checkpoint for Seldom {
        fn load(&self) -> io::Result<Option<Vec<u8>>> {
            self.0.load()
        }
        fn save(&self, state: &[u8]) -> io::Result<()> {
            self.0.save(state)
        }
    }
    let graph = Generator::uniform(3000, 9000, Undirected, 1).unwrap().graph().unwrap();
    let (store, stopped) = (Memory::default(), Arc::new(AtomicBool::new(false)));
    let outcomes = Threads::run(2, |ranks| {
        let (leads, stopped) = (ranks.rank() == 0, stopped.clone());
        // The one worker of rank 0 idles, so all that is saved comes from rank 1.
        let monitor = Monitor::new(move |progress| {
            stopped.fetch_or(!leads && 3 * progress.done > progress.total, SeqCst);
            let is_worker = progress.total > 0 && rayon::current_thread_index().is_some();
            while leads && is_worker && !stopped.load(SeqCst) {
                std::thread::sleep(Duration::from_millis(1));
            }
            if !leads && stopped.load(SeqCst) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let options =
            Options::new().checkpoint(Seldom(store.clone())).monitor(monitor).ranks(ranks);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        pool.install(|| centrality::betweenness(&graph, &options))
    });
    assert!(
        outcomes.iter().all(|outcome| outcome.as_ref().unwrap_err().to_string() == "cancelled")
    );

    let monitor = Monitor::new(|progress| {
        assert!(4 * progress.done >= progress.total);
        ControlFlow::Continue(())
    });
    let resumed =
        centrality::betweenness(&graph, &Options::new().checkpoint(store).monitor(monitor));
    assert_eq!(resumed.unwrap(), centrality::betweenness(&graph, &Options::new()).unwrap());
}

#[test]
fn ranks_with_different_graphs_are_found_out() {
    let outcomes = Threads::run(3, |ranks| {
        let graph = random_graph(if ranks.rank() == 2 { Directed } else { Undirected });
        centrality::betweenness(&graph, &Options::new().ranks(ranks))
    });
    assert!(outcomes.iter().all(Result::is_err));
    assert!(outcomes[2].as_ref().unwrap_err().to_string().contains("differ in their graph"));
}

#[test]
fn a_monitor_cancels_a_search() {
    let options = BfsOptions::new().monitor(Monitor::new(|_| std::ops::ControlFlow::Break(())));
    let outcomes = Threads::run(1, |ranks| {
        let a = scatter(&ranks, &layouts(1)[0], (2, 2), [(0, 1, ())].into_iter());
        bfs(&a, 0, &options)
    });
    assert!(matches!(outcomes[..], [Err(Error::Cancelled)]));
}
