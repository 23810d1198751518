//! Grids, meshes and tori.

use super::{Generator, PIECE, check_size};
use crate::error::require;
use crate::{Direction, Result};

/// Which points of a lattice are joined.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stencil {
    /// Neighbours along an axis: 4 in the plane, 6 in space.
    #[default]
    Axes,
    /// Also the diagonals that cut each cell into triangles or tetrahedra: 6 and 14.
    Simplices,
    /// All corners of each cell: 8 and 26.
    Cells,
}

/// The points of a box in one to three dimensions, numbered with the last axis changing fastest.
///
/// ```
/// use semigraph_algorithms::generate::{Generator, Lattice};
///
/// let torus = Lattice::new(&[4, 5])?.wrap(true);
/// assert_eq!(Generator::lattice(&torus).graph()?.edge_count(), 40);
/// assert_eq!(torus.coordinates(7), [1, 2]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Lattice {
    /// Padded in front with ones.
    sides: [u32; 3],
    dimensions: usize,
    stencil: Stencil,
    wrap: bool,
}

impl Lattice {
    /// A grid with this many points along each axis.
    ///
    /// # Errors
    /// If there are not one to three sides, one is 0, or the graph would be too large.
    pub fn new(sides: &[u32]) -> Result<Self> {
        let is_sound = (1..=3).contains(&sides.len()) && !sides.contains(&0);
        require!(is_sound, "sides", "must be one to three positive numbers");
        let count = sides.iter().try_fold(1usize, |count, &side| count.checked_mul(side as usize));
        check_size("sides", count, 0.0)?;
        let mut padded = [1; 3];
        padded[3 - sides.len()..].copy_from_slice(sides);
        Ok(Self { sides: padded, dimensions: sides.len(), stencil: Stencil::Axes, wrap: false })
    }

    /// Chooses which points are joined.
    pub fn stencil(self, stencil: Stencil) -> Self {
        Self { stencil, ..self }
    }

    /// Joins opposite faces, which makes a torus.
    pub fn wrap(self, wrap: bool) -> Self {
        Self { wrap, ..self }
    }

    /// Where a vertex lies along each axis.
    pub fn coordinates(&self, vertex: u32) -> Vec<u32> {
        self.point(vertex)[3 - self.dimensions..].to_vec()
    }

    fn point(&self, vertex: u32) -> [u32; 3] {
        let [_, rows, columns] = self.sides;
        [vertex / columns / rows, vertex / columns % rows, vertex % columns]
    }

    /// One of each pair of opposite steps.
    fn steps(&self) -> Vec<[i32; 3]> {
        let forward = (14..27).map(|code| [code / 9 - 1, code / 3 % 3 - 1, code % 3 - 1]);
        let wanted = |step: &[i32; 3]| match self.stencil {
            Stencil::Axes => step.iter().filter(|&&along| along != 0).count() == 1,
            Stencil::Simplices => !step.contains(&-1),
            Stencil::Cells => true,
        };
        forward.filter(wanted).collect()
    }

    fn neighbor(&self, point: [u32; 3], step: [i32; 3]) -> Option<u32> {
        (0..3).try_fold(0, |vertex, axis| {
            let (side, moved) = (self.sides[axis], point[axis] as i32 + step[axis]);
            // A side of 1 or 2 has nothing new to wrap to.
            let moved = if self.wrap && side > 2 { moved.rem_euclid(side as i32) } else { moved };
            (0..side as i32).contains(&moved).then(|| vertex * side + moved as u32)
        })
    }
}

impl Generator {
    /// The undirected graph of a [`Lattice`].
    pub fn lattice(lattice: &Lattice) -> Self {
        let (lattice, steps, vertices) =
            (lattice.clone(), lattice.steps(), lattice.sides.iter().product::<u32>());
        let span = PIECE as u32 / steps.len() as u32;
        let pieces = vertices.div_ceil(span) as usize;
        Self::new(vertices as usize, Direction::Undirected, pieces, move |piece| {
            let mut edges = Vec::new();
            for vertex in piece as u32 * span..vertices.min((piece as u32 + 1) * span) {
                let point = lattice.point(vertex);
                let neighbors = steps.iter().filter_map(|&step| lattice.neighbor(point, step));
                edges.extend(neighbors.map(|neighbor| (vertex, neighbor)));
            }
            edges
        })
    }
}
