import { type FileHandle, realpath, stat } from "node:fs/promises"
import { dirname } from "node:path"
import type { IoError } from "@millrace/io"
import { syncFolder, writeAll } from "@millrace/io/internal"
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import type * as Scope from "effect/Scope"
import type { CheckpointError, Refuse } from "../errors.ts"
import { ifMissing, reading, writing } from "./attempt.ts"
import { extended, type Fingerprint, fingerprintOf, isSameContent, NO_BYTES } from "./fingerprint.ts"
import { openToWrite } from "./handles.ts"

/** The output file, if it still begins with what the last commit counted. Closing the scope cuts off any uncommitted tail. */
export function openGrowing(
  path: string,
  last: { readonly state: Fingerprint; readonly finished: boolean } | undefined,
  refuse: Refuse,
): Effect.Effect<GrowingFile, IoError | CheckpointError, Scope.Scope> {
  return Effect.gen(function* () {
    const stats = yield* writing(path, async () => {
      const found = await stat(path).catch(ifMissing)
      if (found?.isFile() === false)
        throw new Error("a durable job needs a regular file, which it can cut back after a crash")
      return found
    })
    if (last !== undefined) {
      if (stats === undefined) return yield* refuse(`its output, ${path}, has been removed`)
      const { state, finished } = last
      const fits = finished ? stats.size === state.size : stats.size >= state.size
      if (!fits || !isSameContent(state, yield* reading(path, (signal) => fingerprintOf(path, state.size, signal)))) {
        return yield* refuse(`its output, ${path}, has been changed since its checkpoint was saved`)
      }
    }
    return yield* Effect.acquireRelease(
      Effect.sync(() => new GrowingFile(path, last?.state ?? NO_BYTES, refuse)),
      (file) => Effect.promise(() => file.close()),
    )
  })
}

/** It is not touched until there is something to write, so a job that fails at its start leaves an old file whole. */
export class GrowingFile {
  private handle: FileHandle | undefined = undefined
  private kept: number
  private synced = false

  constructor(
    readonly path: string,
    /** All that the file holds, committed or not. */
    public content: Fingerprint,
    private readonly refuse: Refuse,
  ) {
    this.kept = content.size
  }

  append(bytes: Uint8Array): Effect.Effect<void, IoError> {
    return writing(this.path, async () => {
      const handle = this.handle ?? (await this.open())
      if (bytes.length === 0) return
      this.synced = false
      await writeAll(handle, bytes, this.content.size)
      this.content = extended(this.content, bytes)
    })
  }

  /** Brings what was appended to the disk, and makes sure that nobody has removed, replaced or resized the file. */
  sync(): Effect.Effect<void, IoError | CheckpointError> {
    const isIntact = writing(this.path, async () => {
      const handle = this.handle!
      if (!this.synced) await handle.datasync()
      this.synced = true
      const [held, named] = await Promise.all([handle.stat(), stat(this.path).catch(ifMissing)])
      return held.ino === named?.ino && held.size === this.content.size
    })
    return Effect.flatMap(isIntact, (intact) => {
      if (intact) return Effect.void
      // What is there now is somebody else's, and is left as it is.
      this.kept = Infinity
      return Effect.fail(this.refuse(`its output, ${this.path}, was changed or removed while it ran`))
    })
  }

  /** All of the content is counted by a checkpoint now. */
  keep(): void {
    this.kept = this.content.size
  }

  /** The next run would cut the tail too, so a failure to do it here is not worth hiding the first one for. */
  async close(): Promise<void> {
    const { handle, kept } = this
    if (handle === undefined) return
    await handle
      .stat()
      .then(({ size }) => (size > kept ? handle.truncate(kept) : undefined))
      .catch(constVoid)
    await handle.close()
  }

  private async open(): Promise<FileHandle> {
    const handle = (this.handle = await openToWrite(this.path))
    await handle.truncate(this.kept)
    await syncFolder(dirname(await realpath(this.path)))
    return handle
  }
}
