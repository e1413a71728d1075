import { spawnSync, type SpawnSyncOptions } from "node:child_process"
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { fileURLToPath } from "node:url"
import { afterAll } from "vitest"

export const root = fileURLToPath(new URL("..", import.meta.url))

export interface Finished {
  readonly status: number | null
  readonly stdout: string
  readonly stderr: string
}

// What `npm test` and Vitest add to the environment would hide what a user's shell lacks.
const shellEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD|NODE_ENV|VITEST|MILLRACE_)/.test(name)),
)

/** A temporary folder to run real programs in. Make it outside a test; it is removed when its suite ends. */
export class Sandbox {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "millrace-")))

  constructor() {
    afterAll(() => rmSync(this.folder, { recursive: true }))
  }

  path(...parts: Array<string>): string {
    return join(this.folder, ...parts)
  }

  write(file: string, content: string): string {
    mkdirSync(dirname(this.path(file)), { recursive: true })
    writeFileSync(this.path(file), content)
    return this.path(file)
  }

  run(command: string, args: ReadonlyArray<string>, options: SpawnSyncOptions = {}): Finished {
    const env = { ...shellEnv, ...options.env }
    const settings = { cwd: this.folder, maxBuffer: 1 << 28, ...options, env, encoding: "utf8" } as const
    const { error, status, stdout, stderr } = spawnSync(command, args, settings)
    if (error) throw error
    return { status, stdout, stderr }
  }

  /** The standard output of a command that must succeed. */
  output(command: string, args: ReadonlyArray<string>, options?: SpawnSyncOptions): string {
    const { status, stdout, stderr } = this.run(command, args, options)
    if (status !== 0) throw new Error(`${command} ${args.join(" ")} exited with ${status}:\n${stdout}${stderr}`)
    return stdout
  }
}
