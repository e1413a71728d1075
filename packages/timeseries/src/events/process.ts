import { type Accumulated, checkStep, describe } from "@millrace/base"
import { instantOf } from "../event-time.ts"
import { showInstant } from "../instant.ts"
import { Agenda, Entry } from "../window/agenda.ts"
import { type Cell, EventMachine, type Reading } from "./machine.ts"

/** The user's functions, checked. */
export interface Behaviour {
  readonly initial: (key: unknown) => unknown
  readonly step: (state: unknown, event: unknown) => Accumulated<unknown, unknown>
  readonly due: ((state: unknown) => unknown) | undefined
  readonly onDue: ((state: unknown, key: unknown, time: number) => Accumulated<unknown, unknown>) | undefined
  readonly limit: number
}

/** The user's state for one key, and its timer. */
class Slot extends Entry {
  value: unknown = undefined
  /** When its timer was set, among all of them. Those for one time fire in that order. */
  order = 0
  /** How often its timer has fired in a row in a way that might never end. */
  repeats = 0

  constructor(readonly cell: Cell<Slot>) {
    super()
  }
}

type SavedSlot = readonly [value: unknown] | readonly [value: unknown, due: number, order: number]

export class Process extends EventMachine<Slot> {
  private readonly agenda = new Agenda<Slot>()

  constructor(
    reading: Reading,
    private readonly behaviour: Behaviour,
    grace: number,
    tracked: boolean,
  ) {
    super([reading], grace, tracked)
  }

  protected get due(): number {
    return this.agenda.first?.filedFor ?? Infinity
  }

  protected step(cell: Cell<Slot>, event: unknown): void {
    const { initial, step } = this.behaviour
    const slot = cell.state
    if (slot !== undefined) slot.repeats = 0
    this.apply(cell, step(slot === undefined ? initial(cell.key) : slot.value, event))
  }

  protected fire(time: number): Cell<Slot> | undefined {
    const slot = this.agenda.first
    if (slot === undefined || slot.filedFor > time) return undefined
    const { onDue, limit } = this.behaviour
    const { cell, filedFor: due } = slot
    if (slot.repeats >= limit) throw endless(cell.key, due, limit)
    this.agenda.remove(slot)
    this.apply(cell, onDue!(slot.value, cell.key, due))
    slot.repeats = time === Infinity || slot.filedFor <= due ? slot.repeats + 1 : 0
    return cell
  }

  protected saveState({ value, filedFor, order }: Slot): SavedSlot {
    return filedFor === Infinity ? [value] : [value, filedFor, order]
  }

  protected restoreStates(saved: ReadonlyArray<readonly [Cell<Slot>, SavedSlot]>): void {
    const timers: Array<readonly [Slot, number]> = []
    for (const [cell, [value, due, order = 0]] of saved) {
      const slot = (cell.state = new Slot(cell))
      slot.value = value
      slot.order = order
      if (due !== undefined) timers.push([slot, due])
    }
    for (const [slot, due] of timers.toSorted((a, b) => a[1] - b[1] || a[0].order - b[0].order)) {
      this.agenda.file(slot, due)
    }
  }

  private apply(cell: Cell<Slot>, outcome: Accumulated<unknown, unknown>): void {
    const [value, values] = checkStep(outcome)
    if (value !== undefined) this.keep((cell.state ??= new Slot(cell)), value)
    else if (cell.state !== undefined) {
      this.agenda.remove(cell.state)
      // The agenda may refer to the slot until its time has come.
      cell.state.value = undefined
      cell.state = undefined
    }
    for (const result of values) this.results.push(result)
  }

  private keep(slot: Slot, value: unknown): void {
    const { due: dueOf } = this.behaviour
    slot.value = value
    const given = dueOf?.(value)
    const due = given == null || given === Infinity ? Infinity : instantOf(given, value)
    if (due === slot.filedFor) return
    slot.order = this.count++
    if (due === Infinity) this.agenda.remove(slot)
    else this.agenda.file(slot, due)
  }
}

function endless(key: unknown, due: number, limit: number): RangeError {
  return new RangeError(
    `Events.process: the timer of key ${describe(key)} has fired ${limit} times in a row, without moving forward or ` +
      `after the input ended, and is due again at ${showInstant(due)}. Make onDue return a state that is no longer due, ` +
      "or raise limit.",
  )
}
