import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target"] },
  js.configs.recommended,
  { files: ["public/module/**"], languageOptions: { globals: globals["shared-node-browser"] } },
  { files: ["public/*.js"], languageOptions: { globals: globals.serviceworker } },
  { files: ["scripts/*.js"], languageOptions: { globals: globals.node } },
  // These run in Node, and send some of their functions to the page.
  { files: ["tests/**", "bench/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
