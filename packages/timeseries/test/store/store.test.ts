import { SeriesStore } from "@millrace/timeseries"
import { describe, expect, it, onTestFinished, vi } from "vitest"
import { describeWithSharedData } from "../../../../test/shared-data.ts"
import { Block } from "../../src/store/block.ts"
import { randoms, shuffledWithin } from "../support/disorder.ts"
import { readSeries } from "../support/reference-series.ts"

const name = "s"
const ramp = (length) => Array.from({ length }, (_, i) => ({ time: i - 1000, value: i }))
const textOf = (points) => points.map(({ time, value }) => `${time}=${value}`).join()

function storeOf(points, options) {
  const store = SeriesStore.make(options)
  for (const { time, value } of points) store.append({ name, time, value })
  return store
}

function watchDecoding() {
  const open = vi.spyOn(Block.prototype, "open")
  onTestFinished(() => open.mockRestore())
  return open
}

describe("points", () => {
  const repeating = ramp(12_000).map(({ time, value }) => ({ time: Math.floor(time / 3), value }))
  const ORDERS = {
    "in order": repeating,
    backwards: repeating.toReversed(),
    "a little out of order": shuffledWithin(repeating, 50, 1),
    "in no order": shuffledWithin(repeating, 1e9, 2),
    "all at one time": repeating.map(({ value }) => ({ time: 5, value })),
  }

  it.each(
    Object.keys(ORDERS).flatMap((order) => [
      [order, Infinity],
      [order, 1500],
    ]),
  )("that arrive %s come back sorted and stable, with retention %d", async (order, retention) => {
    const store = SeriesStore.make({ retention })
    const chances = randoms(40, 4)
    let newest = -Infinity
    for (const [i, point] of ORDERS[order].entries()) {
      newest = Math.max(newest, point.time)
      if (store.append({ name, ...point }) !== point.time >= newest - retention) expect.fail(`wrong answer at ${i}`)
      if (![700, 1023, 3500, 11_999].includes(i)) continue
      const kept = ORDERS[order].slice(0, i + 1).filter(({ time }) => time >= newest - retention)
      kept.sort((a, b) => a.time - b.time)
      expect(store.stats.points).toBe(kept.length)
      expect(textOf(await store.query({ name }).toArray())).toBe(textOf(kept))
      const [from, to] = [0, 1].map(() => kept[Math.floor(chances.pop() * kept.length)].time).toSorted((a, b) => a - b)
      const within = kept.filter(({ time }) => from <= time && time < to)
      expect(textOf(await store.query({ name, from, to }).toArray())).toBe(textOf(within))
    }
  })

  it("come back bit for bit, compressed or not", async () => {
    const [tagged] = new Float64Array(BigUint64Array.of(0x7ff8_dead_beef_0001n).buffer)
    const odd = Float64Array.of(0, -0, NaN, tagged, Infinity, -Infinity, 5e-324, -Number.MAX_VALUE, 0.1 + 0.2)
    const points = Array.from({ length: 2500 }, (_, i) => ({ time: i / 4, value: odd[i % odd.length] }))
    const bitsOf = (some) => new BigUint64Array(Float64Array.from(some, ({ value }) => value).buffer).join()
    const back = await storeOf(points).query({ name }).toArray()
    expect(bitsOf(back)).toBe(bitsOf(points))
    expect(bitsOf(back)).toContain(String(0x7ff8_dead_beef_0001n))
    expect(textOf(back)).toBe(textOf(points))
  })

  it("give their memory back as they expire", () => {
    const bytes = (count) => storeOf(ramp(count), { retention: 2000 }).stats.bytes
    expect(bytes(40 * 1024)).toBeLessThan(bytes(4 * 1024) * 1.1)
  })

  it("that are scattered over a long series do not each rewrite a block", () => {
    const store = storeOf(ramp(60_000))
    const open = watchDecoding()
    for (const chance of randoms(9000, 8)) store.append({ name, time: chance * 60_000 - 1000, value: 0 })
    expect(open.mock.calls.length).toBeLessThan(70)
  })
})

describe("a query", () => {
  it("decodes only the blocks that it needs, and only when it gets to them", async () => {
    const store = storeOf(ramp(30_000))
    const open = watchDecoding()
    expect(await store.query({ name, from: 15_000, to: 15_010 }).toArray()).toHaveLength(10)
    expect(open).toHaveBeenCalledTimes(1)
    await store.query({ name }).take(5).toArray()
    expect(open).toHaveBeenCalledTimes(2)
  })

  it("sees the store as it is when each run begins", async () => {
    const store = storeOf(ramp(3000))
    const all = store.query({ name })
    expect(await all.map((point) => store.append(point)).toArray()).toHaveLength(3000)
    expect(await all.toArray()).toHaveLength(6000)
  })
})

