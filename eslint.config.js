import js from "@eslint/js";
import prettier from "eslint-config-prettier";
import vue from "eslint-plugin-vue";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["out", "release/", "core/numerics/kernel/compiled.ts"]),
  js.configs.recommended,
  typescript.configs.recommendedTypeChecked,
  vue.configs["flat/recommended"],
  prettier,
  {
    languageOptions: {
      parserOptions: { parser: typescript.parser, projectService: true, extraFileExtensions: [".vue"] },
    },
    rules: {
      // The type checker finds undefined names, and knows each runtime's globals.
      "no-undef": "off",
      "no-eval": "error",
      "no-new-func": "error",
      eqeqeq: "error",
      "max-lines": ["error", 300],
      "vue/no-v-html": "error",
      "vue/no-undef-components": "error",
      "vue/require-default-prop": "off",
      "@typescript-eslint/explicit-function-return-type": "error",
      "@typescript-eslint/no-non-null-assertion": "error",
    },
  },
  {
    // AssemblyScript's == is strict.
    files: ["core/numerics/kernel/assembly/**"],
    extends: [typescript.configs.disableTypeChecked],
    rules: { eqeqeq: "off" },
  },
  {
    // The sweep's truths must be independent of the code that they judge.
    files: ["validate/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "/core/(?!base/|numerics/(math/|special/|random/stream)|analyses/run\\.)" }] },
      ],
    },
  },
  {
    files: ["test/**"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: "ExpressionStatement > CallExpression[callee.object.name='fc'][callee.property.name='assert']",
          message: "A property that is not awaited cannot fail its test.",
        },
      ],
    },
  },
  {
    files: ["test/**", "**/*.js", "*.config.ts"],
    extends: [typescript.configs.disableTypeChecked],
    rules: { "@typescript-eslint/explicit-function-return-type": "off", "max-lines": "off" },
  },
);
