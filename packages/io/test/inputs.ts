import { existsSync, mkdtempSync, readdirSync, readlinkSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import * as Logger from "effect/Logger"
import { expect, onTestFinished } from "vitest"

export const bytes = (text) => Buffer.from(text)

/** An empty folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "millrace-io-"))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export function fileWith(content, name = "data.csv") {
  const path = join(scratchFolder(), name)
  writeFileSync(path, content)
  return path
}

export function inPieces(content, size) {
  const whole = Buffer.from(content)
  const count = Math.ceil(whole.length / size)
  return Stream.from(Array.from({ length: count }, (_, n) => whole.subarray(n * size, (n + 1) * size)))
}

/** The content cut in two at every byte, and then cut at all of them. */
export function* everyCut(content) {
  const whole = Buffer.from(content)
  for (let at = 0; at <= whole.length; at++) yield Stream.make(whole.subarray(0, at), whole.subarray(at))
  yield inPieces(whole, 1)
}

export async function expectAtEveryCut(content, read, expected) {
  for (const input of everyCut(content)) expect(await read(input).toArray()).toEqual(expected)
}

/** A source that gives these chunks and then stays open and silent. */
export const live = (...chunks) => Stream.from(chunks).concat(Stream.never)

/** The elements, the typed failure if any, and what was logged. A defect rejects. */
export async function outcomeOf(stream) {
  const outcome = { rows: [], error: undefined, warnings: [] }
  const logger = Logger.make(({ message }) => void outcome.warnings.push(String(message)))
  await runPromise(
    stream
      .runForEach((row) => Effect.sync(() => outcome.rows.push(row)))
      .pipe(
        Effect.catch((error) => Effect.sync(() => (outcome.error = error))),
        Effect.provide(Logger.layer([logger])),
      ),
  )
  return outcome
}

export const errorOf = async (stream) => (await outcomeOf(stream)).error

export const textOf = async (chunks) => Buffer.concat(await chunks.toArray()).toString()

/** The paths that this process has open, where the system tells. */
export function openFiles() {
  const descriptors = existsSync("/proc/self/fd") ? readdirSync("/proc/self/fd").map((fd) => `/proc/self/fd/${fd}`) : []
  return descriptors.filter((link) => existsSync(link)).map((link) => readlinkSync(link))
}

/** A stream that notes its own release. */
export function watched(stream) {
  const state = { isReleased: false }
  return Object.assign(state, { stream: stream.ensuring(Effect.sync(() => void (state.isReleased = true))) })
}
