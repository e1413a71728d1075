import { Csv, Timestamp, TimestampError } from "@millrace/io"
import * as DateTime from "effect/DateTime"
import fc from "fast-check"
import { describe, expect, it } from "vitest"
import { bytes, errorOf, outcomeOf } from "../inputs.ts"

const read = (cells, options = {}) =>
  Csv.read(bytes(`t;k\n${cells.map((cell) => `${cell};k\n`).join("")}`), { columns: { t: "time" }, ...options }).map(
    (row) => row.t,
  )
const utc = (text) => Date.parse(`${text}Z`)

describe("times", () => {
  it.each([
    ["2024-03-25", "2024-03-25T00:00"],
    ["2024-03", "2024-03-01T00:00"],
    ["2024-03-25 06:30", "2024-03-25T06:30"],
    ["2024-03-25T06:30:15.5Z", "2024-03-25T06:30:15.500"],
    ["2024-03-25T06:30:15.123999", "2024-03-25T06:30:15.123"],
    ["2024-03-25 06:30:15,25", "2024-03-25T06:30:15.250"],
    ["2024-03-25T06:30:00+05:30", "2024-03-25T01:00"],
    ["2024-03-25T06:30:00-0100", "2024-03-25T07:30"],
    ["2024-03-25 06:30:00+02", "2024-03-25T04:30"],
    ["2024-03-25 06:30:00 +0200", "2024-03-25T04:30"],
    ["2024-03-25 06:30:00 UTC", "2024-03-25T06:30"],
    ["2024-03-24T24:00:00", "2024-03-25T00:00"],
    ["0099-02-28", "0099-02-28T00:00"],
    ["2024-02-29", "2024-02-29T00:00"],
    ["20240325", "2024-03-25T00:00"],
    ["20240325063000", "2024-03-25T06:30"],
    ["20240325T063000Z", "2024-03-25T06:30"],
    ["2024/03/25", "2024-03-25T00:00"],
    ["25.03.2024", "2024-03-25T00:00"],
    ["3/3/2024", "2024-03-03T00:00"],
    ["3/25/24", "2024-03-25T00:00"],
    ["3/25/2024 6:30 AM", "2024-03-25T06:30"],
    ["3/25/2024, 12:05:00\u202fAM", "2024-03-25T00:05"],
    ["3/25/2024 12 pm", "2024-03-25T12:00"],
    ["25 Mar 2024", "2024-03-25T00:00"],
    ["25-Mar-24", "2024-03-25T00:00"],
    ["25/Mar/2024:06:30:00 +0000", "2024-03-25T06:30"],
    ["Mar 25, 2024", "2024-03-25T00:00"],
    ["March 25th, 2024 at 6:30 p.m.", "2024-03-25T18:30"],
    ["Jan 1 2000", "2000-01-01T00:00"],
    ["Mon, 25 Mar 2024 06:30:00 GMT", "2024-03-25T06:30"],
    ["Mon Mar 25 2024 07:30:00 GMT+0100 (Central European Standard Time)", "2024-03-25T06:30"],
    ["1711348200", "2024-03-25T06:30"],
    ["1711348200.123", "2024-03-25T06:30:00.123"],
    ["1711348200123", "2024-03-25T06:30:00.123"],
  ])("reads %s", async (cell, iso) => {
    expect(await read([cell, cell]).toArray()).toEqual([utc(iso), utc(iso)])
    expect(Timestamp.parser()(cell)).toBe(utc(iso))
  })

  it.each([
    ..."2023-02-29 2024-13-01 2024-04-31 2024-03-25T25:00 2024-03-25T06:60 2024-03-25T06:30:61 2024-03-25T06".split(
      " ",
    ),
    ..."2024-03-25T06:30:00. 2024-03-25T06:30+24:00 31/31/2024 soon".split(" "),
    "2024-03-25 06:30 CST",
    "25 Mars 2024",
    "3/25/2024 13:00 PM",
  ])("refuses %s", async (cell) => {
    expect((await errorOf(read(["2024-03-25", cell]))).detail).toBe(`"${cell}" is not a valid date or time.`)
  })

  it("agrees with Date on any ISO time", async () => {
    const range = { min: new Date("0000-01-01Z"), max: new Date("9999-12-31Z"), noInvalidDate: true }
    const dates = fc.sample(fc.date(range), { seed: 2, numRuns: 5000 })
    expect(await read(dates.map((date) => date.toISOString())).toArray()).toEqual(dates.map(Number))
  })

  it("settles the order of day and month by a later row, and keeps it", async () => {
    expect(await read(["03/04/2024", "25/04/2024"]).toArray()).toEqual([utc("2024-04-03"), utc("2024-04-25")])
    const { rows, error } = await outcomeOf(read(["03/04/2024", "04/25/2024", "25/04/2024"]))
    expect(rows).toEqual([utc("2024-03-04"), utc("2024-04-25")])
    expect(error.detail).toContain('is not a date in the order "mdy"')
  })

  it("names the option when nothing decides", async () => {
    expect((await errorOf(read(["03/04/2024"]))).message).toBe(
      'input, line 2, column "t": "03/04/2024" could be 3 April or 4 March. Set dateOrder to "dmy" or "mdy".',
    )
    expect(await read(["03/04/2024"], { dateOrder: "dmy" }).toArray()).toEqual([utc("2024-04-03")])
    expect(await read(["24/03/25"], { dateOrder: "ymd" }).toArray()).toEqual([utc("2024-03-25")])
  })

  it("keeps one unit for a column of counts", async () => {
    expect(await read(["0", "1000", "1711348200000", "200000000"]).toArray()).toEqual([0, 1000, 1711348200000, 2e8])
    expect(await read(["1000", "1711348200"]).toArray()).toEqual([1e6, 1711348200000])
    expect((await errorOf(read(["1711348200", "1711348200000"]))).detail).toContain("other times are, in seconds")
    expect((await errorOf(read(["2024-03-25", "0"]))).detail).toContain("other times are, in dates")
  })

  it("does not take a spreadsheet's day number for a count of seconds", async () => {
    expect((await errorOf(read(["45376.25"]))).detail).toContain("a spreadsheet's days")
  })
})

