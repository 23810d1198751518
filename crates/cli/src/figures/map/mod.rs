//! Lines on a map, coloured and widened by a score.

mod raster;
mod scale;

use std::fmt::Write;

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use scale::Scale;
use semigraph::io::internal::{is_layout, unit};
use semigraph::io::{Geometry, Line};
use semigraph::{LabeledGraph, Share};

use super::{Page, brief, encode_png};

/// Scores fall into this many classes, which look like a smooth ramp.
const CLASSES: usize = 32;
const GROUND: RGBColor = RGBColor(0x0b, 0x0c, 0x14);
const TEXT: RGBColor = RGBColor(0xdf, 0xe2, 0xe8);
const EARTH_RADIUS: f64 = 6_371_009.0;

/// The room for the title, for the legend and at the sides, as shares of the width.
const TOP: f64 = 0.075;
const BOTTOM: f64 = 0.1;
const SIDE: f64 = 0.03;

type Point = [f64; 2];

pub(crate) struct Map {
    /// The courses in each class, across a picture of width 1 and down from its top.
    classes: Vec<Vec<Vec<Point>>>,
    height: f64,
    /// The width of the weakest lines and of the strongest.
    strokes: [f64; 2],
    scale: Scale,
    /// What the width of the picture is on the ground, and the symbol of its unit if that is known.
    span: Option<(f64, Option<&'static str>)>,
}

impl Map {
    /// By a flow along each edge, which takes the shortest of parallel lines.
    pub(crate) fn of_edges(loaded: &LabeledGraph, geometry: &Geometry, flows: &[f64]) -> Self {
        let flow = |shares: &[Option<Share>; 2]| {
            let used = shares.iter().flatten().filter(|share| share.fraction > 0.0);
            used.fold(0.0, |sum, share| sum + flows[share.edge])
        };
        let scores: Vec<f64> = loaded.shares().iter().map(flow).collect();
        Self::new(geometry, &scores, Scale::square_root(&scores))
    }

    /// By the mean of the scores at the ends of each line.
    pub(crate) fn of_vertices(geometry: &Geometry, scores: &[f64]) -> Self {
        let mean = |[from, to]: [u32; 2]| scores[from as usize].midpoint(scores[to as usize]);
        let scores: Vec<f64> = geometry.lines().iter().map(|line| mean(line.ends)).collect();
        Self::new(geometry, &scores, Scale::linear(&scores))
    }

    /// By a score for each feature. `is_flow` says that a few are a hundred times the rest.
    pub(crate) fn of_lines(geometry: &Geometry, scores: &[Option<f64>], is_flow: bool) -> Self {
        // Dead ends have a NACH of 0, far below all else, and would take up the ramp.
        let known: Vec<f64> = scores.iter().flatten().copied().filter(|&it| it > 0.0).collect();
        let scale = if is_flow { Scale::square_root(&known) } else { Scale::linear(&known) };
        let score = |line: &Line| scores[line.feature].unwrap_or(f64::NEG_INFINITY);
        Self::new(geometry, &Vec::from_iter(geometry.lines().iter().map(score)), scale)
    }

    fn new(geometry: &Geometry, scores: &[f64], scale: Scale) -> Self {
        let project = projection(geometry);
        let mut classes = vec![Vec::new(); CLASSES];
        for (line, &score) in geometry.lines().iter().zip(scores) {
            let class = ((scale.position(score) * CLASSES as f64) as usize).min(CLASSES - 1);
            let course = |part: &Vec<Point>| part.iter().map(&project).collect::<Vec<Point>>();
            classes[class].extend(line.parts.iter().map(course));
        }
        let [(left, right), (top, bottom)] =
            [0, 1].map(|axis| extent(classes.iter().flatten().flatten().map(|point| point[axis])));
        // A tall city gets margins at the sides, and the picture stays on a screen.
        let across = (right - left).max((bottom - top) / 1.1).max(1e-300) / (1.0 - 2.0 * SIDE);
        let mut ink = 0.0;
        for course in classes.iter_mut().flatten() {
            for [x, y] in course.iter_mut() {
                (*x, *y) = (0.5 + (*x - left.midpoint(right)) / across, TOP + (*y - top) / across);
            }
            ink += course.windows(2).map(|it| distance(it[0], it[1])).sum::<f64>();
        }
        // The more there is to draw, the finer the pen.
        let finest = (0.06 / ink).clamp(0.0002, 0.003);
        // Mercator stretches by the hyperbolic cosine of its own y.
        let ground =
            if geometry.is_geographic() { EARTH_RADIUS / top.midpoint(bottom).cosh() } else { 1.0 };
        let span = (!is_layout(geometry)).then(|| (across * ground, unit(geometry)));
        let height = TOP + (bottom - top) / across + BOTTOM;
        let boldest = 3.0 * finest + if scale.is_skewed() { 0.002 } else { 0.0 };
        Self { classes, height, strokes: [finest, boldest], scale, span }
    }

    pub(crate) fn svg(&self, title: &str, width: u32) -> Result<String> {
        let mut text = String::new();
        self.draw_frame(SVGBackend::with_string(&mut text, self.size(width)), title)?;
        text.truncate(text.rfind("</svg>").unwrap_or(text.len()));
        // Whole tenths of a pixel, each step from the last point, keep a city to some megabytes.
        let unit = 10.0 * f64::from(width);
        text += "<g transform=\"scale(.1)\" fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n";
        for (courses, [red, green, blue], stroke) in self.pens() {
            let stroke = stroke * unit;
            write!(
                text,
                "<path stroke=\"#{red:02x}{green:02x}{blue:02x}\" stroke-width=\"{stroke:.1}\" d=\""
            )?;
            let mut pen = [0, 0];
            for (at, point) in courses.iter().flat_map(|course| course.iter().enumerate()) {
                let next = point.map(|it| (it * unit).round() as i64);
                if at <= 1 || next != pen {
                    let command = if at == 0 { 'm' } else { ' ' };
                    write!(text, "{command}{} {}", next[0] - pen[0], next[1] - pen[1])?;
                }
                pen = next;
            }
            text += "\"/>\n";
        }
        Ok(text + "</g>\n</svg>\n")
    }

