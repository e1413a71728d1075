import { Lines } from "@millrace/io"
import { Stream } from "@millrace/stream"
import fc from "fast-check"
import { describe, expect, it } from "vitest"
import { bytes, errorOf, expectAtEveryCut, live } from "./inputs.ts"

describe("Lines", () => {
  it("gives the same lines wherever the input is cut", async () => {
    await expectAtEveryCut("\ufeffé😀\r\n\r\n\tb\rc\n\nlast", Lines.read, ["é😀", "", "\tb", "c", "", "last"])
    await expectAtEveryCut("a\r\n", Lines.read, ["a"])
    await expectAtEveryCut("", Lines.read, [])
  })

  it.each(["\n", "a\r"])("gives the live line %j at once", async (line) => {
    expect(await Lines.read(live(line)).take(1).toArray()).toEqual([line.trim()])
  })

  it("refuses a line past maxRowBytes before it ends, or skips it", async () => {
    expect(await errorOf(Lines.read(live("a\n", "123456"), { maxRowBytes: 5 }))).toMatchObject({
      line: 2,
      text: "12345",
    })
    const skipping = (input) => Lines.read(input, { maxRowBytes: 5, onBadRow: "skip" })
    await expectAtEveryCut("12345\r\n1234567\r\nb\n123456", skipping, ["12345", "b"])
  })

  it("lets timers in while it reads from memory", async () => {
    let ticks = 0
    const timer = setInterval(() => ticks++, 1)
    await Lines.read(bytes("x\n".repeat(300_000)))
      .filter(() => false)
      .toArray()
    clearInterval(timer)
    expect(ticks).toBeGreaterThan(0)
  })

  it("reads back what it writes", async () => {
    const lines = fc.array(fc.string({ unit: "binary" }).filter((line) => !/[\r\n]/.test(line)))
    const property = fc.asyncProperty(lines, async (lines) => {
      expect(await Lines.read(Stream.from(lines).through(Lines.encode())).toArray()).toEqual(lines)
    })
    await fc.assert(property, { seed: 5 })
  })
})
