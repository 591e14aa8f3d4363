#!/usr/bin/env node
// Shipped as dist/cli.js.
const { entries, saveCodeCache } = require('./load.js');

entries
  .cli()
  .main(process.argv.slice(2))
  .then((code) => {
    process.exitCode = code;
    saveCodeCache();
  });
