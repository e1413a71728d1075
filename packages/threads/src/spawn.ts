import { createRequire } from "node:module"
import { extname } from "node:path"
import { pathToFileURL } from "node:url"
import { Piscina } from "piscina"
import type { Request, Setup } from "./protocol.ts"

const entry = new URL(`./worker${extname(new URL(import.meta.url).pathname)}`, import.meta.url)

/** Starts `size` threads that can load `module`. */
export function spawn(module: URL, size: number): Piscina<Request, void> {
  // Run from its source, this library needs the loader for its own entry, and so before the thread starts.
  const early = loadersFor(entry)
  const script = early.map((api) => `(await import(${JSON.stringify(api)})).register()`).join(";")
  const workerData: Setup = { module: module.href, loaders: early.length > 0 ? [] : loadersFor(module) }
  const piscina = new Piscina<Request, void>({
    filename: entry.href,
    minThreads: size,
    maxThreads: size,
    workerData,
    recordTiming: false,
    // An idle thread that blocks on Atomics runs none of its module's timers, and reports no rejection.
    atomics: "disabled",
    ...(early.length > 0 && { execArgv: ["--import", `data:text/javascript,${encodeURIComponent(script)}`] }),
  })
  // No task is there to fail, and the thread is replaced. Without a listener, this would end the process.
  return piscina.on("error", (error: unknown) => console.error(`An idle thread of ${module.href} died:`, error))
}

/**
 * tsx does not follow a program into its threads, so each must register it again: the copy that runs this process if
 * there is one, or else the one installed beside the file. With neither, it is up to Node.
 */
function loadersFor(file: URL): Array<string> {
  if (!/\.[cm]?tsx?$/.test(file.pathname)) return []
  const running = process.execArgv.filter((argument) => /[\\/]tsx[\\/]dist[\\/]/.test(argument))
  for (const base of [...running, file]) {
    try {
      const { resolve } = createRequire(base)
      // Only the ES build of its API finds its own hooks.
      return ["tsx/esm/api", "tsx/cjs/api"].map((api) => pathToFileURL(resolve(api)).href.replace(/\.cjs$/, ".mjs"))
    } catch {
      continue
    }
  }
  return []
}
