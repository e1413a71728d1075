import { DEFERRED, END, MARK, START, WIDTH } from "../src/quick/protocol"

export function startOf(slot: i32): i32 {
  return load<u16>(slot, START)
}

export function endOf(slot: i32): i32 {
  return load<u16>(slot, END)
}

export function markOf(slot: i32): i32 {
  return load<u16>(slot, MARK)
}

export function setSpan(slot: i32, start: i32, end: i32, mark: i32): void {
  store<u16>(slot, start, START)
  store<u16>(slot, end, END)
  store<u16>(slot, mark, MARK)
}

export function setHeading(heading: i32, start: i32, end: i32, mark: i32, width: i32): void {
  setSpan(heading, start, end, mark)
  store<u16>(heading, width, WIDTH)
}

export function addMark(slot: i32, bit: i32): void {
  store<u16>(slot, markOf(slot) | bit, MARK)
}

export function defer(slot: i32, heading: i32): void {
  addMark(slot, DEFERRED)
  addMark(heading, DEFERRED)
}
