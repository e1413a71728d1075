import { Csv, FormatError } from "@millrace/io"
import fc from "fast-check"
import { describe, expect, it } from "vitest"
import { bytes, errorOf, outcomeOf } from "../inputs.ts"

const read = (cells, options = {}, delimiter = ";") =>
  Csv.read(bytes(["k", ...cells].map((cell, n) => `${n ? cell : "v"}${delimiter}k\n`).join("")), {
    columns: { v: "number" },
    ...options,
  }).map((row) => row.v)

describe("numbers", () => {
  it("equal Number(text) to the last bit", async () => {
    const digits = (most) =>
      fc.string({ unit: fc.constantFrom(..."0123456789"), minLength: 1, maxLength: most, size: "max" })
    const spelled = fc
      .tuple(
        fc.constantFrom("", "-"),
        digits(12),
        digits(14),
        fc.option(fc.integer({ min: -330, max: 330 }), { freq: 2 }),
      )
      .map(
        ([sign, whole, fraction, exponent]) => `${sign}${whole}.${fraction}${exponent === null ? "" : `e${exponent}`}`,
      )
    const cells = [
      ..."0.5 -0 -0.0 +5 .5 5. 1E5 9007199254740991 9007199254740993 900719925474099.3 0.1e-400 Infinity".split(" "),
      ..."0.00000000000000000000001 0.0000000000000000000001 4.9e-324 1.7976931348623157e308".split(" "),
      ...fc.sample(fc.oneof(spelled, fc.double({ noNaN: true }).map(String)), { seed: 1, numRuns: 20_000 }),
    ]
    expect(await read(cells).toArray()).toEqual(cells.map(Number))
    expect(await read(cells.map((cell) => cell.replace(".", ","))).toArray()).toEqual(cells.map(Number))
  })

  it.each([
    ["12,5", 12.5],
    ["1,234.5", 1234.5],
    ["1.234,5", 1234.5],
    ["1,234,567", 1234567],
    ["1.234.567", 1234567],
    ["1\u00a0234,5", 1234.5],
    ["1 234", 1234],
    ["1'234.5", 1234.5],
    ["12,34,567.5", 1234567.5],
    ["0,123", 0.123],
    ["1234,567", 1234.567],
    ["\u22122.5", -2.5],
    ["(2.5)", -2.5],
    ["2.5-", -2.5],
    ["１２.５", 12.5],
    ["-inf", -Infinity],
  ])("reads %s", async (cell, value) => {
    expect(await read([cell, cell]).toArray()).toEqual([value, value])
  })

  it.each(["1,23,4", "1.2.3", "1e", "--1", "-", ".", "1 2", "12%", "1,234.567,8", "(-1)"])(
    "refuses %s",
    async (cell) => {
      expect((await errorOf(read(["1", cell]))).detail).toBe(`"${cell}" is not a number.`)
    },
  )

  it("settles 1,234 by a later row", async () => {
    expect(await read(["1,234", "7", "2,5"]).toArray()).toEqual([1.234, 7, 2.5])
    expect(await read(["1,234", "7", "2.5"]).toArray()).toEqual([1234, 7, 2.5])
    expect(await read(["1.234", '"2,5"'], {}, ",").toArray()).toEqual([1234, 2.5])
  })

  it("fails on 1,234 if nothing decides, even when bad rows are skipped, and names the option", async () => {
    const { rows, error } = await outcomeOf(read(["7", "1,234"], { onBadRow: "skip" }))
    expect(rows).toEqual([7])
    expect(error).toBeInstanceOf(FormatError)
    expect(error.message).toBe('input, line 3, column "v": "1,234" could be 1234 or 1.234. Set decimal to "." or ",".')
    expect(await read(["1,234"], { decimal: "," }).toArray()).toEqual([1.234])
  })

  it("takes 1.234 at its word, except between semicolons", async () => {
    for (const delimiter of ",\t|") expect(await read(["1.234"], {}, delimiter).toArray()).toEqual([1.234])
    expect((await errorOf(read(["1.234"]))).message).toContain("Set decimal")
  })

  it("never changes its decimal mark midway", async () => {
    const { rows, error } = await outcomeOf(read(["1.5", "2,5"]))
    expect(rows).toEqual([1.5])
    expect(error.message).toContain('"2,5" is not a number with "." as its decimal mark')
  })

  it("keeps the commas of a lone column", async () => {
    expect(await Csv.read(bytes("v\n1,5\n2,5\n"), { columns: { v: "number" } }).toArray()).toEqual([
      { v: 1.5 },
      { v: 2.5 },
    ])
  })
})
