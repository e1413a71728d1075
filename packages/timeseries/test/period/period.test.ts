import { Period } from "@millrace/timeseries"
import * as Duration from "effect/Duration"
import { describe, expect, it, onTestFinished } from "vitest"
import { parseGrid } from "../../src/period/grid.ts"
import { DAY, edgesOf, HOUR, MINUTE, ODD_DAYS, ticks } from "../support/calendar.ts"

const starts = (period, from, to, options) =>
  Period.starts(period, new Date(from), new Date(to), options)
    .map((time) => new Date(time).toISOString().replace(/(T00:00)?:00.000Z$/, ""))
    .toArray()

describe.each(ODD_DAYS)("around $what ($zone)", ({ zone, around }) => {
  const [from, to] = [around - 2 * DAY, around + 3 * DAY]
  const periods = [15 * MINUTE, 45 * MINUTE, HOUR, 2 * HOUR, 7 * HOUR, "1 day", "2 days", "1 week", "3 weeks"]
  const grids = [...periods, "1 month", "1 quarter", "1 year"].flatMap((period) =>
    [0, 150 * MINUTE, -HOUR].map((offset) => ({ period, options: { zone, offset } })),
  )

  it("periods begin where a reading of the clock says", async () => {
    for (const { period, options } of grids) {
      const edges = await Period.starts(period, from + 1, to, options).toArray()
      expect(edges, `${period} + ${options.offset}`).toEqual(edgesOf(period, options, from, to))
    }
  })

  it("every instant lies between the two edges that surround it", () => {
    const times = ticks(around - DAY, around + 2 * DAY).flatMap((tick) => [tick - 0.5, tick, tick + 2 * MINUTE])
    for (const { period, options } of grids) {
      const grid = parseGrid("test", period, options)
      const edges = [grid.floor(from), ...edgesOf(period, options, from, to), grid.next(to - 1)]
      const wrong = times.filter((time) => {
        const next = edges.findIndex((edge) => edge > time)
        return grid.floor(time) !== edges[next - 1] || grid.next(time) !== edges[next]
      })
      expect(wrong, `${period} + ${options.offset}`).toEqual([])
    }
  })
})

describe("Period.starts", () => {
  it("includes from and leaves out to", async () => {
    expect(await Period.starts(10, -20, 20).toArray()).toEqual([-20, -10, 0, 10])
    expect(await Period.starts(10, 0.5, 20.5).toArray()).toEqual([10, 20])
    expect(await Period.starts(10, 20, 0).toArray()).toEqual([])
  })

  it("counts multiples from 1970, and weeks from the Monday before", async () => {
    expect(await starts("5 months", "1969-01-01", "1970-07-01")).toEqual([
      "1969-03-01",
      "1969-08-01",
      "1970-01-01",
      "1970-06-01",
    ])
    expect(await starts("2 weeks", "1969-12-10", "1970-01-20")).toEqual(["1969-12-15", "1969-12-29", "1970-01-12"])
    expect(await starts(Duration.weeks(1), "1969-12-29", "1970-01-05")).toEqual(["1970-01-01"])
  })

  it("knows the years that Date.UTC misreads, and the ends of time", async () => {
    expect(await starts("1 year", "0049-06-01", "0051-06-01")).toEqual(["0050-01-01", "0051-01-01"])
    const zone = "Asia/Tokyo"
    expect(await starts("1 month", 8.64e15 - 20 * DAY, 8.64e15, { zone })).toEqual(["+275760-08-31T15:00"])
    expect(await Period.starts("1 day", -8.64e15, -8.64e15 + 2 * DAY, { zone }).toArray()).toHaveLength(2)
  })

  it("follows an offset that has seconds", async () => {
    expect(await starts("1 day", "1972-01-06", "1972-01-09", { zone: "Africa/Monrovia" })).toEqual([
      "1972-01-06T00:44:30.000Z",
      "1972-01-07T00:44:30.000Z",
      "1972-01-08",
    ])
  })

  it("takes no notice of the machine's zone", async () => {
    const { TZ } = process.env
    onTestFinished(() => void (TZ === undefined ? delete process.env.TZ : (process.env.TZ = TZ)))
    process.env.TZ = "Pacific/Chatham"
    expect(new Date(0).getTimezoneOffset()).not.toBe(0)
    expect(await starts("1 month", "2024-01-02", "2024-03-01")).toEqual(["2024-02-01"])
    expect(await starts("1 month", "2024-01-02", "2024-02-02", { zone: "Asia/Tokyo" })).toEqual(["2024-01-31T15:00"])
  })

  it("refuses an absurd number of periods at the call, unless the limit is raised", async () => {
    expect(() => Period.starts("1 day", 1.7e12, 1.7e15)).toThrow(/1700000000000000.*limit is 1000000.*raise limit/)
    expect(await Period.starts("1 day", 0, 1.7e15, { limit: Infinity }).take(2).toArray()).toEqual([0, DAY])
  })

  it.each([
    [["0 days", 0, 1], RangeError, 'period must be longer than zero, but is "0 days"'],
    [[0, 0, 1], RangeError, "period must be longer than zero, but is 0"],
    [["-1 month", 0, 1], RangeError, '"-1 month"'],
    [["1.5 months", 0, 1], RangeError, "a whole number of months"],
    [[0.5, 0, 1], RangeError, "a whole number of milliseconds"],
    [[Infinity, 0, 1], RangeError, "at most 10,000 years"],
    [[NaN, 0, 1], TypeError, "NaN"],
    [["daily", 0, 1], TypeError, 'a period, such as "15 minutes", "1 day" or "3 months", but is "daily"'],
    [["1 day", NaN, 1], RangeError, "from must be epoch milliseconds within the range of a Date, but is NaN"],
    [["1 day", 0, Infinity], RangeError, "to must be"],
    [["1 day", new Date("soon"), 1], RangeError, "Invalid Date"],
    [["1 day", "2024-01-01", 1], TypeError, "from must be"],
    [["1 day", 0, 1, { zone: "Mars/Olympus" }], RangeError, '"Mars/Olympus"'],
    [["1 day", 0, 1, { zone: "" }], RangeError, "zone must be"],
    [["1 day", 0, 1, { offset: "soon" }], TypeError, "offset must be"],
    [["1 day", 0, 1, { offset: -Infinity }], RangeError, "offset must be"],
    [["1 day", 0, 1, "Europe/Berlin"], TypeError, "options must be an object"],
  ])("refuses %j at the call", (args, type, message) => {
    expect(() => Period.starts(...args)).toThrow(type)
    expect(() => Period.starts(...args)).toThrow(message)
  })
})
