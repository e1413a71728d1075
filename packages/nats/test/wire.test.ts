import { expect, it } from "vitest"
import { fromWire } from "../src/wire.ts"

it("opens an event that was stored in format 1", () => {
  const stored = Buffer.from("Af8PbyICYXREAAAAAAAAFEAiBHNlZW47IgHpWhABAAAAAAAAADoCIgV2YWx1ZU4AAAAAAAD4f3sD", "base64")
  expect(fromWire(stored)).toStrictEqual({ at: new Date(5), seen: new Map([["é", 1n]]), value: NaN })
})

it("refuses a later format", () => {
  expect(() => fromWire(Uint8Array.of(2, 0))).toThrow("has format 2")
})
