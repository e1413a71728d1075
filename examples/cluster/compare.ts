/** How many of the expected results are missing, and how many that were found are repeats or were never expected. */
export function compare(
  expected: ReadonlyArray<string>,
  found: ReadonlyArray<string>,
): { lost: number; duplicated: number } {
  const missing = new Set(expected)
  const duplicated = found.filter((result) => !missing.delete(result)).length
  return { lost: missing.size, duplicated }
}
