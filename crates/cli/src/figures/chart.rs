//! The curves by which a model is compared with a network.

use anyhow::Result;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;
use semigraph::Graph;
use semigraph::algorithms::statistics::{
    Options, Spectrum, SpectrumOptions, Statistics, spectrum, statistics,
};
use semigraph::sparse::internal::sort;

use super::{BLUE, FAINT, Figure, INK, ORANGE, Page, brief};
use crate::job::Job;

const SINGULAR_VALUES: usize = 16;
/// Searches of a city share few levels, so its hop plot takes few sources.
const SPATIAL_SOURCES: usize = 512;

/// All that the curves of one graph are drawn from.
pub(crate) struct Measures {
    pub(crate) statistics: Statistics,
    /// None for a street network.
    pub(crate) spectrum: Option<Spectrum>,
}

impl Measures {
    pub(crate) fn of(graph: &Graph, job: &Job, is_spatial: bool) -> Result<Self> {
        let hops = Options::new().seed(job.seed).monitor(job.monitor());
        let hops = if is_spatial { hops.samples(SPATIAL_SOURCES) } else { hops };
        let options = SpectrumOptions::new().monitor(job.monitor());
        Ok(Self {
            statistics: statistics(graph, &hops)?,
            spectrum: (!is_spatial)
                .then(|| spectrum(graph, SINGULAR_VALUES, &options))
                .transpose()?,
        })
    }
}

type Points = Vec<(f64, f64)>;

/// One measure of a network, and perhaps of its model, on a logarithmic scale.
pub(crate) struct Curves {
    pub(crate) title: &'static str,
    axes: [&'static str; 2],
    /// Whether the horizontal scale is linear.
    by_steps: bool,
    series: Vec<Points>,
}

impl Curves {
    /// The network comes first in `graphs`.
    pub(crate) fn all(graphs: &[Measures]) -> [Self; 5] {
        let curves = |title, axes, by_steps, points: &dyn Fn(&Measures) -> Points| {
            let shown = |measures| {
                points(measures).into_iter().filter(|&(x, y)| x > 0.0 && y > 1e-9).collect()
            };
            Self { title, axes, by_steps, series: graphs.iter().map(shown).collect() }
        };
        let numbered = |first: u32, values: &[f64]| {
            (first..).map(f64::from).zip(values.iter().copied()).collect()
        };
        [
            curves("Degrees", ["degree", "vertices with at least this"], false, &|of| {
                tail(&of.statistics.degrees)
            }),
            curves("Hop plot", ["hops", "pairs within this"], true, &|of| {
                numbered(0, &of.statistics.hop_plot)
            }),
            curves(
                "Triangles",
                ["triangles at a vertex", "vertices with at least this"],
                false,
                &|of| tail(&of.statistics.triangle_participation),
            ),
            curves("Singular values", ["rank", "singular value"], true, &|of| {
                numbered(1, of.spectrum.as_ref().map_or(&[], |it| &it.singular_values))
            }),
            curves("Network values", ["rank", "entry of the first vector"], false, &|of| {
                let mut values =
                    of.spectrum.as_ref().map_or(Vec::new(), |it| it.network_values.clone());
                sort::floats(&mut values);
                values.reverse();
                numbered(1, &values)
            }),
        ]
    }

    fn plot<B, X>(&self, page: &Page<B>, across: X) -> Result<()>
    where
        B: DrawingBackend<ErrorType: 'static>,
        X: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    {
        let (least, most) = self.extent(|point| point.1);
        let decade = |value: f64, round: fn(f64) -> f64| 10f64.powf(round(value.log10()));
        let mut chart = ChartBuilder::on(&page.area)
            .margin_top(page.px(16))
            .margin_right(page.px(24))
            .x_label_area_size(page.px(74))
            .y_label_area_size(page.px(124))
            .build_cartesian_2d(
                across,
                (decade(least, f64::floor)..decade(most * 1.01, f64::ceil)).log_scale(),
            )?;
        let tick = |&value: &f64| brief(value);
        (chart.configure_mesh().x_labels(7).y_labels(7).max_light_lines(0))
            .bold_line_style(FAINT)
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .x_desc(self.axes[0])
            .y_desc(self.axes[1])
            .label_style(page.font(29))
            .draw()?;
        for (points, (name, colour)) in
            self.series.iter().zip([("network", BLUE), ("model", ORANGE)])
        {
            // Millions of points fall on a few hundred pixels.
            let mut points = points.clone();
            points.dedup_by_key(|point| chart.backend_coord(point));
            let (style, length) = (colour.stroke_width(page.px(3)), page.px(18) as i32);
            let line = LineSeries::new(points.iter().copied(), style.filled());
            (chart.draw_series(line.point_size(if points.len() < 40 { page.px(5) } else { 0 }))?)
                .label(name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + length, y)], style));
        }
        if self.series.len() > 1 {
            let ends = [self.series[0].first(), self.series[0].last()]
                .map(|point| point.map(|point| point.1));
            (chart.configure_series_labels().label_font(page.font(29)))
                .position(match self.by_steps {
                    true if ends[0] < ends[1] => SeriesLabelPosition::LowerRight,
                    true => SeriesLabelPosition::UpperRight,
                    false => SeriesLabelPosition::LowerLeft,
                })
                .background_style(WHITE.mix(0.8))
                .border_style(INK.mix(0.3))
                .draw()?;
        }
        Ok(())
    }

    fn extent(&self, of: fn(&(f64, f64)) -> f64) -> (f64, f64) {
        let values = || self.series.iter().flatten().map(of);
        (values().reduce(f64::min).unwrap_or(1.0), values().reduce(f64::max).unwrap_or(1.0))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.series.iter().all(Vec::is_empty)
    }
}

impl Figure for Curves {
    const ASPECT: f64 = 0.75;

    fn draw<B: DrawingBackend<ErrorType: 'static>>(&self, page: &Page<B>) -> Result<()> {
        let (_, most) = self.extent(|point| point.0);
        if self.by_steps {
            self.plot(page, 0.0..most.max(5.0) + 0.5)
        } else {
            self.plot(page, (1.0..(most * 1.2).max(10.0)).log_scale())
        }
    }
}

/// For each value of a distribution, how many have it or more.
fn tail(distribution: &[(u64, u64)]) -> Points {
    let mut left: u64 = distribution.iter().map(|&(_, count)| count).sum();
    let point = |&(value, count): &(u64, u64)| {
        left -= count;
        (value as f64, (left + count) as f64)
    };
    distribution.iter().map(point).collect()
}
