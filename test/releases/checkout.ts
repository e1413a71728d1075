import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs"
import { join } from "node:path"
import { publishedPackages } from "../../scripts/published.ts"
import { examplesIn } from "../examples/extract.ts"
import { importsFor } from "../examples/imports.ts"
import { readings } from "../packaging/package.ts"
import { root, type Sandbox } from "../sandbox.ts"
import { declaredNames } from "./names.ts"

/** Builds the working tree in a folder of its own, so that no other test can disturb it, and gives that folder. */
export function buildPresent(sandbox: Sandbox): string {
  const folder = sandbox.path("present")
  const sources = ["index.ts", "packages", "scripts", "package.json", "tsconfig.base.json", "tsconfig.build.json"]
  for (const source of sources) cpSync(root + source, join(folder, source), { recursive: true })
  linkDependencies(folder)
  sandbox.output(process.execPath, ["scripts/build.js"], { cwd: folder })
  return folder
}

/** Gives a folder the dependencies that are installed here, except for caches and the workspace's link to the library. */
function linkDependencies(folder: string): void {
  mkdirSync(join(folder, "node_modules"))
  for (const installed of [`${root}node_modules`, `${root}examples/node_modules`]) {
    for (const name of readdirSync(installed).filter((each) => !/^(\.vite.*|\.cache|millrace)$/.test(each))) {
      const link = join(folder, "node_modules", name)
      if (!existsSync(link)) symlinkSync(join(installed, name), link)
    }
  }
}

// The release's runner of doc examples reads the released source, but only to learn which names an example may use.
const VITEST_CONFIG = String.raw`
const packages = import.meta.dirname + "/packages"
export default {
  resolve: {
    alias: [
      { find: /^@millrace\/([\w-]+)\/internal$/, replacement: packages + "/$1/src/internal.ts" },
      { find: /^@millrace\/([\w-]+)$/, replacement: packages + "/$1/src/index.ts" },
    ],
  },
  test: {
    include: ["test/examples/examples.test.ts", "examples/**/*.test.ts"],
    execArgv: ["--expose-gc"],
    setupFiles: ["vitest.setup.js"],
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}`

// While the last file that Node examined is a pipe or a socket, it does not follow links to a module, and the linked
// dependencies then load without their exports.
const VITEST_SETUP = `
import { statSync } from "node:fs"
import { beforeEach } from "vitest"
beforeEach(() => void statSync("/"))`

/** The files of a released commit, changed into a user's project: there, `millrace` is whichever build is installed. */
export class Checkout {
  readonly folder: string
  /** What the release's own build gives. */
  readonly released: {
    readonly names: ReadonlyArray<string>
    readonly typeErrors: ReadonlyArray<string>
    readonly readmeOutput: string
  }

  constructor(
    private readonly sandbox: Sandbox,
    private readonly commit: string,
  ) {
    this.folder = sandbox.path(commit)
    mkdirSync(this.folder)
    sandbox.output("git", ["archive", "--output", `${this.folder}.tar`, commit], { cwd: root })
    sandbox.output("tar", ["-xf", `${this.folder}.tar`, "-C", this.folder])
    // The reference data lies beside the project.
    if (!existsSync(sandbox.path("shared"))) symlinkSync(join(root, "../shared"), sandbox.path("shared"))
    linkDependencies(this.folder)
    sandbox.output(process.execPath, ["scripts/build.js"], { cwd: this.folder })
    this.install(this.folder)
    rmSync(this.path("dist"), { recursive: true })

    const settings = JSON.parse(this.read("tsconfig.base.json"))
    for (const alias of ["millrace", "millrace/*"]) delete settings.compilerOptions.paths[alias]
    this.write("tsconfig.base.json", JSON.stringify(settings))
    this.write("vitest.config.ts", VITEST_CONFIG)
    this.write("vitest.setup.js", VITEST_SETUP)
    // The dependencies are in place, and an install would write through the links to them.
    renameSync(this.path("scripts/workspace.js"), this.path("scripts/set-up.js"))
    this.write(
      "scripts/workspace.js",
      `export * from "./set-up.js"\nexport function install() {}\nexport { install as installForExamples }`,
    )
    this.write("programs/package.json", `{ "type": "module" }`)

    this.writeDocExamples()
    this.released = { names: this.names(), typeErrors: this.typeErrors(), readmeOutput: this.readmeOutput() }
  }

