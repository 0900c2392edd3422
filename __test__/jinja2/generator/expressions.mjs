/**
 * Expressions by type. In a form, `«type»` stands for an expression of that type, and `«a|b»` for one of the words.
 * A result that Jinja2 prints with its address, such as a generator, always goes on into a list or a string.
 */
import { float, integer, text } from './data.mjs'

const lines = (forms) => forms.trim().split(/\s*\n\s*|\s+;\s+/)

const LEAVES = {
  str: lines(`s ; t ; safe ; user.name ; user['name'] ; «quoted» ; «quoted» ; «quoted»|safe`),
  int: lines(`i ; n ; user.age ; «integer» ; «small» ; «small»`),
  float: lines(`f ; «real» ; «2.0|0.0|1e16|100.0|0.5»`),
  bool: lines(`yes ; no ; «true|false|True»`),
  ints: lines(`ints ; [«small», «small», «integer»] ; []`),
  strs: lines(`words ; user.tags ; [«quoted», «quoted»]`),
  dict: lines(`d ; user ; {} ; {'a': «small», 'k': «quoted»}`),
  other: lines(`nil ; none ; missing ; user.nothing ; d.a ; d['key'] ; ints[«small»] ; words[-«small»] ; x ; y ; z ; x ; y`),
}

const FORMS = {
  str: lines(`
    «any» ~ «any» ~ n ; «plain» ~ «any» ~ «str» ; «quoted»|safe ~ «quoted» ; «str» + «str» ; «str» * «small» ; «str» if «any» else «str» ; «str» or «str»
    «str»[«index»:«index»] ; «str»[«index»:«index»:«2|-1|-2»] ; «str»[«small»:]
    «any»|«upper|lower|capitalize|title|trim|e|escape|forceescape|safe|string|striptags» ; «str»|«upper|title|trim|e|urlencode|reverse|striptags»
    «str»|center(«width») ; «str»|trim(«str») ; «str»|replace(«str», «str») ; «str»|replace(«'a'|' '|''|'<'», «str», «small»)
    «str»|indent ; «str»|indent(«small», «bool», blank=«bool») ; «str»|indent('> ', first=true)
    «str»|truncate(«width») ; «str»|truncate(«width», «bool», «'…'|'<'|''», «small»)
    «str»|wordwrap(«width») ; t|wordwrap(«width», «bool», «none|'<br>'», «true|false»)
    «str»|urlize ; t|urlize(«width», «bool», target='_top') ; «number»|filesizeformat(«bool») ; «dict»|urlencode ; «dict»|xmlattr
    «json»|tojson ; «json»|tojson(indent=«small») ; «json»|pprint
    «list»|join ; «list»|join(«str») ; users|join(«str», attribute=«'name'|'city'|'tags.0'») ; «str».join(«strs»)
    «other»|default(«str») ; «any»|default(«str», true) ; «other»|d
    '«%s|%r|%5s|%-6s.|%.2s|<%s%%|%a»' % («any»,) ; '«%d|%5d|%-5d.|%05d|%+d|%x|%#o|%.3d|% d»' % «int» ; '%s and %s'|format(«any», «any»)
    '«%f|%.2f|%.0f|%8.3f|%+.1f|%e|%.2E|%g|%.3g|%#g|%010.2f|%d»'|format(«number») ; '%(a)s-%(b)s' % {'a': «any», 'b': «any»}
    ('<i>%s</i>'|safe) % («any»,) ; ('<i>{}</i>{b}'|safe).format(«any», b=«any») ; '{1}{{{0!r}}}'.format(«any», «any»)
    '{:«5|<5|^6|*>7|.2|s»}'.format(«plain») ; '{:«d|,|_|08,|+|#x|b|^7|=+6|.1f|#010b|e|%»}'.format(«int») ; '{0[name]}'.format(user)
    '{:«.2f|,.2f|10.3|e|.3g|.0%|+012,.1f|g|>9|.0f|z.1f»}'.format(«float»)
    «str».«upper|lower|title|capitalize|swapcase|casefold|strip|lstrip|rstrip|expandtabs»() ; «str».«strip|lstrip|rstrip|removeprefix|removesuffix»(«str»)
    «str».«center|ljust|rjust»(«width», '*') ; «str».zfill(«width») ; «str».replace(«str», «str») ; «str».replace('', '-', «small»)
    _('Hello <b>%(name)s</b>', name=«any») ; ngettext('%(num)d cat', '%(num)d cats', «int») ; pgettext('c', 'a & b')`),
  int: lines(`
    «int» «+|-|*|//|%» «int» ; -«int» ; «int» ** «small» ; «int»|abs ; «bool» + «int» ; «int»|round(«-1|0|2|-3») ; «int» if «any» else «int»
    «list»|«length|count» ; «str»|«length|wordcount|int» ; «dict»|length ; «number»|int ; «str»|int(«small», «2|16|0») ; '«0x1F|0b11|1_0|ff| 12 »'|int(-1, «2|16|0|10»)
    «ints»|sum ; users|sum(attribute='age', start=«int») ; «str».«find|rfind|count»(«str») ; «str».«find|rfind|count»(«'a'|''|' '», «index», «index») ; «ints».count(«int»)`),
  float: lines(`
    «number» «+|-|*|/|//|%» «float» ; «int» / «int» ; -«float» ; «float»|abs ; «float» ** «0|1|2» ; «str»|float ; «number»|float ; floats|sum
    «float»|round ; «float»|round(«1|2|-1|5») ; «number»|round(«0|1|2», «'ceil'|'floor'») ; 2 ** -«small»`),
  bool: lines(`
    «any» «==|!=» «any» ; «number» «<|<=|>|>=|==» «number» ; «str» «<|<=|>|>=|==» «str» ; «int» < «int» <= «int» ; «ints» «<|>=|==» «ints» ; not «any»
    «any» «in|not in» «list» ; «str» «in|not in» «str» ; «str» in «dict» ; «int» in range(«small», «width», «1|2|3») ; «bool» «and|or» «bool»
    «any» is «defined|undefined|none|string|number|integer|float|boolean|mapping|iterable|true|false|escaped|lower|upper|not none|not defined»
    «json» is «sequence|callable» ; «int» is «odd|even» ; «int» is divisibleby(«int») ; «int» is «eq|ne|lt|ge|gt|le»(«number») ; «any» is in(«list»)
    «str».«isalpha|isdigit|isspace|isalnum|istitle|islower»() ; «str».«startswith|endswith»(«str») ; «str».startswith(('a', 'F', ''), «index»)`),
  ints: lines(`
    «ints» + «ints» ; «ints» * «small» ; «ints»[«index»:«index»:«1|2|-1»] ; «ints»|sort(«bool») ; «ints»|«unique|reverse|select|reject»|list
    range(«small»)|list ; range(«index», «width», «1|2|-1»)[«small»:]|list ; «ints»|«select|reject»(«'odd'|'even'»)|list ; «ints»|select(«'>'|'eq'|'le'», «int»)|list
    users|map(attribute='age')|list ; «strs»|map(«'length'|'int'»)|list`),
  strs: lines(`
    «str».«split|rsplit|splitlines»() ; «str».«split|rsplit»(«' '|'a'|', '|none», «-1|0|1|2») ; «str»|list ; «strs»|sort(case_sensitive=«bool») ; «strs»|unique(«bool»)|list
    «strs»|map(«'upper'|'trim'|'e'»)|list ; «strs»|map('replace', 'a', «str»)|list ; «dict»|list ; «dict».keys()|list ; users|map(attribute='city', default=«str»)|list
    users|«selectattr|rejectattr»(«'city'|'tags'»)|map(attribute='name')|list ; users|selectattr('age', «'gt'|'=='», «small»)|map(attribute='name')|list`),
  dict: lines(`{«str»|lower|forceescape|striptags: «json», 'b': «json»} ; dict(a=«json», b=«json») ; dict(«dict», z=«json») ; «dict».copy() ; dict([('p', «json»)])`),
  mixed: lines(`
    [«any», «any»] ; («any», «any») ; («any»,) ; «list»|batch(«1|2|3», «none|'-'»)|list ; «list»|slice(«1|2|3», «none|0»)|list ; range(«small», «width»)
    «dict»|dictsort(«bool», reverse=«bool») ; «dict»|items|list ; «dict».«items|values|keys»() ; «str».«partition|rpartition»(«' '|'a'»)
    users|sort(attribute=«'name'|'age,name'|'age'», reverse=«bool»)|map(attribute='name')|list ; users|groupby(«'age'|'name'», case_sensitive=«bool») ; users|groupby('city', default='?')|map(attribute='grouper')|list`),
  other: lines(`
    «list»|«first|last» ; «ints»|«min|max» ; «strs»|«min|max» ; users|«min|max»(attribute='name') ; «list»[«-1|0|1|9»] ; «str»[«-1|0|2|40»] ; «dict».get(«str») ; «dict».get('a', «any»)
    «any» «and|or» «any» ; «any» if «any» ; «any» if «any» else «any» ; {1: 'a', 2.5: 'b', none: 'c', (1, 2): 'd'}[«1|1.0|true|2.5|none|(1, 2)|3»] ; «other».name ; users[0].«name|city|tags»`),
}

