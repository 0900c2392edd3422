import { escape } from '../helpers.mjs'

export const line = {
  id: 'line',
  title: 'one line, two variables',
  page: 'line',
  make: ({ below, words }) => ({ name: words(2, 8), count: below(50) }),
  django: {
    line: `<p>Hello {{ name }}, you have {{ count }} new messages.</p>`,
  },
  embedded: {
    line: `<p>Hello <%= it.name %>, you have <%= it.count %> new messages.</p>`,
  },
  pug: {
    line: `p Hello #{self.name}, you have #{self.count} new messages.`,
  },
  handlebars: {
    line: `<p>Hello {{name}}, you have {{count}} new messages.</p>`,
  },
  byHand: ({ name, count }) => `<p>Hello ${escape(name)}, you have ${count} new messages.</p>`,
}
