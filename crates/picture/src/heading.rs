//! The title and the equation above a PNG or SVG. However long they are, they take a few lines.

use crate::Picture;
use crate::font::{self, Label};
use crate::palette::Palette;

/// The size of the title and of the equation in ems, if they have room.
const TITLE: f64 = 1.4;
const EQUATION: f64 = 1.15;
/// The distance from one line to the next, in units of their size.
const LEADING: f64 = 1.35;
/// The room above the first line, in ems.
const TOP: f64 = 0.7;
/// The share of the picture's width that a line may take.
const WIDTH: f64 = 0.94;
/// The equation has at most so many lines, which take at most this share of the picture's height.
const MOST_LINES: usize = 3;
const HEIGHT: f64 = 0.15;
/// What parts the lines of the text, when they are too many to be kept.
const WIDE_SPACE: &str = "\u{2003}";

#[derive(Default)]
pub(crate) struct Heading {
    pub labels: Vec<Label>,
    /// The pixels that it takes from the top of the picture.
    pub height: f64,
}

impl Heading {
    pub fn new(picture: &Picture, palette: &Palette) -> Self {
        let mut heading = Self::default();
        if !font::has_text(picture.size) {
            return heading;
        }
        let [width, height] = picture.size.map(f64::from);
        let em = font::em(picture.size);
        let room = WIDTH * width / em;
        let most_lines = ((HEIGHT * height / (LEADING * em)) as usize).clamp(1, MOST_LINES);
        for (text, largest, most_lines, colour) in [
            (&picture.title[..], TITLE, 1, palette.bold_ink),
            (picture.shown_equation(), EQUATION, most_lines, palette.ink),
        ] {
            // Text shrinks to the ordinary size before it is broken or cut.
            let lines = lines(&paragraphs(text), room, most_lines);
            let widest = lines.iter().map(|line| font::width(line)).fold(0.0, f64::max);
            let scale = (room / widest).clamp(1.0, largest);
            for line in lines {
                let size = scale * em;
                let top = heading.height.max(TOP * em);
                let at = [width / 2.0, top + LEADING * size / 2.0];
                heading.labels.push(Label::centred(line, at, size, colour));
                heading.height = top + LEADING * size;
            }
        }
        heading
    }
}

/// The lines of a text that are not blank, with single spaces and no control characters.
fn paragraphs(text: &str) -> Vec<String> {
    let tidy = |line: &str| {
        let words = line.split(|c: char| c.is_whitespace() || c.is_control());
        words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
    };
    text.lines().map(tidy).filter(|line| !line.is_empty()).collect()
}

/// At most `most` lines, each at most `room` ems wide. An ellipsis stands for what does not fit.
fn lines(paragraphs: &[String], room: f64, most: usize) -> Vec<String> {
    let kept = paragraphs.iter().flat_map(|text| broken(text, room)).take(most + 1);
    let kept: Vec<_> = kept.map(str::to_owned).collect();
    if kept.len() <= most {
        return kept;
    }
    let all = paragraphs.join(WIDE_SPACE);
    let mut lines = Vec::new();
    let mut rest = &all[..];
    while lines.len() + 1 < most && !rest.is_empty() {
        let (line, after) = first_line(rest, room);
        lines.push(line.to_owned());
        rest = after;
    }
    if fitting(rest, room) < rest.len() {
        lines.push(format!("{}…", &rest[..fitting(rest, room - font::advance('…'))]));
    } else if !rest.is_empty() {
        lines.push(rest.to_owned());
    }
    lines
}

/// All the lines into which a paragraph breaks.
fn broken(mut text: &str, room: f64) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (line, rest) = first_line(text, room);
        text = rest;
        (!line.is_empty()).then_some(line)
    })
}

/// The first line and the rest. It breaks before a sign or a space in its second half, if it can.
fn first_line(text: &str, room: f64) -> (&str, &str) {
    let end = fitting(text, room);
    if end == text.len() {
        return (text, "");
    }
    let last = |is_break: fn(char) -> bool| text[..end].rfind(is_break).filter(|&k| 2 * k > end);
    let place = last(|c| "+-−=\u{2003}".contains(c)).or(last(char::is_whitespace));
    let (line, rest) = text.split_at(place.unwrap_or(end));
    (line.trim_end(), rest.trim_start())
}

/// The length in bytes of as much of a text as fits.
fn fitting(text: &str, room: f64) -> usize {
    let mut width = 0.0;
    let past = text.char_indices().find(|&(_, c)| {
        width += font::advance(c);
        width > room
    });
    past.map_or(text.len(), |(place, _)| place)
}
