//! The calls that only read text.

use std::ops::Range;

use isotopy::equation::{self, Location, ParsedCondition, Parser};
use isotopy::examples::{BALLS, EXAMPLES, Example};
use isotopy::scene::Request;
use isotopy::{Bounds, Context};
use serde_json::{Value, json};

use crate::failure::{Failure, Remark};
use crate::fields::{Fields, pair};

/// A text with no names in it. What is said of it is said of the options.
const BARE: &str = "1 = 0";

/// A text, and how to read it.
pub struct Source<'a> {
    text: &'a str,
    parser: Parser,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str, options: &mut Fields, context: &Context) -> Result<Self, Failure> {
        let short_powers = options.flag("shortPowers")?.unwrap_or(false);
        let mut parser = Parser::new().short_powers(short_powers).context(context.clone());
        if let Some(names) = options.texts("variables")? {
            parser = parser.variables(names);
        }
        // They come as pairs, as a value may use the names before it.
        let pairs = |value: &Value| value.as_array()?.iter().map(pair::<String>).collect();
        let values: Option<Vec<_>> =
            options.read("parameters", "an object of numbers and strings", pairs)?;
        for [name, value] in values.unwrap_or_default() {
            parser = parser.set(name, value);
        }
        Ok(Self { text, parser })
    }

    pub fn free_parameters(&self) -> Vec<String> {
        self.parser.free_parameters(self.text)
    }

    /// The condition, and its warnings.
    pub fn read(&self) -> Result<(ParsedCondition, Vec<Remark>), Failure> {
        // A location may be in the value of a parameter, and must not then be shown in the text.
        let of_options = || self.parser.parse_condition(BARE);
        let parsed = self.parser.parse_condition(self.text).map_err(|error| {
            let mut failure = Failure::from(error.clone());
            if error.interruption().is_none() {
                match of_options() {
                    Err(own) if own == error => failure.reason = "parameter",
                    _ => failure.remark.span = self.span(error.location()),
                }
            }
            failure
        })?;
        let bare = if parsed.warnings().is_empty() { None } else { of_options().ok() };
        let warnings = parsed.warnings().iter().map(|warning| {
            let is_in_text = bare.as_ref().is_none_or(|bare| !bare.warnings().contains(warning));
            Remark { span: self.span(warning.location().filter(|_| is_in_text)), ..warning.into() }
        });
        let warnings = warnings.collect();
        Ok((parsed, warnings))
    }

    fn span(&self, location: Option<&Location>) -> Option<Range<usize>> {
        let units = |bytes: usize| Some(self.text.get(..bytes)?.encode_utf16().count());
        let bytes = location?.span();
        Some(units(bytes.start)?..units(bytes.end)?)
    }

    /// A `Reading`.
    pub fn describe(&self) -> Result<Value, Failure> {
        let (parsed, warnings) = self.read()?;
        let ends = |bounds: &Bounds| -> Value {
            let axes = 0..bounds.dimension();
            axes.flat_map(|axis| [bounds.lo(axis), bounds.hi(axis)].map(ToString::to_string))
                .collect()
        };
        Ok(json!({
            "condition": equation::print_condition(parsed.condition()),
            "dimension": Request::default().plan(&parsed)?.dimension,
            "box": parsed.bounds().map(ends),
            "warnings": warnings.iter().map(Remark::to_json).collect::<Value>(),
        }))
    }
}

/// A `Decoded`.
pub fn decode(bytes: &[u8]) -> Result<Value, Failure> {
    let text = equation::decode(bytes)?;
    let Some(surfer) = equation::Surfer::of(&text) else {
        return Ok(
            json!({ "text": text, "equation": text, "parameters": [], "ball": null, "surface": false }),
        );
    };
    // SURFER stores values for parameters that the equation does not have.
    let is_used = |name: &str| {
        let others = surfer.parameters.iter().filter(|[other, _]| *other != name);
        let parser = others.fold(Parser::new(), |parser, &[name, value]| parser.set(name, value));
        parser.free_parameters(surfer.equation).iter().any(|free| free == name)
    };
    let used: Vec<_> = surfer.parameters.iter().filter(|[name, _]| is_used(name)).collect();
    Ok(json!({
        "text": text,
        "equation": surfer.equation,
        "parameters": used,
        "ball": surfer.ball_radius.as_ref().map(ToString::to_string),
        "surface": true,
    }))
}

pub fn examples() -> Value {
    let example = |&Example { name, about, equation, bounds, .. }: &Example| {
        let ball = BALLS.iter().find(|(own, _)| *own == name).map(|(_, radius)| radius);
        json!({ "name": name, "about": about, "equation": equation, "box": bounds, "ball": ball })
    };
    EXAMPLES.iter().map(example).collect()
}
