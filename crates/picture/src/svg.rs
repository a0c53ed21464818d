//! SVG drawings of plane curves and regions.

use std::io::{self, Write};

use crate::font::Label;
use crate::marks::Spot;
use crate::palette::Palette;
use crate::picture::Sink;
use crate::plot::{self, Shape};
use crate::text::markup;
use crate::{Error, Picture, Scene};

pub(crate) fn write(scene: &Scene, picture: &Picture, sink: &mut Sink) -> Result<(), Error> {
    if scene.dimension != 2 {
        return Err(Error::NotPlane);
    }
    let palette = Palette::new(picture);
    let [width, height] = picture.size;
    writeln!(sink, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(sink, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
    write!(sink, r#"viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" "#)?;
    writeln!(sink, r#"fill="{}" stroke-linecap="round" stroke-linejoin="round">"#, palette.ink)?;
    let heading = if picture.title.is_empty() { picture.shown_equation() } else { &picture.title };
    writeln!(
        sink,
        "<title>{}</title>\n<desc>{}</desc>",
        markup(heading),
        markup(&picture.equation)
    )?;
    writeln!(sink, r#"<rect width="{width}" height="{height}" fill="{}"/>"#, palette.paper)?;

    for shape in &plot::shapes(scene, picture, &palette) {
        match shape {
            Shape::Lines { paths, .. } if paths.is_empty() => {}
            Shape::Region { loops, colour } => {
                write!(sink, r#"<path class="region" fill="{colour}" fill-rule="nonzero" d=""#)?;
                for path in loops {
                    picture.context.check()?;
                    write!(sink, "M")?;
                    points(path, sink)?;
                    write!(sink, "Z")?;
                }
                writeln!(sink, r#""/>"#)?;
            }
            Shape::Lines { class, paths, width, colour, dashes } => {
                write!(
                    sink,
                    r#"<g class="{class}" fill="none" stroke="{colour}" stroke-width="{width:.2}""#
                )?;
                if let Some([dash, gap]) = dashes {
                    write!(sink, r#" stroke-dasharray="{dash:.2} {gap:.2}""#)?;
                }
                writeln!(sink, ">")?;
                for path in paths {
                    picture.context.check()?;
                    write!(sink, r#"<polyline points=""#)?;
                    points(path, sink)?;
                    writeln!(sink, r#""/>"#)?;
                }
                writeln!(sink, "</g>")?;
            }
            Shape::Dot { spot, caption, at: [x, y], radius, fill, outline: (width, colour) } => {
                let class = match spot {
                    Spot::Singular => "singular-point",
                    Spot::Solitary => "isolated-point",
                    Spot::Plain => "point",
                    Spot::Tiny => "small-component",
                };
                let fill = fill.map_or("none".to_owned(), |fill| fill.to_string());
                write!(
                    sink,
                    r#"<circle class="{class}" cx="{x:.3}" cy="{y:.3}" r="{radius:.2}" fill="{fill}" "#
                )?;
                writeln!(
                    sink,
                    r#"stroke="{colour}" stroke-width="{width:.2}"><title>{caption}</title></circle>"#
                )?;
            }
            Shape::Text(label @ Label { text, at: [x, _], size, share, colour }) => {
                let anchor = ["start", "middle", "end"][(2.0 * share) as usize];
                let y = label.baseline();
                write!(
                    sink,
                    r#"<text x="{x:.1}" y="{y:.1}" font-size="{size:.1}" text-anchor="{anchor}""#
                )?;
                if *colour != palette.ink {
                    write!(sink, r#" fill="{colour}""#)?;
                }
                writeln!(sink, ">{}</text>", markup(text))?;
            }
        }
    }
    Ok(writeln!(sink, "</svg>")?)
}

fn points(path: &[[f64; 2]], sink: &mut Sink) -> io::Result<()> {
    let mut points = path.iter().enumerate();
    points
        .try_for_each(|(k, [x, y])| write!(sink, "{}{x:.3},{y:.3}", if k == 0 { "" } else { " " }))
}
