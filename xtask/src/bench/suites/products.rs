//! Sparse products: A·A, the masked product that counts triangles, and a matrix times 1 or 64 vectors.

use std::convert::Infallible;
use std::path::Path;

use anyhow::Result;
use semigraph::semiring::{Element, MinPlus, PlusPair, PlusTimes, Semiring};
use semigraph::sparse::lanes::{LANES, LaneMatrix};
use semigraph::sparse::{Matrix, Vector};
use semigraph::{Direction, Graph, LoadOptions};
use semigraph_tests::families::{grid, rmat, with_lengths};
use serde_json::json;
use sprs::CsMatI;

use super::algebras::OwnMinPlus;
use crate::bench::case::{Case, Contender, Input};
use crate::bench::job::Job;
use crate::datasets;

const GRAPHS: [(&str, Input); 6] = [
    ("email-Enron", Input::Real(|data| real(data, "email-Enron.txt"))),
    ("facebook_combined", Input::Real(|data| real(data, "facebook_combined.txt"))),
    ("soc-Epinions1", Input::Real(|data| real(data, "soc-Epinions1.txt"))),
    ("as-caida", Input::Real(|data| real(data, "as-caida20071105.txt"))),
    ("rmat-14", Input::Generated(|| varied(&rmat(14, Direction::Undirected, 1)))),
    ("grid-1000", Input::Generated(|| varied(&grid(1000)))),
];

fn real(data: &Path, name: &str) -> Result<Graph> {
    // This file lists each friendship once, and does not say so.
    let options = match name {
        "facebook_combined.txt" => LoadOptions::new().direction(Direction::Undirected),
        _ => LoadOptions::new(),
    };
    Ok(varied(&semigraph::load(datasets::open(data, &format!("graphs/{name}"))?, &options)?.graph))
}

/// With equal values, SuiteSparse would store just one and skip the arithmetic.
fn varied(graph: &Graph) -> Graph {
    with_lengths(graph, 255, 1)
}

pub(super) fn cases() -> Vec<Case> {
    let ours = |work| Contender::rust("semigraph", work);
    let suitesparse = |function| Contender::python("SuiteSparse", function);
    let (square_peer, triangles_peer) =
        (suitesparse("products.suitesparse_square"), suitesparse("products.suitesparse_triangles"));
    let built_in: fn(&Job) -> Result<()> = |job| square(job, MinPlus);
    let suites = [
        (
            "plus-times",
            ours((|job| square(job, PlusTimes)) as fn(&Job) -> Result<()>),
            vec![
                square_peer,
                Contender::python("scipy", "products.scipy_square"),
                Contender::rust("sprs", sprs_square),
            ],
            json!({"semiring": "plus_times"}),
            1.0,
        ),
        ("min-plus", ours(built_in), vec![square_peer], json!({"semiring": "min_plus"}), 1.0),
        (
            "own-semiring",
            ours(|job| square(job, OwnMinPlus)),
            vec![Contender::rust("built-in", built_in)],
            json!({}),
            0.91,
        ),
        ("masked-LL", ours(triangles), vec![triangles_peer], json!({"transposed": false}), 1.0),
        ("masked-LLt", ours(triangles), vec![triangles_peer], json!({"transposed": true}), 1.0),
        (
            "mxv",
            ours(mxv),
            vec![
                suitesparse("products.suitesparse_mxv"),
                Contender::python("scipy", "products.scipy_mxv"),
            ],
            json!({}),
            1.0,
        ),
        (
            "spmm",
            ours(spmm),
            vec![
                suitesparse("products.suitesparse_spmm"),
                Contender::python("scipy", "products.scipy_spmm"),
            ],
            json!({}),
            1.0,
        ),
    ];
    let rows = suites.into_iter().flat_map(|(suite, ours, peers, parameters, target)| {
        GRAPHS.map(|(name, input)| Case {
            peers: peers.clone(),
            parameters: parameters.clone(),
            target: Some(target),
            ..Case::new(suite, name, input, ours)
        })
    });
    let small = [
        ("ca-GrQc", Input::Real(|data| real(data, "ca-GrQc.txt"))),
        ("power", Input::Real(|data| real(data, "power.graph"))),
        ("netscience", Input::Real(|data| real(data, "netscience.mtx"))),
        ("wiki-Vote", Input::Real(|data| real(data, "wiki-Vote.txt"))),
        ("as20graph", Input::Real(|data| real(data, "as20graph.txt"))),
        ("facebook_combined", GRAPHS[1].1),
    ];
    let first_calls = small.map(|(name, input)| Case {
        peers: vec![square_peer],
        parameters: json!({"semiring": "plus_times", "once": true}),
        target: Some(1.0),
        ..Case::new("first-square", name, input, ours(|job| square(job, PlusTimes)))
    });
    rows.chain(first_calls).collect()
}

/// The length of each row, then each row's sum of value × (column + 1).
fn digest<T: Element>(matrix: &Matrix<T>, number: impl Fn(&T) -> f64) -> Vec<f64> {
    let mut digest = vec![0.0; 2 * matrix.nrows()];
    for (row, column, value) in matrix.iter() {
        digest[row] += 1.0;
        digest[matrix.nrows() + row] += number(value) * (column + 1) as f64;
    }
    digest
}

fn square(job: &Job, semiring: impl Semiring<f64, Output = f64> + Copy) -> Result<()> {
    let a = Matrix::from(job.matrix()?);
    job.time(|| a.mxm(&a, semiring).eval(), |square| digest(&square, |&value| value))
}

fn sprs_square(job: &Job) -> Result<()> {
    let a = CsMatI::from(job.matrix()?);
    let answer = |square| {
        Matrix::try_from(square).map_or(vec![f64::NAN], |square| digest(&square, |&value| value))
    };
    job.time(|| Ok::<CsMatI<f64, u32, usize>, Infallible>(&a * &a), answer)
}

/// C⟨L⟩ = L·L or L·Lᵀ. Each run wraps the arrays anew, so that no cached transpose helps.
fn triangles(job: &Job) -> Result<()> {
    let transposed = job.parameters()?["transposed"] == true;
    let mut lower =
        Matrix::from(job.matrix()?).filter_map(|i, j, _| (j < i).then_some(())).eval()?;
    let count = || {
        lower = std::mem::replace(&mut lower, Matrix::new((0, 0))?).into_csr()?.into();
        let right = if transposed { lower.t() } else { lower.clone() };
        lower.mxm(&right, PlusPair).mask(lower.structure()).eval()
    };
    job.time(count, |counts| digest(&counts, |&count| count as f64))
}

fn mxv(job: &Job) -> Result<()> {
    let a = Matrix::from(job.matrix()?);
    let vector = Vector::from_dense((1..=a.ncols()).map(|k| 1.0 / k as f64).collect())?;
    job.time(
        || a.mxv(&vector, PlusTimes).eval(),
        |result| result.into_dense(0.0).unwrap_or_default(),
    )
}

/// The answer is each row's sum of value × (lane + 1).
fn spmm(job: &Job) -> Result<()> {
    let a = Matrix::from(job.matrix()?);
    let row = |k: usize| std::array::from_fn::<_, LANES, _>(|lane| 1.0 / (1 + k + lane) as f64);
    let x = LaneMatrix::from_rows((0..a.ncols()).map(row))?;
    job.time(
        || a.spmm(&x, PlusTimes).eval(),
        |y| {
            let mut sums = vec![0.0; y.nrows()];
            y.iter().for_each(|(row, lane, value)| sums[row] += value * (lane + 1) as f64);
            sums
        },
    )
}
