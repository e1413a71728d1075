import { spawn } from "node:child_process"
import { once } from "node:events"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { delimiter, join } from "node:path"
import { runPromise } from "millrace"
import { Nats } from "millrace/nats"
import type { Measure, Sample } from "../harness/measures.ts"

/** For contestants that time themselves, so that starting and filling a server is left out. */
export const selfTimed = (unit: string): Measure => ({ unit, take: (run) => run() as Promise<Sample> })

/** Runs `use` against a server of its own, on a free loopback port, that stores in a temporary folder. */
export async function withServer<A>(use: (nats: Nats, url: string) => Promise<A>): Promise<A> {
  const folder = mkdtempSync(join(tmpdir(), "millrace-bench-nats-"))
  const env = { PATH: `${process.env.PATH}${delimiter}/usr/sbin` }
  const server = spawn("nats-server", ["-js", "-sd", folder, "-a", "127.0.0.1", "-p", "-1"], { env })
  try {
    const url = await new Promise<string>((resolve, reject) => {
      let log = ""
      const fail = (): void => reject(new Error(`nats-server did not start (apt-get install nats-server).\n${log}`))
      server.once("error", fail).once("exit", fail)
      server.stderr.on("data", (text) => {
        const address = /client connections on (\S+)[^]*Server is ready/.exec((log += text))?.[1]
        if (address !== undefined) resolve(`nats://${address}`)
      })
    })
    const connection = await Nats.connect(url).open()
    await runPromise(connection.value.declare("bench", { subjects: ["bench"] }))
    return await use(connection.value, url).finally(() => connection[Symbol.asyncDispose]())
  } finally {
    if (server.kill("SIGKILL")) await once(server, "exit")
    rmSync(folder, { recursive: true })
  }
}
