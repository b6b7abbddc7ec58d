//! The SVG charts: one for each section that a picture helps with.

mod curves;
mod ratios;

use anyhow::Result;
use plotters::coord::{CoordTranslate, Shift};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::results::{Results, RowResult};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

const WIDTH: u32 = 880;

// Okabe and Ito's colours, which stay distinct under colour blindness.
const BLUE: RGBColor = RGBColor(0, 114, 178);
const VERMILION: RGBColor = RGBColor(213, 94, 0);
const OTHERS: [RGBColor; 7] = [
    VERMILION,
    RGBColor(0, 158, 115),
    RGBColor(230, 159, 0),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(120, 120, 120),
    INK,
];
const INK: RGBColor = RGBColor(30, 30, 30);
const GRID: RGBColor = RGBColor(225, 225, 225);

/// The chart of a section, if it has one.
pub fn draw(section: &str, rows: &[&RowResult], results: &Results) -> Result<Option<String>> {
    let ratios = |title| figure(title, ratios::height(rows), results, |on| ratios::draw(on, rows));
    let curves = |title, panels: Vec<curves::Panel>| {
        figure(title, curves::height(&panels), results, |on| curves::draw(on, &panels))
    };
    let svg = match section {
        RowResult::TARGETS => ratios("Ringway's speed over that of the fastest peer"),
        RowResult::ORDINARY => ratios("Ordinary use: how many times better than the best peer"),
        "item" => ratios("Large and boxed items: speed over that of the fastest peer"),
        "slow" => ratios("One slow side: speed over that of the fastest peer"),
        RowResult::EFFECT => ratios("How many times better with an optimisation than without"),
        "threads" => curves("Million items a second, by threads", curves::across_rows(rows)),
        "capacity" => curves("Million items a second, by capacity", curves::across_rows(rows)),
        "latency" => curves("From push to pop (lower is better)", curves::across_figures(rows)),
        _ => return Ok(None),
    };
    svg.map(Some)
}

/// Frames what `body` draws with a title, and with where and when it was measured.
fn figure(
    title: &str,
    height: u32,
    Results { machine, quick, .. }: &Results,
    body: impl FnOnce(&Area<'_>) -> Result<()>,
) -> Result<String> {
    const HEAD: u32 = 56;
    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, (WIDTH, HEAD + height)).into_drawing_area();
        page.fill(&WHITE)?;
        let (head, rest) = page.split_vertically(HEAD);
        let rough = if *quick { ", quick run" } else { "" };
        let origin =
            format!("{}, {} cores, {}{rough}", machine.processor, machine.cores, machine.date);
        head.draw_text(title, &text(22), (16, 12))?;
        head.draw_text(&origin, &text(15), (16, 37))?;
        body(&rest)?;
        page.present()?;
    }
    Ok(svg)
}

fn text(size: u32) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&INK)
}

/// Writes `words` at `offset` pixels from the point `at`, with their `side` there.
fn label<C: CoordTranslate<From: Clone>>(
    area: &DrawingArea<SVGBackend<'_>, C>,
    words: &str,
    at: C::From,
    offset: (i32, i32),
    side: HPos,
) -> Result<()> {
    let style = text(15).pos(Pos::new(side, VPos::Center));
    Ok(area.draw(&(EmptyElement::at(at) + Text::new(words.to_owned(), offset, style)))?)
}