    pub(crate) fn png(&self, title: &str, width: u32) -> Result<Vec<u8>> {
        let size = self.size(width);
        let mut image = image::RgbImage::new(size.0, size.1);
        self.draw_frame(BitMapBackend::with_buffer(&mut image, size), title)?;
        let mut canvas = raster::Canvas::new(&mut image);
        self.pens().for_each(|(courses, colour, stroke)| canvas.stroke(courses, colour, stroke));
        encode_png(&image)
    }

    fn size(&self, width: u32) -> (u32, u32) {
        (width, (f64::from(width) * self.height).ceil() as u32)
    }

    /// The courses, colour and width of each class that has any, the strongest last and on top.
    fn pens(&self) -> impl Iterator<Item = (&[Vec<Point>], [u8; 3], f64)> {
        let filled = self.classes.iter().enumerate().filter(|(_, courses)| !courses.is_empty());
        filled.map(|(class, courses)| (&courses[..], colour(class), self.stroke(class)))
    }

    fn stroke(&self, class: usize) -> f64 {
        let [finest, boldest] = self.strokes;
        finest + (boldest - finest) * (class as f64 / (CLASSES - 1) as f64).powi(2)
    }

    /// The ground, the title, the legend and the scale bar.
    fn draw_frame<B: DrawingBackend<ErrorType: 'static>>(
        &self,
        backend: B,
        title: &str,
    ) -> Result<()> {
        let page = Page::whole(backend)?;
        let (area, width) = (&page.area, f64::from(page.area.dim_in_pixel().0));
        let at = |x: f64, y: f64| ((x * width).round() as i32, (y * width).round() as i32);
        let font = |size, side| page.font(size).color(&TEXT).pos(Pos::new(side, VPos::Top));
        area.fill(&GROUND)?;
        area.draw_text(title, &font(24, HPos::Left), at(SIDE, 0.022))?;

        let (base, length) = (self.height - 0.055, 0.5);
        for class in 0..CLASSES {
            let [from, to] =
                [class, class + 1].map(|it| SIDE + length * it as f64 / CLASSES as f64);
            let ([red, green, blue], rise) =
                (colour(class), 0.006 + 0.012 * class as f64 / CLASSES as f64);
            let corners = [at(from, base - rise), at(to, base)];
            area.draw(&Rectangle::new(corners, RGBColor(red, green, blue).filled()))?;
        }
        for (score, position) in self.scale.ticks() {
            let x = SIDE + length * position;
            let side = if position < 0.03 { HPos::Left } else { HPos::Center };
            area.draw(&PathElement::new([at(x, base), at(x, base + 0.008)], TEXT))?;
            area.draw_text(&brief(score), &font(16, side), at(x, base + 0.014))?;
        }
        if let Some((span, unit)) = self.span {
            let distance = round_down(span / 4.0);
            let label = match unit {
                Some("m") if distance >= 1000.0 => format!("{} km", distance / 1000.0),
                Some(unit) => format!("{} {unit}", brief(distance)),
                None if distance == 1.0 => "1 unit".into(),
                None => format!("{} units", brief(distance)),
            };
            let (left, right) = (1.0 - SIDE - distance / span, 1.0 - SIDE);
            let bar =
                [at(left, base - 0.008), at(left, base), at(right, base), at(right, base - 0.008)];
            area.draw(&PathElement::new(bar, TEXT.stroke_width(page.px(1))))?;
            area.draw_text(&label, &font(16, HPos::Right), at(right, base + 0.014))?;
        }
        Ok(area.present()?)
    }
}

/// Inferno is perceptually uniform. Its darkest part would not show on the ground.
fn colour(class: usize) -> [u8; 3] {
    colorous::INFERNO.eval_continuous(0.26 + 0.74 * class as f64 / (CLASSES - 1) as f64).as_array()
}

/// To a plane with y downwards. Mercator's keeps shapes at every latitude.
fn projection(geometry: &Geometry) -> impl Fn(&Point) -> Point {
    let longitudes =
        || geometry.lines().iter().flat_map(|it| it.parts.iter().flatten()).map(|it| it[0]);
    let width = |(least, most): (f64, f64)| most - least;
    let crosses_date_line = 2.0 * width(extent(longitudes().map(|x| x.rem_euclid(360.0))))
        < width(extent(longitudes()));
    let (is_geographic, is_layout) = (geometry.is_geographic(), is_layout(geometry));
    move |&[x, y]: &Point| {
        if is_geographic {
            let x = if crosses_date_line { x.rem_euclid(360.0) } else { x };
            [x.to_radians(), -y.clamp(-85.0, 85.0).to_radians().tan().asinh()]
        } else {
            [x, if is_layout { y } else { -y }]
        }
    }
}

/// The least and the greatest, or zeros.
fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.map(|it| (it, it)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}

fn distance(from: Point, to: Point) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

/// To 1, 2 or 5 times a power of ten.
fn round_down(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    [5.0, 2.0].map(|it| it * power).into_iter().find(|&it| it <= value).unwrap_or(power)
}
