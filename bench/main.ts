import { execFileSync } from "node:child_process"
import { availableParallelism, cpus } from "node:os"
import { fileURLToPath } from "node:url"
import { parseArgs } from "node:util"
import { race, type Settings } from "./harness/race.ts"
import { report } from "./harness/report.ts"
import { workloadNames, workloadUrl } from "./harness/workload.ts"

const names = [...workloadNames(), "scaling"]

const usage = `Usage: npm run bench -- [NAME...] [--rounds 5] [--scale 1] [--node PATH]

  NAME      ${names.join(" ")} (default: all)
  --rounds  how many samples each median is taken from
  --scale   multiplies every size; 0.001 only shows that everything runs
  --node    the Node binary that runs the contestants

A ratio is a contestant's median over the first contestant's. The exit code is 1 if a contestant fails or
results disagree; a missed target is only reported.`

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      rounds: { type: "string", default: "5" },
      scale: { type: "string", default: "1" },
      node: { type: "string", default: process.execPath },
      help: { type: "boolean" },
    },
  })
  if (values.help) return console.log(usage)

  const settings: Settings = { rounds: Number(values.rounds), scale: Number(values.scale), node: [values.node] }
  if (!Number.isInteger(settings.rounds) || settings.rounds < 1) throw new Error("--rounds must be 1, 2, 3 or so on")
  if (!Number.isFinite(settings.scale) || settings.scale <= 0) throw new Error("--scale must be a number above 0")
  const unknown = positionals.find((name) => !names.includes(name))
  if (unknown !== undefined) throw new Error(`No workload "${unknown}". There are: ${names.join(", ")}`)

  const version = execFileSync(values.node, ["--version"], { encoding: "utf8" }).trim()
  console.log(`Node ${version}, ${availableParallelism()} cores of ${cpus()[0]?.model}, rounds: ${settings.rounds}\n`)
  for (const name of positionals.length > 0 ? positionals : names) {
    await measure(name, settings).then(console.log, (error: Error) => fail(`${name}: ${error.message}\n`))
  }
}

async function measure(name: string, settings: Settings): Promise<string> {
  if (name !== "scaling") return report(name, await race(workloadUrl(name), settings))
  // It compares each operator with itself, so it is no race.
  const script = fileURLToPath(new URL("scaling/main.js", import.meta.url))
  const args = ["--expose-gc", script, `${settings.scale}`, `${settings.rounds}`]
  return execFileSync(settings.node[0], args, { encoding: "utf8", stdio: "pipe" })
}

function fail(message: string): void {
  console.error(message)
  process.exitCode = 1
}

// With a listener, Ctrl-C stops only the contestant at once, and its race can still remove its large files.
process.once("SIGINT", () => process.exit(130))

await main().catch((error: Error) => fail(error.message))
