//! The named semirings. Add a row at the end and run `cargo xtask codegen`, and then
//! `cargo xtask verify semirings` to test what the row claims.

use Laws::*;

const INF: f64 = f64::INFINITY;
/// The rule for ties that `StrictlyMonotone` has by default.
pub(super) const EQUAL: &str = "best == other";

#[rustfmt::skip]
pub(crate) const TABLE: &[Row] = &[
    row("plus-times",  ["Plus", "Times"],          All,         "Ordinary arithmetic; counts walks"),
    row("min-plus",    ["Min", "SaturatingPlus"],  All,         "Shortest paths")
        .paths([0.0, INF], "0 or more", "value")
        .ties(EQUAL),
    row("max-plus",    ["Max", "SaturatingPlus"],  Signed,      "Longest paths; schedules")
        .paths([0.0, -INF], "0 or less, as logarithms of probabilities are", "-value"),
    row("min-times",   ["Min", "SaturatingTimes"], Positive,    "Least products, such as exchange rates")
        .paths([1.0, INF], "1 or more", "value.ln()"),
    // The rounding of a product depends on the order of its factors.
    row("max-times",   ["Max", "SaturatingTimes"], NotNegative, "Greatest products, such as probabilities")
        .paths([1.0, 0.0], "probabilities, from 0 to 1", "-value.max(0.0).ln()")
        .ties("*other >= best * (1.0 - 1e-12)"),
    row("min-max",     ["Min", "Max"],             All,         "Paths whose longest edge is shortest")
        .paths([-INF, INF], "finite", "value"),
    row("max-min",     ["Max", "Min"],             All,         "Widest paths")
        .paths([INF, -INF], "finite", "-value"),
    row("plus-min",    ["Plus", "Min"],            Addition,    "Weighted overlap of neighbourhoods"),
    row("lor-land",    ["Lor", "Land"],            Logical,     "Reachability"),
    row("land-lor",    ["Land", "Lor"],            Logical,     "The dual of reachability"),
    row("lxor-land",   ["Lxor", "Land"],           Logical,     "Arithmetic modulo 2"),
    row("lxnor-lor",   ["Lxnor", "Lor"],           Logical,     "The dual of arithmetic modulo 2"),
    row("min-first",   ["Min", "First"],           Addition,    "The least left operand; spreads labels"),
    row("min-second",  ["Min", "Second"],          Addition,    "The least right operand"),
    row("max-first",   ["Max", "First"],           Addition,    "The greatest left operand"),
    row("max-second",  ["Max", "Second"],          Addition,    "The greatest right operand"),
    row("plus-first",  ["Plus", "First"],          Addition,    "Sums left operands over a pattern"),
    row("plus-second", ["Plus", "Second"],         Addition,    "Sums right operands over a pattern"),
    row("plus-pair",   ["Plus", "Pair<u64>"],      AdditionOf("u64"), "Counts common neighbours, as `u64`"),
    row("any-pair",    ["Any", "Pair<()>"],        AdditionOf("()"),  "The pattern of a product, as `()`"),
    row("any-first",   ["Any", "First"],           Choice,      "The first left operand; parents in a search"),
    row("any-second",  ["Any", "Second"],          Choice,      "The first right operand"),
    row("min-probor",  ["Min", "Probor"],          Probabilities, "The least risk that some edge fails")
        .defines(
            "`a + b − ab`: the chance of either of two independent events. +∞ stays as it is.",
            "if Max.apply(a, b) == T::highest() { T::highest() } else { a.plus(b.times(T::ONE.minus(*a))) }",
        )
        .paths([0.0, 1.0], "probabilities, from 0 to 1", "-(-value.min(1.0)).ln_1p()"),
];

/// Which laws a semiring obeys, and on which elements.
#[derive(Clone, Copy)]
pub(crate) enum Laws {
    /// All of them, on every number.
    All,
    /// All of them, on the numbers with a sign: an unsigned type has no −∞.
    Signed,
    /// All of them, on positive numbers.
    Positive,
    /// All of them, on the numbers from 0.
    NotNegative,
    /// All of them, on the floats from 0 to 1.
    Probabilities,
    /// All of them, on `bool`.
    Logical,
    /// Those of ⊕ alone.
    Addition,
    /// Those of ⊕ alone, on the one type that ⊗ yields.
    AdditionOf(&'static str),
    /// ⊕ picks one of its operands, so there is no equation to test.
    Choice,
}

#[derive(Clone, Copy)]
pub(crate) struct Row {
    /// The name on the command line. The type's name is the same in camel case.
    pub(crate) name: &'static str,
    pub(super) add: &'static str,
    pub(super) mul: &'static str,
    pub(crate) laws: Laws,
    pub(super) purpose: &'static str,
    /// The description and the body of ⊗, if that is a new operator.
    pub(super) definition: Option<[&'static str; 2]>,
    pub(super) paths: Option<Paths>,
    pub(super) ties: Option<&'static str>,
}

#[derive(Clone, Copy)]
pub(super) struct Paths {
    pub(super) best: f64,
    pub(super) worst: f64,
    pub(super) expected: &'static str,
    pub(super) cost: &'static str,
}

pub(super) const fn row(
    name: &'static str,
    [add, mul]: [&'static str; 2],
    laws: Laws,
    purpose: &'static str,
) -> Row {
    Row { name, add, mul, laws, purpose, definition: None, paths: None, ties: None }
}

impl Row {
    /// Defines ⊗ by an expression in `a` and `b`, which are references to a `Number` `T`.
    const fn defines(self, description: &'static str, body: &'static str) -> Self {
        Self { definition: Some([description, body]), ..self }
    }

    /// Claims a path algebra, whose ⊗ commutes, on the weights from the value of the empty path to
    /// that of no path. `expected` says them in words, and `cost` is an expression in `value`.
    const fn paths(
        self,
        [best, worst]: [f64; 2],
        expected: &'static str,
        cost: &'static str,
    ) -> Self {
        Self { paths: Some(Paths { best, worst, expected, cost }), ..self }
    }

    /// Claims that it is strictly monotone too. `ties` is an expression in `best` and `other`.
    const fn ties(self, ties: &'static str) -> Self {
        Self { ties: Some(ties), ..self }
    }

    pub(super) fn type_name(&self) -> String {
        self.name.split('-').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
    }
}

impl Laws {
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            All => "all",
            Signed => "all, on signed types",
            Positive => "all, on positive numbers",
            NotNegative => "all, on numbers from 0",
            Probabilities => "all, on floats from 0 to 1",
            Logical => "all, on `bool`",
            Addition | AdditionOf(_) => "of ⊕",
            Choice => "⊕ keeps the first term",
        }
    }
}
