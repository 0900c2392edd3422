// `npm run test:install` packs release/ and then runs these. They are too slow for `npm test`.
export default { files: ['__test__/install/*.test.mjs'], workerThreads: false, timeout: '20m' }
