import { Collector, Stream } from "@millrace/stream"
import { Window } from "@millrace/timeseries"
import fc from "fast-check"
import { describe, expect, it } from "vitest"
import { DAY, edgesOf, HOUR, MINUTE, ODD_DAYS, ticks, wallClock } from "../support/calendar.ts"
import { runs } from "../support/outcome.ts"
import { clockOptions, eventsFrom, KINDS, scenario } from "../support/scenarios.ts"
import { modelWindows } from "../support/window-model.ts"

async function aggregate(events, options) {
  const late = []
  let after = 0
  const counting = function* () {
    for (const event of events) {
      after++
      yield event
    }
    after = Infinity
  }
  const results = await Stream.from(counting)
    .through(
      Window.aggregate({
        ...options,
        time: (event) => event.time,
        key: (event) => event.key,
        collect: Collector.mapping((event) => event.id, Collector.toArray()),
        late: ({ id }, { reason }) => late.push({ id, reason, after }),
      }),
    )
    .map((result) => ({ ...result, after }))
    .toArray()
  return { results, late }
}

const ascending = (numbers) => numbers.toSorted((a, b) => a - b)

const canonical = ({ results, late }) => ({
  results: results
    .map((result) => ({ ...result, value: ascending(result.value) }))
    .toSorted((a, b) => a.start - b.start || a.key.localeCompare(b.key)),
  late: late.toSorted((a, b) => a.id - b.id),
})

async function agreesWithModel({ events, shape, options }) {
  const actual = await aggregate(events, options)
  expect(canonical(actual)).toEqual(canonical(modelWindows(events, shape, options)))

  // An empty window is known only once its key goes on, so it keeps order within its key alone.
  const ordered = ["a", "b", "c"].map((key) => actual.results.filter((result) => result.key === key))
  if (options.watermark === "global") ordered.push(actual.results.filter((result) => !result.empty))
  for (const ends of ordered.map((results) => results.map(({ end }) => end))) expect(ends).toEqual(ascending(ends))
}

describe("each event is counted in exactly the windows that hold it, or is late; and each window closes on time", () => {
  it.each(KINDS)("%s windows", (kind) => fc.assert(fc.asyncProperty(scenario(kind), agreesWithModel), runs(100)))

  it.each(ODD_DAYS)("windows around $what ($zone)", ({ zone, around }) => {
    const [from, to] = [around - 5 * DAY, around + 5 * DAY]
    const edges = (period) => edgesOf(period, { zone }, from, to)
    const tumbling = (period) => ({
      window: Window.tumbling(period, { zone }),
      windows: edges(period).flatMap((end, i, all) => (i === 0 ? [] : [{ start: all[i - 1], end }])),
    })
    const sliding = (size, every, endOf) => ({
      window: Window.sliding(size, every, { zone }),
      windows: edges(every).map((start) => ({ start, end: endOf(start) })),
    })
    const readings = ticks(from, to + 3 * DAY).map((time) => ({ time, wall: wallClock(zone, time) }))
    const reaching = (wall) => readings.find((reading) => reading.wall >= wall).time
    const shapes = [
      tumbling(2 * HOUR),
      tumbling("1 day"),
      sliding(5 * HOUR, 2 * HOUR, (start) => start + 5 * HOUR),
      sliding("2 days", "1 day", (start) => reaching((Math.floor(wallClock(zone, start) / DAY) + 2) * DAY)),
    ]
    const zoned = fc
      .tuple(fc.constantFrom(...shapes), clockOptions(30 * MINUTE), eventsFrom(around - DAY, 30 * MINUTE))
      .map(([{ window, windows }, options, events]) => ({
        events,
        shape: { windows },
        options: { ...options, window },
      }))
    return fc.assert(fc.asyncProperty(zoned, agreesWithModel), runs(8))
  })

  // Here the ends are taken from the results, and the question is whether the right events are between them.
  it.each(ODD_DAYS)(
    "sliding windows of mixed units leave out no event around $what ($zone)",
    async ({ zone, around }) => {
      const events = ticks(around - DAY, around + 2 * DAY).map((time, id) => ({ id, key: "a", time }))
      for (const [size, every] of [
        ["1 day", "1 hour"],
        ["1 month", "18 hours"],
        ["25 hours", "1 day"],
        ["150 minutes", "2 hours"],
      ]) {
        const { results } = await aggregate(events, { window: Window.sliding(size, every, { zone }) })
        const idsIn = ({ start, end }) => events.filter(({ time }) => start <= time && time < end).map(({ id }) => id)
        expect(results.map(({ value }) => value.join())).toEqual(results.map((window) => idsIn(window).join()))
        expect(new Set(results.flatMap(({ value }) => value)).size).toBe(events.length)
        expect(results.map(({ end }) => end)).toEqual(ascending(results.map(({ end }) => end)))
      }
    },
  )
})

describe("the order in which a collector sees events", () => {
  it.each(KINDS)("is that of time for sorted input, in %s windows", (kind) =>
    fc.assert(
      fc.asyncProperty(scenario(kind), async ({ events, options }) => {
        const sorted = events.toSorted((a, b) => a.time - b.time).map((event, id) => ({ ...event, id }))
        const values = (await aggregate(sorted, options)).results.map(({ value }) => value)
        expect(values).toEqual(values.map(ascending))
      }),
      runs(25),
    ),
  )

  const timesSeen = async (window, times) => {
    const events = times.map((time) => ({ id: time, key: "a", time }))
    return (await aggregate(events, { window, grace: Infinity })).results.map(({ value }) => value)
  }

  it("is that of arrival in a tumbling window", async () => {
    expect(await timesSeen(Window.tumbling(20), [15, 3, 12, 1])).toEqual([[15, 3, 12, 1]])
  })

  it("is slice by slice in a sliding window, and that of arrival within a slice", async () => {
    expect((await timesSeen(Window.sliding(20, 10), [15, 3, 12, 1]))[1]).toEqual([3, 1, 15, 12])
  })

  it("puts the event that joins two sessions between them", async () => {
    expect(await timesSeen(Window.session(8), [15, 3, 12, 1, 9, 2])).toEqual([[3, 1, 9, 15, 12, 2]])
  })
})
