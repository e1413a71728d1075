// What npm's scripts do before their own job. Plain JavaScript on Node alone, because it runs before anything is
// installed. Standard output belongs to that job, so all that is said here goes to standard error.
import { spawnSync } from "node:child_process"
import { createHash } from "node:crypto"
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"

export const root = fileURLToPath(new URL("..", import.meta.url))

/** Installs what the lockfile lists, unless that is done already. */
export function install() {
  whenChanged(manifests(), "node_modules/.installed", () => pnpmInstall("--prod=false"))
}

/** As `install`, for only what the examples run on. It is hoisted to where the library's source looks for it. */
export function installForExamples() {
  if (existsSync(join(root, "node_modules/typescript"))) return install()
  whenChanged(manifests(), "node_modules/.installed-for-examples", () =>
    pnpmInstall("--prod --filter=@millrace/examples... --shamefully-hoist"),
  )
}

/** @param {string} selection */
function pnpmInstall(selection) {
  const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"))
  console.error(`Installing dependencies with ${packageManager}`)
  const flags = "--frozen-lockfile --ignore-scripts --loglevel=warn --config.confirm-modules-purge=false"
  run(`npx --yes --loglevel=error ${packageManager} install ${selection} ${flags}`)
}

function manifests() {
  const folders = [".", "examples", "bench", ...packages()]
  return ["pnpm-lock.yaml", "pnpm-workspace.yaml", ...folders.map((folder) => join(folder, "package.json"))]
}

/** Compiles the library into dist/, unless that is done already. */
export function build() {
  // npm brings the compiler itself when it installs from a git URL, but not when it packs a fresh clone.
  if (!existsSync(join(root, "node_modules/typescript"))) install()
  const sources = packages().flatMap((folder) => filesUnder(join(folder, "src")))
  const settings = ["pnpm-lock.yaml", "tsconfig.base.json", "tsconfig.build.json", "scripts/bundle.js"]
  whenChanged(["index.ts", ...sources, ...settings], "dist/.built", () => {
    compile("tsconfig.build.json", "dist")
    run("npx --no -- tsc-alias -p tsconfig.build.json")
    run("node scripts/bundle.js")
  })
}

/**
 * Empties `output` first, so that nothing is left of a source file that has gone.
 * @param {string} project
 * @param {string} output
 */
export function compile(project, output) {
  rmSync(join(root, output), { recursive: true, force: true })
  // By its path, because the older TypeScript that the checks use has a `tsc` too.
  run(`node node_modules/typescript/bin/tsc -p ${project}`)
}

/**
 * Runs `step` unless `stamp` shows that it last succeeded on these very inputs.
 * @param {Array<string>} inputs
 * @param {string} stamp
 * @param {() => void} step
 */
function whenChanged(inputs, stamp, step) {
  const hash = createHash("sha256").update(process.platform + process.arch)
  for (const input of inputs.filter((file) => existsSync(join(root, file)))) {
    hash.update(input).update(readFileSync(join(root, input)))
  }
  const digest = hash.digest("hex")
  const file = join(root, stamp)
  if (existsSync(file) && readFileSync(file, "utf8") === digest) return
  rmSync(file, { force: true })
  step()
  writeFileSync(file, digest)
}

/** @param {string} command */
function run(command) {
  // Standard input is withheld too: it may be the data that the job is about to read.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] })
  if (status === 0) return
  console.error(`Set-up failed at: ${command}`)
  process.exit(status ?? 1)
}

function packages() {
  return readdirSync(join(root, "packages")).map((name) => join("packages", name))
}

/** @param {string} folder */
function filesUnder(folder) {
  const names = readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
  return names.filter((name) => name.endsWith(".ts")).map((name) => join(folder, name))
}
