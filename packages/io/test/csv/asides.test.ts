import { Csv, FormatError } from "@millrace/io"
import { describe, expect, it } from "vitest"
import { resumeCsv } from "../../src/resume.ts"
import { bytes, fileWith, inPieces, live, outcomeOf } from "../inputs.ts"

const columns = { day: "time", rain: "number" }
const [header, first, second] = ["day,rain,note\n", "2024-03-25,1.5,a\n", "2024-03-26,2,b\n"]
const table = header + first + second
const rows = [
  { day: Date.UTC(2024, 2, 25), rain: 1.5 },
  { day: Date.UTC(2024, 2, 26), rain: 2 },
]

/** The outcome, which must be the same for the whole text and for one byte at a time. */
async function read(text, options: object = { columns }) {
  const whole = await outcomeOf(Csv.read(bytes(text), options))
  expect(await outcomeOf(Csv.read(inPieces(text, 1), options))).toEqual(whole)
  return whole
}

describe("what stands around a table", () => {
  it.each([
    ["seventy comments", "# day and rain, by station\n".repeat(70) + table, "lines 1 to 70 "],
    ["seventy notes", "A note\n".repeat(70) + table, "lines 1 to 70 "],
    ["a header behind #", `# Rain\n# ${header}# UTC,mm,\n${first}${second}`, "lines 1, 3 "],
    ["a comment that lists the names", `# ${table.split("\n")[0]}\n${table}`, "line 1 "],
    ["comments among the rows", `${header}${first}# moved, 5" up\n#${first}${second}`, "lines 3 to 4 "],
    ["units", `${header},mm,\n${first}${second}`, "line 2 "],
    ["units and kinds", `${header}TS,Deg C,\n"",Avg,\n${first}${second}`, "lines 2 to 3 "],
    ["the header again", `${header}${first}\ufeff${header}${second}`, "line 3 "],
    ["a total", `${table}Total,"1,234",\n`, "lines 4 to the end "],
    ["a balance", `${table}Closing balance,3.5,`, "lines 4 to the end "],
    [
      "notes",
      `${table}Source: the weather service\n1) Estimated, in part\n\nGenerated,2024-04-01`,
      "lines 4 to the end ",
    ],
    ["a named total", `${table}Transactions Total,3.5,\n`, "lines 4 to the end "],
    ["a rule and a notice", `${table}______\n© The office, 2024\n(1 row)\n`, "lines 4 to the end "],
    ["a currency", `${header},$,-\n${first}${second}`, "line 2 "],
    ["a count", `${table}(2 rows)\n`, "lines 4 to the end "],
    ["a second table", `${table}\nday,wind,note\n2024-03-25,9,c\n`, "lines 5 to the end "],
    ["a second table under a title", `${table}Wind by city\ncity,wind\nOslo,9\n`, "lines 4 to the end "],
  ])("is left out, with one warning: %s", async (_, text, lines) => {
    for (const onBadRow of ["fail", "skip"]) {
      const warnings = [expect.stringContaining(lines)]
      expect(await read(text, { columns, onBadRow })).toEqual({ rows, error: undefined, warnings })
    }
  })

  it.each([
    ["a cut last row", "2024-03-2"],
    ["a row cut in a cell that is read", "2024-03-27,1"],
    ["a bad value", "2024-03-27,oops,c\n"],
    ["a bad date", "soon,3,c\n"],
    ["a bad date after a blank line", "\nsoon,3,c\n"],
    ["a spreadsheet's error", "#VALUE!,3,c\n"],
    ["a stray word", "oops\n"],
    ["a note that rows follow", `The gauge broke\n${second}`],
  ])("does not include %s", async (_, last) => {
    expect(await read(table + last)).toMatchObject({ rows, error: { _tag: "BadRowError" }, warnings: [] })
  })

  it.each([`\nwhen,wind,x\n${first}`, `day,wind,note\n${first}`, `\nStation B\n${table}`])(
    "is an error if it is a table that could pass for more rows: %j",
    async (below) => {
      const outcome = await read(table + below, { columns, onBadRow: "skip" })
      expect(outcome).toMatchObject({ rows, error: expect.any(FormatError) })
      expect(outcome.error.message).toContain("set skip to")
    },
  )

  it("is never a second table in silence", async () => {
    expect((await read(`${table}\nwhen,wind,x\n${first}`, {})).error.message).toContain("another table")
    const { warnings } = await read(`${table}when,wind,x\n${first}`, { columns, onBadRow: "skip" })
    expect(warnings).toEqual([expect.stringContaining("header of another table")])
    expect((await read("name,city\nAda,London\n\nBob,Oslo\nCy,5th Avenue\n", {})).rows).toHaveLength(3)
  })

  it("includes a total that reads like a row, unless totals stand among the rows", async () => {
    const sums = async (text) => (await read(`name,n\n${text}`, { columns: { n: "integer" } })).rows.map(({ n }) => n)
    expect(await sums("a,1\nb,2\nTOTAL,3\n")).toEqual([1, 2])
    expect(await sums("a,1\nTotal,1\na,2\nTotal,2\n")).toEqual([1, 1, 2, 2])
    expect(await sums("a,1\nTotal Energies,2\n")).toEqual([1, 2])
  })

  it("is left out with no columns too, or the error names skip", async () => {
    const plain = [
      { a: "1", b: "2" },
      { a: "3", b: "4" },
    ]
    for (const text of [
      "# x, y\n#\na,b\n1,2\n3,4\n",
      "# x\n# a,b\n1,2\n3,4\n",
      "a,b\n1,2\na,b\n3,4\n",
      "a,b\n1,2\n3,4\nMade by us\n",
    ]) {
      expect(await read(text, {})).toMatchObject({ rows: plain, error: undefined, warnings: [expect.any(String)] })
    }
    for (const delimiter of ",;\t") {
      const text = `Report\nMade by us\n${"a,b\n1,2\n3,4\n".replaceAll(",", delimiter)}`
      expect((await read(text, { onBadRow: "skip" })).error.message).toContain("Set skip to 2")
      expect(await read(text, { skip: 2 })).toEqual({ rows: plain, error: undefined, warnings: [] })
    }
    expect((await read("#id,b\n#1,2\n", {})).rows).toEqual([{ "#id": "#1", b: "2" }])
  })

  it("is left out in silence if comment says so", async () => {
    const text = `-- "open\n${header}-- "open\n${first}--${first}${second}`
    expect(await read(text, { columns, comment: "--" })).toEqual({ rows, error: undefined, warnings: [] })
    expect((await read("#a\n1,2\n#b,c\n", { header: false, comment: "#" })).rows).toEqual([["1", "2"]])
  })

  it("holds up no live row, and is reported when the reader stops", async () => {
    const outcome = await outcomeOf(Csv.read(live(`${header}# a\n${first}`), { columns }).take(1))
    expect(outcome).toMatchObject({ rows: [rows[0]], warnings: [expect.stringContaining("line 2 ")] })
  })

  it("is judged alike after a restart at any row, as are units and the repeated hour", async () => {
    const hours = ["01:00", "02:00", "02:00", "03:00"].map((hour) => `x,29. Okt. 2023 ${hour},$1\n`).join("")
    const file = fileWith(
      `k,day,rain\n${hours}Total,2023-10-30,$4\nx,2023-10-30,€1\nx,2023-10-31,2\nTotal,2023-10-31,2\n`,
    )
    const options = { columns, zone: "Europe/Berlin", onBadRow: "skip" }
    const whole = (await outcomeOf(Csv.read(file, options))).rows
    expect(new Set(whole.slice(0, 4).map(({ day }) => day)).size).toBe(4)
    expect(whole).toHaveLength(7)
    for (let taken = 1; taken < whole.length; taken++) {
      const before = resumeCsv(file, options)
      await outcomeOf(before.rows.take(taken))
      const after = resumeCsv(file, options, JSON.parse(JSON.stringify(before.position())))
      expect((await outcomeOf(after.rows)).rows).toEqual(whole.slice(taken))
    }
  })
})

