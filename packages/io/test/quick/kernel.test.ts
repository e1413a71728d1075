import { Csv, Ndjson } from "@millrace/io"
import { Stream } from "@millrace/stream"
import fc from "fast-check"
import { describe, expect, it, vi } from "vitest"
import { ScannedRows } from "../../src/quick/scanned-rows.ts"
import { bytes } from "../inputs.ts"
import { expectSameOnBothPaths, RUNS } from "../quick-path.ts"

const WHOLE = { changes: [], cuts: [] }
const sample = (pattern) => fc.sample(fc.stringMatching(pattern), { seed: 6, numRuns: 3 * RUNS })

const NUMBERS = [
  /^-?\d{1,5}(\.\d{1,4})?$/,
  /^-?\d{0,21}\.?\d{0,21}$/,
  /^-?(900719925474099[0-4]|9\.00719925474099[0-4]|1844674407370955161[5-7])$/,
  /^-?\d{1,3}(\.\d{1,3})?[eE][+-]?\d{0,3}$/,
  /^[-./0-9:e é]{1,9}$/,
].flatMap(sample)

const TIMES = [
  /^(\d{4}|[12][0-9]00)-(0?[0-9]|1[0-3])-([0-2]?[0-9]|3[0-2])$/,
  /^\d{2}(00|04|23|96)-02-(28|29|30)$/,
  /^2024-03-25[T ][0-2]?\d:[0-6]\d(:[0-6]\d(\.\d{0,14})?)?(Z| ?[AP]M| ?UTC| ?[+-][0-2]\d(:?[0-6]\d)?)?$/,
  /^2024-03-25T[/0-2:][/0-9:][9:;][/0-6:][/0-9:][9:;][/0-6:][/0-9:]$/,
  /^[1-3]\d\.[01]?\d\.\d{1,5}$/,
].flatMap(sample)

describe("the kernel reads as the general path does", () => {
  const inCsv = (cells, type, options) =>
    expectSameOnBothPaths(`v;n\n${cells.map((cell) => `${cell};1\n`).join("")}`, WHOLE, (input, common) =>
      Csv.read(input, { ...common, ...options, columns: { v: type } }),
    )

  it.each(["number", "integer"])("cells of every length, as a %s", async (type) => {
    await inCsv(["1.5", "2.5", ...NUMBERS], type)
  })

  it("fractions with more digits than a double holds", async () => {
    // Each of the first is halfway between two doubles, or one in the last digit away from that.
    const halves = sample(/^(4[6-9]|[5-8]\d)\d{14}\.(5|49|50|51|499|501)$/)
    const cells = ["1.5", ...halves, ...sample(/^(0\.0{0,5}\d{15,19}|\d{1,9}\.\d{9,16})$/)]
    const rows = await Csv.read(bytes(`v\n${cells.join("\n")}\n`), { columns: { v: "number" } }).toArray()
    expect(rows.map(({ v }) => v)).toEqual(cells.map(Number))
  })

  it("numbers with a decimal comma", async () => {
    await inCsv(["1,5", "2,5", ...NUMBERS.map((cell) => cell.replace(".", ","))], "number")
  })

  it("the numbers of JSON", async () => {
    await expectSameOnBothPaths(NUMBERS.map((cell) => `{"v":${cell}}\n`).join(""), WHOLE, (input, common) =>
      Ndjson.read(input, { ...common, columns: { v: "number" } }),
    )
  })

  it("dates and times of day", async () => {
    await inCsv(["2024-03-25", "25.03.2024", ...TIMES], "time", { dateOrder: "dmy" })
  })

  it("with more marks for no value than it has room for", async () => {
    const missing = ["1", "2", "3", "4", "5", "6", "7"]
    await inCsv(["0", "8", ...missing, "9"], "number?", { missing })
  })
})

describe("the kernel's limits", () => {
  it("leave a row of any length whole", async () => {
    const lengths = [9, 600, 9, 65_520, 65_528, 65_529, 65_530, 65_531, 65_532, 65_533, 65_534, 70_000, 9]
    const rows = [...Array(10).fill(9), ...lengths].map((length) => ({ a: "x".repeat(length), b: "y" }))
    const csv = `a,b\r\n${rows.map(({ a, b }) => `${a},${b}\r\n`).join("")}`
    const ndjson = rows.map((row) => `${JSON.stringify(row)}\n`).join("")
    expect(await Csv.read(bytes(csv)).toArray()).toEqual(rows)
    expect(await Ndjson.read(bytes(ndjson), { columns: { a: "string", b: "string" } }).toArray()).toEqual(rows)
  })

  it("leave a row of any width whole", async () => {
    const widths = [...Array(10).fill(2), 9000, 16_382, 16_383, 16_384, 3, 20_000, 2]
    const rows = widths.map((width) => Array.from({ length: width }, (_, n) => String(n % 10)))
    expect(await Csv.read(bytes(rows.join("\n")), { header: false }).toArray()).toEqual(rows)
  })

  it("hold up no file of many short rows", async () => {
    using general = vi.spyOn(ScannedRows.prototype, "catchUp")
    const rows = await Csv.read(bytes(`a,b,c\n${"1,,\n".repeat(50_000)}`)).toArray()
    expect([rows.length, new Set(rows.map((row) => JSON.stringify(row))).size]).toEqual([50_000, 1])
    expect(general.mock.calls.length).toBeLessThan(12)
  })
})

it.each([
  ["never for 8 short rows", 8, undefined],
  ["after the ninth of 20 short rows", 20, 9],
  ["after the first of 200 rows", 200, 1],
])("is set up %s", async (_, count, expected) => {
  using quick = vi.spyOn(ScannedRows.prototype, "catchUp")
  const rows = Csv.read(bytes(`a,b\n${"1,2\n".repeat(count)}`))
  const isSetUp = await rows.map(() => quick.mock.calls.length > 0).toArray()
  expect(isSetUp.indexOf(true) + 1 || undefined).toBe(expected)
})

it("keeps apart readers that take turns row by row", async () => {
  const keys = (prefix) => Array.from({ length: 20_000 }, (_, n) => `${prefix}${(n * 7919) % 3000}`)
  const [left, right] = [keys('a""'), keys("b")]
  const csv = Csv.read(bytes(`key\n${left.map((key) => `"${key}"\n`).join("")}`))
  const ndjson = Ndjson.read(bytes(right.map((key) => `{"key":"${key}"}\n`).join("")), { columns: { key: "string" } })
  const pairs = await Stream.from(csv).zip(ndjson).toArray()
  expect(pairs.map(([a, b]) => a.key + b.key).join()).toBe(left.map((key, n) => key.replace('"', "") + right[n]).join())
})
