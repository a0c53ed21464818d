// Paths are from the workspace's folder, where `cargo xtask ci javascript` starts ESLint.

import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";

/**
 * The scripts of a page are joined into one, so each sees the top-level names of the others.
 * @param {string} file
 * @param {{ takes?: string[], gives?: string[] }} names
 *   What it uses of the others, and what it declares only for them.
 * @returns {import("eslint").Linter.Config}
 */
function script(file, { takes = [], gives = [] }) {
  return {
    files: [`crates/picture/src/${file}`],
    languageOptions: { globals: Object.fromEntries(takes.map(name => [name, "readonly"])) },
    rules: { "no-unused-vars": ["error", { varsIgnorePattern: `^(${gives.join("|")})$` }] },
  };
}

export default defineConfig(
  js.configs.recommended,
  {
    files: ["crates/**/*.js"],
    languageOptions: {
      sourceType: "script",
      parserOptions: { ecmaFeatures: { impliedStrict: true } },
      globals: globals.browser,
    },
  },
  { files: ["web/package/*.js"], languageOptions: { globals: globals["shared-node-browser"] } },
  script("html/shaders.js", { gives: ["COMMON", "PROGRAMS", "TUBE_CORNERS"] }),
  script("html/renderer.js", { takes: ["COMMON", "PROGRAMS", "TUBE_CORNERS", "dot"], gives: ["NO_CUT", "Renderer"] }),
  script("html/camera.js", { gives: ["Camera"] }),
  script("html/axes.js", { takes: ["clamp"], gives: ["drawGrid", "drawRulers"] }),
  script("html/stage.js", { takes: ["Camera", "EM", "NO_CUT", "Renderer", "dot", "drawGrid", "drawRulers"], gives: ["Stage"] }),
  script("html/viewer.js", { takes: ["Stage", "actual"] }),
  // `tests/browser.rs` declares these.
  script("tests/checks.js", { takes: ["TEXT", "errors"] }),
  { files: ["web/page/**/*.js"], languageOptions: { globals: globals.browser } },
  // These run in Node, and hand functions to the browser.
  { files: ["web/tests/**/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
);
