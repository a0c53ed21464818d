// `cargo xtask web` joins the scripts of `crates/picture/src/html` into this module.
declare const stage: typeof Stage, coordinate: typeof actual;
export { stage as Stage, coordinate as actual };
