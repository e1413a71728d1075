import { linkSync, mkdirSync, readdirSync } from "node:fs"
import { Resource } from "@millrace/resource"
import { describe, expect, it } from "vitest"
import { lock } from "../../src/files/lock.ts"
import { scratch } from "../support/folder.ts"

const take = (folder) => Resource.fromScoped(lock(folder, "job")).open()

describe.skipIf(process.platform === "win32")("the lock", () => {
  it.each([
    ["a shallow folder", "job"],
    ["a folder too deep for a socket's address", "deep".repeat(40)],
  ])("goes to one of several that race for a dead one whose pid is in use, in %s", async (_, name) => {
    const folder = scratch()(name)
    mkdirSync(folder)
    const former = await take(folder)
    // A second name for the socket outlives its listener, as the first would after a kill.
    linkSync(`${folder}/${readdirSync(folder)[0]}`, `${folder}/${process.pid}-000000000000.lock`)
    await former[Symbol.asyncDispose]()

    const outcomes = await Promise.allSettled([1, 2, 3].map(() => take(folder)))
    expect(outcomes.map(({ reason }) => reason?.reason ?? "won").toSorted()).toEqual(["locked", "locked", "won"])
    await outcomes.find(({ value }) => value).value[Symbol.asyncDispose]()
    expect(readdirSync(folder)).toEqual([])
  })
})
