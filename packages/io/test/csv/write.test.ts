import { Csv } from "@millrace/io"
import { Stream } from "@millrace/stream"
import fc from "fast-check"
import { describe, expect, it } from "vitest"
import { outcomeOf, textOf } from "../inputs.ts"

const encoded = (rows, options?) => Stream.from(rows).through(Csv.encode(options))
const csv = (rows, options?) => textOf(encoded(rows, options))

describe("Csv.encode", () => {
  it("writes each kind of value", async () => {
    const row = { s: 'a "b"', n: -0, big: 10n, ok: true, none: null, at: new Date(0), list: [1, 2] }
    expect(await csv([row])).toBe('s,n,big,ok,none,at,list\n"a ""b""",-0,10,true,,1970-01-01T00:00:00.000Z,"[1,2]"\n')
  })

  it("writes the given columns, even for no rows", async () => {
    expect(await csv([{ a: 1, b: 2 }], { columns: ["b", "constructor"] })).toBe("b,constructor\n2,\n")
    expect(await csv([], { columns: ["a", "b"] })).toBe("a,b\n")
    expect(await csv([[1, 2]], { columns: ["a", "b"] })).toBe("a,b\n1,2\n")
    expect(await csv([{ a: 1 }], { header: false })).toBe("1\n")
    expect(await csv([])).toBe("")
  })

  it.each(["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "\r=1", " =1", "＝1", "-"])(
    "escapes the formula %j",
    async (text) => {
      expect(await Csv.read(encoded([{ [text]: text }])).toArray()).toEqual([{ [`'${text}`]: `'${text}` }])
      expect(await Csv.read(encoded([{ a: text }], { escapeFormulas: false })).toArray()).toEqual([{ a: text }])
    },
  )

  it("leaves numbers alone, as values or as text", async () => {
    expect(await csv([[-1.5, -Infinity, -5n, "-1.5e3", "+7"]])).toBe("-1.5,-Infinity,-5,-1.5e3,+7\n")
  })

  it.each([
    [{ a: 1, b: 2 }, 'it has the field "b", which the first row lacks. Set columns'],
    [{ a: new Date(NaN) }, "it holds an invalid Date"],
    [{ a: "\ud83d" }, "its text holds half of a surrogate pair"],
    [5, "5 is not a record or an array"],
    [[], "it has no cells"],
  ])("fails on %j after the rows before it", async (row, why) => {
    const { rows, error } = await outcomeOf(encoded([{ a: 1 }, row]))
    expect(Buffer.concat(rows).toString()).toBe("a\n1\n")
    expect(error.message).toBe(`output: row 2 can't be written: ${why}.`)
  })
})

describe("what is written reads back equal", () => {
  const awkward = fc.constantFrom(...",;|\t\"\r\n ='a1\ufeff😀", "sep=", "__proto__")
  const text = fc.oneof(fc.string({ unit: awkward, maxLength: 4 }), fc.string({ unit: "binary" }))
  const delimiter = fc.constantFrom(...",;\t|")
  const holds = (arbitrary, check) =>
    fc.assert(fc.asyncProperty(arbitrary, delimiter, check), { seed: 4, numRuns: 400 })

  it("as records, with no options", async () => {
    const records = fc
      .uniqueArray(text, { minLength: 1, maxLength: 3 })
      .chain((names) =>
        fc.array(fc.tuple(...names.map((name) => text.map((cell) => [name, cell]))).map(Object.fromEntries)),
      )
    await holds(records, async (rows, delimiter) => {
      expect(await Csv.read(encoded(rows, { delimiter, escapeFormulas: false })).toArray()).toEqual(rows)
    })
  })

  it.each(["sep=;", "sep=^", "PK\x03\x04", "a\0b\0", "\ufeffa"])("under the header %j", async (name) => {
    expect(await Csv.read(encoded([{ [name]: "x" }])).toArray()).toEqual([{ [name]: "x" }])
  })

  it("as arrays", async () => {
    await holds(fc.array(fc.array(text, { minLength: 1, maxLength: 3 })), async (rows, delimiter) => {
      const written = encoded(rows, { delimiter, escapeFormulas: false })
      expect(await Csv.read(written, { header: false, delimiter }).toArray()).toEqual(rows)
    })
  })

  it("as typed values", async () => {
    const time = fc.date({ min: new Date("0000-01-01Z"), max: new Date("9999-12-31Z"), noInvalidDate: true })
    const row = fc.record({
      s: text,
      n: fc.option(fc.double({ noNaN: true })),
      b: fc.option(fc.boolean()),
      t: fc.option(time),
    })
    const columns = { s: "string", n: "number?", b: "boolean?", t: "time?" }
    await holds(fc.array(row), async (rows, delimiter) => {
      const read = Csv.read(encoded(rows, { delimiter, escapeFormulas: false }), { columns, decimal: "." })
      expect(await read.toArray()).toEqual(rows.map((row) => ({ ...row, t: row.t && row.t.getTime() })))
    })
  })
})
