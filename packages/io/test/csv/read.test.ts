import { readdirSync, readFileSync } from "node:fs"
import { pathToFileURL } from "node:url"
import { BadRowError, Csv } from "@millrace/io"
import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import { describe, expect, it } from "vitest"
import { describeWithSharedData, sharedData } from "../../../../test/shared-data.ts"
import { bytes, errorOf, everyCut, expectAtEveryCut, fileWith, inPieces, live, outcomeOf } from "../inputs.ts"

const rowsOf = (text, options?) => Csv.read(bytes(text), options).toArray()

describeWithSharedData("csv-spectrum", () => {
  const names = readdirSync(sharedData("csv")).filter((name) => name.endsWith(".csv"))

  it.each(names)("reads %s when cut at every byte", async (name) => {
    const expected = JSON.parse(readFileSync(sharedData("csv", name.replace(".csv", ".json")), "utf8"))
    expect(await Csv.read(sharedData("csv", name)).toArray()).toEqual(expected)
    await expectAtEveryCut(readFileSync(sharedData("csv", name)), Csv.read, expected)
  })
})

describeWithSharedData("real series", () => {
  it.each([
    ["stocks.csv", "date", "price", (text) => Date.parse(`${text} UTC`)],
    ["ec2_cpu_utilization_825cc2.csv", "timestamp", "value", (text) => Date.parse(`${text}Z`)],
    ["seattle-weather-hourly-normals.csv", "date", "wind", (text) => Date.parse(`${text}Z`)],
  ])("reads %s as the platform's parsers do", async (name, time, value, parseTime) => {
    const path = sharedData("series", name)
    const [header, ...lines] = readFileSync(path, "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(","))
    const expected = lines.map((cells) => ({
      [time]: parseTime(cells[header.indexOf(time)]),
      [value]: Number(cells[header.indexOf(value)]),
    }))
    expect(await Csv.read(path, { columns: { [time]: "time", [value]: "number" } }).toArray()).toEqual(expected)
  })
})

describe("cells", () => {
  it("are exact without columns", async () => {
    expect(await rowsOf("a,b\n 007 ,1.50\n")).toEqual([{ a: " 007 ", b: "1.50" }])
  })

  it("come as arrays of any length without a header", async () => {
    expect(await rowsOf("a,b\n1\n,2,\n", { header: false })).toEqual([["a", "b"], ["1"], ["", "2", ""]])
  })

  it("are named in order by columns without a header", async () => {
    const options = { header: false, columns: { name: "string", size: "number" } }
    expect(await rowsOf("a;1,5\nb;2\n", options)).toEqual([
      { name: "a", size: 1.5 },
      { name: "b", size: 2 },
    ])
  })

  it("take the types of their columns, in the order given", async () => {
    const columns = { ok: "boolean", n: "integer", at: "time", name: "string" }
    const rows = await rowsOf('name,skip,at,n,ok\n x ,?,2024-03-25,12.0,TRUE\n" y ",?,2024-03-26,-3,no\n', { columns })
    expect(rows).toEqual([
      { ok: true, n: 12, at: Date.UTC(2024, 2, 25), name: "x" },
      { ok: false, n: -3, at: Date.UTC(2024, 2, 26), name: " y " },
    ])
    expect(Object.keys(rows[1])).toEqual(Object.keys(columns))
  })

  it.each(["", " ", "NA", "n/a", "null", "NaN"])("read %j as null in an optional column", async (cell) => {
    const columns = { s: "string?", n: "number?", i: "integer?", b: "boolean?", t: "time?" }
    const row = { s: cell.trim() || null, n: null, i: null, b: null, t: null }
    expect(await rowsOf(`k,s,n,i,b,t\n${`k${`,${cell}`.repeat(5)}\n`.repeat(2)}`, { columns })).toEqual([row, row])
  })

  it("keep a column named __proto__ as data, in short files and long", async () => {
    for (const options of [undefined, { columns: { ["__proto__"]: "string" } }]) {
      const rows = await rowsOf(`__proto__\n${"x\n".repeat(500)}`, options)
      expect(new Set(rows.map((row) => JSON.stringify(row)))).toEqual(new Set(['{"__proto__":"x"}']))
      expect(rows.every((row) => Object.getPrototypeOf(row) === Object.prototype)).toBe(true)
    }
  })

  it("are the same wherever multi-byte text is cut", async () => {
    await expectAtEveryCut('näme,"€""\r\n"\r\n😀,ʤ\r\n"日,本",é', Csv.read, [
      { näme: "😀", '€"\r\n': "ʤ" },
      { näme: "日,本", '€"\r\n': "é" },
    ])
  })
})

describe("a bad row", () => {
  const columns = { id: "integer", value: "number" }

  it("fails after the rows before it, with its file, line, column and text", async () => {
    const file = fileWith('id,value,note\r\n1,2,"a\r\nb"\r\n\r\n2,oops,c\r\n3,4,d\r\n')
    const { rows, error } = await outcomeOf(Csv.read(pathToFileURL(file), { columns }))
    expect(rows).toEqual([{ id: 1, value: 2 }])
    expect(error).toBeInstanceOf(BadRowError)
    expect(error).toMatchObject({ file, line: 5, column: "value", text: "2,oops,c" })
    expect(error.message).toBe(
      `${file}, line 5, column "value": "oops" is not a number. To read past bad rows, set onBadRow.`,
    )
  })

  it.each([
    ["1,", 'use the type "number?"'],
    ["1.5,2", "is not a whole number"],
    ["9007199254740993,2", "too large to be exact"],
    ["1,0x10", "is not a number"],
    ["1", "has 1 cell, but the header has 2"],
    ["1,2,3", "has 3 cells, but the header has 2"],
  ])("such as %s says why", async (row, why) => {
    expect((await errorOf(Csv.read(bytes(`id,value\n0,0.5\n${row}\n`), { columns }))).message).toContain(why)
  })

  it.each(['3,ab"c', '3,"abc', '3,"ab"c', '"3,abc'])("with the stray quote %s costs only itself", async (bad) => {
    for (const last of ["5,e", '5,"e"']) {
      for (const input of everyCut(`n,s\n1,a\n2,b\n${bad}\n4,d\n${last}\n`)) {
        const errors = []
        const rows = await Csv.read(input, { onBadRow: (error) => errors.push(error) }).toArray()
        expect(rows.map((row) => row.n + row.s)).toEqual(["1a", "2b", "4d", "5e"])
        expect(errors).toMatchObject([{ line: 4, text: bad }])
      }
    }
  })

  it("waits for a handler's promise or Effect, and fails as the Effect does", async () => {
    const input = bytes("id,value\nx,1\n2,2\n")
    for (const later of [(f) => Promise.resolve().then(f), (f) => Effect.map(Effect.yieldNow, f)]) {
      const seen = []
      const onBadRow = ({ line }) => later(() => seen.push(`line ${line}`))
      await Csv.read(input, { columns, onBadRow })
        .map((row) => seen.push(row.id))
        .toArray()
      expect(seen).toEqual(["line 2", 2])
    }
    expect(await errorOf(Csv.read(input, { columns, onBadRow: () => Effect.fail("no") }))).toBe("no")
  })

  it("past maxRowBytes is refused before its end has come", async () => {
    for (const start of ["", '"']) {
      const endless = Stream.make(`a\n1\n${start}`).concat(Stream.make("x".repeat(65_536)).forever())
      const { rows, error } = await outcomeOf(Csv.read(endless))
      expect(rows).toEqual([{ a: "1" }])
      expect(error.message).toContain("line 3: the row is longer than maxRowBytes (16777216)")
    }
  })

  it("past maxRowBytes can be skipped, however it arrives", async () => {
    const read = (input) => Csv.read(input, { maxRowBytes: 8, onBadRow: "skip" })
    const text = 'a\n12345678\n123456789\n"open\n1\n2\n3\n4\n'
    await expectAtEveryCut(
      text,
      read,
      ["12345678", "1", "2", "3", "4"].map((a) => ({ a })),
    )
  })
})

describe("demand", () => {
  it("parses no row that was not asked for", async () => {
    const errors = []
    await Csv.read(bytes("a\n1\n2,3\n"), { onBadRow: (error) => errors.push(error) })
      .take(1)
      .toArray()
    expect(errors).toEqual([])
  })

  it("reads a bounded amount for a consumer that stalls", async () => {
    let pulled = 0
    const input = inPieces(`first,second\n${"1,2\n".repeat(10_000)}`, 5).map((piece) => (pulled++, piece))
    const iterator = Csv.read(input)[Symbol.asyncIterator]()
    expect((await iterator.next()).value).toEqual({ first: "1", second: "2" })
    await new Promise(setImmediate)
    expect(pulled).toBe(4)
    await iterator.return()
  })

  it.each(["\n", "\r", "\r\n"])("gives a live row that ends in %j at once", async (end) => {
    const rows = Csv.read(live(`t,v${end}2024-03-25,1.234${end}`), { columns: { t: "time", v: "number" } })
    expect(await rows.take(1).toArray()).toEqual([{ t: Date.UTC(2024, 2, 25), v: 1.234 }])
  })

  it("reads a long row in small pieces in linear time", async () => {
    const cell = "line\n".repeat(400_000)
    expect(await Csv.read(inPieces(`a\n"${cell}"\n`, 50)).toArray()).toEqual([{ a: cell }])
  })
})

describe("arguments", () => {
  it.each([
    [{ columns: { a: "float" } }, /columns\.a must be one of/],
    [{ columns: ["a"] }, /columns must be an object of headers/],
    [{ delimiter: ";;" }, /delimiter must be one ASCII character/],
    [{ decimal: "'" }, /decimal must be one of/],
    [{ dateOrder: "DMY" }, /dateOrder must be one of/],
    [{ zone: "Mars/Olympus" }, /zone must be a time zone/],
    [{ encoding: "klingon" }, /encoding must be an encoding/],
    [{ onBadRow: "ignore" }, /onBadRow/],
    [{ maxRowBytes: 0 }, /maxRowBytes must be a whole number/],
  ])("%j fails at the call", (options, message) => {
    expect(() => Csv.read("a.csv", options)).toThrow(message)
  })

  it.each([[5], [undefined], ["a,b\n1,2"], [new URL("http://localhost/a.csv")]])("%j is no input", (input) => {
    expect(() => Csv.read(input)).toThrow(/Csv.read: input must be a path/)
  })
})
