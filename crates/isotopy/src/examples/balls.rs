//! The balls that galleries show the examples in. `xtask` includes this file too.

/// The surfaces that go on for ever, each with the radius of a ball that holds its singular points.
/// The corners of a box would hide their shape.
pub const BALLS: &[(&str, &str)] = &[
    ("clebsch-cubic", "1.2"),
    ("cayley-cubic", "4.5"),
    ("ding-dong", "2"),
    ("whitney-umbrella", "1"),
    ("swallowtail", "10"),
    ("kummer-quartic", "3"),
    ("togliatti-quintic", "6"),
    ("barth-sextic", "2"),
    ("labs-septic", "25"),
    ("endrass-octic", "7"),
    ("chmutov-octic", "1.8"),
    ("barth-decic", "2.1"),
];
