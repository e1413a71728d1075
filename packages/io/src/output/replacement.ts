import type { Stats } from "node:fs"
import { access, constants, type FileHandle, open, readlink, realpath, rename, rm } from "node:fs/promises"
import { dirname, resolve } from "node:path"
import { Resource } from "@millrace/resource"
import * as Effect from "effect/Effect"
import { constUndefined, constVoid } from "effect/Function"
import type { IoError } from "../errors.ts"
import { attempt, type Destination, writeError } from "./destination.ts"
import { syncFolder } from "./sync-folder.ts"
import { temporaryIn } from "./temporary.ts"
import { WriteBehind } from "./write-behind.ts"

const PERMISSION_BITS = 0o7777

/** A temporary file that takes the place of `path` when it is finished, and is removed if it is not. */
export function replacement(path: string, old: Stats | undefined): Resource<Destination, IoError> {
  const create = attempt(path, async () => {
    const target = await replaceable(path, old)
    const temporary = await temporaryIn(dirname(target))
    return { target, temporary, handle: await open(temporary, "wx", old === undefined ? 0o666 : 0o600) }
  })
  return Resource.make(create, ({ handle, temporary }) =>
    Effect.promise(async () => {
      // After a finish there is nothing to do, and after a failure its first report is the one that matters.
      await handle.close().catch(constVoid)
      await rm(temporary, { force: true })
    }),
  ).map(({ target, temporary, handle }) => {
    const broken = new AbortController()
    const behind = new WriteBehind(handle, (cause) => broken.abort(writeError(path, cause)))
    const commit = async (): Promise<void> => {
      await behind.flush()
      if (old !== undefined) await inherit(handle, old)
      await handle.sync()
      await handle.close()
      await rename(temporary, target)
      await syncFolder(dirname(target))
    }
    return {
      write: (bytes) => Effect.uninterruptible(attempt(path, () => behind.write(bytes))),
      borrows: true,
      broken: broken.signal,
      finish: Effect.uninterruptible(attempt(path, commit)),
    }
  })
}

/** The file to replace for `path`. It rejects if that is read-only, which a rename alone would overrule. */
export async function replaceable(path: string, old: Stats | undefined): Promise<string> {
  const target = await followLinks(path)
  if (old !== undefined) await access(target, constants.W_OK)
  return target
}

/** The file that a link leads to is replaced, and the link stays. `realpath` fails if that file does not exist yet. */
async function followLinks(path: string): Promise<string> {
  const link = await readlink(path).catch(constUndefined)
  return link === undefined ? path : followLinks(resolve(await realpath(dirname(path)), link))
}

/** Only the superuser may give a file away, so the owner and the group are each kept where that is allowed. */
export async function inherit(handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  await handle.chown(uid, gid).catch(() => handle.chown(-1, gid).catch(constVoid))
  await handle.chmod(mode & PERMISSION_BITS)
}
