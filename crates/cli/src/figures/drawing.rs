//! A small graph as discs and lines.

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use semigraph::LabeledGraph;
use semigraph::io::internal::printable;
use semigraph::sparse::internal::sort;

use super::{BLUE, Figure, INK, Page};

const MOST_LABELS: usize = 40;
const LABEL_CHARACTERS: usize = 24;

pub(crate) struct Drawing<'a> {
    pub(crate) loaded: &'a LabeledGraph,
    pub(crate) points: Vec<[f64; 2]>,
    /// The area of a disc grows with its score.
    pub(crate) scores: &'a [f64],
}

impl Drawing<'_> {
    pub(crate) const MOST_VERTICES: usize = 2000;

    /// The points, scaled alike along both axes to fill the page.
    fn fitted(&self, (width, height): (u32, u32), margin: f64) -> Vec<(f64, f64)> {
        let [(left, right), (top, bottom)] = [0, 1].map(|axis| {
            let along = self.points.iter().map(|point| point[axis]);
            (along.clone().fold(f64::MAX, f64::min), along.fold(f64::MIN, f64::max))
        });
        let (width, height) = (f64::from(width), f64::from(height));
        let scale = ((width - 2.0 * margin) / (right - left).max(1.0))
            .min((height - margin) / (bottom - top).max(1.0));
        let place = |&[x, y]: &[f64; 2]| {
            (
                width / 2.0 + scale * (x - left.midpoint(right)),
                height / 2.0 + scale * (y - top.midpoint(bottom)),
            )
        };
        self.points.iter().map(place).collect()
    }

    fn label(&self, vertex: usize) -> String {
        let label = printable(&self.loaded.labels.get(vertex as u32));
        match label.char_indices().nth(LABEL_CHARACTERS) {
            Some((end, _)) => format!("{}…", &label[..end]),
            None => label,
        }
    }
}

impl Figure for Drawing<'_> {
    fn draw<B: DrawingBackend<ErrorType: 'static>>(&self, page: &Page<B>) -> Result<()> {
        let (graph, area) = (&self.loaded.graph, &page.area);
        let centres = self.fitted(area.dim_in_pixel(), page.px(80).into());
        let largest = (160.0 / (centres.len() as f64).sqrt()).clamp(10.0, 30.0) * page.scale;
        let highest = self.scores.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let radius = |vertex: usize| largest * (0.03 + 0.97 * self.scores[vertex] / highest).sqrt();
        let at = |(x, y): (f64, f64)| (x.round() as i32, y.round() as i32);

        let line = INK.mix(0.35);
        for (from, to, _) in graph.edges().filter(|(from, to, _)| from != to) {
            let (tail, head) = (centres[from as usize], centres[to as usize]);
            area.draw(&PathElement::new([at(tail), at(head)], line.stroke_width(page.px(1))))?;
            if graph.is_directed() {
                let (sin, cos) = (head.1 - tail.1).atan2(head.0 - tail.0).sin_cos();
                let corner = |back: f64, aside: f64| {
                    let (back, aside) = (radius(to as usize) + back * largest, aside * largest);
                    at((head.0 - back * cos - aside * sin, head.1 - back * sin + aside * cos))
                };
                area.draw(&Polygon::new(
                    [corner(0.0, 0.0), corner(0.5, 0.2), corner(0.5, -0.2)],
                    line,
                ))?;
            }
        }
        let mut ranked: Vec<usize> = (0..centres.len()).collect();
        sort::by_key(&mut ranked, |&vertex| !sort::float_key(self.scores[vertex]));
        for &vertex in &ranked {
            area.draw(&Circle::new(at(centres[vertex]), radius(vertex), BLUE.mix(0.85).filled()))?;
        }

        // The most central are named first, and a name that would cover another is left out.
        let (font, mut taken) = (page.font(27).pos(Pos::new(HPos::Center, VPos::Top)), Vec::new());
        for &vertex in ranked.iter().take(MOST_LABELS) {
            let (label, (x, y)) = (self.label(vertex), at(centres[vertex]));
            let (width, height) = area.estimate_text_size(&label, &font)?;
            let (half, height) = (width as i32 / 2 + 4, height as i32 + 4);
            let x = x.min(area.dim_in_pixel().0 as i32 - half).max(half);
            let clearance = radius(vertex) as i32 + 2;
            let is_free = |top: &i32| {
                let is_apart = |&(other_x, other_top, other_half): &(i32, i32, i32)| {
                    (x - other_x).abs() > half + other_half || (top - other_top).abs() > height
                };
                taken.iter().all(is_apart)
            };
            if let Some(top) = [y + clearance, y - clearance - height].into_iter().find(is_free) {
                area.draw_text(&label, &font, (x, top))?;
                taken.push((x, top, half));
            }
        }
        Ok(())
    }
}