describe("a zone", () => {
  it.each([
    ["Europe/Berlin", "2023-03-25"],
    ["Europe/Berlin", "2023-10-28"],
    ["Australia/Lord_Howe", "2023-04-01"],
    ["America/Sao_Paulo", "2018-11-03"],
    ["Pacific/Apia", "2011-12-29"],
  ])("reads %s around %s as Effect's DateTime does", async (zone, day) => {
    const walls = Array.from({ length: 140 }, (_, n) => utc(day) + n * 1_800_000)
    const expected = walls.map(
      (wall) => DateTime.makeZonedUnsafe(wall, { timeZone: zone, adjustForTimeZone: true }).epochMilliseconds,
    )
    const { rows, warnings } = await outcomeOf(
      read(
        walls.map((wall) => new Date(wall).toISOString().slice(0, 16)),
        { zone },
      ),
    )
    expect(rows).toEqual(expected)
    expect(warnings).toEqual([expect.stringContaining("showed twice or never")])
  })

  it("leaves alone the times that carry their own", async () => {
    const cells = ["2024-03-25T06:30Z", "2024-03-25T06:30Z", "2024-03-25T07:30+01:00"]
    expect(await read(cells, { zone: "Asia/Tokyo" }).toArray()).toEqual(cells.map(() => utc("2024-03-25T06:30")))
  })
})

describe("Timestamp.parser", () => {
  it("judges each value alone", () => {
    const parse = Timestamp.parser({ zone: "+01:00" })
    expect([parse("25/03/2024"), parse("03/25/2024")]).toEqual([utc("2024-03-24T23:00"), utc("2024-03-24T23:00")])
    expect(() => parse("03/04/2024")).toThrow(/Set dateOrder/)
  })

  it.each([null, undefined, NaN, "", {}])("throws for %s", (value) => {
    expect(() => Timestamp.parser()(value)).toThrow(TimestampError)
  })
})
