import { expect, it } from "vitest"
import { partitionOf } from "../../src/job/partitioner.ts"

const partition = (key) => partitionOf(key, 1000)

// Stored jobs were divided by these numbers. They must never be updated.
it("sends each kind of key where it has always gone", () => {
  const keys = [
    "",
    "sensor-1",
    "é😀",
    7,
    7.5,
    2n ** 70n,
    null,
    undefined,
    true,
    new Date(5),
    ["a", 1],
    { a: [1], b: 2 },
  ]
  expect(keys.map(partition)).toEqual([257, 396, 445, 602, 587, 840, 979, 330, 679, 884, 609, 874])
})

it("sends keys that are equal by value together, and refuses those that it can't spell", () => {
  expect(partition({ a: 1, b: [0] })).toBe(partition({ b: [-0], a: 1 }))
  for (const key of [new Map(), Symbol("s"), [() => 1]]) expect(() => partition(key)).toThrow("the result of key")
})
