import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";

const FRONTS = ["**/cli/**", "**/screens/**", "**/viewer/**", "react", "ink"];

/** Imports go downward only: see docs/architecture.md. */
const layer = (folder, banned) => ({
  files: [`src/${folder}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      { patterns: [{ group: banned, message: `src/${folder} may import only from the layers below it.` }] },
    ],
  },
});

export default ts.config(
  { ignores: ["assembly", "bench/data", "dist", "projects", "test/fixtures"] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: "error", "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] },
  },
  {
    files: ["src/**", "bench/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
    },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  layer("engine", [...FRONTS, "**/workflow/**", "**/store/**", "**/io/**", "node:*", "fs"]),
  layer("io", [...FRONTS, "**/workflow/**", "**/store/**"]),
  layer("store", [...FRONTS, "**/workflow/**"]),
  layer("workflow", FRONTS),
  layer("viewer", ["**/cli/**", "**/screens/**"]),
  layer("screens", ["**/cli/**"]),
);
