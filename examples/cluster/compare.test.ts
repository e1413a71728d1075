import { expect, it } from "vitest"
import { compare } from "./compare.ts"

it("counts results that are missing, repeated or wrong", () => {
  expect(compare(["a", "b"], ["b", "a"])).toEqual({ lost: 0, duplicated: 0 })
  expect(compare(["a", "b", "c"], ["a", "a", "wrong"])).toEqual({ lost: 2, duplicated: 2 })
})
