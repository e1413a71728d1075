import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"
import { projects } from "./vitest.workspace.ts"

const root = fileURLToPath(new URL(".", import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@millrace\/([\w-]+)\/internal$/, replacement: `${root}packages/$1/src/internal.ts` },
      { find: /^@?millrace\/([\w-]+)$/, replacement: `${root}packages/$1/src/index.ts` },
      { find: /^millrace$/, replacement: `${root}index.ts` },
    ],
  },
  test: { projects, testTimeout: 120_000, hookTimeout: 120_000 },
})
