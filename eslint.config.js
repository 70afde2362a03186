import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: [".venv", "assets/vendor"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "no-shadow": "error", "prefer-const": "error" },
  },
];
