import benny from 'benny'

const sink = Buffer.allocUnsafeSlow(64 << 20)

/** Writes a page out as a server would. Until then, a JS engine's string is only a tree of pieces. */
export const writeOut = (page) => (typeof page === 'string' ? sink.write(page) : page.length)

/** A function that renders the next data set and writes it out. */
export function cycling(render, dataSets) {
  let turn = 0
  return () => writeOut(render(dataSets[turn++ % dataSets.length]))
}

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

export function warm(run, milliseconds) {
  for (const end = performance.now() + milliseconds; performance.now() < end; ) run()
}

async function quietly(work) {
  const { log } = console
  console.log = () => {}
  try {
    return await work()
  } finally {
    console.log = log
  }
}

/** Microseconds a call. A case first runs untimed, or it would pay for the heap that the one before it left. */
async function time(run, milliseconds) {
  warm(run, milliseconds / 2)
  const options = { minSamples: 5, minTime: milliseconds / 10000, maxTime: 0.001, delay: 0 }
  const { results } = await quietly(() => benny.suite('', benny.add('', () => run, options)))
  return results[0].details.mean * 1e6
}

/**
 * Times each case for about `milliseconds` in every round, in an order that rotates. Gives, for each round,
 * microseconds by name.
 */
export async function interleave(cases, rounds, milliseconds = 200) {
  const entries = Object.entries(cases)
  const results = []
  for (let round = 0; round < rounds; round++) {
    const order = entries.map((_, index) => entries[(index + round) % entries.length])
    const microseconds = {}
    for (const [name, run] of order) microseconds[name] = await time(run, milliseconds)
    results.push(microseconds)
  }
  return results
}

/** The median over the rounds of how many times faster `name` is than `other`. */
export const speedRatio = (rounds, name, other) => median(rounds.map((round) => round[other] / round[name]))
export const medianTime = (rounds, name) => median(rounds.map((round) => round[name]))
