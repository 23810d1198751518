//! Union-find for many threads, with path halving, after Anderson and Woll (1991).

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use semigraph_sparse::internal::prefetch;

/// Disjoint sets that threads may join at once. A parent is never above its child, so the root of a
/// set is its lowest member whatever the order of joining.
pub(crate) struct UnionFind(Vec<AtomicU32>);

impl UnionFind {
    pub(crate) fn new(size: usize) -> Self {
        Self((0..size as u32).map(AtomicU32::new).collect())
    }

    #[inline]
    fn parent(&self, member: u32) -> u32 {
        self.0[member as usize].load(Relaxed)
    }

    #[inline]
    pub(super) fn prefetch(&self, member: u32) {
        prefetch(&self.0, Some(member as usize));
    }

    /// Halves the path on the way. A race can only store another ancestor.
    #[inline]
    pub(crate) fn find(&self, mut member: u32) -> u32 {
        loop {
            let parent = self.parent(member);
            let grandparent = self.parent(parent);
            if parent == grandparent {
                return parent;
            }
            self.0[member as usize].store(grandparent, Relaxed);
            member = grandparent;
        }
    }

    #[inline]
    pub(crate) fn union(&self, mut a: u32, mut b: u32) {
        loop {
            (a, b) = (self.find(a), self.find(b));
            let (low, high) = (a.min(b), a.max(b));
            if low == high
                || self.0[high as usize].compare_exchange(high, low, Relaxed, Relaxed).is_ok()
            {
                return;
            }
        }
    }

    /// For each member a lower one of its set, or itself if it is the root.
    pub(super) fn into_parents(self) -> Vec<u32> {
        self.0.into_iter().map(AtomicU32::into_inner).collect()
    }

    pub(crate) fn into_roots(self) -> Vec<u32> {
        let mut roots = self.into_parents();
        (0..roots.len()).for_each(|member| roots[member] = roots[roots[member] as usize]);
        roots
    }
}
