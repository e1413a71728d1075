import { describe, expect, it } from "vitest"
import { table } from "./table.ts"

const text = (summaries) => `${table(summaries, "UTC").join("\n")}\n`
const summary = (key, start, mean) => ({ key, start: new Date(start), count: 1, mean, min: mean, max: mean })

describe("the table of rollup", () => {
  it("aligns the columns, keeps each key together, and charts its means", () => {
    const summaries = [
      summary("weir", "2024-01-01", 100),
      summary("mill", "2024-01-01", 0.004),
      summary("weir", "2024-01-02", NaN),
      summary("weir", "2024-01-03", -5),
    ]
    expect(text(summaries)).toBe(`key   start       count    mean     min     max
mill  2024-01-01      1  0.0040  0.0040  0.0040
weir  2024-01-01      1  100.00  100.00  100.00
weir  2024-01-02      1       -       -       -
weir  2024-01-03      1   -5.00   -5.00   -5.00

mill  ▁  mean from 0.0040 to 0.0040
weir  █ ▁  mean from -5.00 to 100.00
`)
  })

  it("keeps a chart of many windows on one line", () => {
    const days = Array.from({ length: 600 }, (_, day) => summary("a", day * 86_400_000, day))
    expect(text(days)).toMatch(/^a {2}▁[▁-█]{58}█ {2}mean/m)
  })

  it("keeps control characters in a key from the terminal", () => {
    expect(text([summary("a\n\u001b[2J", 0, 1)])).toContain(String.raw`a\x0a\x1b[2J  1970-01-01`)
  })

  it("is only a header when there are no windows", () => {
    expect(text([])).toBe("key  start  count  mean  min  max\n")
  })
})
