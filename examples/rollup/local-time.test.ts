import { expect, it } from "vitest"
import { localFormat } from "./local-time.ts"

it.each([
  ["Europe/Berlin", ["2024-01-01T23:00Z", "2024-06-30T22:00Z"], ["2024-01-02", "2024-07-01"]],
  ["Europe/Berlin", ["2023-10-29T00:00Z", "2023-10-29T01:00Z"], ["2023-10-29 02:00 +02:00", "2023-10-29 02:00 +01:00"]],
  ["America/New_York", ["1880-01-01T04:56:02Z"], ["1880-01-01"]],
  ["+05:30", ["2024-01-01T00:00:15Z"], ["2024-01-01 05:30:15 +05:30"]],
  ["UTC", ["2024-01-01T00:00:00.250Z"], ["2024-01-01 00:00:00.250 +00:00"]],
])("in %s, shows %j as %j", (zone, texts, expected) => {
  const instants = texts.map((text) => new Date(text))
  expect(instants.map(localFormat(instants, zone))).toEqual(expected)
})
