import { truncateSync } from "node:fs"
import { gzipSync } from "node:zlib"
import { CsvEncoder, encodeSettings, resumeCsv, resumeNdjson } from "@millrace/io/internal"
import { describe, expect, it } from "vitest"
import { errorOf, fileWith, outcomeOf } from "./inputs.ts"

const csv = [
  "Report",
  "t;s;v",
  '03.04.2024;"two\r\nlines";1,234',
  "",
  "25.04.2024;Köln;2,5",
  "bad;row;0",
  "05.06.2024;é;1.000",
  `06.06.2024;${"long".repeat(30)};1`,
  "07.06.2024;last;3",
].join("\r\n")
const ndjson = '{"a":"é"}\r\n\r\nbad\r\n[2]\r\nnull\r\n{bad\r\n3'
const columns = { t: "time", s: "string", v: "number" }

const forms = [
  ["UTF-8", (text) => text, undefined],
  ["marked UTF-8", (text) => `\ufeff${text}`, undefined],
  ["gzip", (text) => gzipSync(text), undefined],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le"), undefined],
  ["assumed Windows-1252", (text) => Buffer.from(text, "latin1"), undefined],
  ["a named code page", (text) => Buffer.from(text, "latin1"), "iso-8859-15"],
]

/** Each row with the position after it, as it comes back from JSON, and among them the line of each bad row. */
async function history(resume, file, options, from?) {
  const events = []
  const reading = resume(file, { ...options, onBadRow: ({ line }) => events.push({ badLine: line }) }, from)
  const note = (row) => events.push({ row, position: JSON.parse(JSON.stringify(reading.position())) })
  expect(reading.position()).toEqual(from)
  expect((await outcomeOf(reading.rows.map(note))).error).toBeUndefined()
  return events
}

async function expectResumable(resume, file, options, events) {
  for (const [index, { position }] of events.entries()) {
    if (position !== undefined) expect(await history(resume, file, options, position)).toEqual(events.slice(index + 1))
  }
}

describe("resuming at every row", () => {
  it.each(forms)("of CSV in %s gives the same rows, formats and lines", async (_, pack, encoding) => {
    const [file, options] = [fileWith(pack(csv)), { columns, encoding, maxRowBytes: 100 }]
    const events = await history(resumeCsv, file, options)
    expect(events.map(({ row, badLine }) => row?.v ?? `line ${badLine}`)).toEqual([
      1.234,
      2.5,
      "line 7",
      1000,
      "line 9",
      3,
    ])
    await expectResumable(resumeCsv, file, options, events)
  })

  it.each(forms)("of NDJSON in %s gives the same rows and lines", async (_, pack, encoding) => {
    const file = fileWith(pack(ndjson))
    const events = await history(resumeNdjson, file, { encoding })
    expect(events.map(({ row, badLine }) => badLine ?? row)).toEqual([{ a: "é" }, 3, [2], null, 6, 3])
    await expectResumable(resumeNdjson, file, { encoding }, events)
  })

  it.each([{}, { header: false }])("of untyped CSV with %j gives the same rows", async (options) => {
    const file = fileWith("a|b\n1|2\n3|4,5\n")
    await expectResumable(resumeCsv, file, options, await history(resumeCsv, file, options))
  })

  it("counts a CRLF once when a block ends between its halves", async () => {
    const file = fileWith(`a\r\n${"x".repeat(2 ** 18 - 4)}\r\n${"y".repeat(2 ** 18)}\r\n1,2\r\nz\r\n`)
    const events = await history(resumeCsv, file, {})
    expect(events[0].position.afterCr).toBe(true)
    expect(events[2]).toEqual({ badLine: 4 })
    await expectResumable(resumeCsv, file, {}, events)
  })

  it("fails if the file has shrunk", async () => {
    const file = fileWith("1\n2\n3\n")
    const { position } = (await history(resumeNdjson, file, {}))[1]
    truncateSync(file, 2)
    expect((await errorOf(resumeNdjson(file, {}, position).rows)).message).toContain(
      "shorter than when it was last read",
    )
  })
})

it("an encoder that goes on from any row writes the same text", () => {
  const rows = [{ a: 1, b: 2 }, { b: 4, a: 3 }, { a: 5 }]
  const settings = encodeSettings("Csv.write", {})
  for (let stop = 0; stop <= rows.length; stop++) {
    const first = new CsvEncoder(settings)
    const before = rows.slice(0, stop).map((row) => first.encode(row))
    const second = new CsvEncoder(settings, JSON.parse(JSON.stringify(first.state)))
    const after = rows.slice(stop).map((row) => second.encode(row))
    expect([...before, ...after, second.end()].join("")).toBe("a,b\n1,2\n3,4\n5,\n")
  }
})
