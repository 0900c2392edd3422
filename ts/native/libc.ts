import { closeSync, openSync, readSync } from 'node:fs'

/** Offsets in a 64-bit ELF file's header, and in one row of its table of segments. */
const HEADER = { size: 64, tableAt: 32, rowSize: 54, rowCount: 56 }
const ROW = { type: 0, segmentAt: 8 }
const LINKER_SEGMENT = 3
const LONGEST_READ = 4096

/** The path of an executable's dynamic linker. Tools such as patchelf move it, so it can be anywhere in the file. */
function linkerOf(file: number): string {
  const read = (position: number | bigint, length: number): Buffer => {
    const bytes = Buffer.alloc(Math.min(length, LONGEST_READ))
    return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, position))
  }
  const header = read(0, HEADER.size)
  const rowSize = header.readUInt16LE(HEADER.rowSize)
  const table = read(header.readBigUInt64LE(HEADER.tableAt), rowSize * header.readUInt16LE(HEADER.rowCount))
  for (let row = 0; row < table.length; row += rowSize) {
    if (table.readUInt32LE(row + ROW.type) !== LINKER_SEGMENT) continue
    return read(table.readBigUInt64LE(row + ROW.segmentAt), LONGEST_READ).toString('latin1').split('\0', 1)[0]
  }
  return ''
}

/** Whether this Linux process seems to use musl. Asking `process.report` instead would take milliseconds. */
export function runsOnMusl(): boolean {
  try {
    const file = openSync(process.execPath, 'r')
    try {
      return linkerOf(file).includes('musl')
    } finally {
      closeSync(file)
    }
  } catch {
    // Node's permission model may forbid the read. glibc is the likelier answer.
    return false
  }
}
