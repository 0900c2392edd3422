import dayjs from 'dayjs'
import moment from 'moment'
import { Engine, type FilterContext, Library, type Tools } from 'nuages'
import { date } from 'nuages/filters'

const engine = new Engine({ jsValues: true })
const tools: Tools[] = [engine, engine.inLanguage('de'), engine.inLanguage(undefined)]
export const texts: string[] = [tools[0].ngettext('a', 'b', 2, { count: 2 }), engine.url('post', { pk: 1 }), engine.static('a.css')]
// @ts-expect-error A count is a number.
engine.ngettext('a', 'b', '2')

new Library()
  .filter('a', (context, value: string) => (context satisfies FilterContext).gettext(value), { takesContext: true })
  // @ts-expect-error A filter's context has no variables.
  .filter('b', (context) => context.get('x'), { takesContext: true })
  .simpleTag('c', (context) => context.url('post', [context.get('pk')]), { takesContext: true })
  .simpleBlockTag('d', (source) => source satisfies string, { raw: true })
  .tag('e', (opening) => () => opening.body satisfies string, { end: 'ende', raw: true })

date(dayjs())
date(moment())
