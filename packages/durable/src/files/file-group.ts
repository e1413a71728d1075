// Before a run first writes to a file, it adds the path to `touched` in the job's folder, as a line of JSON. So whoever
// cleans up, the run itself or the next one after a kill, knows which files to cut back or remove, and leaves all others.

import { type FileHandle, open, readFile, rm, stat, truncate } from "node:fs/promises"
import { dirname, join, resolve } from "node:path"
import type { IoError } from "@millrace/io"
import { syncFolder, writeAll } from "@millrace/io/internal"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { CheckpointError, Refuse } from "../errors.ts"
import { ifMissing, reading, writing } from "./attempt.ts"
import { extended, type Fingerprint, NO_BYTES } from "./fingerprint.ts"
import { GrowingFile, openGrowing } from "./growing.ts"
import { makeFolder, openToWrite } from "./handles.ts"

/** What each file holds, by its path as the job gave it. */
export type Contents = ReadonlyMap<string, Fingerprint>

type Failure = IoError | CheckpointError

const MOST_OPEN = 8

/** Any number of output files, as of the last commit. Closing the scope undoes what was written after it. */
export function openFileGroup(
  jobFolder: string,
  committed: Contents,
  refuse: Refuse,
): Effect.Effect<FileGroup, Failure, Scope.Scope> {
  const group = new FileGroup(join(jobFolder, "touched"), committed, refuse)
  // The next run would clean up too, so a failure to do it at the end is not worth hiding the first one for.
  return Effect.acquireRelease(Effect.as(group.undo(), group), () => Effect.ignore(group.undo()))
}

/** No file stays open between two calls. */
export class FileGroup {
  /** The files that this run has written to, with all that they hold. */
  private readonly written = new Map<string, Fingerprint>()
  private readonly unsynced = new Set<string>()
  private readonly changedFolders = new Set<string>()
  private readonly journal: GrowingFile

  constructor(
    journal: string,
    private committed: Contents,
    private readonly refuse: Refuse,
  ) {
    this.journal = new GrowingFile(journal, NO_BYTES, refuse)
  }

  contentOf(path: string): Fingerprint {
    return this.written.get(path) ?? this.committed.get(path) ?? NO_BYTES
  }

  append(additions: ReadonlyMap<string, Uint8Array>): Effect.Effect<void, Failure> {
    const untouched = [...additions.keys()].filter((path) => !this.written.has(path))
    return Effect.andThen(
      untouched.length === 0 ? Effect.void : this.begin(untouched),
      forEach(additions, ([path, bytes]) => this.appendTo(path, bytes)),
    )
  }

  /** Brings what was appended to the disk. */
  sync(): Effect.Effect<void, Failure> {
    const syncFile = (path: string): Effect.Effect<void, Failure> =>
      this.using(path, (handle) => handle.datasync().then(() => void this.unsynced.delete(path)))
    const syncEntries = (folder: string): Effect.Effect<unknown, IoError> =>
      writing(folder, () => syncFolder(folder).then(() => this.changedFolders.delete(folder)))
    return Effect.suspend(() =>
      Effect.andThen(forEach([...this.unsynced], syncFile), forEach([...this.changedFolders], syncEntries)),
    )
  }

  /** These contents are counted by a checkpoint now. */
  keep(contents: Contents): void {
    this.committed = contents
  }

  undo(): Effect.Effect<void, Failure> {
    const { journal } = this
    const restore = (line: string): Effect.Effect<void, Failure> =>
      this.restore(...(JSON.parse(line) as [string, string]))
    return Effect.gen(function* () {
      journal.keep()
      yield* writing(journal.path, () => journal.close())
      const text = yield* reading(journal.path, () => readFile(journal.path, "utf8").catch(ifMissing))
      // A line that has no end was never acted on.
      yield* forEach(text?.split("\n").slice(0, -1) ?? [], restore)
      yield* writing(journal.path, () => rm(journal.path, { force: true }))
    })
  }

  private restore(path: string, fullPath: string): Effect.Effect<void, Failure> {
    const state = this.committed.get(path)
    return Effect.gen({ self: this }, function* () {
      const found = yield* reading(path, () => stat(path).catch(ifMissing))
      if (found?.isFile() !== true || found.size === state?.size) return
      // From another working folder, the path would name somebody else's file.
      if (state === undefined) return yield* resolve(path) === fullPath ? writing(path, () => rm(path)) : Effect.void
      yield* Effect.scoped(openGrowing(path, { state, finished: false }, this.refuse))
      yield* writing(path, () => truncate(path, state.size))
    })
  }

  /** Checks the files that hold committed rows, and makes or empties the others. */
  private begin(paths: ReadonlyArray<string>): Effect.Effect<void, Failure> {
    const { journal, committed } = this
    const check = (path: string): Effect.Effect<unknown, Failure> => {
      const state = committed.get(path)
      return Effect.scoped(openGrowing(path, state && { state, finished: true }, this.refuse))
    }
    const make = async (path: string): Promise<void> => {
      const folder = dirname(resolve(path))
      await makeFolder(folder)
      const handle = await openToWrite(path)
      await handle.truncate(0).finally(() => handle.close())
      this.changedFolders.add(folder)
    }
    return Effect.gen({ self: this }, function* () {
      yield* forEach(paths, check)
      yield* journal.append(Buffer.from(paths.map((path) => `${JSON.stringify([path, resolve(path)])}\n`).join("")))
      yield* journal.sync()
      yield* forEach(paths, (path) => (committed.has(path) ? Effect.void : writing(path, () => make(path))))
    })
  }

  private appendTo(path: string, bytes: Uint8Array): Effect.Effect<void, Failure> {
    return this.using(path, async (handle) => {
      const content = this.contentOf(path)
      await writeAll(handle, bytes, content.size)
      this.written.set(path, extended(content, bytes))
      this.unsynced.add(path)
    })
  }

  /** Opens a file, unless somebody has removed or resized it. */
  private using(path: string, use: (handle: FileHandle) => Promise<void>): Effect.Effect<void, Failure> {
    const isIntact = writing(path, async () => {
      const handle = await open(path, "r+").catch(ifMissing)
      try {
        if (handle === undefined || (await handle.stat()).size !== this.contentOf(path).size) return false
        await use(handle)
        return true
      } finally {
        await handle?.close()
      }
    })
    return Effect.flatMap(isIntact, (intact) =>
      intact ? Effect.void : Effect.fail(this.refuse(`its output, ${path}, was changed or removed while it ran`)),
    )
  }
}

function forEach<A>(
  items: Iterable<A>,
  work: (item: A) => Effect.Effect<unknown, Failure>,
): Effect.Effect<void, Failure> {
  return Effect.forEach(items, work, { concurrency: MOST_OPEN, discard: true })
}
