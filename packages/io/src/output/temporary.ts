import type * as Fs from "node:fs"
import { opendir, rm } from "node:fs/promises"
import { hostname } from "node:os"
import { join } from "node:path"
import { RecentMap } from "@millrace/base"
import { constVoid } from "effect/Function"

/** The name holds its owner: the machine, the process id, and the time at which that process started. */
const TEMPORARY = /^\.millrace-([\da-f]{12})-(\d+)-(\d+)-[\da-f-]{36}\.tmp$/
const UNKNOWN_START = "0"

/** A folder with more entries is searched only once, or filling it file by file would take quadratic time. */
const CROWDED = 256
const crowded = new RecentMap<string, true>(1024)

let self: { readonly machine: string; readonly start: string } | undefined

/** A new path in `folder` for a temporary file or folder. First it removes those that killed processes left there. */
export async function temporaryIn(folder: string): Promise<string> {
  const { machine, start } = (self ??= { machine: machineId(), start: startOf(process.pid) })
  // Tidying up is no reason to fail, as it would in a folder that may be written but not listed.
  if (crowded.use(folder) === undefined) await removeAbandoned(folder, machine).catch(constVoid)
  return join(folder, `.millrace-${machine}-${process.pid}-${start}-${crypto.randomUUID()}.tmp`)
}

async function removeAbandoned(folder: string, here: string): Promise<void> {
  let entries = 0
  for await (const { name } of await opendir(folder, { bufferSize: CROWDED })) {
    entries++
    const [, machine, pid, start] = TEMPORARY.exec(name) ?? []
    if (machine === here && hasEnded(Number(pid), start!)) {
      await rm(join(folder, name), { recursive: true, force: true }).catch(constVoid)
    }
  }
  if (entries > CROWDED && crowded.use(folder) === undefined) crowded.add(folder, true)
}

function hasEnded(pid: number, start: string): boolean {
  try {
    process.kill(pid, 0)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ESRCH") return true
  }
  // Process ids are reused, and in a container every run may get the same one.
  const present = startOf(pid)
  return present !== start && present !== UNKNOWN_START && start !== UNKNOWN_START
}

/** A process id has a meaning only on one host and, on Linux, in one namespace. */
function machineId(): string {
  const namespace = fromProc((fs) => fs.readlinkSync("/proc/self/ns/pid"))
  const { createHash } = process.getBuiltinModule("node:crypto")
  return createHash("sha256").update(`${hostname()} ${namespace}`).digest("hex").slice(0, 12)
}

function startOf(pid: number): string {
  const status = fromProc((fs) => fs.readFileSync(`/proc/${pid}/stat`, "latin1"))
  // The start is the 20th field after the program's name, which is in brackets and may hold spaces.
  return status.slice(status.lastIndexOf(")") + 2).split(" ")[19] ?? UNKNOWN_START
}

/** Empty where the system has no `/proc`, or hides it. */
function fromProc(read: (fs: typeof Fs) => string): string {
  try {
    return read(process.getBuiltinModule("node:fs"))
  } catch {
    return ""
  }
}
