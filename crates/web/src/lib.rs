//! The WebAssembly half of the npm package. `web/package` has the other, and the public interface.
//!
//! # Contract
//! A request is a JSON object, whose `call` names what to do, and perhaps some bytes. Its reply is
//! named arrays of bytes and then a JSON object, with `value` or with `error`. [`host`] carries both.
//!
//! # Invariants
//! Every number in a request is a string, so that it is rounded once, as the command's would be.
//! A reply is a function of its request: the latest result is kept only to save time. So JavaScript
//! has nothing to free, and after a panic or a lack of memory it just starts a new instance.
//!
//! # Limits
//! There is one thread.

#![deny(clippy::disallowed_methods)]

mod arrays;
mod failure;
mod fields;
mod file;
mod host;
mod job;
mod text;

use std::time::Duration;

use isotopy::Context;
use serde_json::Value;

use crate::failure::Failure;
use crate::fields::Fields;
use crate::text::Source;

/// Does what a request says. Arrays go to the host at once.
fn answer(request: &[u8], attachment: &[u8]) -> Result<Value, Failure> {
    let mut request = Fields::new(serde_json::from_slice(request).map_err(Failure::bug)?)?;
    let context = context(&mut request)?;
    let call = request.text("call")?.unwrap_or_default();
    let text = request.text("text")?.unwrap_or_default();
    let options = request.take("options").unwrap_or_default();
    let source = || {
        let mut options = Fields::new(options.clone())?;
        let source = Source::new(&text, &mut options, &context)?;
        // So that one object of options serves every call, those for meshing are not refused.
        options.finish_but_for(job::OPTIONS).map(|()| source)
    };
    match call.as_str() {
        "examples" => Ok(text::examples()),
        #[cfg(target_family = "wasm")]
        "font" => Ok(isotopy_picture::Picture::give_font(attachment).into()),
        "decode" => text::decode(attachment),
        "parameters" => Ok(source()?.free_parameters().into()),
        "read" => source()?.describe(),
        _ => {
            let outcome =
                job::outcome(job::Key { is_model: call == "model", text, options }, &context)?;
            match request.take("file") {
                Some(options) => file::answer(&outcome, Fields::new(options)?, context),
                None => {
                    arrays::send(&outcome);
                    Ok(outcome.describe())
                }
            }
        }
    }
}

fn context(request: &mut Fields) -> Result<Context, Failure> {
    let mut context = Context::new();
    if request.flag("hasProgress")? == Some(true) {
        context = context.with_progress(host::report_progress);
    }
    if let Some(seconds) = request.positive("timeLimit")? {
        let limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        context = context.with_time_limit(limit);
    }
    Ok(context)
}
