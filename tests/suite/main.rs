//! End-to-end tests of the front door.

mod analytic;
mod cases;
mod check;
mod distance;
mod laws;
mod limits;
mod nodes;
mod paper;
mod sets;
