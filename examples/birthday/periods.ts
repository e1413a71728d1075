import type { Span } from "./calendar.ts"

/** A span that is worth celebrating, and the age of someone who has lived `count` of them. */
export interface Period extends Span {
  readonly title: string
  readonly age: (count: number) => string
}

function yearsAndMonths(months: number): string {
  const years = Math.floor(months / 12)
  const parts = [years > 0 && `${years} ${years === 1 ? "year" : "years"}`, months % 12 > 0 && `${months % 12} months`]
  return parts.filter(Boolean).join(" ")
}

export const PERIODS = {
  y: { title: "each year", months: 12, days: 0, age: (count) => yearsAndMonths(12 * count) },
  m: { title: "100 months", months: 100, days: 0, age: (count) => `${100 * count} months` },
  w: { title: "100 weeks", months: 0, days: 700, age: (count) => `${100 * count} weeks` },
  d: { title: "1,000 days", months: 0, days: 1000, age: (count) => `${1000 * count} days` },
  h: { title: "six months", months: 6, days: 0, age: (count) => yearsAndMonths(6 * count) },
} satisfies Record<string, Period>
