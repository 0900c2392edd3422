// Made-up data, kept in memory.
import { setTimeout as sleep } from 'node:timers/promises'

export const CLOUDS = ['Cirrus', 'Altocumulus', 'Stratus', 'Cumulus', 'Cumulonimbus']

const steps = (count, from, by) => Array.from({ length: count }, (_, index) => from + index * by)
const degrees = (angle, [plus, minus]) => `${Math.abs(angle)}°${angle < 0 ? minus : plus}`

/** The globe in 2,592 squares of five degrees, grouped by latitude. */
export const SQUARES = steps(36, 85, -5).map((latitude) => [
  degrees(latitude, 'NS'),
  steps(72, -180, 5).map((longitude) => [
    `${latitude},${longitude}`,
    `${degrees(latitude, 'NS')} ${degrees(longitude, 'EW')}`,
  ]),
])

const PLACES = new Map(SQUARES.flatMap(([, squares]) => squares))

const sightings = [
  { cloud: 'Cumulonimbus', place: '45°N 0°E', note: 'An anvil & distant thunder', at: new Date('2025-07-14T16:20Z') },
  { cloud: 'Cirrus', place: '35°S 150°E', note: '', at: new Date('2025-03-02T07:05Z') },
  { cloud: 'Stratus', place: '55°N 5°W', note: 'All day', at: new Date('2025-01-21T11:00Z') },
]

export async function findSightings(query) {
  return sightings.filter(({ cloud }) => cloud.toLowerCase().includes(query.toLowerCase()))
}

/** The names of the fields that are wrong. */
export function problemsOf({ cloud, square }) {
  return [!CLOUDS.includes(cloud) && 'cloud', !PLACES.has(square) && 'square'].filter(Boolean)
}

export function addSighting({ cloud, square, note = '' }) {
  sightings.unshift({ cloud, place: PLACES.get(square), note: String(note), at: new Date() })
}

/** Stands for a slow query. */
export async function* stationReports() {
  for (const [index, cloud] of CLOUDS.entries()) {
    await sleep(400)
    yield { station: index + 1, cloud, base: [8200.5, 4100, 350.5, 1200, 900][index] }
  }
}
