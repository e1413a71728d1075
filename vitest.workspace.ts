import type { TestProjectConfiguration } from "vitest/config"

export const projects: Array<TestProjectConfiguration> = [
  { extends: true, test: { name: "all", include: ["{packages,examples,scripts,test}/**/*.test.ts"] } },
]
