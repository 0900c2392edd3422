// node first-renders.mjs ENGINE COUNT: prints the milliseconds that this new process takes to compile the list page and render it.
import { dataSets } from '../data.mjs'
import { engines } from '../engines/index.mjs'
import { cycling } from '../measure.mjs'
import { list } from '../pages/list.mjs'

const [name, renders] = process.argv.slice(2)
const data = dataSets(list)
const start = performance.now()
const run = cycling(engines.find((engine) => engine.name === name).compile(list), data)
for (let count = 0; count < Number(renders); count++) run()
console.log(performance.now() - start)
