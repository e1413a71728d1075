import { expect, it } from "vitest"
import { bigWholeNumber, wholeNumber } from "./command-line.ts"

it("reads whole numbers exactly, with or without an exponent", () => {
  expect(["0", "007", " 12 ", "1e6"].map((text) => wholeNumber("N", text, 0, 1e6))).toEqual([0, 7, 12, 1e6])
  expect(bigWholeNumber("X", "3e40", 0n, 10n ** 50n)).toBe(3n * 10n ** 40n)
})

it.each(["", "-1", "1.5", "0x10", "ten", "Infinity", "1000001", "1e999999999"])(
  "refuses %j, and states the limit",
  (text) => {
    expect(() => wholeNumber("N", text, 0, 1e6)).toThrow(`N must be a whole number from 0 to 1e6, but is "${text}".`)
  },
)
