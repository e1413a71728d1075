import { expect, test } from "vitest"
import { publicOperators } from "../../packages/stream/test/support/public-operators.ts"
import { operators } from "./operators.ts"

test("measures every public operator", () => {
  expect(Object.keys(operators).toSorted()).toEqual(publicOperators().toSorted())
})
