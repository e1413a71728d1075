// These pack the last commit, not the working tree, and use it as the tools of a user's project would.
import { once } from "node:events"
import { createServer } from "node:http"
import { buildSync } from "esbuild"
import { chromium } from "playwright-core"
import { beforeAll, expect, it, onTestFinished } from "vitest"
import manifest from "../../package.json" with { type: "json" }
import { findProgram } from "../programs.ts"
import { root, Sandbox } from "../sandbox.ts"
import { optionalPeers, packed, readmeProgram, subpaths } from "./package.ts"

const workshop = new Sandbox()
const app = new Sandbox()
const tool = (name, ...args) => app.run(`${root}node_modules/.bin/${name}`, args)
const everySubpath = subpaths.map((name, index) => `export * as module${index} from "${name}"\n`).join("")
let tarball

beforeAll(() => {
  tarball = packed(workshop)
  app.write("package.json", `{ "type": "module" }`)
  const beside = ["@types/node", "effect", ...optionalPeers].map((name) => `${name}@${manifest.devDependencies[name]}`)
  app.output("npm", ["install", tarball, ...beside])
})

it("passes publint", () => {
  expect(tool("publint", "run", tarball, "--strict")).toMatchObject({ status: 0 })
})

it("has the right types for every ES module resolver", () => {
  expect(tool("attw", tarball, "--profile", "esm-only", "--no-definitely-typed")).toMatchObject({ status: 0 })
})

it("loads every subpath when the optional peers are installed", () => {
  expect(app.run(process.execPath, [app.write("all.js", everySubpath)])).toEqual({ status: 0, stdout: "", stderr: "" })
})

// Each adds milliseconds to the start of a script. On newer versions of Node, an import of `node:http` loads all of `fetch`.
it("reads a file without loading the modules of Node that only other work needs", () => {
  const program = `import { Csv } from "millrace/io"
    await Csv.read("small.csv", { columns: { n: "number" } }).toArray()
    const loaded = (name) => process.moduleLoadList.includes("NativeModule " + name)
    const heavy = ["zlib", "stream", "internal/fs/streams", "http", "net", "v8", "crypto", "internal/crypto/webcrypto"]
    console.log(["fs/promises", ...heavy].filter(loaded).join())`
  app.write("small.csv", `n\n${"1\n".repeat(100)}`)
  expect(app.run(process.execPath, [app.write("small.js", program)]).stdout).toBe("fs/promises\n")
})

// If inference had given up, `any` would type-check just as well.
const inferred = `
for await (const window of daily) {
  // @ts-expect-error the key is a string
  window.key satisfies number
  // @ts-expect-error the mean is a number
  window.value.mean satisfies string
}
`

it.each([
  ["5.9", "typescript-5"],
  ["7", "typescript"],
])("type-checks on TypeScript %s: the README's program with no annotations, and every declaration", (version, name) => {
  const tsc = (...args) => app.run(process.execPath, [`${root}node_modules/${name}/bin/tsc`, ...args])
  expect(tsc("--version").stdout).toContain(`Version ${version}.`)
  app.write("main.ts", readmeProgram + inferred + everySubpath)
  const flags = "--strict --noEmit --module nodenext --target es2023 --types node main.ts".split(" ")
  expect(tsc(...flags, "--skipLibCheck")).toMatchObject({ status: 0, stdout: "" })
  // Other packages' declarations are their own affair.
  expect(
    tsc(...flags)
      .stdout.match(/^node_modules\/millrace\/.*/gm)
      ?.join("\n"),
  ).toBeUndefined()
})

const inBrowser = `
import { Collector, Stream } from "millrace"
import { Window } from "millrace/timeseries"

// The clocks go back on the first of these two days, so it has 25 hours.
const hoursPerDay = await Stream.range(0, 48)
  .mapPromise(async (hour) => Date.parse("2023-10-28T22:00Z") + hour * 3_600_000, { concurrency: 4 })
  .rateLimit({ limit: 10, per: "5 millis" })
  .through(Window.aggregate({
    window: Window.tumbling("1 day", { zone: "Europe/Berlin" }),
    time: (time) => time,
    collect: Collector.count(),
  }))
  .map(({ value }) => value)
  .toArray()
document.body.append(Object.assign(document.createElement("output"), { textContent: hoursPerDay.join(" ") }))`

it("runs a bundled pipeline with windows in Chromium, on a page that forbids eval", async () => {
  const executablePath = findProgram("chromium")
  expect(executablePath, "chromium, on the PATH").toBeDefined()
  const entryPoints = [app.write("browser.js", inBrowser)]
  const [bundle] = buildSync({ entryPoints, bundle: true, minify: true, format: "esm", write: false }).outputFiles
  const server = createServer(({ url }, response) => {
    if (url === "/main.js") return response.setHeader("content-type", "text/javascript").end(bundle.text)
    response.writeHead(200, { "content-type": "text/html", "content-security-policy": "script-src 'self'" })
    response.end(`<!doctype html><body><script type="module" src="/main.js"></script>`)
  })
  await once(server.listen(0, "127.0.0.1"), "listening")
  onTestFinished(() => void server.close())
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] })
  onTestFinished(() => browser.close())

  const page = await browser.newPage()
  page.setDefaultTimeout(120_000)
  const thrown = new Promise((resolve) => page.on("pageerror", resolve))
  await page.goto(`http://127.0.0.1:${server.address().port}`)
  expect(await Promise.race([thrown, page.textContent("output")])).toBe("25 24")
})
