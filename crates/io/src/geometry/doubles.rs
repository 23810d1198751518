//! Lines that a file lists from both ends, which is how one without a column of directions says that
//! the others lead one way.

use foldhash::HashSet;

use super::Line;
use crate::{Note, Remedy};

/// Each kind of line must be one in so many. A street that was drawn twice is rarer, and the
/// one-way streets of a town are commoner.
const ONE_IN: usize = 20;

/// Warns of lines that are taken to lead both ways, though some are listed twice and some once.
pub(super) fn doubt_undirected(lines: &[Line]) -> Option<Note> {
    // Parallel streets share their ends too, but not their points.
    let course = |line: &Line| {
        let coordinates = line.parts.iter().flatten().flatten();
        coordinates.fold(0u64, |sum, it| sum.wrapping_add(it.to_bits()))
    };
    let open = || lines.iter().filter(|line| line.ends[0] != line.ends[1]);
    let listed: HashSet<([u32; 2], u64)> = open().map(|line| (line.ends, course(line))).collect();
    let is_doubled =
        |&&([from, to], course): &&([u32; 2], u64)| listed.contains(&([to, from], course));
    let doubled = listed.iter().filter(is_doubled).count();
    let (twice, once) = (doubled / 2, listed.len() - doubled);
    (ONE_IN * twice.min(once) >= (twice + once).max(1)).then(|| {
        let text = format!(
            "some lines are listed both ways ({twice}) and some once ({once}), as one-way streets \
             would be, but all were read as leading both ways"
        );
        Note::new(text).with_remedy(Remedy::Direction)
    })
}
