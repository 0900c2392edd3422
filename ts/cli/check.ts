import { relative } from 'node:path'
import { checkTemplates } from '../analysis/check'
import { isWarning, type Problem, PROBLEM_KINDS } from '../analysis/problem'
import { Reports } from '../analysis/reports'
import { missingRows, missingTables } from '../analysis/summary'
import { isInside } from '../loaders/paths'
import { didYouMean } from '../text/suggest'
import { type Command, print, UsageError } from './command'
import { counted, TARGET_OPTIONS, targetsOf } from './targets'

function checkChoice(option: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) {
    throw new UsageError(`--${option} takes one of: ${choices.join(', ')}.${didYouMean(value, choices)}`)
  }
}

const shortened = (file: string): string => (isInside(process.cwd(), file) ? relative('', file) : file)

function inOrder(a: Problem, b: Problem): number {
  return Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column
}

function described(problem: Problem): string {
  const { file, line, column, message, kind, excerpt } = problem
  return `${file}:${line}:${column}: ${isWarning(problem) ? 'warning: ' : ''}${message} [${kind}]\n${excerpt && `${excerpt}\n`}\n`
}

function outcome(templates: number, errors: number, warnings: number): string {
  const counts = [errors === 0 ? 'no errors' : counted(errors, 'error'), ...(warnings === 0 ? [] : [counted(warnings, 'warning')])]
  return `Checked ${counted(templates, 'template')}: ${counts.join(', ')}.\n`
}

export const command: Command = {
  usage: '[DIR…] [--format json] [--config FILE]',
  options: {
    format: { type: 'string', value: 'NAME', help: 'text (the default), json, or summary for the counts alone' },
    ignore: {
      type: 'string',
      multiple: true,
      value: 'KIND',
      help: 'A kind of error to leave out, such as unused-block',
    },
    ...TARGET_OPTIONS,
  },

  async run(invocation) {
    const { format = 'text', ignore = [] } = invocation.flags as { format?: string; ignore?: string[] }
    checkChoice('format', format, ['text', 'json', 'summary'])
    for (const kind of ignore) checkChoice('ignore', kind, PROBLEM_KINDS)
    let templates = 0
    const reports = new Reports()
    for (const [engine, names] of await targetsOf(invocation)) {
      templates += names.length
      await checkTemplates(engine, names, reports)
    }
    // One file may have several names, or several engines.
    const found = new Map<string, Problem>()
    for (const problem of reports.problems) {
      const { file, line, column, kind, message } = problem
      if (!ignore.includes(kind)) found.set([file, line, column, message].join(), { ...problem, file: shortened(file) })
    }
    const missing = ignore.includes('syntax') ? [] : missingRows(reports.missing)
    const problems = [...found.values()].sort(inOrder)
    const [errors, warnings] = [problems.filter((problem) => !isWarning(problem)), problems.filter(isWarning)]
    if (format === 'json') {
      const report = { templates, errors, ...(warnings.length > 0 && { warnings }), ...(missing.length > 0 && { missing }) }
      await print(`${JSON.stringify(report, null, 2)}\n`)
    } else {
      const listed = format === 'summary' ? [] : problems
      await print(listed.map(described).join('') + missingTables(missing) + outcome(templates, errors.length, warnings.length))
    }
    return errors.length === 0 ? 0 : 1
  },
}