const UNIONS = {
  number: 'int float',
  list: 'ints strs ints strs mixed',
  json: 'plain int float bool ints dict',
  any: 'str str int float bool list dict other other',
}

const quoted = (value) => JSON.stringify(value).replace(/[{}]/g, (brace) => `\\x${brace.charCodeAt(0).toString(16)}`)

export class Expressions {
  constructor(random) {
    this.random = random
  }

  #atom(type) {
    const { random } = this
    const atoms = {
      quoted: () => quoted(text(random, 3)),
      plain: () => random.word('s t user.name'),
      integer: () => `(${integer(random)})`,
      real: () => `(${float(random).toExponential()})`,
      small: () => random.between(0, 4),
      width: () => random.between(3, 14),
      index: () => random.word('none 0 1 2 5 -1 -2 -7 n'),
    }
    return atoms[type]?.()
  }

  /** Fills in the holes of a form. */
  fill(form, depth) {
    return form.replace(/«(.*?)»/g, (_, hole) => (hole.includes('|') ? this.random.pick(hole.split('|')) : (this.#atom(hole) ?? this.of(hole, depth))))
  }

  of(wanted, depth) {
    const { random } = this
    let type = wanted
    while (type in UNIONS) type = random.word(UNIONS[type])
    if (type === 'plain') return this.#atom(type)
    const isLeaf = type in LEAVES && (depth <= 0 || random.chance(0.3))
    const filled = this.fill(random.pick(isLeaf ? LEAVES[type] : FORMS[type]), depth - 1)
    return /^[\w.]+$/.test(filled) && !/^\d/.test(filled) ? filled : `(${filled})`
  }
}
