import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["build*/**"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error" } },
  { files: ["examples/web/*.js"], ignores: ["**/worklet.js"], languageOptions: { globals: globals.browser } },
  { files: ["examples/web/worklet.js"], languageOptions: { globals: globals.audioWorklet } },
  { files: ["tests/web/*.js"], languageOptions: { globals: { ...globals.browser, ...globals.node } } },
];
