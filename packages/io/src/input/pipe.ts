import type { Stats } from "node:fs"
import type { Readable } from "node:stream"
import { holding, type Plan } from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import { IoError } from "../errors.ts"
import { chunksOf } from "./input.ts"

/** The chunks of a pipe or a device. */
export function pipeChunks(file: string, stats: Stats): Plan<unknown> {
  const acquire = Effect.try({
    // An error that comes before the first read is kept for it, but must have a listener meanwhile.
    try: () => open(file, stats).on("error", constVoid),
    catch: (cause) => new IoError({ operation: "read", file, cause }),
  })
  const readable = Effect.acquireRelease(acquire, (opened) => Effect.sync(() => opened.destroy()))
  return holding(readable, (opened) => chunksOf(file, opened))
}

/**
 * A plain read of a silent pipe would hold a thread that nothing can interrupt. So where the system can watch a named
 * pipe as it does a socket, it is read as one.
 */
function open(path: string, stats: Stats): Readable {
  // Standard input may be a socket, which can't be opened by name.
  if (path === "/dev/stdin") return process.stdin
  const { constants, createReadStream, openSync } = process.getBuiltinModule("node:fs")
  if (!stats.isFIFO() || process.platform !== "linux") return createReadStream(path)
  const { Socket } = process.getBuiltinModule("node:net")
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false })
}
