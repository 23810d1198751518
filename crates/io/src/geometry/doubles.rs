//! Lines that a file lists from both ends, which is how one without a column of directions says that
//! the others lead one way.

use foldhash::HashSet;

use super::Line;
use crate::{Note, Remedy};

/// Each kind of line must be one in so many. A street that was drawn twice is rarer, and the
/// one-way streets of a town are commoner.
const ONE_IN: usize = 20;

impl Line {
    /// It is the same from either end, and tells parallel streets apart, which share only their ends.
    pub(crate) fn fingerprint(&self) -> u64 {
        self.parts.iter().flatten().flatten().fold(0, |sum, it| sum.wrapping_add(it.to_bits()))
    }
}

/// Warns of lines that are taken to lead both ways, though some are listed twice and some once.
pub(super) fn doubt_undirected(lines: &[Line]) -> Option<Note> {
    let open = || lines.iter().filter(|line| line.ends[0] != line.ends[1]);
    let listed: HashSet<([u32; 2], u64)> =
        open().map(|line| (line.ends, line.fingerprint())).collect();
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
