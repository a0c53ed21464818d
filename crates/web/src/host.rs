//! What the module exports and imports. `web/package/instance.js` is the other side.
//!
//! No pointer is followed here. The host fills one buffer that this side owns, and copies whatever
//! it is shown before it returns.

// Only to name exports and to declare imports.
#![allow(unsafe_code)]

use std::cell::RefCell;

use serde_json::json;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Milliseconds since some fixed moment.
    #[cfg(target_family = "wasm")]
    safe fn now() -> f64;
    safe fn progress(stage: *const u8, length: usize, done: f64, total: f64);
    safe fn array(name: *const u8, name_length: usize, bytes: *const u8, length: usize);
    safe fn reply(json: *const u8, length: usize);
    safe fn panicked(message: *const u8, length: usize);
}

thread_local!(static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });

/// To be called once, before the others.
#[unsafe(no_mangle)]
extern "C" fn start() {
    #[cfg(target_family = "wasm")]
    isotopy::Context::set_clock(|| std::time::Duration::from_nanos((now() * 1e6) as u64));
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        panicked(message.as_ptr(), message.len());
    }));
}

/// Where to put the next request: its JSON, and then any bytes.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    REQUEST.with_borrow_mut(|request| {
        *request = vec![0; length];
        request.as_mut_ptr()
    })
}

/// Answers that request.
#[unsafe(no_mangle)]
extern "C" fn call(json_length: usize) {
    let request = REQUEST.take();
    let (json, attachment) = request.split_at(json_length);
    let answer = match crate::answer(json, attachment) {
        Ok(value) => json!({ "value": value }),
        Err(failure) => json!({ "error": failure.to_json() }),
    };
    let answer = answer.to_string();
    reply(answer.as_ptr(), answer.len());
}

pub fn report_progress(stage: &'static str, done: u64, total: u64) {
    progress(stage.as_ptr(), stage.len(), done as f64, total as f64);
}

/// Adds an array of numbers to the reply.
pub fn send<T: Number>(name: &str, numbers: &[T]) {
    array(name.as_ptr(), name.len(), numbers.as_ptr().cast(), size_of_val(numbers));
}

/// A type that a typed array of JavaScript holds, with the same bytes.
pub trait Number {}
impl Number for u8 {}
impl Number for u32 {}
impl Number for f32 {}
impl Number for f64 {}
