//! Pictures, as SVG or PNG.
//!
//! A figure is laid out for a width of 720 pixels, with text large enough to read at half that.

mod attack;
mod chart;
mod drawing;
mod map;
mod matrix;
pub(crate) mod placement;
mod sphere;

use anyhow::{Context, Result, anyhow};
pub(crate) use attack::Attacks;
pub(crate) use chart::{Curves, Measures};
pub(crate) use drawing::Drawing;
use image::codecs::png::PngEncoder;
use image::{ColorType, ImageEncoder};
pub(crate) use map::Map;
pub(crate) use matrix::Matrix;
use plotters::coord::Shift;
use plotters::element::BitMapElement;
use plotters::prelude::*;
pub(crate) use sphere::Sphere;

pub(crate) const WIDTH: u32 = 720;

const FONT: &str = "sans-serif";
const INK: RGBColor = RGBColor(0x22, 0x26, 0x2b);
const FAINT: RGBColor = RGBColor(0xe3, 0xe6, 0xea);
/// These two stay apart under every kind of colour blindness.
const BLUE: RGBColor = RGBColor(0x00, 0x62, 0xa3);
const ORANGE: RGBColor = RGBColor(0xe0, 0x7b, 0x00);

pub(crate) trait Figure {
    /// The height over the width.
    const ASPECT: f64 = 1.0;

    fn draw<B: DrawingBackend<ErrorType: 'static>>(&self, page: &Page<B>) -> Result<()>;
}

/// Where a figure is drawn, under its title.
pub(crate) struct Page<B: DrawingBackend> {
    area: DrawingArea<B, Shift>,
    scale: f64,
}

impl<B: DrawingBackend<ErrorType: 'static>> Page<B> {
    fn whole(backend: B) -> Result<Self> {
        // The font is built in, so that a machine without any draws the same picture.
        plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
            .map_err(|_| anyhow!("the built-in font is damaged"))?;
        let scale = f64::from(backend.get_size().0) / f64::from(WIDTH);
        Ok(Self { area: backend.into_drawing_area(), scale })
    }

    /// A length of the layout, in real pixels.
    fn px(&self, length: u32) -> u32 {
        (f64::from(length) * self.scale).round().max(1.0) as u32
    }

    fn font(&self, size: u32) -> TextStyle<'static> {
        (FONT, self.px(size)).into_font().color(&INK)
    }

    /// Puts down an image of RGB bytes. What is too dense for shapes goes this way, in SVG too.
    fn blit(&self, corner: (i32, i32), size: (u32, u32), pixels: Vec<u8>) -> Result<()> {
        let image: BitMapElement<_> = BitMapElement::with_owned_buffer(corner, size, pixels)
            .context("the image is too small")?;
        Ok(self.area.draw(&image)?)
    }
}

fn render<B: DrawingBackend<ErrorType: 'static>>(
    backend: B,
    figure: &impl Figure,
    title: &str,
) -> Result<()> {
    let whole = Page::whole(backend)?;
    whole.area.fill(&WHITE)?;
    let edge = whole.px(12);
    let area = whole.area.margin(edge, edge, edge, edge).titled(title, whole.font(34))?;
    figure.draw(&Page { area, scale: whole.scale })?;
    Ok(whole.area.present()?)
}

fn size<F: Figure>(width: u32) -> (u32, u32) {
    (width, (f64::from(width) * F::ASPECT) as u32)
}

pub(crate) fn svg<F: Figure>(figure: &F, title: &str, width: u32) -> Result<String> {
    let mut text = String::new();
    render(SVGBackend::with_string(&mut text, size::<F>(width)), figure, title)?;
    Ok(text)
}

pub(crate) fn png<F: Figure>(figure: &F, title: &str, width: u32) -> Result<Vec<u8>> {
    let (width, height) = size::<F>(width);
    let mut image = image::RgbImage::new(width, height);
    render(BitMapBackend::with_buffer(&mut image, (width, height)), figure, title)?;
    encode_png(&image)
}

fn encode_png(image: &image::RgbImage) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    PngEncoder::new(&mut bytes).write_image(
        image,
        image.width(),
        image.height(),
        ColorType::Rgb8,
    )?;
    Ok(bytes)
}

/// `25000.0` as `25k`.
fn brief(value: f64) -> String {
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let (unit, suffix) = units.into_iter().find(|(unit, _)| value >= *unit).unwrap_or((1.0, ""));
    match value / unit {
        small if small > 0.0 && small < 0.01 => format!("{small:.1e}").replace(".0e", "e"),
        small if small < 1.0 => format!("{}", (small * 1000.0).round() / 1000.0),
        number => format!("{}{suffix}", (number * 100.0).round() / 100.0),
    }
}

/// From white at 0 to `ink` at 1.
fn tint(ink: RGBColor, strength: f64) -> [u8; 3] {
    [ink.0, ink.1, ink.2].map(|full| (255.0 - f64::from(255 - full) * strength) as u8)
}
