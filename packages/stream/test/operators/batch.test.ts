import fc from "fast-check"
import { Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { at } from "../support/probes.ts"
import { outcomeOf, timeline } from "../support/simulate.ts"
import { play, record } from "./marbles.ts"

const weight = (text) => text.length

describe("groupedWithin", () => {
  test.each([
    ["emits a full group at once", "a@0 b@1 c@2 end@500", "abc@2 end@500"],
    ["times a group from its first element", "a@40 b@80 c@95 end@500", "ab@90 c@145 end@500"],
    ["starts the time afresh after a full group", "a@0 b@1 c@2 d@45 end@500", "abc@2 d@95 end@500"],
    ["emits no empty group in a silence", "a@1000 end@2000", "a@1050 end@2000"],
    ["emits what it holds at the end", "a@0 b@10 end@20", "ab@20 end@20"],
    ["emits what it holds before a failure", "a@0 b@10 !boom@20", "ab@20 !boom@20"],
  ])("%s", async (_, input, output) => expect(await record(play(input).groupedWithin(3, 50))).toBe(output))

  test("gives a slow consumer full groups, and loses nothing", async () => {
    const groups = play("a@0 b@60 c@70 d@80 e@90 end@90").groupedWithin(3, 50)
    expect(await record(groups, 200)).toBe("a@50 bcd@250 e@450 end@650")
  })
})

describe("batch", () => {
  test.each([
    ["cuts before the element that would be too heavy", "aa@0 b@1 cc@2 end@9", "aab@2 cc@9 end@9"],
    ["emits a batch of exactly the most weight at once", "aa@0 bb@1 end@9", "aabb@1 end@9"],
    ["lets an element that is too heavy go alone", "a@0 bbbbb@1 c@2 end@9", "a@1 bbbbb@1 c@9 end@9"],
    ["cuts by size first", "a@0 b@1 c@2 d@3 end@9", "abc@2 d@9 end@9"],
    ["times the element that did not fit from its own arrival", "aaa@0 bb@30 end@500", "aaa@30 bb@80 end@500"],
  ])("%s", async (_, input, output) => {
    expect(await record(play(input).batch({ size: 3, weight, maxWeight: 4, within: 50 }))).toBe(output)
  })

  test("keeps every limit and every element, for any input", () => {
    const events = fc.array(fc.record({ pause: fc.nat(30), weight: fc.nat(12) }), { maxLength: 20 })
    const keeps = fc.asyncProperty(events, async (input) => {
      let clock = 0
      const items = input.map((event) => ({ time: (clock += event.pause), weight: event.weight }))
      const source = at(...items.map((item) => [item.time, item]))
      const batches = await timeline(
        source.batch({ size: 4, weight: (item) => item.weight, maxWeight: 10, within: 25 }),
      )
      expect(batches.flatMap(([, batch]) => batch)).toEqual(items)
      for (const [time, batch] of batches) {
        expect(batch.length).toBeLessThanOrEqual(4)
        expect(time - batch[0].time).toBeLessThanOrEqual(25)
        if (batch.length > 1) expect(batch.reduce((sum, item) => sum + item.weight, 0)).toBeLessThanOrEqual(10)
      }
    })
    return fc.assert(keeps, { seed: 9, numRuns: 60 })
  })

  test("a weight that is not a number is a defect, after the batch before it", async () => {
    expect(await outcomeOf(Stream.make("a", 7).batch({ weight, maxWeight: 9 }))).toEqual({
      items: [["a"]],
      reasons: [{ die: expect.objectContaining({ message: expect.stringContaining("weight") }) }],
    })
  })

  test.each([
    [{}, "size, maxWeight or within"],
    [{ weight }, "maxWeight must be"],
    [{ maxWeight: 3 }, "weight must be"],
    [{ within: "soon" }, "within must be"],
  ])("refuses %o", (options, message) => expect(() => Stream.empty.batch(options)).toThrow(message))
})
