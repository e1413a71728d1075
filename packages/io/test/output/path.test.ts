import { execFileSync, spawnSync } from "node:child_process"
import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs"
import { open, readFile } from "node:fs/promises"
import { dirname, join } from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { gunzipSync } from "node:zlib"
import { Bytes, Csv, IoError, Json, Lines, Ndjson } from "@millrace/io"
import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import { describe, expect, it, onTestFinished, vi } from "vitest"
import { fileWith, live, openFiles, scratchFolder, textOf } from "../inputs.ts"

const content = (path) => readFileSync(path, "utf8")
const onLinux = it.runIf(process.platform === "linux")

/** Node does not export the class of a file handle. */
async function handlePrototype() {
  const handle = await open(fileWith(""))
  await handle.close()
  return Object.getPrototypeOf(handle)
}

/** Makes syncing any folder fail with `code`, until the test ends. */
async function failFolderSyncs(code) {
  const handles = await handlePrototype()
  const sync = vi.spyOn(handles, "sync").mockImplementation(async function () {
    if ((await this.stat()).isDirectory()) throw Object.assign(new Error(code), { code })
  })
  onTestFinished(() => sync.mockRestore())
}

describe("writing a path", () => {
  onLinux("fails if the disk does while the folder is synced", async () => {
    await failFolderSyncs("EIO")
    const writing = runPromise(Bytes.write(Stream.make("new"), fileWith("old")))
    await expect(writing).rejects.toMatchObject({ _tag: "IoError", code: "EIO" })
  })

  it("succeeds on a file system that can't sync a folder", async () => {
    await failFolderSyncs("EINVAL")
    const file = fileWith("old")
    await runPromise(Bytes.write(Stream.make("new"), file))
    expect(content(file)).toBe("new")
  })

  it("shows the old content until the new is whole, and keeps the permissions", async () => {
    const file = fileWith("old")
    chmodSync(file, 0o664)
    const seen = []
    await runPromise(
      Bytes.write(
        Stream.make("a", "b").map((chunk) => (seen.push(content(file)), chunk)),
        file,
      ),
    )
    expect([...seen, content(file)]).toEqual(["old", "old", "ab"])
    expect(statSync(file).mode & 0o777).toBe(0o664)
    expect(readdirSync(dirname(file))).toEqual(["data.csv"])
  })

  it("leaves the old file, and nothing else, after a failure or an interruption", async () => {
    const file = fileWith("old")
    await expect(runPromise(Lines.write(Stream.make("a").concat(Stream.fail("no")), file))).rejects.toBe("no")
    const stop = new AbortController()
    const stopping = Stream.make("a").concat(Stream.suspend(() => (stop.abort("stop"), Stream.never)))
    await expect(runPromise(Bytes.write(stopping, file), stop)).rejects.toBe("stop")
    expect(content(file)).toBe("old")
    expect(readdirSync(dirname(file))).toEqual(["data.csv"])
    expect(openFiles().filter((path) => path.startsWith(dirname(file)))).toEqual([])
  })

  it("writes chunks of any size in order, from a buffer that is reused", async () => {
    const sizes = Array.from({ length: 60 }, (_, n) => [1, 70_000, 900_000, 5, 1_100_000][n % 5])
    const buffer = Buffer.alloc(Math.max(...sizes))
    const file = fileWith("old")
    await runPromise(
      Bytes.write(
        Stream.from(sizes).map((size, n) => buffer.fill(n).subarray(0, size)),
        file,
      ),
    )
    expect(readFileSync(file).equals(Buffer.concat(sizes.map((size, n) => Buffer.alloc(size, n))))).toBe(true)
  })

  it("loses no line while the disk is slower than the source", async () => {
    const file = fileWith("old")
    const handles = await handlePrototype()
    const { write } = handles
    using _ = vi.spyOn(handles, "write").mockImplementation(async function (...args) {
      await sleep(10)
      return write.apply(this, args)
    })
    const lines = Array.from({ length: 4000 }, (_, n) => `${n}`.repeat(300))
    await runPromise(Lines.write(Stream.from(lines), file))
    expect(content(file) === `${lines.join("\n")}\n`).toBe(true)
  })

  it("goes on when the system takes only a part of a write", async () => {
    const file = fileWith("old")
    const handles = await handlePrototype()
    const { write } = handles
    using spy = vi.spyOn(handles, "write").mockImplementation(function (bytes, at) {
      return write.call(this, bytes, at, Math.min(3, bytes.length - at))
    })
    await runPromise(Bytes.write(Stream.make("0123456789"), file))
    expect([content(file), spy.mock.calls.length]).toEqual(["0123456789", 4])
  })

  it("keeps the old file when a sync fails on the way, though a later one would succeed", async () => {
    const file = fileWith("old")
    const handles = await handlePrototype()
    using _ = vi.spyOn(handles, "datasync").mockRejectedValueOnce(Object.assign(new Error("EIO"), { code: "EIO" }))
    const error = await runPromise(Effect.flip(Bytes.write(Stream.from(Array(20).fill(Buffer.alloc(500_000))), file)))
    expect([error.code, content(file), readdirSync(dirname(file))]).toEqual(["EIO", "old", ["data.csv"]])
  })

  it("may replace the file that is being read", async () => {
    const file = fileWith("n\n1\n2\n")
    await runPromise(
      Csv.write(
        Csv.read(file, { columns: { n: "integer" } }).map(({ n }) => ({ n: n * 2 })),
        file,
      ),
    )
    expect(content(file)).toBe("n\n2\n4\n")
  })

  it("writes through a link, even to a file that is not there yet", async () => {
    const link = join(scratchFolder(), "link")
    symlinkSync("target", link)
    for (const line of ["a", "b"]) await runPromise(Lines.write(Stream.make(line), link))
    expect([lstatSync(link).isSymbolicLink(), content(join(dirname(link), "target"))]).toEqual([true, "b\n"])
  })

  it.each([0, 50_000])("compresses %i lines for .gz", async (count) => {
    const file = join(scratchFolder(), "out.txt.gz")
    const lines = Array.from({ length: count }, (_, n) => `line ${n}`)
    await runPromise(Lines.write(Stream.from(lines), file))
    expect(gunzipSync(readFileSync(file)).toString()).toBe(lines.map((line) => `${line}\n`).join(""))
  })

  it.each([
    ["out.tsv", {}, "a\tb\n1\t2\n"],
    ["OUT.TSV.GZ", {}, "a\tb\n1\t2\n"],
    ["out.psv", {}, "a|b\n1|2\n"],
    ["out.tsv", { delimiter: "," }, "a,b\n1,2\n"],
    ["out.tsv.csv", {}, "a,b\n1,2\n"],
  ])("takes the delimiter of %s from its name, unless %j says", async (name, options, expected) => {
    const file = join(scratchFolder(), name)
    await runPromise(Csv.write(Stream.make({ a: 1, b: 2 }), file, options))
    expect(await textOf(Bytes.read(file))).toBe(expected)
  })

  it.each([
    ["out.xlsx", "open a .csv"],
    ["out.ZIP", "with .gz"],
    ["out.csv.zst", "with .gz"],
    ["out.tar.gz", "not a .tar file"],
    ["out.parquet", "Parquet.write"],
  ])("refuses text, but not bytes, for %s", async (name, advice) => {
    const file = join(scratchFolder(), name)
    for (const { write } of [Csv, Json, Lines, Ndjson]) expect(() => write(Stream.empty, file)).toThrow(advice)
    await runPromise(Bytes.write(Stream.make("as given"), file))
    expect(await textOf(Bytes.read(file))).toBe("as given")
  })

  onLinux("removes what a killed writer left, and nothing of a live one or of another machine", async () => {
    const folder = scratchFolder()
    const file = join(folder, "out.csv")
    const program = `import { Lines, Ndjson } from "millrace/io"; import { runPromise, Stream } from "millrace"
      const killed = Stream.make("x".repeat(300_000), "").map((text) => text || process.kill(process.pid, "SIGKILL"))
      const first = Stream.fromEffect(Ndjson.writeBy(killed, () => process.argv[1]))
      await runPromise(Lines.write(first, process.argv[1]))`
    spawnSync(process.execPath, ["--import=tsx", "--input-type=module", "-e", program, file])
    const left = readdirSync(folder)
    expect(left).toHaveLength(2)
    const foreign = left[0].replace(/-\w{12}-/, "-000000000000-")
    const ofReusedId = left[0].replace(/(-\w{12})-\d+-/, `$1-${process.pid}-`)
    for (const name of [foreign, ofReusedId]) writeFileSync(join(folder, name), "")

    const inner = Stream.fromEffect(Lines.write(Stream.make("inner"), file))
    await runPromise(
      Lines.write(
        inner.map(() => "outer"),
        file,
      ),
    )
    expect([readdirSync(folder).toSorted(), content(file)]).toEqual([[foreign, "out.csv"], "outer\n"])
  })

  it("fails before it starts the stream if the folder is missing", async () => {
    const file = join(scratchFolder(), "none", "out.csv")
    const error = await runPromise(Effect.flip(Lines.write(Stream.fail("started"), file)))
    expect(error.message).toBe(`Can't write ${file}: no such file or folder (ENOENT).`)
  })

  it.runIf(existsSync("/dev/full"))("reports a full disk as a typed error", async () => {
    const error = await runPromise(Effect.flip(Lines.write(live("a"), "/dev/full")))
    expect(error).toBeInstanceOf(IoError)
    expect(error.message).toBe("Can't write /dev/full: the disk is full (ENOSPC).")
  })

  onLinux("keeps the old file when the new one can't grow", () => {
    const file = fileWith("old")
    const program = `import { Lines } from "millrace/io"; import { runPromise, Stream } from "millrace"
      process.on("SIGXFSZ", () => {})
      await runPromise(Lines.write(Stream.make("x".repeat(9999)).forever(), process.argv[1])).catch((e) => console.log(e._tag, e.code))`
    const node = [process.execPath, "--import=tsx", "--input-type=module", "-e", program, file]
    expect(execFileSync("sh", ["-c", 'ulimit -f 4096; exec "$@"', "sh", ...node], { encoding: "utf8" })).toBe(
      "IoError EFBIG\n",
    )
    expect([content(file), readdirSync(dirname(file))]).toEqual(["old", ["data.csv"]])
  })

  onLinux("writes a named pipe directly, and can be interrupted while it has no reader", async () => {
    const pipe = join(scratchFolder(), "pipe")
    execFileSync("mkfifo", [pipe])
    const write = Lines.write(Stream.make("a"), pipe)
    await expect(runPromise(write, { signal: AbortSignal.timeout(30) })).rejects.toThrow(/timeout/)
    const [, read] = await Promise.all([runPromise(write), readFile(pipe, "utf8")])
    expect([read, statSync(pipe).isFIFO()]).toEqual(["a\n", true])
  })
})

it("keeps the old file of every group when the source of groupByKey fails", async () => {
  const paths = [fileWith("old"), fileWith("old")]
  const groups = Stream.range(1, 20)
    .concat(Stream.fail("boom"))
    .groupByKey((n) => n % 2)
  const written = groups.mapEffect(
    ([key, group]) =>
      Csv.write(
        group.map((n) => [n]),
        paths[key],
      ),
    { concurrency: "unbounded" },
  )
  await expect(written.toArray()).rejects.toBe("boom")
  expect(paths.map(content)).toEqual(["old", "old"])
})
