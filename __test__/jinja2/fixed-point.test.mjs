import test from 'ava'
import { Jinja2 } from 'nuages'

const EDGES = [0, -0, 0.5, 1.5, 2.5, 0.125, 2.675, 1.005, -0.001, 0.995, 9.9999, 3_999_999_999.5, 2 ** 53, 1e21, 5e-324, Infinity, -Infinity, NaN, true]

test('a constant fixed-point format prints as one from the data does', (t) => {
  const spread = Array.from({ length: 400 }, (_, at) => [Math.sin(at) * 10 ** (at % 13), (at * 1005) / 1000, -at / 8]).flat()
  for (const places of [0, 1, 2, 3, 6, 9, 10, 20]) {
    const data = { numbers: [...EDGES, ...spread], pattern: `%.${places}f` }
    const [constant, variable] = [`'${data.pattern}'`, 'pattern'].map((pattern) =>
      new Jinja2().fromString(`{% for n in numbers %}{{ ${pattern}|format(n) }} {% endfor %}`),
    )
    // The second render has inlined code.
    for (let pass = 0; pass < 2; pass++) t.is(constant.render(data), variable.render(data))
  }
})
