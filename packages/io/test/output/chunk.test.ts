import { Csv } from "@millrace/io"
import { Stream } from "@millrace/stream"
import { compilation } from "@millrace/stream/internal"
import fc from "fast-check"
import { afterEach, expect, it } from "vitest"
import { CsvEncoder, encodeSettings } from "../../src/csv/encoder.ts"
import { Chunk } from "../../src/output/chunk.ts"
import { textOf } from "../inputs.ts"

const value = fc.oneof(
  fc.double(),
  fc.tuple(fc.integer(), fc.nat(8)).map(([digits, places]) => digits / 10 ** places),
  fc.constantFrom(0.000001, 1e-7, 999_999_999.999999, 1e9, -0, "", null, undefined, true, 7n, [1, "a"], "é"),
  fc.date({ noInvalidDate: true }),
  fc.date({ noInvalidDate: true, min: new Date("0000-01-01"), max: new Date("9999-12-31") }),
  fc.string({ unit: fc.constantFrom(...'ab1 ,;|\t\n"=+-@~\x7f\0'), maxLength: 4 }),
  fc.constantFrom(62, 63, 64, 3000).map((length) => "x".repeat(length)),
  fc.constantFrom(
    { constructor: Date },
    new (class extends Date {
      toISOString = () => "mine"
    })(),
  ),
)

const usual = compilation.after
afterEach(() => void (compilation.after = usual))

it.each([-1, 0])(
  "writes into bytes exactly what it would write as text, when compiled after %i rows",
  async (after) => {
    compilation.after = after
    const row = fc.oneof(
      fc.record({ a: value, b: value }),
      fc.record({ a: value, b: value }, { noNullPrototype: true }),
      fc.record({ b: value, a: value }),
      fc.record({ b: value }),
      fc.array(value, { minLength: 1, maxLength: 3 }),
    )
    await fc.assert(
      fc.asyncProperty(
        fc.array(row, { maxLength: 30, size: "max" }),
        fc.constantFrom(...",;\t ~-.:"),
        async (rows, delimiter) => {
          const options = { delimiter, columns: ["a", "b"] }
          const general = new CsvEncoder(encodeSettings("Csv.encode", options))
          const text = rows.map((each) => general.encode(each)).join("") + general.end()
          expect(await textOf(Csv.encode(options)(Stream.from(rows)))).toBe(text)
        },
      ),
      { seed: 1, numRuns: 300 },
    )
  },
)

it("writes any name as a field, and refuses a field that the first row lacks, once compiled", async () => {
  compilation.after = 0
  const row = JSON.parse('{ "__proto__": 1, "a\\"]; throw 1; [\\"": 2 }')
  const rows = Stream.make(row, row, row)
  expect(await textOf(Csv.encode({ header: false })(rows))).toBe("1,2\n".repeat(3))
  await expect(textOf(Csv.encode()(rows.concat(Stream.make({ ...row, c: 3 }))))).rejects.toThrow(/row 4 .* "c"/)
})

it("writes every day of a cycle of 400 years, and the first and the last, as toISOString does", () => {
  const cycle = Array.from({ length: 146_097 }, (_, day) => Date.UTC(1800, 0, 1 + day, 0, 0, 0, day))
  const times = [Date.parse("0000-01-01"), ...cycle, Date.parse("9999-12-31T23:59:59.999Z")]
  const chunk = new Chunk()
  const wrong = times.filter((time) => !chunk.addTime(time) || `${chunk.take()}` !== new Date(time).toISOString())
  expect(wrong.slice(0, 3)).toEqual([])
})
