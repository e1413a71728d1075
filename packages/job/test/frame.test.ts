import { describe, expect, it } from "vitest"
import { frame } from "../src/frame.ts"
import { widthOf } from "../src/text.ts"

const reading = (fields?): any => ({
  name: "rows",
  state: "running",
  count: 1234567,
  rate: 45678,
  millis: 65_000,
  ...fields,
})
const pipeline = [
  reading({ fraction: 0.5, millisLeft: 3_725_000 }),
  reading({ name: "saved", count: 12, rate: 0.25, holdsUp: "before" }),
]

describe("a frame", () => {
  it("shows count, rate, a bar and time left where the total is known, and the slowest stage", () => {
    expect(frame(pipeline, 80, 24)).toEqual([
      "rows   1,234,567  45.7K/s  ███████░░░░░░░░   50%  1:02:05 left",
      "saved         12    0.3/s                                       ← slowest",
    ])
  })

  it("says how long a stage took, or that it failed", () => {
    const lines = frame([reading({ state: "ended" }), reading({ state: "failed" })], 80, 24)
    expect(lines).toEqual(["rows  1,234,567  45.7K/s  after 1:05", "rows  1,234,567  45.7K/s      failed"])
  })

  it("drops the least needed columns on a narrow screen", () => {
    expect(frame(pipeline, 30, 24)).toEqual(["rows   1,234,567   50%", "saved         12        ←"])
  })

  it("never fills the screen's width or height", () => {
    const many = [
      ...pipeline,
      ...["日本語".repeat(20), "🌊".repeat(40), "\n".repeat(999), ""].map((name) => reading({ name })),
    ]
    for (let columns = 1; columns <= 130; columns++) {
      const rows = 2 + (columns % 7)
      const lines = frame(many, columns, rows)
      expect(Math.max(...lines.map(widthOf))).toBeLessThan(columns)
      expect(lines.length).toBeLessThan(rows)
    }
  })

  it("keeps the slowest stage when there is no room for all", () => {
    const lines = frame([...pipeline, reading(), reading({ state: "ended" })], 80, 3)
    expect(lines).toEqual([expect.stringMatching(/^saved/), "and 3 more"])
  })

  it("aligns wide characters, and spells out those that a terminal would obey", () => {
    const lines = frame(
      ["a\n\u001b[2J\u009b\u202e", "日本e\u0301"].map((name) => reading({ name })),
      120,
      24,
    )
    expect(lines).toEqual([
      String.raw`a\x0a\x1b[2J\x9b\u{202e}  1,234,567  45.7K/s`,
      "日本e\u0301                     1,234,567  45.7K/s",
    ])
  })
})
