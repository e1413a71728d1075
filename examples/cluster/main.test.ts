import { execFile } from "node:child_process"
import { promisify } from "node:util"
import { expect, it } from "vitest"
import { describeUnless } from "../../test/prerequisite.ts"
import { natsAbsence } from "./server.ts"

describeUnless(natsAbsence, "the cluster example", () => {
  // It waits out real leases, which is too slow for every day.
  it.runIf(process.env.MILLRACE_NO_SKIPS)(
    "loses and repeats nothing through a kill, a pause and a restart",
    async () => {
      const cwd = new URL("../..", import.meta.url)
      const { stdout } = await promisify(execFile)(process.execPath, ["scripts/example.js", "cluster"], { cwd })
      expect(stdout).toMatch(/Killed[^]*Paused[^]*Restarted[^]*make [1-9]\d+ windows[^]*lost: 0, duplicated: 0\n$/)
    },
    600_000,
  )
})
