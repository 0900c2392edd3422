import { once } from 'node:events'
import { isMainThread, parentPort, Worker } from 'node:worker_threads'
import { createEngine } from '../engines/nuages.mjs'
import { cycling, median, warm } from '../measure.mjs'
import { amount, table, times } from '../publish.mjs'
import { dataSets, workloads } from '../workloads.mjs'

if (!isMainThread) {
  const template = createEngine().getTemplate('select')
  const run = cycling((data) => template.render(data), dataSets(workloads[0]))
  parentPort.on('message', () => {
    let count = 0
    warm(() => (run(), count++), 1000)
    parentPort.postMessage(count)
  })
}

async function pagesInASecond(threads) {
  const counts = await Promise.all(threads.map((thread) => (thread.postMessage('go'), once(thread, 'message'))))
  return counts.reduce((sum, [count]) => sum + count, 0)
}

export async function workers() {
  const threads = [0, 1].map(() => new Worker(new URL(import.meta.url)))
  await pagesInASecond(threads)
  const rounds = []
  while (rounds.length < 5) rounds.push([await pagesInASecond(threads.slice(0, 1)), await pagesInASecond(threads)])
  await Promise.all(threads.map((thread) => thread.terminate()))
  const [one, two] = [0, 1].map((index) => amount(median(rounds.map((round) => round[index]))))
  return table(['selects a second, one worker', 'two workers', 'gain'], [[one, two, times(median(rounds.map(([a, b]) => b / a)))]])
}
