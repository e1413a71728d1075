import { execFileSync } from "node:child_process"
import { Csv } from "@millrace/io"
import fc from "fast-check"
import { describe, expect, it, vi } from "vitest"
import { ScannedRows } from "../../src/quick/scanned-rows.ts"
import { bytes } from "../inputs.ts"
import { damage, expectSameOnBothPaths, RUNS, TIMES } from "../quick-path.ts"

const CELLS = {
  string: [
    "a",
    " b ",
    "é😀",
    '"x,y"',
    '"q""q"',
    '""',
    "",
    '"a\nb"',
    "a\tb",
    "n".repeat(28),
    "n".repeat(29),
    'a"',
    "\0",
    "Total",
    "c0",
    "# a note",
    "Source: here",
    '="7"',
    '"a\\"b"',
  ],
  number: [
    "1",
    "-0",
    "2.5",
    "1e3",
    "1e",
    '"3"',
    '"1,5"',
    "1,5",
    "",
    "NA",
    " 4",
    "5.",
    "-",
    "$2",
    "-999",
    "0.12345678901234567890",
    '""',
  ],
  integer: ["1", "-7", "2.0", "2.5", "", "9007199254740992", '"8"'],
  boolean: ["true", "FALSE", "0", "yes", '"t"', "", "2"],
}

const KINDS = [...Object.entries(CELLS), ...TIMES.map((cells) => ["time", cells])]

/** The first few cells of each kind are the most frequent, so that formats get settled and rows are mostly good. */
const cellOf = (cells) =>
  fc.oneof(fc.constantFrom(...cells.slice(0, 3)), fc.constantFrom(...cells), fc.constant(`"${cells[1]}"`))

const table = fc
  .array(fc.tuple(fc.constantFrom(...KINDS), fc.constantFrom("", "?", "skip")), { minLength: 1, maxLength: 4 })
  .chain((kinds) =>
    fc.record({
      kinds: fc.constant(kinds),
      rows: fc.array(fc.tuple(...kinds.map(([[, cells]]) => cellOf(cells))), { maxLength: 30, size: "max" }),
      delimiter: fc.constantFrom(",", ";", "\t"),
      end: fc.constantFrom("\n", "\r\n", "\r", ",\n", "\n\n"),
      zone: fc.constantFrom(undefined, "Europe/Berlin"),
      more: fc.constantFrom(
        {},
        {},
        { missing: ["-999", "a", "0"] },
        { comment: "1" },
        { maxRowBytes: 40 },
        { header: false, columns: undefined },
        { header: false, columns: undefined, comment: "1" },
      ),
    }),
  )

