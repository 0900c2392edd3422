import { limitError, type Limits } from '../limits/limits'

/** The steps and the time that a render has left. */
export class Budget {
  declare readonly limits: Limits
  declare fuel: number
  /** Work that it had not paid for when it last stopped running. */
  declare unbilled: number
  /** On the clock of `performance.now()`; 0 if there is no deadline. */
  declare readonly endsAt: number

  constructor(limits: Limits) {
    this.limits = limits
    this.fuel = limits.steps
    this.unbilled = 0
    this.endsAt = limits.deadline === Infinity ? 0 : performance.now() + limits.deadline
  }

  charge(steps: number): void {
    if ((this.fuel -= steps) < 0 || this.endsAt !== 0) this.check()
  }

  check(): void {
    if (this.fuel < 0) throw limitError(this.limits, 'steps')
    if (this.endsAt !== 0 && performance.now() > this.endsAt) throw limitError(this.limits, 'deadline')
  }
}
