// A job's folder holds the lock, the file `checkpoint`, and after a kill perhaps part of `checkpoint.next`.
//
// The file is one line that gives the number of committed bytes, and then those bytes. A commit that appends writes
// after them, and counts from the moment when that line is written again. The line lies within one sector, which a disk
// writes whole or not at all. A commit that replaces them writes `checkpoint.next`, and renames that.
// A file that does not begin with such a line is a checkpoint as it stands, as those of format 1 are.

import { type FileHandle, open, rename, rm } from "node:fs/promises"
import { join, resolve } from "node:path"
import type { IoError } from "@millrace/io"
import { syncFolder, writeAll } from "@millrace/io/internal"
import type { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { refusal } from "../checkpoint/accept.ts"
import type { CheckpointError } from "../errors.ts"
import { ifMissing, reading, writing } from "./attempt.ts"
import { makeFolder, openToWrite } from "./handles.ts"
import { lock } from "./lock.ts"

const lineFor = (bytes: number): Buffer =>
  Buffer.from(`millrace checkpoint 2 of ${String(bytes).padStart(16, "0")} bytes\n`)
const LINE = /^millrace checkpoint 2 of (\d{16}) bytes\n/
const LINE_BYTES = /* @__PURE__ */ lineFor(0).length
const READ_BYTES = 16 * 1024 * 1024

/** Makes a commit count. `onCommitted` is called at the moment from which it does. */
type Publish = (onCommitted: () => void) => Effect.Effect<void, IoError>

export function openFolder(
  checkpoints: string,
  job: string,
): Effect.Effect<JobFolder, IoError | CheckpointError, Scope.Scope> {
  const path = join(checkpoints, job)
  return Effect.gen(function* () {
    yield* writing(path, () => makeFolder(resolve(path)))
    yield* lock(path, job)
    return yield* Effect.acquireRelease(Effect.succeed(new JobFolder(path, job)), (folder) =>
      Effect.promise(() => folder.close()),
    )
  })
}

/** The folder of one job, locked. */
export class JobFolder {
  private readonly file: string
  private committed = 0
  /** Open from the start of a commit to its end. */
  private handle: FileHandle | undefined = undefined

  constructor(
    readonly path: string,
    private readonly job: string,
  ) {
    this.file = join(path, "checkpoint")
  }

  load(): Effect.Effect<Array<Uint8Array>, IoError | CheckpointError> {
    return Effect.flatMap(
      reading(this.file, () => this.read()),
      (pieces) =>
        pieces === undefined
          ? Effect.fail(refusal(this.job, "damaged", this.path)("its checkpoint is damaged: it is cut short"))
          : Effect.succeed(pieces),
    )
  }

  /** Writes a commit's pieces, which mean nothing until they are published. */
  prepare(
    pieces: Stream<Uint8Array, CheckpointError>,
    replaces: boolean,
  ): Effect.Effect<Publish, IoError | CheckpointError> {
    const { file } = this
    const next = `${file}.next`
    return Effect.gen({ self: this }, function* () {
      let bytes = replaces ? 0 : this.committed
      const handle = yield* writing(file, async () => {
        if (replaces) await rm(next, { force: true })
        return (this.handle = await (replaces ? openToWrite(next) : open(file, "r+")))
      })
      // With a buffer, the next piece is encoded while the last is written.
      yield* pieces.buffer({ bufferSize: 1 }).runForEach((piece) =>
        writing(file, async () => {
          await writeAll(handle, piece, LINE_BYTES + bytes)
          bytes += piece.length
        }),
      )
      return (onCommitted) =>
        writing(file, async () => {
          if (!replaces) await handle.datasync()
          await writeAll(handle, lineFor(bytes), 0)
          if (!replaces) onCommitted()
          await handle.datasync()
          await this.close()
          this.committed = bytes
          if (!replaces) return
          await rename(next, file)
          onCommitted()
          await syncFolder(this.path)
        })
    })
  }

  async close(): Promise<void> {
    const { handle } = this
    this.handle = undefined
    await handle?.close()
  }

  /** It gives `undefined` if committed bytes are missing. */
  private async read(): Promise<Array<Uint8Array> | undefined> {
    const handle = await open(this.file).catch(ifMissing)
    if (handle === undefined) return []
    try {
      const { buffer } = await handle.read(Buffer.alloc(LINE_BYTES), 0, LINE_BYTES, 0)
      const [, count] = LINE.exec(buffer.toString("latin1")) ?? []
      if (count === undefined) return [await handle.readFile()]
      this.committed = Number(count)
      const pieces: Array<Uint8Array> = []
      for (let done = 0; done < this.committed;) {
        const piece = Buffer.allocUnsafe(Math.min(READ_BYTES, this.committed - done))
        const { bytesRead } = await handle.read(piece, 0, piece.length, LINE_BYTES + done)
        if (bytesRead === 0) break
        pieces.push(piece.subarray(0, bytesRead))
        if ((done += bytesRead) === this.committed) return pieces
      }
      return undefined
    } finally {
      await handle.close()
    }
  }
}
