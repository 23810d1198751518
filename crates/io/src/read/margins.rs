//! The row and the column of sums that a spreadsheet, R or pandas puts beside a matrix.

use crate::table::names;

/// The cells that are not 0. They are kept as a network keeps its edges, so that they need no copy.
#[derive(Default)]
pub(super) struct Entries {
    /// The row and the column of each.
    pub(super) positions: Vec<[u32; 2]>,
    pub(super) values: Vec<f64>,
}

/// The first or the last of the rows (`side` 0) or of the columns (1), if it holds the sums of the
/// others. `labels` are those of that side, and `across` counts the other side.
pub(super) fn find(
    entries: &Entries,
    side: usize,
    labels: &[String],
    across: usize,
) -> Option<u32> {
    let last = labels.len().checked_sub(1).filter(|&last| last >= 2)?;
    [last, 0].into_iter().map(|at| at as u32).find(|&margin| {
        let (mut stated, mut sums) = (vec![0.0; across], vec![(0.0, 0); across]);
        for (position, &value) in entries.positions.iter().zip(&entries.values) {
            let at = position[1 - side] as usize;
            if position[side] == margin {
                stated[at] = value
            } else {
                sums[at] = (sums[at].0 + value, sums[at].1 + 1)
            }
        }
        // Under a name such as `Total`, the cells may have been rounded after they were added up.
        let is_named = names::is_sum(&labels[margin as usize]);
        let tolerance = if is_named { 0.05 } else { 1e-6 };
        let adds_up = |at: usize| {
            let is_empty_corner = stated[at] == 0.0 && (at == 0 || at + 1 == across);
            is_empty_corner || (stated[at] - sums[at].0).abs() <= tolerance * stated[at].abs()
        };
        // Under any other name, enough of the sums must have several terms to rule out chance.
        let true_sums = (0..across).filter(|&at| stated[at] != 0.0 && sums[at].1 > 1).count();
        let has_sums = if is_named { stated.iter().any(|&sum| sum != 0.0) } else { true_sums >= 3 };
        has_sums && (0..across).all(adds_up)
    })
}

/// Takes a row or a column out of a matrix, and gives its label.
pub(super) fn remove(
    Entries { positions, values }: &mut Entries,
    side: usize,
    labels: &mut Vec<String>,
    at: u32,
) -> String {
    let mut stays = positions.iter().map(|position| position[side] != at);
    values.retain(|_| stays.next() == Some(true));
    positions.retain(|position| position[side] != at);
    positions.iter_mut().for_each(|position| position[side] -= u32::from(position[side] > at));
    labels.remove(at as usize)
}
