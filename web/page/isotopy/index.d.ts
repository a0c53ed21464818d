// `cargo xtask web` puts the npm package here.
export * from "../../package/index.js";
