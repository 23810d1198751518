//! The source of the named semirings, and that of their law tests.

use super::table::{EQUAL, Laws, Paths, Row};
use super::{NOTICE, each_row};

pub(super) fn semirings() -> String {
    let types = each_row(|row| declaration(row) + &path_algebra(row));
    let variants = each_row(|row| format!("/// [`{0}`].\n{0},\n", row.type_name()));
    let all = each_row(|row| format!("Self::{},", row.type_name()));
    let names = arms(|row| Some(format!("{:?}", row.name)));
    let visits = arms(|row| Some(format!("visitor.visit({})", over_any_number(row))));
    let weights = arms(|row| {
        let Paths { best, worst, expected, .. } = row.paths?;
        let [best, worst] = [best, worst].map(float);
        Some(format!("({best}, {worst}, {expected:?})"))
    });
    let path_visits = arms(|row| {
        let method = if row.ties.is_some() { "visit_strict" } else { "visit" };
        row.paths.map(|_| format!("Some(visitor.{method}({}))", row.type_name()))
    });
    format!(
        "//! The named semirings.
        //!
        //! {NOTICE}

        use crate::ops::*;
        use crate::path_algebra::{{PathVisitor, PathWeights, path_algebra}};
        use crate::semiring::{{compose, named}};
        use crate::{{Compose, Element, Monoid, Number, PathAlgebra, Semiring, StrictlyMonotone, Visitor}};

{types}
        /// A named semiring that is chosen at run time.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Named {{ {variants} }}

        impl Named {{
            /// Every named semiring.
            pub const ALL: &[Self] = &[{all}];

            /// The name, such as `min-plus`.
            pub fn name(self) -> &'static str {{ match self {{ {names} }} }}

            /// The semiring of that [`name`](Self::name).
            pub fn from_name(name: &str) -> Option<Self> {{
                Self::ALL.iter().copied().find(|semiring| semiring.name() == name)
            }}

            /// Hands the semiring to `visitor`. Here a pair, or a truth, is the 1 of type `T`.
            pub fn visit<T: Number, V: Visitor<T>>(self, visitor: V) -> V::Output {{
                match self {{ {visits} }}
            }}

            /// The weights on which it is a path algebra, if there are any.
            #[doc(hidden)]
            pub fn path_weights(self) -> Option<PathWeights> {{
                let (best, worst, expected) = match self {{ {weights} _ => return None }};
                Some(PathWeights {{ best, worst, expected }})
            }}

            /// Hands it to `visitor` if it is a path algebra.
            #[doc(hidden)]
            pub fn visit_paths<V: PathVisitor>(self, visitor: V) -> Option<V::Output> {{
                match self {{ {path_visits} _ => None }}
            }}
        }}"
    )
}

/// The arms of a `match` on `Named`, for the rows that have a value.
fn arms(value: impl Fn(&Row) -> Option<String>) -> String {
    let arm = |row: &Row| value(row).map(|it| format!("Self::{} => {it},", row.type_name()));
    each_row(|row| arm(row).unwrap_or_default())
}

fn declaration(row @ Row { add, mul, purpose, .. }: &Row) -> String {
    let operator = row.definition.map_or(String::new(), |[description, body]| {
        let signature = format!("{mul}[T: Number](a: T, b: T) -> T");
        format!("operators! {{\n    /// {description}\n    {signature} = {body};\n}}\n\n")
    });
    let about = format!("{purpose}. ⊕ is [`{add}`] and ⊗ is [`{mul}`].");
    format!("{operator}named! {{\n    /// {about}\n    {} = {add}, {mul}\n}}\n\n", row.type_name())
}

fn path_algebra(row: &Row) -> String {
    let Some(Paths { best, worst, cost, .. }) = row.paths else { return String::new() };
    let (name, [best, worst]) = (row.type_name(), [best, worst].map(float));
    let (types, strict) = match row.laws {
        Laws::All => (
            "i32, i64, u32, u64, f32, f64",
            format!(
                "<T: crate::PathValue> StrictlyMonotone<T> for {name} where Self: PathAlgebra<T>"
            ),
        ),
        _ => ("f64", format!(" StrictlyMonotone<f64> for {name}")),
    };
    let strict = match row.ties {
        None => String::new(),
        Some(EQUAL) => format!("impl{strict} {{}}\n\n"),
        Some(ties) => format!(
            "/// Two paths tie if `{ties}`.
            impl StrictlyMonotone<f64> for {name} {{
                #[inline]
                fn ties(&self, best: &f64, other: &f64) -> bool {{ {ties} }}
            }}\n\n"
        ),
    };
    format!("path_algebra!({name} for {types}: {best}, {worst}, |value| {cost});\n\n{strict}")
}

/// The semiring with its products in `T`, whatever type its own ⊗ yields.
fn over_any_number(row @ Row { add, mul, .. }: &Row) -> String {
    match row.laws {
        _ if mul.starts_with("Pair<") => format!("Compose({add}, Pair::<T>::default())"),
        Laws::AdditionOf("bool") => {
            format!(
                "Compose({add}, |a: &T, b: &T| T::from_bool(crate::Truth::is_true(&{mul}.apply(a, b))))"
            )
        }
        _ => row.type_name(),
    }
}

fn float(number: f64) -> String {
    match number {
        f64::INFINITY => "f64::INFINITY".into(),
        f64::NEG_INFINITY => "f64::NEG_INFINITY".into(),
        _ => format!("{number:?}"),
    }
}

pub(super) fn law_tests() -> String {
    let tests = each_row(|row| {
        let ty = row.type_name();
        let all = |elements: &str| format!("check({ty}, {elements}).unwrap();");
        let addition =
            |of: &str| format!("check_addition::<{of}, {of}, _>({ty}, any::<{of}>()).unwrap();");
        let body = match row.laws {
            Laws::All => ["any::<bool>()", "any::<u8>()", "signed()", "floats()"].map(all).concat(),
            Laws::Signed => ["signed()", "floats()"].map(all).concat(),
            Laws::Positive => ["1..1000u64", "positive_floats()"].map(all).concat(),
            Laws::NotNegative => {
                ["0..1000i64", "positive_floats()", "probabilities()"].map(all).concat()
            }
            Laws::Probabilities => all("probabilities()"),
            Laws::Logical => all("any::<bool>()"),
            Laws::Addition => ["bool", "u8", "i64"].map(addition).concat(),
            Laws::AdditionOf(output) => addition(output),
            Laws::Choice => return String::new(),
        };
        format!("#[test]\nfn {}() {{ {body} }}\n\n", row.name.replace('-', "_"))
    });
    format!(
        "//! {NOTICE}

        use semigraph_semiring::laws::proptest::prelude::any;
        use semigraph_semiring::laws::{{check, check_addition}};
        use semigraph_semiring::*;

        use crate::{{floats, positive_floats, probabilities, signed}};

        {tests}"
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codegen::table::row;

    #[test]
    fn a_row_with_a_type_of_its_own_keeps_its_operator() {
        let visited = |mul, output| {
            over_any_number(&row("plus-op", ["Plus", mul], Laws::AdditionOf(output), ""))
        };
        assert_eq!(visited("Pair<u64>", "u64"), "Compose(Plus, Pair::<T>::default())");
        assert!(visited("Less", "bool").contains("Less.apply(a, b)"));
        assert_eq!(visited("Minus", "i64"), "PlusOp");
    }
}
