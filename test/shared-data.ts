import { existsSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { describe, it } from "vitest"

// Real series and public parser suites. They belong to other people, so they lie beside the project, not in it.
const folder = fileURLToPath(new URL("../../shared/data", import.meta.url))

/** The path of a file in the reference data, such as `sharedData("series", "stocks.csv")`. */
export const sharedData = (...parts: Array<string>): string => join(folder, ...parts)

/**
 * A `describe` for tests that read the reference data. `body` runs only where the data is, so it may list files.
 * Elsewhere the suite is skipped with a notice, or fails if `MILLRACE_NO_SKIPS` is set, as it is in CI.
 */
export function describeWithSharedData(name: string, body: () => void): void {
  if (existsSync(folder)) return void describe(name, body)
  const absent = `"${name}" needs the reference data in ${folder}, which is absent`
  describe(name, () => {
    it("runs on the reference data", ({ skip }) => {
      if (process.env.MILLRACE_NO_SKIPS) throw new Error(absent)
      process.stderr.write(`Skipped: ${absent}.\n`)
      skip(absent)
    })
  })
}