describe("the quick path", () => {
  it("gives exactly what the general path gives", async () => {
    await fc.assert(
      fc.asyncProperty(table, damage, ({ kinds, rows, delimiter, end, zone, more }, harm) => {
        const text = [kinds.map((_, n) => `c${n}`), ...rows].map((cells) => cells.join(delimiter) + end).join("")
        const picked = kinds.flatMap(([[type], form], n) => (form === "skip" ? [] : [[`c${n}`, type + form]]))
        const options = { zone, columns: picked.length > 0 ? Object.fromEntries(picked) : undefined, ...more }
        return expectSameOnBothPaths(text, harm, (input, common) => Csv.read(input, { ...options, ...common }))
      }),
      { seed: 3, numRuns: RUNS },
    )
  })

  it.each([
    [
      "a given format",
      { type: "time", format: "%d|%m|%Y %H:%M" },
      ["25|03|2024 06:30", "25|03|2024 06:30:15", "26|03|2024 7:30", "25|03|2024 06:30Z"],
    ],
    [
      "a twelve-hour format",
      { type: "time", format: "%F %I:%M %p" },
      ["2024-03-25 06:30 PM", "2024-03-25 12:30 AM", "2024-03-25 06:30", "2024-03-25 00:30 AM"],
    ],
    [
      "joined cells",
      { type: "time", from: ["a", "b"] },
      ["25.03.2024;06:30", "26.03.2024;6:30:15 PM", "25.03.2024;", ";06:30", "25.03.2024 06:30;", "25.03.2024;NA"],
    ],
  ])("does so for %s", async (_, t, cells) => {
    const header = cells[0].includes(";") ? "a;b;n" : "t;n"
    await fc.assert(
      fc.asyncProperty(fc.array(fc.constantFrom(...cells), { maxLength: 20, size: "max" }), damage, (rows, harm) =>
        expectSameOnBothPaths([header, ...rows.map((row) => `${row};1`), ""].join("\n"), harm, (input, common) =>
          Csv.read(input, { ...common, columns: { t } }),
        ),
      ),
      { seed: 4, numRuns: Math.ceil(RUNS / 5) },
    )
  })

  it.each([
    ["plain cells", "2024-03-25T06:30:00Z,s1,skip,-1.5,7,true\n"],
    ["quoted cells", '"2024-03-25T06:30:00.250+01:00","s ""1""","a,b","1.5e3","7","false"\r\n'],
    ["empty cells", "1711348200,,,,,\n"],
    ["dates with points", "25.03.2024 06:30:00,s1,,1.5,7,1\n"],
    ["the names of months", "25 Mar 2024 6:30 PM,é,,$1.50,7,yes\n"],
  ])("takes every row of %s once it is warm", async (_, row) => {
    using general = vi.spyOn(ScannedRows.prototype, "catchUp")
    const columns = { t: "time", s: "string?", v: "number?", n: "integer?", b: "boolean?" }
    const rows = await Csv.read(bytes(`t,s,x,v,n,b\n${row.repeat(500)}`), { columns }).toArray()
    expect(rows).toEqual(Array(500).fill(rows[0]))
    expect(general).toHaveBeenCalledTimes(1)
  })

  it("keeps apart more strings than its table holds", async () => {
    const keys = Array.from({ length: 30_000 }, (_, n) => `${"k".repeat(n % 27)}${(n * 7919) % 10_000}`)
    const rows = await Csv.read(bytes(`key\n${keys.join("\n")}\n`)).toArray()
    expect(rows.map((row) => row.key)).toEqual(keys)
  })

  it("treats a header that looks like code as a name", async () => {
    const name = "a]:process.exit(1),[`${b}\\"
    const rows = await Csv.read(bytes(`"${name}"\n${"1\n".repeat(300)}`)).toArray()
    expect(rows.at(-1)).toEqual({ [name]: "1" })
  })

  it("gives rows of one hidden class from both paths, run after run", () => {
    const program = `import { Csv } from "millrace/io"
      const read = () => Csv.read(Buffer.from("a,b\\n" + "1.5,x\\n".repeat(99)), { columns: { a: "number", b: "string" } }).toArray()
      const rows = [...(await read()), ...(await read())]
      const isLikeFirst = new Function("row", "_", "rows", "return %HaveSameMap(row, rows[0])")
      console.log(String(rows.filter(isLikeFirst).length))`
    const flags = ["--allow-natives-syntax", "--import=tsx", "--input-type=module"]
    expect(execFileSync(process.execPath, [...flags, "-e", program], { encoding: "utf8" })).toBe("198\n")
  })

  it("works where code may not be generated", () => {
    const program = `import { Csv } from "millrace/io"
      const rows = await Csv.read(Buffer.from("a,b\\n" + "1,x\\n".repeat(999)), { columns: { a: "number", b: "string" } }).toArray()
      console.log(JSON.stringify([rows.length, rows.at(-1)]))`
    const flags = ["--disallow-code-generation-from-strings", "--import=tsx", "--input-type=module"]
    expect(execFileSync(process.execPath, [...flags, "-e", program], { encoding: "utf8" })).toBe(
      '[999,{"a":1,"b":"x"}]\n',
    )
  })
})
