// What root makes in another user's folder is given to that user, who could not go on with the job otherwise.

import { constants } from "node:fs"
import { type FileHandle, lchown, mkdir, open, stat } from "node:fs/promises"
import { dirname } from "node:path"
import { syncFolder } from "@millrace/io/internal"
import { constVoid } from "effect/Function"

const { O_WRONLY, O_CREAT, O_EXCL } = constants

/** Opens a file as it is, or makes it. */
export async function openToWrite(path: string): Promise<FileHandle> {
  const made = await open(path, O_WRONLY | O_CREAT | O_EXCL).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "EEXIST") throw error
  })
  if (made === undefined) return open(path, O_WRONLY | O_CREAT)
  await giveAway(dirname(path), (uid, gid) => made.chown(uid, gid))
  return made
}

/** Each new folder is an entry in its parent, which must survive a power cut too. `path` is absolute. */
export async function makeFolder(path: string): Promise<void> {
  const first = await mkdir(path, { recursive: true })
  if (first === undefined) return
  for (let made = path; made.length >= first.length; made = dirname(made)) {
    await giveAway(dirname(first), (uid, gid) => lchown(made, uid, gid))
    await syncFolder(dirname(made))
  }
}

/** Some file systems have no owners, and some containers do not let root change them. The job can run all the same. */
async function giveAway(folder: string, chown: (uid: number, gid: number) => Promise<void>): Promise<void> {
  if (process.geteuid?.() !== 0) return
  await stat(folder)
    .then(({ uid, gid }) => (uid === 0 ? undefined : chown(uid, gid)))
    .catch(constVoid)
}
