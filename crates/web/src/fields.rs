//! The options in a JSON object. Each is taken once, so that a misspelt one is left over and refused.

use std::str::FromStr;

use serde_json::{Map, Value};

use crate::failure::Failure;

pub struct Fields(Map<String, Value>);

impl Fields {
    pub fn new(object: Value) -> Result<Self, Failure> {
        match object {
            Value::Object(fields) => Ok(Self(fields)),
            Value::Null => Ok(Self(Map::new())),
            _ => Err(Failure::option("the options must be an object")),
        }
    }

    /// A field that is null counts as absent.
    pub fn take(&mut self, name: &str) -> Option<Value> {
        self.0.remove(name).filter(|value| !value.is_null())
    }

    /// Takes a field, which must be `what`, as `read` tells.
    pub fn read<T>(
        &mut self,
        name: &str,
        what: &str,
        read: impl FnOnce(&Value) -> Option<T>,
    ) -> Result<Option<T>, Failure> {
        let wrong = || Failure::option(format!("`{name}` must be {what}"));
        self.take(name).map(|value| read(&value).ok_or_else(wrong)).transpose()
    }

    pub fn flag(&mut self, name: &str) -> Result<Option<bool>, Failure> {
        self.read(name, "true or false", Value::as_bool)
    }

    pub fn text(&mut self, name: &str) -> Result<Option<String>, Failure> {
        self.read(name, "a string", parsed)
    }

    pub fn texts(&mut self, name: &str) -> Result<Option<Vec<String>>, Failure> {
        self.read(name, "an array of strings", list)
    }

    /// One string, or several with commas between.
    pub fn joined(&mut self, name: &str) -> Result<Option<String>, Failure> {
        self.read(name, "a number, a string or an array of those", |value| {
            parsed(value).or_else(|| Some(list::<String>(value)?.join(",")))
        })
    }

    pub fn number(&mut self, name: &str) -> Result<Option<f64>, Failure> {
        self.read(name, "a number", parsed)
    }

    /// It may be infinite.
    pub fn positive(&mut self, name: &str) -> Result<Option<f64>, Failure> {
        self.read(name, "a positive number", |value| parsed(value).filter(|&x: &f64| x > 0.0))
    }

    pub fn finish(self) -> Result<(), Failure> {
        self.finish_but_for(&[])
    }

    /// Refuses any field that is left, unless it is one of `ignored`.
    pub fn finish_but_for(self, ignored: &[&str]) -> Result<(), Failure> {
        let mut left = self.0.iter().filter(|(_, value)| !value.is_null());
        match left.find(|(name, _)| !ignored.contains(&name.as_str())) {
            Some((name, _)) => Err(Failure::option(format!("this call has no option `{name}`"))),
            None => Ok(()),
        }
    }
}

pub fn parsed<T: FromStr>(value: &Value) -> Option<T> {
    value.as_str()?.parse().ok()
}

pub fn list<T: FromStr>(value: &Value) -> Option<Vec<T>> {
    value.as_array()?.iter().map(parsed).collect()
}

pub fn pair<T: FromStr>(value: &Value) -> Option<[T; 2]> {
    list(value)?.try_into().ok()
}
