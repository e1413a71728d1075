import type { Stats } from "node:fs"
import { stat } from "node:fs/promises"
import type { Writable } from "node:stream"
import { setTimeout as sleep } from "node:timers/promises"
import { Resource } from "@millrace/resource"
import * as Effect from "effect/Effect"
import type { IoError } from "../errors.ts"
import { attempt, type Destination, writeError } from "./destination.ts"
import { isGzip } from "./extensions.ts"
import { gzipped } from "./gzip.ts"
import { replacement } from "./replacement.ts"
import { nodeWritable } from "./writable.ts"

/** Such a path names a file that is already open. If that is a regular one, replacing it would undo a shell's `>>`. */
const DESCRIPTOR = /^\/(dev|proc\/self)\/fd\/\d+$/
const READER_POLL_MS = 20

export function pathDestination(path: string): Resource<Destination, IoError> {
  if (path === "/dev/stdout") return nodeWritable(process.stdout, path, false)
  if (path === "/dev/stderr") return nodeWritable(process.stderr, path, false)
  const existing = Effect.catch(
    attempt(path, () => stat(path)),
    (error) => (error.code === "ENOENT" ? Effect.undefined : Effect.fail(error)),
  )
  const plain = Resource.fromScoped(existing).flatMap((stats) =>
    stats === undefined || (stats.isFile() && !DESCRIPTOR.test(path)) ? replacement(path, stats) : direct(path, stats),
  )
  return isGzip(path) ? plain.flatMap(gzipped) : plain
}

function direct(path: string, stats: Stats): Resource<Destination, IoError> {
  const { createWriteStream } = process.getBuiltinModule("node:fs")
  const writable = stats.isFIFO() ? openPipe(path) : Effect.sync(() => createWriteStream(path, { flags: "a" }))
  return Resource.fromScoped(writable).flatMap((opened) => nodeWritable(opened, path, true))
}

/** A plain open would hold a thread until the pipe has a reader, and nothing could interrupt it. */
function openPipe(path: string): Effect.Effect<Writable, IoError> {
  const { constants, openSync } = process.getBuiltinModule("node:fs")
  const { Socket } = process.getBuiltinModule("node:net")
  const open = Effect.try({
    try: () => new Socket({ fd: openSync(path, constants.O_WRONLY | constants.O_NONBLOCK), readable: false }),
    catch: (cause) => writeError(path, cause),
  })
  const pause = attempt(path, (signal) => sleep(READER_POLL_MS, undefined, { signal }))
  return Effect.catch(open, (error) =>
    error.code === "ENXIO" ? Effect.andThen(pause, openPipe(path)) : Effect.fail(error),
  )
}
