import { expect, test } from "vitest"
import { publicOperators } from "../support/public-operators.ts"
import { concurrentRows, timedRows } from "./concurrent-rows.ts"
import { promiseDrivers, runRows, sourceRows } from "./edge-rows.ts"
import { sequentialRows } from "./sequential-rows.ts"

test("every public operator has a row in the law suite", () => {
  const names = publicOperators()
  const rows = [...sourceRows, ...sequentialRows, ...runRows, ...concurrentRows, ...timedRows]
  const covered = [...rows.map(({ name }) => name.split(" ")[0]), ...promiseDrivers]
  expect(names).toContain("map")
  expect(names.filter((name) => !covered.includes(name))).toEqual([])
})
