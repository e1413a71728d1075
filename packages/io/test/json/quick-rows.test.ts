import { Json, Ndjson } from "@millrace/io"
import fc from "fast-check"
import { describe, expect, it, vi } from "vitest"
import { RowReader } from "../../src/json/row-reader.ts"
import { bytes } from "../inputs.ts"
import { damage, expectSameOnBothPaths, RUNS, TIMES } from "../quick-path.ts"

const ODD = [
  "null",
  "[]",
  '{"a":[1,{"b":"},{"}]}',
  "NaN",
  "01",
  "1.",
  "tru",
  '"\\x"',
  '"\\u00e9"',
  "12345678901234567891",
]
const KINDS = [
  ["string", ['"a"', '"é😀"', '" b "', '""', '"a\\"b"', `"${"n".repeat(40)}"`, "7", "true"]],
  [
    "number",
    [
      "1",
      "-2.5",
      "1e3",
      "-0",
      "1E+400",
      '"1,5"',
      '"1.234"',
      '"NA"',
      "-999",
      "0.12345678901234567890",
      "9007199254740993",
    ],
  ],
  ["integer", ["1", "-7", "2.0", "2.5", '"8"', "9007199254740992", "1e2"]],
  ["boolean", ["true", "false", "1", '"yes"', "2"]],
  ["bigint", ["1", '"2"', "9007199254740993", "1.5"]],
  ...TIMES.map((cells) => [
    "time",
    cells.map((cell) => (/^-?\d[\de.]*$/.test(cell) && !cell.includes(".20") ? cell : `"${cell}"`)),
  ]),
]

const member = ([[, cells], , path]) =>
  fc
    .oneof(
      { weight: 6, arbitrary: fc.constantFrom(...cells.slice(0, 3)) },
      { weight: 3, arbitrary: fc.constantFrom(...cells) },
      fc.constantFrom(...ODD),
    )
    .chain((value) =>
      fc.constantFrom(
        `"${path}":${value}`,
        `"${path.replace(".", '" : {"')}" : ${value}${path.includes(".") ? "}" : ""}`,
      ),
    )

const document = fc
  .array(fc.tuple(fc.constantFrom(...KINDS), fc.constantFrom("", "?", "?", "skip"), fc.boolean()), {
    minLength: 1,
    maxLength: 3,
  })
  .map((kinds) => kinds.map(([kind, form, isNested], n) => [kind, form, isNested ? `in.k${n}` : `k${n}`]))
  .chain((kinds) => {
    const whole = fc.tuple(...kinds.map(member))
    const untidy = fc.array(fc.oneof(...kinds.map(member)), { maxLength: 4 })
    return fc.record({
      kinds: fc.constant(kinds),
      rows: fc.array(fc.oneof({ weight: 3, arbitrary: whole }, untidy), { minLength: 1, maxLength: 25, size: "max" }),
      more: fc.constantFrom(
        {},
        {},
        { missing: ["-999", "a"] },
        { zone: "Europe/Berlin" },
        { bigints: true },
        { maxRowBytes: 50 },
      ),
      end: fc.constantFrom("\n", "\r\n", " \n", "\n\n"),
    })
  })

const READERS = {
  NDJSON: [(rows, end) => rows.map((row) => `{${row.join(",")}}${end}`).join(""), Ndjson.read],
  "an array": [(rows) => `[${rows.map((row) => `{${row.join(",")}}`).join(",")}]`, Json.readArray],
  "an indented array": [
    (rows, end) => `[${rows.map((row) => `${end} {${end}${row.join(`,${end}`)} }`).join(",")}]`,
    Json.readArray,
  ],
}

describe.each(Object.entries(READERS))("the quick path of %s", (_, [write, read]) => {
  it("gives exactly what the general path gives", async () => {
    await fc.assert(
      fc.asyncProperty(document, damage, ({ kinds, rows, more, end }, harm) => {
        const picked = kinds.flatMap(([[type], form, from], n) =>
          form === "skip" ? [] : [[`c${n}`, { type: type + form, from }]],
        )
        const options = picked.length > 0 ? { ...more, columns: Object.fromEntries(picked) } : { bigints: more.bigints }
        return expectSameOnBothPaths(write(rows, end), harm, (input, common) => read(input, { ...options, ...common }))
      }),
      { seed: 5, numRuns: Math.ceil(RUNS / 2) },
    )
  })

  it.each([64, 1000, 1001])("reads %i columns, with their keys in any order", async (width) => {
    const names = Array.from({ length: width }, (_, n) => `k${n}`)
    const rows = Array.from({ length: 50 }, (_, n) =>
      [...names.slice(n), ...names.slice(0, n).toReversed()].map((name) => `"${name}":${name.slice(1)}`),
    )
    const columns = Object.fromEntries(names.map((name) => [name, "integer"]))
    expect(await read(bytes(write(rows, "\n")), { columns }).toArray()).toEqual(
      Array(50).fill(Object.fromEntries(names.map((name, n) => [name, n]))),
    )
  })

  it.each([[undefined], [{ t: "time", city: { type: "string", from: "user.city" }, v: "number?" }]])(
    "takes nearly every ordinary row, with the columns %j",
    async (columns) => {
      using general = vi.spyOn(RowReader.prototype, "rowOf")
      const row = ['"x":[1,"é"]', '"user":{"city":"Köln"}', '"t":"2024-03-25T06:30:00Z"']
      const rows = await read(bytes(write(Array(500).fill(row), "\n")), { columns }).toArray()
      expect(rows).toEqual(Array(500).fill(rows[0]))
      expect(general.mock.calls.length).toBeLessThan(40)
    },
  )
})