describe("a table's layout", () => {
  it.each([
    ["columns lined up", "day         max note  rain\n2024-03-25  a b        1.5\n2024-03-26  c            2\n"],
    ["single spaces", "  day rain note\n2024-03-25 1.5 a\n2024-03-26   2 b  \n"],
    ["spaces behind #", "#day  rain\n#yr  mm\n2024-03-25 1.5\n2024-03-26 2\n"],
    ["R's row names", '"day" "rain"\n"1" 2024-03-25 1.5\n"2" 2024-03-26 2\n'],
    ["R's row names between tabs", "day\train\nx\t2024-03-25\t1.5\ny\t2024-03-26\t2\n"],
    ["rows that end early", `${header}2024-03-25,1.5\n2024-03-26,2\n`],
    ...['="007"', '24" screen', '"Oak" inn', '"say \\"hi\\", ok"', '"24\\""', '"C:\\"'].map((cell) => [
      `${cell} in a column that is not read`,
      `day,note,rain\n2024-03-25,${cell},1.5\n2024-03-26,${cell},2\n`,
    ]),
  ])("may have %s", async (_, text) => {
    expect(await read(text)).toMatchObject({ rows, error: undefined })
  })

  it("is not shifted by an unquoted comma, or by a blank among spaces", async () => {
    const numbers = { columns: { id: "number", v: "number" } }
    expect((await read("id,v\n1,2,5\n2,3,5\n", numbers)).error.detail).toContain("has 3 cells")
    expect((await read("id  v  w\n1   2  3\n2   3  4\n3      5 \n", numbers)).error.detail).toContain("has 2 cells")
  })

  it("keeps rows between tabs apart when two of them have a quote", async () => {
    const outcome = await read('id\tname\n1\t"Oak\n2\tElm\n3\tpipe 5"\n', {})
    expect(outcome.rows.map((row) => row.name)).toEqual(['"Oak', "Elm", 'pipe 5"'])
    expect(outcome.warnings).toEqual([expect.stringContaining("the quote on line 2")])
    expect((await read('id\tname\n1\t"Oak\nElm"\n', {})).rows).toEqual([{ id: "1", name: "Oak\nElm" }])
  })
})

it("does not take a column of numbers like #1001 for comments", async () => {
  const text = "order,sum\n#1001,5\n#1002,6\n"
  const { error } = await read(text, { columns: { order: "integer", sum: "number" } })
  expect(error).toMatchObject({ line: 2, column: "order" })
  expect((await read(text, { columns: { order: "string" } })).rows).toEqual([{ order: "#1001" }, { order: "#1002" }])
})
