import js from "@eslint/js";
import globals from "globals";
import tsconfig from "./tsconfig.json" with { type: "json" };

// Paths here start from the project's folder. Both checks cover any script that tsconfig does not exclude.
export default [
  { ignores: tsconfig.exclude.map((path) => path.replace("../../", "")) },
  js.configs.recommended,
  {
    files: ["assets/*.js"],
    languageOptions: {
      sourceType: "script",
      globals: { ...globals.browser, Lagscope: "readonly", Plotly: "readonly", dash_clientside: "readonly" },
    },
  },
];
