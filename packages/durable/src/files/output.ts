import { checkOptions, outOfRange } from "@millrace/base"
import { type Csv, type FormatError, type IoError } from "@millrace/io"
import {
  Chunk,
  CsvEncoder,
  type CsvEncoderState,
  encodeInto,
  type Encoder,
  encodeSettings,
  ndjsonEncoder,
  Unwritable,
} from "@millrace/io/internal"
import * as Effect from "effect/Effect"
import type { CheckpointError } from "../errors.ts"
import type { Commit, OpenOutput, OutputConnector, OutputWriter } from "../output.ts"
import { extended, type Fingerprint } from "./fingerprint.ts"
import { type JobFolder, openFolder } from "./folder.ts"
import { type GrowingFile, openGrowing } from "./growing.ts"
import { filePath } from "./path.ts"

export interface FileOutputOptions {
  /** The folder for checkpoints, on a disk of this machine. It is made if need be, and several jobs can share it. */
  readonly checkpoints: string | URL
}

/** What has been written. */
interface Written<S> extends Fingerprint {
  readonly rows: number
  readonly encoder: S | undefined
}

export type StatefulEncoder<A, S> = Encoder<A> & { readonly state?: S }
type FileOutput<A, S> = OutputConnector<A, FormatError | IoError, never, Written<S>>

export function csvOutput(
  location: string | URL,
  options: Csv.EncodeOptions & FileOutputOptions,
): FileOutput<object, CsvEncoderState> {
  const settings = encodeSettings("Durable.toCsv", options, ["checkpoints"])
  const definition = { kind: "csv", ...settings }
  return fileOutput("Durable.toCsv", location, options, definition, (state) => new CsvEncoder(settings, state))
}

export function ndjsonOutput(location: string | URL, options: FileOutputOptions): FileOutput<unknown, undefined> {
  checkOptions("Durable.toNdjson: options", options, ["checkpoints"])
  return fileOutput("Durable.toNdjson", location, options, { kind: "ndjson" }, () => ndjsonEncoder)
}

function fileOutput<A, S>(
  caller: string,
  location: string | URL,
  options: FileOutputOptions,
  definition: OutputConnector<A>["definition"],
  makeEncoder: (state: S | undefined) => StatefulEncoder<A, S>,
): FileOutput<A, S> {
  const path = plainPath(`${caller}: path`, location)
  const output: FileOutput<A, S> = folderOutput(caller, options, definition, (folder, last, refuse) =>
    Effect.map(
      openGrowing(path, last, refuse),
      (file) => new FileWriter(file, folder, makeEncoder(last?.state.encoder), last?.state.rows ?? 0),
    ),
  )
  return { ...output, file: path }
}

type Resume<A, E, S> = OpenOutput<A, E, never, S>["resume"]

/** An output that keeps its lock and its checkpoint in a folder. */
export function folderOutput<A, E, S>(
  caller: string,
  options: FileOutputOptions,
  definition: OutputConnector<A>["definition"],
  resume: (folder: JobFolder, ...rest: Parameters<Resume<A, E, S>>) => ReturnType<Resume<A, E, S>>,
): OutputConnector<A, E | IoError, never, S> {
  const checkpoints = filePath(`${caller}: checkpoints`, options.checkpoints)
  return {
    definition,
    open: (job) =>
      Effect.map(openFolder(checkpoints, job), (folder) => ({
        load: () => folder.load(),
        place: folder.path,
        resume: (last, refuse) => resume(folder, last, refuse),
      })),
  }
}

export function plainPath(argument: string, location: string | URL): string {
  const path = filePath(argument, location)
  if (/\.gz$/i.test(path)) throw outOfRange(argument, "that of a plain file, since gzip can't be resumed", path)
  return path
}

/** The failure for what an encoder threw at a row. */
export function unwritable(thrown: unknown, file: string, row: number): Effect.Effect<never, FormatError> {
  if (!(thrown instanceof Unwritable)) throw thrown
  return Effect.fail(thrown.inRow(file, row))
}

const CHUNK_LENGTH = 256 * 1024

/** The rows reach the disk before the checkpoint that counts them, so a crash between the two leaves only a tail to cut. */
class FileWriter<A, S> implements OutputWriter<A, FormatError | IoError, never, Written<S>> {
  private readonly chunk = new Chunk()

  constructor(
    private readonly file: GrowingFile,
    private readonly folder: JobFolder,
    private readonly encoder: StatefulEncoder<A, S>,
    private rows: number,
  ) {}

  write(row: A): Effect.Effect<void, FormatError | IoError> | undefined {
    this.rows++
    try {
      encodeInto(this.chunk, this.encoder, row)
    } catch (thrown) {
      return unwritable(thrown, this.file.path, this.rows)
    }
    return this.chunk.length < CHUNK_LENGTH ? undefined : this.file.append(this.chunk.take())
  }

  commit({ pieces, replaces, finished }: Commit<Written<S>>): Effect.Effect<void, IoError | CheckpointError> {
    const { file, folder, encoder, rows, chunk } = this
    if (finished) chunk.addText(encoder.end?.() ?? "")
    const bytes = chunk.take()
    const state = { ...extended(file.content, bytes), rows, encoder: encoder.state }
    return Effect.gen(function* () {
      // The pieces come first, so that a state that can't be saved is refused before the rows are written.
      const publish = yield* folder.prepare(pieces(state), replaces)
      yield* file.append(bytes)
      yield* file.sync()
      yield* publish(() => file.keep())
    })
  }
}
