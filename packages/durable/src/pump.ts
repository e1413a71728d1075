import {
  type AnyEffect,
  type Cursor,
  END,
  isSignal,
  type Outcome,
  planOf,
  type Polled,
  type Release,
  type Run,
  streamOf,
  WAIT,
} from "@millrace/stream/internal"
import type { Checkpoint } from "./checkpoint/codec.ts"
import type { Identity } from "./checkpoint/accept.ts"
import { seal } from "./checkpoint/seal.ts"
import { Gate } from "./gate.ts"
import type { Seal, Writer } from "./output.ts"
import type { OpenSource } from "./source.ts"
import { isStateful, type Rows, type StatefulCursor, type Step } from "./stages/step.ts"

/** A job whose checkpoint, source and output have been opened and accepted. */
export interface OpenJob {
  readonly identity: Identity
  readonly every: number
  readonly source: OpenSource<unknown, unknown, unknown, unknown>
  readonly steps: ReadonlyArray<Step>
  readonly states: Checkpoint["states"]
  readonly writer: Writer<unknown, unknown, unknown, unknown>
}

/** One run of a job: it moves rows from the source through the steps to the writer, and gives no elements itself. */
export class Pump implements Cursor<never> {
  private readonly gate: Gate<unknown>
  private readonly stages: Array<StatefulCursor<unknown>> = []
  private readonly results: Cursor<unknown>
  private waiting = false
  private finished = false

  constructor(
    private readonly job: OpenJob,
    private readonly run: Run,
  ) {
    const commit = (): AnyEffect => this.commit(false)
    const rehearse = (): AnyEffect => this.sealer(false)(undefined)
    this.gate = new Gate(planOf("rows", job.source.rows), { every: job.every, commit, rehearse }, run)
    let rows = rowsOf(this.gate)
    for (const step of job.steps) {
      if (!isStateful(step)) rows = step(rows)
      else {
        const stage = step.open(planOf("rows", rows), job.states[this.stages.length], run)
        this.stages.push(stage)
        rows = rowsOf(stage)
      }
    }
    this.results = planOf("rows", rows).open(run)
  }

  poll(): Polled<never> {
    if (this.waiting) {
      this.waiting = false
      this.run.result()
      if (this.finished) return END
    }
    const { results, job } = this
    for (;;) {
      const row = results.poll()
      if (isSignal(row)) {
        if (row === WAIT) return WAIT
        this.finished = true
        return this.wait(this.commit(true))
      }
      const answer = job.writer.write(row)
      if (answer === "commit") this.gate.commitSoon()
      else if (answer !== undefined) return this.wait(answer)
    }
  }

  close(outcome: Outcome): Release {
    return this.results.close(outcome)
  }

  private wait(effect: AnyEffect): typeof WAIT {
    this.waiting = true
    return this.run.wait(effect)
  }

  private commit(finished: boolean): AnyEffect {
    return this.job.writer.commit(this.sealer(finished), finished)
  }

  private sealer(finished: boolean): Seal<unknown> {
    const { identity, source, steps } = this.job
    const position = source.position()
    const states = finished ? [] : this.stages.map((stage) => stage.save())
    return (output) => seal({ ...identity, finished, position, states, output }, steps.filter(isStateful))
  }
}

function rowsOf(cursor: Cursor<unknown>): Rows {
  return streamOf({ open: () => cursor })
}
