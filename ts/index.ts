export { TemplateDoesNotExist, TemplateError, TemplateLimitError, TemplateSyntaxError, VariableDoesNotExist } from './errors'
export type { TemplateDebug, TemplateFrame } from './place'
export type { SafeString } from './safe'
