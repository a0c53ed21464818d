//! A finished result on its way to the user: its report, and the files written so far.

use isotopy::mesh::Format;

use crate::failure::Failure;
use crate::output::{self, Output, Written};
use crate::report::Report;

pub struct Delivery {
    report: Report,
    /// In the order in which they were asked for.
    files: Vec<(Output, Option<Written>)>,
}

impl Delivery {
    pub fn new(report: Report, outputs: &[Output]) -> Self {
        Self { report, files: outputs.iter().map(|output| (output.clone(), None)).collect() }
    }

    /// The places of the outputs in the order in which to write them. A time limit should cost as
    /// little as it can, so meshes come first, and rendering, which is slowest, comes last.
    pub fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.files.len()).collect();
        order.sort_by_key(|&place| {
            let output = &self.files[place].0;
            (output.is_picture(), output.format == Format::Png)
        });
        order
    }

    pub fn record(&mut self, place: usize, written: Written) {
        self.files[place].1 = Some(written);
    }

    /// Puts the complete files in place and prints the report. Returns the paths of the others.
    pub fn finish(self) -> Result<Vec<String>, Failure> {
        output::keep(self.files.iter().filter_map(|(_, written)| written.as_ref()))?;
        let mut complete = Vec::new();
        let mut unwritten = Vec::new();
        for (output, written) in &self.files {
            match written {
                Some(written) => complete.push((output, &written.losses[..])),
                None => unwritten.push(output),
            }
        }
        self.report.print(&complete, &unwritten)?;
        Ok(unwritten.iter().map(|output| output.path.display().to_string()).collect())
    }
}
