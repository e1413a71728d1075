import { Csv, Ndjson } from "@millrace/io"
import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import * as Logger from "effect/Logger"
import * as TestClock from "effect/testing/TestClock"
import { expect, it } from "vitest"
import { live } from "../inputs.ts"

/** The warnings of a run that goes on for so many seconds. */
async function warningsWithin(seconds, rows) {
  const warnings = []
  const logger = Logger.layer([Logger.make(({ message }) => void warnings.push(String(message)))])
  const run = Effect.andThen(Effect.forkChild(rows.runDrain()), TestClock.adjust(seconds * 1000))
  await Effect.runPromise(Effect.provide(run, [logger, TestClock.layer()]))
  return warnings
}

const columns = { at: "time" }

it.each([
  ["an open quote", Csv.read(live('a,b\nx,1\n"y,2\nz,3\n')), /from line 3 on .* closing quote.*maxRowBytes/],
  ["an ambiguous cell", Csv.read(live("at,b\n03/04/2024,1\n"), { columns }), /from line 2 on .* dateOrder/],
  ["an ambiguous value", Ndjson.read(live('{"at":"03/04/2024"}\n'), { columns }), /from line 1 on .* dateOrder/],
])("a live reader warns once when %s has held back its rows for five seconds", async (_, rows, warning) => {
  expect(await warningsWithin(4.9, rows)).toEqual([])
  expect(await warningsWithin(60, rows)).toEqual([expect.stringMatching(warning)])
})

it("does not warn of a quiet input, or of quotes that are closed in time", async () => {
  const pieces = Stream.make('a,b\nw,0\n"x\n', 'y",1\n"x\n', 'y",2\n"z').tap(() => Effect.sleep("4 seconds"))
  expect(await warningsWithin(60, Csv.read(pieces.concat(Stream.never)))).toEqual([])
})