describe("names and tags", () => {
  function fleet() {
    const store = SeriesStore.make()
    store.append({ name: "cpu", tags: { host: "a", site: "x" }, time: 3, value: 1 })
    store.append({ name: "cpu", tags: { host: "b", site: "x" }, time: new Date(2), value: 2 })
    store.append({ name: "cpu", tags: { site: "x", host: "a" }, time: 2, value: 3 })
    store.append({ name: "cpu", tags: { host: "a" }, time: 1, value: 4 })
    store.append({ name: "disk", time: 0, value: 5 })
    return store
  }

  it("select every series that has at least those tags, merged by time", async () => {
    const values = (query) =>
      fleet()
        .query(query)
        .map(({ value }) => value)
        .toArray()
    expect(await values({ name: "cpu" })).toEqual([4, 3, 2, 1])
    expect(await values({ name: "cpu", tags: { host: "a" } })).toEqual([4, 3, 1])
    expect(await values({ name: "cpu", tags: { site: "x" }, from: new Date(2), to: 3 })).toEqual([3, 2])
    expect(await values({ name: "cpu", tags: { rack: "1" } })).toEqual([])
    expect(await values({ name: "ram" })).toEqual([])
    expect(await fleet().query({ name: "disk" }).toArray()).toEqual([{ name: "disk", tags: {}, time: 0, value: 5 }])
  })

  it("are listed, counted and removed", () => {
    const store = fleet()
    expect(store.stats).toMatchObject({ series: 4, points: 5 })
    expect(store.list({ tags: { host: "b" } })).toEqual([{ name: "cpu", tags: { host: "b", site: "x" } }])
    expect(store.remove({ name: "cpu", tags: { site: "x" } })).toBe(2)
    expect(store.remove({ name: "disk" })).toBe(1)
    store.append({ name: "disk", time: 9, value: 9 })
    expect(store.list()).toEqual([
      { name: "cpu", tags: { host: "a" } },
      { name: "disk", tags: {} },
    ])
    expect(store.stats).toMatchObject({ series: 2, points: 2 })
  })

  it("are copied, and may be any text", () => {
    const store = SeriesStore.make()
    const reused = { host: "a" }
    const append = (tags) => store.append({ name, tags, time: 0, value: 0 })
    append(reused)
    reused.host = "b"
    for (const tags of [reused, { a: '1","b":"2' }, { a: "1", b: "2" }, JSON.parse('{"__proto__":"p"}'), {}])
      append(tags)
    expect(store.stats.series).toBe(6)
  })
})

describe("bad input", () => {
  it.each([
    [(store) => store.append({ name, time: NaN, value: 1 }), "append: time must be epoch milliseconds"],
    [(store) => store.append({ name, time: new Date("soon"), value: 1 }), "Invalid Date"],
    [(store) => store.append({ name, time: 1, value: "1" }), 'append: value must be a number, but is "1"'],
    [(store) => store.append({ time: 1, value: 1 }), "append: name must be a string"],
    [(store) => store.append({ name, tags: { port: 80 }, time: 1, value: 1 }), "tags.port must be a string"],
    [(store) => store.append({ name, tags: new Map([["a", "b"]]), time: 1, value: 1 }), "tags must be a record"],
    [(store) => store.query({ name, from: NaN }), "query: from must be"],
    [(store) => store.query(name), "must be an object"],
    [(store) => store.remove({}), "remove: name must be a string"],
    [() => SeriesStore.make({ retention: 0 }), "retention must be longer than zero"],
  ])("is refused at the call, and changes nothing: %#", (call, message) => {
    const store = storeOf(ramp(1))
    expect(() => call(store)).toThrow(message)
    expect(store.stats).toMatchObject({ series: 1, points: 1 })
  })
})

describeWithSharedData("a real series", () => {
  it("of taxi rides takes at most 4 bytes a point, and comes back whole", async () => {
    const points = await readSeries({ file: "series/nyc_taxi.csv", time: "timestamp", value: "value" })
    const store = storeOf(points)
    expect(store.stats.points).toBe(10_320)
    expect(store.stats.bytes / 10_320).toBeLessThanOrEqual(4)
    expect(textOf(await store.query({ name }).toArray())).toBe(textOf(points))
  })
})
