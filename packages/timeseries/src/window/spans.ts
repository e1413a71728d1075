/** A stretch of time, and the collector's state for one key's events in it. It is its own node in `Spans`. */
export class Span {
  /** Whether it took an event since the last interim results. */
  changed = true
  left: Span | undefined = undefined
  right: Span | undefined = undefined

  constructor(
    public start: number,
    public end: number,
    public state: unknown,
  ) {}
}

/**
 * One key's open spans, which never overlap, in order of time. It is a splay tree: with one span it allocates nothing,
 * input that runs forwards or backwards stays at the root, and input in any order costs a logarithm.
 */
export class Spans {
  private root: Span | undefined = undefined

  get first(): Span | undefined {
    return this.after(-Infinity)
  }

  /** The last span that starts at or before `time`. */
  atOrBefore(time: number): Span | undefined {
    const root = (this.root &&= splay(this.root, time))
    if (root === undefined || root.start <= time) return root
    return (root.left &&= splay(root.left, time))
  }

  /** The first span that starts after `time`. */
  after(time: number): Span | undefined {
    const root = (this.root &&= splay(this.root, time))
    if (root === undefined || root.start > time) return root
    return (root.right &&= splay(root.right, time))
  }

  insert(span: Span): Span {
    if (this.root !== undefined) {
      const near = splay(this.root, span.start)
      if (near.start < span.start) {
        span.left = near
        span.right = near.right
        near.right = undefined
      } else {
        span.right = near
        span.left = near.left
        near.left = undefined
      }
    }
    return (this.root = span)
  }

  remove(span: Span): void {
    const { left, right } = splay(this.root!, span.start)
    span.left = span.right = undefined
    if (left === undefined) this.root = right
    else {
      this.root = splay(left, span.start)
      this.root.right = right
    }
  }

  toArray(): Array<Span> {
    const all: Array<Span> = []
    const above: Array<Span> = []
    for (let at = this.root; at !== undefined || above.length > 0; at = all.at(-1)!.right) {
      for (; at !== undefined; at = at.left) above.push(at)
      all.push(above.pop()!)
    }
    return all
  }
}

/** Gathers the two sides while a tree is splayed: the earlier spans on its right, and the later on its left. */
const sides = new Span(NaN, NaN, undefined)

/** Brings to the root the span that starts at `time`, or else one next to it. This is Sleator and Tarjan's top-down way. */
function splay(root: Span, time: number): Span {
  let earlier = sides
  let later = sides
  for (;;) {
    if (time < root.start && root.left !== undefined) {
      if (time < root.left.start) {
        const child: Span = root.left
        root.left = child.right
        child.right = root
        root = child
        if (root.left === undefined) break
      }
      later = later.left = root
      root = root.left!
    } else if (time > root.start && root.right !== undefined) {
      if (time > root.right.start) {
        const child: Span = root.right
        root.right = child.left
        child.left = root
        root = child
        if (root.right === undefined) break
      }
      earlier = earlier.right = root
      root = root.right!
    } else break
  }
  earlier.right = root.left
  later.left = root.right
  root.left = sides.right
  root.right = sides.left
  sides.left = sides.right = undefined
  return root
}
