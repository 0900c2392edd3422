import { gzipSync } from 'node:zlib'
import test from 'ava'
import { ArchiveLoader } from 'nuages'

const bytes = (text) => Buffer.from(text, 'latin1')
/** Gzip ends with the same checksum. */
const crc32 = (content) => gzipSync(content).subarray(-8, -4)

/** The name that is listed for an archive's one, empty, file. It must be readable under that name. */
function nameOf(t, name, extra = Buffer.alloc(0)) {
  const [local, central, end] = [30, 46, 22].map((size) => Buffer.alloc(size))
  local.writeUInt32LE(0x04034b50)
  central.writeUInt32LE(0x02014b50)
  central.writeUInt16LE(name.length, 28)
  central.writeUInt16LE(extra.length, 30)
  end.writeUInt32LE(0x06054b50)
  end.writeUInt32LE(central.length + name.length + extra.length, 12)
  end.writeUInt32LE(local.length, 16)
  const loader = new ArchiveLoader(Buffer.concat([local, central, name, extra, end]))
  const [listed] = loader.list()
  t.is(loader.read(listed), '')
  return listed
}

function unicodePath(of, path, version = 1) {
  return Buffer.concat([Buffer.of(0x75, 0x70, 5 + path.length, 0, version), crc32(of), path])
}

test('a name that is not UTF-8 is in code page 437', (t) => {
  t.is(nameOf(t, bytes('stra\xe1e.html')), 'straße.html')
  t.is(nameOf(t, bytes('\x80\xa8\xa9\xad\xb0\xdf\xe6\xf8\xfd\xff.html')), 'Ç¿⌐¡░▀µ°²\xa0.html')
  t.is(nameOf(t, Buffer.from('été\ufffd.html')), 'été\ufffd.html')
})

test('the Unicode path field outranks the name', (t) => {
  const name = bytes('\xa4\xa0.html')
  const otherField = Buffer.of(0x55, 0x54, 1, 0, 0)
  t.is(nameOf(t, name, Buffer.concat([otherField, unicodePath(name, Buffer.from('сайт\\да.html'))])), 'сайт/да.html')
})

test('a Unicode path that is stale, unknown, empty or damaged is ignored', (t) => {
  const [name, path] = [bytes('a.html'), bytes('b.html')]
  for (const field of [
    unicodePath(bytes('renamed.html'), path),
    unicodePath(name, path, 2),
    unicodePath(name, bytes('')),
    unicodePath(name, bytes('\xff.html')),
    unicodePath(name, path).subarray(0, 7),
  ]) {
    t.is(nameOf(t, name, field), 'a.html')
  }
})
