// These install the last commit, not the working tree.
import { readFileSync } from "node:fs"
import { pathToFileURL } from "node:url"
import { beforeAll, describe, expect, it } from "vitest"
import manifest from "../../package.json" with { type: "json" }
import { root, Sandbox } from "../sandbox.ts"

const readmeProgram = /```ts\n(.*?)```/s.exec(readFileSync(`${root}README.md`, "utf8"))[1]

// Midnight in Berlin is at 23:00 UTC, so the first two readings are a day apart.
const readings = `time,sensor,value
2024-01-01T22:30:00Z,hall,1
2024-01-01T23:30:00Z,hall,2
2024-01-02T08:00:00Z,hall,-50
2024-01-02T09:00:00Z,hall,5
`

// If inference had given up, `any` would type-check just as well.
const inferred = `
for await (const window of daily) {
  // @ts-expect-error the key is a string
  window.key satisfies number
  // @ts-expect-error the mean is a number
  window.value.mean satisfies string
}`

function packed(sandbox) {
  sandbox.output("git", ["clone", "--quiet", root, "clone"])
  return sandbox.path("clone", sandbox.output("npm", ["pack"], { cwd: sandbox.path("clone") }).trim())
}

describe.each([
  ["a tarball", packed],
  ["a git URL", () => `git+${pathToFileURL(root).href.replace(/\/$/, "")}`],
])("installed into an empty folder from %s", (_, source) => {
  const workshop = new Sandbox()
  const app = new Sandbox()
  const node = (program) => app.run(process.execPath, ["--input-type=module", "--eval", program])

  beforeAll(() => {
    app.write("package.json", `{ "type": "module" }`)
    app.output("npm", ["install", source(workshop)])
  })

  it("runs the README's program", () => {
    app.write("readings.csv", readings)
    expect(node(readmeProgram)).toEqual({
      status: 0,
      stdout: "hall 2023-12-31T23:00:00.000Z 1\nhall 2024-01-01T23:00:00.000Z 3.5\n",
      stderr: "",
    })
  })

  it("type-checks the README's program with no annotations", () => {
    app.output("npm", ["install", `@types/node@${manifest.devDependencies["@types/node"]}`])
    app.write("main.ts", readmeProgram + inferred)
    const flags = "--strict --noEmit --skipLibCheck --module nodenext --target es2023 --types node".split(" ")
    expect(app.run(`${root}node_modules/.bin/tsc`, [...flags, "main.ts"])).toMatchObject({ status: 0, stdout: "" })
  })

  it("loads every subpath with no optional peer installed", () => {
    const subpaths = Object.keys(manifest.exports).filter((subpath) => subpath !== "./package.json")
    const imports = subpaths.map((subpath) => `import "millrace${subpath.slice(1)}"`)
    expect(node(imports.join("\n"))).toMatchObject({ status: 0, stderr: "" })
    expect(node(`import "ws"`).stderr).toContain("ERR_MODULE_NOT_FOUND")
  })

  it("keeps its internals to itself", () => {
    expect(node(`import "millrace/stream/internal"`).stderr).toContain("ERR_PACKAGE_PATH_NOT_EXPORTED")
  })

  it("refers to no workspace alias, in code or in declarations", () => {
    const found = app.run("grep", ["-rE", `(from |import\\()"@millrace/`, "node_modules/millrace/dist"])
    expect(found).toEqual({ status: 1, stdout: "", stderr: "" })
  })
})
