import { existsSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { describeUnless } from "./prerequisite.ts"

// Real series and public parser suites. They belong to other people, so they lie beside the project, not in it.
const folder = fileURLToPath(new URL("../../shared/data", import.meta.url))

/** The path of a file in the reference data, such as `sharedData("series", "stocks.csv")`. */
export const sharedData = (...parts: Array<string>): string => join(folder, ...parts)

/** A `describe` for tests that read the reference data. `body` runs only where the data is, so it may list files. */
export function describeWithSharedData(name: string, body: () => void): void {
  describeUnless(existsSync(folder) ? undefined : `needs the reference data in ${folder}, which is absent`, name, body)
}
