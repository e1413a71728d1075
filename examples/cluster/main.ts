// Three processes share a windowed job while one is killed, one is paused past its lease, and the server restarts.
import { type ChildProcess, spawn } from "node:child_process"
import { setTimeout as sleep } from "node:timers/promises"
import { fileURLToPath } from "node:url"
import { runPromise, Stream } from "millrace"
import { Nats } from "millrace/nats"
import { Window } from "millrace/timeseries"
import { compare } from "./compare.ts"
import { job, minutely, OUTPUT, readings } from "./job.ts"
import { natsAbsence, NatsServer } from "./server.ts"

const PATIENCE_MS = 120_000
const workers: Array<ChildProcess> = []

function startWorker(url: string): ChildProcess {
  const script = fileURLToPath(new URL("worker.ts", import.meta.url))
  const cwd = new URL("../..", import.meta.url)
  const worker = spawn(process.execPath, ["--import", "tsx", script, url], { cwd, stdio: "inherit" })
  workers.push(worker)
  return worker
}

async function until(what: string, holds: () => boolean | Promise<boolean>): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS
  while (!(await holds())) {
    if (workers.some(({ exitCode }) => exitCode)) throw new Error("A worker failed.")
    if (performance.now() > deadline) throw new Error(`Gave up waiting until ${what}.`)
    await sleep(100)
  }
}

async function disturb(nats: Nats, server: NatsServer): Promise<void> {
  const status = (): Promise<Array<{ owner: string | undefined; position: number }>> => runPromise(job.status(nats))
  const share = async ({ pid }: ChildProcess): Promise<number> =>
    (await status()).filter(({ owner }) => owner?.includes(`:${pid}:`)).length
  const allCommit = async (): Promise<void> => {
    const before = await status()
    await until("all commit", async () => (await status()).every((now, p) => now.position > before[p]!.position))
  }
  const [killed, paused, survivor] = [startWorker(server.url), startWorker(server.url), startWorker(server.url)]
  await until("all work", async () => (await Promise.all(workers.map(share))).every((partitions) => partitions > 0))
  await allCommit()
  console.log(`Three workers hold ${(await Promise.all(workers.map(share))).join(", ")} partitions.`)

  killed.kill("SIGKILL")
  await until("its partitions move", async () => (await share(killed)) === 0)
  console.log("Killed the first. The others have taken over.")

  paused.kill("SIGSTOP")
  await until("its partitions move", async () => (await share(survivor)) === (await status()).length)
  await allCommit()
  paused.kill("SIGCONT")
  await until("it works again", async () => (await share(paused)) > 0)
  console.log("Paused the second until its leases had gone to the third. It is back at work.")

  await server.restart()
  await allCommit()
  console.log("Restarted the server. Every partition has committed since.")
}

async function main(nats: Nats, server: NatsServer): Promise<boolean> {
  await runPromise(nats.declare("results", { subjects: [OUTPUT], duplicateWindow: "10 minutes" }))

  // Readings flow all the while, so that every blow lands on work in progress.
  let sent = 0
  let disturbing = true
  const flow = Stream.tick("50 millis")
    .takeWhile(() => disturbing)
    .flatMap(() => readings(sent + 1, (sent += 100)))
  await Promise.all([runPromise(job.send(nats, flow)), disturb(nats, server).finally(() => (disturbing = false))])
  await runPromise(job.end(nats))
  await until("the workers finish", () =>
    workers.every(({ exitCode, signalCode }) => exitCode === 0 || signalCode !== null),
  )

  const alone = readings(1, sent).through(Window.aggregate(minutely))
  const expected = await alone.map((result) => JSON.stringify(result)).toArray()
  const published = nats.read(OUTPUT, { follow: false }).map((message) => message.text())
  const { lost, duplicated } = compare(expected, await published.toArray())
  console.log(`${sent} readings make ${expected.length} windows in a single process.`)
  console.log(`lost: ${lost}, duplicated: ${duplicated}`)
  return lost === 0 && duplicated === 0
}

if (natsAbsence !== undefined) {
  console.error(`This example ${natsAbsence}.`)
  process.exit(2)
}

// Leaving by `exit` runs the handlers that end the workers and the server.
process.once("SIGINT", () => process.exit(130)).once("SIGTERM", () => process.exit(143))
process.once("exit", () => workers.forEach((worker) => worker.kill("SIGKILL")))

const server = new NatsServer()
await server.start()
const connection = await Nats.connect(server.url).open()
process.exitCode = (await main(connection.value, server)) ? 0 : 1
await connection[Symbol.asyncDispose]()
await server.remove()
