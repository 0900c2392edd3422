import { relative } from 'node:path'
import { checkTemplates } from '../analysis/check'
import { isWarning, type Problem, PROBLEM_KINDS } from '../analysis/problem'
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

function asText(templates: number, problems: readonly Problem[]): string {
  const reports = problems.map((problem) => {
    const { file, line, column, message, kind, excerpt } = problem
    return `${file}:${line}:${column}: ${isWarning(problem) ? 'warning: ' : ''}${message} [${kind}]\n${excerpt && `${excerpt}\n`}\n`
  })
  const warnings = problems.filter(isWarning).length
  const errors = problems.length === warnings ? 'no errors' : counted(problems.length - warnings, 'error')
  const outcome = warnings === 0 ? errors : `${errors}, ${counted(warnings, 'warning')}`
  return `${reports.join('')}Checked ${counted(templates, 'template')}: ${outcome}.\n`
}

export const command: Command = {
  usage: '[DIR…] [--format json] [--config FILE]',
  options: {
    format: { type: 'string', value: 'NAME', help: 'text (the default) or json' },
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
    checkChoice('format', format, ['text', 'json'])
    for (const kind of ignore) checkChoice('ignore', kind, PROBLEM_KINDS)
    let templates = 0
    // One file may have several names, or several engines.
    const found = new Map<string, Problem>()
    for (const [engine, names] of await targetsOf(invocation)) {
      templates += names.length
      for (const problem of await checkTemplates(engine, names)) {
        const { file, line, column, kind, message } = problem
        if (!ignore.includes(kind))
          found.set([file, line, column, message].join(), { ...problem, file: shortened(file) })
      }
    }
    const problems = [...found.values()].sort(inOrder)
    const [errors, warnings] = [problems.filter((problem) => !isWarning(problem)), problems.filter(isWarning)]
    const report = { templates, errors, ...(warnings.length > 0 && { warnings }) }
    await print(format === 'json' ? `${JSON.stringify(report, null, 2)}\n` : asText(templates, problems))
    return errors.length === 0 ? 0 : 1
  },
}