  /** Installs the package that has been built in a folder. */
  install(build: string): void {
    const target = this.path("node_modules/millrace")
    rmSync(target, { recursive: true, force: true })
    for (const part of ["package.json", "dist"]) cpSync(join(build, part), join(target, part), { recursive: true })
  }

  /** The released names that the installed build lacks. */
  missingNames(): Array<string> {
    const present = new Set(this.names())
    return this.released.names.filter((name) => !present.has(name))
  }

  /** The compiler's errors in the doc examples and the example programs, less those with the release's own build. */
  newTypeErrors(): Array<string> {
    const placeOf = (error: string): string => error.split(": ")[0]!
    const known = new Set(this.released.typeErrors.map(placeOf))
    return this.typeErrors().filter((error) => !known.has(placeOf(error)))
  }

  /** The README's first program needs input, so the release's runner of doc examples leaves it out. */
  readmeOutput(): string {
    this.write("programs/readings.csv", readings)
    return this.node(examplesIn(`${this.folder}/`)[0]!.code)
  }

  /** Runs the release's own tests of its doc examples and example programs. `filters` are arguments for Vitest. */
  test(...filters: Array<string>): { passed: Array<string>; failed: Record<string, string> } {
    rmSync(this.path("report.json"), { force: true })
    const args = [`${root}node_modules/vitest/vitest.mjs`, "run", "--reporter=json", "--outputFile=report.json"]
    const options = { cwd: this.folder, env: { MILLRACE_NO_SKIPS: "1" }, timeout: 540_000 }
    const { status, stdout, stderr } = this.sandbox.run(process.execPath, [...args, ...filters], options)
    const passed: Array<string> = []
    const failed: Record<string, string> = {}
    for (const file of JSON.parse(this.read("report.json")).testResults) {
      const name = file.name.slice(this.folder.length + 1)
      if (file.message) failed[name] = file.message
      for (const test of file.assertionResults) {
        if (test.status === "passed") passed.push(`${name} > ${test.title}`)
        if (test.status === "failed") failed[`${name} > ${test.title}`] = test.failureMessages.join("\n")
      }
    }
    // An unhandled rejection fails the run without failing any test.
    if (status !== 0 && Object.keys(failed).length === 0) failed["the run"] = stdout + stderr
    return { passed, failed }
  }

  read(file: string): string {
    return readFileSync(this.path(file), "utf8")
  }

  /** Declarations can outlive what they declare, so the exports are also read from the loaded modules. */
  private names(): Array<string> {
    const loaded = Array.from(this.homes(), ([name, home]) => `millrace/${home}: ${name} at run time`)
    return [...declaredNames(this.path("node_modules/millrace")), ...loaded]
  }

  private typeErrors(): Array<string> {
    const config = { extends: "./tsconfig.json", include: ["programs/*.ts", "examples"] }
    const tsc = [`${root}node_modules/typescript/bin/tsc`, "-p", this.write("check.json", JSON.stringify(config))]
    const { status, stdout, stderr } = this.sandbox.run(process.execPath, tsc, { cwd: this.folder })
    return status === 0 ? [] : (stdout + stderr).trim().split(/\n(?=\S)/)
  }

  private homes(): Map<string, string> {
    const program = `const homes = []
      for (const home of ${JSON.stringify(publishedPackages(this.path("node_modules/millrace")))}) {
        for (const name in await import("millrace/" + home)) homes.push([name, home])
      }
      console.log(JSON.stringify(homes))`
    return new Map(JSON.parse(this.node(program)))
  }

  private writeDocExamples(): void {
    const homes = this.homes()
    for (const example of examplesIn(`${this.folder}/`)) {
      const file = `programs/${example.place.replaceAll(/[/:]/g, "_")}.ts`
      this.write(file, `${importsFor(example, homes)}${example.code}\nexport {}`)
    }
  }

  private node(program: string): string {
    const args = ["--import", "tsx", this.write("programs/run/main.ts", program)]
    return this.sandbox.output(process.execPath, args, { cwd: this.path("programs") })
  }

  private path(file: string): string {
    return join(this.folder, file)
  }

  private write(file: string, content: string): string {
    return this.sandbox.write(join(this.commit, file), content)
  }
}
