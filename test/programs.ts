import { once } from "node:events"
import { existsSync } from "node:fs"
import { createServer } from "node:net"
import { delimiter, join } from "node:path"

/** The path of an installed program, looked for in `folders` and then on the `PATH`. */
export function findProgram(name: string, folders: ReadonlyArray<string> = []): string | undefined {
  return [...folders, ...(process.env.PATH ?? "").split(delimiter)].map((folder) => join(folder, name)).find(existsSync)
}

const PORTS_PER_WORKER = 1000
const firstPort = 10_000 + (Number(process.env.VITEST_POOL_ID ?? 0) % 20) * PORTS_PER_WORKER
let turn = process.pid

/**
 * A free loopback port that stays so while its server is down: it is below those that the system hands out, and each
 * worker of the test runner has a range of its own.
 */
export async function freePort(): Promise<number> {
  for (let tries = 1; ; tries++) {
    const port = firstPort + (turn++ % PORTS_PER_WORKER)
    const probe = createServer()
    try {
      await once(probe.listen(port, "127.0.0.1"), "listening")
      await once(probe.close(), "close")
      return port
    } catch (error) {
      if (tries === PORTS_PER_WORKER) throw error
    }
  }
}
