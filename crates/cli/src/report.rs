//! What a run prints on standard output, as text or as JSON.

use std::fmt::Display;

use isotopy::mesh::{Format, Loss};
use isotopy::scene::Scene;
use serde_json::{Value, json};

use crate::arguments::Job;
use crate::failure::Failure;
use crate::output::Output;
use crate::terminal;

/// The width of the column of labels, as in the library's short report.
const LABEL_WIDTH: usize = 11;

/// A report that lacks only its files.
pub struct Report {
    body: Body,
    /// What to say of each file in a format.
    file_notes: Vec<(Format, String)>,
}

enum Body {
    Text(String),
    Json(Value),
}

impl Report {
    /// A result's own report, as `text` or as the object that `json` gives, with what was chosen
    /// for it. The `warnings` are on standard error already.
    pub fn new(
        job: &Job,
        scene: &Scene,
        warnings: Vec<String>,
        text: impl Display,
        json: impl FnOnce() -> Value,
    ) -> Self {
        if !job.json {
            return Self { body: Body::Text(text.to_string()), file_notes: Vec::new() };
        }
        let mut report = json();
        scene.describe(&mut report);
        report["warnings"] = warnings.into();
        Self { body: Body::Json(report), file_notes: Vec::new() }
    }

    /// Adds a remark to the text. JSON has none.
    pub fn note(&mut self, note: &str) {
        if let Body::Text(text) = &mut self.body {
            *text += &labelled("note", note);
        }
    }

    /// Remarks on a box or a ball that was chosen. `plane_shape` names a shape in the plane.
    pub fn note_choices(&mut self, scene: &Scene, plane_shape: &str) {
        let mut note = match &scene.ball {
            Some(ball) if scene.is_ball_chosen => {
                format!("the ball was chosen automatically, as --ball {ball}")
            }
            _ if scene.is_box_chosen => {
                "the box was chosen automatically; --box sets another".into()
            }
            _ => return,
        };
        if scene.is_box_chosen && scene.bounds.dimension() == 2 {
            note += &format!(", and --surface extends the {plane_shape} along z");
        }
        self.note(&note);
    }

    /// Adds what `note` has to say of the formats of these outputs.
    pub fn note_files(&mut self, outputs: &[Output], note: impl Fn(Format) -> Option<String>) {
        let is_written = |format: &Format| outputs.iter().any(|output| output.format == *format);
        let formats = Format::ALL.iter().copied().filter(is_written);
        self.file_notes.extend(formats.filter_map(|format| Some((format, note(format)?))));
    }

    /// Prints it with the files that were written, and those that there was no time for.
    pub fn print(self, files: &[(&Output, &[Loss])], unwritten: &[&Output]) -> Result<(), Failure> {
        let notes = |output: &Output| -> Vec<&str> {
            let apt = self.file_notes.iter().filter(|(format, _)| *format == output.format);
            apt.map(|(_, note)| note.as_str()).collect()
        };
        match self.body {
            Body::Text(mut text) => {
                for (output, losses) in files {
                    text += &labelled("wrote", &describe(output, losses));
                    for note in notes(output) {
                        text += &labelled("note", &format!("{}: {note}", output.path.display()));
                    }
                }
                terminal::print(text)
            }
            Body::Json(mut report) => {
                for (output, losses) in files {
                    if !losses.is_empty() {
                        terminal::warning(describe(output, losses));
                    }
                    for note in notes(output) {
                        terminal::warning(format!("{}: {note}", output.path.display()));
                    }
                }
                report["files"] = files
                    .iter()
                    .map(|(output, losses)| file_json(output, losses, &notes(output)))
                    .collect();
                if !unwritten.is_empty() {
                    report["unwritten"] =
                        unwritten.iter().map(|output| output.path.to_string_lossy()).collect();
                }
                terminal::print(report)
            }
        }
    }
}

/// A new line of the text.
pub fn labelled(label: &str, text: &str) -> String {
    format!("\n{label:LABEL_WIDTH$}{text}")
}

fn describe(output: &Output, losses: &[Loss]) -> String {
    let path = output.path.display();
    if losses.is_empty() {
        return path.to_string();
    }
    let topology =
        if losses.iter().all(Loss::keeps_topology) { ", though its topology is right" } else { "" };
    let losses: Vec<String> = losses.iter().map(Loss::to_string).collect();
    format!("{path}, which is not certified{topology}: {}", losses.join("; "))
}

fn file_json(output: &Output, losses: &[Loss], notes: &[&str]) -> Value {
    json!({
        "path": output.path.to_string_lossy(),
        "format": output.format.extension(),
        "certified": losses.is_empty() && !output.is_picture(),
        "losses": losses.iter().map(Loss::to_string).collect::<Value>(),
        "notes": notes,
    })
}
