import { Stream } from "millrace"
import { expect, test } from "vitest"
import { concurrentRows, timedRows } from "./concurrent-rows.ts"
import { promiseDrivers, runRows, sourceRows } from "./edge-rows.ts"
import { sequentialRows } from "./sequential-rows.ts"

test("every public operator has a row in the law suite", () => {
  const names = Object.getOwnPropertyNames(Stream)
  for (let family = Stream.prototype; family !== Object.prototype; family = Object.getPrototypeOf(family)) {
    names.push(...Object.getOwnPropertyNames(family))
  }
  const plumbing = ["length", "name", "prototype", "constructor", "derive", "channel", "~effect/Stream"]
  const rows = [...sourceRows, ...sequentialRows, ...runRows, ...concurrentRows, ...timedRows]
  const covered = [...rows.map(({ name }) => name.split(" ")[0]), ...promiseDrivers, ...plumbing]
  expect(names).toContain("map")
  expect(names.filter((name) => !covered.includes(name))).toEqual([])
})
