import type { TestProjectConfiguration } from "vitest/config"

const everyday: TestProjectConfiguration = {
  extends: true,
  test: {
    name: "all",
    include: ["{packages,examples,bench,scripts,test}/**/*.test.ts"],
    exclude: ["**/node_modules/**", "test/packaging/**", "**/*.slow.test.ts"],
    execArgv: ["--expose-gc"],
  },
}

// Compiling pure stages must be invisible, so the engine's tests run again with it always on, and with it impossible.
const engine = {
  include: ["packages/stream/test/**/*.test.ts"],
  exclude: ["**/node_modules/**", "**/*.slow.test.ts"],
}

// The readers' quick path needs both code generation and WebAssembly.
const readers = "packages/io/test/{csv,json}/{read,reader,columns}.test.ts"

const slow: Array<TestProjectConfiguration> = [
  {
    extends: true,
    test: {
      ...engine,
      name: "compile-always",
      execArgv: ["--expose-gc"],
      setupFiles: ["packages/stream/test/support/compile-always.ts"],
    },
  },
  {
    extends: true,
    test: {
      ...engine,
      name: "no-codegen",
      include: [
        ...engine.include,
        readers,
        "packages/io/test/output/chunk.test.ts",
        "packages/parquet/test/read*.test.ts",
      ],
      execArgv: ["--expose-gc", "--disallow-code-generation-from-strings"],
      setupFiles: ["test/no-codegen.ts"],
    },
  },
  {
    extends: true,
    test: {
      name: "no-webassembly",
      include: [readers],
      execArgv: ["--expose-gc", "--no-expose-wasm"],
      setupFiles: ["test/no-webassembly.ts"],
    },
  },
  {
    extends: true,
    test: {
      name: "slow",
      include: ["{packages,examples,scripts,test}/**/*.slow.test.ts"],
      exclude: ["**/node_modules/**"],
      execArgv: ["--expose-gc"],
      testTimeout: 600_000,
      hookTimeout: 600_000,
    },
  },
  {
    extends: true,
    test: { name: "packaging", include: ["test/packaging/*.test.ts"], testTimeout: 600_000, hookTimeout: 600_000 },
  },
]

export const projects: Array<TestProjectConfiguration> = process.env.MILLRACE_NO_SKIPS
  ? [everyday, ...slow]
  : [everyday]
