import { type ChildProcess, spawn } from "node:child_process"
import { once } from "node:events"
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { delimiter, join } from "node:path"

// Debian installs it in /usr/sbin, which is not on an ordinary user's PATH.
const installed = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"]
  .map((folder) => join(folder, "nats-server"))
  .find(existsSync)

/** Completes a sentence that says what is missing, if anything is. */
export const natsAbsence =
  installed === undefined
    ? "needs nats-server 2.9 or later: apt-get install nats-server, or put it on the PATH"
    : undefined

/** What is left to clean up if the process ends early. */
const unfinished = new Set<() => void>()
process.once("exit", () => unfinished.forEach((abandon) => abandon()))

/** A real server with JetStream, on a free loopback port, with its data in a temporary folder. */
export class NatsServer {
  private folder: string | undefined = undefined
  /** -1 lets the server choose. */
  private port = -1
  private process: ChildProcess | undefined = undefined
  private readonly abandon = (): void => {
    this.process?.kill("SIGKILL")
    if (this.folder !== undefined) rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 })
  }

  /** `settings` are lines for its configuration file. The default `program` is the first on the PATH. */
  constructor(
    private readonly settings = "",
    private readonly program = installed,
    private readonly environment: NodeJS.ProcessEnv = {},
  ) {}

  get url(): string {
    return `nats://127.0.0.1:${this.port}`
  }

  /** By default it gets the port that it had, or at first any. */
  async start(port = this.port): Promise<void> {
    const { program } = this
    if (program === undefined) throw new Error(`This ${natsAbsence}.`)
    unfinished.add(this.abandon)
    this.folder ??= mkdtempSync(join(tmpdir(), "millrace-nats-"))
    const configuration = join(this.folder, "server.conf")
    writeFileSync(configuration, `host: "127.0.0.1"\nport: ${port}\n${this.settings}\n`)
    const child = spawn(program, ["-js", "-sd", this.folder, "-c", configuration], {
      stdio: ["ignore", "ignore", "pipe"],
      env: { ...process.env, ...this.environment },
    })
    this.process = child
    let log = ""
    await new Promise<void>((resolve, reject) => {
      child.once("error", reject).once("close", () => reject(new Error(`nats-server did not start:\n${log}`)))
      child.stderr.on("data", (text) => (log += text).includes("Server is ready") && resolve())
    })
    this.port = Number(/client connections on 127\.0\.0\.1:(\d+)/.exec(log)![1])
  }

  async stop(signal: NodeJS.Signals = "SIGTERM"): Promise<void> {
    const child = this.process
    if (child?.kill(signal)) await once(child, "exit")
    this.process = undefined
  }

  /** Freezes the process or lets it go on, as a long pause of its machine would. */
  setPaused(paused: boolean): void {
    this.process?.kill(paused ? "SIGSTOP" : "SIGCONT")
  }

  async restart(signal?: NodeJS.Signals): Promise<void> {
    await this.stop(signal)
    await this.start()
  }

  /** Stops the server, and deletes its data. */
  async remove(): Promise<void> {
    await this.stop("SIGKILL")
    unfinished.delete(this.abandon)
    this.abandon()
  }
}
